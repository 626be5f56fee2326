"""When jobs count as stalled, and who says so."""

import errno
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from common.storage import disk
from projects.jobs import runner, tasks
from projects.jobs.kinds import JobKind, JobOutcome
from projects.jobs.queue import submit
from projects.jobs.stalls import NO_WORKER, NOT_TAKEN, stall
from projects.models import Chunk, Job, Organisation, Worker
from tests.api import program
from tests.pages import text_of
from tests.routes import studies


class Writes(JobKind):
    name = "test-writes"
    room = True

    def run(self, job, index, progress):
        progress(0.5)
        if not self.room:
            raise OSError(errno.ENOSPC, "No space left on device")
        return JobOutcome()

    def finish(self, job):
        return "written"


def ago(seconds):
    return timezone.now() - timedelta(seconds=seconds)


@pytest.fixture
def start(db, settings, tmp_path):
    """Starts a job that has waited for ten minutes, beside a worker whose heart beats."""
    settings.DATA_DIR, settings.JOB_LEASE_SECONDS = tmp_path, 30
    Worker.objects.create(name="beating", seen_at=timezone.now())
    organisation = Organisation.objects.create(name="Busy")
    return lambda chunks=1, waited=600: submit(
        Writes, None, chunks, organisation=organisation, created_at=ago(waited)
    )


def test_work_that_nobody_takes_is_a_stall_whatever_the_heartbeat_says(start, client):
    assert client.get("/healthz").text == "ok\n"
    start(waited=5)
    assert stall() is None
    start()
    assert stall() == NOT_TAKEN
    health = client.get("/healthz")
    assert (health.status_code, health.text) == (200, "jobs stalled\n")
    Worker.objects.all().delete()
    assert stall() == NO_WORKER


def test_a_worker_on_a_long_chunk_is_no_stall_until_its_lease_has_long_passed(start):
    start(), start()
    runner.claim()
    Job.objects.exclude(served_at=None).update(served_at=ago(500))
    held = Chunk.objects.exclude(held_until=None)
    for lapsed, expected in ((-10, None), (10, None), (40, NOT_TAKEN)):
        held.update(held_until=ago(lapsed))
        assert stall() == expected


def test_the_moment_between_two_jobs_is_no_stall(start):
    start(), start()
    runner.run(runner.claim())
    assert stall() is None
    Job.objects.exclude(ended_at=None).update(ended_at=ago(40))
    assert stall() == NOT_TAKEN


def test_pages_and_the_api_tell_of_a_stall(start, world, owner):
    call = program(world.people["owner"])
    site = f"/sites/{world.site.code}/recommendation"
    assert call.get(site)["stalled"] is False
    job = submit(Writes, None, organisation=world.organisation, project=world.project)
    Job.objects.update(created_at=ago(600))
    for page in (reverse("job-progress", args=[job.code]), world.site.get_absolute_url()):
        assert "no background worker is processing them" in text_of(owner.get(page))
    assert call.get(site)["stalled"] is True

    (study,) = studies.study(world)
    assert call.get(f"/studies/{study}")["stalled"] is False
    Job.objects.update(status="queued", created_at=ago(600), ended_at=None)
    Chunk.objects.update(held_until=None)
    assert call.get(f"/studies/{study}")["stalled"] is True


def test_a_job_outlasts_a_full_disk(start, client, monkeypatch):
    job = start()
    monkeypatch.setattr(Writes, "room", False)
    for _ in range(2 * runner.MOST_ATTEMPTS):
        tasks.work()
        Chunk.objects.update(held_until=ago(1))
    assert stall() == disk.FULL
    assert client.get("/healthz").text == "disk full\n"
    monkeypatch.setattr(Writes, "room", True)
    tasks.work()
    job.refresh_from_db()
    assert job.result == "written"


def test_a_chunk_past_the_time_limit_fails_without_a_pool(start, settings):
    job, settings.CELERY_TASK_SOFT_TIME_LIMIT = start(), -1
    tasks.work()
    job.refresh_from_db()
    assert job.status == "failed"
