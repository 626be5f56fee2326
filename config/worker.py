"""A Celery worker of one process, which `serve` runs and which never outlives it."""

import faulthandler
import gc
import os
import signal
import sys
import threading
import time
import warnings
from typing import Any

from celery.signals import task_postrun, task_prerun
from celery.worker import state

from config.celery import app

GRACE_SECONDS = 8


def main() -> None:
    gc.set_threshold(50_000)  # As in wsgi.py.
    # Ctrl-C reaches this process too, and would break off its imports with a traceback.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # On Windows, a library that is loaded while a thread reads the standard input may hang.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_stop_at_the_end_of, args=[pipe], daemon=True).start()

    task_prerun.connect(_set_time_limit)
    task_postrun.connect(_lift_time_limit)
    warnings.filterwarnings("ignore", "You're running the worker with superuser")
    os.environ["CELERY_SKIP_CHECKS"] = "true"  # `serve` has run Django's checks.
    alone = ("--without-gossip", "--without-mingle", "--without-heartbeat")
    app.worker_main(["--quiet", "worker", "--pool=solo", "--concurrency=1", *alone, *sys.argv[1:]])


def _stop_at_the_end_of(pipe: int) -> None:
    """Stop this worker when the pipe closes, which it does however `serve` ends."""
    os.read(pipe, 1)
    state.should_stop = 0
    time.sleep(GRACE_SECONDS)
    os._exit(1)


def _set_time_limit(**_: Any) -> None:
    """Make a task that runs too long log where it hangs, and exit.

    Celery has time limits only for a pool.
    """
    # Celery replaces sys.stderr with an object that has no file descriptor.
    faulthandler.dump_traceback_later(app.conf.task_time_limit, exit=True, file=2)


def _lift_time_limit(**_: Any) -> None:
    faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    main()
