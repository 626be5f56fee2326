"""Somebody whose only role is the field role sees their logbooks, and nothing else."""

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from economics.models import PriceBookVersion
from projects.access.field_role import is_field_only
from projects.models import Project
from tests.api import program


def links(response, within):
    return [link["href"] for link in BeautifulSoup(response.text, "html.parser").select(within)]


def test_it_lands_on_its_pumps_under_a_menu_of_two(world):
    home = world.client("field").get("/", follow=True)
    assert home.request["PATH_INFO"] == "/logbooks/"
    assert links(home, "header a, footer a") == ["#content", "/", "/logbooks/", "/accounts/"]


@pytest.mark.parametrize("route", ["price-books", "catalogue", "records", "screening", "help"])
def test_other_lists_lead_back_to_its_pumps(world, route):
    assert world.client("field").get(reverse(route)).url == "/logbooks/"
    assert world.client("viewer").get(reverse(route)).status_code == 200


def test_the_installations_price_book_is_closed_to_it(world):
    code = PriceBookVersion.objects.filter(book__organisation=None).first().code
    for who, status in (("field", 404), ("viewer", 200)):
        call = program(world.people[who])
        assert world.client(who).get(reverse("price-version", args=[code])).status_code == status
        assert call("GET", f"/price-books/{code}/prices").status_code == status
        assert bool(call.get("/price-books")["items"]) == (status == 200)


def test_any_other_role_opens_the_rest(world):
    person = world.people["field"]
    assert [who for who, user in world.people.items() if is_field_only(user)] == ["field"]
    membership = world.organisation.memberships.create(user=person)
    assert not is_field_only(person)
    membership.delete()
    other = Project.objects.create(organisation=world.organisation, name="Other")
    other.memberships.create(user=person, role="viewer")
    assert not is_field_only(person)
