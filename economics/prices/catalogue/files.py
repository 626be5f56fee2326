"""Writes an organisation's windmills to a spreadsheet, and reads them from one.

A windmill has as many rows as its pumping table, towers or curve need. Each heading ends in its
unit.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import zip_longest
from typing import Any, Literal, NamedTuple

from common.engine import limits, named_units
from common.engine.messages import Message, gettext_noop
from common.engine.units import US_UNITS
from common.spreadsheets import Column, Row, Table, read_table
from common.spreadsheets.reading import plain_name
from common.spreadsheets.unit_and_total_rows import without_unit_and_total_rows
from common.text.preferences import current_system
from economics.models import OwnMill
from economics.prices.books.file_units import currency_code
from economics.prices.books.files import by_any_name
from economics.prices.items import TERMS
from sizing.engine.catalogue import shipped_catalogue

_FLOW = US_UNITS["m3_per_hour"].size
_UNITS: dict[str, dict[str, Fraction]] = {
    "m": {"m": Fraction(1), "ft": US_UNITS["m"].size},
    "mm": {"mm": Fraction(1), "in": US_UNITS["mm"].size},
    "m_s": {"m_s": Fraction(1), "mph": US_UNITS["m_s"].size},
    "flow": {"m3_per_hour": Fraction(1), "gal_per_hour": _FLOW / 60, "gal_per_min": _FLOW},
    "": {"": Fraction(1)},
}
"""The endings of a heading, with their sizes: the metric one, and then the one for US readers."""
_OTHER_SPELLINGS = {
    "in": ("inch", "inches"),
    "m3_per_hour": ("m3h", "m3hr", "mh3", "mhr3"),  # The reader moves a plain 3 to the end.
    "gal_per_hour": ("galh", "galhr", "gph"),
    "gal_per_min": ("galmin", "gpm"),
}


class WindmillColumn(NamedTuple):
    """The definition of one column of the file, independent of its unit."""

    stem: str
    field: str
    kind: Literal["text", "number", "date", "flag"] = "number"
    units: str = ""

    def heading(self, ending: str) -> str:
        return f"{self.stem}_{ending}" if ending else self.stem


_CELLS = (
    WindmillColumn("name", "name", "text"),
    WindmillColumn("make", "make", "text"),
    WindmillColumn("type", "type", "text"),
    WindmillColumn("rotor_diameter", "rotor_diameter_m", units="m"),
    WindmillColumn("price", "price"),
    WindmillColumn("currency", "currency", "text"),
    WindmillColumn("date", "priced_on", "date"),
    WindmillColumn("terms", "terms", "text"),
    WindmillColumn("tower", "towers_m", units="m"),
    WindmillColumn("cylinder", "cylinders_mm", units="mm"),
    WindmillColumn("stroke", "strokes_mm", units="mm"),
    WindmillColumn("greatest_lift", "pumping_table", units="m"),
    WindmillColumn("flow", "pumping_table", units="flow"),
    WindmillColumn("table_wind", "table_wind_m_s", units="m_s"),
    WindmillColumn("rated_speed", "rated_speed_m_s", units="m_s"),
    WindmillColumn("cut_out", "cut_out_m_s", units="m_s"),
    WindmillColumn("peak_power_coefficient", "peak_power_coefficient"),
    WindmillColumn("tip_speed_ratio", "tip_speed_ratio"),
    WindmillColumn("transmission_ratio", "transmission_ratio"),
    WindmillColumn("curve_head", "curve_head_m", units="m"),
    WindmillColumn("curve_wind", "curve", units="m_s"),
    WindmillColumn("curve_flow", "curve", units="flow"),
    WindmillColumn("prototype", "prototype", "flag"),
    WindmillColumn("estimated", "estimated", "flag"),
    WindmillColumn("source", "source", "text"),
)
_PISTONS = ("cylinders_mm", "strokes_mm", "pumping_table")
_LISTS = ("towers_m", *_PISTONS, "curve")
_TABLE_ROW = ("cylinder", "stroke", "greatest_lift", "flow")
_HEADINGS = {
    cell.heading(ending): (cell, ending) for cell in _CELLS for ending in _UNITS[cell.units]
}
_ALIASES = {"name": ("model", "modèle", "modelo", "nom", "nombre", "nome")}
_COLUMNS = [
    Column(heading, cell.kind, heading == "name", _ALIASES.get(heading, ()))
    for heading, (cell, _ending) in _HEADINGS.items()
]


def column_of(field_name: str) -> str:
    """Return the heading of a field's column, without its unit."""
    return next((cell.stem for cell in _CELLS if cell.field == field_name), "")


def example() -> list[OwnMill]:
    return [OwnMill(**OwnMill.values_from(shipped_catalogue()[0]))]


def as_sheet(mills: Iterable[OwnMill]) -> Iterator[list[Any]]:
    """Yield the windmills as spreadsheet rows, in the reader's units."""
    place = 1 if current_system() == "us" else 0
    endings = [[*_UNITS[cell.units], ""][place] for cell in _CELLS]
    yield list(map(WindmillColumn.heading, _CELLS, endings))
    for mill in mills:
        for values in _rows_of(mill):
            yield [
                _written(values.get(cell.stem), _UNITS[cell.units][ending])
                for cell, ending in zip(_CELLS, endings, strict=True)
            ]


def _written(value: Any, size: Fraction) -> Any:
    return named_units.from_stored(value, size) if value is not None and size != 1 else value


def _rows_of(mill: OwnMill) -> Iterator[dict[str, Any]]:
    own = {cell.stem: getattr(mill, cell.field) for cell in _CELLS if cell.field not in _LISTS}
    pistons = [*(mill.pumping_table or ())]
    pistons += zip_longest(mill.cylinders_mm or (), mill.strokes_mm or ())
    for tower_m, piston, point in zip_longest(mill.towers_m, pistons, mill.curve or ()):
        yield {
            **own,
            "tower": tower_m,
            **dict(zip(_TABLE_ROW, piston or (), strict=False)),
            **dict(zip(("curve_wind", "curve_flow"), point or (), strict=False)),
        }
        own = {"name": mill.name}


@dataclass(frozen=True)
class WindmillRowFault:
    """An error in one cell of a file of windmills."""

    line: int
    column: str
    message: Message
    about: str | None = None
    """The quantity of the limit that the message states."""


@dataclass
class FileMill:
    """The metric values and the errors that a file has for one windmill."""

    line: int
    values: dict[str, Any] = field(default_factory=dict)
    faults: list[WindmillRowFault] = field(default_factory=list)

    def fault(self, row: Row, column: str, text: str, **values: Any) -> None:
        self.faults.append(WindmillRowFault(row.line, column, Message("mill-row", text, values)))


def read_sheet(content: bytes) -> Table:
    """Read a file of windmills into a table, or raise InputError if it is unreadable."""
    table = read_table(content, _COLUMNS, limits.PRICE_SHEET_BYTES, limits.MILL_SHEET_ROWS)
    return without_unit_and_total_rows(table, "name", _is_unit_of)


def _is_unit_of(heading: str, typed: str) -> bool:
    """Return whether a cell only repeats the unit of its column's heading."""
    cell, ending = _HEADINGS[heading]
    if cell.stem == "price":
        return not any(map(str.isdigit, typed))
    named = named_units.unit_spelled(typed)
    spelt = plain_name(named.symbol if named else typed)
    return bool(ending) and spelt in (plain_name(ending), *_OTHER_SPELLINGS.get(ending, ()))


def read_mills(table: Table) -> list[FileMill]:
    """Group the table's rows into windmills.

    A row without a name goes on with the mill above it.
    """
    mills: dict[str, FileMill] = {}
    key = ""
    for row in table.rows:
        key = " ".join(row.values.get("name", key).split()).casefold()
        mill = mills.setdefault(key, FileMill(row.line))
        if not (key or row.problems):
            mill.fault(
                row, "name", gettext_noop("Enter the name of the windmill in its first row.")
            )
            break
        mill.faults += [
            WindmillRowFault(row.line, column, message) for column, message in row.problems
        ]
        cells = _cells_of(row, mill)
        _add_figures(row, cells, mill)
        if not row.problems:
            _add_to_lists(row, cells, mill)
    return list(mills.values())


@cache
def _choices() -> dict[str, dict[str, str]]:
    types = dict(OwnMill._meta.get_field("type").flatchoices)
    return {"type": by_any_name(types), "terms": by_any_name(TERMS)}


def _cells_of(row: Row, mill: FileMill) -> dict[str, Any]:
    """Return the row's metric values, keyed by their headings without units."""
    cells: dict[str, Any] = {}
    currency = currency_code(row.values.get("currency", mill.values.get("currency")))
    for heading, value in row.values.items():
        cell, ending = _HEADINGS[heading]
        if cell.stem in cells:
            mill.fault(
                row,
                heading,
                gettext_noop(
                    "This value is entered in two different units. Keep only one of them."
                ),
            )
        if beside := row.units.get(heading):
            same_money = cell.stem == "price" and currency_code(beside) == currency
            if not (same_money or (ending and plain_name(beside) == plain_name(ending))):
                text = gettext_noop(
                    "The unit “%(unit)s” does not match this column or the currency of the row."
                )
                mill.fault(row, heading, text, unit=beside[:20])
        if isinstance(value, Decimal) and cell.stem != "price":
            value = float(named_units.to_stored(value, _UNITS[cell.units][ending]))
        elif cell.stem in _choices():
            known = _choices()[cell.stem]
            if plain_name(value) not in known:
                text = gettext_noop("“%(typed)s” is not one of %(expected)s.")
                expected = ", ".join(dict.fromkeys(known.values()))
                mill.fault(row, heading, text, typed=value[:40], expected=expected)
            value = known.get(plain_name(value))
        elif isinstance(value, str):
            value = currency if cell.stem == "currency" else " ".join(value.split())
        cells[cell.stem] = value
    return cells


def _add_figures(row: Row, cells: dict[str, Any], mill: FileMill) -> None:
    """Add the row's single values to the windmill, and flag any that conflict."""
    for cell in (cell for cell in _CELLS if cell.stem in cells and cell.field not in _LISTS):
        first = mill.values.setdefault(cell.field, cells[cell.stem])
        if first != cells[cell.stem] and cell.stem != "name":
            text = gettext_noop(
                "An earlier row of the same windmill has a different value in this column."
            )
            mill.fault(row, cell.stem, text)


def _add_to_lists(row: Row, cells: dict[str, Any], mill: FileMill) -> None:
    added = {"towers_m": cells.get("tower")}
    if cells.keys() & {"greatest_lift", "flow"}:
        text = gettext_noop(
            "Each row of the pumping table needs a cylinder, a stroke and a greatest lift."
        )
        for stem in (stem for stem in _TABLE_ROW[:3] if stem not in cells):
            mill.fault(row, stem, text)
        added["pumping_table"] = [cells.get(stem, 0.0) for stem in _TABLE_ROW]
    else:
        added |= {"cylinders_mm": cells.get("cylinder"), "strokes_mm": cells.get("stroke")}
    if cells.keys() & {"curve_wind", "curve_flow"}:
        for stem in {"curve_wind", "curve_flow"} - cells.keys():
            mill.fault(
                row,
                stem,
                gettext_noop("Each point of the output curve needs a wind speed and a flow."),
            )
        added["curve"] = [cells.get("curve_wind"), cells.get("curve_flow")]
    for name, value in added.items():
        if value is None:
            continue
        # A file that gives any cylinder or stroke gives them all.
        for other in _PISTONS if name in _PISTONS else (name,):
            mill.values.setdefault(other, None)
        listed = mill.values[name] = mill.values[name] or []
        if value not in listed:
            listed.append(value)
