"""The rules of the queue, one step at a time. tests/workers has the real processes."""

from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.db import InterfaceError, OperationalError
from django.urls import reverse
from django.utils import timezone

from common.engine.messages import refusal
from projects.jobs import runner, tasks
from projects.jobs.kinds import JobKind, JobOutcome
from projects.jobs.queue import cancel, submit, submit_for
from projects.models import Chunk, Job, Organisation, Worker
from tests.pages import text_of

FAULTS = {
    "refused": refusal("no", "That can't be."),
    "bug": ZeroDivisionError("secret detail"),
    "database": OperationalError(),
    "connection": InterfaceError(),
}


class Squares(JobKind):
    name = "test-squares"

    def run(self, job, index, progress):
        if "fault" in job.parameters:
            raise FAULTS[job.parameters["fault"]]
        return JobOutcome(index**2)

    def finish(self, job):
        return [chunk.result for chunk in job.chunks.all()]


def start(world, chunks, **parameters):
    return submit_for(world.scenario, Squares, None, chunks, **parameters)


def now(job):
    return Job.objects.get(pk=job.pk)


def lapse():
    Chunk.objects.update(held_until=timezone.now() - timedelta(seconds=1))


def test_chunks_finish_in_any_order_and_each_is_taken_once(world):
    job = start(world, 3)
    taken = [runner.claim() for _ in range(3)]
    assert runner.claim() is None
    for chunk in reversed(taken):
        assert now(job).status == "running"
        runner.run(chunk)
    assert (now(job).status, now(job).result) == ("done", [0, 1, 4])


def test_a_chunk_stored_twice_keeps_its_first_outcome(world):
    job = start(world, 2)
    slow = runner.claim()
    lapse()
    again = runner.claim()
    assert again == slow
    runner.store(again, JobOutcome("first"))
    runner.store(slow, JobOutcome("second"))
    runner.run(runner.claim())
    runner.store(slow, JobOutcome("third"))
    assert now(job).result == ["first", 1]


def test_a_small_job_of_another_organisation_waits_for_one_chunk_at_most(world):
    for _ in range(3):
        start(world, 50)
    runner.run(runner.claim())
    theirs = Organisation.objects.get(name="Theirs")
    small = submit(Squares, None, 2, organisation=theirs)
    turns = []
    for _ in range(3):
        runner.run(chunk := runner.claim())
        turns.append(chunk.job.organisation.name)
    assert turns == ["Theirs", "Ours", "Theirs"]
    assert now(small).status == "done"


def test_the_jobs_of_one_organisation_take_turns_too(world):
    large, small = start(world, 50), start(world, 1)
    assert [runner.claim().job for _ in range(3)] == [large, small, large]


@pytest.mark.parametrize("whose", ["Ours", "Theirs"])
def test_a_stream_of_small_jobs_leaves_a_large_one_every_other_turn(world, whose):
    large, taken = start(world, 50), []
    for _ in range(6):
        for _ in range(2):
            small = start(world, 1)
            Job.objects.filter(pk=small.pk).update(
                organisation=Organisation.objects.get(name=whose)
            )
        runner.run(chunk := runner.claim())
        taken.append(chunk.job == large)
    assert taken == [True, False] * 3


@pytest.mark.parametrize(("fault", "code"), [("refused", "no"), ("bug", "job-crashed")])
def test_a_fault_fails_the_job_with_a_message_and_no_chunks(world, fault, code):
    job = start(world, 3, fault=fault)
    runner.run(runner.claim())
    assert (now(job).status, now(job).problems[0]["code"]) == ("failed", code)
    assert "secret" not in str(now(job).problems)
    assert not job.chunks.exists()


@pytest.mark.parametrize("fault", ["database", "connection"])
def test_a_database_outage_leaves_the_chunk_to_run_again(world, fault):
    start(world, 1, fault=fault)
    with pytest.raises(type(FAULTS[fault])):
        runner.run(runner.claim())
    lapse()
    assert runner.claim().attempts == 2


def test_a_chunk_that_keeps_killing_its_worker_fails_the_job(world):
    job = start(world, 1)
    for _ in range(runner.MOST_ATTEMPTS):
        runner.claim()
        lapse()
    runner.run(runner.claim())
    assert now(job).status == "failed"


def test_an_outcome_after_cancelling_is_dropped_and_a_finished_job_stays(world):
    done = start(world, 1)
    runner.run(runner.claim())
    job, chunk = start(world, 1), runner.claim()
    cancel([job, done])
    runner.run(chunk)
    assert (now(job).status, now(job).result, job.chunks.count()) == ("cancelled", None, 0)
    assert (now(done).status, now(done).result) == ("done", [0])


@pytest.mark.parametrize("deleted", ["site", "project"])
def test_a_job_that_a_deletion_missed_is_cancelled_unrun(world, deleted):
    job = start(world, 2)
    getattr(world, deleted).soft_delete()
    runner.run(runner.claim())
    assert (now(job).status, job.chunks.count()) == ("cancelled", 0)


def test_the_bar_shows_progress_time_left_and_a_missing_worker(world, owner):
    job = start(world, 4)
    url = reverse("job-progress", args=[job.code])
    runner.run(runner.claim())
    Job.objects.update(started_at=timezone.now() - timedelta(minutes=10))
    Worker.objects.create(name="gone", seen_at=timezone.now() - timedelta(hours=1))
    text = text_of(owner.get(url))
    assert "25%. About 30 minutes left" in text
    assert "No background worker is running" in text
    Worker.objects.update(seen_at=timezone.now())
    assert "No background worker" not in text_of(owner.get(url))
    owner.post(reverse("job-cancel", args=[job.code]))
    assert owner.get(url).headers["HX-Refresh"] == "true"


def test_the_heartbeat_outlives_a_closed_connection_and_forgets_killed_workers(db, monkeypatch):
    monkeypatch.setattr(tasks, "connection", Mock())
    monkeypatch.setattr(runner, "work_is_waiting", Mock(side_effect=InterfaceError))
    Worker.objects.create(name="killed", seen_at=timezone.now() - timedelta(days=2))
    Worker.objects.create(name="busy", seen_at=timezone.now())
    assert tasks._report_for_work("new") is False
    assert {worker.name for worker in Worker.objects.all()} == {"busy", "new"}
