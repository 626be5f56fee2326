"""Forked processes, in which test files run without loading the large libraries again."""

import gc
import os
import pickle
import resource
import signal
import sys
import traceback
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

import pytest

Result = TypeVar("Result")

LIBRARIES = (
    "celery.app.base django.contrib.admin django.test hypothesis.extra.numpy matplotlib.figure "
    "openpyxl pandas pvlib pydantic.main scipy.optimize scipy.signal scipy.stats"
)
PYTEST_OPTIONS = "-x -q --tb=no --assert=plain -p pytest_django.plugin -p no:cacheprovider"
DATABASE_FIXTURES = {"db", "transactional_db", "django_db_setup", "live_server"}
MEMORY_BYTES = 4 * 2**30
LONGEST_WAIT_S = 900


class TimedOutError(Exception):
    """A process used up its time."""


class CrashedError(Exception):
    """A process raised an exception, or died."""


def load_libraries() -> None:
    """Import what is slow to import and holds nothing of Windwell, and start numba's compiler."""
    os.environ.update(OPENBLAS_NUM_THREADS="1", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    for library in LIBRARIES.split():
        import_module(library)
    import_module("numba").njit(lambda: 0)()
    gc.freeze()


def load_windwell(modules: list[Path]) -> None:
    """Set Django up, and import these modules from the working directory."""
    gc.disable()
    sys.path.insert(0, str(Path.cwd()))
    os.environ.update(DJANGO_SETTINGS_MODULE="tests.settings", PYTHONPATH=str(Path.cwd()))
    import_module("django").setup()
    for path in modules:
        import_module(".".join(path.with_suffix("").parts).removesuffix(".__init__"))
    gc.freeze()
    gc.enable()


def forked(work: Callable[[], Result], processor_s: float = 0) -> tuple[Result, float]:
    """What `work` returns in a child process, and the processor time that it took.

    With `processor_s`, the child is stopped after so much work, or after waiting for too long.
    """
    reading, writing = os.pipe()
    sys.stdout.flush()
    if (child := os.fork()) == 0:
        try:
            # A mutant may loop for ever, or fill the memory.
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
            if processor_s:
                signal.setitimer(signal.ITIMER_PROF, processor_s)
                signal.alarm(LONGEST_WAIT_S + int(processor_s))
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(_result_or_error(work), pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        sent = pipe.read()
    _, status, usage = os.wait4(child, 0)
    if -os.waitstatus_to_exitcode(status) in (signal.SIGPROF, signal.SIGALRM):
        raise TimedOutError
    result = pickle.loads(sent) if sent else CrashedError(f"It ended with status {status}.")
    if isinstance(result, Exception):
        raise result
    return result, usage.ru_utime + usage.ru_stime


def _result_or_error(work: Callable[[], Result]) -> Result | Exception:
    try:
        return work()
    except (TimedOutError, CrashedError) as error:
        return error
    except Exception:
        return CrashedError(traceback.format_exc())


class _WithoutDatabase:
    """A pytest plugin that drops the tests that need a database, and notes the first failure."""

    failure = ""

    def pytest_configure(self, config: pytest.Config) -> None:
        config.addinivalue_line("markers", "xdist_group: unused in one process")

    def pytest_collection_modifyitems(self, items: list[Any]) -> None:
        items[:] = [
            item
            for item in items
            if DATABASE_FIXTURES.isdisjoint(item.fixturenames)
            and not item.get_closest_marker("django_db")
        ]

    def pytest_runtest_logreport(self, report: pytest.TestReport | pytest.CollectReport) -> None:
        if report.failed:
            self.failure = self.failure or report.nodeid

    pytest_collectreport = pytest_runtest_logreport


def first_failure(test_file: str) -> str:
    """Run a file's tests in this process, silently. Gives the one that fails, or an empty text."""
    silence = os.open(os.devnull, os.O_WRONLY)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(silence, stream.fileno())
    plugin = _WithoutDatabase()
    status = pytest.main([*PYTEST_OPTIONS.split(), test_file], [plugin])
    passed = status in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)
    return "" if passed else plugin.failure or test_file
