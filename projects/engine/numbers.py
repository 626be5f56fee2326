"""Numbers, and rows of numbers, as people type and paste them."""

import math
import re

from projects.engine.messages import gettext_noop, refusal

MONEY_DECIMALS = 10

_SPACES = "\u00a0\u202f\u2009 "
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(rf"([+-]?[1-9]\d{{0,2}}(?:([.,'{_SPACES}])\d{{3}})(?:\2\d{{3}})*)([.,]\d*)?")
_BLANKS = {"", "-", "–", "—", "?", "nan", "na", "n/a"}


def normalise_number(text: str, decimal_comma: bool = False) -> str:
    """Rewrite `1,5`, `1 234,5` or `1,234.5` with a decimal point and no grouping.

    `1,234` could be either of two numbers, so it is refused. Where the comma is known to be the
    decimal mark, it is `1.234` that is refused.
    """
    typed = text.strip()
    plain = typed.replace("\u2212", "-")
    grouped = _GROUPED.fullmatch(plain)
    mark, other = (",", ".") if decimal_comma else (".", ",")
    if grouped and not _PLAIN.fullmatch(plain.translate({ord(mark): ".", ord(other): ","})):
        whole, separator, fraction = grouped.groups("")
        if separator == other and not fraction and whole.count(other) == 1:
            raise refusal(
                "ambiguous-number",
                gettext_noop("“%(typed)s” could mean %(small)s or %(large)s. Type one of those."),
                typed=typed,
                small=whole.replace(other, mark),
                large=whole.replace(other, ""),
            )
        if not fraction.startswith(separator):
            plain = whole.replace(separator, "") + fraction
    plain = plain.replace(",", ".")
    if not _PLAIN.fullmatch(plain) or not math.isfinite(float(plain)):
        raise refusal(
            "not-a-number", gettext_noop("“%(typed)s” is not a number."), typed=typed[:40]
        )
    return plain


def parse_number(text: str) -> float:
    return float(normalise_number(text))


def parse_row(text: str) -> list[float | None]:
    """Read a row or column pasted from a spreadsheet. An empty cell, or a dash, gives None."""
    return [None if cell is None else parse_number(cell) for cell in split_row(text)]


def split_row(text: str) -> list[str | None]:
    return [None if cell.strip().lower() in _BLANKS else cell for cell in _cells(text)]


def _cells(text: str) -> list[str]:
    text = text.strip("\r\n ").removeprefix("[").removesuffix("]")
    for separator in ("\t", ";", "\n"):
        if separator in text:
            cells = text.split(separator)
            # A separator after the twelfth cell closes the row; it opens no thirteenth.
            return cells[:12] if not "".join(cells[12:]).strip() else cells
    if re.search(r",\s", text):
        return re.split(r",\s+", text.rstrip(","))
    if " " not in text and text.count(",") >= 11:
        return text.split(",")
    return text.split()
