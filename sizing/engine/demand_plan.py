"""Who and what needs water: a site file's `[demand_plan]`, with its limits."""

from collections.abc import Collection
from dataclasses import fields
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import TWELVE, Name, Number, Part, Remark, Whole, only_one_of
from sizing.engine.crops import CROPS, IRRIGATION_METHODS, LIVESTOCK, Crop
from sizing.engine.hydraulics import DAYS_IN_MONTH, DAYS_PER_YEAR

PERSON_L_PER_DAY = 40.0

M2_PER_HECTARE = 10_000.0
HECTARES_IN = {"area_ha": 1.0, "area_acres": 0.40468564224, "area_feddans": 0.42, "area_m2": 0.0001}
"""The keys that can give a plot's area, and the size of each one's unit."""
LEAST_AREA_HA, MOST_AREA_HA = 0.0001, 10_000


def _one_of(table: Collection[str]) -> AfterValidator:
    def check(key: str) -> str:
        if key not in table:
            raise refusal(
                "unknown-choice",
                gettext_noop("“%(typed)s” is not one of: %(choices)s."),
                typed=key[:40],
                choices=", ".join(table),
            )
        return key

    return AfterValidator(check)


Count = Annotated[Whole, Field(ge=0, le=1_000_000)]
LitresEach = Annotated[Number, Field(ge=0.01, le=1000)]
Area = Annotated[Number, Field(gt=0)]
Coefficient = Annotated[Number, Field(ge=0, le=2)]
StageDays = Annotated[Whole, Field(ge=0, le=DAYS_PER_YEAR)]
Efficiency = Annotated[Number, Field(ge=5, le=100)]
MonthlyEt0 = Annotated[tuple[Annotated[Number, Field(ge=0, le=20)], ...], TWELVE]
MonthlyRain = Annotated[tuple[Annotated[Number, Field(ge=0, le=5000)], ...], TWELVE]

_CURVE_FIELDS = tuple(field.name for field in fields(Crop) if field.name != "name")


def demand_of_people(count: float) -> list[float]:
    """Each month's demand in m³ a day, at a site of which only the number of people is known."""
    return [count * PERSON_L_PER_DAY / 1000] * 12


class People(Part):
    """The population to supply, with its daily use and its growth."""

    count: Count
    water_l_per_day: LitresEach = PERSON_L_PER_DAY
    growth_percent: Annotated[Number, Field(ge=-10, le=15)] = 0
    """Each year, compounded."""
    horizon_years: Annotated[Whole, Field(ge=0, le=50)] = 0
    """From the year of the count to the design year."""

    @property
    def design_count(self) -> float:
        return self.count * (1 + self.growth_percent / 100) ** self.horizon_years

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.growth_percent and "horizon_years" not in self.model_fields_set:
            text = gettext_noop(
                "Enter the number of years of growth that the pump must be sized for."
            )
            raise refusal("missing", text, "horizon_years")
        return self


class Herd(Part):
    """A number of animals of one species, with their daily use."""

    species: Annotated[str, _one_of(LIVESTOCK)]
    count: Count
    water_l_per_day: LitresEach | None = None

    @property
    def each_l_per_day(self) -> float:
        return self.water_l_per_day or LIVESTOCK[self.species].water_l_per_day


class Planting(Part):
    """One crop on one plot. A value left out comes from the table's row for `crop`."""

    crop: Annotated[str, _one_of(CROPS)] | None = None
    name: Name | None = None
    area_ha: Area | None = None
    area_acres: Area | None = None
    area_feddans: Area | None = None
    area_m2: Area | None = None
    planting_month: Annotated[Whole, Field(ge=1, le=12)]
    planting_day: Annotated[Whole, Field(ge=1, le=max(DAYS_IN_MONTH))] = 1
    kc_initial: Coefficient | None = None
    kc_mid: Coefficient | None = None
    kc_end: Coefficient | None = None
    initial_days: StageDays | None = None
    development_days: StageDays | None = None
    mid_days: StageDays | None = None
    late_days: StageDays | None = None

    @property
    def area_key(self) -> str:
        """The key in which the area was given."""
        return next((key for key in HECTARES_IN if getattr(self, key)), "area_ha")

    @property
    def land_ha(self) -> float:
        return (getattr(self, self.area_key) or 0) * HECTARES_IN[self.area_key]

    @property
    def curve(self) -> Crop:
        """Return the crop's values: the user's own where given, and otherwise the table's."""
        values = dict(vars(CROPS[self.crop])) if self.crop else {}
        values |= self.model_dump(include=set(_CURVE_FIELDS), exclude_none=True)
        if self.name:
            values["name"] = self.name
        return Crop(**values)

    @model_validator(mode="after")
    def _has_one_area(self) -> Self:
        only_one_of(self, *HECTARES_IN)
        if not LEAST_AREA_HA <= self.land_ha <= MOST_AREA_HA:
            raise refusal(
                "plot-size",
                gettext_noop("Enter the area of the plot, from %(least_ha)s to %(most_ha)s."),
                self.area_key,
                least_ha=LEAST_AREA_HA,
                most_ha=MOST_AREA_HA,
            )
        return self

    @model_validator(mode="after")
    def _can_be_grown(self) -> Self:
        missing = [name for name in _CURVE_FIELDS if getattr(self, name) is None]
        if not self.name:
            missing.insert(0, "name")
        if self.crop is None and missing:
            raise refusal(
                "incomplete-crop",
                gettext_noop(
                    "Choose a crop from the list. For a crop of your own, enter a name, three "
                    "crop coefficients and four stage lengths."
                ),
                *missing,
            )
        if not 1 <= self.curve.season_days <= DAYS_PER_YEAR:
            raise refusal(
                "season-length",
                gettext_noop(
                    "The stages add up to %(season_days)s. A growing season must last between one "
                    "day and one year."
                ),
                season_days=self.curve.season_days,
            )
        if self.planting_day > DAYS_IN_MONTH[self.planting_month - 1]:
            raise refusal(
                "planting-day",
                gettext_noop("%(month)s has only %(month_days)s."),
                "planting_day",
                month=self.planting_month,
                month_days=DAYS_IN_MONTH[self.planting_month - 1],
            )
        return self


class Climate(Part):
    """The monthly ET0 and rain for crops, from January.

    With neither kind of rain, irrigation supplies everything.
    """

    et0_mm_per_day: MonthlyEt0
    rain_mm_per_month: MonthlyRain | None = None
    effective_rain_mm_per_month: MonthlyRain | None = None
    source: Remark | None = None

    @model_validator(mode="after")
    def _has_one_rain(self) -> Self:
        if self.rain_mm_per_month and self.effective_rain_mm_per_month:
            raise refusal(
                "two-rains",
                gettext_noop("Enter either the rain or the effective rain, not both."),
                "rain_mm_per_month",
                "effective_rain_mm_per_month",
            )
        return self


class Irrigation(Part):
    """The irrigation method and its efficiencies."""

    method: Annotated[str, _one_of(IRRIGATION_METHODS)] = "furrow"
    application_efficiency_percent: Efficiency | None = None
    conveyance_efficiency_percent: Efficiency = 100

    @property
    def efficiency_percent(self) -> float:
        """The share of the pumped water that reaches the roots."""
        application = (
            self.application_efficiency_percent
            or IRRIGATION_METHODS[self.method].application_efficiency_percent
        )
        return application * self.conveyance_efficiency_percent / 100


class DemandPlan(Part):
    """The `[demand_plan]` table: people, livestock, crops, climate and irrigation."""

    people: People | None = None
    livestock: tuple[Herd, ...] = Field(default=(), max_length=limits.DEMAND_ROWS)
    crops: tuple[Planting, ...] = Field(default=(), max_length=limits.DEMAND_ROWS)
    climate: Climate | None = None
    irrigation: Irrigation = Irrigation()

    @model_validator(mode="after")
    def _crops_have_a_climate(self) -> Self:
        if self.crops and self.climate is None:
            raise refusal(
                "no-climate",
                gettext_noop("Crops need the reference evapotranspiration (ET0) of each month."),
                "climate.et0_mm_per_day",
            )
        return self
