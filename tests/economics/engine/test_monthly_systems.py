"""The monthly method without wind, with an option's own mills, and with sizes that aren't made."""

import math

import pytest

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.appraisal import appraise
from economics.engine.brief import Brief
from economics.engine.description import SiteDescription
from economics.engine.findings import Findings, findings_for
from economics.engine.studies.defaults import usual_spans
from economics.engine.studies.model import StudyModel
from economics.engine.studies.plan import Span, StudyPlan
from economics.engine.verdict import give_verdict
from exchange.engine.sitefile import EXAMPLES_DIR, read_tables
from sizing.engine.warnings import UNBUILDABLE
from tests.sites import flamengos, priced

FREE = {"rotor_diameter_m": None, "tank_m3": None}
DIESEL = priced("diesel", fuel_price=1)


def mill(**keys):
    by_area = {"investment": None, "rate": 400, "per": "rotor_m2", "fixed": 1000}
    return priced("wind", component=by_area | {"maintenance_per_year": 50}, **keys)


def windless(example="flamengos", **changes):
    tables = read_tables(EXAMPLES_DIR / f"{example}.toml")
    del tables["wind"]
    return validate(SiteDescription, tables | changes)


def codes(messages):
    return [message.code for message in messages]


def verdict_of(site):
    return give_verdict(site, appraise(site))


def test_without_wind_the_other_pumps_cost_what_they_do_with_it():
    site = windless()
    with_wind, without = appraise(flamengos()), appraise(site)
    assert [o.unit_cost for o in without.options[1:]] == [
        o.unit_cost for o in with_wind.options[1:]
    ]
    assert codes(without.options[0].reasons) == ["no-wind-data"]
    assert (without.design.has_mill, without.design.piston, without.warnings) == (False, None, ())
    assert without.design.critical.total_head_m == 24
    verdict = verdict_of(site)
    assert verdict.cheapest == "Diesel pump"
    assert "no-wind-data" in codes(verdict.details)
    assert (codes(verdict.doubts), verdict.first_advice) == (["untested-well"], ())


@pytest.mark.parametrize("example", sorted(path.stem for path in EXAMPLES_DIR.glob("*.toml")))
def test_every_example_has_findings_without_its_wind(example):
    site = windless(example)
    findings = findings_for(site)
    assert Findings.from_json(findings.to_json()) == Brief.of(site).with_curves(site)
    assert all(o.technology != "wind" for o in findings.appraisal.ranking)
    assert "out-of-range" not in codes(findings.answers.failures.values())


def test_wind_in_only_some_months_of_demand_is_refused():
    with pytest.raises(InputError) as refused:
        flamengos(wind={"monthly_mean_m_s": [4] * 11 + [math.nan]})
    assert refused.value.problems[0].message.values == {"months": [12]}


@pytest.mark.parametrize("sizing", ["as-given", "held", "resized"])
def test_a_study_of_a_site_without_wind_has_no_rotor(sizing):
    site = windless()
    spans = usual_spans(site, appraise(site))
    assert spans
    assert not [span for span in spans if span.key.startswith("wind")]
    outputs = ("lowest_unit_cost", "rotor_diameter_m")
    plan = StudyPlan(kind="tornado", spans=tuple(spans), outputs=outputs, sizing=sizing)
    cost, rotor_m = StudyModel(site, plan).base().results
    assert cost == pytest.approx(appraise(site).ranking[0].unit_cost)
    assert math.isnan(rotor_m)


@pytest.mark.parametrize(
    ("site", "key"),
    [
        (windless, "wind.monthly_mean_m_s.mean"),
        (flamengos, "water.min_storage_days"),
        (flamengos, "option.3.breakdowns_per_year"),
        (flamengos, "owned.tank_m3"),
    ],
)
def test_a_study_refuses_an_input_that_would_change_nothing(site, key):
    plan = StudyPlan(kind="sweep", spans=(Span(key=key, values=(1, 2)),), outputs=("cheapest",))
    with pytest.raises(InputError) as refused:
        StudyModel(site(), plan)
    assert refused.value.problems[0].message.code == "not-used"


@pytest.mark.parametrize(
    ("own", "as_site"),
    [
        ({"rotor_diameter_m": 3}, {"rotor_diameter_m": 3}),
        ({"hub_height_m": 18}, {"hub_height_m": 18}),
        ({"tank_m3": 7}, {"tank_m3": 7}),
        (
            {"wind_pump_type": "starting-nozzle"},
            dict.fromkeys(("peak_power_coefficient", "tip_speed_ratio", "transmission_ratio"))
            | {"type": "starting-nozzle"},
        ),
    ],
)
def test_an_options_own_mill_is_sized_as_the_sites_would_be(own, as_site):
    site = flamengos(wind_pump=FREE, option=[mill(name="Own", **own), mill()])
    first, second = appraise(site).options
    (alone,) = appraise(flamengos(wind_pump=FREE | as_site, option=[mill()])).options
    assert (first.duty, first.costs) == (alone.duty, alone.costs)
    assert second == appraise(flamengos(wind_pump=FREE, option=[mill()])).options[0]
    assert first.duty != second.duty


def test_two_mills_share_the_swept_area_and_each_has_its_fixed_price():
    one, two = appraise(flamengos(wind_pump=FREE, option=[mill(), mill(name="2", count=2)])).options
    assert two.duty.size == pytest.approx(one.duty.size / math.sqrt(2))
    assert (two.duty.mills, two.duty.tank_m3) == (2, 30)
    assert two.water_m3 == pytest.approx(one.water_m3)
    assert two.costs.investment == pytest.approx(one.costs.investment + 1000)
    assert two.costs.maintenance_cost == 100


def test_several_mills_together_take_no_more_than_the_well_gives():
    site = flamengos(well={"yield_m3_per_hour": 0.25}, option=[mill(count=3)])
    assert max(appraise(site).options[0].duty.delivered_m3_per_day) <= 6


def test_the_warnings_and_the_verdict_are_of_the_mills_that_are_costed():
    water = {"demand_m3_per_day": 70}
    one = flamengos(water=water, wind_pump=FREE, option=[mill()])
    assert "rotor-too-large" in codes(appraise(one).warnings)
    three = flamengos(water=water, wind_pump=FREE, option=[mill(count=3)])
    assert not appraise(three).warnings
    assert not {"wind-enough", "wind-shortfall"} & set(codes(verdict_of(three).details))
    assert codes(appraise(flamengos(option=[mill(rotor_diameter_m=9)])).warnings)[0] == (
        "rotor-too-large"
    )


@pytest.mark.parametrize(
    ("pump", "expected"),
    [
        ({"rotor_diameter_m": 1.8, "cylinder_mm": 44}, ["rotor-too-small"]),
        ({"rotor_diameter_m": 6 * 0.3048, "cylinder_mm": 44}, []),
        ({"cylinder_mm": 37}, ["cylinder-size"]),
        ({"cylinder_mm": 38}, []),
        ({"cylinder_mm": 305}, ["lift-limit", "drop-pipe"]),
        ({"cylinder_mm": 306}, ["cylinder-size", "lift-limit", "drop-pipe"]),
    ],
)
def test_a_mill_that_is_not_made_is_a_warning_and_a_doubt(pump, expected):
    site = flamengos(wind_pump=pump)
    assert codes(appraise(site).warnings) == expected
    assert ("unbuildable" in codes(verdict_of(site).doubts)) == bool({*expected} & {*UNBUILDABLE})


def test_a_pump_is_the_only_one_only_where_its_rivals_cannot_do_the_job():
    unpriced = verdict_of(flamengos(option=[mill(), priced("diesel")]))
    assert (unpriced.cheapest, unpriced.headline.code) == ("wind", "only-costed")
    assert unpriced.details[0].values == {"names": "diesel"}
    ruled_out = verdict_of(flamengos(option=[mill(), priced("diesel", max_head_m=5)]))
    assert ruled_out.headline.code == "only-option"
    assert verdict_of(flamengos(option=[priced("diesel")])).headline.values == {"names": "diesel"}


@pytest.mark.parametrize("count", [1, 2])
def test_an_animal_is_fed_on_every_day_of_the_year(count):
    option = priced("animal", labour_per_day=6, count=count)
    site = flamengos(water={"demand_m3_per_day": [2] * 3 + [0] * 9}, option=[option])
    assert appraise(site).options[0].costs.operation_cost == count * 365 * 6
