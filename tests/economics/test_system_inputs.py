"""The target, owned equipment and each option's own figures, from the forms to a site file."""

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from common.text.preferences import units
from economics.engine.appraisal import appraise
from economics.models import CostComponent
from economics.prices.project.catching_up import has_own_amounts
from economics.systems.batches import appraise_all
from economics.systems.inputs import describing
from economics.systems.results import read_snapshot
from exchange.documents.inputs import input_groups
from exchange.engine.sitefile import EXAMPLES_DIR, parse_site, read_example
from exchange.sites.history import entries
from exchange.sites.loading import copy_scenario, load_site
from projects.models import Scenario, User
from projects.sites.changes import changing, start_scenario
from sizing.models import WindPumpDesign
from tests.pages import errors, form_values, submit, text_of
from tests.sites import flamengos, priced

QUOTE = {"quoted_size": 3, "quoted_tank_m3": 20}
EVERY_KEY = {
    "water": {"min_storage_days": 1.5, "max_dry_spell_hours": 36},
    "hourly": {"yearly_wind_variation_percent": 4, "days_per_repair": 3},
    "owned": {
        **{"tank_m3": 10, "tank_repair_cost": 150.5, "tank_remaining_life_years": 6},
        **{"pipe_length_m": 20, "pipe_repair_cost": 30, "pipe_remaining_life_years": 9},
    },
    "option": [
        priced("wind", component=QUOTE, owned=True, repair_cost=400, remaining_life_years=5)
        | {"wind_pump_type": "classical-balanced", "hub_height_m": 9, "rotor_diameter_m": 3}
        | {"cylinder_mm": 76, "stroke_mm": 191, "count": 2, "tank_m3": 20, "chosen": True},
        priced("wind", component=QUOTE, name="Turbine", rotor_diameter_m=3, max_count=3)
        | {"power_curve": [[3, 0], [10, 1.5]], "pump_table": [[30, 100, 0], [30, 900, 4.5]]}
        | {"design_wind_speed_m_s": 6, "downtime_days_per_year": 4},
        priced("diesel", component=QUOTE, fuel_price=1, breakdowns_per_year=5, chosen=True)
        | {"no_fuel_days_per_year": 14, "start_level_percent": 20, "stop_level_percent": 60},
    ],
}


def url(name, scenario):
    return reverse(name, args=[scenario.code])


def described(scenario):
    return read_snapshot(Scenario.objects.get(pk=scenario.pk).result.snapshot)


def option_url(scenario, technology):
    return scenario.options.filter(technology=technology, deleted_at=None)[0].get_absolute_url()


@pytest.fixture
def new(world):
    return start_scenario(world.project.sites.create(name="New"))


@pytest.fixture
def started(owner, new):
    submit(owner, url("water", new), demand_m3_per_day="10", pumping_height_m="15")
    submit(owner, url("wind", new), monthly_mean_m_s="4")
    return new


@pytest.fixture
def full(world):
    return load_site(world.project, flamengos(**EVERY_KEY), None).scenarios.get()


def test_every_key_comes_back_from_the_database_and_from_a_copy(world, owner, full):
    exported = owner.get(url("site-export", full))
    assert parse_site(exported.getvalue()) == flamengos(**EVERY_KEY)
    assert described(copy_scenario(full, "Copy", world.people["owner"])) == flamengos(**EVERY_KEY)


@pytest.mark.parametrize("system", ["metric", "us"])
def test_saving_each_form_untouched_keeps_every_key(world, owner, full, system):
    type(world.people["owner"]).objects.update(units=system)
    pages = [url(name, full) for name in ("water", "wind-pump", "hours-settings", "money")]
    for page in (*pages, *(option.get_absolute_url() for option in full.options.all())):
        response = owner.get(page)
        shown = BeautifulSoup(response.content, "html.parser").select("main [name]")
        assert form_values(response).keys() <= {control["name"] for control in shown}
        assert errors(submit(owner, page)) == {}
    assert described(full) == flamengos(**EVERY_KEY)


def test_the_new_keys_have_words_and_units(world, full):
    with units("us"):
        groups = input_groups(described(full))
        words = {(g.title, i.label): (i.text, i.unit) for g in groups for i in g.inputs}
    assert words["diesel", "Breakdowns each year"] == ("5", "")
    assert words["diesel", "Days without fuel"] == ("14", "days/year")
    assert words["wind", "Cost of repairing it now"] == ("400", "USD")
    assert words["Existing equipment", "Cost of repairing the tank now"] == ("150.5", "USD")
    assert words["Hour by hour", "Days per repair"] == ("3", "days")
    assert words["Turbine", "Electric pump's table"][1] == "ft → W → gal/min"
    with changing(world.scenario, None):
        describing.store(world.scenario, flamengos(owned={"tank_m3": 10}))
    (change,) = entries(world.scenario.snapshots.order_by("-pk"))[0].changes
    assert (change.label, change.after) == ("Existing equipment: Existing tank", "10 m³")


@pytest.mark.parametrize(("use", "days"), [("water-supply", 1), ("irrigation", None)])
def test_a_new_site_starts_with_the_usual_target(owner, new, use, days):
    submit(owner, url("water", new), demand_m3_per_day="10", pumping_height_m="15", use=use)
    site = described(new)
    assert (site.water.max_unmet_percent, site.water.min_storage_days) == (2, days)
    assert (site.hourly.days_per_repair, site.wind_pump.downtime_days_per_year) == (2, 0)


def test_irrigation_keeps_a_storage_that_was_typed(owner, new):
    water = {"demand_m3_per_day": "10", "pumping_height_m": "15", "use": "irrigation"}
    submit(owner, url("water", new), min_storage_days="0.5", **water)
    assert described(new).water.min_storage_days == 0.5
    submit(owner, url("water", new), min_storage_days="1")
    assert described(new).water.min_storage_days == 1


def test_every_standard_pump_has_a_tank_a_pipe_and_an_attendant(started):
    options = described(started).option
    assert len(options) == 8
    assert {option.operation_per_year for option in options} == {450}
    assert all({"tank_m3", "pipe_m"} <= {c.per for c in option.component} for option in options)


def test_the_water_step_saves_the_whole_target_or_none_of_it(world, owner):
    page = url("water", world.scenario)
    typed = {"max_month_unmet_percent": "10", "max_dry_spell_hours": "48"}
    refused = submit(owner, page, days_per_repair="400", **typed)
    assert errors(refused) == {"days_per_repair": "Must be at most 364."}
    assert described(world.scenario).water.max_dry_spell_hours is None
    submit(owner, page, days_per_repair="5", **typed)
    site = described(world.scenario)
    assert (site.hourly.max_month_unmet_percent, site.hourly.days_per_repair) == (10, 5)
    assert site.water.max_dry_spell_hours == 48


@pytest.mark.parametrize(
    ("technology", "typed", "field", "words"),
    [
        ("diesel", {"repair_cost": "50"}, "repair_cost", "already owned"),
        ("diesel", {"start_level_percent": "20"}, "stop_level_percent", "Enter both"),
        ("solar", {"pump_table": "30; 100"}, "pump_table", "three numbers"),
        ("solar", {"pump_table": "30; 100; 1\n30; 200; -1"}, "pump_table", "at least 0"),
        ("wind", {"pump_table": "30; 100; 1\n30; 200; 2"}, "pump_table", "only to the type"),
        ("wind", {"electric_pump_type": "helical"}, "electric_pump_type", "turbine's power curve"),
        ("wind", {"power_curve": "3; 0\n9; 1"}, "rotor_diameter_m", "Enter the rotor"),
        ("wind", {"hub_height_m": "0.05"}, "hub_height_m", "roughness"),
        (
            "wind",
            {"wind_pump_type": "rotating-electric", "cylinder_mm": "76"},
            "cylinder_mm",
            "no piston",
        ),
    ],
)
def test_an_options_fault_shows_at_its_field(owner, started, technology, typed, field, words):
    found = errors(submit(owner, option_url(started, technology), **typed))
    assert list(found) == [field]
    assert words in found[field]


def test_the_sites_wind_pump_must_suit_its_options(owner, started):
    submit(owner, option_url(started, "wind"), cylinder_mm="76")
    refused = submit(owner, url("wind-pump", started), type="rotating-electric")
    assert "entered for “Wind pump”" in text_of(refused)
    assert described(started).wind_pump.type == "classical-deep-well"


def test_repair_costs_are_a_sites_own_money(owner, started):
    assert not has_own_amounts(started)
    page = option_url(started, "diesel")
    submit(owner, page, owned="on", repair_cost="50")
    assert has_own_amounts(started)
    submit(owner, page, repair_cost="")
    assert not has_own_amounts(started)
    assert list(errors(submit(owner, url("money", started), tank_repair_cost="80"))) == ["tank_m3"]
    submit(owner, url("money", started), tank_repair_cost="80", tank_m3="12")
    assert list(errors(submit(owner, url("money", started), currency="KES"))) == ["relabel"]


def test_a_wind_options_book_price_follows_its_own_type(world, owner, started):
    def rates():
        options = [option for option in described(started).option if option.technology == "wind"]
        return [option.component[0].rate for option in options]

    book = describing.pricing_for(started).book_values
    classical, modern = book("wind-classical")["rate"], book("wind-modern")["rate"]
    for typed in (
        {"wind_pump_type": "starting-nozzle"},
        {"power_curve": "3; 0\n9; 1", "rotor_diameter_m": "3"},
    ):
        submit(owner, owner.post(url("option-new", started), {"technology": "wind"}).url, **typed)
    assert classical != modern
    assert rates() == [classical, modern, modern]
    Scenario.objects.update(result=None)
    started.jobs.all().delete()
    appraise_all(world.project, [started], None)
    assert rates() == [classical, modern, modern]


def test_correcting_a_quotes_price_keeps_its_size(owner, full):
    quote = full.options.get(name="diesel").components.get()
    submit(owner, reverse("component", args=[quote.code]), investment="1200")
    quote.refresh_from_db()
    assert (quote.investment, quote.quoted_size, quote.quoted_tank_m3) == (1200, 3, 20)


def test_a_bare_quote_is_tied_to_the_sizes_that_it_holds(world, owner):
    """The Flamengos tank is two days' demand. A well beside a rate holds no size."""
    site = flamengos(option=[priced("solar", peak_wp=700), priced("wind")])
    scenario = load_site(world.project, site, None).scenarios.get()
    rows = CostComponent.objects.filter(option__scenario=scenario)
    assert list(rows.values_list("quoted_size", "quoted_tank_m3")) == [(700, 30), (4.3, 30)]
    array = reverse("component", args=[rows[0].code])
    submit(owner, array, investment="", rate="2", per="peak_wp")
    well = {"name": "Well", "investment": "900", "life_years": "30"}
    submit(owner, reverse("component-new", args=[rows[0].option.code]), **well)
    assert list(rows.filter(name="Well").values_list("quoted_size")) == [(None,)]
    submit(owner, array, name="Array", investment="1500", rate="", per="")
    assert (rows[0].quoted_size, rows[0].quoted_tank_m3) == (700, 30)


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES_DIR.glob("*.toml")))
def test_no_example_arrives_with_an_outdated_quote(world, name):
    scenario = load_site(world.project, read_example(name), None).scenarios.get()
    assert not [quote for o in appraise(described(scenario)).options for quote in o.outdated_quotes]


@pytest.fixture
def raised(started):
    """As release 0.1.0 left a site whose tower a search had raised from 12 to 18 m."""
    with changing(started, None):
        WindPumpDesign.objects.filter(scenario=started).update(hub_height_m=18)
        tower = {"name": "Taller tower", "fixed": 900, "rate": 0, "per": "rotor_m2"}
        started.options.get(technology="wind").components.create(life_years=20, **tower)
    return started


def tower_prices():
    return [row.fixed for row in CostComponent.objects.alive().filter(name="Taller tower")]


def test_a_taller_tower_is_charged_for_the_height_that_is_left(world, owner, raised):
    for height_m, prices in ((20, [900]), (18, [900]), (16, [600]), (14, [300]), (12, [])):
        submit(owner, url("wind-pump", raised), hub_height_m=str(height_m))
        assert tower_prices() == prices
    assert "Taller tower" not in [part.name for part in described(raised).option[0].component]
    assert "was removed" in text_of(owner.get(reverse("activity", args=[world.project.code])))


def test_a_tower_that_a_spreadsheet_lowers_is_no_longer_charged(world, raised):
    raised.jobs.all().delete()
    WindPumpDesign.objects.filter(scenario=raised).update(hub_height_m=10)
    appraise_all(world.project, [raised], None)
    assert tower_prices() == []


def test_the_arrays_losses_and_its_pump_reach_the_site(world, owner, started):
    User.objects.update(units="us")
    typed = {"air_temperature_celsius": "86", "dirt_percent": "12", "ageing_percent": "0"}
    assert submit(owner, url("wind", started), **typed).status_code == 302
    submit(owner, option_url(started, "solar"), electric_pump_type="centrifugal")
    site = described(started)
    assert site.sun.air_temperature_celsius == pytest.approx((30,) * 12)
    assert (site.sun.dirt_percent, site.sun.ageing_percent) == (12, 0)
    assert "centrifugal" in [option.electric_pump_type for option in site.option]
    page = owner.get(url("wind", started)).content
    assert (
        BeautifulSoup(page, "html.parser").select_one("[name$=air_temperature_celsius]")["value"]
        == "86"
    )
