"""A Windwell of a benchmark's own: its settings, its first user, its workers and its sites."""

import os
import sys
import tempfile
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from subprocess import Popen
from typing import Any

import django

from tests import services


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
        from projects.changes import create_project
        from projects.models import Project

        return create_project(Project(organisation=self.organisation, name="Benchmark"), self.user)

    def import_sites(self, count: int) -> Any:
        """A project of made-up villages. It needs workers, and `setup_test_environment`."""
        from tests.portfolio import confirm, made_up_rows, upload

        project, rows, started = self.new_project(), list(made_up_rows(count)), time.perf_counter()
        preview = upload(self.client, project, rows)
        previewed = time.perf_counter()
        confirm(self.client, preview)
        while project.jobs.active().exists():
            assert time.perf_counter() - previewed < 120 + count / 5, "The import never ended."
            time.sleep(0.25)
        total = time.perf_counter() - previewed
        assert project.sites.filter(chosen__result__isnull=False).count() == count
        appraising, importing = (
            (j.ended_at - j.started_at).total_seconds() for j in project.jobs.all()
        )
        print(
            f"{count:,} sites: {previewed - started:.1f} s to preview, then {total:.1f} s from "
            f"Import to the last result (import {importing:.1f} s, appraisal {appraising:.1f} s)"
        )
        return project
