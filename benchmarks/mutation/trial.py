"""One mutant's trial: it is written into the scratch copy, and its tests run until one fails."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from functools import partial
from importlib import import_module
from importlib.util import cache_from_source
from pathlib import Path

from benchmarks.mutation.mutants import Mutant
from benchmarks.mutation.processes import (
    CrashedError,
    TimedOutError,
    first_failure,
    forked,
    load_windwell,
)
from benchmarks.mutation.reach import Baseline, is_compiled

SPARE_S = 20
COMPILE_S = 120


class Outcome(StrEnum):
    CAUGHT = "caught"
    SURVIVED = "survived"
    TIMED_OUT = "timed out"


def try_mutant(
    mutant: Mutant, tests: list[Baseline], modules: list[Path], budget_s: float
) -> tuple[Outcome, str]:
    """The outcome, and what caught the mutant or how many of its test files were run."""
    try:
        with _written(mutant):
            return forked(partial(_run_tests, mutant, tests, modules, budget_s), SPARE_S)[0]
    except TimedOutError:
        return Outcome.TIMED_OUT, "a test took over three times as long"
    except CrashedError as error:
        return Outcome.CAUGHT, str(error).strip().splitlines()[-1]


def _run_tests(
    mutant: Mutant, tests: list[Baseline], modules: list[Path], budget_s: float
) -> tuple[Outcome, str]:
    spare_s = SPARE_S
    if is_compiled(mutant.tree):
        # Numba would otherwise store the mutant's machine code over that of the real kernel.
        os.environ["NUMBA_CACHE_DIR"] = tempfile.mkdtemp()
        import_module("numba.core.config").reload_config()
        spare_s = COMPILE_S
    load_windwell(modules)
    tried = 0
    for test in tests:
        if budget_s <= 0:
            break
        failure, took_s = forked(partial(first_failure, test.file), 3 * test.processor_s + spare_s)
        if failure:
            return Outcome.CAUGHT, failure
        tried, budget_s = tried + 1, budget_s - min(took_s, test.processor_s)
    return Outcome.SURVIVED, f"ran {tried} of the {len(tests)} test files that reach it"


@contextmanager
def _written(mutant: Mutant) -> Iterator[None]:
    """The real module comes back with its own date, which numba's cache goes by."""
    aside = mutant.path.rename(mutant.path.with_suffix(".real"))
    bytecode = Path(cache_from_source(str(mutant.path)))
    try:
        bytecode.unlink(missing_ok=True)
        mutant.path.write_text(mutant.source(), encoding="utf-8")
        yield
    finally:
        bytecode.unlink(missing_ok=True)
        aside.replace(mutant.path)
