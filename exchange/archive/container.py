"""The zip file of an archive: a manifest, and one file for each table with a row on each line."""

import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Annotated

from pydantic import BaseModel, Field, ValidationError

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from common.spreadsheets.zips import Zip, count_files
from exchange.archive.contents import tables

FORMAT = 1
MANIFEST = "windwell.json"


class ManifestEntry(BaseModel):
    """The manifest's entry for one table: its number of rows and its checksum."""

    rows: Annotated[int, Field(ge=0)]
    sha256: str


class Manifest(BaseModel):
    """The archive's format number and its list of tables."""

    format: int
    tables: dict[str, ManifestEntry] = {}

    @property
    def rows(self) -> int:
        return sum(listed.rows for listed in self.tables.values())


def too_large() -> InputError:
    text = gettext_noop(
        "An archive may have at most %(packed)s MB, %(unpacked)s MB when unpacked, %(files)s "
        "files, and %(rows)s rows of up to %(row)s MB."
    )
    return refusal(
        "archive-too-large",
        text,
        packed=limits.ARCHIVE_BYTES // limits.MB,
        unpacked=limits.ARCHIVE_UNPACKED_BYTES // limits.MB,
        files=limits.ARCHIVE_FILES,
        rows=limits.ARCHIVE_ROWS,
        row=limits.ARCHIVE_ROW_BYTES // limits.MB,
    )


def _check_size(line: bytes) -> None:
    """Refuse a line that would need too much memory to parse.

    A list of tiny values takes twenty times its size in bytes once it is parsed.
    """
    if len(line) > limits.ARCHIVE_ROW_BYTES:
        raise too_large()
    most = limits.ARCHIVE_ROW_VALUES
    if len(line) > most and sum(map(line.count, (b",", b"[", b"{"))) > most:
        text = gettext_noop("A row of an archive may contain at most %(limit)s values.")
        raise refusal("archive-too-large", text, limit=most)


def damaged(place: str, reason: object) -> InputError:
    text = gettext_noop(
        "The archive is damaged or has been edited, so nothing was imported. Export it again. "
        "The fault is in %(place)s: %(reason)s"
    )
    printable = "".join(letter if letter.isprintable() else " " for letter in str(reason)[:300])
    return refusal("archive-damaged", text, place=place, reason=printable)


def _newer() -> InputError:
    text = gettext_noop(
        "This archive was made by a newer version of Windwell. Upgrade this server to import it."
    )
    return refusal("archive-newer", text)


def pack(contents: Iterable[tuple[str, Iterable[bytes]]]) -> bytes:
    """Return the zip file of these tables. Refuses one that would be too large to import."""
    packed, manifest, size = io.BytesIO(), Manifest(format=FORMAT), 0
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, lines in contents:
            digest, rows = hashlib.sha256(), 0
            with archive.open(f"{name}.jsonl", "w") as file:
                for line in lines:
                    rows, size = rows + 1, size + len(line)
                    if size > limits.ARCHIVE_UNPACKED_BYTES:
                        raise too_large()
                    _check_size(line)
                    digest.update(line)
                    file.write(line)
            manifest.tables[name] = ManifestEntry(rows=rows, sha256=digest.hexdigest())
            if packed.tell() > limits.ARCHIVE_BYTES or manifest.rows > limits.ARCHIVE_ROWS:
                raise too_large()
        archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return packed.getvalue()


@contextmanager
def _unpacking(place: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except KeyError:
        raise damaged(place, "it is missing") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise damaged(place, error) from None


class Container:
    """An archive opened for reading. Opening checks only its limits and its manifest."""

    def __init__(self, content: bytes) -> None:
        if len(content) > limits.ARCHIVE_BYTES or count_files(content) > limits.ARCHIVE_FILES:
            raise too_large()
        try:
            self._zip = Zip(content)
            self._zip.getinfo(MANIFEST)
        except (zipfile.BadZipFile, KeyError, ValueError, RuntimeError, OSError):
            text = gettext_noop(
                "This is not a complete Windwell archive. Choose the .zip file exactly as it was "
                "downloaded."
            )
            raise refusal("not-an-archive", text) from None
        if self._zip.unpacked_bytes > limits.ARCHIVE_UNPACKED_BYTES:
            raise too_large()
        self.manifest = self._manifest()
        if self.manifest.rows > limits.ARCHIVE_ROWS:
            raise too_large()

    def _open(self, name: str) -> io.BufferedReader:
        return io.BufferedReader(self._zip.open(name))  # type: ignore[arg-type]

    def _manifest(self) -> Manifest:
        with _unpacking(MANIFEST), self._open(MANIFEST) as file:
            stated = json.loads(file.read(limits.MB))
        number = stated.get("format") if isinstance(stated, dict) else None
        if isinstance(number, int) and number > FORMAT:
            raise _newer()
        try:
            manifest = Manifest.model_validate(stated)
        except ValidationError as error:
            raise damaged(MANIFEST, error.errors()[0]["msg"]) from None
        if manifest.tables.keys() - tables().keys():
            raise _newer()
        return manifest

    def count(self, table: str) -> int:
        listed = self.manifest.tables.get(table)
        return listed.rows if listed else 0

    def verify(self) -> None:
        for table, listed in self.manifest.tables.items():
            digest, rows = hashlib.sha256(), 0
            for rows, line in enumerate(self.lines(table), 1):
                digest.update(line)
                if rows > listed.rows:
                    break
            if (rows, digest.hexdigest()) != (listed.rows, listed.sha256):
                raise damaged(f"{table}.jsonl", "it doesn't match its checksum")

    def lines(self, table: str) -> Iterator[bytes]:
        """Yield a table's lines, or nothing for a table that an earlier release lacked."""
        if table not in self.manifest.tables:
            return
        with _unpacking(f"{table}.jsonl"), self._open(f"{table}.jsonl") as file:
            while line := file.readline(limits.ARCHIVE_ROW_BYTES + 1):
                _check_size(line)
                yield line
