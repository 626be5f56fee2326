"""The two ways to run Windwell, each on loopback with a seeded database."""

import os
import re
import secrets
import shlex
import signal
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from benchmarks.load import databases
from benchmarks.load.report import DATABASE, WEB_SERVER
from tests import services

_TROUBLE = re.compile("Traceback|is locked|is busy|deadlock|ERROR|CRITICAL|can't be reached")


@dataclass(frozen=True)
class Running:
    url: str
    env: dict[str, str]
    folder: Path
    processes: dict[str, int]
    """The first process of each part."""

    def trouble(self) -> list[str]:
        """The lines of any server's log that tell of an error."""
        logs = sorted(self.folder.glob("*.log"))
        lines = (f"{log.name}: {line}" for log in logs for line in log.read_text().splitlines())
        return [line for line in lines if _TROUBLE.search(line)]

    def cpu_seconds(self) -> dict[str, float]:
        """What each part has used so far, with all the processes that it has started."""
        own, children = {}, defaultdict(list)
        for stat in Path("/proc").glob("[0-9]*/stat"):
            try:
                fields = stat.read_text().rpartition(")")[2].split()
            except OSError:
                continue
            pid = int(stat.parent.name)
            # User and system time, of the process and of its children that have ended.
            own[pid] = sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")
            children[int(fields[1])].append(pid)

        def used(pid: int) -> float:
            return own.get(pid, 0) + sum(map(used, children[pid]))

        parts = {name: used(pid) for name, pid in self.processes.items()}
        return parts | {"this benchmark": time.process_time()}


@contextmanager
def embedded(folder: Path, store: Path, sites: int) -> Iterator[Running]:
    databases.copy_sqlite(store, sites, folder / "data")
    with services.serving(folder, DJANGO_SETTINGS_MODULE="benchmarks.load.settings") as served:
        yield Running(served.url, served.env, folder, {"server and worker": served.process.pid})


@contextmanager
def composed(folder: Path, store: Path, sites: int, server: str) -> Iterator[Running]:
    """gunicorn and a worker by the commands of docker-compose.yml, on PostgreSQL and Redis."""
    with ExitStack() as stack:
        start, keep = stack.enter_context, store != folder
        processes = {}
        if not server:
            starting = databases.postgres_server(store, folder / "postgres.log")
            server, processes[DATABASE] = start(starting)
        port = services.free_port()
        url = f"http://127.0.0.1:{port}"
        env = services.environment(
            folder / "data",
            DJANGO_SETTINGS_MODULE="benchmarks.load.production",
            WINDWELL_ADDRESS=url,
            DATABASE_URL=start(databases.copy_postgres(server, sites, keep)),
            BROKER_URL=start(services.redis_server(folder)),
            SECRET_KEY=secrets.token_urlsafe(50),
            PATH=os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        )
        prepared = services.manage("prepare", env=env)
        assert prepared.returncode == 0, prepared.stderr
        processes |= {
            name: start(_group(command, folder / f"{name}.log", env))
            for name, command in _compose_commands(port).items()
        }
        services.wait_until(lambda: services.listening(port), "gunicorn")
        yield Running(url, env, folder, processes)


@contextmanager
def _group(command: str, log: Path, env: dict[str, str]) -> Iterator[int]:
    """Yields its process group. In a session of its own, Linux might not put the worker last."""
    with log.open("ab") as output:
        streams: dict[str, Any] = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
        started = subprocess.Popen(
            ["sh", "-c", command], cwd=services.ROOT, env=env, process_group=0, **streams
        )
    try:
        yield started.pid
    finally:
        os.killpg(started.pid, signal.SIGKILL)
        started.wait()


def _compose_commands(port: int) -> dict[str, str]:
    parts = yaml.safe_load((services.ROOT / "docker-compose.yml").read_text())["services"]
    web = parts["web"]["command"][-1]
    before, address, after = web[web.index("exec gunicorn") :].partition("0.0.0.0:8000")
    assert address, "docker-compose.yml no longer says where gunicorn listens."
    return {
        WEB_SERVER: f"{before}127.0.0.1:{port}{after}",
        "worker": f"exec {shlex.join(parts['worker']['command'])}",
    }
