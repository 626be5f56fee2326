"""Seeded hours of wind for a site that has only monthly or daily means."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import TypeVar

import numpy as np

from common.engine.arrays import Floats, Times
from sizing.engine.description import Hourly, PhysicalSite
from sizing.engine.hourly.hours import Hours, hours_of_days, spans
from sizing.engine.record import month_of
from sizing.engine.weibull import fit_weibull

USUAL_HOURLY_AUTOCORRELATION = 0.85
USUAL_DAILY_AUTOCORRELATION = 0.3
_GUST_AUTOCORRELATION = 0.6
_WEATHER_HOURS = np.geomspace(1, 60, 80)
"""The time constants that the weather may have."""
_LAGS = np.arange(720)
_CORRECTIONS = 12
_LARGEST_CYCLE_SHARE = 0.9

Site = TypeVar("Site", bound=PhysicalSite)


def from_monthly_means(site: PhysicalSite, days: Times, runs: int) -> Floats:
    """Generate runs × hours for whole days, with each month scaled to the site's mean."""
    times = hours_of_days(days)
    months, wind = month_of(times), site.wind
    generator = np.random.default_rng(site.hourly.seed)
    noise = correlated_noise(generator, (runs, times.size), _correlations(site.hourly))
    cycle = np.cos((np.arange(times.size) + 0.5 - site.hourly.windiest_hour) * math.tau / 24)
    speeds = np.empty_like(noise)
    for begin, end in spans(times.astype("datetime64[M]")):
        month = months[begin]
        ladder = _weibull_ladder(end - begin, wind.weibull_k[month], wind.calm_percent[month] / 100)
        # The cycle takes its share of the variance, so that the month keeps its distribution.
        swing = site.hourly.daily_wind_cycle_percent / 100 / ladder.std()
        share = min(swing**2 / 2, _LARGEST_CYCLE_SHARE)
        scores = (
            math.sqrt(1 - share) * noise[:, begin:end] + math.sqrt(2 * share) * cycle[begin:end]
        )
        speeds[:, begin:end] = (wind.monthly_mean_m_s[month] or 0) * ladder[ranks(scores)]
    return speeds


def from_daily_means(site: PhysicalSite, days: Times, means_m_s: Floats, runs: int) -> Floats:
    """Generate hours that match each day's mean, and change smoothly across midnight.

    A month's hours are adjusted on the square root of the speed, so calm days are the steadier
    ones.
    """
    months = month_of(days)
    monthly = np.bincount(months, means_m_s, 12) / np.maximum(np.bincount(months, minlength=12), 1)
    wind = site.wind.model_copy(update={"monthly_mean_m_s": tuple(monthly.tolist())})
    roots = np.sqrt(from_monthly_means(site.model_copy(update={"wind": wind}), days, runs))
    hours, noons = np.arange(24 * days.size), 24 * np.arange(days.size) + 11.5
    for run in roots:
        for _ in range(_CORRECTIONS):
            reached_m_s = (np.maximum(run, 0) ** 2).reshape(-1, 24).mean(axis=1)
            run += np.interp(hours, noons, np.sqrt(means_m_s) - np.sqrt(reached_m_s))
    speeds = (np.maximum(roots, 1e-6) ** 2).reshape(runs, -1, 24)
    return (speeds * (means_m_s / speeds.mean(axis=2))[:, :, None]).reshape(runs, -1)


def year_factors(years: int, variation_percent: float, seed: int | list[int]) -> Floats:
    """Each year's mean ÷ the long-term one: normal quantiles about 1, in a seeded order."""
    if years == 1:
        return np.ones(1)
    scores = np.array([NormalDist().inv_cdf((year + 0.5) / years) for year in range(years)])
    factors = 1 + variation_percent / 100 * scores / scores.std()
    return np.random.default_rng(seed).permutation(factors)


def ranks(values: Floats) -> np.ndarray:
    return np.argsort(np.argsort(values, axis=-1, kind="stable"), axis=-1)


def _weibull_ladder(count: int, k: float, calm_share: float) -> Floats:
    """Evenly spaced quantiles, with a mean of 1."""
    windier = np.minimum((1 - (np.arange(count) + 0.5) / count) / (1 - calm_share), 1)
    speeds = np.abs(np.log(windier)) ** (1 / k)
    return speeds / speeds.mean()


def correlated_noise(
    generator: np.random.Generator, shape: tuple[int, int], correlations: Floats
) -> Floats:
    """Gaussian rows with these autocorrelations, from lag 0. A row's end leads into its start."""
    spectrum = np.maximum(2 * np.fft.rfft(correlations, shape[1]).real - 1, 0)
    return np.fft.irfft(np.fft.rfft(generator.standard_normal(shape)) * np.sqrt(spectrum), shape[1])


def _correlations(hourly: Hourly) -> Floats:
    """Return the autocorrelation at each lag, matching the site's hourly and daily values.

    It mixes gusty hours with slowly changing weather.
    """
    by_hour, by_day = hourly.hourly_autocorrelation, hourly.daily_autocorrelation
    by_hour = USUAL_HOURLY_AUTOCORRELATION if by_hour is None else by_hour
    by_day = USUAL_DAILY_AUTOCORRELATION if by_day is None else by_day
    gusts = min(_GUST_AUTOCORRELATION, 0.75 * by_hour) ** _LAGS
    age = _LAGS / _WEATHER_HOURS[:, None]
    weather = (1 + age) * np.exp(-age)
    share = np.minimum((by_hour - gusts[1]) / (weather[:, 1:2] - gusts[1]), 1)
    mixes = share * weather + (1 - share) * gusts
    apart = np.arange(-23, 24)
    pairs = 24 - np.abs(apart)
    between_days = (mixes[:, 24 + apart] @ pairs) / (mixes[:, np.abs(apart)] @ pairs)
    return np.asarray(mixes[np.argmin(np.abs(between_days - by_day))])


@dataclass(frozen=True)
class WindCharacter:
    """The shape and persistence of the wind, which synthetic hours need besides means.

    The names are keys of `[wind]` and `[hourly]`.
    """

    weibull_k: tuple[float, ...]
    calm_percent: tuple[float, ...]
    hourly_autocorrelation: float
    daily_autocorrelation: float
    daily_wind_cycle_percent: float
    windiest_hour: float

    def applied_to(self, site: Site) -> Site:
        keys = dict(vars(self))
        wind = {key: keys.pop(key) for key in ("weibull_k", "calm_percent")}
        tables = {
            "wind": site.wind.model_copy(update=wind),
            "hourly": site.hourly.model_copy(update=keys),
        }
        return site.model_copy(update=tables)


def measure_character(hours: Hours) -> WindCharacter:
    """Fit real hours, such as a nearby station's, for use at a site that has only means."""
    speeds, stamps = hours.speed_m_s[0], hours.times.astype(np.int64)
    shapes, calms, relative = [2.0] * 12, [0.0] * 12, np.zeros_like(speeds)
    for month in np.unique(hours.month).tolist():
        within = hours.month == month
        if fit := fit_weibull(speeds[within]):
            shapes[month], calms[month] = fit.k, min(100 * fit.calm_share, 95)
            relative[within] = speeds[within] / speeds[within].mean() - 1
    turn = np.exp(1j * (hours.hour_of_day + 0.5) * math.tau / 24)
    wave = 2 * np.mean(relative * turn)
    rest = relative - (wave * turn.conj()).real
    days, day = np.unique(stamps // 24, return_inverse=True)
    daily = np.bincount(day, rest) / np.bincount(day)
    return WindCharacter(
        weibull_k=tuple(shapes),
        calm_percent=tuple(calms),
        hourly_autocorrelation=min(_autocorrelation(stamps, rest), 0.99),
        daily_autocorrelation=min(_autocorrelation(days, daily), 0.9),
        daily_wind_cycle_percent=min(100 * float(abs(wave)), 100),
        windiest_hour=float(np.angle(wave) * 24 / math.tau % 24),
    )


def _autocorrelation(steps: np.ndarray, anomalies: Floats) -> float:
    products = (anomalies[1:] * anomalies[:-1])[np.diff(steps) == 1]
    if not products.any():
        return 0.0
    return max(0.0, float(products.mean() / np.mean(anomalies**2)))
