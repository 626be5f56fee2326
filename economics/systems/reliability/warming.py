"""Compiles the hourly kernel when a worker starts, in parallel with its first job."""

import threading
from importlib import import_module
from typing import Any

from sizing.engine.hourly.simulation import warm_up

LONGEST_WAIT_SECONDS = 10
_importing = threading.Lock()


def start(**_: Any) -> None:
    """Start compiling in a thread, as Celery gives a new process four seconds to report."""
    if _importing.acquire(blocking=False):
        threading.Thread(target=_warm, name="warm-up", daemon=True).start()


def start_if_threaded(sender: Any, **_: Any) -> None:
    """Start compiling in a thread pool, which sends no signal for a new process."""
    if type(sender.pool).__module__ == "celery.concurrency.thread":
        start()


def _warm() -> None:
    try:
        import_module("pvlib")
        import_module("sizing.engine.hourly.loops")
    finally:
        _importing.release()
    warm_up()


def wait_for_imports(**_: Any) -> None:
    """Wait until the warm-up thread has finished its imports.

    Two threads that import the same package can each get it half initialised. Compiling is safe.
    """
    if _importing.acquire(timeout=LONGEST_WAIT_SECONDS):
        _importing.release()
