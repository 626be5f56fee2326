import re

import pytest
from django.urls import reverse

from tests.answered import saved

SIX = ["Answer", "Inputs", "Reliability", "Money", "Documents", "In the field"]
UNDER = {
    "Answer": ["scenario", "handbook", "wind-charts"],
    "Inputs": ["inputs", "demand", "water", "well-test", "wind-upload", "hours-settings", "money"],
    "Reliability": ["hours", "studies"],
    "Money": ["finance", "ranking"],
    "Documents": ["documents"],
    "In the field": ["installation", "installation-edit"],
    None: ["comments", "history", "scenario-rename"],
}


def tabs_of(response):
    nav = re.search(r'<nav class="tabs".*?</nav>', response.text, re.S).group()
    links = re.findall(r"<a ([^>]*)>([^<]*)</a>", nav)
    return [name for _, name in links], [name for how, name in links if "aria-current" in how]


@pytest.mark.django_db
def test_every_page_of_a_site_has_the_six_tabs_with_its_own_current(world, client):
    client.force_login(world.people["editor"])
    for tab, routes in UNDER.items():
        for route in routes:
            page = client.get(reverse(route, args=[world.scenario.code]))
            assert tabs_of(page) == (SIX, [tab] if tab else []), route
            assert page.text.count("<h1") == 1, route


@pytest.mark.django_db
def test_a_viewer_reads_the_inputs_and_prices_and_is_offered_no_form(world, client):
    saved(world)
    client.force_login(world.people["viewer"])
    page = client.get(reverse("inputs", args=[world.scenario.code])).text
    content = page[page.index("<main") : page.index("</main>")]
    for words in ("Diesel pump", "900", "Real interest rate", "Energy price"):
        assert words in content
    assert "<form" not in content
    assert reverse("water", args=[world.scenario.code]) not in content
