"""The default value that the engine uses for an input that a site leaves out."""

from typing import Any

from economics.engine.appraisal import Appraisal, OptionResult
from economics.engine.description import SiteDescription
from economics.engine.pipe_length import paid_as_riser_m
from economics.engine.studies.keys import Key, value_at
from sizing.engine.duty import DEFAULTS, array_irradiation_kwh_m2_per_day
from sizing.engine.kinds.array import USUAL_SUN

_NONE_IS_ZERO = (
    *("salvage_percent", "maintenance_percent", "maintenance_percent_of_fuel"),
    *("maintenance_per_year", "maintenance_per_1000_hours", "operation_per_year"),
)


def usual_value(site: SiteDescription, appraisal: Appraisal, key: Key) -> Any:
    """Return an input's default value, or None if no single value is equivalent."""
    if key.name in _NONE_IS_ZERO and key.path[0] == "option":
        return 0
    if key.path[0] == "option":
        return _of_option(site, value_at(appraisal.options, key.path[1:2]), key)
    design = appraisal.design
    if key.path[0] == "wind_pump":
        if not design.has_mill and key.name != "tank_m3":
            return None
        return getattr(design, key.name, getattr(design.piston, key.name, None))
    return {
        ("water", "pumping_height_m"): site.water.lift_m,
        ("water", "head_loss_m"): site.water.loss_m,
        ("water", "head_loss_percent"): None if site.water.head_loss_m else 0,
        ("water", "pipe_length_m"): None
        if paid_as_riser_m(site, site.option)
        else design.pipe.length_m,
        ("water", "max_unmet_percent"): appraisal.max_unmet_percent,
        ("wind", "site_roughness_m"): site.wind.roughness_m,
        ("wind", "air_density_kg_m3"): design.air_density_kg_m3,
        ("sun", "irradiation_kwh_m2_per_day"): array_irradiation_kwh_m2_per_day(site),
        ("sun", "air_temperature_celsius"): (USUAL_SUN["air_temperature_celsius"],) * 12,
        ("sun", "dirt_percent"): USUAL_SUN["dirt_percent"],
        ("sun", "ageing_percent"): USUAL_SUN["ageing_percent"],
        ("money", "real_interest_percent"): site.money and 100 * site.money.real_rate,
    }.get(key.path)  # type: ignore[arg-type]


def _of_option(site: SiteDescription, result: OptionResult, key: Key) -> float | None:
    option = value_at(site, key.path[:2])
    if key.path[2] == "component":
        if key.name == "investment" and result.costs:
            return float(value_at(result.costs.components, key.path[3:]))
        return None
    if result.duty and key.name == result.duty.size_name:
        return result.duty.size
    if result.duty and key.name == "count":
        return result.duty.mills
    if result.duty and key.name == "tank_m3":
        return result.duty.tank_m3
    measured = option.fuel_l_per_hour or option.m3_per_l or option.m3_per_kwh
    if key.name == "overall_efficiency" and measured:
        return None
    return DEFAULTS[result.technology].get(key.name)
