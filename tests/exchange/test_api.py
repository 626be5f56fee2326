import json
from io import StringIO

import pytest
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from economics.models import CostComponent
from exchange.engine.sitefile import EXAMPLES_DIR, read_example
from exchange.models.api import ApiKey
from exchange.sites.loading import load_site
from projects.models import Project, Result, Site, User
from projects.sites.changes import create_project, start_scenario
from tests.api import Program, example, faults, program, stored_record
from tests.hourly_sites import work
from tests.pages import submit, text_of


@pytest.fixture
def call(world):
    return program(world.people["owner"])


def test_a_key_is_shown_once_stored_hashed_and_revoked(world, owner):
    page = owner.post(reverse("api-keys"), {"name": "<b>Register</b>"})
    token, key = page.context["token"], ApiKey.objects.get()
    assert token in page.content.decode()
    assert "no-store" in page["Cache-Control"]
    assert token not in str(ApiKey.objects.values().get())
    assert Program(token).get("/projects")["count"] == 1
    assert Program(token)("DELETE", f"/sites/{world.site.code}").status_code == 403

    later = owner.get(reverse("api-keys"))
    assert token not in later.content.decode()
    assert b"<b>Register" not in later.content
    assert "Last used on" in text_of(later)
    owner.post(reverse("api-key-revoke", args=[key.code]))
    assert Program(token)("GET", "/projects").status_code == 401


def test_a_key_follows_its_user(world):
    editor = world.people["editor"]
    call, site = program(editor), f"/sites/{world.site.code}"
    assert call("GET", site).status_code == 200
    editor.project_memberships.all().delete()
    assert call("GET", site).status_code == 404
    editor.is_active = False
    editor.save()
    assert call("GET", "/projects").status_code == 401


def test_projects_are_made_changed_and_deleted(world, call):
    body = {"organisation": str(world.organisation.code), "name": "Fogo"}
    made = call("POST", "/projects", body).json()
    path = f"/projects/{made['code']}"
    changed = call("PATCH", path, {"version": made["version"], "description": "Two\nlines"}).json()
    assert (changed["name"], changed["description"]) == ("Fogo", "Two\nlines")
    assert call("PATCH", path, {"version": made["version"], "name": "Late"}).status_code == 409
    assert call.get(path) == changed
    assert call.get(f"/price-books/{made['price_book']}/prices")["items"][0]["source"]
    assert call("DELETE", path).status_code == 204
    assert call("GET", path).status_code == 404


@pytest.mark.parametrize("name", ["flamengos", "farm-different-benefits"])
def test_both_appraisals_are_the_commands(world, call, name):
    printed = StringIO()
    call_command("appraise", str(EXAMPLES_DIR / f"{name}.toml"), "--json", stdout=printed)
    expected = json.loads(printed.getvalue())
    del expected["wind_notes"]
    results = Result.objects.count()
    assert call("POST", "/appraisals", example(name)).json() == expected
    assert Result.objects.count() == results

    site = call("POST", f"/projects/{world.project.code}/sites", {"description": example(name)})
    stored = call.get(f"/sites/{site.json()['code']}/appraisal")
    assert {key: stored[key] for key in expected} == expected
    assert stored["method"] == "monthly"


def test_a_description_that_was_read_can_be_changed_and_sent_back(world, call):
    path = f"/sites/{world.site.code}"
    before = call.get(path)
    description = before["description"] | {"name": "Renamed"}
    description["money"]["real_interest_percent"] = 20
    change = {"version": before["version"], "description": description, "status": "designed"}
    after = call("PATCH", path, change).json()
    assert (after["name"], after["status"]) == ("Renamed", "designed")
    assert after["description"] == description
    assert after["result"]["unit_cost"] > before["result"]["unit_cost"]
    assert call("PATCH", path, change).status_code == 409
    assert call.get(path) == after


def test_an_edit_in_the_browser_is_not_lost(world, owner, call):
    path = f"/sites/{world.site.code}"
    read = call.get(path)
    submit(owner, reverse("water", args=[world.scenario.code]), demand_m3_per_day="33")
    change = {"version": read["version"], "description": read["description"]}
    assert call("PATCH", path, change).status_code == 409
    assert call.get(path)["description"]["water"]["demand_m3_per_day"][0] == 33


def test_an_incomplete_site_says_what_it_lacks(world, call):
    site = world.project.sites.create(name="Bare")
    start_scenario(site)
    read = call.get(f"/sites/{site.code}")
    assert read["result"] is None
    assert {"water"} <= {fault["key"] for fault in read["missing"]}
    assert call("GET", f"/sites/{site.code}/appraisal").status_code == 409
    change = {"version": read["version"], "description": example()}
    assert call("PATCH", f"/sites/{site.code}", change).json()["missing"] == []


def test_faults_name_their_keys_and_save_nothing(world, call):
    description = example()
    description["wind"]["monthly_mean_m_s"] = [5, 5]
    description["option"][1]["fuel_prise"] = 1
    body = {"description": description, "status": "lost", "reference": "a\0b"}
    found = faults(call("POST", f"/projects/{world.project.code}/sites", body))
    assert "twelve" in found["description.wind.monthly_mean_m_s"]
    assert "fuel_price" in found["description.option.2.fuel_prise"]
    assert {"status", "reference"} <= found.keys()
    assert Site.objects.count() == 1


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [
        ("POST", "/appraisals", "{", 400),
        ("POST", "/appraisals", b"\xff\xfe\xfd", 400),
        ("POST", "/appraisals", "[" * 100_000, 400),
        ("POST", "/appraisals", "[1]", 422),
        ("POST", "/appraisals", "", 422),
        ("POST", "/appraisals", '{"altitude_m": NaN, "\\ud800": 1}', 422),
        ("POST", "/appraisals", " " * 300_000, 413),
        ("PUT", "/projects", "", 405),
        ("GET", "/projects/12", "", 404),
        ("GET", "/projects?limit=501", "", 422),
        ("GET", f"/projects?offset={10**30}", "", 422),
    ],
    ids=range(11),
)
def test_refusals_are_json(call, method, path, body, status):
    response = call(method, path, body)
    assert response.status_code == status
    assert response.json().keys() == {"detail", "errors"}


def test_sites_are_filtered_and_paged(world, call):
    for name in ("sri-lanka", "sao-filipe"):
        load_site(world.project, read_example(name), None)
    start_scenario(world.project.sites.create(name="Bare", reference="K-9"))
    path = f"/projects/{world.project.code}/sites"
    pages = [call.get(f"{path}?limit=3&offset={offset}") for offset in (0, 3)]
    assert [(page["count"], len(page["items"])) for page in pages] == [(4, 3), (4, 1)]
    for query in ("q=k-9", "verdict=incomplete"):
        assert [site["name"] for site in call.get(f"{path}?{query}")["items"]] == ["Bare"]
    assert faults(call("GET", f"{path}?status=lost")).keys() == {"status"}
    assert faults(call("GET", f"{path}?q=%00")).keys() == {"q"}


def test_lists_take_as_many_queries_for_more_rows(world, call):
    study = {"kind": "tornado"}
    site = f"/sites/{world.site.code}"
    paths = ["/projects", f"/projects/{world.project.code}/sites", "/wind-records", "/price-books"]

    def grow_and_count():
        create_project(Project(organisation=world.organisation, name="P"), world.people["owner"])
        load_site(world.project, read_example("flamengos"), None)
        stored_record(world)
        world.project.prices.book_version.copy_as_draft().publish(None)
        assert call("POST", f"{site}/studies", study).status_code == 202
        with CaptureQueriesContext(connection) as queries:
            rows = [len(call.get(path)["items"]) for path in [*paths, f"{site}/studies"]]
        return rows, len(queries)

    (few, queries), (more, queries_for_more) = grow_and_count(), grow_and_count()
    assert more == [count + 1 for count in few]
    assert queries_for_more == queries


def test_a_site_takes_the_wind_of_a_record(world, call):
    record = call.get(f"/wind-records/{stored_record(world).code}")
    path = f"/sites/{world.site.code}"
    change = {"version": call.get(path)["version"], "wind_record": record["code"]}
    wind = call("PATCH", path, change).json()["description"]["wind"]
    assert wind["record_sha256"] == record["sha256"]
    assert wind["monthly_mean_m_s"] == record["wind_tables"][0]["monthly_mean_m_s"]


def test_a_sweep_gives_the_appraisal_of_each_point(world, call):
    key, site = "money.real_interest_percent", f"/sites/{world.site.code}"
    assert key in call.get(f"{site}/study-choices")["inputs"]
    asked = {"kind": "sweep", "inputs": [{"key": key, "low": 0, "high": 25.9, "steps": 260}]}
    study = f"/studies/{call('POST', f'{site}/studies', asked).json()['code']}"
    assert call("GET", f"{study}/points").status_code == 409
    work()
    assert call.get(study)["status"] == "done"
    page = call.get(f"{study}/points?offset=249&limit=2")
    assert page["count"] == 260
    assert [point["inputs"][key] for point in page["items"]] == [24.9, 25]
    description = example()
    description["money"]["real_interest_percent"] = 25
    direct, results = call("POST", "/appraisals", description).json(), page["items"][1]["results"]
    assert results["option.1.unit_cost"] == pytest.approx(direct["options"][0]["unit_cost"])
    assert results["cheapest"] == direct["cheapest"]
    assert call.get(f"{study}/points?offset=260")["items"] == []


@pytest.mark.parametrize("kind", ["tornado", "risk"])
def test_a_study_from_the_api_has_its_page(world, owner, call, kind):
    started = call("POST", f"/sites/{world.site.code}/studies", {"kind": kind, "cases": 10}).json()
    work()
    assert owner.get(reverse("study", args=[started["code"]])).context["headline"]
    assert call.get(f"/studies/{started['code']}/points")["count"] == started["points"]


@pytest.mark.parametrize(
    ("asked", "key"),
    [
        ({"kind": "sweep"}, "inputs"),
        ({"kind": "sweep", "inputs": [{"key": "colour"}]}, "inputs.1.key"),
        ({"kind": "risk", "inputs": [{"key": "money.real_interest_percent"}]}, "inputs.1.high"),
        ({"kind": "tornado", "result": "cheapest"}, "result"),
    ],
)
def test_an_unfit_study_is_refused(world, call, asked, key):
    assert key in faults(call("POST", f"/sites/{world.site.code}/studies", asked))


def test_answers_are_english_and_metric_whatever_the_caller_prefers(world, call):
    site = f"/sites/{world.site.code}"
    too_deep = example() | {"water": {"demand_m3_per_day": 15, "pumping_height_m": 1e6}}

    def answers():
        asked = [("GET", f"{site}{rest}") for rest in ("", "/appraisal", "/study-choices")]
        asked += [("POST", "/appraisals", body) for body in (example(), too_deep)]
        return [call(*request).json() for request in (*asked, ("GET", "/nothing"))]

    plain = answers()
    assert plain[0]["description"]["water"]["head_loss_m"] == [2] * 12
    assert plain[-1]["detail"].startswith("This address does not exist")
    User.objects.update(language="fr", units="us")
    call.client.force_login(world.people["owner"])
    call.client.cookies.load({"django_language": "es", "units": "us"})
    call.client.defaults["HTTP_ACCEPT_LANGUAGE"] = "pt"
    assert answers() == plain


def test_the_documentation_is_served_from_here():
    page = Client().get("/api/docs").content.decode()
    assert "/static/ninja/swagger-ui-bundle.js" in page
    assert "//" not in page
    schema = Client().get("/api/openapi.json").json()
    assert "monthly_mean_m_s" in schema["components"]["schemas"]["Wind"]["properties"]


def test_a_description_sent_back_keeps_its_pumps_and_their_ties_to_the_book(world, call):
    scenario = start_scenario(world.project.sites.create(name="New"))
    path = f"/sites/{scenario.site.code}"

    def items():
        rows = CostComponent.objects.alive().filter(option__scenario=scenario)
        return list(rows.order_by("pk").values_list("item", "rate", "investment"))

    def send(read):
        response = call("PATCH", path, {key: read[key] for key in ("version", "description")})
        assert response.status_code == 200, response.content
        return response.json()

    from_book, incomplete = items(), call.get(path)
    incomplete["description"] |= {key: example()[key] for key in ("water", "wind")}
    complete = send(incomplete)
    assert len(complete["description"]["option"]) == 8
    assert items() == from_book

    complete["description"]["option"][0]["component"][0]["rate"] = 123
    send(complete)
    assert items()[0][1] == 123
    assert items()[1:] == [("tower", None, None), ("drop-pipe", None, None), *from_book[1:]]
