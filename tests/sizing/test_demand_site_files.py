import re
from pathlib import Path

import pytest
from django.urls import reverse

from common.engine.messages import InputError
from economics.systems.inputs import describing
from exchange.engine.sitefile import parse_site, read_example, write_site
from exchange.sites.loading import load_site

MANUAL = Path(__file__).parents[2] / "docs" / "demand.md"
(EXAMPLE,) = re.findall(r"```toml\n(.*?)```", MANUAL.read_text(), re.DOTALL)


def example(old="", new=""):
    assert old in EXAMPLE
    return parse_site(EXAMPLE.replace(old, new, 1).encode())


def test_the_plan_and_the_test_supply_what_the_file_leaves_out():
    site = example()
    # No crop stands in August: 200 × 1.02¹⁰ people at 40 litres, and 50 cattle at 30.
    assert site.water.demand_m3_per_day[7] == 11.252
    # All February the onions are in mid-season: 1.05 × 5 mm ÷ 85% on 8400 m² more.
    assert site.water.demand_m3_per_day[1] == pytest.approx(11.252 + 51.882, abs=0.001)
    assert (site.use, site.water.area_ha) == ("irrigation", 0.84)
    assert site.well.yield_m3_per_hour == 4


def test_the_files_own_values_come_first():
    site = example("[water]", "[well]\nyield_m3_per_hour = 2\n[water]\ndemand_m3_per_day = 7")
    assert (site.water.demand_m3_per_day, site.well.yield_m3_per_hour) == ((7,) * 12, 2)
    assert (site.use, site.water.area_ha) == ("water-supply", None)
    site = example("[water]", 'use = "water-supply"\n[water]\narea_ha = 5')
    assert (site.use, site.water.area_ha) == ("water-supply", 5)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("count = 200", "count = -1", "demand_plan.people.count: Must be at least 0."),
        ("growth_percent", "growth_percnt", "Did you mean growth_percent?"),
        ('"onion"', '"okra"', "demand_plan.crops.1.crop: “okra” is not one of"),
        ("recovery_hours = 2", "", "well_test.recovery_hours: The test needs this reading too."),
        ("[water]", "[water]\ndemand = 5", "Did you mean demand_m3_per_day?"),
    ],
)
def test_a_fault_is_named_once(old, new, message):
    with pytest.raises(InputError) as caught:
        example(old, new)
    (problem,) = caught.value.problems
    assert message in str(problem)


def test_both_tables_survive_import_export_and_import(world, owner):
    own_crop = '[[demand_plan.crops]]\ncrop = "maize"\nname = "Top field"\narea_acres = 1.5\n'
    site = example("[well_test]", f"{own_crop}planting_month = 6\nlate_days = 0\n[well_test]")
    scenario = load_site(world.project, site, None).chosen
    exported = owner.get(reverse("site-export", args=[scenario.code])).content
    assert parse_site(exported) == site
    again = load_site(world.project, parse_site(exported), None).chosen
    assert write_site(describing.describe(again)).encode() == exported


def test_storing_a_description_replaces_the_plan_and_the_test(world):
    for site in (example(), example("count = 50", "count = 60"), read_example("flamengos")):
        describing.store(world.scenario, site)
        stored = describing.describe(world.scenario)
        assert (stored.demand_plan, stored.well_test) == (site.demand_plan, site.well_test)
