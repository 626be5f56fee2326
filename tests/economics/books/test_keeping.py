"""Drafting, importing and publishing, on an organisation's pages and in the admin."""

import pytest
from django.urls import reverse

from economics.models import PriceBookVersion, ProjectPrices
from economics.models.published import AlreadyPublished
from economics.prices.history import differences_of
from projects.models import Project
from projects.sites.changes import create_project
from tests.economics.books.shelf import draft, option, own_book, pin, price_from_book, starter
from tests.pages import submit, text_of


def test_nothing_changes_a_published_version(world):
    version, staff = starter(), world.client("staff")
    row = version.prices.get(item="diesel-fuel")
    attempts = [row.save, row.delete, version.save, version.delete, version.prices.all().delete]
    for attempt in (*attempts, lambda: version.prices.update(rate=1)):
        with pytest.raises(AlreadyPublished):
            attempt()
    for name, held in (("price", row), ("pricebookversion", version)):
        for action in ("change", "delete"):
            url = reverse(f"admin:economics_{name}_{action}", args=[held.pk])
            assert staff.post(url, {"post": "yes"}).status_code == 403
        assert (
            staff.get(reverse(f"admin:economics_{name}_change", args=[held.pk])).status_code == 200
        )
    url = reverse("admin:economics_pricebook_delete", args=[version.book_id])
    staff.post(url, {"post": "yes"})
    assert starter() == version
    late = staff.post(reverse("price", args=[row.code]), {"rate": "9"}, follow=True)
    assert "cannot be changed" in text_of(late)


def test_staff_publish_in_the_admin_and_only_new_projects_get_it(world):
    price_from_book(world)
    staff, versions = world.client("staff"), reverse("admin:economics_pricebookversion_changelist")
    page = staff.post(versions, {"action": "copy_as_draft", "_selected_action": starter().pk}).url
    new = PriceBookVersion.objects.get(published_at=None)
    assert "Import a file" in text_of(staff.get(page))
    assert staff.get(reverse("price-version-import", args=[new.code])).status_code == 200
    assert world.client("administrator").get(new.get_absolute_url()).status_code == 404
    typed = {"rate": "1,90", "currency": "usd", "priced_on": "2025-11-01", "source": "Gazette"}
    row = reverse("admin:economics_price_change", args=[new.prices.get(item="diesel-fuel").pk])
    assert staff.get(row).status_code == 200
    assert staff.post(row, typed).url == page
    added, adding = (
        typed | {"book_version": new.pk},
        reverse("admin:economics_price_add") + "?item=duty",
    )
    assert staff.post(adding, added).url == page
    assert "already" in text_of(staff.post(adding, added))
    staff.post(page, {"currency": "USD", "price_year": "2025", "_publish": "1"})
    new.refresh_from_db()
    assert new.published_by == world.people["staff"]
    edits = [differences_of(change)[0] for change in new.book.changes.all() if change.differences]
    assert ("Price (per l)", "1.33", "1.9") in edits[-1].lines()

    price_from_book(world)
    assert option(world, "diesel")[0].fuel_price == 1.33
    later = create_project(
        Project(organisation=world.organisation, name="B"), world.people["owner"]
    )
    assert ProjectPrices.of(later).book_version == new


def test_the_admin_starts_books_and_shows_no_organisations(world):
    staff, ours = world.client("staff"), own_book(world)
    inline = {"versions-TOTAL_FORMS": 0, "versions-INITIAL_FORMS": 0}
    assert staff.post(reverse("admin:economics_pricebook_add"), {"name": "N"} | inline).url
    book = type(ours.book).objects.get(name="N")
    money = {"book": book.pk, "currency": "kes", "price_year": "2025"}
    staff.post(reverse("admin:economics_pricebookversion_add"), money)
    assert book.versions.get().currency == "KES"
    assert staff.get(reverse("admin:economics_pricebook_change", args=[book.pk])).status_code == 200
    url = reverse("admin:economics_pricebookversion_change", args=[ours.pk])
    assert staff.get(url).status_code == 302
    assert staff.get(ours.get_absolute_url()).status_code == 404


def test_an_organisations_default_goes_before_the_installations(world):
    client, url = (
        world.client("administrator"),
        reverse("price-book-new", args=[world.organisation.code]),
    )
    submit(client, url, name="Zanzibar", is_default="on")
    version = PriceBookVersion.objects.get(book__name="Zanzibar")
    assert pin(world, version).status_code == 200
    url = reverse("price-version-publish", args=[version.code])
    assert "has changed" in text_of(client.post(url, {"seen": "old"}))
    client.post(url, {"seen": client.get(url).context["seen"]})
    assert PriceBookVersion.objects.usable_by(world.project).first() == version
    history = text_of(world.client("colleague").get(version.book.get_absolute_url()))
    assert "Published version 1. administrator@example.org" in history


def test_a_draft_is_edited_row_by_row_and_discarded(world):
    client, version = world.client("administrator"), draft(world)
    url = reverse("price-new", args=[version.code]) + "?item=crop"
    submit(client, url, name="Okra", rate="900", source="Survey")
    row = version.prices.get(name="Okra")
    assert row.money == ("USD", 2025)
    submit(client, reverse("price", args=[row.code]), rate="950,5")
    client.post(reverse("price-delete", args=[row.code]))
    kinds = [differences_of(change)[0].kind for change in version.book.changes.all()]
    assert kinds == ["removed", "changed", "added"]
    client.post(reverse("price-version-delete", args=[version.code]))
    assert not world.organisation.price_books.exists()


def test_prices_are_shown_as_they_were_stated(world):
    row = {"item": "wind-classical", "rate": 1, "life_years": 9, "maintenance_percent": 12.5}
    version = own_book(world, row | {"maintenance_per_year": 20.5})
    page = text_of(world.client("owner").get(version.get_absolute_url()))
    assert "20.5 USD a year 12.5% a year" in page
    url = reverse("admin:economics_price_change", args=[starter().prices.first().pk])
    assert "700 USD/m² by rotor area and 1,500 fixed" in text_of(world.client("staff").get(url))
