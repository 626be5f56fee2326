"""Loaded into a test's workers. A file makes them pause within a chunk, or take none."""

import os
import time
from pathlib import Path

from economics.studies.jobs import StudyJob
from projects.jobs import runner

FOLDER = Path(os.environ["WINDWELL_DATA_DIR"])
_run, _claim = StudyJob.run, runner.claim


def _run_through_gate(self, job, index, progress):
    hold, inside = FOLDER / f"hold-{job.code}-{index}", FOLDER / f"inside-{job.code}-{os.getpid()}"

    def pause(share):
        if share >= 0.5 and hold.exists():
            inside.touch()
            try:
                while hold.exists():
                    progress(share)
                    time.sleep(0.02)
            finally:
                inside.unlink()
        progress(share)

    return _run(self, job, index, pause)


StudyJob.run = _run_through_gate
runner.claim = lambda: None if (FOLDER / "take-nothing").exists() else _claim()
