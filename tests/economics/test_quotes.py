from datetime import date

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from economics.models import CostComponent
from economics.systems.inputs.describing import describe, use_standard_options
from exchange.engine.sitefile import parse_site
from exchange.sites.loading import load_site
from tests.answered import answered, hamlet, options, saved
from tests.hourly_sites import page
from tests.pages import submit, text_of

QUOTE = {"investment": "4000", "quoted_size": "900", "supplier": "Sun & Co <b>"}


def solar_alone():
    return hamlet(option=options()[1:2])


def row_of(client, world, number=0):
    """A pump's row, as the address that it is sent to and the values that it starts with."""
    form = BeautifulSoup(client.get(page(world, "inputs")).text, "html.parser").select(".quote")[
        number
    ]
    return form["action"], {field["name"]: field.get("value", "") for field in form.select("input")}


def quote(client, world, number=0, **typed):
    url, values = row_of(client, world, number)
    return client.post(url, values | typed)


def pump(world, number=0):
    return describe(world.scenario).option[number].component[0]


def test_a_quote_starts_at_the_answers_size_and_holds_the_pump_there(world, owner):
    searched_wp = answered(world, solar_alone()).answer.pumps[0].peak_wp
    assert float(row_of(owner, world)[1]["quoted_size"]) == pytest.approx(searched_wp, rel=5e-4)

    row = CostComponent.objects.alive().get(option__scenario=world.scenario, name="Set")
    submit(owner, reverse("component", args=[row.code]), investment="3000")
    assert pump(world).quoted_size == pytest.approx(searched_wp, rel=5e-4)

    quote(owner, world, **QUOTE)
    answer = answered(world, describe(world.scenario)).answer
    assert (answer.pumps[0].peak_wp, answer.costs.components[0].investment) == (900, 4000)


def test_a_quote_replaces_a_size_that_was_held(world, owner):
    saved(world, hamlet(option=[options()[1] | {"peak_wp": 1500}]))
    quote(owner, world, **QUOTE)
    assert answered(world, describe(world.scenario)).answer.pumps[0].peak_wp == 900


def test_supplier_and_date_are_shown_and_travel_in_a_site_file(world, owner):
    saved(world, solar_alone())
    quote(owner, world, **QUOTE, quoted_on="2025-09-15")
    assert "Sun & Co <b> Sept. 15, 2025" in text_of(
        world.client("viewer").get(page(world, "inputs"))
    )
    assert "Sun & Co <b>" in text_of(owner.get(page(world, "history")))

    file = owner.get(page(world, "site-export"))
    copy = load_site(world.project, parse_site(file.getvalue()), world.people["owner"])
    again = describe(copy.chosen).option[0].component[0]
    assert (again.supplier, again.quoted_on) == ("Sun & Co <b>", date(2025, 9, 15))


def test_an_emptied_price_goes_back_to_the_rate_that_was_there(world, owner):
    saved(world, solar_alone())
    for from_the_book in (False, True):
        if from_the_book:
            use_standard_options(world.scenario)
        before = pump(world)
        quote(owner, world, **QUOTE | {"quoted_size": "3"})
        assert (pump(world).investment, pump(world).rate) == (4000, None)
        quote(owner, world, investment="")
        assert pump(world) == before


def test_a_site_files_quote_gives_way_to_the_books_rates_for_pump_and_tank(world, owner):
    lump_sum = {"name": "All of it", "investment": 5000, "life_years": 10}
    saved(world, hamlet(option=[options()[1] | {"component": [lump_sum]}]))
    quote(owner, world, investment="")
    parts = describe(world.scenario).option[0].component
    assert [part.per for part in parts] == ["peak_wp", "motor_kw", "riser_m", "tank_m3"]
    assert {part.investment for part in parts} == {None}


def test_a_quote_sent_twice_is_saved_once_and_a_stale_one_not_at_all(world, owner):
    saved(world, solar_alone())
    (url, opened), (_url, other_tab) = row_of(owner, world), row_of(owner, world)
    saves = world.scenario.snapshots.count()
    assert [owner.post(url, opened | QUOTE).status_code for _ in range(2)] == [302, 302]
    assert world.scenario.snapshots.count() == saves + 1

    stale = owner.post(url, other_tab | QUOTE | {"investment": "1"})
    assert "Somebody else changed" in text_of(stale)
    assert owner.post(url, other_tab).status_code == 302
    assert pump(world).investment == 4000


def test_a_faulty_quote_is_refused_with_its_cause(world, owner):
    saved(world, solar_alone())
    for typed, words in (
        ({"quoted_size": ""}, "Enter the size"),
        ({"investment": ""}, "Enter the quoted price"),
        ({"investment": "-5"}, "Nothing was saved"),
        ({"quoted_on": "soon"}, "valid date"),
    ):
        assert words in text_of(quote(owner, world, **QUOTE | typed))
        assert pump(world).rate == 2
