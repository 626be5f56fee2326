"""The tariff that a village must charge for its water."""

from dataclasses import dataclass

from common.engine.messages import Message
from economics.engine.appraisal import Appraisal
from economics.engine.farm.inputs import Tariff
from economics.engine.lifecycle.choices import Choice, Choices, LeftOut

JERRICAN_M3 = 0.02


@dataclass(frozen=True)
class Charge:
    """The price of water and the household bill that cover one annual cost."""

    cost_per_year: float
    price_per_m3: float
    per_household_per_month: float | None
    """The bill of a household that pays."""
    income_percent: float | None
    per_household_per_dry_month: float | None = None
    """Where sales fall in the rains, the bill of the other months."""

    @property
    def price_per_jerrican(self) -> float:
        return JERRICAN_M3 * self.price_per_m3


@dataclass(frozen=True)
class OptionTariff:
    """One option's tariffs: for the running cost and for the full cost."""

    name: str
    technology: str
    billed_m3: float
    upkeep: Charge
    """Covers maintenance, operation, energy and the other costs."""
    full: Charge
    """Covers the equipment and its interest too."""
    reasons: tuple[Message, ...]


@dataclass(frozen=True)
class TariffAnswer:
    """The result of the village tariff analysis."""

    options: tuple[OptionTariff, ...]
    left_out: tuple[LeftOut, ...]
    site_answer: str | None = None


def set_tariffs(appraisal: Appraisal, tariff: Tariff) -> TariffAnswer:
    costed = (Choice.of_option(o, o.costs) for o in appraisal.options if o.costs and o.water_m3)
    sold = {choice.name: choice for choice in costed if choice.unit_cost is not None}
    rest = tuple(LeftOut(o.name, o.reasons) for o in appraisal.options if o.name not in sold)
    return tariffs_of(Choices(tuple(sold.values()), rest), tariff)


def tariffs_of(choices: Choices, tariff: Tariff) -> TariffAnswer:
    """Calculate the tariffs of each option.

    Lower sales in the rainy season are assumed to save no cost, which errs on the safe side.
    """
    options, left_out = [], list(choices.left_out)
    for choice in choices.costed:
        if not choice.water_m3:
            left_out.append(LeftOut(choice.name, choice.reasons))
            continue
        billed_m3 = choice.water_m3 * (1 - (tariff.lost_percent or 0) / 100) * _sold(tariff)
        everything = choice.costs.annual_cost + (tariff.other_costs_per_year or 0)
        options.append(
            OptionTariff(
                name=choice.name,
                technology=choice.technology,
                billed_m3=billed_m3,
                upkeep=_charge(everything - choice.costs.capital_cost, billed_m3, tariff),
                full=_charge(everything, billed_m3, tariff),
                reasons=choice.reasons,
            )
        )
    return TariffAnswer(tuple(options), tuple(left_out), choices.site_answer)


def _sold(tariff: Tariff) -> float:
    """Return the share of normal annual sales that remains after the rainy season."""
    return 1 - (tariff.rainy_months or 0) / 12 * (1 - (tariff.rainy_sales_percent or 0) / 100)


def _charge(cost: float, billed_m3: float, tariff: Tariff) -> Charge:
    billed = cost / (1 - (tariff.unpaid_percent or 0) / 100)
    monthly = billed / 12 / tariff.households if tariff.households else None
    income = tariff.household_income_per_month
    share = 100 * monthly / income if income and monthly is not None else None
    dry = monthly / _sold(tariff) if monthly is not None and tariff.rainy_months else None
    return Charge(cost, billed / billed_m3, monthly, share, dry)
