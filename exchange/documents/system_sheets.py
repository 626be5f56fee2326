"""A recommendation in the workbook: its summary, and systems/costing.py as formulas."""

from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.text.default_names import named
from common.text.quantities import quantity, say
from economics.engine.annuity import PLANNING_YEARS
from economics.engine.description import Component, Money, SiteDescription
from economics.engine.systems.pipes import LAYING_SHARE, USUAL_BORE_MM
from economics.engine.systems.priced_lines import CostLinePricer, PricedLine
from economics.engine.systems.results import Recommendation, SystemResult
from economics.systems.answer.lines import pump_sizes
from exchange.documents import cost_sheet
from exchange.documents.cost_sheet import addresses, column_headings, filled
from exchange.documents.sheets import Book, Formula, InputCell, Sheet, heading, in_units
from exchange.sites.input_words import join_headings

_WORK = ("running", "energy", "energy_price", "energy_unit", "days", "wage", "attendance")
_SYSTEM_COLUMNS = {
    **{
        key: label
        for key, label in cost_sheet.OPTION_COLUMNS.items()
        if key not in (*_WORK, "note")
    },
    "name": gettext_lazy("System"),
    "unmet": gettext_lazy("Unmet demand in a mean year"),
    "note": cost_sheet.OPTION_COLUMNS["note"],
}
_PUMP_COLUMNS = {key: cost_sheet.OPTION_COLUMNS[key] for key in ("name", "energy_cost", *_WORK)}
_LINE_COLUMNS = {
    **{key: label for key, label in cost_sheet.COMPONENT_COLUMNS.items() if key != "source"},
    "bore": gettext_lazy("Pipe bore"),
    "rate_bore": gettext_lazy("Reference bore of the unit price"),
    "new": gettext_lazy("Price when new"),
    "remaining": gettext_lazy("Remaining service life"),
    "source": cost_sheet.COMPONENT_COLUMNS["source"],
}
_OF_A_DESIGN = ("quantity", "running", "energy", "days", "bore")

_PERIOD = str(PLANNING_YEARS)
_LEFT = "MIN(" + _PERIOD + ",{remaining})"
_REPLACEMENT_SHARE = (
    "(1-IF(ABS({r})<0.000000001," + _LEFT + "/" + _PERIOD + ","
    "(1-(1+{r})^(-" + _LEFT + "))/(1-(1+{r})^(-" + _PERIOD + "))))"
)
_HALF_LIFE = "IF({life}>0,{life}/2," + _PERIOD + ")"
_REPAIR_FACTOR = "IF(ABS({r})<0.000000001,1/{life},{r}/(1-(1+{r})^(-{life})))"


def write_systems(
    sheet: Sheet, found: Recommendation, answer: SystemResult | None, currency: str
) -> None:
    """Write the answer, what to build, and the stored figures of every system."""
    for message in (found.headline, *found.details):
        sheet.add(say(message))
    if found.chosen:
        picked = _(
            "%(name)s was selected for this site instead. The figures below are for that system."
        )
        sheet.add(picked % {"name": named(found.chosen)})
    if answer:
        sheet.skip()
        sheet.headings(_("What to build") if found.answer else _("Closest to the target"), None)
        for pump in answer.pumps:
            name = named(pump.option)
            sheet.add(
                join_headings(_("Already owned"), name) if pump.owned else name,
                ", ".join(pump_sizes(pump)),
            )
        sheet.add(_("Tank"), quantity("tank_m3", answer.tank_m3))
    sheet.skip()
    for doubt in found.doubts:
        sheet.add(join_headings(_("Screening only"), say(doubt)))
    for message in (*(change.message for change in found.changes), *found.method):
        sheet.add(say(message))
    sheet.add(
        _(
            "These are the stored results. Only the sheet of costs contains formulas that "
            "recalculate."
        )
    )
    if found.systems:
        sheet.skip()
        _compared(sheet, _answer_first(found, answer), currency)


def _answer_first(found: Recommendation, answer: SystemResult | None) -> list[SystemResult]:
    return sorted(found.systems, key=lambda system: system is not answer)


def _compared(sheet: Sheet, systems: list[SystemResult], currency: str) -> None:
    sheet.headings(
        _("System"),
        heading(_("Cost of water"), "cost_per_m3", currency),
        heading(_("Annual cost"), "", currency),
        heading(_("Investment"), "", currency),
        heading(_("Water"), "m3_per_year"),
        heading(_("Unmet demand in a mean year"), "percent"),
        heading(_("Unmet demand in a poor year"), "percent"),
        heading(_("Tank"), "tank_m3"),
        _("Reason for not ranking"),
    )
    for system in systems:
        sheet.add(
            named(system.name),
            in_units("cost_per_m3", system.unit_cost),
            system.annual_cost,
            system.investment,
            in_units("m3_per_year", system.water_m3),
            system.unmet_percent,
            system.poor_year_unmet_percent,
            in_units("tank_m3", system.tank_m3),
            " ".join(map(say, system.reasons)),
        )


def write_system_costs(
    book: Book, site: SiteDescription, money: Money, found: Recommendation, answer: SystemResult
) -> None:
    """Write a row of totals for each system, and then each system's pumps and components."""
    sheet, shared = cost_sheet.start_costs(book, money)
    systems = [system for system in _answer_first(found, answer) if system.costs]
    writer = _Writer(sheet, shared, CostLinePricer(site), money.currency)
    sheet.skip()
    sheet.headings(*column_headings(_SYSTEM_COLUMNS, money.currency))
    first = sheet.row
    sheet.skip(len(systems))
    for row, system in enumerate(systems, first):
        writer.system(system, row)


@dataclass
class _Writer:
    sheet: Sheet
    shared: dict[str, str]
    prices: CostLinePricer
    currency: str
    _first_rows: dict[Any, dict[str, str]] = field(default_factory=dict)

    def system(self, system: SystemResult, row: int) -> None:
        costs, sheet = system.costs, self.sheet
        assert costs is not None
        sheet.skip()
        sheet.title(named(system.name))
        pumps = self._pumps(system)
        sheet.headings(*column_headings(_LINE_COLUMNS, self.currency))
        first = addresses(_LINE_COLUMNS, sheet.row)
        for line in self.prices.lines(system):
            cells = self.shared | pumps[line.pump.option]
            self._add(_LINE_COLUMNS, self._line(line), cells, _price_key(line))
        last = addresses(_LINE_COLUMNS, sheet.row - 1)
        each = {f"each_{key}": f"{first[key]}:{last[key]}" for key in _LINE_COLUMNS}
        # A pair pays the dearer attendant.
        labour = "MAX(0,{})+{}".format(
            ",".join(pump["attendance"] for pump in pumps.values()),
            "+".join("{wage}*{days}".format(**pump) for pump in pumps.values()),
        )
        energy = "+".join(pump["energy_cost"] for pump in pumps.values())
        totals = cost_sheet.totals_line(costs, system.unit_cost, system.water_m3) | {
            "name": named(system.name),
            "labour": Formula(labour, costs.operation_cost),
            "energy_cost": Formula(energy, costs.energy_cost),
            "unmet": system.unmet_percent,
            "note": " ".join(map(say, system.reasons)),
        }
        sheet.put(row, filled(_SYSTEM_COLUMNS, totals, each | addresses(_SYSTEM_COLUMNS, row)))

    def _pumps(self, system: SystemResult) -> dict[str, dict[str, str]]:
        """Write each pump's annual work, and return the addresses of its cells."""
        assert system.costs is not None
        self.sheet.headings(*column_headings(_PUMP_COLUMNS, self.currency))
        options = [self.prices.option(pump) for pump in system.pumps]
        wages = system.costs.operation_cost - max(o.operation_per_year or 0 for o in options)
        cells = {}
        for pump, option in zip(system.pumps, options, strict=True):
            # Only a dispatched pump is paid by the day, and a system has one at most.
            paid = option.labour_per_day if pump.flow_m3_per_hour is not None else None
            days = wages / paid if paid else 0
            line = cost_sheet.work_line(
                option, pump.running_hours, pump.energy, days, self.currency
            )
            energy_cost = (pump.energy or 0) * (option.fuel_price or 0)
            line |= {
                "name": named(pump.option),
                "energy_cost": Formula("{energy}*{energy_price}", energy_cost),
            }
            cells[pump.option] = self._add(_PUMP_COLUMNS, line, {}, pump.option)
        return cells

    def _add(
        self, columns: dict[str, Any], line: dict[str, Any], cells: dict[str, str], key: Any
    ) -> dict[str, str]:
        """Write a line. A price is an input where it first appears, and a reference after that."""
        own = addresses(columns, self.sheet.row)
        first = self._first_rows.setdefault(key, own)
        for name, value in line.items():
            if first is not own and isinstance(value, InputCell) and name not in _OF_A_DESIGN:
                line[name] = Formula(first[name], value.value or 0, "plain")
        self.sheet.add(*filled(columns, line, cells | own))
        return own

    def _line(self, priced: PricedLine) -> dict[str, Any]:
        cost = priced.cost
        if priced.component is None:
            return {
                "name": named(cost.name),
                "investment": InputCell(cost.investment, "amount"),
                "life": cost.life_years,
                "factor": Formula(_REPAIR_FACTOR, cost.annuity_factor, "factor"),
                "capital_cost": Formula("{investment}*{factor}", cost.capital_cost),
            }
        as_new = replace(cost, investment=priced.new_price)
        line = cost_sheet.component_line(
            priced.component, as_new, self.currency, priced.mills, "factors" in self.shared
        )
        line["name"] = named(cost.name)
        if priced.bore_mm:
            line |= _by_bore(priced.component, priced.bore_mm, line["investment"])
        return line | _owned(priced, line) if cost.owned else line


def _price_key(line: PricedLine) -> Any:
    """Return a key that is equal for all the lines, of any system, that use the same price."""
    if line.component is None:
        return line.cost.option, line.cost.name
    return id(line.component), line.cost.owned


def _by_bore(component: Component, bore_mm: float, investment: Formula) -> dict[str, Any]:
    """Return the cells that scale a pipe's unit price from its own bore to the system's."""
    usual = in_units("pipe_bore_mm", USUAL_BORE_MM)
    own, other = (
        f"({LAYING_SHARE}+{1 - LAYING_SHARE}*({cell}/{usual})^2)"
        for cell in ("{rate_bore}", "{bore}")
    )
    text = investment.text.replace("{rate}", f"{{rate}}*{other}/{own}")
    return {
        "bore": InputCell(in_units("pipe_bore_mm", bore_mm)),
        "rate_bore": InputCell(in_units("pipe_bore_mm", component.pipe_bore_mm or USUAL_BORE_MM)),
        "investment": replace(investment, text=text),
    }


def _owned(priced: PricedLine, as_new: dict[str, Any]) -> dict[str, Any]:
    """Return the cells of owned equipment: no investment, and an annuity for its replacement."""
    capital, upkeep = (
        replace(as_new[key], text=as_new[key].text.replace("{investment}", "{new}"))
        for key in ("capital_cost", "upkeep_cost")
    )
    left, life = priced.remaining_life_years, priced.cost.life_years
    half = Formula(_HALF_LIFE, life / 2 if life else PLANNING_YEARS)
    return {
        "name": join_headings(_("Already owned"), as_new["name"]),
        "investment": 0,
        "new": as_new["investment"],
        "remaining": half if left is None else InputCell(left),
        "capital_cost": replace(capital, text=f"{_REPLACEMENT_SHARE}*{capital.text}"),
        "upkeep_cost": upkeep,
    }
