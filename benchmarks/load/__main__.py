import argparse
import json
import os
import signal
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import django

from benchmarks import load
from benchmarks.load import servers
from benchmarks.load.earlier import run_commit
from benchmarks.load.report import Report, comparison

FAULTS_SHOWN = 30


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks.load", description=load.__doc__)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--embedded", action="store_true", help="`manage.py serve` on SQLite")
    where.add_argument(
        "--database-url", default="", help="a PostgreSQL on which it may create databases"
    )
    parser.add_argument("--users", type=int, help="50, or 5 with --embedded")
    parser.add_argument("--sites", type=int, default=10_000)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--think", type=float, default=5, help="mean seconds between two pages")
    parser.add_argument("--keep", type=Path, help="a folder for the seeded database, to reuse it")
    parser.add_argument("--against", metavar="COMMIT", help="run that commit first, and compare")
    parser.add_argument("--json", type=Path, help="a file for all that was measured")
    asked = parser.parse_args()
    if asked.users is None:
        asked.users = 5 if asked.embedded else 50
    if asked.users < 1 or asked.sites < 2 or not 0 <= asked.think < asked.seconds <= 3600:
        parser.error("it needs a user, two sites, and from --think to 3600 seconds")
    return asked


def same_flags(asked: argparse.Namespace) -> list[str]:
    """Those that make another commit's run like this one."""
    flags = [f"--{name}={getattr(asked, name)}" for name in ("users", "sites", "seconds", "think")]
    flags.append("--embedded" if asked.embedded else f"--database-url={asked.database_url}")
    return [*flags, f"--keep={asked.keep.resolve()}"] if asked.keep else flags


def measure(asked: argparse.Namespace) -> Report:
    with tempfile.TemporaryDirectory(prefix="windwell-load-") as name:
        folder = Path(name)
        store = (asked.keep or folder).resolve()
        store.mkdir(parents=True, exist_ok=True)
        if asked.embedded:
            starting = servers.embedded(folder, store, asked.sites)
        else:
            starting = servers.composed(folder, store, asked.sites, asked.database_url)
        with starting as server:
            os.environ.update(server.env)
            django.setup()
            from benchmarks.load.run import run

            try:
                return run(server, asked.users, asked.seconds, asked.think)
            except Exception:
                print(*server.trouble(), sep="\n", file=sys.stderr)
                raise


def main() -> int:
    asked = parse()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if asked.against:
        with tempfile.TemporaryDirectory(prefix="windwell-earlier-") as name:
            earlier = run_commit(asked.against, Path(name), same_flags(asked))
        print(f"## {asked.against}", earlier.markdown(), "## This checkout\n", sep="\n\n")
    report = measure(asked)
    print(report.markdown())
    if asked.against:
        print("\n## Both", comparison(earlier, asked.against, report), sep="\n\n")
    if asked.json:
        asked.json.write_text(json.dumps(asdict(report)))
    faults = report.lost + report.errors
    for fault in faults[:FAULTS_SHOWN]:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
