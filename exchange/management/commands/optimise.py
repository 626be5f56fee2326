"""The `optimise` command, which finds the cheapest wind pump and tank for a reliability target."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from common.commands import Report
from common.engine.messages import InputError, Problem
from common.engine.validation import validate
from common.text.quantities import money, quantity, say, symbol
from exchange.management.hourly_report import SIZES, simulation_report, simulation_text, table
from exchange.management.site_command import SiteCommand
from windwell.legacy.request import LARGEST_TANK_DAYS, Rates, Request
from windwell.legacy.rigs import Choice
from windwell.legacy.search import least_cost

_REQUIRED = {
    "max_unmet_percent": "the unmet demand allowed, in percent of the annual demand",
    "rotor_price_per_m2": "the price for each m² of swept area, including tower and pump",
    "tank_price_per_m3": "the tank's price for each m³; tank and rotor are taken to "
    "last 15 years with no maintenance cost",
}
_OPTIONAL = {
    "max_month_unmet_percent": "the unmet demand allowed in any month, in percent of its demand",
    "max_rotor_m": "the largest rotor diameter; the blades must then also clear the ground",
    "max_tank_m3": f"the largest tank (default {LARGEST_TANK_DAYS} days of the highest demand)",
}
_DERIVED = {
    "hub_height_m": "Tower",
    "cylinder_mm": "Cylinder",
    "stroke_mm": "Stroke",
}


def _flag(key: str) -> str:
    return "--" + key.rpartition(".")[2].replace("_", "-")


class Command(SiteCommand):
    """The command that runs release 0.1.0's search for one wind pump and its tank."""

    help = (
        "Find one wind pump's rotor, pump and tank that meet the target at the lowest "
        "annual cost. To size and compare every kind of pump at the site's prices, use recommend."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        for key, text in (_REQUIRED | _OPTIONAL).items():
            parser.add_argument(_flag(key), metavar="N", required=key in _REQUIRED, help=text)

    def report(self, **options: Any) -> Report:
        request = _request(options)
        site, wind = self.read_inputs(options)
        search = least_cost(site, wind, request)
        if search.best is None or search.summary is None or site.money is None:
            reasons = map(say, search.binding)
            raise CommandError("\n".join(["No design meets the target.", *reasons]))
        return {
            **simulation_report(site, wind, search.summary, search.notes),
            **_figures(search.best),
            "currency": site.money.currency,
            "cost_curve": [
                {"max_unmet_percent": point.max_unmet_percent, **_figures(point.choice)}
                for point in search.cost_curve
            ],
            "trade_off": [_figures(choice) for choice in search.trade_off],
        }

    def as_text(self, report: Report) -> str:
        # Sizes keep every digit: typed back in any rounder, a design would miss its target.
        design = [
            ["Investment", money(report["investment"], report["currency"])],
            ["Annual cost", money(report["annual_cost"], report["currency"])],
            *([label, f"{report[key]:g} {symbol(key)}"] for key, label in SIZES.items()),
            *(
                [label, quantity(key, report[key])]
                for key, label in _DERIVED.items()
                if report[key]
            ),
        ]
        curve = [
            [
                quantity("unmet_percent", point["max_unmet_percent"]),
                *(f"{point[key]:g}" for key in SIZES),
                money(point["annual_cost"]),
            ]
            for point in report["cost_curve"]
        ]
        headings = [
            "Unmet demand allowed",
            "Rotor, m",
            "Design wind, m/s",
            "Tank, m³",
            "Annual cost",
        ]
        return simulation_text(report, design, table(curve, headings))


def _request(options: dict[str, Any]) -> Request:
    keys = {key: options[key] for key in _REQUIRED | _OPTIONAL}
    rates = {key: keys.pop(key) for key in list(keys) if key in Rates.model_fields}
    try:
        return validate(Request, {**keys, "rates": rates})
    except InputError as error:
        named = (Problem(problem.message, (_flag(problem.paths[0]),)) for problem in error.problems)
        raise InputError(*named) from None


def _figures(choice: Choice) -> Report:
    return {k: v for k, v in vars(choice).items() if k not in ("entry", "wind_pump", "option")}
