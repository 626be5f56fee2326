"""A fleet's own breakdowns, days to repair and maintenance, and new sites that start from them."""

import datetime

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from economics.engine.costs import MAINTENANCE_KEYS
from economics.systems.inputs import describing
from economics.systems.results import read_snapshot
from exchange.sites.loading import copy_scenario
from monitoring.engine.fleet_values import FleetValues, site_with_fleet_values, values_of
from monitoring.engine.reliability import by_technology, samples_of
from monitoring.fleet.adopting import fleet_samples
from monitoring.logbooks import logbook
from monitoring.models.adopted import AdoptedValues
from projects.models import Project, Site
from projects.sites.changes import changing, create_project, start_scenario
from sizing.models.hourly import SiteHourly
from tests import answered
from tests.api import example, program
from tests.exchange import test_archive as archives
from tests.imports import press, send
from tests.monitoring import pumps
from tests.monitoring.pumps import event, reading
from tests.pages import submit, text_of

TWO_YEARS = [reading(0, pumped_m3=0), reading(730, pumped_m3=900)]


def broken(days, **keys):
    """Breakdowns of these lengths, 100 days apart."""
    return [
        event(100 * number, "breakdown", stopped_hours=24 * length, **keys)
        for number, length in enumerate(days, 1)
    ]


def records(*histories):
    return by_technology(samples_of(histories))


def test_a_faultless_pump_counts_where_its_project_logs_events():
    faulty, faultless = pumps.history(TWO_YEARS, broken([4, 8, 6])), pumps.history(TWO_YEARS)
    young = pumps.history([reading(0, pumped_m3=0)], [event(9, "breakdown", stopped_hours=1)])
    wind = records(faulty, faultless, young)["wind"]
    assert (wind.pumps, wind.pump_years, wind.breakdowns, wind.repairs) == (2, 4, 3, 3)
    assert (wind.breakdowns_per_year, wind.repair_days, wind.maintenance) == (0.75, 6, ())
    assert records(faultless, faultless) == {}


def test_an_open_breakdown_makes_repairs_longer_however_young_it_is():
    for since, days in ((729, 2.5), (634, 50)):
        wind = records(pumps.history(TWO_YEARS, [*broken([2, 2]), event(since, "breakdown")]))[
            "wind"
        ]
        assert (wind.repair_days, wind.open_breakdowns) == (days, 1)
    assert records(pumps.history(TWO_YEARS, [event(9, "breakdown")]))["wind"].repair_days is None


def test_maintenance_is_kept_by_currency_and_by_pump_without_fuel_or_wages():
    spent = [
        event(5, "maintenance", technology="both", parts_cost=100, fuel_cost=999),
        event(6, "operation", technology="both", unskilled_cost=999),
        *broken([1], technology="diesel", skilled_cost=300),
    ]
    found = records(
        pumps.history(TWO_YEARS, spent, wind_pumps=2, second_technology="diesel"),
        pumps.history(TWO_YEARS, broken([1], parts_cost=9000), technology="diesel", currency="KES"),
    )
    costs = {t: [(c.currency, c.yearly_cost) for c in r.maintenance] for t, r in found.items()}
    assert costs == {"wind": [("USD", 12.5)], "diesel": [("KES", 4500), ("USD", 175)]}
    assert (found["wind"].breakdowns, found["diesel"].breakdowns) == (0, 2)


def fleet():
    """Three solar pumps with 6 repairs of 10 days, and three diesels with 9 of 20."""
    solar = pumps.history(TWO_YEARS, broken([10, 10], parts_cost=77), technology="solar")
    diesel = pumps.history(TWO_YEARS, broken([20] * 3), technology="diesel", currency="KES")
    return [solar] * 3 + [diesel] * 3


def test_only_large_enough_samples_are_offered():
    few = pumps.history(TWO_YEARS, broken([1] * 6))
    values = values_of(list(samples_of([*fleet(), few])))
    solar, diesel = values.technologies["solar"], values.technologies["diesel"]
    assert values.technologies.keys() == {"solar", "diesel"}
    assert (solar.breakdowns_per_year.value, solar.days_per_repair.value) == (1, 10)
    assert (solar.maintenance["USD"].value, diesel.maintenance) == (77, {})
    assert values.days_per_repair.value == round((60 + 180 + 6) / 21, 1)
    assert not values_of(list(samples_of([few, few])))
    rare = [pumps.history(TWO_YEARS, broken([1])), *[pumps.history(TWO_YEARS)] * 9]
    assert not values_of(list(samples_of(rare[:9])))
    assert values_of(list(samples_of(rare))).technologies["wind"].breakdowns_per_year.value == 0.05


def test_what_a_site_states_goes_before_the_fleets_values():
    values, day = values_of(list(samples_of(fleet()))), datetime.date(2026, 5, 4)
    options = answered.options(downtime_days_per_year=3)
    options[1]["component"][1]["maintenance_percent"] = 2
    site = answered.hamlet(option=options, hourly={"days_per_repair": 5})
    started = site_with_fleet_values(site, values, day)
    assert [option.breakdowns_per_year for option in started.option] == [None, 1, None, None]
    assert (started.hourly, started.option[1].component) == (site.hourly, site.option[1].component)
    assert started.option[1].days_per_repair is None
    assert site_with_fleet_values(site, FleetValues(), day) == site


def test_the_answer_runs_on_the_fleets_values_and_names_them(world):
    values, day = values_of(list(samples_of(fleet()))), datetime.date(2026, 5, 4)
    site = answered.hamlet(option=answered.options()[1:3])
    answer = answered.answered(world, site_with_fleet_values(site, values, day))
    solar, diesel = (answer.system(name) for name in ("Solar pump", "Diesel pump"))
    assert [system.pumps[0].downtime_days_per_year for system in (solar, diesel)] == [10, 30]
    assert solar.costs.maintenance_cost == 77
    assert "fleet on 2026-05-04: 1 breakdowns a year (3 pumps, 6 pump-years" in " ".join(
        map(str, answer.method)
    )


@pytest.fixture
def hidden(world):
    """A project with the fleet, which of the world's people only the administrator may open."""
    project = Project(organisation=world.organisation, name="Elsewhere")
    create_project(project, world.people["administrator"])
    for number, history in enumerate(fleet()):
        site = project.sites.create(name=f"Well {number}")
        site.add_scenario()
        pump = logbook.install(site, history.built, None, None)
        logbook.add_readings(pump, history.readings, None)
        for happening in history.events:
            logbook.add_happening(pump, happening, None)
    return project


def panel(world, who):
    page = world.client(who).get(reverse("fleet", args=[world.project.code]))
    return BeautifulSoup(page.content, "html.parser").select_one("#fleet-values")


def choose(world, button, value=None):
    sent = {button: value or panel(world, "administrator").select_one(f"[name={button}]")["value"]}
    url = reverse("fleet-values", args=[world.organisation.code])
    client = world.client("administrator")
    return text_of(client.post(url, sent | {"project": world.project.code}, follow=True))


def test_others_see_only_the_values_that_were_taken(world, hidden):
    assert panel(world, "owner") is None
    text = " ".join(panel(world, "administrator").get_text(" ").split())
    assert "Solar pump 3 pumps, 6.0 pump-years" in text
    assert "Days to repair 20.0 9 repairs finished" in text
    assert "have changed" in choose(world, "take", "other figures")
    assert not AdoptedValues.objects.exists()
    choose(world, "take")
    shown = panel(world, "viewer")
    assert "Solar pump 1.00 10.0 77" in " ".join(shown.select_one("#adopted").get_text(" ").split())
    assert not shown.select("dl, form")
    choose(world, "drop")
    assert panel(world, "viewer") is None
    scenario = start_scenario(world.project.sites.create(name="Later"))
    assert SiteHourly.of(scenario).days_per_repair == 2
    assert not scenario.options.exclude(breakdowns_per_year=None)


def test_new_sites_start_from_the_values_and_older_ones_stay(world, owner, hidden):
    before = world.scenario.result, describing.describe(world.scenario)
    choose(world, "take")
    submit(owner, reverse("site-new", args=[world.project.code]), name="Typed")
    sheet = "name,demand_m3_per_day,pumping_height_m\nFirst row,10,30\nSecond row,12,40"
    press(owner, send(owner, reverse("sites-upload", args=[world.project.code]), sheet), "import")
    tables = example() | {"name": "Sent", "option": answered.options()}
    call = program(world.people["owner"])
    call("POST", f"/projects/{world.project.code}/sites", {"description": tables})

    for name in ("Typed", "First row", "Second row", "Sent"):
        scenario = Site.objects.get(name=name).chosen
        priced = describing.priced_options(scenario, describing.pricing_for(scenario))
        wind, solar, diesel = priced[:3]
        assert SiteHourly.of(scenario).days_per_repair == 16
        assert (solar["breakdowns_per_year"], solar["days_per_repair"]) == (1, 10)
        assert (diesel["breakdowns_per_year"], diesel["days_per_repair"]) == (1.5, 20)
        assert "16 days to repair, over all kinds" in wind["repairs_source"]
        upkeep = [part.get(key) for part in solar["component"] for key in MAINTENANCE_KEYS]
        assert [amount for amount in upkeep if amount] == [77]
    assert (world.scenario.result, describing.describe(world.scenario)) == before

    scenario = Site.objects.get(name="Second row").chosen
    with changing(scenario, None):
        pass
    copy = copy_scenario(scenario, "Copy", world.people["owner"])
    assert read_snapshot(copy.result.snapshot) == read_snapshot(scenario.result.snapshot)
    assert not copy.options.filter(components__item="")
    page = text_of(owner.get(reverse("inputs", args=[scenario.code])))
    assert "77 USD a year for maintenance (3 pumps, 6 pump-years)" in page


def test_a_pump_that_an_archive_copied_counts_once(world, owner):
    pump = pumps.install(world)
    for at in ("2025-06-01T08:00Z", "2026-06-01T08:00Z"):
        pump.happenings.create(at=at, kind="breakdown", stopped_hours=24)
    archives.send(world, archives.export(owner, world.project), "administrator", "Ours")
    archives.work()
    assert world.organisation.projects.filter(sites__pump__isnull=False).count() == 2
    pump.happenings.create(at="2026-07-01T08:00Z", kind="breakdown", stopped_hours=24)
    samples, logbooks = fleet_samples(world.organisation.pk, world.people["administrator"])
    assert (logbooks, by_technology(samples)["wind"].breakdowns) == (1, 3)
