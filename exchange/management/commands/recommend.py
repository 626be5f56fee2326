"""The `recommend` command, which sizes every system for a site and names the cheapest."""

import textwrap
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from common.commands import Report
from common.text.quantities import money, money_per, quantity, say
from economics.engine.systems.recommend import recommend
from exchange.engine.recommendation import recommendation_summary
from exchange.management.catalogue_options import add_catalogue_arguments, with_catalogue_asked
from exchange.management.hourly_report import table
from exchange.management.site_command import SiteCommand

_PUMP = {
    "rotor_diameter_m": "rotor",
    "hub_height_m": "tower",
    "cylinder_mm": "cylinder",
    "stroke_mm": "stroke",
    "design_wind_speed_m_s": "design wind speed",
    "peak_wp": "solar array",
    "rated_kw": "rated power",
    "flow_m3_per_hour": "flow",
    "pumped_m3": "annual output",
}
_RELIABILITY = {
    "unmet_percent": "Unmet demand in a mean year",
    "poor_year_unmet_percent": "Unmet demand in a poor year (one in ten)",
    "unseen_years_unmet_percent": "Unmet demand in years not used for sizing",
    "worst_month_percent": "Unmet demand in the worst month",
    "short_days": "Days a year with unmet demand",
    "longest_dry_hours": "Longest dry spell",
}


class Command(SiteCommand):
    """The command that prints the answer for a site file."""

    help = "Find the cheapest pumping system that meets a site file's reliability target."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        add_catalogue_arguments(parser)

    def report(self, **options: Any) -> Report:
        site, wind = self.read_inputs(options)
        site = with_catalogue_asked(site, options)
        found = recommend(site, wind)
        notes = [say(note) for note in wind.notes] if wind else []
        return recommendation_summary(site, found, say) | {"wind_notes": notes}

    def as_text(self, report: Report) -> str:
        name = report["chosen"] or report["best"] or report["closest"]
        shown = next((system for system in report["systems"] if system["name"] == name), None)
        changes = [*report["changes"], *report["wind_changes"], report["slow_repairs"]]
        built = "What to build" if report["chosen"] or report["best"] else "Closest to the target"
        limits = [
            *(f"Screening only: {doubt['text']}" for doubt in report["doubts"]),
            *(note["text"] for note in report["method_notes"]),
            *report["wind_notes"],
        ]
        changed = dict.fromkeys(change["message"]["text"] for change in changes if change)
        parts = [
            report["name"],
            _filled([report["verdict"], *([f"You selected {name}."] if report["chosen"] else [])]),
            _titled(built, _design(shown, report["currency"])) if shown else "",
            _order(shown, report["currency"]) if shown else "",
            _filled(note["text"] for note in shown["notes"]) if shown else "",
            _comparison(report),
            _filled(_reasons(report)),
            _titled("What would change the answer", _filled(changed)),
            _titled("Assumptions and limits", _filled(limits)),
        ]
        return "\n\n".join(filter(None, parts)).replace("\u00a0", " ")


def _titled(title: str, text: str) -> str:
    return f"{title}:\n{text}" if text else ""


def _filled(sentences: Any) -> str:
    return "\n".join(textwrap.fill(text, 96, subsequent_indent="  ") for text in sentences)


def _design(system: Report, currency: str) -> str:
    pumps = []
    for pump in system["pumps"]:
        sizes = [f"{label} {quantity(k, pump[k])}" for k, label in _PUMP.items() if pump[k]]
        make = [pump["model"]] if pump["model"] else []
        pumps.append(f"{pump['count']} × {pump['option']}: {', '.join(make + sizes)}")
    rows = [
        ["Tank", quantity("tank_m3", system["tank_m3"])],
        ["Investment", money(system["investment"], currency)],
        ["Running cost a year", money(system["running_cost"], currency)],
        *(
            [label, quantity(key, system[key])]
            for key, label in _RELIABILITY.items()
            if system[key] is not None
        ),
    ]
    return f"{_filled(pumps)}\n\n{table(rows)}"


def _order(system: Report, currency: str) -> str:
    rows = [
        [
            ("- " if item["included_in"] else "")
            + ", ".join(filter(None, (item["item"], item["size"]))),
            quantity("length_m", item["quantity"])
            if item["unit"] == "m"
            else f"{item['quantity']:g}",
            "included" if item["included_in"] else money(item["price"]),
        ]
        for item in system["order"]
    ]
    return table(rows, ["Order list", "Quantity", f"Price, {currency}"]) if rows else ""


def _comparison(report: Report) -> str:
    today = (
        [report["today"] | {"name": "Keeping the present system", "ranked": True}]
        if report["today"]
        else []
    )
    rows = [
        [
            system["name"] + ("" if system["ranked"] else " *"),
            money(system["annual_cost"]),
            money_per("m3", system["unit_cost"]),
            money(system["investment"]),
            quantity("tank_m3", system["tank_m3"]),
            quantity("unmet_percent", system["unmet_percent"]),
            quantity("unmet_percent", system["poor_year_unmet_percent"]),
            *(
                [money(system["annual_saving"]), quantity("years", system["pay_back_years"])]
                if today
                else []
            ),
        ]
        for system in (*report["systems"], *today)
        if system["annual_cost"] is not None
    ]
    prices = " ".join(str(part) for part in (report["currency"], report["price_year"]) if part)
    headings = ["Annual\ncost", "Cost of\nwater/m³", "Investment", "Tank"]
    headings += ["Unmet demand,\nmean year", "Unmet demand,\npoor year"]
    headings += ["Saving\na year", "Payback\nperiod"] if today else []
    return table(rows, [f"System ({prices})", *headings]) if rows else ""


def _reasons(report: Report) -> Iterator[str]:
    for system in report["systems"]:
        if system["reasons"]:
            mark = "" if system["annual_cost"] is None else "* "
            yield f"{mark}{system['name']}: {' '.join(r['text'] for r in system['reasons'])}"
