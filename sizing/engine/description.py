"""The physical part of a site's description. Every limit on these inputs is written here."""

import itertools
import operator
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from common.engine import limits
from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from common.engine.validation import (
    NAN_IS_UNKNOWN,
    TWELVE,
    Number,
    Part,
    Whole,
    only_one_of,
    validate,
)
from projects.engine.place import Place
from sizing.engine.demand import water_demand
from sizing.engine.demand_plan import DemandPlan
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.siting import Siting
from sizing.engine.trade_sizes import TradeSizes
from sizing.engine.weibull import SHAPE_LIMITS
from sizing.engine.well import LEAST_YIELD_M3_PER_HOUR, MOST_YIELD_M3_PER_HOUR, WellTest

LEAST_WIND_M_S = 0.05
"""A monthly mean below this counts as no wind."""
LEAST_HEAD_M = 0.1
INTAKE_CLEARANCE_M = 0.3
"""The least from a pump's intake to the well's bottom, and to the water. Model-estimated."""
LEAST_DEMAND_M3_PER_DAY = 0.001

Use = Literal["water-supply", "irrigation"]
Heights = Annotated[tuple[Annotated[Number, Field(ge=0, le=1000)], ...], TWELVE]
Roughness = Annotated[Number, Field(ge=0.0001, le=5)]
Speed = Annotated[Number, Field(ge=0.1, le=60)]
Share = Annotated[Number, Field(ge=0.001, le=1)]
Tank = Annotated[Number, Field(ge=0, le=1e6)]
Yield = Annotated[Number, Field(ge=LEAST_YIELD_M3_PER_HOUR, le=MOST_YIELD_M3_PER_HOUR)]
UnmetPercent = Annotated[Number, Field(ge=0, le=100)]
DaysOut = Annotated[Number, Field(ge=0, le=364)]
PipeLength = Annotated[Number, Field(ge=0, le=50_000)]
PipeBore = Annotated[Number, Field(ge=10, le=2000)]
Tick = Annotated[bool, Field(exclude_if=operator.not_)]
"""Written only when it is true, so that it changes no stored digest."""
LARGEST_TANK_DAYS = 90
"""Of the highest demand. A tank that starts full would otherwise need no pump at all."""


class Water(Part):
    """The `[water]` table: demand, heads, delivery pipe and reliability target."""

    demand_m3_per_day: Annotated[tuple[Annotated[Number, Field(ge=0, le=1e5)], ...], TWELVE]
    pumping_height_m: Heights | None = None
    static_level_m: Heights | None = None
    drawdown_m: Heights | None = None
    lift_above_ground_m: Annotated[Number, Field(ge=0, le=1000)] | None = None
    head_loss_m: Heights | None = None
    head_loss_percent: Annotated[Number, Field(ge=0, le=100)] | None = None
    pipe_length_m: PipeLength | None = None
    pipe_bore_mm: PipeBore | None = None
    trade_sizes: TradeSizes | None = None
    """The sizes in which things are sold near the site. Metric unless given."""
    max_unmet_percent: UnmetPercent | None = None
    max_dry_spell_hours: Annotated[Number, Field(ge=0, le=8760)] | None = None
    min_storage_days: Annotated[Number, Field(ge=0, le=LARGEST_TANK_DAYS)] | None = None
    """The least tank, in days of the highest demand."""
    area_ha: Annotated[Number, Field(ge=0.0001, le=1e5)] | None = None

    @property
    def depth_m(self) -> tuple[float, ...] | None:
        """Return each month's depth of the water below ground during pumping."""
        if self.static_level_m is None or self.drawdown_m is None:
            return self.static_level_m
        return tuple(map(sum, zip(self.static_level_m, self.drawdown_m, strict=True)))

    @property
    def lift_m(self) -> tuple[float, ...]:
        """The pumping height, as given or as the sum of its parts."""
        above_m = self.lift_above_ground_m or 0
        return self.pumping_height_m or tuple(depth + above_m for depth in self.depth_m or ())

    @property
    def loss_m(self) -> tuple[float, ...]:
        share = (self.head_loss_percent or 0) / 100
        return self.head_loss_m or tuple(share * lift for lift in self.lift_m)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if problems := list(self._problems()):
            raise InputError(*problems)
        return self

    def _problems(self) -> Iterator[Problem]:
        def problem(code: str, text: str, key: str, **values: float) -> Problem:
            return Problem(Message(code, text, values), (key,))

        if not any(self.demand_m3_per_day):
            text = gettext_noop("There is no demand in any month.")
            yield problem("no-demand", text, "demand_m3_per_day")
        elif any(0 < demand < LEAST_DEMAND_M3_PER_DAY for demand in self.demand_m3_per_day):
            text = gettext_noop(
                "The demand in each month must be 0, or at least %(least_m3_per_day)s."
            )
            least = {"least_m3_per_day": LEAST_DEMAND_M3_PER_DAY}
            yield problem("tiny-demand", text, "demand_m3_per_day", **least)

        if not self.lift_m:
            text = gettext_noop(
                "Enter the pumping height, or enter the static water level and the lift above "
                "ground."
            )
            yield problem("missing", text, "pumping_height_m")
        elif min(self.lift_m) < LEAST_HEAD_M:
            text = gettext_noop("The water must be lifted at least %(least_m)s in every month.")
            key = "pumping_height_m" if self.pumping_height_m else "static_level_m"
            yield problem("no-head", text, key, least_m=LEAST_HEAD_M)
        elif self.pumping_height_m and self.lift_above_ground_m is not None:
            text = gettext_noop(
                "The pumping height already includes the lift above ground. Enter only one of the "
                "two."
            )
            yield problem("given-twice", text, "lift_above_ground_m")
        elif self.drawdown_m and not self.static_level_m:
            text = gettext_noop("To use a drawdown, also enter the static water level.")
            yield problem("missing", text, "static_level_m")
        elif any(d > h + 1e-9 for d, h in zip(self.depth_m or (), self.lift_m, strict=False)):
            text = gettext_noop(
                "The pumping height must be at least the static water level plus the drawdown."
            )
            yield problem("height-below-level", text, "pumping_height_m")


class Well(Part):
    """The `[well]` table: diameter, depth, yield and the pump's height above the water."""

    diameter_mm: Annotated[Number, Field(ge=25, le=50_000)] | None = None
    yield_m3_per_hour: Yield | None = None
    suction_m: Annotated[Number, Field(ge=0, le=1000)] | None = None
    depth_m: Annotated[Number, Field(ge=1, le=2000)] | None = None


class Wind(Part):
    """The `[wind]` table: monthly mean speeds, and where they were measured."""

    monthly_mean_m_s: Annotated[
        tuple[Annotated[Annotated[Number, Field(ge=0, le=30)] | None, NAN_IS_UNKNOWN], ...], TWELVE
    ]
    measured_height_m: Annotated[Number, Field(gt=0, le=300)] = 10
    measured_roughness_m: Roughness = 0.03
    site_roughness_m: Roughness | None = None
    air_density_kg_m3: Annotated[Number, Field(ge=0.5, le=1.6)] | None = None
    weibull_k: Annotated[
        tuple[Annotated[Number, Field(ge=SHAPE_LIMITS[0], le=SHAPE_LIMITS[1])], ...], TWELVE
    ] = (2.0,) * 12
    calm_percent: Annotated[tuple[Annotated[Number, Field(ge=0, le=95)], ...], TWELVE] = (0.0,) * 12
    measured_years: Annotated[Number, Field(ge=0, le=200)] | None = None
    record_sha256: Annotated[str, Field(pattern="^[0-9a-f]{64}$")] | None = None
    """Names the stored wind record that the means came from."""
    modelled: Tick = False
    """Whether the means are a weather model's or an atlas's. See `modelled_wind`."""

    @property
    def roughness_m(self) -> float:
        """The site's roughness, which is the station's unless given."""
        return self.site_roughness_m or self.measured_roughness_m

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.measured_height_m < 1.01 * self.measured_roughness_m:
            raise refusal(
                "below-roughness",
                gettext_noop("The anemometer must be above the roughness length, %(length_m)s."),
                *("measured_height_m", "measured_roughness_m"),
                length_m=self.measured_roughness_m,
            )
        return self


NO_WIND = Wind(monthly_mean_m_s=(None,) * 12)


class Sun(Part):
    """The `[sun]` table: solar irradiation, air temperature and the array's losses."""

    irradiation_kwh_m2_per_day: (
        Annotated[tuple[Annotated[Number, Field(ge=0, le=12)], ...], TWELVE] | None
    ) = None
    clearness_index: (
        Annotated[tuple[Annotated[Number, Field(ge=0.05, le=0.9)], ...], TWELVE] | None
    ) = None
    tilt_deg: Annotated[Number, Field(ge=0, le=90)] | None = None
    air_temperature_celsius: (
        Annotated[tuple[Annotated[Number, Field(ge=-60, le=50)], ...], TWELVE] | None
    ) = None
    """The mean of day and night."""
    dirt_percent: Annotated[Number, Field(ge=0, le=60)] | None = None
    ageing_percent: Annotated[Number, Field(ge=0, le=60)] | None = None
    """The share of its power that the array has lost at the age for which it is sized."""
    overrides_record: Tick = False
    """Whether this sunshine counts even where the wind record has hours of its own."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        only_one_of(self, "irradiation_kwh_m2_per_day", "clearness_index")
        return self


def _known_type(name: str) -> str:
    name = {"rotating": "rotating-mechanical"}.get(name, name)
    if name not in PUMP_TYPES:
        raise refusal(
            "unknown-type",
            gettext_noop("“%(typed)s” is not one of %(expected)s."),
            typed=name[:40],
            expected=", ".join(PUMP_TYPES),
        )
    return name


CurvePoint = tuple[Annotated[Number, Field(ge=0, le=60)], Annotated[Number, Field(ge=0, le=10_000)]]
PumpTypeName = Annotated[str, AfterValidator(_known_type)]
HubHeight = Annotated[Number, Field(gt=0, le=60)]
RotorDiameter = Annotated[Number, Field(ge=0.1, le=100)]
CylinderBore = Annotated[Number, Field(ge=10, le=1000)]
Stroke = Annotated[Number, Field(ge=10, le=2000)]
PeakCoefficient = Annotated[Number, Field(ge=0.001, le=0.593)]
TipSpeedRatio = Annotated[Number, Field(ge=0.1, le=15)]
TransmissionRatio = Annotated[Number, Field(ge=0.01, le=100)]
Curve = Annotated[tuple[CurvePoint, ...], Field(min_length=2, max_length=limits.CURVE_POINTS)]
PowerPoint = tuple[Annotated[Number, Field(ge=0, le=60)], Annotated[Number, Field(ge=0, le=1e5)]]
PowerCurve = Annotated[tuple[PowerPoint, ...], Field(min_length=2, max_length=limits.CURVE_POINTS)]
"""A turbine's pairs of m/s and kW, in air of 1.225 kg/m³."""


def check_rising(points: tuple[tuple[float, float], ...] | None, key: str) -> None:
    if any(a[0] >= b[0] for a, b in itertools.pairwise(points or ())):
        raise refusal(
            "curve-order", gettext_noop("List the points in order of increasing wind speed."), key
        )


class WindPump(Part):
    """The `[wind_pump]` table: the type, the tower and any fixed sizes."""

    type: PumpTypeName = "classical-deep-well"
    size_for: Literal["demand", "well-yield"] = "demand"
    hub_height_m: HubHeight = 12
    rotor_diameter_m: RotorDiameter | None = None
    design_wind_speed_m_s: Speed | None = None
    cylinder_mm: CylinderBore | None = None
    stroke_mm: Stroke | None = None
    tank_m3: Tank | None = None
    air_chambers: bool = False
    peak_power_coefficient: PeakCoefficient | None = None
    tip_speed_ratio: TipSpeedRatio | None = None
    transmission_ratio: TransmissionRatio | None = None
    volumetric_efficiency: Share | None = None
    rated_speed_m_s: Speed | None = None
    cut_out_m_s: Speed | None = None
    downtime_days_per_year: DaysOut = 0
    curve: Curve | None = None
    """The user's own curve at this site's head: pairs of m/s and m³/h."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.cylinder_mm and self.stroke_mm and self.design_wind_speed_m_s:
            text = gettext_noop(
                "The cylinder bore and the stroke together determine the design wind speed. Leave "
                "one of the three empty."
            )
            raise refusal("given-twice", text, "design_wind_speed_m_s")
        if (self.cylinder_mm or self.stroke_mm) and not PUMP_TYPES[self.type].piston:
            key = "cylinder_mm" if self.cylinder_mm else "stroke_mm"
            raise refusal("no-piston", gettext_noop("A rotating pump has no piston."), key)
        if self.rated_speed_m_s and self.cut_out_m_s and self.cut_out_m_s < self.rated_speed_m_s:
            text = gettext_noop("The cut-out speed can't be below the rated speed.")
            raise refusal("cut-out-below-rated", text, "cut_out_m_s")
        check_rising(self.curve, "curve")
        if self.curve and not self.rotor_diameter_m:
            text = gettext_noop("Enter the rotor diameter that your output curve is for.")
            raise refusal("curve-without-rotor", text, "rotor_diameter_m")
        return self


def hub_problems(pump: WindPump, wind: Wind) -> Iterator[Problem]:
    if pump.hub_height_m < 1.01 * wind.roughness_m:
        text = gettext_noop("The hub must be above the site's roughness length, %(length_m)s.")
        yield Problem(
            Message("below-roughness", text, {"length_m": wind.roughness_m}),
            ("wind_pump.hub_height_m", "wind.site_roughness_m", "wind.measured_roughness_m"),
        )


Weight = Annotated[Number, Field(ge=0, le=1e6)]


class Hourly(Part):
    """The `[hourly]` table: settings of the hourly method, as in docs/site-files.md."""

    demand_profile: Annotated[tuple[Weight, ...], Field(min_length=24, max_length=24)] | None = None
    """Weights for the hours of the day, from midnight in standard time."""
    warm_up_year: bool = False
    days_per_repair: Annotated[Number, Field(ge=0.1, le=364)] | None = None
    max_month_unmet_percent: UnmetPercent | None = None
    hourly_autocorrelation: Annotated[Number, Field(ge=0, le=0.99)] | None = None
    daily_autocorrelation: Annotated[Number, Field(ge=0, le=0.9)] | None = None
    daily_wind_cycle_percent: Annotated[Number, Field(ge=0, le=100)] = 0
    windiest_hour: Annotated[Number, Field(ge=0, le=24)] = 15
    yearly_wind_variation_percent: Annotated[Number, Field(ge=0, le=30)] = 6
    """One standard deviation of a year's mean wind (Pryor, Shepherd and Barthelmie 2018)."""
    synthetic_years: Annotated[Whole, Field(ge=1, le=50)] = 10
    seed: Annotated[Whole, Field(ge=0, le=2**31 - 1)] = 0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.demand_profile and sum(self.demand_profile) < 1e-6:
            text = gettext_noop("Water must be drawn in at least one hour of the day.")
            raise refusal("empty-profile", text, "demand_profile")
        return self


class _Sources(Part):
    """The tables that can supply a key of another, and so are read before it."""

    demand_plan: DemandPlan | None = None
    well_test: WellTest | None = None


class _Air(Part):
    """The air temperature, which is read first because livestock demand depends on it."""

    sun: Sun = Sun()


def _lacks(table: Any, key: str) -> bool:
    return isinstance(table, dict) and table.get(key) is None


class PhysicalSite(Place):
    """Everything about a site except money: water, well, weather and wind pump."""

    use: Use = "water-supply"
    water: Water
    well: Well = Well()
    wind: Wind = NO_WIND
    sun: Sun = Sun()
    siting: Siting = Siting()
    wind_pump: WindPump = WindPump()
    hourly: Hourly = Hourly()
    demand_plan: DemandPlan | None = None
    well_test: WellTest | None = None

    @property
    def has_wind(self) -> bool:
        """Return whether the site has wind data. Other pumps are compared without it."""
        return any(mean is not None for mean in self.wind.monthly_mean_m_s)

    @model_validator(mode="before")
    @classmethod
    def _supply_from_plan_and_test(cls, tables: Any) -> Any:
        if not isinstance(tables, dict):
            return tables
        sources = validate(_Sources, {key: tables.get(key) for key in _Sources.model_fields})
        water, well = tables.get("water"), tables.get("well", {})
        if sources.demand_plan and _lacks(water, "demand_m3_per_day"):
            sun = validate(_Air, {"sun": tables.get("sun") or {}}).sun
            built = water_demand(sources.demand_plan, sun.air_temperature_celsius)
            keys = {k: v for k, v in built.water_keys().items() if v and _lacks(water, k)}
            tables = {"use": built.use, **tables, "water": tables["water"] | keys}
        if sources.well_test and _lacks(well, "yield_m3_per_hour"):
            tested = {"yield_m3_per_hour": sources.well_test.yield_m3_per_hour}
            tables = tables | {"well": well | tested}
        return tables

    @model_validator(mode="after")
    def _check_across_tables(self) -> Self:
        if problems := list(self._problems_across_tables()):
            raise InputError(*problems)
        return self

    def _problems_across_tables(self) -> Iterator[Problem]:
        pairs = zip(self.water.demand_m3_per_day, self.wind.monthly_mean_m_s, strict=True)
        still = [m for m, (q, v) in enumerate(pairs, 1) if q and (v or 0) < LEAST_WIND_M_S]
        if still and self.has_wind:
            text = gettext_noop(
                "Water is needed in %(months)s, but the wind speed for that period is missing."
            )
            yield Problem(
                Message("no-wind", text, {"months": still}),
                ("wind.monthly_mean_m_s", "water.demand_m3_per_day"),
            )
        yield from hub_problems(self.wind_pump, self.wind)
        levels = zip(self.water.depth_m or (), self.water.demand_m3_per_day, strict=False)
        lowest_m = max((level_m for level_m, demand in levels if demand), default=0)
        if self.well.depth_m and self.well.depth_m + 1e-9 < lowest_m + 2 * INTAKE_CLEARANCE_M:
            text = gettext_noop(
                "The water level falls to %(level_m)s during pumping. To keep a pump under water, "
                "the well must be at least %(least_m)s deep."
            )
            depths = {"level_m": lowest_m, "least_m": lowest_m + 2 * INTAKE_CLEARANCE_M}
            keys = "well.depth_m", "water.static_level_m", "water.drawdown_m"
            yield Problem(Message("well-too-shallow", text, depths), keys)
        if self.sun.clearness_index and self.latitude_deg is None:
            text = gettext_noop("To use a clearness index, enter the site's latitude.")
            yield Problem(Message("no-latitude", text), ("sun.clearness_index", "latitude_deg"))
