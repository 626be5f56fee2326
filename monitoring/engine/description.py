"""An installed pump and its logbook's entries. Every limit on these inputs is written here."""

import datetime
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, NaiveDatetime, model_validator

from common.engine import named_units
from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from common.engine.validation import Amount, Name, Number, Part, Whole, validate
from economics.engine.description import Currency, Interest
from sizing.engine.description import (
    LEAST_HEAD_M,
    CylinderBore,
    HubHeight,
    PumpTypeName,
    RotorDiameter,
    Speed,
    Stroke,
    Tank,
    WindPump,
    Yield,
)
from sizing.engine.design import swept_area_m2
from sizing.engine.pump_choice import ENGINES, FUELLED, MUSCLES, TECHNOLOGIES, Rate, Technology

FIRST_YEAR, LAST_YEAR = 1900, 2200
MOST_HEAD_M = 1000
METERS = ("wind_run_km", "pumped_m3", "used_m3")
"""The counters whose unit the installation states."""
NEW_METERS = tuple(f"new_{key}" for key in METERS)
ENGINE_METERS = ("running_hours", "electricity_kwh")
NEW_ENGINE_METERS = tuple(f"new_{key}" for key in ENGINE_METERS)
COUNTERS = (*METERS, "rotor_turns", *ENGINE_METERS)
ROLLED_OVER = {
    "wind_run_km": "wind_run_rolled_over",
    "pumped_m3": "pumped_rolled_over",
    "used_m3": "used_rolled_over",
    "rotor_turns": "rotor_rolled_over",
    "running_hours": "hour_meter_rolled_over",
    "electricity_kwh": "electricity_rolled_over",
}
"""For each counter, the key that says that it passed through zero."""
INVESTMENTS = (
    *("windmill_cost", "pump_cost", "piping_cost"),
    *("tank_cost", "works_cost", "duties_cost"),
)
COST_ITEMS = (
    *("skilled_cost", "unskilled_cost", "materials_cost"),
    *("parts_cost", "transport_cost", "replacements_cost", "fuel_cost"),
)
MACHINE_KEYS = {
    *("type", "rotor_diameter_m", "hub_height_m", "cylinder_mm", "stroke_mm"),
    *("tank_m3", "rated_speed_m_s", "cut_out_m_s"),
}
BOTH = "both"
"""What an event is about when that is both pumps of a pair, or the well, pipe or tank."""
ENDED_BY = {"breakdown": "repair", "furled": "unfurled", "no-fuel": "fuel"}
"""Each kind of event that stops a pump, with the kind that ends the stop."""

_ONLY_FOR: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(
        (
            *(MACHINE_KEYS - {"tank_m3"}),
            *("wind_pumps", "air_density_kg_m3", "windmill_cost", "wind_run_unit"),
            *("wind_run_wraps_at", "wind_run_km", "new_wind_run_km", "wind_run_rolled_over"),
            *("rotor_turns", "rotor_rolled_over", "furled", "unfurled"),
        ),
        ("wind",),
    ),
    "pump_cost": TECHNOLOGIES[1:],
    "peak_wp": ("solar",),
    **dict.fromkeys(("wind_m_s", "furled_hours"), ("wind",)),
    **dict.fromkeys(("fuel_l_per_hour", "m3_per_l", "no_fuel_hours"), FUELLED),
    "m3_per_kwh": ("electric",),
    "count": MUSCLES,
    **dict.fromkeys(("rated_kw", "flow_m3_per_hour", "fuel_cost"), ENGINES),
    **dict.fromkeys(("running_hours", "new_running_hours", "hour_meter_rolled_over"), ENGINES),
    **dict.fromkeys(("fuel_l", "no-fuel", "fuel"), FUELLED),
    **dict.fromkeys(
        ("electricity_kwh", "new_electricity_kwh", "electricity_rolled_over"), ("electric",)
    ),
}
NEEDED_FOR_WIND = ("rotor_diameter_m", "hub_height_m", "air_density_kg_m3")
NOT_FOR_THIS_PUMP = gettext_noop("This doesn't apply to the kind of pump that is installed.")


def applies(key: str, technologies: Iterable[str]) -> bool:
    """Return whether an input key, or a kind of event, applies to any of these technologies."""
    return any(technology in _ONLY_FOR.get(key, TECHNOLOGIES) for technology in technologies)


def given_keys(part: Part) -> list[str]:
    """Return the keys whose values differ from their defaults."""
    fields = type(part).model_fields
    return [key for key, field in fields.items() if getattr(part, key, None) != field.default]


def _in_our_time(day: datetime.date) -> datetime.date:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise refusal(
            "year", gettext_noop("The year is %(year)s. Check that this is correct."), year=day.year
        )
    return day


def _storable(text: str) -> str:
    if any(unicodedata.category(c) in ("Cc", "Cs") and c not in "\r\n\t" for c in text):
        raise refusal(
            "control-character", gettext_noop("Remove the control characters from this text.")
        )
    return text


Moment = Annotated[NaiveDatetime, AfterValidator(_in_our_time)]
"""As the clock at the site shows it."""
Notes = Annotated[str, Field(max_length=2000), AfterValidator(_storable)]
Count = Annotated[Number, Field(ge=0, le=1e10)]
Wrap = Annotated[Number, Field(ge=10, le=1e10)]
Level = Annotated[Number, Field(ge=-1000, le=1000)]
Height = Annotated[Number, Field(ge=0, le=1000)]
Hours = Annotated[Number, Field(ge=0, le=100_000)]
Days = Annotated[Whole, Field(ge=1, le=3650)]
Pumps = Annotated[Whole, Field(ge=1, le=10_000)]
Offset = Annotated[Number, Field(ge=-12, le=14)]


class Built(Part):
    """One pump, or a pair on one tank, as it was built. It extends the Annex's sheets 3.1 to 3.5.

    A wind pump needs its rotor, its tower and the air's density. Every other size is optional.
    """

    installed_on: Annotated[datetime.date, AfterValidator(_in_our_time)]
    technology: Technology = "wind"
    second_technology: Technology | None = None
    make: Name | None = None
    supplier: Name | None = None
    owner: Name | None = None
    people: Notes | None = None

    source: Literal["tube-well", "dug-well", "surface"] | None = None
    well_depth_m: Height | None = None
    well_diameter_m: Annotated[Number, Field(gt=0, le=100)] | None = None
    well_yield_m3_per_hour: Yield | None = None
    water_level_m: Level
    discharge_head_m: Height

    type: PumpTypeName = "classical-deep-well"
    wind_pumps: Pumps | None = None
    rotor_diameter_m: RotorDiameter | None = None
    hub_height_m: HubHeight | None = None
    cylinder_mm: CylinderBore | None = None
    stroke_mm: Stroke | None = None
    tank_m3: Tank | None = None
    rated_speed_m_s: Speed | None = None
    cut_out_m_s: Speed | None = None
    air_density_kg_m3: Annotated[Number, Field(ge=0.5, le=1.6)] | None = None
    peak_wp: Annotated[Number, Field(ge=1, le=1e8)] | None = None
    rated_kw: Rate | None = None
    flow_m3_per_hour: Rate | None = None
    count: Pumps | None = None
    """Of hand pumps or animals."""
    notes: Notes | None = None

    currency: Currency = "USD"
    windmill_cost: Amount | None = None
    pump_cost: Amount | None = None
    """Of every pump but a wind pump, with its panels, engine or motor."""
    piping_cost: Amount | None = None
    tank_cost: Amount | None = None
    works_cost: Amount | None = None
    duties_cost: Amount | None = None
    subsidy_cost: Amount | None = None
    life_years: Annotated[Number, Field(ge=1, le=200)] | None = None
    real_interest_percent: Interest | None = None

    reading_interval_days: Days = 7
    maintenance_interval_days: Days = 180
    wind_run_unit: Literal["km", "mi"] = "km"
    water_unit: Literal["m3", "l", "gal", "ft3"] = "m3"
    """What the meters count in. Their readings are stored in km and m³ all the same."""
    wind_run_wraps_at: Wrap | None = None
    water_wraps_at: Wrap | None = None
    """As the meter would show it."""

    @property
    def technologies(self) -> tuple[Technology, ...]:
        second = self.second_technology
        return (self.technology, second) if second else (self.technology,)

    @property
    def is_wind_alone(self) -> bool:
        """Return whether wind lifted all the metered water, as the Annex's analyses assume."""
        return self.technologies == ("wind",)

    def has(self, key: str) -> bool:
        """Return whether a key or a kind of event applies to this installation."""
        if key in ("short_test", "quality_factor"):
            return self.is_wind_alone
        if key in ("m3_per_l", "m3_per_kwh") and self.second_technology:
            return False
        return applies(key, self.technologies)

    @property
    def rotor_area_m2(self) -> float:
        """Return the total area of the rotors, or 0 without a wind pump."""
        return (self.wind_pumps or 1) * swept_area_m2(self.rotor_diameter_m or 0)

    def unit_of(self, meter: str) -> named_units.NamedUnit:
        return named_units.named(self.wind_run_unit if meter.endswith("_km") else self.water_unit)

    def count_size(self, counter: str) -> Fraction:
        """Return the size of one count on that counter, in the unit of the stored readings."""
        if counter.removeprefix("new_") not in METERS:
            return Fraction(1)
        stored = named_units.named(counter.rpartition("_")[2])
        return named_units.size_in(self.unit_of(counter), stored)

    @property
    def total_head_m(self) -> float:
        return self.water_level_m + self.discharge_head_m

    @property
    def investment(self) -> float | None:
        given = [cost for key in INVESTMENTS if (cost := getattr(self, key)) is not None]
        return sum(given) - (self.subsidy_cost or 0) if given else None

    def _check_pumps(self) -> None:
        if self.technology == self.second_technology:
            text = gettext_noop("The second pump must be of a different kind from the first.")
            raise refusal("same-technology", text, "second_technology")
        foreign = Message("wrong-technology", NOT_FOR_THIS_PUMP)
        problems = [Problem(foreign, (key,)) for key in given_keys(self) if not self.has(key)]
        missing = Message("missing", gettext_noop("This is required."))
        needed = (key for key in NEEDED_FOR_WIND if self.has(key))
        problems += [Problem(missing, (key,)) for key in needed if getattr(self, key) is None]
        if problems:
            raise InputError(*problems)
        if "wind" in self.technologies:
            validate(WindPump, self.model_dump(include=MACHINE_KEYS))

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_pumps()
        if not LEAST_HEAD_M <= self.total_head_m <= MOST_HEAD_M:
            text = gettext_noop(
                "The water level and the discharge head must add up to between %(least_m)s and "
                "%(most_m)s."
            )
            ends = {"least_m": LEAST_HEAD_M, "most_m": MOST_HEAD_M}
            raise refusal("no-head", text, "discharge_head_m", **ends)
        if self.subsidy_cost and (self.investment is None or self.investment < 0):
            text = gettext_noop("The subsidy cannot be more than the cost of the pump.")
            raise refusal("subsidy", text, "subsidy_cost")
        if (self.life_years is None) != (self.real_interest_percent is None):
            text = gettext_noop("Enter both the service life and the interest rate, or neither.")
            raise refusal("missing", text, "life_years")
        return self


class Reading(Part):
    """A meter reading: a line of the Annex's sheet 5.1 or, in a short-term test, of sheet 4.1."""

    at: Moment
    utc_offset_hours: Offset | None = None
    """Of the clock that gave `at`. With it, the time is moved to the site's clock."""
    short_test: bool = False
    wind_run_km: Count | None = None
    pumped_m3: Count | None = None
    used_m3: Count | None = None
    rotor_turns: Count | None = None
    running_hours: Count | None = None
    """What the hour meter shows."""
    electricity_kwh: Count | None = None
    fuel_l: Annotated[Number, Field(ge=0, le=1e6)] | None = None
    """Put into the engine since fuel was last logged. It is an amount, and no counter."""
    water_level_m: Level | None = None
    discharge_head_m: Height | None = None
    rolled_over: bool = False
    """The counter that shows less than before has passed through zero. The keys below name it."""
    wind_run_rolled_over: bool = False
    pumped_rolled_over: bool = False
    used_rolled_over: bool = False
    rotor_rolled_over: bool = False
    hour_meter_rolled_over: bool = False
    electricity_rolled_over: bool = False
    new_wind_run_km: Count | None = None
    """What a replacement showed as it was fitted. `wind_run_km` is then the old one's last."""
    new_pumped_m3: Count | None = None
    new_used_m3: Count | None = None
    new_running_hours: Count | None = None
    new_electricity_kwh: Count | None = None
    note: Notes | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        keys = (*COUNTERS, *NEW_METERS, *NEW_ENGINE_METERS, "fuel_l", "water_level_m")
        if all(getattr(self, key) is None for key in keys):
            text = gettext_noop("Enter at least one meter reading, or the water level.")
            raise refusal("missing", text, "pumped_m3")
        return self


EventKind = Literal[
    "breakdown",
    "repair",
    "maintenance",
    "furled",
    "unfurled",
    "no-fuel",
    "fuel",
    "operation",
    "dry-well",
    "note",
]


class Happening(Part):
    """An event, such as a breakdown or a repair: a line of the Annex's sheet 5.2."""

    at: Moment
    utc_offset_hours: Offset | None = None
    """Of the clock that gave `at`. With it, the time is moved to the site's clock."""
    kind: EventKind
    technology: Technology | Literal["both"] | None = None
    """Which pump of a pair it is about. `both` also stands for their well, pipe and tank."""
    description: Notes | None = None
    stopped_hours: Hours | None = None
    """Without it a breakdown lasts until the next repair, and a furling until it is undone."""
    work_hours: Hours | None = None
    skilled_cost: Amount | None = None
    unskilled_cost: Amount | None = None
    materials_cost: Amount | None = None
    parts_cost: Amount | None = None
    transport_cost: Amount | None = None
    replacements_cost: Amount | None = None
    fuel_cost: Amount | None = None
    """Of fuel or electricity."""

    def pumps_of(self, built: Built) -> tuple[Technology, ...]:
        """Return the pumps that the event concerns, which is the first pump if it names none."""
        if self.technology == "both":
            return built.technologies
        return (self.technology or built.technology,)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.stopped_hours is not None and self.kind not in ENDED_BY:
            text = gettext_noop(
                "Enter the hours of downtime in the entry for the breakdown or the furling."
            )
            raise refusal("not-a-stop", text, "stopped_hours")
        return self
