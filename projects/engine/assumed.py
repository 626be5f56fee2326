"""The part of a site's description that says which of its inputs are only assumed."""

from collections.abc import Collection
from typing import Annotated

from pydantic import Field

from common.engine.validation import Name, Part, Whole

PEOPLE, DEMAND = "people", "water.demand_m3_per_day"
OF_THE_PLACE = (PEOPLE, "altitude_m", "utc_offset_hours")
"""The inputs that can be assumed, and that all of a site's scenarios share."""

GIVEN_BY = {
    "water.pumping_height_m": ("water.static_level_m",),
    "water.static_level_m": ("water.pumping_height_m",),
    "water.drawdown_m": ("water.pumping_height_m",),
    "water.lift_above_ground_m": ("water.pumping_height_m",),
    "water.head_loss_percent": ("water.head_loss_m",),
    "water.head_loss_m": ("water.head_loss_percent",),
    "sun.irradiation_kwh_m2_per_day": ("sun.clearness_index",),
    "sun.clearness_index": ("sun.irradiation_kwh_m2_per_day",),
    "money.real_interest_percent": ("money.nominal_interest_percent",),
    "money.nominal_interest_percent": ("money.real_interest_percent",),
    "money.inflation_percent": ("money.real_interest_percent",),
}
"""For an input, the others that say the same in another way, and so make it needless."""


class Assumed(Part):
    """The `[assumed]` table: the inputs that are assumed and not yet confirmed."""

    inputs: Annotated[tuple[Name, ...], Field(max_length=200)] = ()
    """Dotted site-file keys, such as `water.static_level_m`."""
    people: Annotated[Whole, Field(ge=0, le=1_000_000)] | None = None
    """The assumed number of people, which no other table holds."""

    @property
    def in_the_design(self) -> tuple[str, ...]:
        """Return the assumed inputs that affect the answer.

        The number of people is not one of them.
        """
        return tuple(key for key in self.inputs if key != PEOPLE)


def dotted(table: str, name: str) -> str:
    """Return the site-file key of a stored field.

    `use` is stored with `[water]`, but is a top-level key.
    """
    return f"{table}.{name}" if table and name != "use" else name


def stored_at(key: str) -> tuple[str, str]:
    """The table and the field that store a dotted key. The place's table has no name."""
    table, _, name = key.rpartition(".")
    return ("water" if key == "use" else table), name


def displaced(keys: Collection[str], given: Collection[str]) -> list[str]:
    """Return the assumed `keys` that the `given` inputs replace."""
    return [key for key in keys if any(other in given for other in GIVEN_BY.get(key, ()))]
