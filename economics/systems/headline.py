"""The few figures of a result that lists, maps and totals read without opening it."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.text.quantities import quantity
from economics.engine.benefits import people_served, system_fuel_saved_l
from economics.engine.brief import Brief
from economics.engine.description import SiteDescription
from economics.engine.findings import Findings
from economics.engine.systems.results import Recommendation, SystemResult
from projects.models.results import SYSTEM
from sizing.engine.pump_choice import MUSCLES


def answer_headline(site: SiteDescription, recommendation: Recommendation) -> dict[str, Any]:
    """Return the values of a `Result`'s summary fields for an answer."""
    fields: dict[str, Any] = {"screening_only": bool(recommendation.doubts)}
    answer, wind = recommendation.answer, recommendation.wind
    if answer is None or answer.unit_cost is None:
        return fields
    # The site may have selected a dearer system than the best one.
    best = recommendation.system(recommendation.best)
    if wind and wind.ranked and wind.unit_cost is not None and best and best.unit_cost:
        fields["wind_extra_percent"] = 100 * (wind.unit_cost / best.unit_cost - 1)
    money = ("unit_cost", "annual_cost", "investment")
    return fields | {
        "cheapest": answer.name,
        "technology": max(answer.pumps, key=lambda pump: pump.pumped_m3 or 0).technology,
        **{key: Decimal(f"{getattr(answer, key):.6f}") for key in money},
        "water_m3": answer.water_m3,
        "people_served": people_served(site, answer.water_m3 or 0),
        "fuel_saved_l": system_fuel_saved_l(recommendation, answer),
        "rotor_diameter_m": answer.pumps[0].rotor_diameter_m,
    }


def system_headline(system: SystemResult | None) -> dict[str, Any]:
    """Return the figures of a system that `Result.system` reads back.

    No two pumps of a system have the same kind of size.
    """
    if system is None or system.unit_cost is None:
        return {}
    figures = {
        "technologies": "+".join(system.technologies),
        "unmet_percent": system.unmet_percent,
        "tank_m3": system.tank_m3,
    }
    for pump in system.pumps:
        if pump.technology == "wind":
            figures |= {"mills": pump.count, "rotor_diameter_m": pump.rotor_diameter_m}
        elif pump.technology in MUSCLES:
            figures["muscle_pumps"] = pump.count
        else:
            key = "peak_wp" if pump.technology == "solar" else "rated_kw"
            figures[key] = getattr(pump, key)
    return {SYSTEM + key: value for key, value in figures.items() if value is not None}


def sizes_text(sizes: Mapping[str, Any]) -> str:
    """Write the sizes of a system, or a sum of systems, as `2 × 4.2 m + 2.5 kW · Tank 30 m³`."""

    def said(key: str, name: str = "") -> str:
        return quantity(name or key, sizes[key]) if sizes.get(key) else ""

    mill, mills, muscles = (
        said("rotor_diameter_m"),
        said("mills", "count"),
        said("muscle_pumps", "count"),
    )
    if mills and not mill:
        mill = f"{_('Wind')}\u00a0×\u00a0{sizes['mills']:.0f}"
    elif mills and sizes["mills"] > 1:
        mill = f"{mills}\u00a0×\u00a0{mill}"
    pumps = mill, said("peak_wp"), said("rated_kw"), muscles and f"×\u00a0{muscles}"
    volume = said("tank_m3")
    tank = volume and f"{_('Tank')}\u00a0{volume}"
    return " · ".join(filter(None, (" + ".join(filter(None, pumps)), tank)))


def estimate_headline(site: SiteDescription, findings: Findings | Brief) -> dict[str, Any]:
    """Return the values of a `Result`'s summary fields for a first estimate, as JSON."""
    appraisal = findings.appraisal
    fields: dict[str, Any] = {
        "rotor_diameter_m": appraisal.design.rotor_diameter_m if site.has_wind else None,
        "screening_only": bool(findings.verdict.doubts),
    }
    best = next(iter(appraisal.ranking), None)
    if not (best and best.costs and best.unit_cost is not None):
        return fields
    return fields | {
        "cheapest": best.name,
        "technology": best.technology,
        "unit_cost": round(best.unit_cost, 6),
        "annual_cost": round(best.costs.annual_cost, 6),
        "investment": round(best.costs.investment, 6),
        "water_m3": best.water_m3,
    }
