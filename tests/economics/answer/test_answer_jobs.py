"""From a save to its answer: the first estimate, the job, and what is kept between them."""

import re

import pytest
from django.db import connection
from django.urls import reverse

from common.engine import limits
from common.engine.messages import refusal
from economics.engine.systems.recommend import recommend
from economics.models.memory import SimulationMemory
from economics.systems import answering
from economics.systems.jobs import RecommendAll
from exchange.sites.loading import load_site
from projects.access import rate_limits
from projects.jobs import runner
from projects.jobs.queue import cancel
from projects.models import Job
from tests.answered import answered, hamlet, options, saved, shown
from tests.hourly_sites import page, work
from tests.pages import submit, text_of

HEADLINE = ("cheapest", "technology", "unit_cost", "annual_cost", "investment", "water_m3")


def statuses(world):
    return [job.status for job in world.scenario.jobs.order_by("pk")]


@pytest.fixture
def runs(monkeypatch, own_memory):
    """For each run of the engine, whether it had to simulate anything."""
    noted = []

    def noting(*arguments, memory, **more):
        found = recommend(*arguments, memory=memory, **more)
        noted.append(memory.changed)
        return found

    monkeypatch.setattr(answering, "recommend", noting)
    return noted


def test_a_save_gives_a_first_estimate_and_a_worker_replaces_it(world):
    saved(world)
    first = world.scenario.result
    assert first.pending
    assert not any(getattr(first, key) for key in (*HEADLINE, "rotor_diameter_m", "people_served"))
    assert statuses(world) == ["queued"]

    work()
    result, best = world.scenario.result, recommend(hamlet()).answer
    assert (result.pending, result.snapshot, statuses(world)) == (False, first.snapshot, ["done"])
    assert (result.cheapest, result.technology, best.name) == ("Solar pump", "solar", "Solar pump")
    assert float(result.annual_cost) == pytest.approx(best.annual_cost)
    assert float(result.investment) == pytest.approx(
        500 + 2 * best.pumps[0].peak_wp + 75 * best.tank_m3
    )
    assert result.people_served == pytest.approx(best.water_m3 / 365 / 0.04)
    assert result.rotor_diameter_m is None
    # Any engine burns fuel in proportion to its water, and solar burns none.
    diesel = shown(world).recommendation.system("Diesel pump")
    litres_per_m3 = diesel.costs.energy_cost / 3.0 / diesel.water_m3
    assert result.fuel_saved_l == pytest.approx(litres_per_m3 * best.water_m3)
    assert result.wind_extra_percent > 0
    assert shown(world).findings.appraisal.required_m3 == 365 * 15


def test_a_first_estimate_names_no_winner_on_any_page(world, owner):
    saved(world)
    code = world.project.code
    owner.post(reverse("revisions", args=[code]), {"title": "Offer"})
    addresses = [page(world, route) for route in ("scenario", "compare", "hours")]
    addresses += [reverse(route, args=[code]) for route in ("project", "dashboard", "sites-map")]
    addresses.append(reverse("revision", args=[world.project.revisions.get().code]))
    for address in addresses:
        response = owner.get(address)
        # A list's filter names every kind of answer.
        response.content = re.sub(r"(?s)<select.*?</select>", "", response.text)
        text = text_of(response)
        assert "being calculated" in text.lower() or "When the answer has been" in text, address
        assert "is the cheapest option that" not in text, address
        # So does the data of the map's legend.
        assert "No pump meets the requirements" not in text.partition('"labels":')[0], address
    listed = owner.get(reverse("project", args=[code]), {"verdict": "none"})
    assert "No site matches" in text_of(listed)
    assert "Flamengos" in text_of(
        owner.get(reverse("project", args=[code]), {"verdict": "pending"})
    )
    assert "1 site is still waiting" in text_of(owner.get(reverse("revisions", args=[code])))
    [feature] = owner.get(reverse("sites-geojson", args=[code])).json()["features"]
    assert feature["properties"]["answer_pending"] is True


@pytest.mark.parametrize("finished", [False, True])
def test_saving_unchanged_inputs_starts_nothing_more(world, owner, finished):
    saved(world)
    if finished:
        work()
    before = world.scenario.result
    assert submit(owner, page(world, "hours-settings")).status_code == 302
    assert owner.post(page(world, "recalculate")).status_code == 302
    assert world.scenario.result == before
    assert statuses(world) == ["done" if finished else "queued"]


def test_a_change_cancels_the_older_job_whose_answer_never_replaces_the_newer(world):
    saved(world)
    older = runner.claim()
    saved(world, hamlet(option=options(fuel_price=4)))
    newer = world.scenario.result
    assert statuses(world) == ["cancelled", "queued"]
    answering.answer(older.job.snapshot, world.organisation.pk, lambda share: None)
    assert world.scenario.result == newer


def test_a_job_that_runs_twice_stores_one_answer(world):
    saved(world)
    chunk = runner.claim()
    runner.run(chunk)
    answering.answer(chunk.job.snapshot, world.organisation.pk, lambda share: None)
    assert chunk.job.snapshot.results.filter(pending=False).count() == 1


@pytest.mark.parametrize("ending", ["cancelled", "failed"])
def test_a_job_that_ended_without_an_answer_can_be_started_again(world, owner, monkeypatch, ending):
    def failing(*arguments, **more):
        raise refusal("test", "The record is damaged.")

    saved(world)
    with monkeypatch.context() as patched:
        patched.setattr(answering, "recommend", failing)
        work() if ending == "failed" else cancel(world.scenario.jobs.all())
    response = owner.get(page(world, "scenario"))
    assert "so the first estimate is shown" in text_of(response)
    assert ("The record is damaged" in text_of(response)) == (ending == "failed")
    assert b'hx-trigger="load, submit"' not in response.content
    owner.post(page(world, "recalculate"))
    work()
    assert (statuses(world), world.scenario.result.cheapest) == ([ending, "done"], "Solar pump")


def test_a_price_alone_simulates_nothing_and_going_back_runs_nothing(world, runs):
    first = answered(world)
    memory = bytes(SimulationMemory.objects.get().content)
    dearer = answered(world, hamlet(option=options(fuel_price=3.1)))
    assert dearer.system("Diesel pump").annual_cost > first.system("Diesel pump").annual_cost
    assert runs == [True, False]
    assert bytes(SimulationMemory.objects.get().content) == memory

    saved(world)
    assert shown(world).recommendation == first
    assert statuses(world) == ["done", "done"]
    assert world.scenario.snapshots.last() == world.scenario.result.snapshot


def test_the_answer_is_outside_the_limit_on_unfinished_jobs(world, owner, monkeypatch):
    monkeypatch.setattr(limits, "UNFINISHED_JOBS", 1)
    saved(world)
    RecommendAll.for_waiting(world.project, world.people["owner"])
    rate_limits.refuse_more_jobs(world.people["owner"])
    assert owner.post(page(world, "interest-sweep")).status_code == 302
    assert owner.post(page(world, "interest-sweep")).status_code == 429
    assert submit(owner, page(world, "hours-settings"), seed="2").status_code == 302
    assert world.scenario.jobs.active().filter(kind="recommend").count() == 1


def test_the_engine_runs_outside_any_transaction(world, monkeypatch):
    def noting(*arguments, **more):
        depths.append(len(connection.atomic_blocks))
        return recommend(*arguments, **more)

    depths = []
    monkeypatch.setattr(answering, "recommend", noting)
    saved(world)
    cancel(world.scenario.jobs.all())
    RecommendAll.for_waiting(world.project, None)
    work()
    assert depths == [len(connection.atomic_blocks)]


def test_a_single_save_goes_before_the_rest_of_a_batch(world):
    for _ in range(4):
        load_site(world.project, hamlet(), None)
    cancel(Job.objects.all())
    RecommendAll.for_waiting(world.project, None)
    assert runner.claim().job.kind == "sites-recommend"
    saved(world)
    assert [runner.claim().job.kind for _ in range(2)] == ["recommend", "sites-recommend"]


def test_one_site_that_breaks_the_engine_leaves_the_batch_going(world, monkeypatch):
    def breaking(site, *arguments, **more):
        return recommend(site, *arguments, **more) if site.name == "Sound" else 1 / 0

    monkeypatch.setattr(answering, "recommend", breaking)
    sound = load_site(world.project, hamlet(name="Sound"), None)
    cancel(Job.objects.all())
    RecommendAll.for_waiting(world.project, None)
    work()
    assert [row["name"] for row in Job.objects.first().result["named"]] == ["Flamengos"]
    assert sound.scenarios.get().result.cheapest == "Solar pump"
