"""Radiation that a station leaves blank at night, which would double its mean."""

import math
from dataclasses import replace

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from sizing.engine.record import WindData, month_of

_TWILIGHT_W_M2 = 10


def with_dark_nights(record: WindData) -> WindData:
    """Set blank radiation at night to 0, if the row has wind and nearby days have sun.

    Night is over six hours from noon, or over four at an hour that is dark all month.
    """
    watts = record.irradiance_w_m2
    if watts is None or not record.step_s or record.step_s > 3600:
        return record
    blank = np.isnan(watts)
    if not blank.any() or not (watts > 0).any():
        return record
    hours = record.sunshine_middles_s() / 3600
    day, hour = np.divmod(hours - _noon(record, hours[~blank], watts[~blank]) + 12, 24)
    read_days, other_day = np.unique(day[~blank]), day + np.sign(hour - 12)
    working = np.isin(day, read_days) | np.isin(other_day, read_days)
    working &= ~np.isnan(record.lowest().speed_m_s)
    slot = 24 * month_of(record.times) + record.times.astype(np.int64) // 3600 % 24
    sometimes_lit = np.isin(slot, np.unique(slot[watts > _TWILIGHT_W_M2]))
    dark = blank & working & (np.abs(hour - 12) > np.where(sometimes_lit, 6, 4))
    if not dark.any():
        return record
    note = Message(
        "wind-dark-nights", gettext_noop("Solar radiation that is blank at night is read as 0.")
    )
    return replace(record, irradiance_w_m2=np.where(dark, 0.0, watts), notes=(*record.notes, note))


def _noon(record: WindData, hours: Floats, watts: Floats) -> float:
    """The hour of the file's clock at which the sun is highest: by the place, or the readings."""
    if record.longitude_deg is not None and record.utc_offset_hours is not None:
        return 12 + record.utc_offset_hours - record.longitude_deg / 15
    angles = hours % 24 / 24 * math.tau
    return math.atan2(watts @ np.sin(angles), watts @ np.cos(angles)) / math.tau * 24
