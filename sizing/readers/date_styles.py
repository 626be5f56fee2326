"""Correcting columns whose dates are written in two styles, by the order of the rows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from common.engine.messages import gettext_noop, refusal
from sizing.readers.table import WindTable

Days = NDArray[Any]
Reading = tuple[Days, NDArray[np.bool_]]
"""Day numbers, and which of the dates exist."""

_LEAST_SWAPPED_DAYS = 3
"""Fewer may fall into order by chance."""


def _travel(days: Days) -> int:
    """How many days the rows go back and forth. It is least when they are in order."""
    return int(np.abs(np.diff(days.astype(np.int64))).sum())


def _in_order(days: Days) -> bool:
    return bool((days[1:] >= days[:-1]).all() or (days[1:] <= days[:-1]).all())


def unswapped(
    table: WindTable, days: Days, year_first: NDArray[np.bool_], lines: NDArray[Any]
) -> Days:
    """The days of a column in which a program may have swapped day and month.

    A spreadsheet set to another country takes 02/01/2020 for 1 February, and keeps as text the
    dates whose day is above 12. Saved again, the column has dates such as 2020-02-01 beside
    13/01/2020, or one style whose rows jump from month to month.
    """
    two_styles = year_first.any() and not year_first.all()
    if not two_styles and _in_order(days):
        return days
    dates = days.astype("datetime64[D]")
    months, years = dates.astype("datetime64[M]"), dates.astype("datetime64[Y]")
    month, day = (months - years).astype(np.int64), (dates - months).astype(np.int64)
    early = day < 12
    swapped = (years.astype("datetime64[M]") + day).astype("datetime64[D]") + month
    mended = np.where(early, swapped.astype(np.int64), days)
    changed = mended != days
    by_spreadsheet = two_styles and np.array_equal(early, year_first)
    if by_spreadsheet:
        # Shuffled rows settle nothing: the mended ones must go through their period about once.
        certain = _travel(mended) < min(_travel(days), 3 * np.ptp(mended))
    else:
        certain = not early.all() and _in_order(mended) and not _in_order(days)
        certain = certain and len(np.unique(days[changed])) >= _LEAST_SWAPPED_DAYS
    note = table.document.note
    if certain:
        text = gettext_noop(
            "The day and the month were swapped in %(count)s rows, which a spreadsheet program "
            "can do. They have been swapped back, so that the rows are in order."
        )
        note("wind-dates-swapped", text, count=int(np.count_nonzero(changed)))
        return mended
    line = int(lines[np.argmax(year_first != year_first[0])]) + 1
    if by_spreadsheet:
        text = gettext_noop(
            "The date format changes on line %(line)s. A spreadsheet program may have swapped the "
            "day and the month in the first 12 days of each month. Compare the dates with the "
            "original file."
        )
        note("wind-dates-doubtful", text, line=line)
    elif two_styles:
        text = gettext_noop(
            "The date format changes on line %(line)s. Check the first and the last date."
        )
        note("wind-dates-two-styles", text, line=line)
    return days


def in_both_orders(
    table: WindTable, day_first: Reading, month_first: Reading, lines: NDArray[Any]
) -> Days | None:
    """The days of a column with both 13/01/2020 and 01/14/2020, as when two files were joined.

    None unless that is what is wrong with it.
    """
    (dmy, is_dmy), (mdy, is_mdy) = day_first, month_first
    if is_dmy.all() or is_mdy.all() or not (is_dmy | is_mdy).all():
        return None
    where = {
        "line": int(lines[np.argmin(is_mdy)]) + 1,
        "other": int(lines[np.argmin(is_dmy)]) + 1,
    }
    # A date that fits both orders is like the clear one before it, or like the one after it.
    clear = np.flatnonzero(is_dmy != is_mdy)
    in_order = []
    for nearest in (
        np.searchsorted(clear, np.arange(len(dmy)), "right") - 1,
        np.searchsorted(clear, np.arange(len(dmy))),
    ):
        days = np.where(is_dmy[clear[nearest.clip(0, len(clear) - 1)]], dmy, mdy)
        if _in_order(days):
            in_order.append(days)
    if not in_order or not np.array_equal(in_order[0], in_order[-1]):
        text = gettext_noop(
            "Line %(line)s has the day first, but line %(other)s has the month first. Write all "
            "dates in the same format."
        )
        raise refusal("wind-dates-both-orders", text, **where)
    text = gettext_noop(
        "Line %(line)s has the day first, but line %(other)s has the month first. "
        "Each date is read so that the rows stay in order."
    )
    table.document.note("wind-dates-both-orders", text, **where)
    return in_order[0]
