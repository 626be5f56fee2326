"""A wind option's own machine: the site's `[wind_pump]`, with the option's keys over it."""

from collections.abc import Sequence
from typing import TypeVar

from common.engine.messages import InputError, Problem, gettext_noop, refusal
from common.engine.validation import validate
from sizing.engine.description import PhysicalSite, WindPump, hub_problems
from sizing.engine.pump_choice import MILL_SIZES, PumpChoice
from sizing.engine.pump_types import PUMP_TYPES

ELECTRIC = "rotating-electric"
_OF_A_TYPE = {
    *("peak_power_coefficient", "tip_speed_ratio", "transmission_ratio", "volumetric_efficiency"),
    *("design_wind_speed_m_s", "cylinder_mm", "stroke_mm", "curve"),
}

Site = TypeVar("Site", bound=PhysicalSite)


def wind_pump_of(site: PhysicalSite, choice: PumpChoice) -> WindPump:
    """Return a wind option's own wind pump: the site's, with the option's keys applied.

    With another rotor or type, it keeps none of the figures that belonged to the site's.
    """
    shared = site.wind_pump
    own = choice.model_dump(
        include={"hub_height_m", "tank_m3", "downtime_days_per_year", *MILL_SIZES},
        exclude_none=True,
    )
    kind = ELECTRIC if choice.power_curve else choice.wind_pump_type or shared.type
    if not own and kind == shared.type:
        return shared
    dropped = set() if kind == shared.type else set(_OF_A_TYPE)
    if choice.rotor_diameter_m not in (None, shared.rotor_diameter_m):
        dropped |= {*MILL_SIZES, "curve"} if shared.rotor_diameter_m else set()
    if choice.design_wind_speed_m_s:
        dropped |= {"cylinder_mm", "stroke_mm", "curve"}
    if choice.cylinder_mm or choice.stroke_mm:
        dropped |= {"design_wind_speed_m_s", "curve"}
    kept = shared.model_dump(exclude_unset=True, exclude_none=True, exclude=dropped)
    return validate(WindPump, kept | own | {"type": kind})


def with_wind_pump(site: Site, pump: WindPump) -> Site:
    return site if pump is site.wind_pump else site.model_copy(update={"wind_pump": pump})


def check_wind_options(site: PhysicalSite, choices: Sequence[PumpChoice]) -> None:
    for number, choice in enumerate(choices, 1):
        try:
            if choice.technology == "wind":
                _check(site, choice)
        except InputError as error:
            raise InputError(
                *(
                    Problem(p.message, (f"option.{number}.{p.paths[0].rpartition('.')[2]}",))
                    for p in error.problems
                )
            ) from None


def _check(site: PhysicalSite, choice: PumpChoice) -> None:
    if choice.power_curve and choice.wind_pump_type not in (None, ELECTRIC):
        raise _only_electric("power_curve")
    pump = wind_pump_of(site, choice)
    if choice.hub_height_m and (problems := list(hub_problems(pump, site.wind))):
        raise InputError(*problems)
    if choice.power_curve and not pump.rotor_diameter_m:
        text = gettext_noop("Enter the rotor diameter that your output curve is for.")
        raise refusal("curve-without-rotor", text, "rotor_diameter_m")
    if choice.electric_pump_type and not choice.power_curve:
        text = gettext_noop(
            "To choose the type of pump for a wind turbine, also enter the turbine's power curve."
        )
        raise refusal("no-power-curve", text, "electric_pump_type")
    for key in ("pump_table", "subsystem_efficiency"):
        if getattr(choice, key) and pump.type != ELECTRIC:
            raise _only_electric(key)


def _only_electric(key: str) -> InputError:
    text = gettext_noop("This field applies only to the type “%(type_text)s”.")
    return refusal("not-electric", text, key, type_text=PUMP_TYPES[ELECTRIC].label)
