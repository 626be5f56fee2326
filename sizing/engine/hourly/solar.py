"""The solar irradiance on the array in each simulated hour, and the water that it lifts."""

from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Floats, Ints, Times
from common.engine.messages import Message, gettext_noop
from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design
from sizing.engine.duty import ARRAY_MARGIN, array_irradiation_kwh_m2_per_day, setting
from sizing.engine.hourly.clock import site_hours_of
from sizing.engine.hourly.hours import Hours, Method, spans
from sizing.engine.hourly.source import has_real_hours
from sizing.engine.hourly.synthetic import correlated_noise, ranks, year_factors
from sizing.engine.hydraulics import flow_m3_per_day
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.record import WindData, month_of
from sizing.engine.sun import (
    GROUND_REFLECTANCE,
    LEAST_TILT_DEG,
    extraterrestrial_kwh_m2_per_day,
    ordered_tilt_deg,
    zone_of_longitude,
)

_DAY_S = 86_400

# Model-estimated: a day's clearness follows a beta distribution up to that of a cloudless day.
_CLOUDLESS = 0.8
_CONCENTRATION = 6
_USUAL_CLEARNESS = 0.55
_DAILY_CORRELATIONS = np.array([0.3**lag for lag in range(10)])

YEARLY_SUN_VARIATION_PERCENT = 3.0
"""One standard deviation of a year's sunshine. Model-estimated."""

_RECORDED = gettext_noop("The solar irradiation comes from the hourly readings of the wind record.")
_PARTLY = gettext_noop(
    "The solar irradiation comes from the hourly readings of the wind record. It is synthetic in "
    "%(months)s, where the record has none."
)
_SYNTHETIC = gettext_noop(
    "The hourly solar irradiation is synthetic. It is generated from the site's monthly values, "
    "and varies from day to day independently of the wind."
)


@dataclass(frozen=True, eq=False)
class Sunshine:
    """The irradiance on the array in each hour, and where it came from."""

    on_array_w_m2: Floats
    """Runs × hours, or one row for all runs."""
    source: Message

    def monthly_kwh_m2_per_day(self, hours: Hours) -> tuple[float, ...]:
        totals = np.bincount(hours.month, self.on_array_w_m2.mean(axis=0), 12)
        counts = np.maximum(np.bincount(hours.month, minlength=12), 1)
        return tuple((0.024 * totals / counts).tolist())

    def m3_per_wp(self, design: Design, hours: Hours, choice: PumpChoice) -> Floats:
        return self.on_array_w_m2 / 1000 * full_sun_m3_per_wp(design, choice)[hours.month]


def full_sun_m3_per_wp(design: Design, choice: PumpChoice) -> Floats:
    """Return the hourly water per Wp at 1 kW/m², by month.

    As in the monthly method, flow is proportional to irradiance.
    """
    conversion = setting(choice, "subsystem_efficiency") / ARRAY_MARGIN
    return np.array([flow_m3_per_day(conversion, m.total_head_m) / 24 for m in design.months])


def with_ordered_tilt(site: PhysicalSite) -> PhysicalSite:
    """Return the site with the tilt that `recommend` orders, if the latitude is too flat."""
    if site.latitude_deg is None or abs(site.latitude_deg) >= LEAST_TILT_DEG:
        return site
    tilt_deg = ordered_tilt_deg(site.latitude_deg, site.sun.tilt_deg)
    return site.model_copy(update={"sun": site.sun.model_copy(update={"tilt_deg": tilt_deg})})


def site_sunshine(site: PhysicalSite, hours: Hours, data: WindData | None) -> Sunshine | None:
    """Return a site's hourly irradiance, or None if a month with demand has no data."""
    own = site.sun.overrides_record and array_irradiation_kwh_m2_per_day(site)
    recorded = _recorded(site, hours, data) if data and not own else None
    if recorded is not None:
        needed = np.array(site.water.demand_m3_per_day)[hours.month] > 0
        lacking = np.unique(hours.month[np.isnan(recorded) & needed]) + 1
        if not lacking.size:
            return Sunshine(np.nan_to_num(recorded)[None, :], Message("sun-recorded", _RECORDED))
    if (monthly := array_irradiation_kwh_m2_per_day(site)) is None:
        return None
    made = _synthetic(site, hours, monthly)
    if recorded is None:
        return Sunshine(made, Message("sun-synthetic", _SYNTHETIC))
    source = Message("sun-partly-recorded", _PARTLY, {"months": lacking.tolist()})
    return Sunshine(np.where(np.isnan(recorded), made, recorded), source)


def _recorded(site: PhysicalSite, hours: Hours, data: WindData) -> Floats | None:
    """Return the record's irradiance on the array, for each simulated hour.

    A missing hour takes the mean of that hour of the day in its month, or else stays NaN.
    """
    if (found := _tilted_hours(site, data)) is None:
        return None
    stamps, tilted = found
    slot = 24 * month_of(stamps.astype("datetime64[h]")) + stamps % 24
    counts = np.bincount(slot, minlength=288)
    usual = np.where(counts, np.bincount(slot, tilted, 288) / np.maximum(counts, 1), np.nan)
    # Some stations leave the night blank. A month with most of the day's hours has dark nights.
    by_month = usual.reshape(12, 24)
    covered = (counts.reshape(12, 24) > 0).sum(axis=1) >= 8
    by_month[covered] = np.nan_to_num(by_month[covered])
    by_month[~covered] = np.nan
    result = usual[24 * hours.month + hours.hour_of_day]
    _, here, there = np.intersect1d(hours.times.astype(np.int64), stamps, return_indices=True)
    result[here] = tilted[there]
    return result


def _tilted_hours(site: PhysicalSite, data: WindData) -> tuple[Ints, Floats] | None:
    """The site's hours that the record has sunshine for, and that sunshine on the array.

    Each reading meets the sun of its own interval's middle, whatever the site's clock says.
    """
    place = data if data.latitude_deg is not None and data.longitude_deg is not None else site
    if data.irradiance_w_m2 is None or not has_real_hours(data):
        return None
    valid = ~np.isnan(data.irradiance_w_m2)
    middles, level_w_m2 = data.sunshine_middles_s()[valid], data.irradiance_w_m2[valid]
    if place.latitude_deg is None or place.longitude_deg is None or not level_w_m2.any():
        return None
    # Erbs's split is for hours, so shorter readings are averaged first. A middle that falls on
    # the hour counts with the hour before, as the wind of that interval does.
    stamps, first, hour = np.unique(
        site_hours_of(site, data, middles - 1), return_index=True, return_inverse=True
    )
    counts = np.bincount(hour)
    # A typical year's last hour may hold readings from both of its ends.
    later_s = (middles - middles[first][hour] + 3600) % _DAY_S - 3600
    middles = middles[first] + np.round(np.bincount(hour, later_s) / counts).astype(np.int64)
    clocks = data.utc_offset_hours, site.utc_offset_hours, zone_of_longitude(place.longitude_deg)
    offset = next(clock for clock in clocks if clock is not None)
    utc = (middles - round(3600 * offset)).astype("datetime64[s]")
    level_w_m2 = np.bincount(hour, level_w_m2) / counts
    tilted = _on_array(utc, level_w_m2, place.latitude_deg, place.longitude_deg, site)
    if (length := round((data.step_s or 0) / 3600)) <= 1:
        return stamps, tilted
    # A reading for several hours stands for each of them.
    within = np.add.outer(middles - 1, 3600 * np.arange(length) - 1800 * (length - 1))
    stamps, kept = np.unique(site_hours_of(site, data, within.ravel()), return_index=True)
    return stamps, np.repeat(tilted, length)[kept]


def _on_array(
    utc: Times, level_w_m2: Floats, latitude_deg: float, longitude_deg: float, site: PhysicalSite
) -> Floats:
    import pandas as pd
    from pvlib import solarposition

    times = pd.DatetimeIndex(utc.astype("datetime64[ns]"), tz="UTC")
    sun = solarposition.ephemeris(times, latitude_deg, longitude_deg)
    place = sun["zenith"].to_numpy(), sun["azimuth"].to_numpy(), times.day_of_year.to_numpy()
    return _transposed(np.maximum(level_w_m2, 0), *place, latitude_deg, site)


def tilted_w_m2(site: PhysicalSite, hours: Hours, sunshine: Sunshine) -> Floats:
    """Return the irradiance on the array, tilted hourly if a clearness index gave it."""
    from pvlib import solarposition

    clearness, latitude_deg = site.sun.clearness_index, site.latitude_deg
    if sunshine.source.code != "sun-synthetic" or clearness is None or latitude_deg is None:
        return sunshine.on_array_w_m2
    level = np.multiply(clearness, extraterrestrial_kwh_m2_per_day(latitude_deg))
    monthly = np.maximum(np.array(array_irradiation_kwh_m2_per_day(site)), 1e-9)
    day = _day_of_year(hours.times.astype("datetime64[D]"))
    angles = np.radians(latitude_deg), np.radians(15 * (hours.hour_of_day - 11.5))
    declination = solarposition.declination_spencer71(day)
    zenith = solarposition.solar_zenith_analytical(*angles, declination)
    azimuth = solarposition.solar_azimuth_analytical(*angles, declination, zenith)
    level_w_m2 = sunshine.on_array_w_m2 * (level / monthly)[hours.month]
    return _transposed(level_w_m2, np.degrees(zenith), np.degrees(azimuth), day, latitude_deg, site)


def _transposed(
    level_w_m2: Floats,
    zenith: Floats,
    azimuth: Floats,
    day_of_year: Ints,
    latitude_deg: float,
    site: PhysicalSite,
) -> Floats:
    from pvlib import irradiance

    parts = irradiance.erbs(level_w_m2, zenith, day_of_year)
    total = irradiance.get_total_irradiance(
        surface_tilt=abs(latitude_deg) if site.sun.tilt_deg is None else site.sun.tilt_deg,
        surface_azimuth=180 if latitude_deg >= 0 else 0,
        solar_zenith=zenith,
        solar_azimuth=azimuth,
        # A clock that is wrong would otherwise make a low sun impossibly bright.
        dni=np.minimum(parts["dni"], 1100),
        ghi=level_w_m2,
        dhi=parts["dhi"],
        albedo=GROUND_REFLECTANCE,
    )
    return np.nan_to_num(np.asarray(total["poa_global"], dtype=float))


def _synthetic(site: PhysicalSite, hours: Hours, kwh_m2_per_day: tuple[float, ...]) -> Floats:
    from scipy.special import betaincinv

    days, day = np.unique(hours.times.astype("datetime64[D]"), return_inverse=True)
    generator = np.random.default_rng([site.hourly.seed, 1])
    daily = correlated_noise(generator, (hours.basis.runs, days.size), _DAILY_CORRELATIONS)
    clearness, months = _clearness(site, kwh_m2_per_day), month_of(days)
    for begin, end in spans(days.astype("datetime64[M]")):
        mean, count = clearness[months[begin]] / _CLOUDLESS, end - begin
        ladder = betaincinv(
            _CONCENTRATION * mean, _CONCENTRATION * (1 - mean), (np.arange(count) + 0.5) / count
        )
        ladder *= 1000 * kwh_m2_per_day[months[begin]] / ladder.mean()
        daily[:, begin:end] = ladder[ranks(daily[:, begin:end])]
    if hours.basis.method is Method.SYNTHETIC_FROM_MONTHLY:
        seed = [site.hourly.seed, 3]
        daily *= year_factors(hours.basis.runs, YEARLY_SUN_VARIATION_PERCENT, seed)[:, None]
    return daily[:, day] * _day_shapes(days, site.latitude_deg or 0)[day, hours.hour_of_day]


def _clearness(site: PhysicalSite, kwh_m2_per_day: tuple[float, ...]) -> Floats:
    """Estimate a clearness index, which only sets how much the days differ."""
    if site.sun.clearness_index:
        return np.clip(site.sun.clearness_index, 0.2, 0.72)
    if site.latitude_deg is None:
        return np.full(12, _USUAL_CLEARNESS)
    # An array tilted at its latitude lies parallel to level ground at the equator.
    return np.clip(np.array(kwh_m2_per_day) / extraterrestrial_kwh_m2_per_day(0), 0.2, 0.72)


def _day_shapes(days: Times, latitude_deg: float) -> Floats:
    """Days × 24 shares of the day's sunshine, by the sun's height, with its noon at 12."""
    from pvlib import solarposition

    zenith = solarposition.solar_zenith_analytical(
        np.radians(latitude_deg),
        np.radians(15 * (np.arange(24) - 11.5)),
        solarposition.declination_spencer71(_day_of_year(days))[:, None],
    )
    height = np.maximum(np.cos(zenith), 0)
    height[:, 11:13] += 1e-9
    return height / height.sum(axis=1, keepdims=True)


def _day_of_year(days: Times) -> Ints:
    return (days - days.astype("datetime64[Y]")).astype(np.int64) + 1
