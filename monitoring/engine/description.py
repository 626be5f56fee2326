"""An installed pump and its logbook's entries. Every limit on these inputs is written here."""

import datetime
import unicodedata
from fractions import Fraction
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, NaiveDatetime, model_validator

from economics.engine.description import Currency, Interest
from projects.engine import named_units
from projects.engine.messages import gettext_noop, refusal
from projects.engine.validation import Amount, Name, Number, Part, Whole, validate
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

FIRST_YEAR, LAST_YEAR = 1900, 2200
MOST_HEAD_M = 1000
METERS = ("wind_run_km", "pumped_m3", "used_m3")
NEW_METERS = tuple(f"new_{key}" for key in METERS)
COUNTERS = (*METERS, "rotor_turns")
INVESTMENTS = ("windmill_cost", "piping_cost", "tank_cost", "works_cost", "duties_cost")
COST_ITEMS = (
    *("skilled_cost", "unskilled_cost", "materials_cost"),
    *("parts_cost", "transport_cost", "replacements_cost"),
)
MACHINE_KEYS = {
    *("type", "rotor_diameter_m", "hub_height_m", "cylinder_mm", "stroke_mm"),
    *("tank_m3", "rated_speed_m_s", "cut_out_m_s"),
}


def _in_our_time(day: datetime.date) -> datetime.date:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise refusal("year", gettext_noop("Check the year, which reads %(year)s."), year=day.year)
    return day


def _storable(text: str) -> str:
    if any(unicodedata.category(c) in ("Cc", "Cs") and c not in "\r\n\t" for c in text):
        raise refusal("control-character", gettext_noop("Use printable text."))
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


class Built(Part):
    """The Annex's sheets 3.1 to 3.5."""

    installed_on: Annotated[datetime.date, AfterValidator(_in_our_time)]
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
    rotor_diameter_m: RotorDiameter
    hub_height_m: HubHeight
    cylinder_mm: CylinderBore | None = None
    stroke_mm: Stroke | None = None
    tank_m3: Tank | None = None
    rated_speed_m_s: Speed | None = None
    cut_out_m_s: Speed | None = None
    air_density_kg_m3: Annotated[Number, Field(ge=0.5, le=1.6)]
    notes: Notes | None = None

    currency: Currency = "USD"
    windmill_cost: Amount | None = None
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

    def unit_of(self, meter: str) -> named_units.NamedUnit:
        return named_units.named(self.wind_run_unit if meter.endswith("_km") else self.water_unit)

    def count_size(self, counter: str) -> Fraction:
        """One on that counter, in the unit that its readings are stored in."""
        if counter == "rotor_turns":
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

    @model_validator(mode="after")
    def _check(self) -> Self:
        validate(WindPump, self.model_dump(include=MACHINE_KEYS))
        if not LEAST_HEAD_M <= self.total_head_m <= MOST_HEAD_M:
            text = gettext_noop(
                "The level and this head must add up to between %(least_m)s and %(most_m)s."
            )
            ends = {"least_m": LEAST_HEAD_M, "most_m": MOST_HEAD_M}
            raise refusal("no-head", text, "discharge_head_m", **ends)
        if self.subsidy_cost and (self.investment is None or self.investment < 0):
            text = gettext_noop("The subsidy is more than the pump cost.")
            raise refusal("subsidy", text, "subsidy_cost")
        if (self.life_years is None) != (self.real_interest_percent is None):
            text = gettext_noop("Give both the life and the interest rate, or neither.")
            raise refusal("missing", text, "life_years")
        return self


class Reading(Part):
    """A line of the Annex's sheet 5.1 or, in a short test, of its sheet 4.1."""

    at: Moment
    short_test: bool = False
    wind_run_km: Count | None = None
    pumped_m3: Count | None = None
    used_m3: Count | None = None
    rotor_turns: Count | None = None
    water_level_m: Level | None = None
    discharge_head_m: Height | None = None
    rolled_over: bool = False
    """Any counter that shows less than before has passed through zero."""
    new_wind_run_km: Count | None = None
    """What a replacement showed as it was fitted. `wind_run_km` is then the old one's last."""
    new_pumped_m3: Count | None = None
    new_used_m3: Count | None = None
    note: Notes | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        keys = (*COUNTERS, *NEW_METERS, "water_level_m")
        if all(getattr(self, key) is None for key in keys):
            text = gettext_noop("Give at least one meter's reading, or the water level.")
            raise refusal("missing", text, "pumped_m3")
        return self


EventKind = Literal[
    "breakdown", "repair", "maintenance", "furled", "unfurled", "operation", "dry-well", "note"
]


class Happening(Part):
    """A line of the Annex's sheet 5.2."""

    at: Moment
    kind: EventKind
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

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.stopped_hours is not None and self.kind not in ("breakdown", "furled"):
            text = gettext_noop("Give the hours stopped with the breakdown or the furling itself.")
            raise refusal("not-a-stop", text, "stopped_hours")
        return self
