"""The shortlist's page: its stored criteria and pins, its file, and the old budget's address."""

import csv

from bs4 import BeautifulSoup
from django.urls import reverse

from exchange.models.shortlist import ShortlistCriteria
from exchange.shortlist.choosing import criteria_of
from projects.models import User
from tests.exchange.test_archive import export, imported
from tests.pages import Tab, errors, text_of


def address(project, route="shortlist", query=""):
    return reverse(route, args=[project.code]) + query


def tab(client, project, query=""):
    return Tab(client, address(project, query=query), "[name=count]")


def listed(response):
    page = BeautifulSoup(response.content, "html.parser")
    return [link.text for link in page.select("table tbody th > a[href^='/sites/']")]


def pin(client, site, how):
    return client.post(reverse("shortlist-pin", args=[site.code]), {"pin": how}, follow=True)


def test_colleagues_see_the_same_list_and_viewers_only_look(world, owner, project, add):
    sites = [add("Dear", 9000), add("Cheap", 1000), add("Middling", 2000)]
    assert tab(owner, project).send(count="2").status_code == 302
    viewer = world.client("viewer")
    seen = viewer.get(address(project))
    assert listed(seen) == ["Cheap", "Middling"]
    assert "lowest investment for each person newly served" in text_of(seen)
    assert "Always include" not in text_of(seen)
    assert "Choose sites" not in text_of(seen)
    assert listed(pin(owner, sites[0], "in")) == ["Cheap", "Dear"]
    assert listed(pin(world.client("editor"), sites[1], "out")) == ["Middling", "Dear"]
    assert listed(pin(owner, sites[0], "none")) == ["Middling", "Dear"]
    assert listed(viewer.get(address(project, query="?left_out=pinned_out"))) == ["Cheap"]
    assert pin(owner, sites[0], "sideways").status_code == 400
    assert "Set “Cheap” to be always excluded from the shortlist." in text_of(
        owner.get(address(project, "activity"))
    )


def test_two_tabs_keep_each_others_criteria(world, owner, project, add):
    add("A")
    one, two, three = (tab(client, project) for client in (owner, world.client("editor"), owner))
    one.send(count="5")
    two.send(budget="9,000", with_working="on")
    stored = criteria_of(project)
    assert (stored.count, stored.budget, stored.with_working) == (5, 9000, True)
    assert "Their value: “5”. Yours: “7”" in errors(three.send(count="7"))["count"]
    assert criteria_of(project).count == 5


def test_bad_criteria_are_named_and_not_saved(owner, project, add):
    assert "needs a currency" in errors(tab(owner, project).send(budget="5"))["money"]
    add("A")
    for typed, field, said in (
        ({}, "count", "a number of sites, a budget, or both"),
        ({"count": "0"}, "count", "1"),
        ({"count": "2.5"}, "count", "whole number"),
        ({"budget": "-4"}, "budget", "more than 0"),
        ({"count": "2", "least_per_district": "-1"}, "least_per_district", "0"),
        ({"count": "2", "within": "status=nonsense"}, "within", "This filter is not valid"),
    ):
        assert said in errors(tab(owner, project).send(**typed))[field]
    assert not ShortlistCriteria.objects.exists()


def test_the_sites_filter_is_offered_and_then_kept_for_everybody(owner, project, add, ask):
    add("Dodoma", 1000, country="Tanzania"), add("Baidoa", 2000, country="Somalia")
    ask(count=1)
    filtered = tab(owner, project, "?country=Somalia")
    assert listed(filtered.response) == ["Dodoma"]
    assert "The filter that you set is not applied" in text_of(filtered.response)
    filtered.send()
    assert listed(owner.get(address(project))) == ["Baidoa"]
    tab(owner, project).send(within="")
    assert listed(owner.get(address(project))) == ["Dodoma"]


def test_too_few_sites_lead_to_the_points_that_can_be_asked_for(owner, project, add, ask):
    add("Broken"), add("Works 1", works="yes"), add("Works 2", works="yes")
    ask(count=3)
    hint = (
        "Working water points are left out (sites: 2). For more sites, "
        "tick “Include working water points”"
    )
    assert f"(1 of 3). {hint}" in text_of(owner.get(address(project)))
    found = owner.get(address(project, query="?left_out=working&find=2%00"))
    assert listed(found) == ["Works 2"]
    ask(count=1)
    assert hint not in text_of(owner.get(address(project)))


def test_pins_that_leave_no_list_can_be_found_and_removed(owner, project, add, ask):
    ask(budget=500, money="USD-2025")
    assert "always included cost 1,000 USD but the budget is 500 USD" in text_of(
        pin(owner, add("A"), "in")
    )
    pinned = owner.get(address(project, query="?left_out=pinned_in"))
    assert (listed(pinned), "Let Windwell choose" in text_of(pinned)) == (["A"], True)


def test_the_file_has_the_list_in_its_order_with_the_marks(world, owner, project, add, ask):
    add("=Dear", 9000, 300, works="partly", snapshot={"wind": {"modelled": True}})
    add("Cheap", 1000, 100)
    ask(count=2)
    User.objects.filter(pk=world.people["owner"].pk).update(units="us")
    file = owner.get(address(project, query="?download=csv")).content.decode("utf-8-sig")
    keys = "shortlist_rank", "name", "people_newly_served", "investment_per_person"
    rows = [
        [row[key] for key in (*keys, "assumption_check")]
        for row in csv.DictReader(file.splitlines())
    ]
    assert [[*row[:3], float(row[3]), row[4]] for row in rows] == [
        ["1", "Cheap", "100", 10, "nothing_assumed"],
        ["2", "'=Dear", "150", 60, "checking"],
    ]


def test_the_old_address_answers_its_query_and_stores_nothing(owner, project, add, ask):
    add("Small", 1000, 100), add("Large", 2000, 400), add("Hidden", 10, 900, status="designed")
    ask(count=1)
    query = "?budget=2500&money=USD-2025&aim=people_served&status=candidate"
    old = Tab(owner, address(project, "budget", query), "[name=count]")
    assert "The list is not saved" in text_of(old.response)
    assert listed(old.response) == ["Large"]
    assert (criteria_of(project).budget, listed(owner.get(address(project)))) == (None, ["Hidden"])
    old.send()
    assert listed(owner.get(address(project))) == ["Large"]
    assert owner.get(address(project, "budget", "?q=a")).url == address(project, query="?q=a")


def test_a_long_list_takes_no_more_queries(owner, project, add, ask, django_assert_max_num_queries):
    for number in range(53):
        add(f"Site {number:02}", 1000 + number)
    ask(count=60)
    with django_assert_max_num_queries(35):
        assert len(listed(owner.get(address(project)))) == 50
    assert listed(owner.get(address(project, query="?page=2"))) == ["Site 50", "Site 51", "Site 52"]


def test_an_archive_holds_the_criteria_and_the_pins(world, owner):
    ShortlistCriteria.objects.create(project=world.project, budget="900.5", within="works=no")
    pin(owner, world.site, "out")
    copy = imported(world, export(owner, world.project))
    assert (criteria_of(copy).budget, criteria_of(copy).within) == (900.5, "works=no")
    assert copy.sites.get(shortlist_pin__is_in=False).name == world.site.name
