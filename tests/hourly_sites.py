"""Sites with made-up hours of wind, whose answers can be worked out by hand."""

import numpy as np
from django.urls import reverse

from projects.jobs import runner
from projects.sites.changes import changing
from sizing.engine.record import Channel, Kind, WindData
from sizing.records.stored import store_record
from sizing.records.using import use_record

CALM = slice("2021-08-10", "2021-08-15")


def steady_wind(years=1, gap=None):
    """6 m/s at 10 m from 2021, but for five days of calm from 10 August of that year."""
    times = np.arange("2021-01-01", f"{2021 + years}-01-01", dtype="datetime64[h]")
    speeds = np.where(_within(times, CALM), 0.0, 6.0)
    if gap:
        speeds[_within(times, gap)] = np.nan
    return series(times, speeds)


def gusty_wind(years=1):
    """Speeds that wander about 5 m/s, with spells of a day or two."""
    times = np.arange("2021-01-01", f"{2021 + years}-01-01", dtype="datetime64[h]")
    noise = np.random.default_rng(1).normal(size=(2, times.size + 29))
    parts = [np.convolve(row, np.ones(30) / 30**0.5, "valid") for row in noise]
    return series(times, np.round(4 * np.hypot(*parts), 1))


def series(times, speeds):
    channel = Channel("Speed", 10, speeds)
    return WindData("Test", Kind.TIME_SERIES, (channel,), times.astype("datetime64[s]"), 3600)


def _within(times, days):
    return (times >= np.datetime64(days.start)) & (times < np.datetime64(days.stop))


def give_record(world, data):
    record, scenario = store_record(world.organisation.pk, "Mast", data), world.scenario
    with changing(scenario, world.people["owner"]):
        use_record(scenario, record)


def work():
    while chunk := runner.claim():
        runner.run(chunk)


def page(world, route):
    return reverse(route, args=[world.scenario.code])
