import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sizing.engine.design import design_wind_pump
from sizing.engine.hourly.course import Supply, TankSimulator
from sizing.engine.hourly.simulation import simulate
from sizing.engine.hourly.source import site_hours
from sizing.engine.kinds.rotor import Rotor
from sizing.engine.machine import build_machine
from tests.sizing.engine.hourly.made import BANDS, PEAK, plain_loop, record, site_with, weather


def maybe(strategy):
    return st.none() | strategy


sites = st.builds(
    site_with,
    water=st.fixed_dictionaries(
        {"demand_m3_per_day": st.lists(st.integers(0, 40), min_size=12, max_size=12).filter(any)}
    ),
    well=st.fixed_dictionaries({"yield_m3_per_hour": maybe(st.floats(0.2, 3))}),
    wind_pump=st.fixed_dictionaries(
        {
            "type": st.sampled_from(list(BANDS)),
            "peak_power_coefficient": st.just(PEAK),
            "rotor_diameter_m": st.floats(1, 8),
            "design_wind_speed_m_s": st.floats(1, 6),
            "tank_m3": st.floats(0, 200),
            "rated_speed_m_s": maybe(st.floats(4, 8)),
            "cut_out_m_s": maybe(st.floats(8, 14)),
        }
    ),
    hourly=st.fixed_dictionaries(
        {"demand_profile": maybe(st.lists(st.integers(0, 5), min_size=24, max_size=24).filter(any))}
    ),
)
seeds = st.integers(0, 1000)


def unmet_m3(site, seed, tanks_m3, rotors_m=None):
    """Months × designs, from the loop that runs many designs at once."""
    hours, pump = site_hours(site, record(weather(seed))), site.wind_pump
    flow_m3 = Rotor(site, hours, np.ones(8760)).flow_m3(pump.design_wind_speed_m_s)
    tanks_m3 = np.array(tanks_m3, dtype=float)
    scales = np.broadcast_to(
        pump.rotor_diameter_m if rotors_m is None else rotors_m, tanks_m3.shape
    )
    supply, well = Supply(flow_m3, scales**2), site.well.yield_m3_per_hour
    return TankSimulator(site, hours).run([supply], None, tanks_m3, well).unmet_m3


@given(sites, seeds)
def test_both_kernels_equal_a_plain_loop(site, seed):
    speeds = weather(seed)
    expected = plain_loop(site, speeds.tolist())
    series = simulate(site, record(speeds)).series
    hourly = series.pumped_m3, series.unmet_m3, series.spilled_m3, series.level_m3
    np.testing.assert_allclose(hourly, expected, atol=1e-8)
    batch = unmet_m3(site, seed, [site.wind_pump.tank_m3])
    assert batch.sum() == pytest.approx(expected[1].sum(), abs=1e-6)


@given(sites, seeds)
def test_water_balances(site, seed):
    result = simulate(site, record(weather(seed)))
    year, drawn_down = result.summary, site.wind_pump.tank_m3 - result.series.level_m3[-1]
    supplied = year.pumped_m3 + drawn_down - year.spilled_m3
    assert supplied == pytest.approx(year.required_m3 - year.unmet_m3, abs=1e-6)
    assert year.from_storage_m3 == pytest.approx(drawn_down, abs=1e-6)


@given(sites, seeds, st.booleans())
def test_a_larger_tank_never_does_worse_in_any_month(site, seed, warm_up):
    site = site.model_copy(
        update={"hourly": site.hourly.model_copy(update={"warm_up_year": warm_up})}
    )
    assert np.diff(unmet_m3(site, seed, np.linspace(0, 300, 70))).max() <= 1e-8


def test_a_design_gives_the_same_wherever_it_stands_in_a_batch():
    tanks_m3, rotors_m = np.random.default_rng(1).uniform((0, 2), (60, 6), (100, 2)).T
    together = unmet_m3(site_with(), 0, tanks_m3, rotors_m)
    for index in (0, 31, 32, 63, 64, 99):
        alone = unmet_m3(site_with(), 0, tanks_m3[[index]], rotors_m[[index]])
        assert together[:, index] == pytest.approx(alone[:, 0])


@pytest.mark.parametrize(
    "pump",
    [
        {"type": "classical-deep-well", "rated_speed_m_s": 8, "cut_out_m_s": 11},
        {"type": "rotating-electric"},
        {"curve": [[3, 0.2], [6, 1.5], [9, 4]], "cut_out_m_s": 12},
    ],
)
def test_the_flow_is_the_monthly_machines_at_each_months_head(pump):
    water = {"pumping_height_m": list(range(15, 27))}
    site = site_with(water=water, wind_pump=pump, well={"yield_m3_per_hour": 3})
    machine, speeds = build_machine(site, design_wind_pump(site)), weather()
    series = simulate(site, record(speeds)).series
    month = series.times.astype("datetime64[M]").astype(int) % 12
    expected = machine.flow_m3_per_day(speeds[None, :])[month, np.arange(8760)] / 24
    above = speeds > machine.start_m_s[month, 0]
    np.testing.assert_allclose(series.pumped_m3[above], expected[above], atol=1e-12)
    assert not series.pumped_m3[speeds < machine.stop_m_s[month, 0]].any()


def test_the_kernel_runs_where_no_cache_can_be_written():
    code = (
        "from sizing.engine.hourly import loops;"
        "assert loops._compiled(loops._clip.py_func)(3.0, 2.0) == 2.0;"
        "print(loops.trace_design.stats.cache_path)"
    )
    # This locator finds no place for a file on disk, like the others on a read-only system.
    nowhere = os.environ | {"NUMBA_CACHE_LOCATOR_CLASSES": "IPythonCacheLocator"}
    done = subprocess.run([sys.executable, "-c", code], env=nowhere, capture_output=True, text=True)
    assert done.stdout.strip() == "None", done.stderr
