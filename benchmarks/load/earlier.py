"""The same run on an earlier commit, with today's visits and today's way to measure them."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.load.report import Report
from tests import services

OWN_MODULES = ("run.py", "seed.py")
"""The commit keeps these, as it alone knows how to import its sites and start its study."""


def run_commit(commit: str, folder: Path, flags: list[str]) -> Report:
    tree, archive, answer = folder / "checkout", folder / "checkout.tar", folder / "report.json"
    subprocess.run(["git", "archive", "-o", archive, commit], cwd=services.ROOT, check=True)
    shutil.unpack_archive(archive, tree)
    for module in Path(__file__).parent.glob("*.py"):
        if module.name not in OWN_MODULES:
            shutil.copy(module, tree / "benchmarks" / "load")
    command = [sys.executable, "-m", "benchmarks.load", *flags, "--json", answer]
    with subprocess.Popen(command, cwd=tree, stdout=subprocess.DEVNULL) as running:
        try:
            running.wait()
        finally:
            # It stops its servers on this signal, which it couldn't if it were killed.
            running.terminate()
    if not answer.exists():
        sys.exit(f"The run of {commit} failed.")
    return Report(**json.loads(answer.read_text()))
