"""The programme's sections on assumptions, limits and the attribution of data."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.text.default_names import named
from common.text.quantities import say
from economics.engine.assumable import part_of
from economics.engine.description import Money, SiteDescription
from exchange.assumptions.marks import assumed_inputs
from exchange.programme.engine.programme import AssumedValue, Programme, Statement
from exchange.programme.parts import (
    Bullets,
    Column,
    Part,
    ProgrammeRow,
    ProgrammeSection,
    ProgrammeTable,
    SiteNumbersCell,
    Text,
    TextCell,
    more_in_workbook,
    shortened,
)
from exchange.programme.words import count
from exchange.sites.input_words import assumed_label
from projects.engine.assumed import PEOPLE, Assumed

_MOST_VALUES, _MOST_STATEMENTS, _MOST_PRICES = 5, 20, 20


def assumptions(programme: Programme) -> ProgrammeSection:
    chosen = [*map(say, programme.criteria), *_visits(programme)]
    parts: list[Part] = [Text(_("How the sites were chosen"), "heading"), Bullets(chosen)]
    if programme.assumed:
        parts += [Text(_("Assumed inputs"), "heading"), _assumed(programme)]
    if programme.ranges:
        parts.append(Text(" ".join(map(say, programme.ranges)), "small"))
    parts += [
        Text(_("Basis of the answers"), "heading"),
        _statements(programme),
        Text(_("Sources of the prices"), "heading"),
        _prices(programme),
    ]
    return ProgrammeSection("assumptions", _("Assumptions and limits"), parts)


def credits(programme: Programme) -> ProgrammeSection:
    items = [say(credit.message) for credit in sorted(programme.credits, key=_is_of_climate)]
    if any(line.place.point for line in programme.lines):
        items.append(_("The map’s outlines are from Natural Earth, in the public domain."))
    items.append(
        _(
            "Made with Windwell, by the method of Van Meel and Smulders (1989), Wind Pumping: A "
            "Handbook, World Bank Technical Paper 101."
        )
    )
    return ProgrammeSection("credits", _("Sources and attribution"), [Bullets(items)])


def _is_of_climate(credit: Statement) -> bool:
    return credit.message.code != "register"


def _visits(programme: Programme) -> Iterator[str]:
    days = sorted(line.place.seen_on for line in programme.lines if line.place.seen_on)
    every = count(len(programme.lines))
    if days:
        text = _("The last visits to the sites were between %(first)s and %(last)s.")
        if days[0] == days[-1]:
            text = _("The last visit to the sites was on %(first)s.")
        yield text % {"first": date_format(days[0]), "last": date_format(days[-1])}
    if undated := len(programme.lines) - len(days):
        text = _("At %(count)s of the %(all)s sites, the date of the last visit is not known.")
        yield text % {"count": count(undated), "all": every}


def _counted(programme: Programme, *groups: Sequence[int]) -> list[Any]:
    numbers = sorted({number for group in groups for number in group})
    return [len(numbers), SiteNumbersCell(numbers, len(programme.lines), is_counted=True)]


def _counted_columns(*labels: str) -> list[Column]:
    return [*map(Column, labels), Column(_("Number of sites"), "count"), Column(_("Sites"))]


def _assumed(programme: Programme) -> ProgrammeTable:
    by_key = defaultdict(list)
    for each in sorted(programme.assumed, key=lambda each: -len(each.sites)):
        by_key[each.key].append(each)
    rows = []
    for key, values in by_key.items():
        label, others = assumed_label(key), values[_MOST_VALUES:]
        own = [
            ProgrammeRow(
                [label, _value_text(each, programme.currency), *_counted(programme, each.sites)]
            )
            for each in values
        ]
        counted = _counted(programme, *(each.sites for each in others))
        rows += shortened(
            own, _MOST_VALUES, ProgrammeRow([label, more_in_workbook(len(others)), *counted])
        )
    return ProgrammeTable(
        "programme-assumed", _counted_columns(_("Input"), _("Assumed value")), rows
    )


def _value_text(assumed: AssumedValue, currency: str) -> str:
    """Format an assumed value as a site's own report does."""
    table, _dot, name = assumed.key.rpartition(".")
    value = tuple(assumed.value) if isinstance(assumed.value, list) else assumed.value
    people = value if assumed.key == PEOPLE else None
    parts: dict[str, Any] = {
        "assumed": Assumed(inputs=(assumed.key,), people=people),
        "money": Money.model_construct(currency=currency),
    }
    if table:
        part = parts.get(table) or part_of(SiteDescription, table).model_construct()
        parts[table] = part.model_copy(update={name: value})
    elif people is None:
        parts[name] = value
    return assumed_inputs(SiteDescription.model_construct(**parts))[0].value


def _statements(programme: Programme) -> ProgrammeTable:
    alike: dict[str, list[Statement]] = defaultdict(list)
    for statement in sorted(programme.statements, key=lambda each: -len(each.sites)):
        alike[say(statement.message)].append(statement)
    groups = [(text, [n for each in some for n in each.sites]) for text, some in alike.items()]
    others = [numbers for _text, numbers in groups[_MOST_STATEMENTS:]]
    rows = [ProgrammeRow([text, *_counted(programme, numbers)]) for text, numbers in groups]
    rest = ProgrammeRow([more_in_workbook(len(others)), *_counted(programme, *others)])
    columns = _counted_columns(_("Assumption or limit"))
    return ProgrammeTable("programme-limits", columns, shortened(rows, _MOST_STATEMENTS, rest))


def _prices(programme: Programme) -> ProgrammeTable:
    def row(name: str, source: str, estimated: bool, *sites: Sequence[int]) -> ProgrammeRow:
        estimate = _("Estimate") if estimated else ""
        component = TextCell(name, tags=[("caution", estimate)] if estimate else [])
        numbers = sorted({number for group in sites for number in group})
        return ProgrammeRow(
            [component, estimate, SiteNumbersCell(numbers, len(programme.lines)), source]
        )

    prices = sorted(programme.prices, key=lambda price: -len(price.sites))
    rows = [
        row(
            named(price.component) or _("Energy and labour"),
            price.source or _("No source is given."),
            price.estimated,
            price.sites,
        )
        for price in prices
    ]
    others = [price.sites for price in prices[_MOST_PRICES:]]
    rest = row(more_in_workbook(len(others)), "", False, *others)
    columns = [
        Column(_("Component")),
        Column(_("Note"), only="workbook"),
        *map(Column, (_("Sites"), _("Source"))),
    ]
    return ProgrammeTable("programme-prices", columns, shortened(rows, _MOST_PRICES, rest))
