"""A solar array: its power in each hour, by pvlib, and the panels that make it up."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from sizing.engine.description import PhysicalSite, Sun
from sizing.engine.hourly.solar import tilted_w_m2
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds.parts import PumpPart
from sizing.engine.sun import ordered_tilt_deg

USUAL_SUN = {"air_temperature_celsius": 25.0, "dirt_percent": 4.0, "ageing_percent": 5.0}
"""What a site that leaves them out gets. These and the other losses are model-estimated."""
_OTHER_LOSSES_PERCENT = {"mismatch": 2, "wiring": 2, "connections": 0.5}
_POWER_PER_DEGREE = -0.004
_DAILY_SWING_CELSIUS, _WARMEST_HOUR = 5, 15

_PANELS = {
    50: (18, (1, 2, 3, 5)),
    100: (18, range(2, 8)),
    200: (37, range(3, 9)),
    330: (37, range(3, 17)),
    450: (41, range(4, 17)),
    550: (42, range(4, 17)),
}
"""By Wp, a panel's volts at full power and the numbers in one string. Model-estimated."""
_LEAST_IN_PARALLEL_STRINGS = 13
_LEAST_STEP_PERCENT = 2
_LARGEST_WP = 110_000


def _given(sun: Sun, key: str) -> Floats:
    value = getattr(sun, key)
    return np.asarray(USUAL_SUN[key] if value is None else value)


def _w_per_wp(sun: Sun, on_array_w_m2: Floats, air_celsius: Floats) -> Floats:
    """Return the power per Wp by PVWatts, with Faiman's cell temperature at 1 m/s."""
    from pvlib import pvsystem, temperature

    cell_celsius = temperature.faiman(on_array_w_m2, air_celsius)
    lost_percent = pvsystem.pvwatts_losses(
        **dict.fromkeys(("shading", "snow", "lid", "nameplate_rating", "availability"), 0),
        **_OTHER_LOSSES_PERCENT,
        soiling=_given(sun, "dirt_percent"),
        age=_given(sun, "ageing_percent"),
    )
    kept = 1 - lost_percent / 100
    return np.asarray(pvsystem.pvwatts_dc(on_array_w_m2, cell_celsius, kept, _POWER_PER_DEGREE))


def hourly_w_per_wp(site: PhysicalSite, weather: Weather) -> Floats:
    """Return the array's power per Wp, as runs × hours or one row for all runs."""
    assert weather.sunshine is not None
    hours = weather.hours
    means = np.broadcast_to(_given(site.sun, "air_temperature_celsius"), 12)
    cycle = np.cos(math.tau * (np.arange(24) + 0.5 - _WARMEST_HOUR) / 24)
    air_celsius = means[hours.month] + _DAILY_SWING_CELSIUS * cycle[hours.hour_of_day]
    return _w_per_wp(site.sun, tilted_w_m2(weather.site, hours, weather.sunshine), air_celsius)


def full_sun_w_per_wp(sun: Sun) -> float:
    """Return the array's power per Wp at 1 kW/m², in the coolest month."""
    return float(_w_per_wp(sun, np.array(1000.0), _given(sun, "air_temperature_celsius").min()))


def assumptions(sun: Sun) -> Iterator[Message]:
    text = gettext_noop(
        "The solar array loses %(dirt_percent)s of its power through dirt and %(ageing_percent)s "
        "through ageing. It loses more when its cells are hot."
    )
    losses = {key: float(_given(sun, key)) for key in ("dirt_percent", "ageing_percent")}
    yield Message("array-losses", text, losses)
    if sun.air_temperature_celsius is None:
        text = gettext_noop("No air temperature was entered, so %(air_celsius)s is assumed.")
        yield Message("usual-air", text, {"air_celsius": USUAL_SUN["air_temperature_celsius"]})


@dataclass(frozen=True)
class Array:
    """A solar array's layout: its panels, in series and in strings."""

    panel_wp: float
    panel_volts: float
    in_series: int
    strings: int = 1

    @staticmethod
    def of(peak_wp: float) -> "Array":
        """Lay out an array of any size like the nearest array of standard panels."""
        arrays = _sold_arrays()
        like = min(arrays, key=lambda array: abs(math.log(array.peak_wp / peak_wp)))
        strings = round(like.strings * peak_wp / like.peak_wp) if like is arrays[-1] else 0
        strings = max(strings, like.strings)
        return Array(
            peak_wp / (like.in_series * strings), like.panel_volts, like.in_series, strings
        )

    @property
    def panels(self) -> int:
        return self.in_series * self.strings

    @property
    def peak_wp(self) -> float:
        return self.panel_wp * self.panels

    @property
    def volts(self) -> float:
        return self.panel_volts * self.in_series

    def parts(self, site: PhysicalSite) -> Iterator[PumpPart]:
        text = gettext_noop("%(panel_wp)s each; in series: %(in_series)s; strings: %(strings)s")
        sizes = {
            "panel_wp": round(self.panel_wp),
            "strings": self.strings,
            "in_series": self.in_series,
        }
        yield PumpPart(
            "panel", gettext_noop("Solar panel"), Message("size", text, sizes), self.panels
        )
        tilt_deg = site.sun.tilt_deg
        if site.latitude_deg is not None:
            tilt_deg = ordered_tilt_deg(site.latitude_deg, tilt_deg)
        text = gettext_noop("for %(peak_wp)s")
        values = {"peak_wp": round(self.peak_wp)}
        if tilt_deg is not None:
            text = gettext_noop("for %(peak_wp)s, tilted %(tilt_deg)s towards the equator")
            values["tilt_deg"] = round(tilt_deg)
        yield PumpPart("mounting", gettext_noop("Array mounting"), Message("size", text, values))


@cache
def _sold_arrays() -> tuple[Array, ...]:
    """List the arrays of standard panels by size, skipping those barely larger."""
    arrays = [Array(wp, volts, n) for wp, (volts, numbers) in _PANELS.items() for n in numbers]
    arrays += [
        Array(one.panel_wp, one.panel_volts, one.in_series, strings)
        for one in arrays
        if one.in_series >= _LEAST_IN_PARALLEL_STRINGS and one.panel_wp > 400
        for strings in range(2, int(_LARGEST_WP / one.peak_wp) + 1)
    ]
    kept: list[Array] = []
    for array in sorted(arrays, key=lambda array: (array.peak_wp, array.panels)):
        if not kept or array.peak_wp > (1 + _LEAST_STEP_PERCENT / 100) * kept[-1].peak_wp:
            kept.append(array)
    return tuple(kept)


def sold_arrays_wp(low_wp: float, high_wp: float) -> Floats:
    return np.array([a.peak_wp for a in _sold_arrays() if low_wp <= a.peak_wp <= high_wp], float)
