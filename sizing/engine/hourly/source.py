"""A site's hourly wind, from the best data: a record's hours, its days or monthly means."""

import math
from dataclasses import replace

import numpy as np

from common.engine.arrays import Floats, Ints, Times
from sizing.engine.description import PhysicalSite
from sizing.engine.hourly import synthetic
from sizing.engine.hourly.clock import assumed_zone, shift_hours, site_hours_of
from sizing.engine.hourly.hours import (
    HOURS_PER_YEAR,
    Basis,
    Hours,
    Method,
    days_of_months,
    hours_of_days,
)
from sizing.engine.hourly.rounding import rounding_step_m_s, spread_over_step
from sizing.engine.record import NOMINAL_YEAR, Channel, Kind, WindData, month_of
from sizing.engine.site_wind import usable_monthly_means
from sizing.engine.wind import hub_speed_factor

LONGEST_FILLED_HOURS = 3
LONGEST_HOURLY_STEP_S = 6 * 3600
"""Readings further apart than this say too little about the hours, and count as daily means."""
_DAY_S = 86_400


def has_real_hours(data: WindData | None) -> bool:
    return _step_s(data) <= LONGEST_HOURLY_STEP_S


def _step_s(data: WindData | None) -> float:
    return (data.step_s if data and data.kind is Kind.TIME_SERIES else None) or math.inf


def site_hours(site: PhysicalSite, data: WindData | None = None) -> Hours:
    if data is not None and _step_s(data) <= _DAY_S:
        # Not the channel nearest the hub: a design with another tower must meet the same wind.
        channel = data.nearest(site.wind.measured_height_m)
        usable = np.array([mean is not None for mean in usable_monthly_means(data, channel)])
        if usable.any():
            read = _from_hours if has_real_hours(data) else _from_days
            return _with_lacking_months(site, read(site, data, channel, usable), usable)
    days = days_of_months(_known(site, np.datetime64(f"{NOMINAL_YEAR}-01") + np.arange(12)))
    runs = site.hourly.synthetic_years
    basis = Basis(Method.SYNTHETIC_FROM_MONTHLY, 24 * days.size, runs)
    years = synthetic.year_factors(
        runs, site.hourly.yearly_wind_variation_percent, site.hourly.seed
    )
    speeds = years[:, None] * synthetic.from_monthly_means(site, days, runs)
    return Hours(hours_of_days(days), speeds, basis)


def hourly_means(site: PhysicalSite, data: WindData, values: Floats) -> tuple[Ints, Floats]:
    """The hours of the site's clock, counted from 1970, that hold valid values; and their means."""
    return _means(site_hours_of(site, data, data.times.astype(np.int64)), values)


def daily_means(data: WindData, values: Floats) -> tuple[Ints, Floats]:
    return _means(data.times.astype(np.int64) // _DAY_S, values)


def _means(stamps: Ints, values: Floats) -> tuple[Ints, Floats]:
    valid = ~np.isnan(values)
    unique, index = np.unique(stamps[valid], return_inverse=True)
    return unique, np.bincount(index, values[valid]) / np.bincount(index)


def _speeds_m_s(site: PhysicalSite, channel: Channel) -> Floats:
    """The channel's speeds, at the height that the site's means are for."""
    wind = site.wind
    if channel.height_m is None or channel.height_m == wind.measured_height_m:
        return channel.speed_m_s
    roughness_m = wind.measured_roughness_m
    height_m = max(channel.height_m, 1.01 * roughness_m)
    factor = hub_speed_factor(height_m, roughness_m, wind.measured_height_m, roughness_m)
    return channel.speed_m_s * factor


def _from_hours(site: PhysicalSite, data: WindData, channel: Channel, usable: np.ndarray) -> Hours:
    spread = replace(channel, speed_m_s=spread_over_step(channel.speed_m_s, site.hourly.seed))
    read, speeds = hourly_means(site, data, _speeds_m_s(site, spread))
    longest = max(LONGEST_FILLED_HOURS, math.ceil(_step_s(data) / 3600) - 1)
    missing = np.append(np.diff(read) - 1, 0)
    bridged = [read[(missing >= n) & (missing <= longest)] + n for n in range(1, longest + 1)]
    times = np.sort(np.concatenate([read, *bridged])).astype("datetime64[h]")
    times = times[usable[month_of(times)]]
    stamps = times.astype(np.int64)
    span = _span_hours(hourly_means(site, data, np.zeros(data.times.size))[0], usable)
    basis = Basis(
        method=Method.RECORD,
        hours=times.size,
        runs=1,
        filled_percent=100 * int(np.isin(stamps, read, invert=True).sum()) / span,
        gap_percent=100 * (span - times.size) / span,
        dated=not data.typical_year,
        shift_hours=shift_hours(site, data),
        rounding_step_m_s=rounding_step_m_s(channel.speed_m_s),
        assumed_utc_offset_hours=assumed_zone(site, data),
        left_in_utc=data.utc_offset_hours == 0 and shift_hours(site, data) is None,
    )
    return Hours(times, np.interp(stamps, read, speeds)[None, :], basis)


def _from_days(site: PhysicalSite, data: WindData, channel: Channel, usable: np.ndarray) -> Hours:
    stamps, means = daily_means(data, _speeds_m_s(site, channel))
    days = stamps.astype("datetime64[D]")
    kept = usable[month_of(days)]
    times = hours_of_days(days[kept])
    runs = _runs(site, times.size)
    ends = hours_of_days(data.times[[0, -1]].astype("datetime64[D]"))
    span = _span_hours(ends.astype(np.int64), usable)
    basis = Basis(
        method=Method.SYNTHETIC_FROM_DAILY,
        hours=times.size,
        runs=runs,
        gap_percent=100 * (span - times.size) / span,
        dated=not data.typical_year,
    )
    return Hours(times, synthetic.from_daily_means(site, days[kept], means[kept], runs), basis)


def _runs(site: PhysicalSite, hours: int) -> int:
    """Return the number of synthetic runs, which is fewer for a record of several years."""
    return math.ceil(site.hourly.synthetic_years / max(1, round(hours / HOURS_PER_YEAR)))


def _span_hours(stamps: Ints, usable: np.ndarray) -> int:
    """How many hours of usable months lie between a record's first row and its last."""
    first, last = stamps[[0, -1]].astype("datetime64[h]").astype("datetime64[M]")
    months = np.arange(first, last + 2)
    edges = np.clip(months.astype("datetime64[h]").astype(np.int64), stamps[0], stamps[-1] + 1)
    return int(np.diff(edges)[usable[month_of(months[:-1])]].sum())


def _known(site: PhysicalSite, months: Times) -> Times:
    """The months whose wind the site gives. A site without any has twelve months of calm."""
    known = np.array([mean is not None or not site.has_wind for mean in site.wind.monthly_mean_m_s])
    return months[known[month_of(months)]]


def _with_lacking_months(site: PhysicalSite, hours: Hours, usable: np.ndarray) -> Hours:
    """Add the months that only the site's means cover, in the year after each real month."""
    real = np.unique(hours.times.astype("datetime64[M]"))
    months = np.unique(np.add.outer(real[real <= max(real[0], real[-1] - 11)], np.arange(12)))
    months = _known(site, months[~usable[month_of(months)]])
    if not months.size:
        return hours
    days = days_of_months(months)
    runs = hours.basis.runs if hours.basis.synthetic else _runs(site, hours.times.size)
    times = np.concatenate([hours.times, hours_of_days(days)])
    recorded = np.broadcast_to(hours.speed_m_s, (runs, hours.times.size))
    speeds = np.hstack([recorded, synthetic.from_monthly_means(site, days, runs)])
    order = np.argsort(times)
    lacking = tuple((np.unique(month_of(months)) + 1).tolist())
    basis = replace(hours.basis, hours=times.size, runs=runs, synthetic_months=lacking)
    return Hours(times[order], speeds[:, order], basis)
