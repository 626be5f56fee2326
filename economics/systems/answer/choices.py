"""An editor's decisions on the Answer page: selecting another system, or fixing a size.

Call each function within `changing`. A repeated request changes nothing, and a request from a page
that shows older inputs is refused.
"""

from typing import Any

from django.utils.translation import gettext_lazy as _

from common.engine.messages import InputError, gettext_noop, refusal
from economics.engine.systems.results import SystemResult
from economics.models import PumpOption
from economics.systems.inputs.describing import describe
from projects.models import Result, Scenario
from projects.models.inputs import InputRow
from sizing.engine.pump_choice import MILL_SIZES
from sizing.models import WindPumpDesign

SIZES = {
    "count": _("Number"),
    "rotor_diameter_m": _("Rotor"),
    "design_wind_speed_m_s": _("Design wind speed"),
    "cylinder_mm": _("Cylinder"),
    "stroke_mm": _("Stroke"),
    "peak_wp": _("Solar array"),
    "rated_kw": _("Rated power"),
    "tank_m3": _("Tank"),
}
Edit = tuple[InputRow, str, Any]


def pick(scenario: Scenario, seen: Result, system: SystemResult | None) -> None:
    """Select a system for the site, or with None return to the recommended system."""
    names = system.options if system else ()
    _apply(scenario, seen, [(row, "chosen", row.name in names) for row in _options(scenario)])


def hold(
    scenario: Scenario,
    seen: Result,
    system: SystemResult,
    option: str,
    key: str,
    value: float | None = None,
) -> None:
    """Fix a size at `value`, or with None let the search choose it again."""
    names = system.options if key == "tank_m3" else (option,)
    rows = {row.name: row for row in _options(scenario)}
    if not rows.keys() >= set(names):
        raise _changed_meanwhile()
    first, *others = (rows[name] for name in names)
    edits: list[Edit] = [(first, key, value)]
    edits += [(row, key, value) for row in others if getattr(row, key) is not None]
    if value is None and first.technology == "wind" and key in (*MILL_SIZES, "tank_m3"):
        edits.append((WindPumpDesign.to_edit(scenario), key, None))
    _apply(scenario, seen, edits)


def _options(scenario: Scenario) -> list[PumpOption]:
    return list(scenario.options.filter(deleted_at=None))


def _apply(scenario: Scenario, seen: Result, edits: list[Edit]) -> None:
    edits = [(row, key, value) for row, key, value in edits if getattr(row, key) != value]
    if not edits:
        return
    if scenario.result is None or scenario.result.snapshot_id != seen.snapshot_id:
        raise _changed_meanwhile()
    for row, key, value in edits:
        setattr(row, key, value)
        row.advance_from(row.version)
        row.save()
    describe(scenario)


def _changed_meanwhile() -> InputError:
    text = gettext_noop(
        "Nothing was changed, because the site was saved after you opened this page. Check the "
        "new answer and try again."
    )
    return refusal("site-changed", text)
