"""An import is stored by short transactions, and yet is seen whole or not at all."""

from contextlib import suppress

import pytest
from django.apps import apps
from django.db import connection
from django.test import TestCase
from django.utils import timezone

from economics.systems.jobs import RecommendAll
from exchange.archive.container import Container
from exchange.archive.drafts import BATCH_ROWS, ImportDraft
from exchange.archive.jobs import ImportArchive
from projects.jobs import runner
from projects.jobs.kinds import JobStopped
from projects.jobs.queue import cancel
from projects.models import Chunk, Job, Organisation, Project
from sizing.models import SiteWind
from tests.api import stored_record
from tests.exchange.test_archive import export, install, repacked, send, unpacked, work

COMMENTS = 2 * BATCH_ROWS + 1


@pytest.fixture
def content(world, owner, monkeypatch):
    monkeypatch.setattr(RecommendAll, "for_waiting", lambda *arguments: None)
    SiteWind.objects.update(record=stored_record(world))
    install(world)
    world.site.comments.create(author=world.people["owner"], text="Dry")
    rows = unpacked(export(owner, world.project))
    return repacked(rows | {"projects.comment": rows["projects.comment"] * COMMENTS})


def start(world, content):
    theirs = Organisation.objects.get(name="Theirs")
    return ImportArchive.start(theirs, world.people["stranger"], content)


def counts():
    models = (model for model in apps.get_models() if model not in (Job, Chunk))
    return {model: model._base_manager.count() for model in models}


def test_a_request_reads_no_row_of_it(world, content, monkeypatch):
    monkeypatch.delattr(Container, "lines")
    assert send(world, content).status_code == 302


def test_no_transaction_is_open_between_batches_and_nobody_sees_a_part(world, content):
    job, user, usual = (
        start(world, content),
        world.people["stranger"],
        len(connection.atomic_blocks),
    )
    comments, stored = apps.get_model("projects.Comment").objects, set()

    def between_batches(share):
        assert len(connection.atomic_blocks) == usual
        if share > 0.5:
            stored.add(comments.count() - 1)
            assert not Project.objects.permitted(user).exists()
            assert not job.organisation.projects.exists()

    chunk = runner.claim()
    runner.store(chunk, ImportArchive().run(job, 0, between_batches))
    assert stored == {0, BATCH_ROWS, 2 * BATCH_ROWS, COMMENTS}
    assert Project.objects.permitted(user).get().sites.get().comments.count() == COMMENTS
    assert Organisation.objects.filter(memberships=None).count() == 0


def test_an_import_that_is_cancelled_half_way_leaves_nothing(world, content):
    before, job = counts(), start(world, content)

    def cancel_half_way(share):
        if share > 0.9 and Job.objects.get(pk=job.pk).active:
            assert Project.objects.count() == 2
            with TestCase.captureOnCommitCallbacks(execute=True):
                cancel([job])
            work()

    with pytest.raises(JobStopped):
        ImportArchive().run(job, 0, cancel_half_way)
    assert counts() == before


def test_an_import_that_runs_twice_is_stored_once(world, content):
    before, job = counts(), start(world, content)
    chunk = runner.claim()
    outcome = ImportArchive().run(job, 0, lambda share: None)
    # A second worker takes it for dead, begins a draft of its own, and does die.
    ImportDraft.begin(job)
    with suppress(JobStopped):
        runner.store(chunk, outcome)
    assert not job.organisation.projects.exists()
    Chunk.objects.update(held_until=timezone.now())
    work()
    added = {model.__name__: count - before[model] for model, count in counts().items()}
    assert job.organisation.projects.count() == 1
    assert [added[name] for name in ("Organisation", "Project", "User", "WindRecord")] == [
        0,
        1,
        1,
        1,
    ]
    assert added["Comment"] == COMMENTS
