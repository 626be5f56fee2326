"""The programme's combined order list."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.text.quantities import quantity, symbol
from economics.systems.answer.order_rows import OrderRow
from exchange.documents.sheets import in_units
from exchange.programme.engine.orders import MergedItem, merged
from exchange.programme.engine.programme import Programme
from exchange.programme.parts import (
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
from exchange.programme.words import part_of_text

_MOST_SIZES = 8


def order(programme: Programme) -> ProgrammeSection:
    text = _(
        "Identical items from all the sites are combined on one line. Each price is for the whole "
        "quantity, including installation, and the prices add up to the amount requested. Each "
        "site’s report has its own order list."
    )
    parts: list[Part] = [Text(text), _table(programme, "programme-order", programme.order)]
    if programme.pipe_in_wells_m:
        text = _(
            "The pipe includes %(length)s that is inside the wells, and that is also listed as "
            "drop pipe. Order this length only once."
        )
        length = quantity("length_m", programme.pipe_in_wells_m)
        parts.append(Text(text % {"length": length}, "small"))
    if programme.rest_of_schemes:
        parts += [
            Text(_("The rest of the scheme"), "heading"),
            Text(_("These works are not included in the amount requested.")),
            _table(programme, "programme-schemes", programme.rest_of_schemes, by_pump=False),
        ]
    return ProgrammeSection("order-list", _("Order list"), parts)


def _table(
    programme: Programme, key: str, items: Sequence[MergedItem], by_pump: bool = True
) -> ProgrammeTable:
    """Return the order table, merging sizes that look the same in the reader's units."""
    columns = [
        Column(_("Item")),
        Column(_("Size")),
        Column(_("Quantity"), "count", only="page"),
        Column(_("Quantity"), "count", only="workbook"),
        Column(_("Unit"), only="workbook"),
        Column(_("Price"), currency=programme.currency),
        Column(_("Note"), only="workbook"),
        Column(_("Sites")),
    ]
    groups: dict[str | None, dict[tuple[str, ...], dict[str, list[MergedItem]]]] = {}
    for each in _under_their_prices(items):
        row = OrderRow(each.item, "")
        sizes = groups.setdefault(each.technology, {}).setdefault(
            (row.name, row.price_note, each.item.included_in or "", each.item.unit),
            defaultdict(list),
        )
        sizes[capfirst(row.size)].append(each)
    rows = []
    for technology, named_items in groups.items():
        rows += [ProgrammeRow([part_of_text(technology)], "marked")] if by_pump else []
        for sizes in named_items.values():
            rows += _rows({size: merged(alike) for size, alike in sizes.items()}, programme)
    price = float(sum(each.item.price for each in items))
    rows.append(
        ProgrammeRow(
            [_("Investment") if by_pump else _("Total"), *[""] * 4, price, "", ""], "marked"
        )
    )
    return ProgrammeTable(key, columns, rows)


def _under_their_prices(items: Sequence[MergedItem]) -> list[MergedItem]:
    """Sort each part after the item whose price includes it, with the tank and pipe last."""
    priced_by = defaultdict(list)
    for each in sorted(items, key=lambda each: each.technology is None):
        priced_by[each.technology, each.item.included_in or each.item.item].append(each)
    return [each for group in priced_by.values() for each in group]


def _rows(sizes: dict[str, MergedItem], programme: Programme) -> list[ProgrammeRow]:
    """Return the rows of one item, with its commonest size first."""
    commonest = sorted(sizes.items(), key=lambda pair: -len(pair[1].sites))
    rows = [_row(size, each, programme) for size, each in commonest]
    others = [each for _size, each in commonest[_MOST_SIZES:]]
    if others:
        rest = _row(more_in_workbook(len(others)), merged(others), programme)
        rows = shortened(rows, _MOST_SIZES, rest)
    return rows


def _row(size: str, each: MergedItem, programme: Programme) -> ProgrammeRow:
    item, row = each.item, OrderRow(each.item, "")
    estimate = _("Estimate") if item.estimated else ""
    cells = [
        TextCell(row.name, tags=[("caution", estimate)] if estimate else []),
        size,
        row.quantity,
        in_units(row.quantity_name, item.quantity),
        symbol(row.quantity_name),
        row.price_note or item.price,
        estimate,
        SiteNumbersCell(each.sites, len(programme.lines)),
    ]
    return ProgrammeRow(cells, "set-aside" if item.included_in else "")
