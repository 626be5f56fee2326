"""The whole description of a site: what the engine takes, and what a site file holds."""

import re
from datetime import date
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import Amount, Name, Number, Part, Remark, Whole, only_one_of
from economics.engine import assumable
from economics.engine.annuity import OfficialFactors, TabledRate
from economics.engine.catalogue import Catalogue, MillPrices
from economics.engine.electricity.inputs import Electricity
from economics.engine.farm.inputs import Farm, Tariff
from economics.engine.lifecycle.inputs import LifeCycle
from economics.engine.ranking.inputs import Ranking
from economics.engine.scheme import Scheme
from projects.engine.assumed import Assumed
from sizing.engine.description import PhysicalSite, PipeBore, PipeLength, Tank
from sizing.engine.pump_choice import ENGINES, MUSCLES, PumpChoice
from sizing.engine.wind_options import check_wind_options

FORMAT = 1

Basis = Literal[
    "rotor_m2",
    "peak_wp",
    "rated_kw",
    "count",
    "tank_m3",
    "pipe_m",
    "grid_km",
    "tower_m",
    "riser_m",
    "motor_kw",
]
BASIS_ONLY_FOR: dict[str, tuple[str, ...]] = {
    "rotor_m2": ("wind",),
    "peak_wp": ("solar",),
    "rated_kw": ENGINES,
    "count": MUSCLES,
    "grid_km": ("electric",),
    "tower_m": ("wind",),
    **dict.fromkeys(("riser_m", "motor_kw"), ("wind", "solar", *ENGINES)),
}

Percent = Annotated[Number, Field(ge=0, le=1000)]
Interest = Annotated[Number, Field(ge=-20, le=200)]
Year = Annotated[Whole, Field(ge=1900, le=2200)]
RemainingLife = Annotated[Number, Field(ge=0, le=200)]


def _currency_code(code: str) -> str:
    if not re.fullmatch("[A-Za-z]{3}", code):
        raise refusal("currency", gettext_noop("Use a three-letter code, such as USD or KES."))
    return code.upper()


Currency = Annotated[str, AfterValidator(_currency_code)]


class Money(Part):
    """The `[money]` table: the currency, the price year and the interest rate."""

    currency: Currency = "USD"
    price_year: Year | None = None
    real_interest_percent: Interest | None = None
    nominal_interest_percent: Interest | None = None
    inflation_percent: Interest | None = None
    annuity_table: OfficialFactors | None = None

    @property
    def real_rate(self) -> float:
        rate = self._real_rate()
        return TabledRate.of(rate, self.annuity_table) if self.annuity_table else rate

    def _real_rate(self) -> float:
        if self.nominal_interest_percent is None:
            return (self.real_interest_percent or 0) / 100
        return (100 + self.nominal_interest_percent) / (100 + (self.inflation_percent or 0)) - 1

    @model_validator(mode="after")
    def _check(self) -> Self:
        only_one_of(self, "real_interest_percent", "nominal_interest_percent")
        if self.real_interest_percent is None and self.nominal_interest_percent is None:
            text = gettext_noop(
                "Enter either a real interest rate, or a nominal interest rate and inflation."
            )
            raise refusal("missing", text, "real_interest_percent")
        if (self.nominal_interest_percent is None) != (self.inflation_percent is None):
            text = gettext_noop(
                "Enter the nominal interest rate and inflation together. If you enter a real "
                "interest rate, leave both empty."
            )
            raise refusal("inflation", text, "inflation_percent")
        return self


class Component(Part):
    """One item to buy. It costs a quoted `investment`, or `fixed` plus `rate` per `per`."""

    name: Name
    investment: Amount | None = None
    quoted_size: Annotated[Number, Field(gt=0, le=1e12)] | None = None
    """The size of pump that the quote was for: rotor diameter, Wp, kW or number."""
    quoted_tank_m3: Tank | None = None
    supplier: Name | None = None
    quoted_on: date | None = None
    rate: Amount | None = None
    per: Basis | None = None
    fixed: Amount | None = None
    pipe_bore_mm: PipeBore | None = None
    """The bore that a pipe's rate or quote is for."""
    life_years: Annotated[Number, Field(ge=0.01, le=200)] | None = None
    life_hours: Annotated[Number, Field(ge=1, le=1e7)] | None = None
    salvage_percent: Annotated[Number, Field(ge=0, le=100)] | None = None
    maintenance_per_year: Amount | None = None
    maintenance_percent: Percent | None = None
    maintenance_per_1000_hours: Amount | None = None
    maintenance_percent_of_fuel: Percent | None = None
    source: Remark | None = None
    estimated: bool = False

    @property
    def priced(self) -> bool:
        return self.investment is not None or self.rate is not None

    @property
    def is_tank(self) -> bool:
        for_tank_alone = self.quoted_tank_m3 is not None and self.quoted_size is None
        return self.per == "tank_m3" or (self.per is None and for_tank_alone)

    @model_validator(mode="after")
    def _check(self) -> Self:
        only_one_of(self, "investment", "rate")
        only_one_of(self, "investment", "fixed")
        if self.rate is not None and self.per is None:
            raise refusal(
                "missing", gettext_noop("Choose what the unit rate is charged for."), "per"
            )
        if self.priced and self.life_years is None and self.life_hours is None:
            text = gettext_noop("Enter a service life in years, in running hours, or both.")
            raise refusal("missing", text, "life_years")
        return self


class Option(PumpChoice):
    """An `[[option]]` table: one pump to compare, with its prices and components."""

    name: Name
    operation_per_year: Amount | None = None
    fuel_price: Amount | None = None
    """For a litre of fuel, or a kWh from the grid."""
    labour_per_day: Amount | None = None
    source: Remark | None = None
    """Where the running prices above come from."""
    estimated: bool = False
    owned: bool = False
    """The pump is there, at its stated sizes. Its price is a replacement's."""
    repair_cost: Amount | None = None
    """What an owned pump needs now to go on working."""
    remaining_life_years: RemainingLife | None = None
    chosen: bool = False
    """Whether the option is part of the system that the user selected."""
    component: Annotated[tuple[Component, ...], Field(max_length=limits.COMPONENTS)] = ()
    mill_price: MillPrices | None = None

    ONLY_FOR: ClassVar[dict[str, tuple[str, ...]]] = {
        **PumpChoice.ONLY_FOR,
        "fuel_price": ENGINES,
        "labour_per_day": MUSCLES,
        "mill_price": ("wind",),
    }

    @property
    def is_to_be_bought(self) -> bool:
        return not self.owned

    def has_price_per(self, basis: str) -> bool:
        return any(part.per == basis and part.investment is None for part in self.component)

    @model_validator(mode="after")
    def _check_bases(self) -> Self:
        for number, component in enumerate(self.component, 1):
            if self.technology not in BASIS_ONLY_FOR.get(component.per or "", (self.technology,)):
                text = gettext_noop("This doesn't apply to the technology “%(technology)s”.")
                key = f"component.{number}.per"
                raise refusal("wrong-technology", text, key, technology=self.technology)
        return self

    @model_validator(mode="after")
    def _check_owned(self) -> Self:
        for key in ("repair_cost", "remaining_life_years"):
            if getattr(self, key) is not None and not self.owned:
                text = gettext_noop("This applies only to a pump that is already owned.")
                raise refusal("not-owned", text, key, "owned")
        return self


class Owned(Part):
    """The `[owned]` table: an existing tank and pipe, which every system can use."""

    tank_m3: Tank | None = None
    tank_repair_cost: Amount | None = None
    tank_remaining_life_years: RemainingLife | None = None
    pipe_length_m: PipeLength | None = None
    pipe_repair_cost: Amount | None = None
    pipe_remaining_life_years: RemainingLife | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for part, size in (("tank", "tank_m3"), ("pipe", "pipe_length_m")):
            keys = f"{part}_repair_cost", f"{part}_remaining_life_years"
            if not getattr(self, size) and any(getattr(self, key) is not None for key in keys):
                text = gettext_noop(
                    "Enter this size, because a repair cost or a remaining service life is "
                    "entered for it."
                )
                raise refusal("missing", text, size)
        return self


class SiteDescription(PhysicalSite):
    """All the inputs of a site: its physical data, money, options and analyses."""

    format: Literal[1] = 1
    money: Money | None = None
    owned: Owned = Owned()
    scheme: Scheme = Scheme()
    catalogue: Catalogue | None = None
    option: Annotated[tuple[Option, ...], Field(max_length=limits.OPTIONS)] = ()
    farm: Farm | None = None
    tariff: Tariff | None = None
    lifecycle: LifeCycle | None = None
    electricity: Electricity | None = None
    ranking: Ranking | None = None
    assumed: Assumed = Assumed()
    """Last, as it is checked against the tables before it."""

    @field_validator("assumed")
    @classmethod
    def _check_assumed(cls, assumed: Assumed, info: ValidationInfo) -> Assumed:
        return assumable.checked(assumed, cls, info.data)

    @model_validator(mode="after")
    def _check_options(self) -> Self:
        if self.option and self.money is None:
            raise refusal(
                "missing",
                gettext_noop(
                    "Enter an interest rate. It is needed to compare the costs of the pumps."
                ),
                "money",
            )
        names = [option.name for option in self.option]
        for number, name in enumerate(names, 1):
            if names.count(name) > 1:
                text = gettext_noop("Two options are called “%(name)s”.")
                same = (f"option.{n}.name" for n, other in enumerate(names, 1) if other == name)
                raise refusal("same-name", text, *same, name=names[number - 1])
        check_wind_options(self, self.option)
        return self

    @model_validator(mode="after")
    def _check_money_questions(self) -> Self:
        if self.money is None and (self.farm or self.lifecycle or self.electricity):
            raise refusal("missing", gettext_noop("This analysis needs an interest rate."), "money")
        known = {None, *(option.name for option in self.option)}
        for table, part in (("farm", self.farm), ("ranking", self.ranking)):
            for key, name in part.named_options() if part else ():
                if name not in known:
                    text = gettext_noop("No option is called “%(name)s”.")
                    raise refusal("unknown-option", text, f"{table}.{key}", name=name)
        return self
