"""Running a function in a child process that the system lets take only so much memory."""

import multiprocessing
import re
import time
import traceback
from dataclasses import dataclass
from pathlib import Path

CAP_BYTES = 1_000_000_000
"""The address space that the child may add to what it inherits."""


@dataclass
class Run:
    value: object
    failure: str
    cpu_seconds: float
    added_bytes: int
    """The rise of the resident memory, at its peak."""
    peak_bytes: int


def _status(name):
    return 1024 * int(re.search(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def capped(function, cpu_seconds=60):
    """The child shares the database's connection, which the parent leaves alone meanwhile."""
    import resource  # Windows lacks it, and must still collect the tests that it skips.

    context = multiprocessing.get_context("fork")
    receiving, sending = context.Pipe(duplex=False)

    def child():
        resource.setrlimit(resource.RLIMIT_AS, (_status("VmSize") + CAP_BYTES,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds,) * 2)
        before, value, failure = _status("VmRSS"), None, ""
        try:
            value = function()
        except BaseException:
            failure = traceback.format_exc()
        peak = _status("VmHWM")
        sending.send(Run(value, failure, time.process_time(), peak - before, peak))

    process = context.Process(target=child)
    process.start()
    sending.close()
    try:
        return receiving.recv()
    except EOFError:
        process.join()
        return Run(None, f"The child was ended, with the code {process.exitcode}.", 0, 0, 0)
    finally:
        process.join()
