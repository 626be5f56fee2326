"""The electric pump that an array or a turbine drives, chosen and checked for the site's well."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from common.engine.arrays import Flags, Floats
from common.engine.messages import Message, gettext_noop
from sizing.engine.duty import DEFAULTS
from sizing.engine.kinds.base import Pump
from sizing.engine.kinds.design import PumpDesign
from sizing.engine.kinds.exclusions import beyond_head
from sizing.engine.kinds.pump_curves import (
    GENERIC,
    Centrifugal,
    GenericCurve,
    Helical,
    ProportionalCurve,
    PumpCurve,
    TabulatedCurve,
)
from sizing.engine.kinds.submersible import (
    FRAMES,
    MOTOR_EFFICIENCY,
    MOTORS_KW,
    Frame,
    Submersible,
    sold_motor_kw,
    widest_frame,
)
from sizing.engine.needs import Needs
from sizing.engine.pump_choice import PumpChoice

USUAL_EFFICIENCY = DEFAULTS["solar"]["subsystem_efficiency"]
"""The handbook's, of motor and pump together, whichever drives them."""
_POWER_RANGE_W = (1e-6, 1e9)


def with_handbook_pump(choice: PumpChoice) -> PumpChoice:
    """Return the choice as an appraisal takes it: with no table, flow follows power."""
    if choice.pump_table or choice.subsystem_efficiency:
        return choice
    keys = {"subsystem_efficiency": USUAL_EFFICIENCY, "electric_pump_type": None}
    return choice.model_copy(update=keys)


@dataclass(frozen=True)
class ElectricPump:
    """Chooses and checks the electric pump of one option, for the site's well."""

    needs: Needs
    choice: PumpChoice
    sold_sizes: bool

    @cached_property
    def stated(self) -> PumpCurve | None:
        """Return the option's own pump curve, or None if a generic curve is to be chosen."""
        if self.choice.pump_table:
            return TabulatedCurve(self.choice.pump_table)
        efficiency = self.choice.subsystem_efficiency
        return ProportionalCurve(efficiency) if efficiency else None

    @cached_property
    def _pumping_heads_m(self) -> Floats:
        return np.array(self.needs.total_head_m)[np.array(self.needs.demand_m3_per_day) > 0]

    @property
    def _setting_depth_m(self) -> float | None:
        return Pump.riser_depth_m(self.needs, self.choice)

    @property
    def _yield_m3_per_hour(self) -> float:
        return self.needs.well.yield_m3_per_hour or math.inf

    @cached_property
    def _frame(self) -> Frame:
        """Return the widest frame that fits the casing, or else the slimmest."""
        casing_mm = self.needs.well.diameter_mm if self._setting_depth_m else None
        return widest_frame(casing_mm) or FRAMES[0]

    def peak_m3_per_hour(self, curve: PumpCurve, power_w: float) -> float:
        """Return the highest flow at this power, among the months that have demand."""
        return float(curve.flow_at(power_w, self._pumping_heads_m).max())

    @cached_property
    def types(self) -> tuple[type[GenericCurve], ...]:
        """The generic curves to choose from, the one for small flows first."""
        if stated := self.choice.electric_pump_type:
            return tuple(kind for kind in GENERIC if stated == kind.TYPE)
        return (Centrifugal,) if self.needs.greatest_head_m > Helical.MOST_HEAD_M else GENERIC

    def generic_pumps(self, ratings_w: list[float]) -> Iterator[GenericCurve]:
        """Yield a generic pump of each type and rating, capped by the type and the well."""
        for kind in self.types:
            for rated_w in np.unique(np.minimum(ratings_w, self.most_w(kind))).tolist():
                yield kind(rated_w, self.needs.greatest_head_m)

    def most_w(self, kind: type[GenericCurve]) -> float:
        """Return the power of the largest pump that is made and that suits the well."""
        flow = min(self._yield_m3_per_hour, self._frame.most_m3_per_hour)
        motor_kw = self._frame.most_motor_kw
        if kind is Helical:
            flow = min(flow, Helical.MOST_M3_PER_HOUR)
            motor_kw = min(motor_kw, Helical.MOST_MOTOR_KW)
        low_w, high_w = _POWER_RANGE_W
        while flow < math.inf and high_w > (1 + 1e-6) * low_w:
            power_w = math.sqrt(low_w * high_w)
            fed = self.peak_m3_per_hour(kind(power_w, self.needs.greatest_head_m), power_w) <= flow
            low_w, high_w = (power_w, high_w) if fed else (low_w, power_w)
        return min(low_w if flow < math.inf else high_w, 1000 * motor_kw / MOTOR_EFFICIENCY)

    def motors_kw(self, power_w: Floats) -> Floats:
        """Return the motor rating for each power. A maker's table has its own motor."""
        if table := self.choice.pump_table:
            power_w = np.full_like(power_w, max(row_w for _, row_w, _ in table))
        elif self.stated and self._yield_m3_per_hour < math.inf:
            fed_w = self._yield_m3_per_hour / self.stated.flow_at(1, self._pumping_heads_m).min()
            power_w = np.minimum(power_w, fed_w)
        shaft_kw = np.maximum(MOTOR_EFFICIENCY * power_w / 1000, MOTORS_KW[0])
        return sold_motor_kw(shaft_kw) if self.sold_sizes else shaft_kw

    def submersible(self, curve: PumpCurve, power_w: float) -> Submersible:
        """The pump with this curve, which gets at most this power."""
        flows = curve.flow_at(power_w, self._pumping_heads_m)
        flow = float(flows.max())
        return Submersible(
            motor_kw=float(self.motors_kw(np.array(power_w))),
            flow_m3_per_hour=flow if self.choice.pump_table else min(flow, self._yield_m3_per_hour),
            head_m=self.needs.greatest_head_m,
            setting_depth_m=self._setting_depth_m,
            pump_type=curve.TYPE,
            duty_m3_per_hour=min(float(flows.min()), self._yield_m3_per_hour),
        )

    def passes(self, curve: PumpCurve, power_w: Floats) -> Flags:
        """Whether `obstacles` finds nothing against the well, at each of these powers."""
        heads_m = self._pumping_heads_m
        powers_w, which = np.broadcast_arrays(power_w[:, None], np.arange(heads_m.size))
        flow = curve.flow_m3(powers_w, heads_m, which).max(axis=1)
        fed = np.minimum(flow, self._yield_m3_per_hour)
        fits = fed <= self._frame.most_m3_per_hour
        fits &= self.motors_kw(power_w) <= self._frame.most_motor_kw
        return np.asarray(fits & (flow == fed) if self.choice.pump_table else fits)

    def obstacles(self, pump: Submersible) -> Iterator[Message]:
        """Yield what rules out the option, given the smallest pump that it could have."""
        if self.choice.pump_table:
            yield from beyond_head(self.needs, max(m for m, _, _ in self.choice.pump_table))
        elif self.choice.electric_pump_type == Helical.TYPE:
            yield from beyond_head(self.needs, Helical.MOST_HEAD_M)
        if pump.flow_m3_per_hour > self._yield_m3_per_hour:
            text = gettext_noop(
                "At full power the pump draws %(peak_m3_per_hour)s, but the well yield is only "
                "%(yield_m3_per_hour)s."
            )
            yield Message("peak-flow", text, self._flows(pump.flow_m3_per_hour))
        yield from pump.casing_obstacles(self.needs.well.diameter_mm)

    def cautions(self, curve: PumpCurve, power_w: float, count: int = 1) -> Iterator[Message]:
        flow = count * self.peak_m3_per_hour(curve, power_w)
        if flow > self._yield_m3_per_hour:
            text = gettext_noop(
                "At full power, %(name)s could draw %(peak_m3_per_hour)s. Its controller must be "
                "set to limit the flow to the well yield of %(yield_m3_per_hour)s."
            )
            yield Message("throttled", text, self._flows(flow))
        elif flow > 0.999 * self._yield_m3_per_hour:
            text = gettext_noop(
                "%(name)s has the largest pump that the well yield of %(yield_m3_per_hour)s can "
                "supply."
            )
            yield Message("well-sized", text, {"yield_m3_per_hour": self._yield_m3_per_hour})
        if isinstance(curve, GenericCurve):
            text = gettext_noop(
                "The flow of %(name)s is calculated for a typical pump of its type. Enter the "
                "maker's pump table before you order."
            )
            yield Message("generic-pump", text)

    def _flows(self, peak: float) -> dict[str, float]:
        peak = float(f"{peak:.3g}")
        return {"peak_m3_per_hour": peak, "yield_m3_per_hour": self._yield_m3_per_hour}


def with_submersible(design: PumpDesign, pump: Submersible) -> PumpDesign:
    return replace(
        design,
        electric_pump_type=pump.pump_type,
        motor_kw=pump.motor_kw,
        peak_flow_m3_per_hour=pump.flow_m3_per_hour,
        setting_depth_m=pump.setting_depth_m,
    )
