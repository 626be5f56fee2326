"""The workers that `serve` runs, and starts again when they die.

Each is one process. The processes of a pool share a lock, and one that is killed while it holds
that lock stops the others for good.
"""

import logging
import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from django.conf import settings

from config import worker

logger = logging.getLogger(__name__)

_PAUSE_SECONDS = 5
"""The least time between two starts of one worker, which may be unable to start at all."""


class Workers:
    """The worker processes that `serve` starts, restarts and stops."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.processes: dict[int, subprocess.Popen[bytes]] = {}
        self.started: dict[int, float] = {}

    def keep_running(self) -> None:
        for number in range(1, self.count + 1):
            if process := self.processes.get(number):
                too_soon = time.monotonic() - self.started[number] < _PAUSE_SECONDS
                if process.poll() is None or too_soon:
                    continue
                logger.warning("Worker %d stopped, and is being started again.", number)
                _dismiss(process)
            try:
                self.processes[number] = _start(number)
                self.started[number] = time.monotonic()
            except OSError as error:
                logger.warning("Worker %d could not be started: %s", number, error)

    def stop(self) -> None:
        """Stop each worker after its chunk. An interrupted chunk runs again next time."""
        for process in self.processes.values():
            _dismiss(process)
        deadline = time.monotonic() + worker.GRACE_SECONDS + 1
        for process in self.processes.values():
            with suppress(subprocess.TimeoutExpired):
                process.wait(deadline - time.monotonic())
            process.kill()
            process.wait()


def _start(number: int) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-m", worker.__name__, f"--hostname=embedded-{number}@%h"],
        stdin=subprocess.PIPE,
        cwd=Path(worker.__file__).parent.parent,
        env={**os.environ, "WINDWELL_DATA_DIR": str(settings.DATA_DIR)},
    )


def _dismiss(process: subprocess.Popen[bytes]) -> None:
    assert process.stdin is not None
    process.stdin.close()
