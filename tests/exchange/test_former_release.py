"""A project that release 0.1.0 archived, with its hours and each of its searches finished."""

from pathlib import Path

import pytest
from django.urls import reverse

from economics.systems.reliability.former_views import SEARCHES
from economics.systems.reliability.jobs import WIND_PUMP_HOURS, SpeedClasses
from projects.models import Chunk, Job
from projects.models.sharing import ShareLink
from projects.sharing import publishing
from tests.api import program
from tests.exchange.test_archive import export, imported, unpacked, work
from tests.pages import text_of

ARCHIVE = Path(__file__).with_name("archive-with-searches.zip").read_bytes()
AS_IT_WAS = "Wind pump is the cheapest that can do the job, at 0.367 USD/m³."


@pytest.fixture
def site(world):
    return imported(world, ARCHIVE).sites.get()


@pytest.fixture
def theirs(world):
    return world.client("stranger")


def test_its_results_are_shown_as_they_were_and_its_jobs_are_archived_again(world, site, theirs):
    code = site.chosen.code
    assert AS_IT_WAS in text_of(theirs.get(site.get_absolute_url()))
    assert AS_IT_WAS in text_of(theirs.get(site.project.get_absolute_url()))
    assert "0.82% of the demand is unmet" in text_of(theirs.get(reverse("hours", args=[code])))
    assert "tank of 75 m³" in text_of(theirs.get(reverse("speed-classes", args=[code])))
    for route in ("compare", "workbook", "report"):
        assert theirs.get(reverse(route, args=[code])).status_code == 200
    call = program(world.people["stranger"])
    assert call("GET", f"/sites/{site.code}/recommendation").status_code == 409
    assert call.get(f"/sites/{site.code}")["result"]["rotor_diameter_m"] == 4.3

    before, after = unpacked(ARCHIVE), unpacked(export(theirs, site.project))
    for table, key in (("job", "result"), ("job", "parameters"), ("result", "data")):
        assert [row[key] for row in after[f"projects.{table}"]] == [
            row[key] for row in before[f"projects.{table}"]
        ]


def test_the_bulk_action_gives_the_new_answer_and_the_revision_stays(world, site, theirs):
    link = ShareLink(revision=site.project.revisions.get(), label="Client")
    shared = reverse("shared-site", args=[publishing.issue(link, world.people["stranger"]), 1])
    theirs.post(reverse("sites-bulk", args=[site.project.code]) + "?action=optimise&scope=all")
    work()
    assert "Comparison of the systems" in text_of(theirs.get(site.get_absolute_url()))
    assert AS_IT_WAS in text_of(world.client("anonymous").get(shared))


def test_old_addresses_lead_to_the_answer_and_change_nothing(site, theirs):
    result, job = site.chosen.result, site.chosen.jobs.filter(kind=SpeedClasses.name).last()
    sent = [theirs.post(reverse("adopt-design", args=[job.code]), {"design": "best"})]
    for route in SEARCHES:
        address = reverse(route, args=[site.chosen.code])
        sent += [theirs.get(address), theirs.post(address)]
    assert {response.url for response in sent} == {site.get_absolute_url()}
    assert site.scenarios.get().result == result


def test_its_jobs_that_were_still_queued_end_without_a_fault(site):
    jobs = site.chosen.jobs.all()
    Job.objects.create(kind="sites-optimise", organisation=site.project.organisation).chunks.create(
        index=0
    )
    jobs.update(status="queued", result=None)
    Chunk.objects.filter(job__in=jobs).update(done=False)
    work()
    ended = {job.parameters.get("question", job.kind): job.status for job in Job.objects.all()}
    dropped = dict.fromkeys((*SEARCHES, WIND_PUMP_HOURS, "sites-optimise"), "cancelled")
    assert ended == dropped | {"speed-classes": "done", "archive-import": "done"}
