"""How a book's rows reach a site."""

import datetime

import pytest
from django.urls import reverse

from economics.models import ProjectPrices
from economics.prices.crop_margins import crop_margins
from economics.prices.history import differences_of
from exchange.engine.sitefile import parse_site, write_site
from exchange.sites.loading import load_site
from projects.models import Result, Snapshot
from tests.economics.books.shelf import (
    choice,
    option,
    own_book,
    pin,
    price_from_book,
    shown,
    starter,
)
from tests.pages import errors, submit, text_of

DEAR_DIESEL = {"item": "diesel-fuel", "rate": 3}
IMPORTED = {"item": "diesel", "rate": 200, "fixed": 100, "terms": "imported", "life_years": 10}


def site_text(world):
    """Of its page and of its worksheets."""
    pages = (reverse(route, args=[world.scenario.code]) for route in ("scenario", "handbook"))
    return " ".join(text_of(world.client("owner").get(page)) for page in pages)


def set_money(world, **money):
    response = submit(world.client("owner"), reverse("money", args=[world.scenario.code]), **money)
    assert errors(response) == {}


@pytest.mark.parametrize("money", [{"currency": "KES"}, {"price_year": "2025"}])
def test_typed_amounts_are_read_in_other_money_only_when_the_user_says_so(world, owner, money):
    before, url = world.scenario.result, reverse("money", args=[world.scenario.code])
    assert "entered in USD 1983" in errors(submit(owner, url, **money))["relabel"]
    assert world.scenario.result == before
    set_money(world, relabel="on", **money)
    assert world.scenario.result != before


def test_a_site_in_shillings_takes_converted_prices_and_shows_the_rate(world):
    price_from_book(world)
    in_dollars = option(world, "diesel")[1].unit_cost
    set_money(world, currency="KES")
    inputs, result = option(world, "diesel")
    assert inputs.fuel_price == pytest.approx(1.33 * 129)
    assert result.unit_cost == pytest.approx(129 * in_dollars)
    assert "129 KES for one USD in 2025" in inputs.component[0].source
    assert "Diesel fuel: Converted from USD of 2025" in site_text(world)
    assert crop_margins(world.scenario)["Maize"] == pytest.approx(600 * 129)


def test_the_handbooks_site_can_keep_its_year(world, owner):
    owner.post(reverse("options-reset", args=[world.scenario.code]), {"keep_money": "on"})
    assert shown(world).result.price_year == 1983
    assert option(world, "diesel")[0].fuel_price == pytest.approx(1.33 * 99.6 / 321.943)


def test_without_a_rate_prices_are_withheld_until_the_project_states_one(world, owner):
    price_from_book(world)
    set_money(world, currency="TZS")
    assert option(world, "diesel")[1].unit_cost is None
    assert crop_margins(world.scenario) == {}
    assert "without an exchange rate between USD and TZS for 2025" in site_text(world)
    url = reverse("price-override-new", args=[world.project.code]) + "?item=exchange-rate"
    submit(owner, url, rate="2500", currency="tzs", per_currency="USD", source="The bank")
    assert option(world, "diesel")[0].fuel_price == pytest.approx(3325)


def test_mark_ups_raise_only_prices_ex_factory(world):
    price_from_book(world)
    rows = IMPORTED | {"maintenance_per_year": 40}, {"item": "duty", "rate": 10}
    pin(world, own_book(world, *rows))
    pump, tank, _ = option(world, "diesel")[0].component
    assert (pump.rate, pump.fixed, pump.maintenance_per_year) == (325, 162.5, 40)
    assert tank.rate == 200
    expected = "plus overseas freight 37.5%, import duty 10% and installation 15%"
    assert f"Ex factory 200 USD/kW, {expected}" in site_text(world)


def test_a_price_ex_factory_is_withheld_without_its_mark_up(world):
    price_from_book(world)
    pin(world, own_book(world, IMPORTED))
    assert option(world, "diesel")[1].costs is None
    assert "without a mark-up for import duty" in site_text(world)


def test_a_model_is_a_quote_for_its_size_and_survives_a_site_file(world, owner):
    price_from_book(world)
    model = {"item": "wind-modern", "name": "K: 9", "rate": 9000, "size": 9, "life_years": 20}
    pin(world, own_book(world, model))
    component = world.scenario.options.get(technology="wind", deleted_at=None).components.first()
    submit(owner, reverse("component", args=[component.code]), model="wind-modern:K: 9")
    inputs, result = option(world, "wind")
    assert (inputs.component[0].investment, inputs.component[0].quoted_size) == (9000, 9)
    assert "no longer valid" in str(result.outdated_quotes[0])
    again = load_site(world.project, parse_site(write_site(shown(world).site).encode()), None)
    assert (
        again.scenarios.get().result.estimate["unit_cost"]
        == world.scenario.result.estimate["unit_cost"]
    )
    pin(world, starter())
    assert option(world, "wind")[1].costs is None


def test_an_override_outlasts_a_move_and_can_be_taken_back(world):
    price_from_book(world)
    editor, row = world.client("editor"), starter(2).prices.get(item="diesel-fuel")
    url = reverse("price-override-for", args=[world.project.code, row.code])
    submit(editor, url, rate="2,10", source="Receipt")
    assert "already" in errors(submit(editor, url, rate="2", source="Again"))["__all__"]
    pin(world, own_book(world, DEAR_DIESEL))
    assert option(world, "diesel")[0].fuel_price == 2.1
    editor.post(reverse("price-override-delete", args=[world.project.price_overrides.get().code]))
    assert option(world, "diesel")[0].fuel_price == 3
    first = world.project.price_changes.last()
    assert first.user == world.people["editor"]
    assert ("Price (per l)", "1.33", "2.1") in differences_of(first)[0].lines()


def test_the_preview_saves_nothing_and_foretells_the_move(world, owner):
    price_from_book(world)
    dated = DEAR_DIESEL | {"priced_on": datetime.date(2024, 5, 1)}
    version, before = own_book(world, dated, price_year=2024), world.scenario.result
    counts = Snapshot.objects.count(), Result.objects.count()
    page = owner.get(reverse("project-prices-preview", args=[world.project.code]), choice(version))
    assert (Snapshot.objects.count(), Result.objects.count()) == counts
    assert (world.scenario.result, ProjectPrices.of(world.project).book_version) == (
        before,
        starter(2),
    )
    pin(world, version)
    assert (
        page.context["effects"][0].after.appraisal.options
        == shown(world).findings.appraisal.options
    )
    assert (shown(world).result.price_year, option(world, "diesel")[0].fuel_price) == (2024, 3)


def test_a_move_never_relabels_a_sites_own_amounts_or_its_chosen_currency(world):
    typed = world.scenario.result.estimate["unit_cost"]
    pin(world, own_book(world, currency="KES"))
    assert (shown(world).currency, world.scenario.result.estimate["unit_cost"]) == ("USD", typed)
    price_from_book(world)
    set_money(world, currency="USD")
    pin(world, own_book(world, name="Other", currency="KES", price_year=2024))
    assert (shown(world).currency, shown(world).result.price_year) == ("USD", 2025)


def test_an_outsider_reaches_only_the_pinned_version(world, owner):
    pinned, other = own_book(world), own_book(world, name="Secret")
    pin(world, pinned)
    newer = pinned.copy_as_draft()
    newer.publish(None)
    editor, prices = world.client("editor"), reverse("project-prices", args=[world.project.code])
    assert "Version 2 was published" in text_of(owner.get(prices))
    assert editor.get(pinned.get_absolute_url()).status_code == 200
    for url in (prices, reverse("price-books"), pinned.get_absolute_url()):
        text = text_of(editor.get(url)).lower()
        assert "secret" not in text
        assert "ours, version 2" not in text
        assert "version 2 was published" not in text
    for hidden in (other, newer):
        assert editor.get(hidden.get_absolute_url()).status_code == 404
        assert "book_version" in errors(pin(world, hidden, who="editor"))
        preview = reverse("project-prices-preview", args=[world.project.code])
        assert editor.get(preview, choice(hidden)).status_code == 302
