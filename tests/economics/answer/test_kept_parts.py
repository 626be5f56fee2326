"""The Answer's parts: those that load on demand, and those that a process keeps once rendered."""

from uuid import uuid4

from django.core.cache import caches
from django.template import Context, Template
from django.test import Client
from django.urls import reverse

from common.web.kept import LONGEST_PART
from economics.engine.brief import Brief
from economics.systems.answer.drawing import Drawing
from projects.models import User
from tests.answered import answered, hamlet, options, saved
from tests.economics.answer.test_answer_page import opened, words
from tests.hourly_sites import page
from tests.routes.people import share

BY_HTMX = {"HX-Request": "true"}


def chart_titles(soup):
    return [words(title) for title in soup.select("figure:has(.plot) h3")]


def test_the_wind_charts_load_on_demand_and_open_without_a_script(world, owner):
    answered(world)
    shared = reverse("shared-site", args=[share(world)[1], 1])
    for client, address in ((owner, page(world, "scenario")), (Client(), shared)):
        answer = opened(client, address)
        assert not answer.select("#wind .plot")
        holder = answer.select_one("#wind [hx-get]")
        part = client.get(holder["hx-get"], headers=BY_HTMX).content.decode()
        assert (part.count("data-figure="), "<html" in part) == (2, False)
        titles = chart_titles(opened(client, holder.a["href"]))
        assert titles == ["Monthly output against demand", "Cost against wind speed"]

    of_another_result = owner.get(page(world, "wind-charts"), {"seen": uuid4()}, headers=BY_HTMX)
    assert of_another_result["HX-Refresh"] == "true"


def test_the_worksheets_of_newer_inputs_are_not_shown_under_an_older_answer(world, owner):
    address = opened(owner, page(world, "scenario")).select_one("#handbook")["hx-get"]
    assert "HX-Refresh" not in owner.get(address, headers=BY_HTMX)
    saved(world)
    assert owner.get(address, headers=BY_HTMX)["HX-Refresh"] == "true"


def test_an_answer_is_rendered_once_for_each_kind_of_reader(world, owner, monkeypatch):
    answered(world)
    drawn, draw = [], Drawing.__init__
    monkeypatch.setattr(Drawing, "__init__", lambda *given: drawn.append(1) or draw(*given))
    address = page(world, "scenario")
    first, again = opened(owner, address), opened(world.client("editor"), address)
    assert (words(first.main), len(drawn)) == (words(again.main), 1)

    def marks(soup):
        fields = soup.select("#sizes [name=csrfmiddlewaretoken], #sizes [name=typed_by]")
        return {field["value"] for field in fields}

    assert len(marks(first)) == len(marks(again)) == 2
    assert not marks(first) & marks(again)
    kept = b"".join(caches["rendered"]._cache.values())
    assert b"csrfmiddlewaretoken" not in kept
    assert b"@example" not in kept

    assert first.select("#costs form")
    assert not opened(world.client("viewer"), address).select("#costs form")
    User.objects.update(units="us")
    assert "gal" in words(opened(owner, address).select_one("#build"))
    User.objects.update(language="fr")
    assert "Pompe solaire" in words(opened(owner, address).select_one("#build"))

    User.objects.update(language="en", units="metric")
    answered(world, hamlet(option=options()[2:]))
    assert "Diesel pump" in words(opened(owner, address).select_one("#build"))


def test_a_long_part_is_not_kept():
    template = Template("{% kept key %}{{ text }}{% endkept %}")
    for length, expected in ((LONGEST_PART, "a"), (LONGEST_PART + 1, "b")):
        template.render(Context({"key": length, "text": "a" * length}))
        assert template.render(Context({"key": length, "text": "b"}))[0] == expected


def test_a_first_estimate_gets_its_curves_when_its_worksheets_are_opened(world, owner):
    saved(world)
    assert opened(owner, page(world, "scenario")).select("#options tbody tr")
    assert Brief.is_stored(world.scenario.result.data)
    assert "Output against wind speed" in chart_titles(opened(owner, page(world, "handbook")))
    assert not Brief.is_stored(world.scenario.result.data)
