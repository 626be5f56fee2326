"""A calibrated pump and its fleet's record, as a catalogue entry and as part of a new design."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from common.engine.validation import validate
from economics.engine.description import SiteDescription
from monitoring.engine.calibration import Fit, machine_of
from monitoring.engine.description import Built
from monitoring.engine.fleet_values import with_maintenance
from monitoring.engine.history import History
from monitoring.engine.reliability import LEAST_LOGGED_DAYS as LEAST_LOGGED_DAYS
from monitoring.engine.reliability import ReliabilityRecord, samples_of
from sizing.engine.catalogue import CatalogueEntry
from sizing.engine.description import WindPump
from sizing.engine.piston import match_piston
from sizing.engine.pump_types import PUMP_TYPES, ROTATING_CUT_IN


@dataclass(frozen=True)
class FleetRecord:
    """The downtime and the maintenance cost of a project's wind pumps of one type."""

    pumps: int
    logged_years: float
    downtime_days_per_year: float
    currency: str
    upkeep_cost: float | None
    """Maintenance and repairs, for one pump and one year. None where none was ever costed."""


def fleet_record(histories: Iterable[History], like: Built) -> FleetRecord | None:
    """Return the record of wind pumps of the same type, ignoring logbooks with no events."""
    alike = (history for history in histories if history.built.type == like.type)
    samples = [s for history in alike for s in samples_of([history]) if s.technology == "wind"]
    if not samples:
        return None
    record = ReliabilityRecord.of(samples)
    costs = record.maintenance_in(like.currency)
    return FleetRecord(
        pumps=record.pumps,
        logged_years=record.pump_years,
        downtime_days_per_year=min(364, record.down_days / record.pump_years),
        currency=like.currency,
        upkeep_cost=costs.yearly_cost or None if costs else None,
    )


def _machine_keys(built: Built, fit: Fit) -> dict[str, Any]:
    given = {"type", "rotor_diameter_m", "rated_speed_m_s", "cut_out_m_s"}
    keys = built.model_dump(include=given, exclude_none=True)
    keys["peak_power_coefficient"] = round(fit.peak_power_coefficient, 3)
    if built.cylinder_mm and built.stroke_mm:
        # A catalogue entry has no design wind speed. It follows from the piston, and its square
        # goes with the tip speed ratio, which so carries the fitted speed to other heads.
        pump = WindPump(type=built.type, cylinder_mm=built.cylinder_mm, stroke_mm=built.stroke_mm)
        usual_m_s, piston = _match(pump, built, fit)
        tip_speed = piston.tip_speed_ratio * (fit.design_wind_speed_m_s / usual_m_s) ** 2
        keys["tip_speed_ratio"] = round(tip_speed, 3)
    return keys


def _match(pump: WindPump, built: Built, fit: Fit) -> tuple[float, Any]:
    assert built.rotor_diameter_m is not None
    assert built.air_density_kg_m3 is not None
    return match_piston(
        pump,
        built.rotor_diameter_m,
        fit.peak_power_coefficient,
        built.total_head_m,
        built.air_density_kg_m3,
        fit.design_wind_speed_m_s,
    )


def catalogue_entry(built: Built, fit: Fit, fleet: FleetRecord | None) -> CatalogueEntry:
    """Return a catalogue entry for a fitted pump, which names no site, project or owner.

    Raises InputError if the figures describe no real pump.
    """
    keys = _machine_keys(built, fit)
    source = (
        f"Fitted to {len(fit.periods)} measured periods (R² {fit.explained:.2f}): design wind "
        f"speed {fit.design_wind_speed_m_s:.2f} m/s at {built.total_head_m:g} m."
    )
    if not PUMP_TYPES[built.type].piston:
        speeds = fit.design_wind_speed_m_s * np.array([[ROTATING_CUT_IN, 1]])
        peak, heads_m = fit.peak_power_coefficient, [built.total_head_m]
        flows = machine_of(built, peak, fit.design_wind_speed_m_s, heads_m).free_flow_m3_per_day
        keys["curve"] = np.vstack([speeds, flows(speeds) / 24]).T.round(3).tolist()
        keys["curve_head_m"] = built.total_head_m
    else:
        known = WindPump(type=built.type, cylinder_mm=built.cylinder_mm, stroke_mm=built.stroke_mm)
        piston = _match(known, built, fit)[1]
        keys["strokes_mm"] = [round(piston.stroke_mm, 1)]
        keys["cylinders_mm"] = [round(piston.exact_cylinder_mm, 1)]
        if not (built.cylinder_mm and built.stroke_mm):
            keys["estimated"] = True
            source += " The piston's size is calculated from that speed."
    if fleet:
        source += (
            f" Downtime of {fleet.downtime_days_per_year:.1f} days a year"
            f" over {fleet.logged_years:.1f} pump-years."
        )
    if fleet and fleet.upkeep_cost:
        source += f" Maintenance {fleet.upkeep_cost:.0f} {fleet.currency} a year."
    name = f"{(built.make or 'Wind pump')[:150]}, {built.rotor_diameter_m:g} m, as measured"
    entry = {"name": name, "source": source, "towers_m": [built.hub_height_m]}
    return validate(CatalogueEntry, entry | keys)


def takes_upkeep(site: SiteDescription, fleet: FleetRecord | None) -> bool:
    costed = any(option.technology == "wind" and option.component for option in site.option)
    same_money = site.money and fleet and site.money.currency == fleet.currency
    return bool(costed and same_money and fleet and fleet.upkeep_cost)


def _give_way_to(fleet: FleetRecord, option: dict[str, Any], with_costs: bool) -> None:
    """Remove a wind option's own breakdown figures, which would override the measured downtime.

    With `with_costs`, its maintenance cost becomes the fleet's too.
    """
    for key in ("breakdowns_per_year", "days_per_repair", "repairs_source"):
        option.pop(key, None)
    if with_costs and option.get("component"):
        cost = round(fleet.upkeep_cost or 0, 2)
        option["component"] = with_maintenance(option["component"], cost)


def redesigned(
    site: SiteDescription, built: Built, fit: Fit, fleet: FleetRecord | None
) -> SiteDescription:
    """Return the site with the measured machine, the same tower and tank, and a new piston size."""
    tables = site.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    kept = {"size_for", "hub_height_m", "tank_m3", "air_chambers", "downtime_days_per_year"}
    pump = site.wind_pump.model_dump(include=kept, exclude_none=True) | _machine_keys(built, fit)
    pump["design_wind_speed_m_s"] = round(fit.design_wind_speed_m_s, 2)
    if fleet:
        pump["downtime_days_per_year"] = round(fleet.downtime_days_per_year, 1)
        for option in tables.get("option", ()):
            if option["technology"] == "wind":
                _give_way_to(fleet, option, takes_upkeep(site, fleet))
    return validate(SiteDescription, tables | {"wind_pump": pump})
