import csv
import io
from itertools import combinations

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from economics.models import PriceBookVersion
from economics.prices.project import repricing
from economics.systems.inputs.describing import describe
from economics.systems.results import read_snapshot
from exchange.sites.loading import copy_scenario, load_site
from projects.models import Organisation, Result
from projects.sites.changes import delete_site
from sizing.records.stored import store_record
from tests.answered import hamlet
from tests.hourly_sites import steady_wind, work
from tests.pages import errors, submit, text_of
from tests.portfolio import made_up_rows

MIXED = (
    "reference,name,status,lat,lon,demand_m3_per_day,head_m,wind_m_s\n"
    "1,Windy,designed,-17,179.5,20,30,7\n"
    "2,=<b>Calm</b>,,-17,-179.5,10,30,3\n"
    "3,Built,installed,,,5,30,7\n"
    "4,Bare,,-16,178,,,\n"
)


def get(client, route, project, **query):
    return client.get(reverse(route, args=[project.code]), query)


def bulk_url(project, query):
    return f"{reverse('sites-bulk', args=[project.code])}?{query}"


def test_the_table_searches_filters_and_sorts(owner, project, bring):
    bring(MIXED)

    def listed(**query):
        return "".join(r.reference for r in get(owner, "project", project, **query).context["page"])

    assert listed(q="wIND") == "1"
    assert listed(status="installed") == "3"
    assert listed(verdict="incomplete") == "4"
    assert listed(verdict="pending") == "231"
    assert listed(verdict="none") == ""
    assert listed(sort="demand") == "3214"
    assert listed(sort="-demand") == "1234"
    assert listed(sort="-unit_cost")[-1] == "4"
    assert listed(sort="chosen__password") == listed()
    assert listed(status="nonsense") == listed(q="\0") == ""
    assert b"<b>Calm" not in get(owner, "project", project).content


def test_list_map_and_dashboard_use_a_fixed_number_of_queries(owner, project, bring):
    def counted(route):
        get(owner, route, project)
        with CaptureQueriesContext(connection) as queries:
            assert get(owner, route, project).status_code == 200
        return len(queries)

    counts = []
    for sites in (26, 40):
        bring(made_up_rows(sites))
        counts.append([counted(route) for route in ("project", "sites-map", "dashboard")])
    assert counts[0] == counts[1]


def test_the_list_fetches_one_page_of_sites(world, owner):
    with CaptureQueriesContext(connection) as queries:
        get(owner, "project", world.project, sort="unit_cost")
    fetches = [q["sql"] for q in queries if q["sql"].startswith('SELECT "projects_site"."id"')]
    assert {" LIMIT " in sql or f'"id" IN ({world.site.pk})' in sql for sql in fetches} == {True}


def test_totals_count_chosen_scenarios_and_keep_different_money_apart(world, owner, project, bring):
    sites = bring(MIXED, answered=True)
    copy_scenario(sites["1"].chosen, "Variant", world.people["owner"])
    delete_site(sites["3"])
    older = load_site(project, hamlet(), None)
    work()
    old = older.scenarios.get().result
    load_site(project, hamlet(), None)
    ours = [sites[key].chosen.result for key in "12"]
    page = get(owner, "dashboard", project).context
    assert [(g.price_year, float(g.total["investment"])) for g in page["groups"]] == [
        (ours[0].price_year, pytest.approx(float(ours[0].investment + ours[1].investment))),
        (1983, pytest.approx(float(old.investment))),
    ]
    assert page["overall"]["water_m3"] == pytest.approx(sum(r.water_m3 for r in (*ours, old)))
    assert (page["overall"]["count"], page["overall"]["incomplete"]) == (3, 1)
    assert (page["overall"]["pending"], page["overall"]["no_pump"]) == (1, 0)


def test_the_map_classes_each_placed_site(owner, project, bring):

    def legend(colour):
        drawn = get(owner, "sites-map", project, colour=colour).context["drawn"]
        assert (len(drawn["points"]), drawn["unplaced"]) == (3, 1)
        assert len({shape for _, _, shape, _ in drawn["legend"]}) == len(drawn["legend"])
        return {label: count for label, _, _, count in drawn["legend"]}

    bring(MIXED)
    assert legend("pump") == {"Being calculated": 2, "Inputs incomplete": 1}
    Result.objects.update(
        pending=False, cheapest="Solar pump", technology="solar", unit_cost=F("pk")
    )
    assert legend("status") == {"Candidate": 2, "Designed": 1}
    assert legend("pump")["Inputs incomplete"] == 1
    assert [label[:5] for label in legend("cost")] == ["Up to", "Up to", "Input"]
    for extra, label in (
        (0, "Wind is the cheapest"),
        (26, "Up to 50% more expensive"),
        (101, "Over 100% more expensive"),
        (None, "No suitable wind pump"),
    ):
        Result.objects.update(wind_extra_percent=extra)
        assert legend("wind") == {label: 2, "Inputs incomplete": 1}
    assert b"<b>Calm" not in get(owner, "sites-map", project).content


def test_exports_keep_text_as_text_and_longitude_first(owner, project, bring):
    windy = bring(MIXED, answered=True)["1"].chosen.result
    text = get(owner, "sites-csv", project).content.decode("utf-8-sig")
    rows = {row["reference"]: row for row in csv.DictReader(io.StringIO(text))}
    assert rows["2"]["name"] == "'=<b>Calm</b>"
    assert float(rows["1"]["investment"]) == float(windy.investment)
    features = get(owner, "sites-geojson", project).json()["features"]
    places = {f["properties"]["reference"]: f["geometry"] for f in features}
    assert (places["1"]["coordinates"], places["3"]) == ([179.5, -17], None)


def test_the_budget_page_gives_the_best_of_all_choices(owner, project, bring):
    for number, site in enumerate(bring(made_up_rows(8)).values()):
        money = {"unit_cost": 1, "annual_cost": 500, "investment": 4000 + 1300 * (number * 5 % 8)}
        Result.objects.filter(pk=site.chosen.result_id).update(
            pending=False,
            technology="solar",
            water_m3=F("required_m3"),
            people_served=site.people,
            **money,
        )
    results = [site.chosen.result for site in project.sites.all()]
    budget = int(sum(result.investment for result in results) / 2)
    choices = (choice for size in range(9) for choice in combinations(results, size))
    affordable = (c for c in choices if sum(result.investment for result in c) <= budget)
    best = max(affordable, key=lambda choice: sum(result.people_served for result in choice))
    asked = {"budget": budget, "aim": "people_served", "money": f"USD-{results[0].price_year}"}
    page = get(owner, "budget", project, **asked)
    assert page.context["shortlist"].totals.people_served == sum(r.people_served for r in best)
    file = get(owner, "budget", project, download="csv", **asked)
    assert len(file.content.splitlines()) == 1 + len(best)
    assert "too small for any site" in text_of(
        get(owner, "budget", project, **asked | {"budget": 1})
    )
    assert "more than 0" in text_of(get(owner, "budget", project, **asked | {"budget": -1}))


def test_bulk_actions_reach_only_the_projects_sites_and_records(world, owner, project):
    for code in (world.site.code, "nonsense"):
        for action in ("appraise", "csv"):
            assert owner.post(bulk_url(project, f"action={action}&sites={code}")).status_code == 404
    theirs = store_record(Organisation.objects.get(name="Theirs").pk, "Theirs", steady_wind())
    url = bulk_url(world.project, "action=record&scope=all")
    assert "record" in errors(owner.post(url, {"record": theirs.code}))
    viewer = world.client("viewer")
    assert viewer.get(url).status_code == 403
    assert b"Flamengos" in viewer.get(bulk_url(world.project, "action=csv&scope=all")).content
    assert not world.project.jobs.exists()


def test_asking_again_stores_nothing_new_and_names_incomplete_sites(owner, project, bring):
    bring(MIXED, answered=True)
    load_site(project, hamlet(), None)
    work()
    count = Result.objects.count()
    owner.post(bulk_url(project, "action=recommend&scope=all"))
    work()
    assert Result.objects.count() == count
    page = text_of(owner.get(project.get_absolute_url()))
    assert "Done: 4. Not done: 1 Bare: The inputs of this site are not complete yet." in page


def test_a_record_is_assigned_to_the_filtered_sites_and_typed_wind_unlinks_it(
    world, owner, project, bring
):
    sites = bring(MIXED)
    record = store_record(world.organisation.pk, "Mast", steady_wind())
    owner.post(bulk_url(project, "action=record&scope=all&q=windy"), {"record": record.code})
    work()
    assert [use.scenario.site for use in record.uses.all()] == [sites["1"]]
    assert sites["1"].scenarios.get().result.data["simulated"]
    assert not project.jobs.filter(kind="recommend").exists()
    bring("reference,wind_m_s\n1,4\n")
    assert not record.uses.exists()


def test_an_import_queues_one_job_for_all_its_answers(project, bring):
    sites = bring(MIXED, answered=True)
    kinds = [job.kind for job in project.jobs.order_by("pk")]
    assert kinds == ["sites-appraise", "sites-recommend"]
    assert all(sites[key].chosen.result.cheapest for key in "123")


def test_a_large_project_moves_to_another_book_on_the_worker(owner, project, bring, monkeypatch):
    monkeypatch.setattr(repricing, "MOST_REPRICED_AT_ONCE", 2)
    site = bring(MIXED, answered=True)["2"]
    before = site.chosen.result
    other = PriceBookVersion.objects.get(book__slug="handbook")
    submit(owner, bulk_url(project, "action=book"), book_version=other.code)
    assert site.scenarios.get().result == before
    assert (
        b"are being repriced" in owner.get(reverse("project-prices", args=[project.code])).content
    )
    work()
    scenario = site.scenarios.get()
    assert scenario.result.price_year == other.price_year != before.price_year
    assert read_snapshot(scenario.result.snapshot) == describe(scenario)
    assert not scenario.result.pending


def test_the_map_describes_only_its_own_projects_sites(world, owner, project, bring):
    sites = bring(MIXED)
    asked = f"{sites['4'].pk},{world.site.pk},x,²,{'9' * 30},"
    described = get(owner, "sites-map", project, described=asked).json()
    assert described.keys() == {str(sites["4"].pk)}
    assert described[str(sites["4"].pk)] == {
        "url": sites["4"].get_absolute_url(),
        "lines": ["Candidate", "Inputs incomplete", "", "", ""],
    }
