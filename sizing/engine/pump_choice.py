"""The technical inputs of one way to lift the water."""

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import Number, Part, Remark, Whole, only_one_of
from sizing.engine.description import (
    CylinderBore,
    DaysOut,
    HubHeight,
    PowerCurve,
    PumpTypeName,
    RotorDiameter,
    Share,
    Speed,
    Stroke,
    Tank,
    check_rising,
)
from sizing.engine.technologies import FACTS, powered_by

TECHNOLOGIES = tuple(FACTS)
if TYPE_CHECKING:
    Technology = str
else:
    Technology = Literal[TECHNOLOGIES]
FUELLED = powered_by("fuel")
ENGINES = powered_by("fuel", "grid")
MUSCLES = powered_by("animals", "people")
ANIMAL_POWERED, HUMAN_POWERED = powered_by("animals"), powered_by("people")
DISPATCHED = (*ENGINES, *MUSCLES)
MILL_SIZES = ("rotor_diameter_m", "design_wind_speed_m_s", "cylinder_mm", "stroke_mm")
"""The keys that an option shares with `[wind_pump]`, beside its tower."""

Hours = Annotated[Number, Field(ge=0.01, le=24)]
Rate = Annotated[Number, Field(ge=0.001, le=1e5)]
Count = Annotated[Whole, Field(ge=1, le=10_000)]
Height = Annotated[Number, Field(ge=0, le=2000)]
Level = Annotated[Number, Field(ge=0, le=100)]
PumpRow = tuple[
    Annotated[Number, Field(gt=0, le=2000)],
    Annotated[Number, Field(gt=0, le=1e6)],
    Annotated[Number, Field(ge=0, le=10_000)],
]
PumpTable = Annotated[tuple[PumpRow, ...], Field(min_length=2, max_length=limits.PUMP_TABLE_ROWS)]


class PumpChoice(Part):
    """One option's technology, limits, efficiencies and fixed sizes, without prices."""

    technology: Technology
    available: bool = True
    max_head_m: Height | None = None
    max_suction_m: Height | None = None
    tank_m3: Tank | None = None
    peak_wp: Annotated[Number, Field(ge=1, le=1e8)] | None = None
    subsystem_efficiency: Share | None = None
    rated_kw: Rate | None = None
    hours_per_day: Hours | None = None
    max_hours_per_day: Hours | None = None
    derating: Share | None = None
    pump_efficiency: Share | None = None
    flow_m3_per_hour: Rate | None = None
    fuel_l_per_hour: Rate | None = None
    m3_per_l: Rate | None = None
    m3_per_kwh: Rate | None = None
    overall_efficiency: Share | None = None
    grid_distance_km: Annotated[Number, Field(ge=0, le=1000)] | None = None
    max_count: Count | None = None
    count: Count | None = None
    wind_pump_type: PumpTypeName | None = None
    hub_height_m: HubHeight | None = None
    rotor_diameter_m: RotorDiameter | None = None
    design_wind_speed_m_s: Speed | None = None
    cylinder_mm: CylinderBore | None = None
    stroke_mm: Stroke | None = None
    power_curve: PowerCurve | None = None
    """Makes a wind option a turbine that drives an electric pump."""
    pump_table: PumpTable | None = None
    """An electric pump's rows of head in m, power in W and flow in m³/h."""
    electric_pump_type: Literal["helical", "centrifugal"] | None = None
    """Holds the generic curve that an array or a turbine drives."""
    breakdowns_per_year: Annotated[Number, Field(ge=0, le=100)] | None = None
    days_per_repair: Annotated[Number, Field(ge=0.1, le=364)] | None = None
    """In place of the site's."""
    downtime_days_per_year: DaysOut | None = None
    repairs_source: Remark | None = None
    """Where its breakdowns, days to repair and maintenance come from."""
    no_fuel_days_per_year: DaysOut | None = None
    start_level_percent: Level | None = None
    stop_level_percent: Level | None = None

    ONLY_FOR: ClassVar[dict[str, tuple[str, ...]]] = {
        "max_suction_m": TECHNOLOGIES[1:],
        "peak_wp": ("solar",),
        "subsystem_efficiency": ("wind", "solar"),
        "rated_kw": ENGINES,
        "hours_per_day": (*ENGINES, *MUSCLES),
        "max_hours_per_day": ENGINES,
        "derating": ENGINES,
        "pump_efficiency": (*ENGINES, *MUSCLES),
        "flow_m3_per_hour": ENGINES,
        "fuel_l_per_hour": FUELLED,
        "m3_per_l": FUELLED,
        "m3_per_kwh": ("electric",),
        "overall_efficiency": ENGINES,
        "grid_distance_km": ("electric",),
        "max_count": ("wind", *MUSCLES),
        "count": ("wind", *MUSCLES),
        **dict.fromkeys(("wind_pump_type", "hub_height_m", *MILL_SIZES, "power_curve"), ("wind",)),
        "pump_table": ("wind", "solar"),
        "electric_pump_type": ("wind", "solar"),
        "no_fuel_days_per_year": FUELLED,
        "start_level_percent": DISPATCHED,
        "stop_level_percent": DISPATCHED,
    }
    """The technologies that use a key. A key that isn't listed is for all."""

    @classmethod
    def applies(cls, key: str, technology: str) -> bool:
        return technology in cls.ONLY_FOR.get(key, TECHNOLOGIES)

    @property
    def is_to_be_bought(self) -> bool:
        return True

    def has_price_per(self, basis: str) -> bool:
        """Return whether a part is priced separately, so that its cost affects the choice."""
        return False

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        for key in self.ONLY_FOR:
            if getattr(self, key) is not None and not self.applies(key, self.technology):
                text = gettext_noop("This doesn't apply to the technology “%(technology)s”.")
                raise refusal("wrong-technology", text, key, technology=self.technology)
        only_one_of(self, "fuel_l_per_hour", "m3_per_l", "m3_per_kwh", "overall_efficiency")
        only_one_of(self, "subsystem_efficiency", "pump_table", "electric_pump_type")
        only_one_of(self, "breakdowns_per_year", "downtime_days_per_year")
        check_rising(self.power_curve, "power_curve")
        if self.count and self.max_count and self.count > self.max_count:
            text = gettext_noop("This number is above the maximum number of pumps for the well.")
            raise refusal("above-most", text, "count", "max_count")
        self._check_levels()
        return self

    def _check_levels(self) -> None:
        start, stop = self.start_level_percent, self.stop_level_percent
        if (start is None) != (stop is None):
            text = gettext_noop(
                "Enter both the tank level at which the pump starts and the level at which it "
                "stops."
            )
            key = "start_level_percent" if start is None else "stop_level_percent"
            raise refusal("missing", text, key)
        if (start or 0) > (stop or 0):
            text = gettext_noop("The stop level must not be below the start level.")
            raise refusal("stop-below-start", text, "stop_level_percent")
