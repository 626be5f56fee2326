"""Short measurements corrected to the long term (Van Meel and Smulders 1989, A.2).

The station's whole record is multiplied by the ratio of the two means over the days they share.
That keeps the station's calms and seasons, and can't give a speed below zero. The handbook asks
for a consistent correlation over a few months; the limits that stand for this are model-estimated.
"""

from dataclasses import dataclass, replace

import numpy as np

from common.engine.arrays import Floats, Ints
from common.engine.messages import InputError, Message, gettext_noop, refusal
from sizing.engine.analysis.quality import spikes, stuck
from sizing.engine.analysis.series import means_by
from sizing.engine.hydraulics import SECONDS_PER_DAY
from sizing.engine.record import Channel, Kind, WindData
from sizing.engine.site_wind import days_of_readings, has_hours, one_for_each_height

LEAST_OVERLAP_DAYS = 60
LEAST_CORRELATION = 0.7
LEAST_STATION_DAYS = 350
LEAST_SHARE_OF_DAY = 0.75


@dataclass(frozen=True)
class Link:
    """The correlation and speed ratio between one height at the site and the station."""

    ratio: float
    overlap_days: int
    correlation: float
    """Pearson's, between the daily means."""


def correct(site: WindData, station: WindData) -> tuple[WindData, Link]:
    """The long-term wind at each of the site's heights that follows the station well enough.

    The link is that of the lowest of them.
    """
    _check_suitable(site, station)
    channels, links, notes, refusals = [], [], [], []
    for own in one_for_each_height(site):
        other = station.nearest(own.height_m or 0)
        try:
            link = _link(site, own, station, other)
        except InputError as error:
            refusals.append(error)
            text = gettext_noop(
                "“%(column)s” is not used, because its correlation with the station is too low."
            )
            notes.append(Message("long-term-left-out", text, {"column": own.label}))
            continue
        speeds = link.ratio * _sound_speeds(station, other)
        channels.append(Channel(own.label, own.height_m, speeds, other.direction_deg))
        links.append(link)
        text = gettext_noop(
            "“%(column)s” is the station's wind speed multiplied by %(ratio)s, for all directions "
            "and seasons. The calm spells, the daily cycle and the directions are those of the "
            "station."
        )
        notes.append(Message("long-term", text, {"column": own.label, "ratio": link.ratio}))
    if not channels:
        raise refusals[0]
    corrected = replace(
        site,
        format="",
        channels=tuple(channels),
        times=station.times,
        step_s=station.step_s,
        utc_offset_hours=station.utc_offset_hours,
        measured=False,
        irradiance_w_m2=None,
        temperature_celsius=None,
        notes=tuple(notes),
    )
    return corrected, links[0]


def _check_suitable(site: WindData, station: WindData) -> None:
    for data in (site, station):
        dated = data.kind is Kind.TIME_SERIES and not data.typical_year
        if not dated or not data.step_s or data.step_s > SECONDS_PER_DAY:
            text = gettext_noop("Both records need readings on real dates, at least once a day.")
            raise refusal("long-term-undated", text)
    site_days, station_days = (sum(days_of_readings(d, d.lowest())) for d in (site, station))
    if station_days < LEAST_STATION_DAYS or station_days <= site_days:
        raise refusal(
            "long-term-short-station",
            gettext_noop(
                "The station has only %(station_days)s of readings. It must have about a year or "
                "more, and more than the %(site_days)s that were measured at the site."
            ),
            station_days=round(station_days),
            site_days=round(site_days),
        )


def _link(site: WindData, own: Channel, station: WindData, other: Channel) -> Link:
    # Daily means can't be moved to another clock, so a record that has only those sets the day.
    clock = (station if has_hours(site) else site).utc_offset_hours
    own_days, own_means = _daily_means(site, own, clock)
    other_days, other_means = _daily_means(station, other, clock)
    shared, own_index, other_index = np.intersect1d(own_days, other_days, return_indices=True)
    if shared.size < LEAST_OVERLAP_DAYS:
        raise refusal(
            "long-term-overlap",
            gettext_noop(
                "The two records overlap for %(shared_days)s of valid readings, but a correction "
                "needs %(least_days)s. Choose a station that was recording while the site was "
                "measured."
            ),
            shared_days=int(shared.size),
            least_days=LEAST_OVERLAP_DAYS,
        )
    here, there = own_means[own_index], other_means[other_index]
    correlation = float(np.corrcoef(here, there)[0, 1]) if np.ptp(here) and np.ptp(there) else 0.0
    if correlation < LEAST_CORRELATION:
        raise refusal(
            "long-term-correlation",
            gettext_noop(
                "The correlation between the daily means is %(correlation)s, but a correction "
                "needs at least %(least)s. The weather at this station is too different from the "
                "weather at the site."
            ),
            correlation=round(correlation, 3),
            least=LEAST_CORRELATION,
        )
    return Link(float(here.mean() / there.mean()), int(shared.size), correlation)


def _sound_speeds(data: WindData, channel: Channel) -> Floats:
    return np.where(stuck(data, channel) | spikes(data, channel), np.nan, channel.speed_m_s)


def _daily_means(data: WindData, channel: Channel, clock: float | None) -> tuple[Ints, Floats]:
    """Return the nearly complete days and their means, on a clock `clock` hours from UTC."""
    seconds = data.times.astype(np.int64)
    if has_hours(data) and clock is not None and data.utc_offset_hours is not None:
        seconds = seconds + round(3600 * (clock - data.utc_offset_hours))
    step_s = max(data.step_s or 0, 3600)
    steps, means = means_by(seconds // step_s, _sound_speeds(data, channel))
    day_of_step = steps * step_s // SECONDS_PER_DAY
    days, daily = means_by(day_of_step, means)
    counts = np.unique(day_of_step, return_counts=True)[1]
    complete = counts * step_s >= LEAST_SHARE_OF_DAY * SECONDS_PER_DAY
    return days[complete], daily[complete]
