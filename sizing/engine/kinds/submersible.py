"""A submersible electric pump: its motor, diameter, cable and drop pipe.

The ratings, diameters and limits are model-estimated from the ranges that makers sell. The cable
follows the formula in Grundfos's data booklet for SP pumps, section "Cable sizing".
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from sizing.engine.hydraulics import PIPE_BORES_MM, pipe_loss_m
from sizing.engine.kinds.parts import PumpPart

MOTORS_KW = (
    *(0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 9.2, 11, 13, 15, 18.5),
    *(22, 26, 30, 37, 45, 55, 63, 75, 92, 110, 132, 150),
)
"""The ratings that are sold. A rating is the power at the shaft."""
MOTOR_EFFICIENCY = 0.8
CABLES_MM2 = (1.5, 2.5, 4, 6, 10, 16, 25, 35, 50, 70, 95, 120, 150, 185, 240)
_CABLE_AMPS = (18, 25, 34, 43, 60, 80, 101, 126, 153, 196, 238, 276, 319, 364, 430)
_CABLE_GAUGES = (
    *("14 AWG", "12 AWG", "10 AWG", "8 AWG", "6 AWG", "4 AWG", "3 AWG", "1 AWG", "1/0 AWG"),
    *("3/0 AWG", "4/0 AWG", "250 kcmil", "300 kcmil", "400 kcmil", "500 kcmil"),
)
"""For each cross-section, the next American size that is no thinner."""
MOST_VOLTAGE_DROP_PERCENT = 3.0
CABLE_ABOVE_GROUND_M = 10.0
_POWER_FACTOR = 0.85
_COPPER_OHM_MM2_PER_M = 0.025
_REACTANCE_OHM_PER_M = 0.078e-3
_MOTOR_VOLTS = (12, 24, 36, 48, 72, 96, 110, 160, 230, 300, 400)
_LARGEST_230_VOLT_KW = 2.2
_RISER_SPEED_M_S = 1.5
_RISER_LOSS_SHARE = 0.03
_HORSEPOWER_KW = 0.7355
"""The metric one, in which the ratings that are sold are the trade's round numbers."""
_NARROWEST_RISER_MM = 25


@dataclass(frozen=True)
class Frame:
    """The pumps of one nominal diameter."""

    outer_mm: float
    least_casing_mm: float
    most_motor_kw: float
    most_m3_per_hour: float


FRAMES = (
    Frame(74, 76, 1.5, 7),
    Frame(98, 100, 7.5, 18),
    Frame(145, 150, 37, 75),
    Frame(195, 200, 110, 150),
    Frame(245, 250, 190, 280),
    Frame(295, 300, math.inf, math.inf),
)
"""Of 3, 4, 6, 8, 10 and 12 inches. The last stands for all that is larger, too."""


def widest_frame(casing_mm: float | None) -> Frame | None:
    """Return the widest frame that fits a casing, or None. An unknown casing fits any."""
    fitting = [frame for frame in FRAMES if frame.least_casing_mm <= (casing_mm or math.inf)]
    return fitting[-1] if fitting else None


def sold_motor_kw(shaft_kw: ArrayLike) -> Floats:
    """The least rating that gives this power. Beyond the largest, a motor is made to order."""
    needed_kw = np.asarray(shaft_kw, dtype=float)
    place = np.searchsorted(MOTORS_KW, needed_kw * (1 - 1e-9))
    sold_kw = np.take(MOTORS_KW, place, mode="clip")
    return np.asarray(np.where(place < len(MOTORS_KW), sold_kw, needed_kw))


def usual_volts(motor_kw: float) -> float:
    """Return the usual voltage between the three phases, for a motor of this rating."""
    return 230.0 if motor_kw <= _LARGEST_230_VOLT_KW else 400.0


def longest_cable_m(section_mm2: float, amps: float, volts: float) -> float:
    """The length of three-phase cable that loses the allowed share of the voltage."""
    resistance = _POWER_FACTOR * _COPPER_OHM_MM2_PER_M / section_mm2
    reactance = math.sqrt(1 - _POWER_FACTOR**2) * _REACTANCE_OHM_PER_M
    allowed_volts = volts * MOST_VOLTAGE_DROP_PERCENT / 100
    return allowed_volts / (math.sqrt(3) * amps * (resistance + reactance))


@dataclass(frozen=True)
class Submersible:
    """An electric pump for one duty, from which its motor, cable and pipe follow."""

    motor_kw: float
    flow_m3_per_hour: float
    """Its greatest."""
    head_m: float
    setting_depth_m: float | None
    """None for a pump that stands above the water, and so needs no riser and fits any well."""
    pump_type: str | None = "centrifugal"
    """Or `helical`. None where only the maker's table or an efficiency describes it."""
    direct_volts: float | None = None
    """Of an array that feeds it. None where its source has the usual voltage."""
    duty_m3_per_hour: float | None = None
    """At `head_m`, where that is less than its greatest flow."""

    @property
    def frame(self) -> Frame:
        """Return the slimmest frame that is made with this motor and flow."""
        return next(
            frame
            for frame in FRAMES
            if self.motor_kw <= frame.most_motor_kw * (1 + 1e-9)
            and self.flow_m3_per_hour <= frame.most_m3_per_hour * (1 + 1e-9)
        )

    def casing_obstacles(self, casing_mm: float | None) -> Iterator[Message]:
        if self.setting_depth_m and casing_mm and casing_mm < self.frame.least_casing_mm:
            text = gettext_noop(
                "The well diameter of %(bore_mm)s is too small for the submersible pump, which "
                "needs %(least_bore_mm)s."
            )
            values = {"bore_mm": casing_mm, "least_bore_mm": self.frame.least_casing_mm}
            yield Message("well-bore", text, values)

    @property
    def volts(self) -> float:
        """Return the motor's voltage. A controller gives about the array's voltage ÷ √2."""
        if self.direct_volts is None:
            return usual_volts(self.motor_kw)
        most = 1.05 * self.direct_volts / math.sqrt(2)
        return max((volts for volts in _MOTOR_VOLTS if volts <= most), default=_MOTOR_VOLTS[0])

    @property
    def amps(self) -> float:
        """Return the motor's current at full load."""
        input_w = 1000 * self.motor_kw / MOTOR_EFFICIENCY
        return input_w / (math.sqrt(3) * self.volts * _POWER_FACTOR)

    @property
    def cable_m(self) -> float:
        return float(math.ceil((self.setting_depth_m or 0) + CABLE_ABOVE_GROUND_M))

    @property
    def cable(self) -> tuple[int, float]:
        """How many cables run side by side, and the least cross-section of their cores."""
        runs = 1
        while True:
            amps = self.amps / runs
            for section_mm2, most_amps in zip(CABLES_MM2, _CABLE_AMPS, strict=True):
                reach_m = longest_cable_m(section_mm2, amps, self.volts)
                if amps <= most_amps and reach_m >= self.cable_m:
                    return runs, section_mm2
            runs += 1 + runs // 10

    @property
    def riser_bore_mm(self) -> float:
        """Return the narrowest drop pipe that loses little head at the greatest flow."""
        flow_m3_s = max(self.flow_m3_per_hour, 1e-9) / 3600
        area_m2 = flow_m3_s / _RISER_SPEED_M_S
        least_mm = max(1000 * math.sqrt(4 * area_m2 / math.pi), _NARROWEST_RISER_MM)
        slow = (bore for bore in PIPE_BORES_MM if bore >= least_mm)
        easy = (mm for mm in slow if pipe_loss_m(flow_m3_s, mm / 1000, 1) <= _RISER_LOSS_SHARE)
        return next(easy, PIPE_BORES_MM[-1])

    def parts(self, controller: str, count: int = 1) -> Iterator[PumpPart]:
        """Yield the parts to order.

        `controller` is the English name of what drives the motor, marked for translation.
        """
        yield PumpPart("pump", self._name, self._duty, count, per="motor_kw")
        text = gettext_noop(
            "for %(motor_kw)s at %(motor_volts)s, with a dry-run probe and a tank switch"
        )
        rating = {"motor_kw": _rounded(self.motor_kw), "motor_volts": round(self.volts)}
        yield PumpPart(
            "controller", controller, Message("size", text, rating), count, per="motor_kw"
        )
        runs, section_mm2 = self.cable
        text = gettext_noop("4 copper cores of %(section_mm2)s, or %(gauge)s")
        gauge = _CABLE_GAUGES[CABLES_MM2.index(section_mm2)]
        cores = Message("size", text, {"section_mm2": section_mm2, "gauge": gauge})
        length_m = count * runs * self.cable_m
        yield PumpPart("cable", gettext_noop("Pump cable"), cores, length_m, "m", "riser_m")
        if self.setting_depth_m:
            text = gettext_noop("bore of %(pipe_bore_mm)s")
            bore = Message("size", text, {"pipe_bore_mm": self.riser_bore_mm})
            length_m = count * self.setting_depth_m
            yield PumpPart("riser", gettext_noop("Drop pipe"), bore, length_m, "m", "riser_m")

    @property
    def _name(self) -> str:
        if not self.setting_depth_m:
            return gettext_noop("Surface pump and motor")
        return {
            "helical": gettext_noop("Helical submersible pump and motor"),
            "centrifugal": gettext_noop("Centrifugal submersible pump and motor"),
        }.get(self.pump_type or "", gettext_noop("Submersible pump and motor"))

    @property
    def _duty(self) -> Message:
        values = {
            "flow_m3_per_hour": _rounded(self.duty_m3_per_hour or self.flow_m3_per_hour),
            "head_m": self.head_m,
            "motor_kw": _rounded(self.motor_kw),
            "motor_hp": float(f"{self.motor_kw / _HORSEPOWER_KW:.2g}"),
        }
        if not self.setting_depth_m:
            text = gettext_noop(
                "%(flow_m3_per_hour)s at %(head_m)s, motor of %(motor_kw)s (%(motor_hp)s)"
            )
            return Message("size", text, values)
        text = gettext_noop(
            "%(flow_m3_per_hour)s at %(head_m)s, motor of %(motor_kw)s (%(motor_hp)s), outside "
            "diameter of %(outer_mm)s"
        )
        return Message("size", text, values | {"outer_mm": self.frame.outer_mm})


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")
