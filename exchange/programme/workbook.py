"""The programme's sections as a workbook, with a sheet for each."""

import textwrap
from datetime import date
from typing import Any

from exchange.documents.paper import Letterhead
from exchange.documents.sheets import Book, Sheet, Unrounded, in_units
from exchange.programme.engine.places import ranges_text
from exchange.programme.engine.programme import Programme
from exchange.programme.parts import (
    Bullets,
    Column,
    Facts,
    FundingRequest,
    Part,
    ProgrammeTable,
    SiteNumbersCell,
    Text,
    TextCell,
)
from exchange.programme.sections import sections_of

_LETTERS_A_LINE = 120


def programme_workbook(programme: Programme, head: Letterhead, note: str = "") -> bytes:
    book, sections = Book(), sections_of(programme)
    for section in sections:
        if not section.in_workbook:
            continue
        sheet = book.sheet(section.title, [8])
        if section is sections[0]:
            sheet.title(head.name)
            for line in (head.organisation, head.project, *note.splitlines()):
                _lines(sheet, line)
            sheet.skip()
        else:
            sheet.title(section.title)
        for part in section.parts:
            _write(sheet, part)
    return book.close()


def _write(sheet: Sheet, part: Part) -> None:
    match part:
        case Text(only="page") | ProgrammeTable(only="page"):
            return
        case Text(text, "heading"):
            sheet.title(text)
            return
        case Text(text):
            _lines(sheet, text)
        case FundingRequest(headline, text):
            _lines(sheet, headline)
            _lines(sheet, text)
        case Bullets(items):
            for item in items:
                _lines(sheet, item)
        case Facts(facts):
            for fact in facts:
                sheet.add(fact.column.heading, _value(fact.column, fact.value), fact.aside)
        case ProgrammeTable():
            sheet.headings(*(column.heading for column in part.columns_on("workbook")))
            for row, cells in part.rows_on("workbook"):
                values = (_value(column, cell) for column, cell in cells)
                sheet.add(*values, style="heading" if row.style == "marked" else "")
        case _:
            return
    sheet.skip()


def _lines(sheet: Sheet, text: str) -> None:
    """Write a paragraph over several rows, because one cell would run off the screen."""
    for line in textwrap.wrap(text, _LETTERS_A_LINE, break_on_hyphens=False):
        sheet.add(line)


def _value(column: Column, cell: Any) -> Any:
    if isinstance(cell, SiteNumbersCell):
        return ranges_text(cell.numbers)
    if isinstance(cell, TextCell | date):
        return str(cell)
    if column.quantity == "deg" and cell is not None:
        return Unrounded(cell)
    return in_units(column.quantity or "", cell) if isinstance(cell, int | float) else cell
