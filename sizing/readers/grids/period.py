"""Whether a grid holds hours or monthly means. Any other choice of times would bias the wind."""

import numpy as np

from common.engine.arrays import Times
from common.engine.messages import gettext_noop, refusal
from sizing.readers.timeline import DAY_S, usual_step_s

_HOUR_S = 3600
_LONGEST_STEP_S = 6 * _HOUR_S
_STAMPS_OF_MEANS_S = (0, 6 * _HOUR_S)
"""Monthly means of accumulated variables are stamped at 06:00, and the others at 00:00."""


def month_starts(times: Times) -> Times:
    return times.astype("datetime64[M]").astype("datetime64[s]")


def step_s_of(times: Times) -> int | None:
    """The step of sorted, distinct times, or None for monthly means."""
    if len(times) < 2:
        text = gettext_noop(
            "The gridded file contains only one time step. Download at least a whole year."
        )
        raise refusal("grid-one-time", text)
    starts = month_starts(times)
    months, into_month = len(np.unique(starts)), (times - starts).astype(np.int64)
    if months > 1 and (into_month < DAY_S).all():
        if np.isin(into_month, _STAMPS_OF_MEANS_S).all():
            return None
        text = gettext_noop(
            "The gridded file has only the first day of each month, so it probably contains means "
            "by hour of day. Download “Monthly averaged reanalysis”, or the hours of every day."
        )
        raise refusal("grid-by-hour", text)
    if months == len(times):
        return None
    seconds = times.astype(np.int64)
    step_s = usual_step_s(seconds) or DAY_S
    whole_days = len(np.unique(seconds % DAY_S)) * step_s >= min(DAY_S, int(np.ptp(seconds)))
    if step_s > _LONGEST_STEP_S or not whole_days:
        text = gettext_noop(
            "The gridded file has daily values, or only some hours of the day, which give a wrong "
            "mean wind speed. Download all 24 hours, or monthly means."
        )
        raise refusal("grid-some-hours", text)
    return step_s
