"""Reading an archive's lines as unsaved rows.

Links are line numbers, so no link can point outside the archive.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from django.db import OperationalError

from common.engine import limits
from common.engine.messages import InputError
from exchange.archive.checks import check_row
from exchange.archive.container import Container, damaged
from exchange.archive.contents import ArchivedTable, tables
from exchange.archive.values import from_line, read_value
from projects.jobs.kinds import Progress
from projects.models import User

_SINGLE = ("projects.project", "economics.projectprices", "economics.pricebook")
_OWNERS = ("projects.site", "projects.scenario", "projects.snapshot")

Lineage = dict[str, int]
"""The site, scenario and snapshot to which a row belongs."""


@dataclass
class ArchiveLine:
    """One line of an archive, read as an unsaved row with its links and authors."""

    number: int
    row: Any
    size: int
    """In bytes."""
    links: dict[str, int] = field(default_factory=dict)
    authors: dict[str, str] = field(default_factory=dict)


@contextmanager
def reported_as_damage(table: str, number: int) -> Iterator[None]:
    """Report any error in reading a line as damage to the archive at that line."""
    try:
        yield
    except OperationalError:
        raise
    except Exception as error:
        plain = isinstance(error, ValueError | InputError)
        raise damaged(f"{table}.jsonl:{number}", error if plain else repr(error)) from error


def read_lines(container: Container, table: ArchivedTable) -> Iterator[ArchiveLine]:
    for number, text in enumerate(container.lines(table.name), 1):
        with reported_as_damage(table.name, number):
            line = _read(container, table, number, text)
        yield line


def _read(container: Container, table: ArchivedTable, number: int, text: bytes) -> ArchiveLine:
    given = from_line(text)
    if unknown := given.keys() - table.fields.keys():
        raise ValueError(f"“{min(unknown)}” is unknown. A newer Windwell may know it")
    line = ArchiveLine(number, table.model(), len(text))
    for name, described in table.fields.items():
        value = given.get(name)
        if name not in given and (described.has_default() or described.blank):
            continue
        if value is None or not described.is_relation:
            setattr(line.row, described.attname, read_value(described, value))
        elif name not in table.links:
            line.authors[name] = read_value(User._meta.get_field("name"), value)
        elif type(value) is int and 1 <= value <= container.count(table.links[name]):
            line.links[name] = value
        else:
            raise ValueError(f"{name}: it points to a row that isn't in the archive")
    return line


def is_forward(table: ArchivedTable, link: str) -> bool:
    """Return whether a link's target is stored after the row itself."""
    order = list(tables())
    return order.index(table.links[link]) >= order.index(table.name)


def check_archive(container: Container, progress: Progress = lambda share: None) -> None:
    """Raise InputError at the first problem that can be found without storing anything."""
    container.verify()
    for name in _SINGLE:
        if container.count(name) != 1:
            raise damaged(f"{name}.jsonl", "it must have one row")
    family, authors, done = _Family(), set(), 0
    for table in tables().values():
        forward = {link for link in table.links if is_forward(table, link)}
        for line in read_lines(container, table):
            with reported_as_damage(table.name, line.number):
                check_row(line.row)
                family.add(table, line, forward)
                authors |= set(line.authors.values())
                if len(authors) > limits.ARCHIVE_AUTHORS:
                    raise ValueError(f"more than {limits.ARCHIVE_AUTHORS} authors")
            done += 1
            progress(done / container.manifest.rows)
    family.check_forward_links()


class _Family:
    """A check that the rows which one row links to belong to one site and one scenario."""

    def __init__(self) -> None:
        self.lineages: dict[str, list[Lineage]] = {name: [] for name in tables()}
        self.waiting: list[tuple[str, int, str, int]] = []

    def add(self, table: ArchivedTable, line: ArchiveLine, forward: set[str]) -> None:
        lineage = {table.name: line.number} if table.name in _OWNERS else {}
        for link, number in line.links.items():
            if link in forward:
                self.waiting.append((table.name, line.number, table.links[link], number))
            else:
                lineage = self._joined(lineage, table.links[link], number)
        self.lineages[table.name].append(lineage)

    def check_forward_links(self) -> None:
        for table, number, target, target_number in self.waiting:
            with reported_as_damage(table, number):
                self._joined(self.lineages[table][number - 1], target, target_number)

    def _joined(self, lineage: Lineage, table: str, number: int) -> Lineage:
        other = self.lineages[table][number - 1]
        if any(lineage[owner] != other[owner] for owner in lineage.keys() & other.keys()):
            raise ValueError(f"it points to another site's or scenario's row of {table}")
        return lineage | other if lineage else other
