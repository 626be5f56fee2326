"""The workbook's sheet for each financial analysis of a site."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from common.text.quantities import say
from exchange.documents.sheets import Book, Sheet, heading, in_units
from exchange.sites.input_words import join_headings

_MONEY = {
    "investment": _("Investment"),
    "subsidy": _("Subsidy"),
    "residual_value": _("Residual value"),
    "gross_benefits": _("Gross benefits"),
    "average_annual_cost": _("Average annual cost"),
    "average_annual_net_benefit": _("Average annual net benefit"),
    "net_present_value": _("Net present value"),
    "cash_flow": _("Cash flow"),
    "cumulative": _("Cumulative total"),
    "least_cash_flow": _("Lowest cash flow that the household can afford"),
    "loans": _("Loans"),
    "benefits": _("Benefits"),
    "upkeep": _("Maintenance"),
    "energy": _("Energy"),
    "interest": _("Interest"),
    "repayment": _("Repayment"),
    "cost_per_year": _("Cost in a year"),
    "price_per_m3": _("Tariff"),
    "price_per_jerrican": _("Jerrican of 20 litres"),
    "per_household_per_month": _("Monthly bill"),
    "life_cycle_cost": _("Life-cycle cost"),
    "annual_cost": _("Equivalent annual cost"),
    "unit_cost": _("Cost of water"),
    "annuity_annual_cost": _("Annual cost by the annuity method"),
    "annuity_unit_cost": _("Cost of water by the annuity method"),
    "total": _("Net cost"),
    "present_value": _("Present value"),
    "cumulative_present_value": _("Cumulative total"),
    "levelised_cost_nominal": _("Levelised cost"),
    "levelised_cost_real": _("Levelised cost, at today’s prices"),
    "break_even_investment": _("Break-even investment"),
    "break_even_investment_per_kw": _("Break-even investment"),
    "down_payment": _("Down payment"),
    "sales_tax": _("Sales tax"),
    "loan_payment": _("Loan payment"),
    "property_tax": _("Property tax"),
    "insurance": _("Insurance"),
    "tax_relief": _("Tax relief"),
    "credits": _("Credits"),
    "bills_saved": _("Savings on bills"),
    "sales": _("Sales"),
    "tax_on_savings": _("Tax on savings"),
}
LABELS = _MONEY | {
    "name": _("Pump"),
    "year": _("Year"),
    "life_years": _("Service life"),
    "rate_percent": _("Real rate of return"),
    "pay_back_years": _("Payback period"),
    "benefit_cost_ratio": _("Benefits ÷ costs"),
    "billed_m3": _("Amount billed a year"),
    "income_percent": _("Share of income"),
    "output_kwh": _("Annual output"),
    "used_kwh": _("Output that the owner uses"),
    "sold_kwh": _("Output sold"),
    "capacity_factor_percent": _("Capacity factor"),
    "discount_percent": _("Discount rate"),
    "break_even_year": _("Break-even year"),
    "break_even_by_year": _("Target year for breaking even"),
    "place": _("Rank"),
    "score": _("Score"),
}
_PARTS = {"upkeep": _("Maintenance"), "full": _("Full cost"), "national": _("Cost to the nation")}
_QUANTITIES = {
    "unit_cost": "cost_per_m3",
    "annuity_unit_cost": "cost_per_m3",
    "levelised_cost_nominal": "cost_per_kwh",
    "levelised_cost_real": "cost_per_kwh",
}


def write_answer(
    book: Book, answer: Mapping[str, Any], currency: str, named: Callable[[str], str] = str
) -> None:
    """Write an analysis's conclusion, and then each option's figures and yearly rows."""
    analysis, found = answer["analysis"], answer["found"]
    name = _("Criteria") if analysis.key == "ranking" else analysis.title
    sheet = book.sheet(str(name), [32, *[15] * 20])
    sheet.title(str(analysis.title))
    for message in answer["words"]:
        sheet.add(say(message))
    holders = [found] if found else []
    if hasattr(found, "options"):
        holders = [replace(option, name=named(option.name)) for option in found.options]
    _figures(sheet, holders, currency)
    for holder in holders:
        if years := getattr(holder, "years", ()):
            sheet.skip()
            sheet.title(str(getattr(holder, "name", _("Year by year"))))
            _figures(sheet, years, currency)


def _figures(sheet: Sheet, rows: Iterable[Any], currency: str) -> None:
    lines = [_flat(row, currency) for row in rows]
    columns = list(dict.fromkeys(column for line in lines for column in line))
    if columns:
        sheet.headings(*columns)
    for line in lines:
        sheet.add(*map(line.get, columns))


def _flat(row: Any, currency: str, *within: str) -> dict[str, Any]:
    """Return a result's name and numbers by heading, including those of its nested results."""
    flat: dict[str, Any] = {}
    for name in (*(field.name for field in fields(row)), "price_per_jerrican"):
        value = getattr(row, name, None)
        if is_dataclass(value):
            flat |= _flat(value, currency, *([str(_PARTS[name])] if name in _PARTS else []))
        elif name in LABELS and value is not None:
            quantity = _QUANTITIES.get(name, name)
            label = heading(LABELS[name], quantity, currency if name in _MONEY else "")
            flat[join_headings(*within, label)] = in_units(quantity, value)
    return flat
