"""An installation with real Celery workers, whose workers and broker a test may kill."""

import json
import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager

import pytest

from tests import services
from tests.workers.waiting import wait_until


class Redis:
    def __init__(self, folder):
        self.folder, self.port, self.running = folder, services.free_port(), ExitStack()
        self.url = self.running.enter_context(services.redis_server(folder, self.port))

    @contextmanager
    def down(self):
        """Killed, and started again with nothing of what it held."""
        self.running.close()
        try:
            yield
        finally:
            self.running.enter_context(services.redis_server(self.folder, self.port))


class EmbeddedBroker:
    def __init__(self, folder):
        self.path = folder / "broker.sqlite3"

    @contextmanager
    def down(self):
        """A file has no process to kill. It refuses everybody, and then has lost its messages."""
        with closing(sqlite3.connect(self.path, timeout=60, isolation_level=None)) as file:
            file.execute("BEGIN EXCLUSIVE")
            yield
            file.execute("DELETE FROM kombu_message")
            file.execute("COMMIT")


class Installation:
    def __init__(self, folder, broker, env, web):
        self.folder, self.broker, self.env, self.web = folder, broker, env, web
        self.worker, self.working = None, ExitStack()

    def ask(self, *call):
        """Call a function of tests/workers/inside.py."""
        self.check_worker()
        print(json.dumps(call), file=self.web.stdin, flush=True)
        answer = self.web.stdout.readline()
        assert answer, self.log("web")
        return json.loads(answer)

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def start_worker(self):
        """Two pool processes, as `serve` starts them."""
        if self.worker is None:
            command = [sys.executable, "-m", "celery", "--app=config", "worker", "--concurrency=2"]
            command += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
            command += ["--include=tests.workers.gate"]
            started = services.process(command, self.folder / "worker.log", self.env)
            self.worker = self.working.enter_context(started)

    def check_worker(self):
        assert self.worker is None or self.worker.poll() is None, self.log("worker")

    def kill_worker(self):
        self.working.close()
        self.worker = None

    def paused(self, job):
        """The processes that are half-way through the job's held chunk."""
        self.check_worker()
        return [int(path.name.rpartition("-")[2]) for path in self.folder.glob(f"inside-{job}-*")]

    def start_and_pause(self, chunk):
        job = self.ask("start", chunk)
        (process,) = wait_until(lambda: self.paused(job), "a worker to be inside the chunk")
        return job, process

    def release(self, job):
        for path in self.folder.glob(f"hold-{job}-*"):
            path.unlink()

    def finished(self, job):
        ended = ("done", "failed", "cancelled")
        wait_until(lambda: self.ask("state", job)["status"] in ended, "the study to end")
        assert self.ask("state", job)["status"] == "done", self.log("worker")
        return self.ask("results", job)


@pytest.fixture(scope="module", params=["embedded", "postgresql-redis"])
def installed(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("workers")
    with ExitStack() as stack:
        broker, more = EmbeddedBroker(folder), {"WINDWELL_JOB_LEASE_SECONDS": "3"}
        if request.param == "embedded":
            services.migrated(folder)
        else:
            more["DATABASE_URL"] = stack.enter_context(services.postgres_database())
            broker = Redis(folder)
            stack.enter_context(broker.running)
            more["BROKER_URL"] = broker.url
        env = services.environment(folder, **more)
        web = subprocess.Popen(
            [sys.executable, "-m", "tests.workers.inside"],
            cwd=services.ROOT,
            env=env,
            text=True,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stack.enter_context((folder / "web.log").open("w")),
        )
        stack.enter_context(web)
        stack.callback(web.kill)
        installation = Installation(folder, broker, env, web)
        stack.callback(installation.kill_worker)

        # Before any worker starts: the same study in one process, with nothing in its way.
        job = installation.ask("start")
        installation.ask("run_here")
        installation.undisturbed = installation.finished(job)
        yield installation


@pytest.fixture
def installation(installed):
    installed.start_worker()
    yield installed
    installed.release("*")
