"""A site without wind data is complete, and every page opens for it."""

import re
from importlib import import_module

import pytest
from django.urls import reverse

from economics.systems.inputs import describing
from economics.systems.results import StoredResult
from exchange.engine.sitefile import parse_site
from projects.sites.changes import changing, start_scenario
from sizing.models import SiteSun, SiteWind
from tests.api import example, program
from tests.exchange.documents.reading import book_of, pdf_text
from tests.exchange.documents.systems import as_released
from tests.hourly_sites import page, work
from tests.pages import errors, submit, text_of
from tests.test_every_page import GROUPS, undone

NO_ROTOR = re.compile(r"(?i)rotor(?: diameter| of| needed| chosen)?:? (?:0|0\.0+|–)\s?m\b")


def without_wind(world):
    with changing(world.scenario, None):
        SiteWind.objects.filter(scenario=world.scenario).delete()


@pytest.mark.parametrize("group", GROUPS)
def test_every_page_opens_for_a_site_without_wind(world, group, monkeypatch):
    store = describing.store

    def store_without_wind(scenario, site):
        """For the routes that load another example."""
        store(scenario, site)
        SiteWind.objects.filter(scenario=scenario).delete()

    monkeypatch.setattr(describing, "store", store_without_wind)
    without_wind(world)
    work()
    client, faults = world.client("administrator"), []
    client.raise_request_exception = False
    for name, route in import_module(f"tests.routes.{group}").ROUTES.items():
        with undone():
            response = client.get(reverse(name, args=route.arguments(world)))
        if response.status_code >= 500:
            faults.append(f"{name}: {response.exc_info}")
        elif "html" in response.get("Content-Type", ""):
            faults += [f"{name}: {found}" for found in NO_ROTOR.findall(text_of(response))]
    assert not faults, "\n".join(faults)


def test_the_first_estimate_and_its_documents_name_no_rotor(world, owner):
    without_wind(world)
    words = text_of(owner.get(world.scenario.get_absolute_url()))
    assert "Wind pumps were not assessed" in words
    assert not NO_ROTOR.search(words)
    as_released()
    report = pdf_text(owner.get(page(world, "report")).getvalue())
    assert "assessed" in report
    assert "Rotor chosen" not in report
    summary = book_of(owner.get(page(world, "workbook")).getvalue())["Summary"]
    assert not [row for row in summary.values if "Rotor" in str(row[0])]
    for name in ("tender", "bids"):
        assert "needs wind data" in text_of(owner.get(page(world, name), follow=True))


def test_the_wind_step_may_be_left_empty(world, owner):
    scenario = start_scenario(world.project.sites.create(name="New"))
    water, wind = (reverse(name, args=[scenario.code]) for name in ("water", "wind"))
    submit(owner, water, demand_m3_per_day="10", pumping_height_m="15")
    assert list(errors(submit(owner, wind, measured_height_m="900"))) == ["measured_height_m"]
    assert submit(owner, wind, irradiation_kwh_m2_per_day="6").status_code == 302
    scenario.refresh_from_db()
    assert not StoredResult.of(scenario.result).site.has_wind
    assert SiteSun.of(scenario).irradiation_kwh_m2_per_day == [6] * 12


@pytest.mark.parametrize("nothing", ["", "–"])
def test_the_wind_can_be_emptied_and_typed_again(world, owner, nothing):
    before = StoredResult.of(world.scenario.result).site.wind
    submit(owner, page(world, "wind"), monthly_mean_m_s=nothing)
    exported = owner.get(page(world, "site-export")).getvalue()
    assert b"[wind]" not in exported
    assert not parse_site(exported).has_wind
    some = submit(owner, page(world, "wind"), monthly_mean_m_s="4; " * 11 + "–")
    assert "December" in errors(some)["monthly_mean_m_s"]
    submit(
        owner, page(world, "wind"), monthly_mean_m_s="; ".join(map(str, before.monthly_mean_m_s))
    )
    assert StoredResult.of(world.scenario.result).site.wind == before


def test_the_api_appraises_a_site_without_wind(world):
    body = {key: table for key, table in example().items() if key != "wind"}
    answer = program(world.people["owner"])("POST", "/appraisals", body).json()
    assert (answer["cheapest"], answer["rotor_diameter_m"]) == ("Diesel pump", None)
    assert [reason["code"] for reason in answer["options"][0]["reasons"]] == ["no-wind-data"]
