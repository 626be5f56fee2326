"""The least tower and the loss of wind, against sums worked by hand and another shelter model."""

import math

import numpy as np
import pytest

from common.engine.messages import InputError
from economics.engine.appraisal import appraise
from economics.engine.hourly.appraisal import appraise_hourly
from exchange.engine.wind_file import site_on_wind_file
from sizing.engine.analysis.directions import rose_percent
from sizing.engine.shelter import least_tower_m, shelter_warnings, wind_loss
from sizing.engine.siting import Siting
from sizing.engine.turbine import curve_speed_factor
from tests.reference.sites import village, village_tables
from tests.wind import series, weather

BARN = {"kind": "building", "height_m": 10, "distance_m": 100, "direction_deg": 90}
# For a hub of 12 m over a roughness of 0.1 m: K = 0.32 ÷ ln 101 = 0.06934, η = 1.2 ×
# 0.6934^(-7/15) = 1.4236, and 0.975 η exp(-0.67 η^1.5) × ln 101 ÷ ln 121 = 0.4280.
BEHIND = 0.4280
SPAN_DEG = 11.421
"""Of its usual width, 20 m."""


def rose(**percent):
    return [percent.get(f"from_{30 * sector}", 0) for sector in range(12)]


def loss(*obstacles, hub_m=12, **keys):
    return wind_loss(Siting(obstacle=obstacles, **keys), 0.1, hub_m)


@pytest.mark.parametrize(
    ("keys", "share_behind"),
    [
        ({}, SPAN_DEG / 360),
        ({"prevailing_wind_deg": 100}, 0.5 * SPAN_DEG / 90),
        ({"prevailing_wind_deg": 270}, 0.5 * SPAN_DEG / 270),
        ({"rose_percent": rose(from_90=60, from_0=40)}, 0.6 * SPAN_DEG / 30),
        ({"rose_percent": rose(from_270=100), "prevailing_wind_deg": 90}, 0),
    ],
)
def test_the_loss_is_pereras_for_the_wind_that_passes_the_obstacle(keys, share_behind):
    assert loss(BARN, **keys) == pytest.approx(BEHIND * share_behind, rel=2e-4)


def test_north_wraps_round_and_rows_behind_each_other_multiply():
    row, north = BARN | {"direction_deg": 360, "width_m": 100}, rose(from_0=100)
    assert loss(row, rose_percent=north) == pytest.approx(BEHIND, rel=2e-4)
    trees = row | {"kind": "trees", "direction_deg": 0}
    both = 1 - (1 - BEHIND) * (1 - 0.7 * BEHIND)
    assert loss(row, trees, rose_percent=north) == pytest.approx(both, rel=2e-4)
    assert loss(*[row] * 30, rose_percent=north) == pytest.approx(0.9)


def wemod_mean_loss(height_m, distance_m, width_m, hub_m, roughness_m=0.1):
    """Taylor and Salmon (1993): each strip of a solid fence has a wake that spreads sideways."""
    profile = math.log((height_m + roughness_m) / roughness_m)
    c_a = (profile / 0.32) ** (7 / 15)
    strips_m = (np.arange(200) + 0.5 - 100) / 200 * width_m
    total = 0
    for wind in np.radians(np.arange(-70, 70, 0.5)):
        along = (distance_m * np.cos(wind) + strips_m * np.sin(wind)) / height_m
        across = (strips_m * np.cos(wind) - distance_m * np.sin(wind)) / height_m
        eta = hub_m / height_m * along ** (-7 / 15)
        up = c_a * eta * np.exp(-0.67 * c_a**1.5 * eta**1.5)
        aside = np.exp(-2 * across**2 / along) / (0.5 * math.sqrt(2 * math.pi))
        strip = width_m / 200 * math.cos(wind) / height_m
        total += (12.1875 * 0.8 * strip * along**-1.5 * up * aside).sum() / 720
    return total * profile / math.log((hub_m + roughness_m) / roughness_m)


@pytest.mark.parametrize("sizes", [(10, 100, 20, 12), (5, 100, 40, 12), (8, 60, 8, 15)])
def test_it_agrees_with_a_model_whose_wakes_spread(sizes):
    obstacle = BARN | dict(zip(("height_m", "distance_m", "width_m"), sizes, strict=False))
    assert loss(obstacle, hub_m=sizes[3]) == pytest.approx(wemod_mean_loss(*sizes), rel=0.1)


@pytest.mark.parametrize("distance_m", [1, 30, 100, 400])
def test_a_taller_tower_never_loses_more(distance_m):
    losses = [loss(BARN | {"distance_m": distance_m}, hub_m=m) for m in range(1, 60)]
    assert losses == sorted(losses, reverse=True)
    assert losses[0] > 3 * losses[-1] > 0


def test_the_tips_pass_one_diameter_over_the_highest_that_is_near():
    far = BARN | {"height_m": 15, "distance_m": 301}
    assert least_tower_m(Siting(obstacle=[BARN, far]), 4) == 10 + 4 + 2
    assert least_tower_m(Siting(obstacle=[BARN, far | {"distance_m": 300}]), 4) == 15 + 4 + 2
    assert least_tower_m(Siting(obstacle=[far]), 4) == 0


@pytest.mark.parametrize(
    ("hub_m", "prevailing_deg", "expected"),
    [
        (15.9, 90, ["below-obstacles", "in-wake"]),
        (16, 90, ["in-wake"]),
        (21.9, None, ["in-wake"]),
        (22, 90, []),
        (16, 270, []),
    ],
)
def test_what_a_tower_is_warned_of(hub_m, prevailing_deg, expected):
    siting = Siting(obstacle=[BARN], prevailing_wind_deg=prevailing_deg)
    assert [warning.code for warning in shelter_warnings(siting, 4, hub_m)] == expected


def test_every_method_meets_the_same_slower_wind():
    siting = {"obstacle": [BARN | {"width_m": 100}], "rose_percent": rose(from_90=25, from_0=75)}
    kept, terrain = 1 - BEHIND / 4, {"measured_roughness_m": 0.1}
    sheltered = village("wind", siting=siting, wind=terrain)
    slower = village("wind", wind=terrain | {"monthly_mean_m_s": 4.5 * kept})
    for method in (appraise, lambda site: appraise_hourly(site, None)[0]):
        ours, theirs = method(sheltered), method(slower)
        assert ours.design.rotor_diameter_m == pytest.approx(theirs.design.rotor_diameter_m, 1e-4)
        assert ours.delivered_m3 == pytest.approx(theirs.delivered_m3, rel=1e-4)
    assert ours.design.wind_loss_percent == pytest.approx(10.7, abs=0.01)
    assert "below-obstacles" in [warning.code for warning in ours.warnings]
    turbines = curve_speed_factor(sheltered, 12) / curve_speed_factor(slower, 12)
    assert turbines == pytest.approx(kept, rel=1e-4)


def test_a_rose_of_other_sectors_is_spread_over_twelve():
    quarters = {"sectors_deg": [0, 90, 180, 270], "percent": [[30, 60, 0, 10]]}
    assert rose_percent(quarters) == [10, 10, 20, 20, 20, 0, 0, 0, 3.3, 3.3, 3.3, 10]


def test_a_wind_file_brings_its_rose_weighted_by_speed():
    speeds = np.resize([8.0, 2.0], weather(365).size)
    data = series(speeds, directions=np.resize([90.0, 355.0], speeds.size))
    site, _ = site_on_wind_file(village_tables(siting={"obstacle": [BARN]}), data)
    assert list(site.siting.rose_percent) == rose(from_0=20, from_90=80)
    assert "siting" not in site_on_wind_file(village_tables(), data)[0].model_fields_set


def test_a_rose_must_add_up():
    with pytest.raises(InputError) as raised:
        village(siting={"rose_percent": rose(from_0=50)})
    assert raised.value.problems[0].paths == ("siting.rose_percent",)
