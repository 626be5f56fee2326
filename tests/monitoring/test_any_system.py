"""Installations that aren't one wind pump: solar, engines, muscles and pairs."""

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.systems.results import SystemPump, SystemResult
from monitoring.engine import prediction
from monitoring.engine.description import Built
from monitoring.engine.summary import summarise
from monitoring.installations.stored import history_of, prediction_of
from monitoring.logbooks import logbook
from monitoring.models import InstalledPump
from projects.models import User
from tests import answered
from tests.api import faults, program
from tests.hourly_sites import work
from tests.imports import press, send
from tests.monitoring import pumps
from tests.monitoring.pumps import event, reading
from tests.pages import errors, form_values, submit, text_of

PAIR = {"technology": "solar", "second_technology": "diesel"}
WIND_WORDS = ("rotor", "wind run", "wind-run", "wind_run", "furl", "quality factor", "mean wind")


def at(name, row):
    return reverse(name, args=[row.code])


@pytest.mark.parametrize(
    ("keys", "blamed"),
    [
        ({}, {"rotor_diameter_m", "hub_height_m", "air_density_kg_m3"}),
        ({"technology": "solar", "rotor_diameter_m": 3}, {"rotor_diameter_m"}),
        ({"technology": "hand", "peak_wp": 300}, {"peak_wp"}),
        ({"technology": "solar", "second_technology": "solar"}, {"second_technology"}),
    ],
)
def test_an_installation_has_the_sizes_of_its_own_pumps(keys, blamed):
    with pytest.raises(InputError) as raised:
        validate(Built, pumps.WINDLESS | keys)
    assert {problem.paths[0] for problem in raised.value.problems} == blamed


def test_a_pair_gives_water_while_one_pump_works():
    events = [
        event(10, "breakdown", technology="solar"),
        event(30, "repair", technology="solar"),
        event(25, "breakdown", technology="diesel", stopped_hours=240),
        event(12, "no-fuel", technology="diesel"),
        event(14, "fuel", technology="diesel", fuel_cost=60),
        event(50, "breakdown", technology="both"),
        event(51, "repair", technology="diesel"),
        event(54, "repair", technology="both"),
    ]
    meter = [reading(0, pumped_m3=0), reading(100, pumped_m3=900)]
    whole = summarise(pumps.history(meter, events, **PAIR))
    # Both are broken on days 25 to 30 and 50 to 51. On days 12 to 14 the other has no fuel.
    assert (whole.availability_percent, whole.operating_hours) == (94, 92 * 24)
    assert [(one.breakdowns, one.availability_percent) for one in whole.pumps] == [(2, 76), (2, 89)]
    assert (whole.no_fuel_hours, whole.costs["operation"]["fuel_cost"]) == (48, 60)
    assert whole.quality_factor is whole.m3_per_l is None


def test_an_engines_hours_and_fuel_add_up_across_blanks():
    lines = [
        reading(0, pumped_m3=0, running_hours=990),
        reading(7, pumped_m3=100, running_hours=10, hour_meter_rolled_over=True, fuel_l=25),
        reading(14, pumped_m3=200),
        reading(21, pumped_m3=300, running_hours=50, fuel_l=50),
        reading(28, pumped_m3=400, running_hours=700),
    ]
    history = pumps.history(lines, technology="diesel")
    whole = summarise(history)
    assert (whole.running_hours, whole.fuel_l) == (60, 75)
    assert (whole.fuel_l_per_hour, whole.m3_per_l) == (1.25, 4)
    assert [(doubt.key, doubt.at) for doubt in history.long.doubts] == [
        ("running_hours", lines[4].at)
    ]


@pytest.mark.parametrize(
    ("keys", "most_m3"),
    [
        # Lifting 1 m³ through 24 m takes 65.4 Wh. A week has 168 hours, 70 of them with sun.
        ({"technology": "solar", "peak_wp": 500}, 535),
        ({"technology": "electric", "rated_kw": 1}, 2569),
        ({"technology": "hand", "count": 2}, 1541),
        ({**PAIR, "peak_wp": 500, "rated_kw": 1}, 3104),
    ],
)
def test_more_water_than_its_power_can_lift_is_doubted(keys, most_m3):
    for volume, doubts in ((most_m3 - 5, 0), (most_m3 + 5, 1)):
        lines = [reading(0, pumped_m3=0), reading(7, pumped_m3=volume)]
        assert len(pumps.history(lines, **keys).long.doubts) == doubts


def test_the_form_starts_from_the_answer_which_stays_the_prediction(world, owner):
    answered.saved(world)
    estimate, url = world.scenario.result, at("installation-edit", world.scenario)
    work()
    answer = answered.shown(world).recommendation
    solar = answer.answer
    (array,) = solar.pumps
    shown = form_values(owner.get(url))
    assert "rotor_diameter_m" not in shown
    assert float(shown["peak_wp"]) == round(array.peak_wp)
    # The site's rates: 500 and 2 for each Wp, and 75 for each m³ of tank.
    assert float(shown["pump_cost"]) == pytest.approx(500 + 2 * array.peak_wp, abs=0.01)
    assert float(shown["tank_cost"]) == pytest.approx(75 * solar.tank_m3, abs=0.01)
    mill = form_values(owner.get(f"{url}?technology=wind"))
    assert float(mill["rotor_diameter_m"]) == round(answer.wind.pumps[0].rotor_diameter_m, 2)
    assert "currency" in errors(submit(owner, url, installed_on="2020-01-01", currency="KES"))

    submit(owner, url, installed_on="2020-01-01")
    pump = InstalledPump.objects.get()
    logbook.add_readings(pump, [reading(day, pumped_m3=10 * day) for day in (0, 7, 14)], None)
    answered.saved(world, answered.hamlet(option=answered.options()[:1]))
    page = owner.get(at("installation", world.scenario))
    assert (pump.technology, page.context["planned_unit_cost"]) == ("solar", solar.unit_cost)
    assert page.context["charts"][0].series[1].y == [solar.summary.months[0].pumped_m3 / 31] * 2
    assert not [word for word in WIND_WORDS if word in text_of(page).lower()]

    pump.prediction = estimate
    assert prediction_of(pump).system == solar
    pump.technology = "hand"
    assert prediction_of(pump) is None
    pump.technology = "wind"
    design = prediction_of(pump).appraisal.design
    assert design.rotor_diameter_m == answer.wind.pumps[0].rotor_diameter_m


def test_a_pairs_sizes_come_from_both_its_pumps():
    mills = SystemPump(option="A", technology="wind", count=2, rotor_diameter_m=3.05)
    hands = SystemPump(option="B", technology="hand", count=3, flow_m3_per_hour=0.7)
    sizes = prediction._sizes(SystemResult("Pair", (mills, hands), tank_m3=10))
    assert sizes == {"tank_m3": 10, "rotor_diameter_m": 3.05, "wind_pumps": 2, "count": 3}


@pytest.mark.parametrize("technology", ["solar", "diesel", "electric", "hand"])
def test_pages_and_files_show_only_what_applies(world, owner, technology):
    pump = pumps.install(world, technology=technology)
    logbook.add_readings(pump, [reading(0, pumped_m3=0), reading(7, pumped_m3=70)], None)
    urls = [at(name, world.scenario) for name in ("installation", "installation-edit")]
    names = ("reading-new", "long-test", "blank-sheets", "readings-import", "happening-new")
    for url in (*urls, *(at(name, pump) for name in names)):
        page = BeautifulSoup(owner.get(url).content, "html.parser").main
        for terms in page.select("details.terms"):
            terms.decompose()
        text = page.get_text(" ").lower()
        assert not [word for word in WIND_WORDS if word in text], url
        if url in (urls[0], *(at(name, pump) for name in names[:4])):
            assert ("fuel" in text) == (technology == "diesel"), url
    headings = owner.get(at("readings-export", pump)).text.splitlines()[0]
    assert "wind" not in headings
    assert ("running_hours" in headings) == (technology in ("diesel", "electric"))
    for name in ("short-test", "calibration"):
        assert owner.get(at(name, pump)).url == urls[0]


def test_an_engines_file_goes_out_and_comes_back(world, owner):
    pump = pumps.install(world, technology="diesel")
    url = at("readings-import", pump)
    assert "doesn't apply" in text_of(send(owner, url, "date,wind_run_km\n2020-01-13,5"))
    assert "needs a known unit" in text_of(send(owner, url, "date,Fuel\n2020-01-13,5"))
    content = "Date,Hour meter (h),Fuel (gallons),Fuel price\n2020-01-13,120.5 h,10,3"
    press(owner, send(owner, url, content), "import")
    assert pump.readings.values_list("running_hours", "fuel_l").get() == (120.5, 37.85411784)
    User.objects.update(units="us")
    exported = owner.get(at("readings-export", pump)).content
    assert b"fuel_gal" in exported
    assert "Already in the logbook: 1. Left out: 0." in text_of(send(owner, url, exported))


def test_an_event_of_a_pair_says_which_pump(world, owner):
    pump = pumps.install(world, **PAIR)

    def log(kind, technology=""):
        typed = {"kind": kind, "technology": technology, "at": "2020-02-01T09:00"}
        return errors(submit(owner, at("happening-new", pump), **typed))

    assert "which of the two pumps" in log("breakdown")["technology"]
    assert "doesn't apply" in log("no-fuel", "solar")["kind"]
    assert not log("breakdown", "solar")
    assert "not logged as broken down" in log("repair", "diesel")["kind"]
    assert not history_of(pump).standstills
    assert not log("no-fuel")
    assert history_of(pump).standstills[0].goes_on


def test_events_stay_with_their_pump_when_a_second_is_added(world, owner):
    pump, url = pumps.install(world, windmill_cost=900), at("installation-edit", world.scenario)
    logbook.add_happening(pump, event(3, "breakdown"), None)
    logbook.add_readings(pump, [reading(0, wind_run_km=5, short_test=True)], None)
    assert "this change would remove" in errors(submit(owner, f"{url}?technology=solar"))["__all__"]
    submit(owner, f"{url}?technology=solar&second_technology=wind", peak_wp="400")
    history = history_of(pump)
    assert (history.built.peak_wp, history.built.windmill_cost) == (400, 900)
    assert [len(history.stops[each, "breakdown"]) for each in ("solar", "wind")] == [0, 1]


def test_a_program_records_a_pair_and_gets_only_its_keys(world):
    call = program(world.people["editor"])
    body = pumps.WINDLESS | PAIR | {"installed_on": "2020-01-01", "peak_wp": 900}
    made = call("POST", f"/sites/{world.site.code}/installation", body).json()
    assert body.items() <= made["built"].items()
    assert not made["built"].keys() & {"type", "rotor_diameter_m", "wind_run_unit", "count"}
    pump = f"/installations/{made['code']}"
    first, second = {"at": "2020-01-06T09:00"}, {"at": "2020-01-16T09:00", "fuel_l": 30}
    windy = {"readings": [first | {"wind_run_km": 1}]}
    assert "wind_run_km" in faults(call("POST", f"{pump}/readings", windy))
    readings = [first | {"running_hours": 0}, second | {"running_hours": 20}]
    call("POST", f"{pump}/readings", {"readings": readings})
    assert "wind_run_km" not in call.get(f"{pump}/readings")["items"][0]["reading"]
    broke = {"at": "2020-01-08T09:00", "kind": "breakdown", "stopped_hours": 24}
    assert "technology" in faults(call("POST", f"{pump}/events", broke | {"technology": "wind"}))
    call("POST", f"{pump}/events", broke | {"technology": "solar"})
    whole = call.get(f"{pump}/summaries")[-1]["summary"]
    assert (whole["fuel_l_per_hour"], whole["availability_percent"]) == (1.5, 100)
    assert whole["pumps"][0]["availability_percent"] == 90
    assert not whole.keys() & {"quality_factor", "wind_m_s", "electricity_kwh"}
