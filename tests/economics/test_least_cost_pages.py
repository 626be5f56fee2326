"""In a steady wind with five calm days, the answers follow from the demand of 15 m³ a day."""

import math

import numpy as np
import pytest
from django.urls import reverse

from economics.inputs import describe, use_standard_options
from economics.results import Shown
from projects.changes import changing
from sizing.engine.record import Channel, Distribution, Kind, WindData
from sizing.models.catalogue import CataloguePump
from tests.hourly_sites import give_record, page, steady_wind, work
from tests.pages import errors, submit, text_of

RATES = {"rotor_price_per_m2": "400", "tank_price_per_m3": "75"}
SOLAR_RATES = {"solar_price_per_wp": "5", "tank_price_per_m3": "75"}
HUB_M_S = 6 * math.log(60 / 0.03) / math.log(10 / 0.03) * math.log(12 / 0.1) / math.log(60 / 0.1)


@pytest.fixture
def windy(world):
    give_record(world, steady_wind())
    return world


def ask(world, route, **typed):
    client = world.client("editor")
    assert errors(submit(client, page(world, route), **typed)) == {}
    work()
    response = client.get(page(world, route))
    assert response.context["job"].status == "done", response.context["job"].problems
    return response


def adopt(world, response, design="best"):
    url = reverse("adopt-design", args=[response.context["job"].code])
    return text_of(world.client("editor").post(url, {"design": design}, follow=True))


def use_book_prices(world):
    scenario = world.scenario
    with changing(scenario, None):
        use_standard_options(scenario)


def test_a_search_finds_the_tank_for_the_calm_and_one_click_adopts_it(windy):
    response = ask(windy, "least-cost", max_unmet_percent="0", sizes="free", **RATES)
    best = response.context["answer"].best
    assert 75 <= best.tank_m3 < 75.5
    area_m2 = math.pi / 4 * best.rotor_diameter_m**2
    assert best.investment == pytest.approx(400 * area_m2 + 75 * best.tank_m3)
    costs = response.context["reliability_chart"].series[0].y
    assert costs == sorted(costs, reverse=True)
    assert best.rotor_diameter_m in response.context["trade_off_chart"].series[0].x
    assert b"/adopt/" not in windy.client("viewer").get(page(windy, "least-cost")).content

    text = adopt(windy, response)
    assert "The design was adopted" in text
    assert "is no longer valid: it was for a rotor of 4.3 m" in text
    assert "it was for a tank of 30 m³" in text
    work()
    findings = Shown.of(windy.scenario.result).findings
    assert findings.appraisal.design.rotor_diameter_m == best.rotor_diameter_m
    assert findings.simulated.wind.unmet_percent == 0
    others = findings.appraisal.options[1:]
    assert [(option.duty.tank_m3, option.outdated_quotes) for option in others] == [(30, ())] * 2


def test_a_verdict_that_rules_out_wind_and_solar_leads_to_their_searches(windy, owner):
    submit(owner, page(windy, "water"), max_unmet_percent="0")
    work()
    verdict = owner.get(windy.scenario.get_absolute_url(), follow=True)
    assert "Wind and solar are left out only because" in text_of(verdict)
    for route, words in (("least-cost", "wind"), ("least-cost-solar", "solar")):
        assert f'href="{page(windy, route)}">Resize the {words} pump' in verdict.content.decode()

    adopt(windy, ask(windy, "least-cost", sizes="free", **RATES))
    work()
    adopt(windy, ask(windy, "least-cost-solar", **SOLAR_RATES))
    work()
    findings = Shown.of(windy.scenario.result).findings
    assert (len(findings.appraisal.ranking), findings.verdict.to_resize) == (3, ())


def test_the_worst_month_can_set_the_tank(windy):
    limits = {"max_unmet_percent": "5", "max_month_unmet_percent": "10"}
    best = ask(windy, "least-cost", sizes="free", **limits, **RATES).context["answer"].best
    assert best.tank_m3 >= 75 - 0.1 * 31 * 15
    assert best.worst_month_percent <= 10


def test_a_design_is_not_adopted_once_the_site_has_changed(windy, owner):
    response = ask(windy, "least-cost", sizes="free", **RATES)
    assert "offers no such design" in adopt(windy, response, "rotor-99")
    submit(owner, page(windy, "water"), demand_m3_per_day="20")
    before = describe(windy.scenario)
    text = adopt(windy, response)
    assert "Nothing was adopted: the site has changed" in text
    assert "Adopt this design" not in text
    assert describe(windy.scenario) == before


def test_a_search_keeps_its_copy_of_the_catalogue(windy, owner):
    sources = dict(CataloguePump.objects.values_list("name", "source"))
    submit(owner, page(windy, "least-cost"), **RATES)
    CataloguePump.objects.update(rotor_diameter_m=0.5, source="Edited since")
    work()
    response = owner.get(page(windy, "least-cost"))
    answer = response.context["answer"]
    assert sources[answer.best.entry] in text_of(response)
    assert "Edited since" not in text_of(response)
    assert "priced at the same rate" in text_of(response)

    adopt(windy, response, "limit-0")
    pump, choice = describe(windy.scenario).wind_pump, answer.cost_curve[0].choice
    listed = CataloguePump.objects.get(name=choice.entry)
    assert pump.rotor_diameter_m == choice.rotor_diameter_m > 0.5
    assert pump.cylinder_mm in listed.cylinders_mm
    assert pump.stroke_mm in listed.strokes_mm


def test_a_pump_of_another_type_is_flagged_as_priced_at_the_same_rate(windy):
    CataloguePump.objects.filter(type=describe(windy.scenario).wind_pump.type).delete()
    assert "the search priced both at one rate" in text_of(ask(windy, "least-cost", **RATES))


def test_with_book_prices_a_pump_of_another_type_costs_what_the_search_said(windy):
    use_book_prices(windy)
    CataloguePump.objects.filter(type__startswith="classical").delete()
    response = ask(windy, "least-cost")
    assert "priced both at one rate" not in text_of(response)
    adopt(windy, response)
    assert not describe(windy.scenario).wind_pump.type.startswith("classical")
    wind = Shown.of(windy.scenario.result).findings.appraisal.wind
    assert wind.costs.investment == pytest.approx(response.context["answer"].best.investment)


def test_an_adopted_design_costs_what_the_search_said_with_its_taller_tower(windy):
    use_book_prices(windy)
    response = ask(windy, "least-cost", sizes="free", towers_m="18; 24", tower_price_per_m="1")
    best = response.context["answer"].best
    assert best.hub_height_m == 24
    adopt(windy, response)
    work()
    wind = Shown.of(windy.scenario.result).findings.appraisal.wind
    assert wind.costs.annual_cost == pytest.approx(best.annual_cost)
    assert wind.ranked


def test_the_limit_that_binds_is_named(windy):
    typed = {"max_unmet_percent": "0", "max_tank_m3": "60", "sizes": "free"}
    text = text_of(ask(windy, "least-cost", **typed, **RATES))
    assert "No design keeps to these limits" in text
    assert "larger than the limit of 60 m³" in text
    assert "Adopt this design" not in text


def test_a_search_on_synthetic_hours_gives_a_range(world, owner):
    submit(owner, page(world, "hours-settings"), synthetic_years="1")
    text = text_of(ask(world, "least-cost", sizes="free", **RATES))
    assert "On real ones, expect between" in text
    assert "Synthetic hours" in text


@pytest.mark.parametrize(
    ("route", "typed", "field", "message"),
    [
        ("least-cost", {}, "rotor_price_per_m2", "required"),
        ("least-cost", RATES | {"max_unmet_percent": "101"}, "max_unmet_percent", "at most 100"),
        ("least-cost", RATES | {"tank_price_per_m3": "0"}, "tank_price_per_m3", "more than 0"),
        ("least-cost", RATES | {"towers_m": "12; 99"}, "towers_m", "at most 60"),
        ("fuel-saver", RATES | {"backup": "Solar pump"}, "backup", "valid choice"),
        ("least-cost-solar", SOLAR_RATES | {"life_years": "0"}, "life_years", "at least 1"),
        ("speed-classes", {"highest_m_s": "2"}, "highest_m_s", "below the lowest"),
        ("speed-classes", {"lowest_m_s": "99"}, "lowest_m_s", "at most 60"),
    ],
)
def test_a_bad_question_starts_nothing(windy, owner, route, typed, field, message):
    assert message in errors(submit(owner, page(windy, route), **typed))[field]
    assert not windy.scenario.jobs.filter(kind="design-search").exists()


def test_a_site_with_rates_needs_none_typed_but_refuses_half_of_them(windy, owner):
    use_book_prices(windy)
    url = page(windy, "least-cost")
    assert "rate too" in errors(submit(owner, url, tank_price_per_m3="75"))["rotor_price_per_m2"]
    assert "required" in errors(submit(owner, url, rotor_price_per_m2="9"))["tank_price_per_m3"]
    assert errors(submit(owner, url)) == errors(submit(owner, url)) == {}
    statuses = windy.scenario.jobs.filter(kind="design-search").values_list("status", flat=True)
    assert list(statuses) == ["queued", "cancelled"]


def test_the_fuel_saver_shows_fuel_and_co2(windy):
    response = ask(windy, "fuel-saver", sizes="free", backup="Diesel pump", **RATES)
    best = response.context["answer"].best
    saved_l = (365 * 15 - best.backup_m3) / 3.75 * 0.5
    assert f"Fuel saved {saved_l:.1f} l" in text_of(response)
    assert f"CO₂ saved {2.7 * saved_l:,.0f} kg" in text_of(response)
    assert ("make a variant of the site" in text_of(response)) == (best.annual_saving > 0)
    assert "offers no such design" in adopt(windy, response)


def test_solar_is_sized_for_the_same_limit_and_can_be_adopted(windy):
    response = ask(windy, "least-cost-solar", max_unmet_percent="2", **SOLAR_RATES)
    best = response.context["answer"].best
    assert best.investment == pytest.approx(5 * best.peak_wp + 75 * best.tank_m3)
    assert "it was for an array of" in adopt(windy, response)
    work()
    solar = Shown.of(windy.scenario.result).findings.simulated.solar["Solar pump"]
    assert 1.5 < solar.unmet_percent <= 2


def test_wind_and_solar_share_one_tank_that_is_paid_for_once(windy):
    response = ask(windy, "wind-and-solar", sizes="free", **RATES | SOLAR_RATES)
    best = response.context["answer"].best
    area_m2 = math.pi / 4 * best.wind.rotor_diameter_m**2
    assert best.investment == pytest.approx(400 * area_m2 + 5 * best.peak_wp + 75 * best.tank_m3)
    assert "is the cheapest pair" in text_of(response)
    assert "make a variant of the site" in text_of(response)
    assert "priced both at one rate" not in text_of(response)
    assert "offers no such design" in adopt(windy, response)


def rotor_for(demand_m3, hours, speed_m_s):
    joules_m2 = 0.16 * 0.5 * 1.2 * speed_m_s**3 * hours * 3600
    return math.sqrt(4 / math.pi * demand_m3 * 9810 * 24 / joules_m2)


def test_speed_classes_size_the_rotor_and_the_reservoir(windy):
    response = ask(windy, "speed-classes")
    critical = response.context["answer"].critical
    assert 5 < HUB_M_S < 6
    assert critical.required_rotor_diameter_m == pytest.approx(rotor_for(31 * 15, 26 * 24, 5.5))
    assert "August asks for the largest rotor" in text_of(response)
    assert "needs a reservoir of 75 m³" in text_of(response)


def test_speed_classes_take_a_record_that_is_a_table_of_hours(world, owner):
    assert "This needs a wind record" in text_of(owner.get(page(world, "speed-classes")))
    edges, shares = np.array([0, 0, 5.5, 6]), np.array([0.5, 0, 0.5])
    months = tuple(Distribution(edges, shares, month) for month in range(1, 13))
    give_record(
        world, WindData("Test", Kind.DISTRIBUTION, (Channel("", 10, distributions=months),))
    )
    response = ask(world, "speed-classes")
    rotor_m = response.context["answer"].critical.required_rotor_diameter_m
    assert rotor_m == pytest.approx(rotor_for(15, 12, 5.5))
    assert "can’t size a reservoir" in text_of(response)


def test_a_question_that_has_no_answer_says_why(windy, owner):
    submit(owner, page(windy, "speed-classes"), lowest_m_s="8")
    work()
    text = text_of(owner.get(page(windy, "speed-classes")))
    assert "Water is needed in January, but it has no useful wind" in text
