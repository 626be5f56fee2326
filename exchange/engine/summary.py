"""An appraisal as the JSON that programs read. No key may ever be removed."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any

from common.engine.messages import Message
from economics.engine import ENGINE_VERSION
from economics.engine.answers import ANALYSES, Answers
from economics.engine.appraisal import Appraisal, OptionResult
from economics.engine.conclusions import conclude
from economics.engine.description import SiteDescription
from economics.engine.verdict import Verdict


def appraisal_summary(
    site: SiteDescription,
    appraisal: Appraisal,
    verdict: Verdict,
    answers: Answers,
    say: Callable[[Message], str],
) -> dict[str, Any]:
    """Return an appraisal as JSON values. `say` turns each message into text."""
    design, piston = appraisal.design, appraisal.design.piston

    def said(messages: tuple[Message, ...]) -> list[dict[str, str]]:
        return [{"code": message.code, "text": say(message)} for message in messages]

    return {
        "name": site.name,
        "engine_version": ENGINE_VERSION,
        "currency": site.money and site.money.currency,
        "price_year": site.money and site.money.price_year,
        "cheapest": verdict.cheapest,
        "verdict": " ".join(map(say, (verdict.headline, *verdict.details))),
        "method": appraisal.basis.method.value if appraisal.basis else "monthly",
        "method_notes": said(verdict.method),
        "screening_only": bool(verdict.doubts),
        "doubts": said(verdict.doubts),
        "warnings": said(appraisal.warnings),
        "design_month": design.design_month,
        "required_rotor_diameter_m": design.required_rotor_diameter_m or None,
        "rotor_diameter_m": design.rotor_diameter_m or None,
        "design_wind_speed_m_s": design.design_wind_speed_m_s or None,
        "effective_stroke_volume_l": piston and piston.effective_stroke_volume_l,
        "cylinder_mm": piston and piston.cylinder_mm,
        "stroke_mm": piston and piston.stroke_mm,
        "tank_m3": design.tank_m3,
        "pipe_mm": design.pipe.bore_mm,
        "hub_speed_factor": design.hub_speed_factor,
        "wind_loss_percent": design.wind_loss_percent,
        "least_tower_m": design.least_tower_m,
        "air_density_kg_m3": design.air_density_kg_m3,
        "monthly_hub_wind_m_s": [month.hub_wind_m_s for month in design.months],
        "monthly_demand_m3_per_day": [month.demand_m3_per_day for month in design.months],
        "monthly_output_m3_per_day": [o and o.output_m3_per_day for o in appraisal.outputs],
        "monthly_availability_percent": [o and o.availability_percent for o in appraisal.outputs],
        "short_months": list(appraisal.short_months),
        "required_m3": appraisal.required_m3,
        "delivered_m3": appraisal.delivered_m3 if design.has_mill else None,
        "options": [
            option_summary(result) | {"reasons": said((*result.reasons, *result.outdated_quotes))}
            for result in appraisal.options
        ],
        "answers": answers_summary(site, answers, say),
    }


def answers_summary(
    site: SiteDescription, answers: Answers, say: Callable[[Message], str]
) -> dict[str, Any]:
    """Return each of the site's financial analyses as JSON, with its `conclusion` in words."""
    currency = site.money.currency if site.money else ""
    summary = {}
    for table in ANALYSES:
        if found := getattr(answers, table):
            words = " ".join(map(say, conclude(table, found, currency)))
            summary[table] = {"conclusion": words, **plain(found, say)}
        elif reason := answers.failures.get(table):
            summary[table] = {"conclusion": say(reason), "failure": reason.code}
    return summary


def plain(value: Any, say: Callable[[Message], str]) -> Any:
    """Convert dataclasses, tuples and messages to JSON values."""
    if isinstance(value, Message):
        return {"code": value.code, "text": say(value)}
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name), say) for field in fields(value)}
    return [plain(inner, say) for inner in value] if isinstance(value, tuple) else value


def option_summary(result: OptionResult) -> dict[str, Any]:
    summary: dict[str, Any] = {
        "name": result.name,
        "technology": result.technology,
        "ranked": result.ranked,
        "size": result.duty and {result.duty.size_name: result.duty.size},
        "investment": result.costs and result.costs.investment,
        "annual_cost": result.annual_cost,
        "water_m3": result.water_m3,
        "unmet_percent": result.unmet_percent,
        "unit_cost": result.unit_cost,
        "cost_per_ha": result.cost_per_ha,
        "cost_per_hydraulic_kwh": result.cost_per_hydraulic_kwh,
    }
    if result.duty and result.duty.mills > 1:
        summary["size"]["count"] = result.duty.mills
    if result.duty and result.duty.size_name == "rated_kw":
        summary["break_even_energy_price"] = result.break_even_energy_price
    return summary
