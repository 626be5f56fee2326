"""Whatever befalls workers and broker, a study ends with the results of an undisturbed run."""

import os
import re
import signal
from contextlib import suppress
from pathlib import Path

import pytest
import requests

from tests import services

NO_WORKER = "No background worker is running"


def attempts(installation, job, chunk):
    return installation.ask("state", job)["chunks"][chunk]["attempts"]


def test_two_workers_give_the_results_of_one_process(installation):
    summary, lines, _digest = installation.undisturbed
    assert lines == 1 + 100
    assert 0 < summary["impossible"] < 15
    assert installation.finished(installation.ask("start")) == installation.undisturbed


def test_one_process_killed_mid_chunk(installation):
    job, process = installation.start_and_pause(chunk=1)
    os.kill(process, signal.SIGKILL)
    installation.release(job)
    assert installation.finished(job) == installation.undisturbed
    assert attempts(installation, job, 1) >= 2


def test_every_process_killed_mid_chunk(installation):
    job, _ = installation.start_and_pause(chunk=1)
    installation.wait_until(
        lambda: NO_WORKER not in installation.ask("page", job), "the worker's heartbeat"
    )
    with installation.without_workers():
        installation.wait_until(lambda: NO_WORKER in installation.ask("page", job), "the warning")
        installation.release(job)
    assert installation.finished(job) == installation.undisturbed
    assert attempts(installation, job, 1) >= 2


def test_a_chunk_delivered_twice(installation):
    job, _ = installation.start_and_pause(chunk=1)

    def two_inside():
        installation.ask("deliver_again", job, 1)
        return len(installation.paused(job)) == 2

    installation.wait_until(two_inside, "a second worker to take the same chunk")
    installation.release(job)
    assert installation.finished(job) == installation.undisturbed


def test_the_broker_restarted_mid_study(installation):
    job, process = installation.start_and_pause(chunk=1)
    failures = installation.log("web").count("can't be reached")
    with installation.broker_down():
        installation.ask("wake")
        assert installation.log("web").count("can't be reached") == failures + 1
        # With its process gone, only a message through the new broker can finish the study.
        os.kill(process, signal.SIGKILL)
    installation.release(job)
    assert installation.finished(job) == installation.undisturbed


def test_the_broker_down_at_submission(installation):
    installation.finished(installation.ask("start"))
    failures = installation.log("web").count("can't be reached")
    with installation.broker_down():
        job = installation.ask("start")
        assert installation.log("web").count("can't be reached") == failures + 1
    assert installation.finished(job) == installation.undisturbed


@pytest.mark.parametrize("ending", ["cancel", "delete_site"])
def test_ending_a_study_leaves_nothing_running_or_stored(installation, ending):
    job, _ = installation.start_and_pause(chunk=1)
    installation.ask(ending, job)
    # The chunk is still held, so only the cancellation can bring its worker out.
    installation.wait_until(lambda: not installation.paused(job), "the worker to drop the chunk")
    assert installation.finished(installation.ask("start")) == installation.undisturbed
    assert installation.ask("state", job) == {"status": "cancelled", "chunks": []}


def test_serve_outlives_its_idle_workers_and_its_broker_forgets(installation):
    installation.wait_until(lambda: installation.ask("all_idle"), "the workers to be idle")
    installation.wait_until(lambda: installation.messages() == 0, "the broker to be empty")
    killed = installation.workers()
    assert killed
    for pid in killed:
        os.kill(pid, signal.SIGKILL)
    assert installation.finished(installation.ask("start")) == installation.undisturbed
    installation.wait_until(lambda: len(installation.workers() - killed) == len(killed), "new ones")
    assert "is being started again" in installation.log()


def test_serve_tells_of_workers_that_live_but_take_nothing(installation):
    def health():
        return requests.get(f"{installation.served.url}/healthz").text

    with installation.taking_nothing():
        job = installation.ask("start")
        words = "no background worker is processing them"
        installation.wait_until(lambda: words in installation.ask("page", job), "the page to tell")
        assert health() == "jobs stalled\n"
    assert installation.finished(job) == installation.undisturbed
    assert health() == "ok\n"


def test_serve_loses_no_write_of_five_editors_and_a_study_and_meets_no_lock(installation):
    job, _ = installation.start_and_pause(chunk=1)
    earlier = len(installation.log())
    saved, lost = installation.ask("edit_together", installation.served.url, job)
    installation.release(job)
    assert installation.finished(job) == installation.undisturbed
    assert saved >= 4
    assert lost == []
    log = installation.log()[earlier:]
    assert not re.search("locked|busy|Traceback", log), log


def test_serve_leaves_no_worker_behind_when_it_is_killed(installation):
    commands = [Path(f"/proc/{pid}/cmdline") for pid in installation.workers()]

    def running(command):
        with suppress(OSError):
            return b"config.worker" in command.read_bytes()

    assert commands
    assert all(map(running, commands))
    installation.parent.kill()
    installation.parent.wait()
    services.wait_until(lambda: not any(map(running, commands)), "the workers to end")
