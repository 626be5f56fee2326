"""What a site needs of any pump: its demand, heads, well and pipe."""

import math
from dataclasses import dataclass

from sizing.engine.delivery import Delivery
from sizing.engine.description import INTAKE_CLEARANCE_M, PhysicalSite, Well

SUBMERGENCE_M = 3.0
"""Model-estimated."""


@dataclass(frozen=True)
class Needs:
    """A site's demand, heads, well and pipe. Each tuple has twelve months, from January."""

    demand_m3_per_day: tuple[float, ...]
    total_head_m: tuple[float, ...]
    depth_m: tuple[float, ...]
    """Of the water below ground while it is pumped. Where that is unknown, the whole lift."""
    well: Well
    pipe_length_m: float
    delivery: Delivery

    @staticmethod
    def of(site: PhysicalSite) -> "Needs":
        water, lift_m = site.water, site.water.lift_m
        length_m = max(lift_m) if water.pipe_length_m is None else water.pipe_length_m
        return Needs(
            demand_m3_per_day=water.demand_m3_per_day,
            total_head_m=tuple(map(sum, zip(lift_m, water.loss_m, strict=True))),
            depth_m=water.depth_m or lift_m,
            well=site.well,
            pipe_length_m=length_m,
            delivery=Delivery(water, length_m),
        )

    @property
    def highest_m3_per_day(self) -> float:
        return max(self.demand_m3_per_day)

    @property
    def greatest_head_m(self) -> float:
        return self._most_while_pumping(self.total_head_m)

    @property
    def greatest_depth_m(self) -> float:
        return self._most_while_pumping(self.depth_m)

    @property
    def setting_depth_m(self) -> float:
        """Return the depth of a cylinder or submersible pump, below the lowest water level."""
        deepest_m = (self.well.depth_m or math.inf) - INTAKE_CLEARANCE_M
        return min(self.greatest_depth_m + SUBMERGENCE_M, deepest_m)

    @property
    def pipe_in_well_m(self) -> float:
        """Return the length of the pipe that is in the well.

        It is 0 if the site gives the pipe's length. Otherwise the pipe covers the whole lift.
        """
        given = self.delivery.water.pipe_length_m is not None
        return 0 if given else min(self.greatest_depth_m, self.pipe_length_m)

    @property
    def cylinder_depth_m(self) -> float:
        """The setting depth, unless the site says how far above the water a cylinder stands."""
        suction_m = self.well.suction_m
        return max(self.greatest_depth_m - suction_m, 0) if suction_m else self.setting_depth_m

    def _most_while_pumping(self, by_month: tuple[float, ...]) -> float:
        return max(x for x, demand in zip(by_month, self.demand_m3_per_day, strict=True) if demand)
