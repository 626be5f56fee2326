"""Assuming values at one site, and withdrawing them, without saving."""

from collections.abc import Collection, Mapping
from typing import Any

from common.engine.messages import InputError, Problem
from common.engine.validation import validate
from economics.engine.description import SiteDescription
from economics.systems.inputs.assumed import (
    NO_DEMAND,
    OF_THE_WIND,
    WIND,
    YIELD,
    StoredInputs,
    follows_people,
    starting_value,
)
from economics.systems.inputs.describing import refuse_unfit_wind_options
from projects.engine.assumed import DEMAND, GIVEN_BY, PEOPLE
from sizing.engine.demand_plan import demand_of_people
from sizing.engine.description import LEAST_HEAD_M, NO_WIND
from sizing.models import SiteWater


def is_real(inputs: StoredInputs, key: str) -> bool:
    """Return whether somebody entered this input. A default counts only once it is confirmed."""
    value = inputs.value(key)
    if key in inputs.marks or value is None or (key, value) == (DEMAND, NO_DEMAND):
        return False
    return value != starting_value(key) or key in inputs.assumed.confirmed


def lacks(inputs: StoredInputs, key: str) -> bool:
    """Return whether an input may be assumed: neither it nor an equivalent input is real."""
    if key in inputs.marks:
        return True
    standing_for = GIVEN_BY.get(key, (WIND,) if key in OF_THE_WIND else ())
    return not (
        any(is_real(inputs, other) for other in (key, *standing_for))
        or (key == YIELD and inputs.has_well_test)
        or (key == PEOPLE and inputs.planned_people is not None)
    )


def assume(inputs: StoredInputs, values: Mapping[str, Any], us_sizes: bool = False) -> None:
    """Set the values that the site lacks. A number of people sets a demand if there is none."""
    had_water = "water" in inputs.rows
    for key in [key for key in values if lacks(inputs, key)]:
        _set(inputs, key, values[key])
    people = inputs.planned_people if inputs.value(PEOPLE) is None else inputs.value(PEOPLE)
    if PEOPLE in values and people and not any(inputs.value(DEMAND)):
        source = {PEOPLE: people} if PEOPLE in inputs.marks else {}
        _set(inputs, DEMAND, demand_of_people(people), **source)
    if not had_water and (water := inputs.rows.get("water")):
        _start_water(water, values, us_sizes)
    inputs.settle()


def _set(inputs: StoredInputs, key: str, value: Any, **more: Any) -> None:
    earlier = inputs.marks.get(key)
    mark = {"value": value, "was": dict(earlier.get("was", {})) if earlier else {}, **more}
    if mark == earlier:
        return
    if not earlier:
        mark["was"][key] = inputs.value(key)
    for other in _made_needless_by(key):
        inputs.withdraw(other)
        if not is_real(inputs, other) and inputs.value(other) is not None:
            mark["was"][other] = inputs.value(other)
            inputs.set(other, None)
    inputs.set(key, value)
    inputs.assumed.hold(inputs.marks | {key: mark})


def _made_needless_by(key: str) -> list[str]:
    return [other for other, keys in GIVEN_BY.items() if key in keys]


def _start_water(water: SiteWater, values: Collection[str], us_sizes: bool) -> None:
    """Give the water table the defaults that its form sets when it is first saved."""
    if "water.min_storage_days" not in values:
        water.min_storage_days = SiteWater.starting_storage_days(water.use)
    if us_sizes and not water.trade_sizes:
        water.trade_sizes = "us"


def withdraw(inputs: StoredInputs, keys: Collection[str]) -> None:
    """Withdraw assumed values, with any demand derived from an assumed number of people."""
    with_demand = PEOPLE in keys and follows_people(inputs.marks)
    for key in (*keys, *[DEMAND] * with_demand):
        inputs.withdraw(key)


def problems_of(inputs: StoredInputs) -> list[Problem]:
    """Return the problems that the site's forms would report.

    The site may still lack its demand, its head or its wind.
    """
    tables = inputs.rows[""].as_table()
    for table, row in inputs.rows.items():
        if table:
            row.add_to(tables)
    if wind := inputs.rows.get("wind"):
        tables["wind"] = {"monthly_mean_m_s": NO_WIND.monthly_mean_m_s} | wind.as_table()
    water = tables.setdefault("water", {})
    if not any(inputs.value(DEMAND)):
        means = inputs.value(WIND) or ()
        water["demand_m3_per_day"] = [float(bool(mean)) for mean in means] if any(means) else 1
    if not water.keys() & {"pumping_height_m", "static_level_m"}:
        water["static_level_m"] = LEAST_HEAD_M
    try:
        site = validate(SiteDescription, tables)
        if inputs.scenario.pk and inputs.changed.keys() & {"wind", "wind_pump"}:
            refuse_unfit_wind_options(inputs.scenario, site)
    except InputError as error:
        return list(error.problems)
    return []
