"""The trees and buildings around a wind pump: a site file's `[siting]`, with its limits."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import Name, Number, Part

SECTORS = 12
KINDS = {"trees": gettext_noop("Trees"), "building": gettext_noop("Building")}
POROSITY_PERCENT = {"trees": 30.0, "building": 0.0}
WIDTH_IN_HEIGHTS = 2.0
"""These two stand for a value that is left out. Model-estimated, for trees in leaf."""

Bearing = Annotated[Number, Field(ge=0, le=360)]
Percent = Annotated[Number, Field(ge=0, le=100)]


class Obstacle(Part):
    """A tree or a building, with its size and its position from the tower."""

    kind: Literal["trees", "building"] = "trees"
    name: Name | None = None
    height_m: Annotated[Number, Field(ge=0.5, le=100)]
    """Of its top, above the foot of the tower."""
    distance_m: Annotated[Number, Field(ge=1, le=5000)]
    direction_deg: Bearing
    """Of its middle, seen from the tower, clockwise from north."""
    width_m: Annotated[Number, Field(ge=0.5, le=10_000)] | None = None
    porosity_percent: Annotated[Number, Field(ge=0, le=90)] | None = None

    @property
    def taken_width_m(self) -> float:
        return self.width_m or WIDTH_IN_HEIGHTS * self.height_m

    @property
    def taken_porosity_percent(self) -> float:
        given = self.porosity_percent
        return POROSITY_PERCENT[self.kind] if given is None else given


class Siting(Part):
    """The `[siting]` table: the obstacles and the directions of the wind."""

    obstacle: tuple[Obstacle, ...] = Field(default=(), max_length=limits.OBSTACLES)
    rose_percent: (
        Annotated[tuple[Percent, ...], Field(min_length=SECTORS, max_length=SECTORS)] | None
    ) = None
    """The wind from each sector of 30°, clockwise from the one centred on north."""
    prevailing_wind_deg: Bearing | None = None
    """Where the wind mostly comes from. A rose overrules it."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.rose_percent and not 90 <= sum(self.rose_percent) <= 110:
            text = gettext_noop(
                "The shares add up to %(sum_percent)s instead of 100%%. Do not include calm "
                "periods."
            )
            raise refusal("rose-sum", text, "rose_percent", sum_percent=sum(self.rose_percent))
        return self
