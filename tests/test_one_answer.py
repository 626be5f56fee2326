"""A site has one answer: every page, document and key gives the same cost and shortfall for it."""

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from common.text.quantities import money, money_per, quantity
from economics.engine.studies.plan import Span, StudyPlan
from economics.studies.jobs import StudyJob
from tests.answered import hamlet, options, rated, saved, shown
from tests.api import program
from tests.economics.catalogue.mills import MILL, WIND
from tests.exchange.documents.reading import book_of, pdf_text
from tests.exchange.documents.test_workbook import cell, live
from tests.hourly_sites import give_record, gusty_wind, page, work
from tests.routes.people import share

TARIFF = {"households": 80}
CHEAP_MILL = rated("Wind pump", "wind", "rotor_m2", 100, rotor_diameter_m=5)
SMALL_ARRAY = rated("Solar pump", "solar", "peak_wp", 2, peak_wp=400)


def with_a_record(world):
    saved(world, hamlet(option=[CHEAP_MILL], tariff=TARIFF))
    give_record(world, gusty_wind())


def with_monthly_means(world):
    saved(world, hamlet(option=[CHEAP_MILL, options()[3]], tariff=TARIFF))


def with_a_winning_pair(world):
    """The array is too small to do the job alone, and the diesel's fuel is dear."""
    saved(
        world,
        hamlet(
            option=[SMALL_ARRAY, options(rated_kw=3, downtime_days_per_year=10)[2]], tariff=TARIFF
        ),
    )


def with_a_priced_mill_of_the_catalogue(world):
    mill = WIND | {"mill_price": [{"name": MILL["name"], "investment": 900}]}
    catalogue = {"mill": [MILL], "makes": [MILL["make"]]}
    saved(world, hamlet(option=[mill], catalogue=catalogue, tariff=TARIFF))


def plain(text):
    return " ".join(text.split())


def part(response, selector):
    assert response.status_code == 200
    return plain(BeautifulSoup(response.text, "html.parser").select_one(selector).get_text(" "))


def base_case(world, site, answer):
    names = [option.name for option in site.option]
    row = "+".join(str(names.index(name) + 1) for name in answer.options)
    plan = StudyPlan(
        kind="sweep",
        method="systems",
        spans=(Span(key="money.real_interest_percent", values=(5,)),),
        outputs=(f"option.{row}.unit_cost", f"option.{row}.unmet_percent"),
    )
    job = StudyJob.start(world.scenario, world.people["owner"], plan, "Interest").job
    work()
    job.refresh_from_db()
    assert job.problems == []
    return tuple(job.result["base_results"])


@pytest.mark.parametrize(
    ("describe", "technologies"),
    [
        (with_a_record, ("wind",)),
        (with_monthly_means, ("wind",)),
        (with_a_priced_mill_of_the_catalogue, ("wind",)),
        (with_a_winning_pair, ("solar", "diesel")),
    ],
)
def test_the_cost_and_shortfall_are_the_same_everywhere(world, owner, describe, technologies):
    describe(world)
    work()
    stored = shown(world)
    answer = stored.recommendation.answer
    assert (answer.name, answer.technologies) == (stored.recommendation.best, technologies)
    assert answer.unmet_percent > 0
    cost = plain(money_per("m3", answer.unit_cost, ""))
    annual = plain(money(answer.annual_cost))
    unmet = plain(quantity("unmet_percent", answer.unmet_percent))

    def of_project(route):
        return owner.get(reverse(route, args=[world.project.code]))

    token, guest = share(world)[1], world.client("anonymous")
    tariff = owner.get(reverse("analysis", args=[world.scenario.code, "tariff"]))
    texts = {
        "answer": (part(owner.get(page(world, "scenario")), "#figures"), cost, annual, unmet),
        "list": (part(of_project("project"), "#sites tbody"), cost, unmet),
        "dashboard": (part(of_project("dashboard"), "tr.marked"), cost, annual, unmet),
        "scenarios": (part(owner.get(page(world, "compare")), "#scenarios"), cost, annual, unmet),
        "tariff": (part(tariff, "#comparison tr.marked + tr"), cost, annual),
        "report": (pdf_text(owner.get(page(world, "report")).getvalue()), cost, annual, unmet),
        "link": (part(guest.get(reverse("shared-site", args=[token, 1])), "#figures"), cost, unmet),
    }
    lacking = {
        where: absent
        for where, (text, *figures) in texts.items()
        if (absent := [figure for figure in figures if f" {figure} " not in f" {text} "])
    }
    assert lacking == {}

    book = book_of(owner.get(page(world, "workbook")).getvalue())
    headings = "Cost of water (USD/m³)", "Unmet demand in a mean year (%)"
    api, site = program(world.people["owner"]), f"/sites/{world.site.code}"
    system = api.get(f"{site}/recommendation")["systems"][0]
    (exported,) = (one["properties"] for one in of_project("sites-geojson").json()["features"])
    numbers = {
        "study": base_case(world, stored.site, answer),
        "workbook": tuple(cell(book["Summary"], answer.name, h).value for h in headings),
        "formulas": tuple(live(book["Costs"], answer.name, h) for h in headings),
        "export": (exported["cost_per_m3"], exported["designed_shortfall_percent"]),
        "API": (system["unit_cost"], system["unmet_percent"]),
        "API's site": (api.get(site)["result"]["unit_cost"], system["unmet_percent"]),
    }
    # A headline's money is stored to six decimals.
    same = pytest.approx((answer.unit_cost, answer.unmet_percent), abs=1e-6)
    assert {where: found for where, found in numbers.items() if found != same} == {}
