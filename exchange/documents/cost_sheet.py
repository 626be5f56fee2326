"""The workbook's cost sheet: economics/engine/costs.py as formulas, with the stored values."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.text.quantities import say, symbol
from economics.engine.appraisal import OptionResult
from economics.engine.costs import ComponentCost, Costs
from economics.engine.description import Component, Money, Option
from economics.engine.priced_by import energy_price_quantity, energy_quantity, rate_quantity
from economics.prices.items import BASES
from economics.systems.results import StoredResult
from exchange.documents.sheets import Book, Formula, InputCell, Sheet, heading, in_units
from sizing.engine.kinds.parts import PART_BASES
from sizing.engine.pump_choice import ENGINES

OPTION_COLUMNS = {
    "name": gettext_lazy("Pump"),
    "unit_cost": gettext_lazy("Cost of water"),
    "annual": gettext_lazy("Annual cost"),
    "invested": gettext_lazy("Investment"),
    "capital": gettext_lazy("Annuity of the investment"),
    "upkeep": gettext_lazy("Maintenance"),
    "labour": gettext_lazy("Labour"),
    "energy_cost": gettext_lazy("Energy"),
    "water": gettext_lazy("Water delivered"),
    "running": gettext_lazy("Running time a year"),
    "energy": gettext_lazy("Annual energy use"),
    "energy_price": gettext_lazy("Energy price"),
    "energy_unit": gettext_lazy("Unit of the energy price"),
    "days": gettext_lazy("Days of work a year"),
    "wage": gettext_lazy("Labour cost a day"),
    "attendance": gettext_lazy("Attendant’s cost a year"),
    "note": gettext_lazy("Reason for not ranking"),
}
COMPONENT_COLUMNS = {
    "name": gettext_lazy("Component"),
    "investment": gettext_lazy("Investment"),
    "life": gettext_lazy("Service life used"),
    "factor": gettext_lazy("Annuity factor"),
    "capital_cost": gettext_lazy("Annuity of the investment"),
    "upkeep_cost": gettext_lazy("Maintenance a year"),
    "fixed": gettext_lazy("Quote or fixed price"),
    "rate": gettext_lazy("Unit rate"),
    "rate_unit": gettext_lazy("Unit of the energy price"),
    "quantity": gettext_lazy("Quantity"),
    "years": gettext_lazy("Service life"),
    "hours": gettext_lazy("Service life in running hours"),
    "salvage": gettext_lazy("Residual value"),
    "per_year": gettext_lazy("Maintenance: fixed amount"),
    "per_hours": gettext_lazy("Maintenance for 1000 running hours"),
    "of_price": gettext_lazy("Maintenance as a share of the investment"),
    "of_fuel": gettext_lazy("Maintenance as a share of the energy cost"),
    "copies": gettext_lazy("Units to maintain"),
    "official": gettext_lazy("Factor in the annuity table"),
    "per": gettext_lazy("Charged for"),
    "source": gettext_lazy("Source"),
}
_QUANTITIES = {
    "unit_cost": "cost_per_m3",
    "water": "m3_per_year",
    "running": "hours",
    "unmet": "percent",
    "remaining": "years",
    **dict.fromkeys(("bore", "rate_bore"), "pipe_bore_mm"),
    "life": "years",
    "years": "years",
    **dict.fromkeys(("salvage", "of_price", "of_fuel"), "percent"),
}

_LIFE = (
    "IF(AND({hours}>0,{running}>0.000000001),"
    "IF({years}>0,MIN({years},{hours}/{running}),{hours}/{running}),{years}+0)"
)
"""0 stands for a part that never wears out."""
_FACTOR = (
    "IF({official}>0,{official},IF({life}=0,MAX({r},0),"
    "IF(ABS({r})<0.000000001,1/{life},{r}/(1-(1+{r})^(-{life})))))"
)
_OFFICIAL = "SUMPRODUCT(({rates}=ROUND(100*{r},6))*({lives}=ROUND({life},6))*{factors})"
_SALVAGE = "{salvage}/100*IF({r}<0,IF({life}>0,(1+{r})^{life},0),1)"
_CAPITAL = "{investment}*({factor}-" + _SALVAGE + "*({factor}-{r}))"
_UPKEEP = (
    "{copies}*({per_year}+{per_hours}*{running}/1000)"
    "+{of_price}/100*{investment}+{of_fuel}/100*{energy_cost}"
)
_COPIES = {
    **dict.fromkeys(("tank_m3", *PART_BASES), "IF({quantity}>0,1,0)"),
    "count": "ROUND({quantity},0)",
}


def start_costs(book: Book, money: Money) -> tuple[Sheet, dict[str, str]]:
    """Start the cost sheet, and return it with the cell addresses that all its formulas read."""
    sheet = book.sheet(_("Costs"), [38, *[13] * 18, 18, 60])
    sheet.title(_("Cost of water, in %(currency)s") % {"currency": money.currency})
    sheet.add(
        _(
            "When you change a yellow cell, the costs are recalculated. The sizes and the water "
            "delivered do not change."
        )
    )
    return sheet, {"r": _interest(sheet, money), **_annuity_table(book, money)}


def write_costs(book: Book, shown: StoredResult, money: Money) -> None:
    """Write the cost sheet of each pump at the handbook's size."""
    sheet, shared = start_costs(book, money)
    pairs = list(zip(shown.site.option, shown.findings.appraisal.options, strict=True))
    sheet.skip()
    sheet.headings(*column_headings(OPTION_COLUMNS, money.currency))
    first_option = sheet.row
    sheet.skip(len(pairs))
    for row, (option, result) in enumerate(pairs, first_option):
        cells = shared | addresses(OPTION_COLUMNS, row)
        line = {"name": option.name, "note": " ".join(map(say, result.reasons))}
        if result.costs:
            cells |= _components(sheet, option, result, cells, money.currency)
            line |= _option(option, result, money.currency)
        sheet.put(row, filled(OPTION_COLUMNS, line, cells))


def column_headings(columns: dict[str, Any], currency: str) -> list[str]:
    return [
        heading(label, _QUANTITIES.get(name, ""), currency if name == "unit_cost" else "")
        for name, label in columns.items()
    ]


def _interest(sheet: Sheet, money: Money) -> str:
    """Write the real interest rate, and return its cell address."""
    label, rate = _("Real interest rate"), float(money.real_rate)
    if money.nominal_interest_percent is None:
        sheet.add(label, InputCell(rate, "percent"))
    else:
        sheet.add(
            _("Nominal interest rate"), InputCell(money.nominal_interest_percent / 100, "percent")
        )
        sheet.add(_("Inflation"), InputCell((money.inflation_percent or 0) / 100, "percent"))
        sheet.add(label, Formula(f"(1+B{sheet.row - 2})/(1+B{sheet.row - 1})-1", rate, "percent"))
    return f"$B${sheet.row - 1}"


def _annuity_table(book: Book, money: Money) -> dict[str, str]:
    """Write the official annuity factors, and return the ranges of their columns."""
    if not (money.annuity_table and money.annuity_table.entry):
        return {}
    sheet = book.sheet(_("Annuity table"), [16, 16, 16])
    sheet.title(money.annuity_table.name)
    sheet.headings(
        heading(_("Interest"), "percent"), heading(_("Service life"), "years"), _("Annuity factor")
    )
    first = sheet.row
    for entry in money.annuity_table.entry:
        sheet.add(*map(InputCell, (*entry.place, entry.factor)))
    columns = {"rates": "A", "lives": "B", "factors": "C"}
    return {
        name: f"{sheet.reference}!${letter}${first}:${letter}${sheet.row - 1}"
        for name, letter in columns.items()
    }


def addresses(columns: Iterable[str], row: int) -> dict[str, str]:
    return {name: f"{chr(ord('A') + number)}{row}" for number, name in enumerate(columns)}


def filled(columns: Iterable[str], line: dict[str, Any], cells: dict[str, str]) -> list[Any]:
    values = (line.get(name) for name in columns)
    return [value.at(cells) if isinstance(value, Formula) else value for value in values]


def _components(
    sheet: Sheet,
    option: Option,
    result: OptionResult,
    cells: dict[str, str],
    currency: str,
) -> dict[str, str]:
    """Write an option's components, and return the ranges of their columns."""
    assert result.costs is not None
    assert result.duty is not None
    sheet.skip()
    sheet.headings(option.name, *column_headings(COMPONENT_COLUMNS, currency)[1:])
    first = addresses(COMPONENT_COLUMNS, sheet.row)
    for component, cost in zip(option.component, result.costs.components, strict=True):
        mills = 1 if component.per in ("tank_m3", "pipe_m") else result.duty.mills
        line = component_line(component, cost, currency, mills, "factors" in cells)
        own = cells | addresses(COMPONENT_COLUMNS, sheet.row)
        sheet.add(*filled(COMPONENT_COLUMNS, line, own))
    last = addresses(COMPONENT_COLUMNS, sheet.row - 1)
    return {f"each_{name}": f"{first[name]}:{last[name]}" for name in COMPONENT_COLUMNS}


def component_line(
    component: Component, cost: ComponentCost, currency: str, mills: int, tabled: bool
) -> dict[str, Any]:
    """Return a component's cells by column. `tabled` is true with official annuity factors."""
    line = _component(component, cost, currency)
    if mills > 1 and not cost.is_absent:
        investment = Formula("{copies}*{fixed}+{rate}*{quantity}", cost.investment)
        line |= {"copies": mills, "investment": investment}
    if tabled:
        official = cost.annuity_factor if cost.factor_is_official else 0
        line["official"] = Formula(_OFFICIAL, official, "factor")
    return line


def _component(component: Component, cost: ComponentCost, currency: str) -> dict[str, Any]:
    quoted = cost.quantity is None
    copies: Any = 1
    if cost.quantity is not None and component.per in _COPIES:
        number = round(cost.quantity) if component.per == "count" else int(cost.quantity > 0)
        copies = Formula(_COPIES[component.per], number, "plain")
    per = rate_quantity(component.per)
    # A tank's rate is for 1000 gal, so its quantity is counted in thousands too.
    quantity = None if cost.quantity is None else cost.quantity / in_units(per, 1)
    estimate = _("Estimate.") if component.estimated else ""
    return {
        "name": component.name,
        "investment": Formula("IF({copies}>0,{fixed}+{rate}*{quantity},0)", cost.investment),
        "life": Formula(_LIFE, cost.life_years or 0, "life"),
        "factor": Formula(_FACTOR, cost.annuity_factor, "factor"),
        "capital_cost": Formula(_CAPITAL, cost.capital_cost),
        "upkeep_cost": Formula(_UPKEEP, cost.maintenance_cost),
        "fixed": InputCell(component.investment if quoted else component.fixed),
        "rate": InputCell(in_units(per, component.rate)),
        "rate_unit": None if quoted else symbol(per, currency) or currency,
        "quantity": InputCell(quantity, "amount"),
        "years": InputCell(component.life_years),
        "hours": InputCell(component.life_hours),
        "salvage": InputCell(component.salvage_percent),
        "per_year": InputCell(component.maintenance_per_year),
        "per_hours": InputCell(component.maintenance_per_1000_hours),
        "of_price": InputCell(component.maintenance_percent),
        "of_fuel": InputCell(component.maintenance_percent_of_fuel),
        "copies": copies,
        "per": None if quoted else str(BASES.get(component.per or "", "")),
        "source": f"{estimate} {component.source or ''}".strip(),
    }


def totals_line(costs: Costs, unit_cost: float | None, water_m3: float | None) -> dict[str, Any]:
    """Return the cells of totals that a pump and a system have in common."""
    shown = "" if unit_cost is None else in_units("cost_per_m3", unit_cost)
    priced_volume = round(in_units("cost_per_m3", 1) * in_units("m3", 1))
    cost = "{annual}/{water}" + (f"*{priced_volume}" if priced_volume > 1 else "")
    return {
        "unit_cost": Formula(f'IF({{water}}>=0.000001,{cost},"")', shown, "factor"),
        "annual": Formula("{capital}+{upkeep}+{labour}+{energy_cost}", costs.annual_cost),
        "invested": Formula("SUM({each_investment})", costs.investment),
        "capital": Formula("SUM({each_capital_cost})", costs.capital_cost),
        "upkeep": Formula("SUM({each_upkeep_cost})", costs.maintenance_cost),
        "water": InputCell(in_units("m3_per_year", water_m3), "amount"),
    }


def work_line(
    option: Option, hours: float | None, energy: float | None, days: float, currency: str
) -> dict[str, Any]:
    """Return the cells of a pump's annual work, with the prices of its energy and labour."""
    price = energy_price_quantity(option.technology)
    return {
        "running": InputCell(hours, "amount"),
        "energy": InputCell(in_units(energy_quantity(option.technology), energy), "amount"),
        "energy_price": InputCell(in_units(price, option.fuel_price)),
        "energy_unit": symbol(price, currency) if option.technology in ENGINES else None,
        "days": InputCell(days, "amount"),
        "wage": InputCell(option.labour_per_day),
        "attendance": InputCell(option.operation_per_year),
    }


def _option(option: Option, result: OptionResult, currency: str) -> dict[str, Any]:
    costs, duty = result.costs, result.duty
    assert costs is not None
    assert duty is not None
    return {
        **totals_line(costs, result.unit_cost, result.water_m3),
        **work_line(option, duty.running_hours, duty.energy, duty.worker_days, currency),
        "labour": Formula("{attendance}+{wage}*{days}", costs.operation_cost),
        "energy_cost": Formula("{energy}*{energy_price}", costs.energy_cost),
    }
