"""Parsing numbers, dates and yes-or-no in cells.

A file's unambiguous cells decide how its ambiguous ones are read.
"""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from common.engine.messages import InputError, gettext_noop, refusal
from common.engine.numbers import meanings, normalise_number, two_meanings
from common.spreadsheets.month_names import MONTH_NUMBERS
from common.spreadsheets.workbook import Percentage

_PLACEHOLDERS = {"", "-", "–", "—", "n/a", "#n/a"}
_NOTHING = {*_PLACEHOLDERS, "na", "nan", "null", "none"}
_YES = {"1", "1.0", "x", "✓", "yes", "y", "true", "t", "ja", "wahr", "oui", "vrai"}
_YES |= {"sí", "si", "verdadero", "sim", "verdadeiro"}
_NO = {"0", "0.0", "no", "n", "false", "f", "nein", "falsch", "non", "faux", "não", "nao", "falso"}
# A point after a letter ends an abbreviation: Rs.500 isn't half a rupee.
_AFFIXED = re.compile(
    r"([-+−]?)\s*([^\d\s.,+\-−]*(?:(?<=[^\W\d])\.)?)\s*(.*?\d[.,]?)\s*([^\d\s.,]*)"
)
_TIME = re.compile(
    r"(?:[T\s,]+)\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([AP]M)?\s*(Z|UTC|[+-][\d:]+)?$", re.I
)
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)")
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.](\d{1,2})[-/.](\d{1,2})|(\d\d)(\d\d))")
_SERIAL_DAYS = range(10_000, 110_000)
_DAY_ZERO = datetime.date(1899, 12, 30)
_LONGEST = 100
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def as_text(value: Any) -> str:
    """Return a cell as one line of text, without the invisible marks that copying leaves."""
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    text = unicodedata.normalize("NFC", "" if value is None else str(value))
    return " ".join(re.sub("[\ufeff\u200b\u200e\u200f\xad]", "", text).split())


def as_code(value: Any) -> str:
    """Return a cell as text, with full-width characters made plain.

    East Asian keyboards type numbers, dates and codes in full width.
    """
    return as_text(value).translate(_FULL_WIDTH)


def is_placeholder(value: Any) -> bool:
    """Return whether a name or reference is only a placeholder. NA or Nan may be meant."""
    return as_text(value).lower() in _PLACEHOLDERS


def is_nothing(value: Any) -> bool:
    return as_text(value).lower() in _NOTHING


def as_flag(value: Any) -> bool:
    text = as_text(value).lower()
    if text not in _YES | _NO:
        raise refusal("not-a-flag", gettext_noop("“%(typed)s” is not yes or no."), typed=text[:40])
    return text in _YES


def _split(value: Any) -> tuple[str, str]:
    """A number's digits, and any sign of a currency or unit beside them."""
    text = as_code(value).replace("’", "'").removeprefix("'")[:_LONGEST]
    text = f"-{text[1:-1]}" if re.fullmatch(r"\(.*\)", text) else text
    text = f"-{text[:-1]}" if text.endswith("-") and text[:-1][-1:].isdigit() else text
    found = _AFFIXED.fullmatch(text)
    if not found or text.startswith("#"):
        return text, ""
    return found[1] + found[3], found[2] + found[4]


class NumberStyle:
    """Which of `.` and `,` a file's numbers use for decimals."""

    def __init__(self, cells: Iterable[Any], usual_mark: str | None) -> None:
        fitting = (meanings(_split(cell)[0]) for cell in cells if isinstance(cell, str))
        marks = {mark for found in fitting if len(found) == 1 for mark in found}
        self._mark = marks.pop() if len(marks) == 1 else None
        self._usual = None if marks else usual_mark

    def read(self, value: Any, below_thousand: bool = False) -> tuple[Decimal, str]:
        """The number, and what stood beside it, such as `%` or `$`."""
        if isinstance(value, Percentage):
            return Decimal(value), "%"
        if type(value) in (int, float):
            return Decimal(normalise_number(as_text(value))), ""
        digits, affix = _split(value)
        if len(as_text(value)) > _LONGEST:
            digits = as_text(value)[:40] + "…"
        mark = self._mark
        if both := two_meanings(digits):
            small, large = both
            if below_thousand:
                return Decimal(small), affix
            mark = mark or (self._usual if self._usual and self._usual in digits else None)
            if mark is None:
                text = gettext_noop(
                    "“%(typed)s” could mean %(small)s or %(large)s. Write %(small)s0 or %(large)s."
                )
                raise refusal("ambiguous-number", text, typed=digits, small=small, large=large)
        return Decimal(normalise_number(digits, mark == ",", grouped=True)), affix


class DateStyle:
    """Whether a file's dates put the day or the month first."""

    def __init__(self, cells: Iterable[Any], usually_day_first: bool | None = None) -> None:
        found = filter(None, (_YEAR_LAST.fullmatch(_date_text(cell)) for cell in cells))
        pairs = [(int(parts[1]), int(parts[3])) for parts in found]
        day_first = any(first > 12 for first, _ in pairs)
        month_first = any(second > 12 for _, second in pairs)
        unsettled = None if day_first else usually_day_first
        self._day_first = day_first if day_first != month_first else unsettled

    def read(self, value: Any) -> datetime.date:
        """A year alone stands for 1 July, and a month alone for its first day."""
        text = _date_text(value)
        try:
            return datetime.date(*self._parts(text))
        except InputError:
            raise
        except (ValueError, OverflowError):
            message = gettext_noop("“%(typed)s” is not a date. Write it like 2025-09-30.")
            raise refusal("not-a-date", message, typed=text[:40]) from None

    def _parts(self, text: str) -> tuple[int, int, int]:
        if re.fullmatch(r"\d{4}", text):
            return int(text), 7, 1
        if re.fullmatch(r"\d{4}-\d\d", text):
            return int(text[:4]), int(text[5:]), 1
        if re.fullmatch(r"\d{5,6}(\.\d+)?", text) and int(float(text)) in _SERIAL_DAYS:
            day = _DAY_ZERO + datetime.timedelta(int(float(text)))
            return day.year, day.month, day.day
        if found := _YEAR_FIRST.fullmatch(text):
            year, month, number = map(int, filter(None, found.groups()))
            return year, month, number
        if found := _YEAR_LAST.fullmatch(text):
            return self._year_last(text, int(found[1]), int(found[3]), found[4], found[2] == ".")
        return _with_month_name(text)

    def _year_last(
        self, text: str, first: int, second: int, year: str, dotted: bool
    ) -> tuple[int, int, int]:
        day_first = self._day_first
        if first == second or max(first, second) > 12:
            day_first = first >= second
        elif day_first is None and not dotted:
            message = gettext_noop(
                "In “%(typed)s”, it is not clear which is the day and which is the month. Write "
                "the date like 2025-09-30."
            )
            raise refusal("ambiguous-date", message, typed=text)
        month, day = (first, second) if day_first is False else (second, first)
        return _full_year(year), month, day


def _date_text(value: Any) -> str:
    return _TIME.sub("", as_code(value)[:_LONGEST]).removeprefix("'")


def _full_year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else datetime.datetime.strptime(digits, "%y").year


def _with_month_name(text: str) -> tuple[int, int, int]:
    plain = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    words = re.findall(r"[^\W\d]+", plain.lower())
    months = [MONTH_NUMBERS[word] for word in words if word in MONTH_NUMBERS]
    (month,), numbers = months, re.findall(r"\d+", text)
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return int(numbers[0]), month, 1
    day, year = sorted(numbers, key=len)
    return _full_year(year), month, int(day)
