"""Loaded into a test's workers. A file makes them pause within a chunk, or take none."""

import os
import time
from pathlib import Path

from celery.signals import worker_process_init

from economics.studies.jobs import StudyJob
from economics.systems.reliability import warming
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


# These workers are killed and started many times, and their monthly studies need no kernel.
worker_process_init.disconnect(warming.start)
StudyJob.run = _run_through_gate
runner.claim = lambda: None if (FOLDER / "take-nothing").exists() else _claim()
