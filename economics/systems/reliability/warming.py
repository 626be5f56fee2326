"""A worker compiles the hourly kernel as it starts, beside whatever job comes first."""

import threading
from importlib import import_module
from typing import Any

from sizing.engine.hourly.simulation import warm_up

LONGEST_WAIT_SECONDS = 10
_importing = threading.Lock()


def start(**_: Any) -> None:
    """Celery gives a new process four seconds to report, so the work goes on in a thread."""
    if _importing.acquire(blocking=False):
        threading.Thread(target=_warm, name="warm-up", daemon=True).start()


def start_if_threaded(sender: Any, **_: Any) -> None:
    """A pool of threads starts no process, so it sends no signal for one."""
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
    """Two threads that import one package can each be handed half of it. Compiling is safe."""
    if _importing.acquire(timeout=LONGEST_WAIT_SECONDS):
        _importing.release()
