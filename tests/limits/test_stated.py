"""docs/limits.md, the module and the trials name the same limits."""

import pkgutil
import re
from importlib import import_module
from pathlib import Path

from django.urls import get_resolver

from common.engine import limits
from config import route_limits

HERE = Path(__file__).parent
LIMITS = {n: v for n, v in vars(limits).items() if n.isupper() and n not in ("KB", "MB")}


def written(name, value):
    if isinstance(value, limits.Rate):
        return f"{value.count} in {value.minutes} min for each {value.per}"
    if name.endswith("_BYTES"):
        unit, size = ("MB", limits.MB) if value >= limits.MB else ("kB", limits.KB)
        return f"{value / size:,g} {unit}"
    return f"{value:,}"


def test_the_doc_states_each_limit_once():
    doc = (HERE.parents[1] / "docs/limits.md").read_text()
    stated = re.findall(r"\| ([^|]+) \| `(\w+)` \|$", doc, re.MULTILINE)
    assert sorted(stated) == sorted((written(*limit), limit[0]) for limit in LIMITS.items())
    assert f"bodies of {route_limits.LARGEST_BODY_BYTES / limits.MB:g} MB" in doc


def test_each_limit_has_a_trial():
    modules = [import_module(f"tests.limits.{m.name}") for m in pkgutil.iter_modules([str(HERE)])]
    tests = [test for m in modules for name, test in vars(m).items() if name.startswith("test_")]
    assert {name for test in tests for name in getattr(test, "tried", ())} == set(LIMITS)


def test_the_limits_name_real_routes():
    tables = ("FILE_BYTES", "READING", "SENDING", "STARTING_JOBS", "COUNTED_BY_ALLAUTH")
    named = {route for table in tables for route in getattr(route_limits, table)}
    assert named - set(get_resolver().reverse_dict) == set()
