"""The hours that a simulation steps through, and where they came from."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from common.engine.arrays import Floats, Ints, Times
from common.engine.messages import Message, gettext_noop
from sizing.engine.record import month_of

HOURS_PER_YEAR = 8760
_NOTABLE_STEP_M_S = 0.2


class Method(StrEnum):
    """The source of a simulation's hours: a record's hours, daily means or monthly means."""

    RECORD = "record"
    SYNTHETIC_FROM_DAILY = "synthetic-from-daily"
    SYNTHETIC_FROM_MONTHLY = "synthetic-from-monthly"


_METHOD_TEXTS = {
    Method.RECORD: gettext_noop("This result is based on the hourly readings of the wind record."),
    Method.SYNTHETIC_FROM_DAILY: gettext_noop(
        "This result is based on synthetic hours, which are generated to match the daily means of "
        "the wind record."
    ),
    Method.SYNTHETIC_FROM_MONTHLY: gettext_noop(
        "This result is based on synthetic hours, which are generated to match the monthly mean "
        "wind speeds."
    ),
}


@dataclass(frozen=True)
class Basis:
    """How a simulation's hours were obtained, with their gaps and assumptions."""

    method: Method
    hours: int
    """Simulated in each run."""
    runs: int
    """Synthetic hours are drawn several times, and the results are the mean of those runs."""
    filled_percent: float = 0
    """Of the record's span: short gaps, bridged by a straight line."""
    gap_percent: float = 0
    """Of the record's span: longer gaps, which are left out."""
    synthetic_months: tuple[int, ...] = ()
    """Months that the record lacks, made from the site's means."""
    dated: bool = False
    """Whether the years are real ones."""
    shift_hours: float | None = None
    """Added to the record's clock to give the site's. None unless both offsets are known."""
    rounding_step_m_s: float = 0
    """The step that the record's readings were spread over."""
    assumed_utc_offset_hours: int | None = None
    """The zone that the longitude gave to a site which states none."""
    left_in_utc: bool = False
    """The record is in UTC, and neither a zone nor a longitude tells the site's time."""

    @property
    def synthetic(self) -> bool:
        return self.method is not Method.RECORD or bool(self.synthetic_months)

    @property
    def messages(self) -> tuple[Message, ...]:
        """Describe the source of the hours, followed by any cautions."""
        said = [Message(self.method.value, _METHOD_TEXTS[self.method])]
        if self.synthetic_months:
            text = gettext_noop(
                "The wind record has no data for %(months)s. The hours of that period are "
                "generated from monthly means."
            )
            said.append(Message("synthetic-months", text, {"months": list(self.synthetic_months)}))
        if self.assumed_utc_offset_hours is not None:
            text = gettext_noop(
                "The site has no time zone, so %(zone)s is assumed from its longitude."
            )
            zone = f"UTC{self.assumed_utc_offset_hours:+d}"
            said.append(Message("zone-assumed", text, {"zone": zone}))
        if self.left_in_utc:
            text = gettext_noop(
                "The wind record is in UTC, so the hours of demand are also read as UTC. Enter "
                "the site's time zone. Otherwise daytime demand may be paired with night-time "
                "weather."
            )
            said.append(Message("zone-unknown", text))
        if self.gap_percent:
            text = gettext_noop(
                "%(gap_percent)s of the wind record is missing. The gaps are skipped, and each "
                "month is represented by its remaining hours."
            )
            said.append(Message("gaps", text, {"gap_percent": _two_digits(self.gap_percent)}))
        if self.rounding_step_m_s >= _NOTABLE_STEP_M_S:
            text = gettext_noop(
                "The wind speeds in the record are rounded to steps of %(step_m_s)s, so each "
                "speed is varied at random within its step."
            )
            said.append(Message("rounded", text, {"step_m_s": _two_digits(self.rounding_step_m_s)}))
        if self.filled_percent:
            text = gettext_noop("%(filled_percent)s of the hours are interpolated.")
            values = {"filled_percent": _two_digits(self.filled_percent)}
            said.append(Message("filled", text, values))
        return tuple(said)


def _two_digits(value: float) -> float:
    return float(f"{value:.2g}")


@dataclass(frozen=True, eq=False)
class Hours:
    """The times and wind speeds that a simulation steps through."""

    times: Times
    """Rising `datetime64[h]` in the site's standard time. The hours of a gap are absent."""
    speed_m_s: Floats
    """Runs × hours, at the site's `measured_height_m`."""
    basis: Basis

    @cached_property
    def month(self) -> Ints:
        """Return each hour's month, from 0 for January."""
        return month_of(self.times)

    @cached_property
    def hour_of_day(self) -> Ints:
        return self.times.astype(np.int64) % 24

    @cached_property
    def hour_of_year(self) -> Ints:
        return (self.times - self.times.astype("datetime64[Y]")).astype(np.int64)

    def scaled(self, factor: float) -> "Hours":
        """The same hours with every speed multiplied."""
        other = Hours(self.times, factor * self.speed_m_s, self.basis)
        vars(other).update(month=self.month, hour_of_year=self.hour_of_year)
        return other


def spans(labels: NDArray[np.generic]) -> list[tuple[int, int]]:
    """The first index and the end of each run of equal labels."""
    edges = (np.flatnonzero(labels[1:] != labels[:-1]) + 1).tolist()
    return list(zip([0, *edges], [*edges, labels.size], strict=True))


def hours_of_days(days: Times) -> Times:
    return np.add.outer(days.astype("datetime64[h]"), np.arange(24)).ravel()


def days_of_months(months: Times) -> Times:
    return np.concatenate([np.arange(m, m + 1, dtype="datetime64[D]") for m in months])
