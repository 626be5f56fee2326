"""A Windwell of a benchmark's own: its settings, its first user, its workers and its sites."""

import os
import sys
import tempfile
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from subprocess import Popen
from typing import Any
from unittest.mock import patch

import django

from tests import services

ANSWERED_SITES = 20


def add_service_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--database-url", default="", help="a scratch PostgreSQL database")
    parser.add_argument("--broker-url", default="", help="a scratch Redis")


@contextmanager
def installation(asked: Namespace) -> Iterator[Path]:
    """Set Django up in a temporary folder, on the services that the flags name."""
    with tempfile.TemporaryDirectory() as folder:
        urls = {"DATABASE_URL": asked.database_url, "BROKER_URL": asked.broker_url}
        os.environ.update(services.environment(folder, **urls))
        django.setup()
        yield Path(folder)


def workers(folder: Path, count: int) -> AbstractContextManager[Popen]:
    command = [sys.executable, "-m", "celery", "--app=config", "worker", f"-c{count}"]
    command += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    return services.process(command, folder / "worker.log")


class Owner:
    """The one member of a new organisation, signed in to Django's test client."""

    def __init__(self, name: str) -> None:
        from django.core.management import call_command
        from django.test import Client

        from projects.models import Organisation, User

        call_command("migrate", verbosity=0)
        self.user = User.objects.create_user(f"{name}@example.org")
        self.organisation = Organisation.objects.create(name=name)
        self.client = Client(SERVER_NAME="localhost")
        self.client.force_login(self.user)

    def new_project(self) -> Any:
        from projects.models import Project
        from projects.sites.changes import create_project

        return create_project(Project(organisation=self.organisation, name="Benchmark"), self.user)

    def import_sites(self, count: int) -> Any:
        """A project of made-up villages. It needs workers, and `setup_test_environment`."""
        from tests.portfolio import confirm, made_up_rows, upload

        project, rows, started = self.new_project(), list(made_up_rows(count)), time.perf_counter()
        # The pages wait for the real workers, as a browser does.
        with patch("tests.imports.runner", run=lambda chunk: time.sleep(0.2)):
            preview = upload(self.client, project, rows)
            previewed = time.perf_counter()
            confirm(self.client, preview)
        importing = time.perf_counter() - previewed
        _wait(lambda: project.jobs.filter(kind="sites-recommend").exists(), 120 + count / 5)
        total = time.perf_counter() - previewed
        assert project.sites.filter(chosen__result__isnull=False).count() == count
        answering, appraisal = project.jobs.all()[:2]
        appraising = (appraisal.ended_at - appraisal.started_at).total_seconds()
        print(
            f"{count:,} sites: {previewed - started:.1f} s to preview, then {total:.1f} s from "
            f"Import to the last first estimate (import {importing:.1f} s, appraisal "
            f"{appraising:.1f} s)"
        )
        _answer_a_few(project, answering, min(count, ANSWERED_SITES))
        return project


def _wait(reached: Callable[[], bool], seconds: float) -> None:
    last = time.perf_counter() + seconds
    while not reached():
        assert time.perf_counter() < last, "The import never ended."
        time.sleep(0.25)


def _answer_a_few(project: Any, job: Any, count: int) -> None:
    """Time the first answers. The other sites borrow those, so that pages have figures to show."""
    from projects.jobs.queue import cancel
    from projects.models import Result

    started = time.perf_counter()
    results = Result.objects.filter(pk__in=project.sites.values("chosen__result"))
    _wait(lambda: results.filter(pending=False).count() >= count, 120 + 30 * count)
    cancel([job])
    print(f"answers: {(time.perf_counter() - started) / count:.1f} s a site, over {count} sites")
    own = ("id", "code", "snapshot_id")
    answers = [
        {key: value for key, value in row.items() if key not in own}
        for row in results.filter(pending=False).values()[:count]
    ]
    waiting = list(results.filter(pending=True).values_list("pk", flat=True))
    for place, answer in enumerate(answers):
        Result.objects.filter(pk__in=waiting[place::count]).update(**answer)
