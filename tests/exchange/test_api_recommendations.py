"""The answer through the API, beside what `recommend --json` prints for the same site."""

import json
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import call_command
from django.utils import timezone

from common.engine import limits
from economics.systems.results import snapshot_data
from projects.jobs.queue import cancel
from projects.models import Job, Organisation, Site
from tests.answered import hamlet, saved
from tests.api import faults, program, stored_record
from tests.hourly_sites import page, work


@pytest.fixture
def call(world):
    return program(world.people["owner"])


def printed(world, owner, tmp_path):
    path, out = tmp_path / "site.toml", StringIO()
    path.write_bytes(owner.get(page(world, "site-export")).content)
    call_command("recommend", str(path), "--json", stdout=out)
    return json.loads(out.getvalue())


def test_a_site_is_pending_and_then_has_what_the_command_prints(world, owner, call, tmp_path):
    saved(world)
    address = f"/sites/{world.site.code}"
    waiting, estimate = call.get(f"{address}/recommendation"), call.get(address)
    assert (waiting["pending"], waiting["best"], waiting["systems"]) == (True, None, [])
    appraisal, headline = call.get(f"{address}/appraisal"), estimate["result"]
    assert (headline["first_estimate"], appraisal["hours_pending"]) == (True, False)
    assert headline["cheapest"] == appraisal["cheapest"] is not None
    assert headline["rotor_diameter_m"] == appraisal["rotor_diameter_m"]
    listed = f"/projects/{world.project.code}/sites"
    for query, count in (
        (f"technology={headline['technology']}", 1),
        *(("verdict=screening", 1), ("verdict=pending", 1)),
        *(("verdict=none", 0), ("verdict=firm", 0), ("technology=hand", 0)),
    ):
        assert call.get(f"{listed}?{query}")["count"] == count, query

    work()
    found, expected = call.get(f"{address}/recommendation"), printed(world, owner, tmp_path)
    assert (found["pending"], found["status"], found["best"]) == (False, "done", "Solar pump")
    assert {key: found[key] for key in expected} == expected
    after = call.get(address)
    assert (after["version"], after["result"]["first_estimate"]) == (estimate["version"], False)
    assert after["result"]["annual_cost"] == pytest.approx(found["systems"][0]["annual_cost"])
    assert after["result"].keys() == headline.keys()


def test_a_cancelled_answer_is_no_longer_pending(world, call):
    saved(world)
    cancel(world.scenario.jobs.all())
    found = call.get(f"/sites/{world.site.code}/recommendation")
    assert (found["pending"], found["status"]) == (False, "cancelled")


def test_a_description_is_answered_at_an_address_and_stores_no_site(world, owner, tmp_path):
    call = program(world.people["viewer"], may_write=False)
    response = call("POST", "/recommendations", snapshot_data(hamlet()))
    started = response.json()
    assert (response.status_code, response["Location"]) == (202, started["url"])
    address = started["url"].removeprefix("http://testserver/api")
    assert call.get(address)["pending"]
    work()
    found = call.get(address)
    assert (found["pending"], Site.objects.count()) == (False, 1)
    saved(world)
    expected = printed(world, owner, tmp_path)
    assert {key: found[key] for key in expected} == expected

    Job.objects.update(ended_at=timezone.now() - timedelta(hours=25))
    assert call("GET", address).status_code == 404


def test_a_description_may_name_only_a_record_that_its_sender_may_use(world, call):
    record = stored_record(world, Organisation.objects.get(name="Theirs"))
    body = snapshot_data(hamlet(wind={"record_sha256": record.sha256}))
    assert "wind.record_sha256" in faults(call("POST", "/recommendations", body))
    assert program(world.people["stranger"])("POST", "/recommendations", body).status_code == 202


def test_descriptions_count_among_a_persons_unfinished_jobs(call, monkeypatch):
    monkeypatch.setattr(limits, "UNFINISHED_JOBS", 1)
    sent = [call("POST", "/recommendations", snapshot_data(hamlet())) for _ in range(2)]
    assert [response.status_code for response in sent] == [202, 429]
