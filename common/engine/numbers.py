"""Parsing numbers, and rows of numbers, as people type and paste them."""

import math
import re
from itertools import pairwise

from common.engine.messages import gettext_noop, refusal

MONEY_DECIMALS = 10

_TYPOGRAPHY = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "\u00a0\u202f\u2009\u2212’", "   -'"
)
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
        rf"|(?:[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\1\d{{3}})*{lakhs})(?:[{mark}]\d*)?)"
    )
    for mark, other, lakhs in ((".", ",", r"|[1-9]\d?(?:,\d\d)+,\d{3}"), (",", ".", ""))
}
_LONGEST = 400
_BLANKS = {"", "-", "–", "—", "?", "nan", "na", "n/a"}


def meanings(text: str) -> dict[str, str]:
    """Return a text's value under each decimal mark that fits it, in Python's notation.

    `1,5` fits only the comma, `15` fits both alike, and `1,500` is 1500 or 1.500.
    """
    text = text.strip().translate(_TYPOGRAPHY)
    plain = {
        mark: re.sub(rf"(?![{mark}])[.,' ]", "", text).replace(",", ".")
        for mark, pattern in _WRITTEN_WITH.items()
        if len(text) <= _LONGEST and pattern.fullmatch(text)
    }
    return {mark: number for mark, number in plain.items() if math.isfinite(float(number))}


def two_meanings(text: str) -> tuple[str, str] | None:
    """The small and the large number that a text such as `1,500` may mean."""
    found = sorted(set(meanings(text).values()), key=len, reverse=True)
    return (found[0], found[1]) if len(found) == 2 else None


def normalise_number(text: str, decimal_comma: bool = False, grouped: bool = False) -> str:
    """Rewrite `1,5`, `1 234,5` or `1,234.5` with a decimal point and no grouping.

    `1,234` could be either of two numbers, so it is refused unless thousands are known to be
    `grouped`. Where the comma is the decimal mark, the same goes for `1.234`.
    """
    typed, mark = text.strip(), "," if decimal_comma else "."
    found = meanings(typed)
    if not found:
        raise refusal(
            "not-a-number", gettext_noop("“%(typed)s” is not a number."), typed=typed[:40]
        )
    if not grouped and (both := two_meanings(typed)) and found[mark] == both[1]:
        raise refusal(
            "ambiguous-number",
            gettext_noop(
                "“%(typed)s” could mean %(small)s or %(large)s. Enter the one that you mean."
            ),
            typed=typed,
            small=both[0].replace(".", mark),
            large=both[1],
        )
    return found.get(mark) or found.popitem()[1]


def parse_number(text: str) -> float:
    return float(normalise_number(text))


def parse_row(text: str) -> list[float | None]:
    """Read a row or column pasted from a spreadsheet. An empty cell, or a dash, gives None."""
    return [None if cell is None else parse_number(cell) for cell in split_row(text)]


def split_row(text: str) -> list[str | None]:
    return [None if cell.strip().lower() in _BLANKS else cell for cell in _cells(text)]


def refuse_spaced_thousands(text: str) -> None:
    """Among numbers with only spaces between them, `1 200` and `… 500 000 …` may each be one."""
    cells = _cells(text)
    for first, second in pairwise(cells if cells == text.split() else ()):
        pair = f"{first} {second}"
        if pair in text and meanings(pair) and (len(cells) == 2 or second.startswith("0")):
            message = gettext_noop(
                "“%(typed)s” could be one number or two. Put semicolons between numbers, or "
                "write %(large)s."
            )
            raise refusal("ambiguous-number", message, typed=pair, large=first + second)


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
    # Pages set thousands apart with a no-break space. Twelve values are too long to be one number.
    words = re.split(" +", text)
    whole = [[word] if len(word) < 24 and meanings(word) else word.split() for word in words]
    return [cell for cells in whole for cell in cells]
