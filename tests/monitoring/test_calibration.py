from datetime import timedelta

import numpy as np
import pytest

from economics.engine.appraisal import appraise
from exchange.engine.sitefile import read_example
from monitoring.engine import feedback
from monitoring.engine.calibration import calibrate
from monitoring.engine.comparison import PlannedPerformance, predicted_m3_per_day
from monitoring.engine.description import Reading
from sizing.engine.design import design_wind_pump
from tests.monitoring import pumps

NOZZLE = {"stop": 0.8, "start": 1.2}


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    ("kind", "peak", "design", "band"),
    [("classical-deep-well", 0.22, 2.6, {}), ("starting-nozzle", 0.15, 4.0, NOZZLE)],
)
def test_a_noisy_year_gives_back_the_pump(kind, peak, design, band, seed):
    readings = pumps.weekly_readings(peak, design, seed=seed, **band)
    fit = calibrate(pumps.history(readings, type=kind), None, short_test=False)
    assert fit.peak_power_coefficient == pytest.approx(peak, rel=0.1)
    assert fit.design_wind_speed_m_s == pytest.approx(design, rel=0.1)
    assert fit.doubts == ()


@pytest.mark.parametrize("seed", range(10))
def test_a_noisy_short_test_gives_back_the_pump(seed):
    random = np.random.default_rng(seed)
    winds = random.uniform(3, 8, 101)
    runs = np.cumsum(0.6 * winds * random.normal(1, 0.02, 101)).round(2)
    lifted = 600 * pumps.running_m3_s(winds, 0.15, 3.5) * random.normal(1, 0.05, 101)
    readings = [
        Reading(at=pumps.START + timedelta(minutes=10 * n), short_test=True, **meters)
        for n, (run, volume) in enumerate(zip(runs, np.cumsum(lifted).round(2), strict=True))
        for meters in [{"wind_run_km": run, "pumped_m3": volume}]
    ]
    fit = calibrate(pumps.history(readings, type="starting-nozzle"), None, short_test=True)
    assert (fit.peak_power_coefficient, fit.design_wind_speed_m_s) == pytest.approx(
        (0.15, 3.5), rel=0.1
    )


def test_weeks_with_a_breakdown_are_not_fitted():
    readings = pumps.weekly_readings(0.22, 2.6, noise=0, worn=range(11, 21))
    broken = [pumps.event(70, "breakdown"), pumps.event(140, "repair")]
    fit = calibrate(pumps.history(readings, broken), None, short_test=False)
    assert (len(fit.periods), fit.peak_power_coefficient) == (42, pytest.approx(0.22, rel=0.01))


def test_readings_that_settle_nothing_say_so():
    same = [pumps.reading(7 * w, wind_run_km=2400 * w, pumped_m3=100 * w) for w in range(20)]
    fit = calibrate(pumps.history(same), None, short_test=False)
    assert {"loose", "poor"} <= {doubt.code for doubt in fit.doubts}
    assert calibrate(pumps.history(same[:8]), None, short_test=False) is None


def test_the_prediction_is_the_planned_pump_in_the_measured_wind():
    site = read_example("flamengos")
    plan = PlannedPerformance(site, appraise(site))
    periods = pumps.history(pumps.weekly_readings(0.1, 2, weeks=5)).long.periods
    design = plan.appraisal.design.design_wind_speed_m_s
    expected = [86_400 * pumps.rayleigh_m3_s(p.wind_m_s, 0.3, design) for p in periods]
    assert predicted_m3_per_day(plan, periods) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("piston", [{}, {"cylinder_mm": 76, "stroke_mm": 305}])
def test_the_catalogue_entry_has_the_fitted_speed_at_the_same_head(piston):
    measured = pumps.history(pumps.weekly_readings(0.22, 2.6, noise=0), **piston)
    entry = feedback.catalogue_entry(measured.built, calibrate(measured, None, False), None)
    site = read_example("flamengos")
    sizes = {"cylinder_mm": entry.cylinders_mm[0], "stroke_mm": entry.strokes_mm[0]}
    pump = entry.fitted_to(site.wind_pump, 24).model_copy(update=sizes)
    design = design_wind_pump(site.model_copy(update={"wind_pump": pump}))
    assert design.design_wind_speed_m_s == pytest.approx(2.6, rel=0.01)
    assert entry.estimated == (not piston)


def test_a_rotating_pump_is_offered_as_a_curve():
    measured = pumps.history(pumps.weekly_readings(0.1, 4), type="rotating-mechanical")
    fit = calibrate(measured, None, False)
    low, (speed, flow_m3_per_hour) = feedback.catalogue_entry(measured.built, fit, None).curve
    at_design = 3600 * pumps.running_m3_s(speed, fit.peak_power_coefficient, speed)
    assert (low[1], flow_m3_per_hour) == (0, pytest.approx(at_design, rel=0.002))


def test_the_fleets_record_counts_like_pumps_with_a_logbook():
    year = [pumps.reading(0, pumped_m3=0), pumps.reading(365, pumped_m3=5000)]
    broke = [pumps.event(9, "breakdown", stopped_hours=240, parts_cost=90, work_hours=1)]
    fleet = [
        pumps.history(year, [*broke, pumps.event(20, "operation", unskilled_cost=500)]),
        pumps.history(year, [pumps.event(9, "maintenance", parts_cost=7000)], currency="KES"),
        pumps.history(year),
        pumps.history(year, broke, type="starting-nozzle"),
    ]
    record = feedback.fleet_record(fleet, fleet[0].built)
    assert (record.pumps, record.downtime_days_per_year, record.upkeep_cost) == (2, 5, 90)
