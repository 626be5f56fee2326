"""What is deleted from price books and annuity tables is named first, and can be restored."""

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from economics.models import Price, PriceBook, PriceBookVersion
from economics.models.prices import PriceOverride
from economics.prices.books import drafts
from economics.prices.books.differences import compare
from tests.economics.books.shelf import (
    DAY,
    annuity_table,
    draft,
    own_book,
    price_from_book,
    starter,
)
from tests.pages import submit, text_of

BOOKS = "/price-books/"


@pytest.fixture
def keeper(world):
    return world.client("administrator")


def delete(client, route, row):
    """What the confirmation said."""
    said = text_of(client.get(url := reverse(route, args=[row.code])))
    assert client.post(url, follow=True).status_code == 200
    return said


def deleted(client, url=BOOKS):
    forms = BeautifulSoup(client.get(url).content, "html.parser").select("#deleted form")
    return {form["aria-label"]: form["action"] for form in forms}


def restore(client, name, url=BOOKS):
    return text_of(client.post(deleted(client, url)[name], follow=True))


def test_a_book_goes_and_comes_back_with_its_only_draft(world, keeper):
    version = draft(world)
    said = delete(keeper, "price-version-delete", version)
    assert "Delete “Ours”?" in said
    assert f"Ours, version 1 Rows of the draft ({starter().prices.count()})" in said
    assert keeper.get(version.get_absolute_url()).status_code == 404
    assert (list(deleted(keeper)), deleted(world.client("colleague"))) == (["Ours"], {})
    assert world.client("colleague").post(deleted(keeper)["Ours"]).status_code == 404

    submit(keeper, reverse("price-book-new", args=[world.organisation.code]), name="ours")
    assert "Another price book is now called “Ours”" in restore(keeper, "Ours")
    PriceBook.objects.filter(name="ours").update(name="Other")
    restore(keeper, "Ours")
    assert keeper.get(version.get_absolute_url()).status_code == 200
    assert compare(starter().prices.all(), version.prices.all()) == []


def test_a_discarded_draft_comes_back_after_the_version_that_overtook_it(world, keeper):
    first = own_book(world)
    discarded = first.copy_as_draft()
    discarded.prices.filter(item="hand").update(rate=7)
    delete(keeper, "price-version-delete", discarded)
    second = first.copy_as_draft()
    assert second.number == 2
    assert "already has a draft" in restore(keeper, "Ours, version 2")
    second.publish(None)
    assert "this draft does not include its changes" in restore(keeper, "Ours, version 2")
    back = first.book.versions.get(published_at=None)
    assert (back, back.number, back.prices.get(item="hand").rate) == (discarded, 3, 7)


def test_a_row_comes_back_unless_another_took_its_place(world, keeper):
    version = draft(world)
    page, row = version.get_absolute_url(), version.prices.get(item="diesel-fuel")
    assert "Delete “Diesel fuel”?" in delete(keeper, "price-delete", row)
    assert "This version has no price for: Diesel fuel." in text_of(keeper.get(page))
    other = version.prices.create(**row.stated() | {"rate": 9})
    assert "now has another row" in restore(keeper, "Diesel fuel", page)
    other.delete()
    restore(keeper, "Diesel fuel", page)
    assert compare(starter().prices.all(), version.prices.all()) == []
    assert version.book.changes.count() == 2


def test_a_deleted_row_is_never_published(world, keeper):
    version = draft(world)
    delete(keeper, "price-delete", version.prices.get(item="diesel-fuel"))
    way_back = deleted(keeper, version.get_absolute_url())["Diesel fuel"]
    drafts.publish(version, world.people["administrator"])
    assert keeper.post(way_back).status_code == 404
    assert not Price._base_manager.filter(book_version=version, item="diesel-fuel").exists()


def test_an_annuity_table_comes_back_with_its_factors(world, keeper):
    table = annuity_table(world, published=False)
    assert "deleted with the table: 1." in delete(keeper, "annuity-table-delete", table)
    assert keeper.get(table.get_absolute_url()).status_code == 404
    assert "*0.14000" in restore(keeper, "The bank's")


def test_what_staff_delete_in_the_admin_can_be_restored(world):
    staff, version = world.client("staff"), starter().copy_as_draft()
    for name, row in (("price", version.prices.get(item="hand")), ("pricebookversion", version)):
        url = reverse(f"admin:economics_{name}_delete", args=[row.pk])
        assert "You can restore it" in text_of(staff.post(url, {"post": "yes"}, follow=True))
    assert not PriceBookVersion.objects.filter(published_at=None).exists()
    restore(staff, "Starter prices, version 3")
    restore(staff, "Hand pump", version.get_absolute_url())
    assert compare(starter().prices.all(), version.prices.all()) == []


def test_deleting_a_projects_own_model_names_the_sites_left_without_it(world, owner):
    price_from_book(world)
    model = {"item": "wind-modern", "name": "K9", "rate": 9, "size": 3, "life_years": 9}
    row = PriceOverride.objects.create(project=world.project, priced_on=DAY, source="A", **model)
    wind = world.scenario.options.get(technology="wind", deleted_at=None)
    wind.components.filter(item="wind-pump").update(item="wind-modern", book_model="K9")
    page = owner.post(reverse("price-override-delete", args=[row.code]), follow=True)
    assert f"no price for: Modern wind pump: K9. Sites affected: {world.site}" in text_of(page)
    restore(owner, str(row), reverse("activity", args=[world.project.code]))
    assert world.scenario.result is not None
