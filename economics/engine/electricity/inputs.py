"""The `[electricity]` table. Its rates of change include inflation."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import Amount, Name, Number, Part, only_one_of
from economics.engine.farm.inputs import Change, LoanInterest, Portion, Years
from sizing.engine.description import PowerCurve, Wind, check_rising
from sizing.engine.description import PowerPoint as PowerPoint

Energy = Annotated[Number, Field(ge=1, le=1e9)]


class Credit(Part):
    """A tax credit: a fixed amount, or a share of the investment between two limits."""

    name: Name | None = None
    amount: Amount | None = None
    share_percent: Portion | None = None
    above: Amount = 0
    up_to: Amount | None = None

    def on(self, investment: float) -> float:
        top = investment if self.up_to is None else min(investment, self.up_to)
        return (self.amount or 0) + max(0, top - self.above) * (self.share_percent or 0) / 100

    @model_validator(mode="after")
    def _check(self) -> Self:
        only_one_of(self, "amount", "share_percent")
        if self.share_percent is None and (self.amount is None or self.above or self.up_to):
            text = gettext_noop(
                "Enter either an amount, or a share of the investment with optional limits."
            )
            raise refusal("missing", text, "share_percent")
        if self.up_to is not None and self.up_to <= self.above:
            text = gettext_noop("The upper limit must be above the lower one.")
            raise refusal("empty-tier", text, "up_to")
        return self


class Electricity(Part):
    """The `[electricity]` table: a turbine, its prices, its loan and its owner's taxes."""

    owner: Literal["home", "business"] = "home"
    investment: Amount
    life_years: Years
    rated_kw: Annotated[Number, Field(ge=0.001, le=1e5)] | None = None
    output_kwh: Energy | None = None
    """The annual output. `demand_kwh` is also for a year."""
    power_curve: PowerCurve | None = None
    hub_height_m: Annotated[Number, Field(gt=0, le=200)] | None = None
    used_percent: Portion = 100
    demand_kwh: Energy | None = None
    retail_price: Amount
    sell_back_price: Amount = 0
    inflation_percent: Change | None = None
    retail_escalation_percent: Change | None = None
    sell_back_escalation_percent: Change | None = None
    down_payment_percent: Portion = 100
    loan_interest_percent: LoanInterest | None = None
    loan_term_years: Years | None = None
    income_tax_percent: Annotated[Number, Field(ge=0, le=95)] = 0
    sales_tax_percent: Portion = 0
    property_tax_percent: Portion = 0
    assessed_percent: Portion = 100
    """The share of the investment on which property tax is levied."""
    insurance_percent: Portion = 0
    upkeep_percent: Portion = 0
    depreciation_years: Years | None = None
    credit: Annotated[tuple[Credit, ...], Field(max_length=limits.CREDITS)] = ()
    credit_cap: Amount | None = None
    break_even_by_year: Years | None = None

    @model_validator(mode="after")
    def _check_output(self) -> Self:
        only_one_of(self, "output_kwh", "power_curve")
        if self.output_kwh is None and self.power_curve is None:
            text = gettext_noop("Enter the annual output or a power curve.")
            raise refusal("missing", text, "output_kwh")
        if self.power_curve and self.hub_height_m is None:
            text = gettext_noop(
                "Enter the hub height of the turbine. It is needed with a power curve."
            )
            raise refusal("missing", text, "hub_height_m")
        check_rising(self.power_curve, "power_curve")
        return self

    @model_validator(mode="after")
    def _check_money(self) -> Self:
        for key in ("loan_interest_percent", "loan_term_years"):
            if self.down_payment_percent < 100 and getattr(self, key) is None:
                text = gettext_noop(
                    "This value is needed for the loan, because the down payment does not cover "
                    "the whole investment."
                )
                raise refusal("missing", text, key)
        for key in ("loan_term_years", "depreciation_years", "break_even_by_year"):
            if (getattr(self, key) or 0) > self.life_years:
                text = gettext_noop(
                    "This cannot be longer than the turbine's service life of %(life_years)s."
                )
                raise refusal("past-life", text, key, "life_years", life_years=self.life_years)
        if self.depreciation_years and self.owner == "home":
            text = gettext_noop("Only a business can deduct depreciation.")
            raise refusal("wrong-owner", text, "depreciation_years", "owner")
        return self

    def check_wind(self, wind: Wind) -> None:
        """Raise InputError if the site's wind data is not enough for the power curve."""
        if self.power_curve is None:
            return
        if unknown := [m for m, mean in enumerate(wind.monthly_mean_m_s, 1) if mean is None]:
            text = gettext_noop("With a power curve, the wind speed is also needed for %(months)s.")
            keys = "wind.monthly_mean_m_s", "electricity.power_curve"
            raise refusal("no-wind", text, *keys, months=unknown)
        if (self.hub_height_m or 0) < 1.01 * wind.roughness_m:
            text = gettext_noop("The hub must be above the site's roughness length, %(length_m)s.")
            key = "electricity.hub_height_m"
            raise refusal("below-roughness", text, key, length_m=wind.roughness_m)
