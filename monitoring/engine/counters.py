"""Running totals from counters that roll over, get replaced and are misread."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from common.engine.messages import Message, gettext_noop
from common.engine.named_units import from_stored
from monitoring.engine.description import ROLLED_OVER, Built, Reading

MOST_MEAN_WIND_M_S = 30.0
_HOUR_METER_SLACK_HOURS = 12
"""A reading without its time of day is taken as at noon."""


@dataclass(frozen=True)
class Doubt:
    """The reason why one instrument's count up to a reading is left out of the results."""

    at: datetime.datetime
    key: str
    message: Message


@dataclass(frozen=True)
class RollOver:
    """A counter's passage through zero."""

    at: datetime.datetime
    key: str
    dial: float
    """The count at which it returned to zero."""
    named: bool
    """False where the reading says only that some counter rolled over."""


@dataclass(frozen=True)
class _Total:
    run: int
    """Totals can be compared only within one unbroken run."""
    value: float


def _is_a_slip(before: float, shown: float, following: float | None) -> bool:
    """Return whether a reading is a misreading, because the next continues from the previous."""
    return following is not None and before <= following and not before <= shown <= following


class Counter:
    """One instrument's running total at each of a list of readings in time order."""

    def __init__(self, readings: Sequence[Reading], key: str, built: Built) -> None:
        self.key = key
        self.doubts: list[Doubt] = []
        self.roll_overs: list[RollOver] = []
        self._size = built.count_size(key)
        self._wraps_at = {"km": built.wind_run_wraps_at, "m3": built.water_wraps_at}.get(key[-2:])
        self._totals: dict[int, _Total] = {}
        total = _Total(0, 0)
        last: tuple[datetime.datetime, float] | None = None
        shows = [getattr(reading, key) for reading in readings]
        fittings = [getattr(reading, f"new_{key}", None) for reading in readings]
        places = [p for p, shown in enumerate(shows) if (shown, fittings[p]) != (None, None)]
        for place, following in zip_longest(places, [shows[p] for p in places[1:]]):
            reading, shown, fitted = readings[place], shows[place], fittings[place]
            step = self._step(*last, reading, shown) if last and shown is not None else None
            if last and step is None and fitted is None and _is_a_slip(last[1], shown, following):
                continue
            total = (
                _Total(total.run + 1, 0) if step is None else _Total(total.run, total.value + step)
            )
            self._totals[place] = total
            last = reading.at, shown if fitted is None else fitted

    def was_read(self, place: int) -> bool:
        return place in self._totals

    def between(self, first: int, last: int) -> float | None:
        start, end = self._totals.get(first), self._totals.get(last)
        return end.value - start.value if start and end and start.run == end.run else None

    def _on_the_meter(self, stored: float) -> float:
        shown = from_stored(stored, self._size)
        return int(shown) if shown == int(shown) else float(shown)

    def _step(
        self, since: datetime.datetime, before: float, reading: Reading, shown: float
    ) -> float | None:
        step = shown - before
        named = getattr(reading, ROLLED_OVER[self.key])
        if step < 0 and (named or reading.rolled_over):
            # Both water meters share one setting, and either may have more digits than that.
            wraps_at, last = self._wraps_at or 0, self._on_the_meter(before)
            dial = float(self._size) * (wraps_at if wraps_at > last else 10 ** len(str(int(last))))
            self.roll_overs.append(RollOver(reading.at, self.key, dial, named))
            step += dial
        seconds = max((reading.at - since).total_seconds(), 1)
        wind_m_s = 1000 * step / seconds
        if step < 0:
            code, values = "backwards", {}
            text = gettext_noop("%(shown)s is less than the %(before)s that was read on %(when)s.")
        elif self.key == "wind_run_km" and wind_m_s > MOST_MEAN_WIND_M_S:
            code, values = "impossible", {"wind_m_s": wind_m_s}
            text = gettext_noop(
                "The change from %(before)s on %(when)s to %(shown)s implies a mean wind speed of "
                "%(wind_m_s)s."
            )
        elif self.key == "running_hours" and step > seconds / 3600 + _HOUR_METER_SLACK_HOURS:
            code, values = "impossible", {}
            text = gettext_noop(
                "The change from %(before)s on %(when)s to %(shown)s is more hours than have "
                "passed since then."
            )
        else:
            return step
        values |= {"shown": self._on_the_meter(shown), "before": self._on_the_meter(before)}
        message = Message(code, text, {**values, "when": f"{since:%F %R}"})
        self.doubts.append(Doubt(reading.at, self.key, message))
        return None
