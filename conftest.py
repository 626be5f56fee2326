"""How the suite is shared between processes, and in what order it runs."""

import functools
import gc
import os
import subprocess
import sys

import pytest

# The browser tests share a server. The others share migrated databases, which they copy.
WAITING = {
    "browser": "browser",
    "workers": "servers",
    "operations": "servers",
    "releases": "servers",
}
"""The folders whose tests wait for other processes, each with the group that it runs in."""
FIRST = (*WAITING, "tests")
"""The folders with the longest files, so that the run doesn't end with one process at work."""

# The arrays are small, and the idle threads of each process's BLAS would spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_configure(config):
    config.option.loadscopereorder = False
    # As config/wsgi.py has it. Collecting garbage is otherwise a sixth of the suite's time.
    gc.set_threshold(50_000)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes(config):
    """Compile the kernel while the tests are collected, or each process would do so itself."""
    program = "from sizing.engine.hourly.simulation import warm_up; warm_up()"
    config.add_cleanup(subprocess.Popen([sys.executable, "-c", program], cwd=config.rootpath).wait)


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Keep each file in one process, and so each of the folders that belong together."""
    for item in items:
        folder = item.path.parent.name
        group = WAITING.get(folder, f"{folder}.{item.path.stem}")
        item.add_marker(pytest.mark.xdist_group(group))
    yield
    places = {folder: place for place, folder in enumerate(FIRST)}
    items.sort(key=lambda item: places.get(item.path.parent.name, len(places)))


def pytest_runtest_setup(item):
    """Give way to the two long groups, which the other tests then run in the pauses of."""
    shared = hasattr(item.config, "workerinput") and hasattr(os, "nice")
    if shared and item.path.parent.name not in WAITING:
        _give_way()


@functools.cache
def _give_way():
    os.nice(5)
