"""Rows of a site, a book and a logbook, studies, and the API's own limits."""

import datetime
import json

import pytest
from django.urls import reverse

from common.engine import limits
from economics.models.studies import Study
from exchange.models.api import ApiKey
from monitoring.models import InstalledPump
from projects.models import Job
from projects.sites.changes import changing
from sizing.models.catalogue import CataloguePump
from tests.answered import answered
from tests.api import example, program
from tests.economics.books.shelf import draft
from tests.hourly_sites import page
from tests.limits.trials import fill, refused, trial
from tests.monitoring import pumps
from tests.pages import submit
from tests.routes import documents, monitoring, studies
from tests.sizing.test_catalogue_pages import ADD, TESTED

INTEREST = "money.real_interest_percent"


def one_more(send, rows, most, words, **varied):
    """With room for one row, the first is saved and the second is refused."""
    fill(rows, most - 1, **varied)
    send("Last")
    assert rows.count() == most
    refused(lambda: send("One more"), words)


def numbered(number):
    return f"Copy {number}"


@trial("SCENARIOS", "OPTIONS", "COMPONENTS", "BIDS")
def test_a_sites_rows_in_its_pages(world, owner):
    def post(url, **typed):
        return owner.post(url, typed, follow=True)

    def copy(name):
        return post(page(world, "scenario-copy"), name=name)

    most = limits.SCENARIOS
    one_more(copy, world.site.scenarios.all(), most, f"at most {most} scenarios", name=numbered)

    def bid(name):
        offer = {"price": 5000, "life_years": 10, "upkeep_per_year": 100, "rotor_diameter_m": 4}
        return post(page(world, "bid-new"), supplier=name, currency="USD", **offer)

    documents.bid(world)
    one_more(bid, world.scenario.bids.all(), limits.BIDS, f"at most {limits.BIDS} bids")

    option, most = world.scenario.options.first(), limits.COMPONENTS
    fill(option.components.all(), most)
    url = reverse("component-new", args=[option.code])
    refused(lambda: post(url, name="Pipe", investment=1), f"at most {most} components")
    with changing(world.scenario, None):
        fill(world.scenario.options.all(), limits.OPTIONS, name=numbered)
    url = page(world, "option-new")
    refused(lambda: post(url, technology="diesel"), f"at most {limits.OPTIONS} pumps")


@trial("DEMAND_ROWS", "OBSTACLES", "FARM_ROWS", "CREDITS", "CRITERIA", "CURVE_POINTS")
def test_the_lists_of_a_description(world):
    call = program(world.people["owner"])
    turbine = {"investment": 1000, "life_years": 10, "retail_price": 0.1}
    names = [{"name": numbered(number)} for number in range(limits.CRITERIA + 1)]
    curve = [[number / 4, number] for number in range(limits.CURVE_POINTS + 1)]
    option = example()["option"][0]
    tree = {"height_m": 5, "distance_m": 50, "direction_deg": 0}
    for table, key, most, rows in (
        ("demand_plan", "livestock", limits.DEMAND_ROWS, [{"species": "cattle", "count": 1}]),
        ("siting", "obstacle", limits.OBSTACLES, [tree]),
        ("farm", "overhaul", limits.FARM_ROWS, [{"name": "A", "year": 1, "cost": 1}]),
        ("electricity", "credit", limits.CREDITS, [{"amount": 1}]),
        ("electricity", "power_curve", limits.CURVE_POINTS, curve),
        ("ranking", "criterion", limits.CRITERIA, names),
        ("", "option", limits.OPTIONS, [option]),
    ):
        listed = {key: (rows * (most + 1))[: most + 1]} | (
            turbine if table == "electricity" else {}
        )
        body = {"description": example() | ({table: listed} if table else listed)}
        refused(
            lambda body=body: call("POST", f"/projects/{world.project.code}/sites", body),
            f'{key}", "code": "too_long", "text": "Give at most {most} entries.',
        )


@trial("PUMP_TABLE_ROWS")
def test_a_pumps_table(world):
    url = world.scenario.options.get(technology="solar").get_absolute_url()
    client, most = world.client("owner"), limits.PUMP_TABLE_ROWS
    lines = [
        f"{20 + number // 50}.25; {100 + number}.125; {number / 100}" for number in range(most)
    ]
    too_many = "\n".join([*lines, "40; 900; 6"])
    refused(lambda: submit(client, url, pump_table=too_many), f"at most {most} entries")
    assert submit(client, url, pump_table="\n".join(lines)).status_code == 302


@trial("PRICE_ROWS", "ANNUITY_RATES", "ANNUITY_LIVES", "CATALOGUE_ENTRIES")
def test_what_administrators_keep(world):
    client, version = world.client("administrator"), draft(world)
    fill(version.prices.all(), limits.PRICE_ROWS, name=numbered)
    row = {"item": "crop", "name": "Okra", "rate": 1, "currency": "USD", "terms": "installed"}
    row |= {"priced_on": "2025-01-01", "source": "A quote"}
    url = reverse("price-new", args=[version.code], query={"item": "crop"})
    refused(lambda: client.post(url, row), f"at most {limits.PRICE_ROWS:,} rows")

    url = reverse("annuity-table-new", args=[world.organisation.code])
    table = {"name": "A", "rates_percent": "5", "lives_years": "5"}
    for axis, most in (
        ("rates_percent", limits.ANNUITY_RATES),
        ("lives_years", limits.ANNUITY_LIVES),
    ):
        typed = table | {axis: "; ".join(map(str, range(1, most + 2)))}
        refused(lambda typed=typed: client.post(url, typed), f"Enter at most {most} numbers.")

    staff, most = world.client("staff"), limits.CATALOGUE_ENTRIES
    one_more(
        lambda name: staff.post(reverse(ADD), TESTED | {"name": name}),
        CataloguePump.objects.all(),
        most,
        f"at most {most} entries",
        name=numbered,
    )


@trial("LOGBOOK_ENTRIES", "API_READINGS")
def test_a_logbook(world):
    call = program(world.people["owner"])
    monitoring.reading(world)
    pump = InstalledPump.objects.get()
    url, reading = (
        f"/installations/{pump.code}/readings",
        {"at": "2021-01-01T09:00", "pumped_m3": 9},
    )
    most = limits.API_READINGS
    body = {"readings": [reading] * (most + 1)}
    refused(lambda: call("POST", url, body), f"at most {most:,} entries")
    most, start = limits.LOGBOOK_ENTRIES, pumps.day(1).replace(tzinfo=datetime.UTC)
    fill(pump.readings.all(), most, at=lambda number: start + datetime.timedelta(minutes=number))
    refused(lambda: call("POST", url, {"readings": [reading]}), f"at most {most:,} entries")


@trial("STUDY_POINTS", "STUDY_INPUTS", "SWEPT_INPUTS", "API_SWEPT_VALUES")
def test_a_study(world):
    call, site = program(world.people["owner"]), f"/sites/{world.site.code}"
    keys = list(call.get(f"{site}/study-choices")["inputs"])

    def start(kind, *inputs, **more):
        return call("POST", f"{site}/studies", {"kind": kind, "inputs": inputs, **more})

    def grid(rates, heights):
        first = {"key": INTEREST, "low": 1, "high": 9, "steps": rates}
        return start("sweep", first, first | {"key": "altitude_m", "steps": heights})

    most = limits.STUDY_POINTS
    refused(lambda: grid(101, 9901), f"{most + 1:,} points, and the limit is {most:,}")
    refused(lambda: start("risk", cases=most + 1), f"at most {most:,}")
    most = limits.STUDY_INPUTS
    refused(lambda: start("tornado", *[{"key": INTEREST}] * (most + 1)), f"at most {most} entries")
    most = limits.SWEPT_INPUTS
    spans = [{"key": key, "values": [1, 2]} for key in keys[: most + 1]]
    refused(lambda: start("sweep", *spans), f"from 1 to {most} inputs")
    most = limits.API_SWEPT_VALUES
    span = {"key": INTEREST, "values": [1] * (most + 1)}
    refused(lambda: start("sweep", span), f"at most {most:,} entries")
    assert grid(1000, 1000).json()["points"] == limits.STUDY_POINTS


@pytest.fixture
def answer(world):
    """Outside the capped process, which would keep its simulations from the other tests."""
    return answered(world)


@trial("STUDY_MINUTES")
def test_a_long_study_of_systems(world, answer):
    call, url = program(world.people["owner"]), f"/sites/{world.site.code}/studies"
    body = {"kind": "risk", "method": "systems", "sizing": "resized"}
    refused(
        lambda: call("POST", url, body | {"cases": 50_000}), f"the limit is {limits.STUDY_MINUTES}"
    )
    assert call("POST", url, body | {"cases": 100}).status_code == 202


@trial("WORKBOOK_POINTS", "UNFINISHED_JOBS")
def test_a_studys_workbook_and_the_jobs_that_wait(world, owner):
    job, most = Study.objects.get(code=studies.study(world)[0]).job, limits.WORKBOOK_POINTS
    Job.objects.filter(pk=job.pk).update(parameters=job.parameters | {"points": most + 1})
    response = owner.get(reverse("study-xlsx", args=[job.study.code]))
    assert response.status_code == 302
    refused(lambda: owner.get(page(world, "studies")), f"at most {most:,} points")

    call, most = program(world.people["owner"]), limits.UNFINISHED_JOBS
    url, body = f"/sites/{world.site.code}/studies", {"kind": "tornado"}
    assert call("POST", url, body).status_code == 202
    words = f"at most {most} unfinished studies"
    one_more(lambda _: call("POST", url, body), Job.objects.active(), most, words)
    refused(lambda: owner.post(page(world, "study-tornado")), words)
    assert program(world.people["editor"])("POST", url, body).status_code == 202


@trial("API_KEYS", "API_BODY_BYTES", "API_PAGE_ROWS")
def test_the_api(world, owner):
    call, most = program(world.people["owner"]), limits.API_KEYS
    one_more(
        lambda name: owner.post(reverse("api-keys"), {"name": name}),
        ApiKey.objects.all(),
        most,
        f"may have at most {most} keys",
        token_hash=numbered,
    )
    most = limits.API_BODY_BYTES
    full = json.dumps(example()).ljust(most)
    assert call("POST", "/appraisals", full).status_code == 200
    response = refused(lambda: call("POST", "/appraisals", f"{full} "), f"at most {most} bytes")
    assert response.status_code == 413
    most = limits.API_PAGE_ROWS
    assert call.get(f"/projects?limit={most}")["count"] == 1
    refused(lambda: call("GET", f"/projects?limit={most + 1}"), f"equal to {most}")
