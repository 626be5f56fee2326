"""The shipped books' second edition: pumps priced in parts, and the rest of the scheme."""

import pytest
from django.urls import reverse

from economics.models import Price, PriceBook, PriceBookVersion, ProjectPrices, SiteScheme
from economics.prices.project.catching_up import has_own_amounts
from economics.prices.shipped import install_shipped_books
from economics.systems.batches import appraise_all
from economics.systems.inputs.describing import describe
from exchange.sites.loading import copy_scenario
from projects.models import Scenario
from projects.sites.changes import start_scenario
from tests.economics.books.shelf import starter
from tests.pages import errors, submit, text_of

WORKS = ["tank_m3", "pipe_m"]


def version(slug, number):
    return PriceBookVersion.objects.get(book__slug=slug, number=number)


def url(name, row):
    return reverse(name, args=[row.code])


def use(world, book_version):
    ProjectPrices.objects.update_or_create(
        project=world.project, defaults={"book_version": book_version}
    )


@pytest.fixture
def owner(world):
    return world.client("owner")


@pytest.fixture
def borehole(world, owner):
    use(world, version("starter", 2))
    new = start_scenario(world.project.sites.create(name="New"))
    submit(owner, url("water", new), demand_m3_per_day="10", pumping_height_m="30")
    submit(owner, url("wind", new), monthly_mean_m_s="4")
    return Scenario.objects.get(pk=new.pk)


def components(scenario, technology):
    return next(o for o in describe(scenario).option if o.technology == technology).component


def bases(scenario, technology):
    return [component.per for component in components(scenario, technology)]


@pytest.mark.parametrize(("slug", "number"), [("starter", 2), ("us-ranch", 1)])
def test_each_technology_pays_for_what_hangs_in_a_borehole(world, borehole, slug, number):
    use(world, version(slug, number))
    assert bases(borehole, "wind") == ["rotor_m2", "tower_m", "riser_m", *WORKS]
    assert bases(borehole, "solar") == ["peak_wp", "motor_kw", "riser_m", *WORKS]
    assert bases(borehole, "diesel") == ["rated_kw", "motor_kw", "riser_m", *WORKS]
    assert bases(borehole, "electric") == ["rated_kw", "motor_kw", "riser_m", "grid_km", *WORKS]
    assert bases(borehole, "petrol") == ["rated_kw", *WORKS]
    generator = version(slug, number).prices.get(item="diesel-generator")
    first = components(borehole, "diesel")[0]
    assert (first.name, first.rate) == ("Generator", generator.rate)
    assert all(c.priced for option in describe(borehole).option for c in option.component)


def test_a_shallow_well_takes_the_pump_set_in_a_batch_too(world, owner, borehole):
    shallow = copy_scenario(borehole, "Shallow", world.people["owner"])
    submit(owner, url("water", shallow), pumping_height_m="5")
    assert [(c.name, c.rate) for c in components(shallow, "diesel")[:-2]] == [("Pump set", 250)]
    before = list(Scenario.objects.values_list("result__snapshot", flat=True))
    appraise_all(world.project, [borehole, shallow], None)
    assert list(Scenario.objects.values_list("result__snapshot", flat=True)) == before


def test_on_the_first_version_a_new_site_has_whole_pumps(world, borehole):
    use(world, starter())
    priced = [(c.name, c.rate) for c in components(borehole, "wind")]
    assert priced == [("Windmill, tower and pump", 700), ("Tank", 200), ("Pipe", 4)]
    assert bases(borehole, "diesel") == ["rated_kw", *WORKS]


def test_a_quote_is_for_all_the_parts_and_a_component_replaces_one(owner, borehole):
    assert "Drop pipe and rod" in text_of(owner.get(url("inputs", borehole)))
    wind = borehole.options.get(technology="wind")
    wind.components.create(name="Our tower", per="tower_m", rate=55, life_years=20)
    assert [c.rate for c in components(borehole, "wind") if c.per == "tower_m"] == [55]
    row = borehole.options.get(technology="solar").components.first()
    submit(owner, url("component", row), investment="4000", quoted_size="900")
    assert [c.investment for c in components(borehole, "solar")[:-2]] == [4000]


def test_a_copy_goes_on_following_the_book(world, owner, borehole):
    submit(owner, url("money", borehole), troughs="2")
    copy = copy_scenario(Scenario.objects.get(pk=borehole.pk), "Copy", world.people["owner"])
    assert describe(copy).option == describe(borehole).option
    assert not has_own_amounts(copy)
    use(world, starter())
    assert describe(copy).option == describe(borehole).option


def test_a_line_takes_the_books_price_until_one_is_typed(world, owner, borehole):
    page = url("money", borehole)
    assert list(errors(submit(owner, page, fence_price_per_m="3"))) == ["fence_m"]
    submit(owner, page, drilling_m="80", troughs="2", **{"scheme-contingency": "on"})
    scheme = describe(borehole).scheme
    assert (scheme.drilling_price_per_m, scheme.trough_price) == (50, 600)
    assert (scheme.contingency_percent, scheme.casing_price_per_m) == (10, None)
    assert scheme.estimated
    assert not has_own_amounts(borehole)

    submit(owner, page, trough_price="450")
    assert SiteScheme.of(borehole).drilling_price_per_m is None
    assert has_own_amounts(borehole)
    use(world, starter())
    scheme = describe(borehole).scheme
    assert (scheme.drilling_price_per_m, scheme.trough_price) == (None, 450)


def as_before_the_upgrade():
    for later in (version("starter", 2), version("us-ranch", 1)):
        Price._base_manager.filter(book_version=later).delete()
        PriceBookVersion._base_manager.filter(pk=later.pk).delete()
    PriceBook.objects.filter(slug="us-ranch").delete()


def test_an_upgrade_adds_the_new_versions_and_moves_no_project(world):
    use(world, starter())
    rows = [price.stated() for price in starter().prices.all()]
    as_before_the_upgrade()
    install_shipped_books()
    install_shipped_books()
    assert [price.stated() for price in starter().prices.all()] == rows
    assert [v.number for v in starter().book.versions.all()] == [2, 1]
    assert version("us-ranch", 1).published_at
    assert ProjectPrices.of(world.project).book_version == starter()
    assert PriceBookVersion.objects.usable_by(world.project).first() == version("starter", 2)


def test_an_upgrade_keeps_the_second_version_that_staff_made(world):
    use(world, starter())
    as_before_the_upgrade()
    theirs = starter().copy_as_draft()
    theirs.publish(world.people["staff"])
    install_shipped_books()
    install_shipped_books()
    assert PriceBookVersion.objects.usable_by(world.project).first() == theirs
    assert version("starter-2", 1).prices.filter(item__in=["tower", "pipe"]).count() == 2
