"""A fresh copy of a seeded database for each run, so that no run warms the next."""

import hashlib
import os
import pwd
import shutil
import signal
import sqlite3
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psycopg2

from tests import services

SQLITE_FILE = "windwell.sqlite3"


def seed_name(sites: int) -> str:
    """A kept seed is used only with the migrations that made it."""
    migrations = sorted(services.ROOT.glob("*/migrations/0*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in migrations)).hexdigest()
    return f"windwell_load_seed_{sites}_{digest[:8]}"


def _seed(data_dir: str, sites: int, database_url: str = "") -> None:
    print(f"Importing {sites:,} sites.", file=sys.stderr)
    subprocess.run(
        [sys.executable, "-m", "benchmarks.load.seed", str(sites)],
        cwd=services.ROOT,
        env=services.environment(data_dir, DATABASE_URL=database_url),
        stdout=sys.stderr,
        check=True,
    )


def copy_sqlite(store: Path, sites: int, data_dir: Path) -> None:
    seed = store / f"{seed_name(sites)}.sqlite3"
    if not seed.exists():
        with tempfile.TemporaryDirectory() as folder:
            _seed(folder, sites)
            with closing(sqlite3.connect(Path(folder, SQLITE_FILE))) as seeded:
                seeded.execute("VACUUM INTO ?", [str(seed)])
    data_dir.mkdir()
    shutil.copy(seed, data_dir / SQLITE_FILE)


@contextmanager
def copy_postgres(server: str, sites: int, keep: bool) -> Iterator[str]:
    """Yields the copy's URL. It touches no database of the server but those that it makes."""
    seed, copy = seed_name(sites), f"windwell_load_{uuid.uuid4().hex}"
    url = urlsplit(server)._replace(path=f"/{copy}").geturl()
    seeded = False
    try:
        if not _execute(server, "SELECT 1 FROM pg_database WHERE datname = %s", seed):
            _execute(server, f"CREATE DATABASE {copy}")
            with tempfile.TemporaryDirectory() as folder:
                _seed(folder, sites, url)
            # PostgreSQL does this by itself within a minute of an import.
            _execute(url, "VACUUM ANALYZE")
            _execute(server, f"ALTER DATABASE {copy} RENAME TO {seed}")
            seeded = True
        _execute(server, f"CREATE DATABASE {copy} TEMPLATE {seed}")
        _execute(server, "CHECKPOINT")
        yield url
    finally:
        for name in [copy, seed] if seeded and not keep else [copy]:
            _execute(server, f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


def _execute(url: str, statement: str, *values: str) -> bool:
    """Whether it gave a row."""
    with closing(psycopg2.connect(url)) as connection:
        connection.autocommit = True
        cursor = connection.cursor()
        cursor.execute(statement, values)
        return cursor.rowcount > 0


@contextmanager
def postgres_server(store: Path, log: Path) -> Iterator[tuple[str, int]]:
    """A private PostgreSQL with its default, durable settings. Yields its URL and process id."""
    data, port = store / "postgres", services.free_port()
    options: dict[str, Any] = {}
    if os.geteuid() == 0:
        # It refuses to run as root. In root's group, it couldn't enter a temporary folder.
        account = pwd.getpwnam("postgres")
        options = {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}
    if not (data / "PG_VERSION").exists():
        data.mkdir(exist_ok=True)
        if options:
            store.chmod(store.stat().st_mode | 0o001)
            shutil.chown(data, "postgres")
        command = [_postgres_program("initdb"), "--username=windwell", "--auth=trust", "-EUTF8"]
        subprocess.run([*command, data], cwd="/", check=True, stdout=subprocess.DEVNULL, **options)
    command = [_postgres_program("postgres"), "-D", str(data), "-h127.0.0.1", f"-p{port}", "-k", ""]
    with log.open("ab") as output:
        server = subprocess.Popen(
            command, cwd="/", stdout=output, stderr=output, start_new_session=True, **options
        )

    def ready() -> bool:
        assert server.poll() is None, log.read_text()
        return "ready to accept connections" in log.read_text()

    try:
        services.wait_until(ready, "PostgreSQL")
        yield f"postgres://windwell@127.0.0.1:{port}/postgres", server.pid
    finally:
        server.send_signal(signal.SIGINT)
        server.wait(120)


def _postgres_program(name: str) -> str:
    """Debian keeps the server's programs off the PATH."""
    debian = Path("/usr/lib/postgresql").glob(f"*/bin/{name}")
    found = shutil.which(name) or max(debian, key=lambda p: float(p.parts[-3]), default=None)
    return str(found or sys.exit(f"Install PostgreSQL, or give --database-url: no {name} found."))
