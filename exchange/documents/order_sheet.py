"""The workbook's order list."""

from django.utils.translation import gettext as _

from common.text.default_names import named
from common.text.quantities import symbol
from economics.engine.description import SiteDescription
from economics.engine.systems.results import SystemResult
from economics.systems.answer.order_rows import order_rows
from economics.systems.answer.scheme_rows import SchemeTable, scheme_table
from exchange.documents.sheets import Book, Formula, Sheet, heading, in_units


def write_order(book: Book, site: SiteDescription, system: SystemResult, currency: str) -> None:
    rows, scheme = order_rows(system), scheme_table(site, system)
    if not (rows or scheme):
        return
    sheet = book.sheet(_("Order list"), [22, 30, 36, 12, 8, 16, 16])
    sheet.title(named(system.name))
    price = heading(_("Price"), "", currency)
    sheet.headings(_("Part of"), _("Item"), _("Size"), _("Quantity"), _("Unit"), price, _("Note"))
    first = sheet.row
    for row in rows:
        sheet.add(
            row.heading,
            row.name,
            row.size,
            in_units(row.quantity_name, row.item.quantity),
            symbol(row.quantity_name),
            None if row.price_note else float(row.item.price),
            _("Estimate") if row.item.estimated else row.price_note,
        )
    total = Formula(f"SUM(F{first}:F{sheet.row - 1})", system.investment or 0) if rows else 0
    sheet.add(_("Investment"), None, None, None, None, total)
    if scheme:
        _write_scheme(sheet, scheme, first=sheet.row - 1)


def _write_scheme(sheet: Sheet, scheme: SchemeTable, first: int) -> None:
    """Write the other works of the scheme. `first` is the row of the system's total."""
    sheet.skip()
    for row in scheme.rows:
        price: Formula | float | None = row.item.price
        if row.is_contingency and row.item.price is not None:
            price = Formula(f"D{sheet.row}/100*SUM(F{first}:F{sheet.row - 1})", row.item.price)
        sheet.add(
            _("The rest of the scheme"),
            row.name,
            None,
            in_units(row.quantity_name, row.amount),
            symbol(row.quantity_name),
            price,
            _("not priced") if price is None else None,
        )
    total = Formula(f"SUM(F{first}:F{sheet.row - 1})", scheme.cost.total)
    note = _("Estimate") if scheme.cost.estimated else None
    sheet.add(scheme.total_label, None, None, None, None, total, note)
