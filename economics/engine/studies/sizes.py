"""Fixes the pumps' sizes during a study, or lets them change with the other inputs."""

from typing import Any, Literal

from common.engine.messages import InputError
from economics.engine.appraisal import Appraisal, appraise
from economics.engine.description import SiteDescription
from economics.engine.quotes import stated_sizes
from economics.engine.studies.changes import Changes, changed
from sizing.engine.mills import is_site_mill, mills_of
from sizing.engine.pump_choice import MILL_SIZES

Sizing = Literal["as-given", "held", "resized"]
_OPTION_SIZES = ("peak_wp", "rated_kw")
_WIND_PUMP_SIZES = ("tank_m3", "cylinder_mm", "stroke_mm", "design_wind_speed_m_s")


def starting_site(site: SiteDescription, sizing: Sizing) -> SiteDescription:
    """Return the base case of a study.

    Its quotes are tied to today's sizes, so that they are flagged at other sizes.
    """
    appraisal = appraise(site)
    site = changed(site, _quoted_sizes(site, appraisal))
    if sizing == "held":
        return _held(site, appraisal)
    return changed(site, _freed(site)) if sizing == "resized" else site


def _quoted_sizes(site: SiteDescription, appraisal: Appraisal) -> Changes:
    return {
        ("option", number, "component", index, name): size
        for number, result in enumerate(appraisal.options)
        for index, component in enumerate(site.option[number].component)
        if result.duty
        for name, size in stated_sizes(component, result.duty).items()
    }


def _freed(site: SiteDescription) -> Changes:
    """Return the changes that remove all fixed sizes, except a rotor with its own curve."""
    names = _WIND_PUMP_SIZES if site.wind_pump.curve else ("rotor_diameter_m", *_WIND_PUMP_SIZES)
    changes: Changes = {("wind_pump", name): None for name in names}
    for number, option in enumerate(site.option):
        own = _OPTION_SIZES if option.power_curve else (*_OPTION_SIZES, *MILL_SIZES)
        changes |= {("option", number, name): None for name in own}
    return changes


def _held(site: SiteDescription, appraisal: Appraisal) -> SiteDescription:
    design = appraisal.design
    sizes: Changes = {
        ("option", number, result.duty.size_name): result.duty.size
        for number, result in enumerate(appraisal.options)
        if result.duty and result.duty.size_name in _OPTION_SIZES
    }
    for number, option in enumerate(site.option):
        if option.technology == "wind" and design.has_mill and not is_site_mill(site, option):
            mills = mills_of(site, design, appraisal.outputs, option)
            pump, held = mills.site.wind_pump, {"rotor_diameter_m": mills.design.rotor_diameter_m}
            if pump.cylinder_mm and pump.stroke_mm:
                held |= {"cylinder_mm": pump.cylinder_mm, "stroke_mm": pump.stroke_mm}
            elif not pump.curve:
                held["design_wind_speed_m_s"] = mills.design.design_wind_speed_m_s
            sizes |= {("option", number, name): size for name, size in held.items()}

    def holding(**pump: Any) -> SiteDescription:
        pump |= {"rotor_diameter_m": design.rotor_diameter_m or None, "tank_m3": design.tank_m3}
        return changed(site, sizes | {("wind_pump", name): x for name, x in pump.items()})

    if piston := design.piston:
        # The same piston against another head has another design wind speed.
        try:
            return holding(
                cylinder_mm=piston.exact_cylinder_mm,
                stroke_mm=piston.stroke_mm,
                design_wind_speed_m_s=None,
            )
        except InputError:
            pass
    return holding(design_wind_speed_m_s=design.design_wind_speed_m_s or None)
