"""The `appraise` command, which sizes and costs a site's pumps by the handbook's method."""

import itertools
import textwrap
from argparse import ArgumentParser
from dataclasses import replace
from typing import Any

from common.charts import month_labels
from common.commands import Report
from common.engine.messages import Message, gettext_noop
from common.text.quantities import money, money_per, month_names, number, quantity, say
from economics.engine.answers import answer
from economics.engine.appraisal import appraise
from economics.engine.hourly.appraisal import appraise_hourly
from economics.engine.verdict import give_verdict
from exchange.engine.summary import appraisal_summary
from exchange.management.hourly_report import table
from exchange.management.site_command import SiteCommand
from sizing.engine.hourly.source import has_real_hours

_DESIGN = {
    "required_rotor_diameter_m": "Rotor needed",
    "rotor_diameter_m": "Rotor chosen",
    "design_wind_speed_m_s": "Design wind speed",
    "effective_stroke_volume_l": "Effective stroke volume",
    "cylinder_mm": "Cylinder",
    "stroke_mm": "Stroke",
    "tank_m3": "Tank",
    "pipe_mm": "Pipe",
    "required_m3": "Annual demand",
    "delivered_m3": "Delivered by the wind pump",
}
_QUESTIONS = {
    "farm": "Farm",
    "tariff": "Village tariff",
    "lifecycle": "Life-cycle cost",
    "electricity": "Wind electricity",
    "ranking": "Criteria",
}
_MONTHLY = {
    "monthly_hub_wind_m_s": "Wind at hub, m/s",
    "monthly_demand_m3_per_day": "Demand, m³/day",
    "monthly_output_m3_per_day": "Output, m³/day",
}
_UNUSED_HOURS = Message(
    "unused-hours",
    gettext_noop(
        "Add --method hourly to base the appraisal on the hourly readings of the wind file."
    ),
)


class Command(SiteCommand):
    """The command that appraises a site file by the handbook's method."""

    help = "Size a wind pump for a site file, and compare the cost of its options."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--method",
            choices=("monthly", "hourly"),
            default="monthly",
            help="with hourly, an hourly simulation of the tank gives the wind and solar output",
        )

    def report(self, **options: Any) -> Report:
        site, wind = self.read_inputs(options)
        if options["method"] == "hourly":
            appraisal, simulated = appraise_hourly(site, wind)
            further = simulated.sunshine
        else:
            appraisal, further = appraise(site), _UNUSED_HOURS if has_real_hours(wind) else None
        verdict = give_verdict(site, appraisal)
        if further:
            verdict = replace(verdict, method=(*verdict.method, further))
        summary = appraisal_summary(site, appraisal, verdict, answer(site, appraisal), say)
        return summary | {"wind_notes": [say(note) for note in wind.notes] if wind else []}

    def as_text(self, report: Report) -> str:
        design = [["Design month", month_names([report["design_month"]])]]
        design += [[label, quantity(key, report[key])] for key, label in _DESIGN.items()]
        monthly = [
            [label, *(number(key, x) for x in report[key])] for key, label in _MONTHLY.items()
        ]
        notes = [f"{o['name']}: {r['text']}" for o in report["options"] for r in o["reasons"]]
        notes += [f"Warning: {warning['text']}" for warning in report["warnings"]]
        notes += [f"Screening only: {doubt['text']}" for doubt in report["doubts"]]
        parts = [
            report["name"],
            textwrap.fill(report["verdict"], 96),
            _costs(report) if report["options"] else "",
            table(design),
            table(monthly, ["", *month_labels()]),
            *(_answer(*pair) for pair in report["answers"].items()),
            "\n".join([*notes, *report["wind_notes"]]),
            textwrap.fill(" ".join(note["text"] for note in report["method_notes"]), 96),
        ]
        return "\n\n".join(filter(None, parts)).replace("\u00a0", " ")


def _costs(report: Report) -> str:
    prices = " ".join(str(part) for part in (report["currency"], report["price_year"]) if part)
    rows = [
        [
            option["name"],
            money(option["annual_cost"]),
            number("water_m3", option["water_m3"]),
            quantity("unmet_percent", option["unmet_percent"]),
            money_per("m3", option["unit_cost"]),
            money_per("l", option.get("break_even_energy_price")),
        ]
        for option in report["options"]
    ]
    headings = [
        "Annual cost",
        "Water, m³",
        "Unmet demand",
        "Cost of water/m³",
        "Break-even energy price",
    ]
    return table(rows, [f"Option ({prices})", *headings])


def _answer(question: str, found: dict[str, Any]) -> str:
    words = textwrap.fill(f"{_QUESTIONS[question]}: {found['conclusion']}", 96)
    if question != "farm" or not found.get("options"):
        return words
    flows = [[money(year["cash_flow"]) for year in o["years"]] for o in found["options"]]
    years = itertools.zip_longest(*flows, fillvalue="")
    rows = [[str(year), *cells] for year, cells in enumerate(years)]
    headings = ["Cash flow in year", *(option["name"] for option in found["options"])]
    return f"{words}\n\n{table(rows, headings)}"
