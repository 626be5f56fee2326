"""Modules and names that moved after release 0.1.0, and still import from their old paths."""

import sys
import warnings
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_SHARED_ENGINE = (
    "arrays",
    "conversion",
    "limits",
    "messages",
    "named_units",
    "numbers",
    "too_large",
    "units",
    "validation",
)
_SPREADSHEETS = (
    "cells",
    "decoding",
    "month_names",
    "parts",
    "reading",
    "text",
    "workbook",
    "writing",
    "zips",
)
MOVED = {
    **{f"projects.engine.{name}": f"common.engine.{name}" for name in _SHARED_ENGINE},
    "projects.spreadsheets": "common.spreadsheets",
    **{f"projects.spreadsheets.{name}": f"common.spreadsheets.{name}" for name in _SPREADSHEETS},
    "projects.spreadsheets.asides": "common.spreadsheets.unit_and_total_rows",
    "projects.version": "common.version",
    "economics.engine.hourly.binding": "windwell.legacy.binding",
    "economics.engine.hourly.fuel_saver": "windwell.legacy.fuel_saver",
    "economics.engine.hourly.minimise": "windwell.legacy.minimise",
    "economics.engine.hourly.pricing": "windwell.legacy.pricing",
    "economics.engine.hourly.request": "windwell.legacy.request",
    "economics.engine.hourly.rigs": "windwell.legacy.rigs",
    "economics.engine.hourly.search": "windwell.legacy.search",
    "economics.engine.hourly.solar": "windwell.legacy.solar",
    "sizing.engine.hourly.kernel": "windwell.legacy.kernel",
    "sizing.engine.hourly.system": "windwell.legacy.system",
}
_RENAMED = {
    "common.spreadsheets.unit_and_total_rows.without_asides": "without_unit_and_total_rows",
    "common.engine.named_units.find": "unit_spelled",
    "economics.engine.farm.inputs.Plan": "FinancingPlan",
    "economics.engine.farm.inputs.Row": "FarmEntry",
    "economics.engine.findings.find": "findings_for",
    "economics.engine.studies.changes.say_the_same": "are_alternative_keys",
    "economics.engine.studies.model.Model": "StudyModel",
    "economics.engine.studies.plan.Plan": "StudyPlan",
    "economics.engine.studies.spread.in_hundred": "percent_of_cases",
    "monitoring.engine.comparison.Plan": "PlannedPerformance",
    "sizing.readers.table.Table": "WindTable",
}
MOVED_NAMES = {
    **{old: f"{old.rpartition('.')[0]}.{new}" for old, new in _RENAMED.items()},
    "economics.engine.farm.venture.build_venture": "windwell.legacy.monthly.build_venture",
    "economics.engine.budget.choose": "windwell.legacy.monthly.choose",
    "economics.engine.benefits.fuel_saved_l": "windwell.legacy.monthly.fuel_saved_l",
    "sizing.engine.catalogue.seed_catalogue": "windwell.legacy.catalogue.seed_catalogue",
    "sizing.engine.seed_pumps.PUMPS": "windwell.legacy.catalogue.PUMPS",
    "common.spreadsheets.decoding.wide_encoding": "windwell.legacy.decoding.wide_encoding",
    **{
        f"monitoring.engine.visits.{name}": f"windwell.legacy.visits.{name}"
        for name in ("FALLEN_BELOW", "FALLEN_WITHOUT_WIND_BELOW", "reasons_to_visit")
    },
}


class _Forwarder(Loader):
    """Imports a moved module under its old name. Python asks it first, or else a module of a
    moved package would be loaded a second time."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        old, new = module.__name__, MOVED[module.__name__]
        warnings.warn(f"{old} has moved to {new}.", DeprecationWarning, stacklevel=2)
        sys.modules[old] = import_module(new)


_FORWARDER = _Forwarder()


def forward_moved_modules() -> None:
    """Each package that has lost a module calls this as it is imported."""
    if _FORWARDER not in sys.meta_path:
        sys.meta_path.insert(0, _FORWARDER)


def forward_moved_names(module: str) -> Callable[[str], Any]:
    """The `__getattr__` of a module that has lost a name."""

    def forward(name: str) -> Any:
        old = f"{module}.{name}"
        if old not in MOVED_NAMES:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        warnings.warn(f"{old} has moved to {MOVED_NAMES[old]}.", DeprecationWarning, stacklevel=2)
        new_module, _dot, new_name = MOVED_NAMES[old].rpartition(".")
        return getattr(import_module(new_module), new_name)

    return forward
