"""An electric pump's flow by power and head: from a table, an efficiency or a generic curve.

`benchmarks/pump_curves.py` fits the generic curves, and docs/pumps.md gives their error.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from common.engine.arrays import Floats, Ints
from sizing.engine.hydraulics import LIFT_KWH_PER_M3_AND_M

_WH_PER_M3_AND_M = 1000 * LIFT_KWH_PER_M3_AND_M


class PumpCurve(ABC):
    """The base class for an electric pump's flow as a function of power and head."""

    TYPE: ClassVar[str | None] = None

    @abstractmethod
    def flow_m3(self, power_w: Floats, heads_m: Floats, which: Ints) -> Floats:
        """Return each hour's water. `which` gives each hour's index in `heads_m`."""

    def flow_at(self, power_w: float, heads_m: Floats) -> Floats:
        """Return the flow in m³/h, at one power and each of these heads."""
        return self.flow_m3(np.full(heads_m.size, power_w), heads_m, np.arange(heads_m.size))


@dataclass(frozen=True)
class ProportionalCurve(PumpCurve):
    """The handbook's pump, with one efficiency at every power."""

    efficiency: float

    def flow_m3(self, power_w: Floats, heads_m: Floats, which: Ints) -> Floats:
        return np.asarray(power_w * (self.efficiency / _WH_PER_M3_AND_M / heads_m)[which])


@dataclass(frozen=True)
class TabulatedCurve(PumpCurve):
    """A pump whose flow is interpolated in its maker's table."""

    rows: tuple[tuple[float, float, float], ...]
    """Of head in m, power in W and flow in m³/h."""

    def flow_m3(self, power_w: Floats, heads_m: Floats, which: Ints) -> Floats:
        table, flow = np.array(sorted(self.rows)), np.zeros_like(power_w)
        tabled_m = np.unique(table[:, 0])
        # Between two of the table's heads, each has its share. Under its least power a pump stands.
        for head_m, one in zip(tabled_m, np.eye(tabled_m.size), strict=True):
            if (shares := np.interp(heads_m, tabled_m, one)).any():
                _, powers_w, flows = table[table[:, 0] == head_m].T
                flow += shares[which] * np.interp(power_w, powers_w, flows, left=0)
        return flow


@dataclass(frozen=True)
class GenericCurve(PumpCurve):
    """A typical pump of its type, chosen for one head and a maximum power."""

    rated_w: float
    head_m: float

    @classmethod
    @abstractmethod
    def efficiency(cls, rated_w: Floats | float, head_m: float) -> Floats | float:
        """Return the efficiency of motor and pump, at full power and the design head."""

    @property
    def rated_m3_per_hour(self) -> float:
        lifting_w = self.efficiency(self.rated_w, self.head_m) * self.rated_w
        return float(lifting_w / (_WH_PER_M3_AND_M * self.head_m))

    def mean_flow(self, power_w: Floats) -> float:
        """Return the mean flow in m³/h at the design head, over these powers."""
        one_head = np.array([self.head_m]), np.zeros(power_w.size, dtype=np.int64)
        return float(self.flow_m3(power_w, *one_head).mean())


class Centrifugal(GenericCurve):
    """A generic centrifugal pump.

    By the affinity laws, flow ÷ √head depends on power ÷ head^1.5 alone.
    """

    TYPE = "centrifugal"
    BEST_EFFICIENCY: ClassVar[float] = 0.558
    HALVING_M3_PER_HOUR: ClassVar[float] = 2.44
    """Small impellers lose more. A pump whose power could lift only this has half the best."""
    THRESHOLD: ClassVar[float] = 0.459
    """The share of its rated power at which water just reaches the outlet."""
    BEND: ClassVar[float] = 0.564
    RUN_OUT = 1.8
    """Its flow against no head ÷ its rated flow."""

    @classmethod
    def efficiency(cls, rated_w: Floats | float, head_m: float) -> Floats | float:
        lossless = rated_w / (_WH_PER_M3_AND_M * head_m)
        return cls.BEST_EFFICIENCY * lossless / (lossless + cls.HALVING_M3_PER_HOUR)

    def flow_m3(self, power_w: Floats, heads_m: Floats, which: Ints) -> Floats:
        head = heads_m / self.head_m
        power = np.minimum(power_w / self.rated_w, 1) * (head**-1.5)[which]
        share = (power - self.THRESHOLD) / (1 - self.THRESHOLD)
        flow = np.power(share, self.BEND, out=np.zeros_like(share), where=share > 0)
        return np.asarray(
            self.rated_m3_per_hour * np.minimum(flow * np.sqrt(head)[which], self.RUN_OUT)
        )


class Helical(GenericCurve):
    """A generic helical-rotor pump.

    Each turn moves the same water, against the head and the rotor's own friction.
    """

    TYPE = "helical"
    BEST_EFFICIENCY: ClassVar[float] = 0.638
    FRICTION_HEAD_M: ClassVar[float] = 14.8
    THRESHOLD: ClassVar[float] = 0.085
    MOST_M3_PER_HOUR = 3.5
    """This and its other limits are model-estimated."""
    MOST_MOTOR_KW = 1.5
    MOST_HEAD_M = 250

    @classmethod
    def efficiency(cls, rated_w: Floats | float, head_m: float) -> Floats | float:
        return cls.BEST_EFFICIENCY * head_m / (head_m + cls.FRICTION_HEAD_M) + 0 * rated_w

    def flow_m3(self, power_w: Floats, heads_m: Floats, which: Ints) -> Floats:
        load = (heads_m + self.FRICTION_HEAD_M) / (self.head_m + self.FRICTION_HEAD_M)
        power = np.minimum(power_w / self.rated_w, 1) / load[which]
        speed = np.clip((power - self.THRESHOLD) / (1 - self.THRESHOLD), 0, 1)
        return np.asarray(self.rated_m3_per_hour * speed)


GENERIC: tuple[type[GenericCurve], ...] = (Helical, Centrifugal)
