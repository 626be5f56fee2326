"""A simulation as the `simulate` and `optimise` commands print it."""

from collections.abc import Iterable
from dataclasses import asdict

from tabulate import tabulate

from common.charts import month_labels
from common.commands import Report
from common.engine.messages import Message
from common.text.quantities import number, quantity, say
from economics.engine.description import SiteDescription
from sizing.engine.hourly.summary import Summary
from sizing.engine.record import WindData

SIZES = {
    "rotor_diameter_m": "Rotor",
    "design_wind_speed_m_s": "Design wind speed",
    "tank_m3": "Tank",
}
_YEAR = {
    "required_m3": "Annual demand",
    "pumped_m3": "Pumped",
    "spilled_m3": "Overflow",
    "unmet_m3": "Unmet demand",
    "unmet_percent": "Unmet share of the demand",
    "short_days": "Days with unmet demand",
    "dry_days": "Days without water",
    "longest_dry_hours": "Longest dry spell",
    "no_shortfall_tank_m3": "Tank needed to meet all demand",
}
_MONTHLY = {
    "pumped_m3": "Pumped, m³",
    "spilled_m3": "Overflow, m³",
    "unmet_percent": "Unmet demand, %",
}


def simulation_report(
    site: SiteDescription, wind: WindData | None, summary: Summary, notes: Iterable[Message] = ()
) -> Report:
    figures = asdict(summary)
    basis = figures.pop("basis")
    messages = (*summary.basis.messages, *notes, *(wind.notes if wind else ()))
    said = [{"code": message.code, "text": say(message)} for message in messages]
    return {"name": site.name, **basis, **figures, "notes": said}


def simulation_text(report: Report, design: Iterable[list[str]] = (), *tables: str) -> str:
    """Return a simulation as text, with `design` above its figures and `tables` at the end."""
    year = {key: [label, quantity(key, report[key])] for key, label in _YEAR.items()}
    if ends := report["unmet_range_percent"]:
        low, high = (quantity("unmet_percent", end) for end in ends)
        year["unmet_percent"][1] = f"{low} to {high}, around {year['unmet_percent'][1]}"
    months = [
        [label, *(number(key, round(month[key], 1)) for month in report["months"])]
        for key, label in _MONTHLY.items()
    ]
    years = [
        [str(y["year"]), str(y["simulated_hours"]), quantity("unmet_percent", y["unmet_percent"])]
        for y in report["years"]
    ]
    parts = [
        report["name"],
        table([*design, *year.values()]),
        table(months, ["", *month_labels()]),
        table(years, ["Year", "Hours", "Unmet demand"]) if len(years) > 1 else "",
        *tables,
        "\n".join(note["text"] for note in report["notes"]),
    ]
    return "\n\n".join(filter(None, parts)).replace("\u00a0", " ")


def table(rows: list[list[str]], headings: Iterable[str] = ()) -> str:
    alignment = ["left", *["right"] * (len(rows[0]) - 1)]
    return tabulate(rows, list(headings), disable_numparse=True, colalign=alignment)
