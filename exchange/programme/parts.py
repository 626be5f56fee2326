"""The building blocks of the programme's sections, which the page, PDF and workbook all render."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, ClassVar, Literal

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.charts import Chart
from common.text import quantities
from exchange.documents.sheets import heading
from exchange.programme.engine.places import ranges_text

Only = Literal["", "workbook", "page"]
"""Where a part shows, if not everywhere. The PDF has what the page has."""
_LONGEST_LIST_OF_SITES = 36


@dataclass(frozen=True)
class Text:
    """A paragraph or a subheading."""

    kind: ClassVar[str] = "text"
    text: str
    style: Literal["", "small", "heading"] = ""
    only: Literal["", "page"] = ""


@dataclass(frozen=True)
class FundingRequest:
    """The headline statement of the amount requested, with its explanation."""

    kind: ClassVar[str] = "verdict"
    headline: str
    text: str


@dataclass(frozen=True)
class Bullets:
    """A bulleted list."""

    kind: ClassVar[str] = "bullets"
    items: Sequence[str]


@dataclass(frozen=True)
class Illustration:
    """A chart or maps. The same figures are in a table, which is all that the workbook shows."""

    kind: ClassVar[str] = "drawn"
    chart: Chart | None = None
    maps: Sequence[Any] = ()


@dataclass(frozen=True)
class Column:
    """A table's column, with its label and the quantity or currency of its values."""

    label: str
    quantity: str | None = None
    """A name that ends in its numbers' unit. None for a column of words, unless it is of money."""
    currency: str = ""
    only: Only = ""

    @property
    def is_numeric(self) -> bool:
        return self.quantity is not None or bool(self.currency)

    @property
    def heading(self) -> str:
        return heading(self.label, self.quantity or "", self.currency)

    def text_of(self, value: Any) -> str:
        """Format a value without its unit, which is in the heading."""
        if isinstance(value, date):
            return date_format(value)
        if not isinstance(value, int | float):
            return quantities.UNKNOWN if value is None else str(value)
        if self.currency:
            return quantities.money(value)
        return quantities.number(self.quantity or "", value)


@dataclass(frozen=True)
class Fact:
    """One key figure, with its label and an optional remark."""

    column: Column
    value: float | None
    aside: str = ""

    @property
    def text(self) -> str:
        if self.column.currency:
            return quantities.money(self.value, self.column.currency)
        return quantities.quantity(self.column.quantity or "", self.value)


@dataclass(frozen=True)
class Facts:
    """A group of key figures."""

    kind: ClassVar[str] = "facts"
    facts: Sequence[Fact]


@dataclass(frozen=True)
class TextCell:
    """A text cell. The workbook shows only `text`, and has separate columns for the rest."""

    text: str
    note: str = ""
    tags: Sequence[tuple[str, str]] = ()
    """Each with its style and its words."""
    site: int | None = None
    """The number of the site that a shared page links it to."""

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class SiteNumbersCell:
    """A cell of site numbers. A page shows only their count if there are too many to list."""

    numbers: Sequence[int]
    of: int
    is_counted: bool = False
    """Whether a cell beside it has their count."""

    def __str__(self) -> str:
        listed, count = ranges_text(self.numbers), len(self.numbers)
        if count == self.of > 1:
            return _("All")
        if len(listed) <= _LONGEST_LIST_OF_SITES:
            return listed
        if self.is_counted:
            return _("In the workbook")
        counted = ngettext("%(count)s site", "%(count)s sites", count)
        return counted % {"count": quantities.digits(count, 0)}


@dataclass(frozen=True)
class ProgrammeRow:
    """A table's row, which may be limited to the page or to the workbook."""

    cells: Sequence[Any]
    """Numbers are metric. A row of one cell is a heading within its table."""
    style: Literal["", "marked", "set-aside"] = ""
    only: Only = ""


@dataclass(frozen=True)
class ProgrammeTable:
    """A table whose columns and rows may differ between the page and the workbook."""

    kind: ClassVar[str] = "table"
    key: str
    columns: Sequence[Column]
    rows: Sequence[ProgrammeRow]
    stacked: bool = False
    """On a phone, each row's figures stand under its name, so that none is out of sight."""
    only: Literal["", "page"] = ""

    def columns_on(self, medium: Only) -> list[Column]:
        return [column for column in self.columns if column.only in ("", medium)]

    def rows_on(self, medium: Only) -> Iterator[tuple[ProgrammeRow, list[tuple[Column, Any]]]]:
        for row in self.rows:
            if row.only in ("", medium):
                cells = zip(self.columns, row.cells, strict=len(row.cells) > 1)
                yield row, [(column, cell) for column, cell in cells if column.only in ("", medium)]

    @property
    def page_columns(self) -> list[Column]:
        return self.columns_on("page")

    @property
    def page_rows(self) -> Iterator[tuple[ProgrammeRow, list[tuple[Column, TextCell]]]]:
        for row, cells in self.rows_on("page"):
            yield (
                row,
                [(c, v if isinstance(v, TextCell) else TextCell(c.text_of(v))) for c, v in cells],
            )


Part = Text | FundingRequest | Bullets | Illustration | Facts | ProgrammeTable


@dataclass(frozen=True)
class ProgrammeSection:
    """A titled section of the programme, made of parts."""

    key: str
    title: str
    parts: Sequence[Part]
    in_workbook: bool = True


def shortened(rows: Sequence[ProgrammeRow], most: int, rest: ProgrammeRow) -> list[ProgrammeRow]:
    """Return rows of which a page shows the first few and `rest`, and the workbook shows all."""
    if len(rows) <= most + 1:
        return list(rows)
    others = (ProgrammeRow(row.cells, row.style, "workbook") for row in rows[most:])
    return [*rows[:most], ProgrammeRow(rest.cells, rest.style, "page"), *others]


def more_in_workbook(count: int) -> str:
    text = ngettext("%(count)s more, in the workbook", "%(count)s more, in the workbook", count)
    return text % {"count": quantities.digits(count, 0)}
