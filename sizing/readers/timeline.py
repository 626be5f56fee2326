"""Turning parsed timestamps into times: date order, zones, 24:00 and typical years."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from common.engine.arrays import Times
from common.engine.messages import Message, gettext_noop, refusal
from sizing.engine.record import NOMINAL_LEAP_YEAR, NOMINAL_YEAR
from sizing.readers.cells import at
from sizing.readers.choices import DATE_ORDERS, Answer, Question
from sizing.readers.date_styles import in_both_orders, unswapped
from sizing.readers.document import Document
from sizing.readers.stamps import NO_OFFSET, SHORT_YEAR, YEAR_FIRST, YEAR_LAST, Stamps, full_year
from sizing.readers.table import WindTable

Integers = NDArray[np.int64]

DAY_S = 86_400
_FIRST_YEAR, _LAST_YEAR = 1800, 2199
_MONTH_STARTS = (
    np.arange(f"{_FIRST_YEAR}-01", f"{_LAST_YEAR + 1}-02", dtype="datetime64[M]")
    .astype("datetime64[D]")
    .astype(np.int32)
)
_MONTH_DAYS = np.diff(_MONTH_STARTS)
_ORDER_NOTES = {
    "dmy": gettext_noop("Dates are read as day, month, year."),
    "mdy": gettext_noop("Dates are read as month, day, year."),
    "ymd": gettext_noop("Dates are read as year, month, day."),
}


def days_since_1970(
    table: WindTable, column: int, stamps: Stamps, lines: NDArray[Any], stated_order: str | None
) -> Integers:
    document, forms = table.document, stamps["form"]
    if (forms == YEAR_FIRST).all():
        orders = ["ymd"]
    elif chosen := document.choices.date_order:
        orders = [chosen]
    else:
        orders = ["dmy", "mdy", "ymd"] if (forms == SHORT_YEAR).any() else ["dmy", "mdy"]
    readings = {order: _days(stamps, order) for order in orders}
    possible = {order: days for order, (days, valid) in readings.items() if valid.all()}
    if not possible:
        joined = in_both_orders(table, _days(stamps, "dmy"), _days(stamps, "mdy"), lines)
        if joined is not None:
            return joined.astype(np.int64)
        valid = max((valid for _, valid in readings.values()), key=np.count_nonzero)
        line = int(lines[np.argmin(valid)])
        raise refusal(
            "wind-no-such-date",
            gettext_noop("Line %(line)s: there is no such date as “%(text)s”."),
            line=line + 1,
            text=at(table.row(line), column)[:60] or document.line(line)[:60],
        )
    order = stated_order if stated_order in possible else _settled(possible)
    if order is None:
        first, *others = possible.values()
        line = int(lines[np.argmax(np.any([days != first for days in others], axis=0))])
        message = Message(
            "wind-date-order",
            gettext_noop("Line %(line)s: in “%(text)s”, which is the day and which the month?"),
            {"line": line + 1, "text": at(table.row(line), column)[:60]},
        )
        answers = tuple(Answer(order, DATE_ORDERS[order]) for order in possible)
        raise table.asking(Question("date_order", message, answers))
    if len(orders) > 1:
        document.note(f"wind-dates-{order}", _ORDER_NOTES[order])
    return unswapped(table, possible[order], forms == YEAR_FIRST, lines).astype(np.int64)


def _days(stamps: Stamps, order: str) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Day numbers, and which dates exist, if the stamps of open order are read in this one."""
    forms, first, second, third = (stamps[name] for name in ("form", "first", "second", "third"))
    fixed = forms == YEAR_FIRST
    if order == "ymd":
        year, month, day = first, second, third * (forms != YEAR_LAST)
    else:
        year = np.where(fixed, first, third)
        month = second if order == "dmy" else np.where(fixed, second, first)
        day = np.where(fixed, third, first if order == "dmy" else second)
    if (short := forms == SHORT_YEAR).any():
        year = np.where(short, full_year(year), year)
    valid = (year >= _FIRST_YEAR) & (year <= _LAST_YEAR) & (month >= 1) & (month <= 12)
    index = (((year - _FIRST_YEAR) * 12 + month - 1) * valid).astype(np.intp)
    valid &= (day >= 1) & (day <= _MONTH_DAYS[index])
    return _MONTH_STARTS[index] + day - 1, valid


def _settled(possible: dict[str, NDArray[Any]]) -> str | None:
    """The only order in which the rows run on from day to day, or from month to month."""
    (order, days), *others = possible.items()
    if all(np.array_equal(days, other) for _, other in others):
        return order
    continuous = [order for order, days in possible.items() if _runs_on(days)]
    return continuous[0] if len(continuous) == 1 else None


def _runs_on(days: NDArray[Any]) -> bool:
    dates = np.unique(days)
    # Up to twelve rows, each with its own date, are as likely months as days.
    if len(dates) < 2 or (len(dates) <= 12 and len(days) < 2 * len(dates)):
        return False
    months = np.unique(dates.astype("datetime64[D]").astype("datetime64[M]")).astype(np.int64)
    if len(months) == len(days):
        return bool(np.ptp(months) < 1.5 * len(months))
    return bool(np.ptp(dates) < 2 * len(dates))


def in_one_zone(document: Document, seconds: Integers, offsets: NDArray[Any]) -> float | None:
    """The stamps' UTC offset in hours. Summer time is moved, in place, to standard time."""
    stated = offsets != NO_OFFSET
    if not stated.any():
        return None
    standard = int(offsets[stated].min())
    if offsets.max() != standard:
        seconds[stated] -= (offsets[stated].astype(np.int64) - standard) * 60
        document.note(
            "wind-zones",
            gettext_noop(
                "The UTC offset of the timestamps changes within the file, so all times were "
                "converted to the lowest offset."
            ),
        )
    return standard / 60


def usual_step_s(seconds: Integers) -> int | None:
    # A sample from all over the record is enough to find the commonest.
    stride = len(seconds) // 20_000 * 2 + 1
    steps = np.abs(seconds[1::stride] - seconds[:-1:stride])
    if not steps.any():
        steps = np.abs(np.diff(seconds))
    steps = steps[steps > 0]
    if not len(steps):
        return None
    values, counts = np.unique(steps, return_counts=True)
    return int(values[np.argmax(counts)])


def is_typical_year(times: Times) -> bool:
    """Whether the rows go once through the calendar, taking months from different years."""
    days = times.view(np.int64) // DAY_S
    dates = days[np.concatenate([[True], days[1:] != days[:-1]])].astype("datetime64[D]")
    # Moved to another zone, a month's first or last hours have the year of the month beside it.
    inner = (dates - 1).astype("datetime64[M]") == (dates + 2).astype("datetime64[M]")
    if len(days) > len(dates) >= 365 and inner.any():
        dates = dates[inner]
    months = dates.astype("datetime64[M]").astype(np.int64)
    months = months[np.flatnonzero(np.diff(months, prepend=months[0] - 1))]
    in_calendar_order = bool((np.diff(months % 12) == 1).all())
    years = np.diff(months // 12)
    return in_calendar_order and bool((years < 0).any() or (len(months) == 12 and years.any()))


def on_nominal_year(times: Times) -> Times:
    months = times.astype("datetime64[M]")
    month, within = months.astype(np.int64) % 12, times - months
    leap = ((month == 1) & (within >= np.timedelta64(28, "D"))).any()
    january = np.datetime64(f"{NOMINAL_LEAP_YEAR if leap else NOMINAL_YEAR}-01")
    return (january + month).astype("datetime64[s]") + within
