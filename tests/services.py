"""The real parts that tests run against. A test skips when one is missing, unless in CI."""

import atexit
import functools
import os
import pickle
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psycopg2
import pytest

ROOT = Path(__file__).parent.parent


def missing(reason):
    if os.environ.get("WINDWELL_TEST_REQUIRE_ALL"):
        pytest.fail(f"Nothing may be skipped, but {reason}")
    pytest.skip(reason)


def program(name, *other_names):
    found = next(filter(None, map(shutil.which, (name, *other_names))), None)
    return found or missing(f"{name} is not on PATH")


def needs_linux(reason):
    if sys.platform != "linux":
        missing(f"{reason} needs Linux")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, seconds=90):
    """A costly condition is tried less often, which leaves the processor to what is awaited."""
    deadline = time.monotonic() + seconds
    while True:
        began = time.monotonic()
        if found := condition():
            return found
        assert began < deadline, f"Gave up waiting for {what}"
        time.sleep(min(1, 0.05 + 5 * (time.monotonic() - began)))


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def process(command, log, env=None, cwd=ROOT):
    """Run a command in a process group of its own, and leave none of that group behind."""
    with log.open("ab") as output:
        started = subprocess.Popen(
            command, cwd=cwd, env=env, stdout=output, stderr=output, start_new_session=True
        )
    try:
        yield started
    finally:
        if group_alive(started):
            if sys.platform == "win32":
                subprocess.run(["taskkill", "/F", "/T", "/PID", str(started.pid)])
            else:
                os.killpg(started.pid, signal.SIGKILL)
        started.wait()


def group_alive(started):
    running = started.poll() is None
    if sys.platform == "win32":
        return running
    try:
        os.killpg(started.pid, 0)
    except (ProcessLookupError, PermissionError):  # macOS gives the second for ended processes.
        return False
    return True


@contextmanager
def redis_server(folder, port=None):
    """A private Redis, which a test may kill. Yields its URL."""
    port = port or free_port()
    command = [program("redis-server"), "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with process([*command, "--dir", str(folder)], folder / "redis.log"):
        wait_until(lambda: listening(port), "Redis")
        yield f"redis://127.0.0.1:{port}/0"


@contextmanager
def postgres_database(copy_of=None):
    """A new database on the server that TEST_DATABASE_URL names. Yields its URL."""
    server = os.environ.get("TEST_DATABASE_URL") or missing("TEST_DATABASE_URL names no PostgreSQL")
    name = f"windwell_{uuid.uuid4().hex}"
    connection = psycopg2.connect(server)
    connection.autocommit = True
    template = f"TEMPLATE {urlsplit(copy_of).path[1:]}" if copy_of else ""
    connection.cursor().execute(f"CREATE DATABASE {name} {template}")
    try:
        yield urlsplit(server)._replace(path=f"/{name}").geturl()
    finally:
        connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")
        connection.close()


def environment(data_dir, **more):
    """The environment of an installation of its own, with the product's settings."""
    unset = {"DATABASE_URL": "", "BROKER_URL": "", "SECRET_KEY": "", "WINDWELL_ADDRESS": ""}
    own = {"DJANGO_SETTINGS_MODULE": "config.settings", "WINDWELL_DATA_DIR": str(data_dir)}
    return {**os.environ, **unset, **own, **more}


def manage(*arguments, env):
    command = [sys.executable, "manage.py", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True, check=False)


def inside(function, *arguments, env):
    """Call "module:function" in a process that is set up for an installation. Gives its result."""
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer")
        command = [sys.executable, "-m", "tests.call", answer, function, *map(str, arguments)]
        ran = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stderr
        return pickle.loads(answer.read_bytes())


@functools.cache
def _migrated_database():
    with tempfile.TemporaryDirectory() as folder:
        inside("tests.quick_migrations:migrate", env=environment(folder))
        return Path(folder, "windwell.sqlite3").read_bytes()


def migrated(data_dir):
    """Give a data folder a copy of a new database, which spares it the migrations."""
    data_dir.mkdir(parents=True, exist_ok=True)
    (data_dir / "windwell.sqlite3").write_bytes(_migrated_database())
    return data_dir


@functools.cache
def _migrated_template():
    kept = ExitStack()
    atexit.register(kept.close)
    url = kept.enter_context(postgres_database())
    with tempfile.TemporaryDirectory() as folder:
        inside("tests.quick_migrations:migrate", env=environment(folder, DATABASE_URL=url))
    return url


def migrated_postgres():
    """As `postgres_database`, with the tables made."""
    return postgres_database(copy_of=_migrated_template())


@dataclass
class Served:
    process: subprocess.Popen
    url: str
    setup_link: str | None
    log: Path
    env: dict


@contextmanager
def serving(folder, *flags, command=(sys.executable, ROOT / "manage.py"), **more):
    """Run `serve` from the folder. It is given a migrated database, unless it has a data folder."""
    if not (folder / "data").exists():
        migrated(folder / "data")
    env, log = environment(folder / "data", PORT=str(free_port()), **more), folder / "serve.log"
    log.write_text("")
    with process([*command, "serve", *flags], log, env, cwd=folder) as started:

        def address():
            assert started.poll() is None, log.read_text()
            return re.search(r"running at (\S+)/ ", log.read_text())

        url = wait_until(address, "the server")[1]
        link = re.search(r"\S+/setup/\S+", log.read_text())
        yield Served(started, url, link and link[0], log, env)
