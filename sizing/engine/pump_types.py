"""The kinds of wind pump (Van Meel and Smulders 1989, Tables 2.2 and B.1)."""

from dataclasses import dataclass

import numpy as np

from common.engine.messages import gettext_noop

_HEADS_M = (0, 3, 10, 20)
_CLASSICAL_PEAKS = (0, 0.15, 0.20, 0.30)
_MODERN_PEAKS = (0, 0.13, 0.18, 0.27)
ROTATING_CUT_IN = 2 / 3


@dataclass(frozen=True)
class PumpType:
    """The handbook's coefficients for one type of wind pump."""

    label: str
    design_speed_ratio: float
    """Design wind speed ÷ the design month's mean wind."""
    energy_coefficient: float
    stop_ratio: float
    start_ratio: float
    peaks_by_head: tuple[float, float, float, float]
    classical: bool = False
    piston: bool = True
    volumetric_efficiency: float = 0.9

    @property
    def tip_speed_ratio(self) -> float:
        return 1.0 if self.classical else 2.0

    @property
    def transmission_ratio(self) -> float:
        return 0.3 if self.classical else 1.0

    def peak_power_coefficient(self, total_head_m: float) -> float:
        return float(np.interp(total_head_m, _HEADS_M, self.peaks_by_head))


def _rotating(label: str, peak: float) -> PumpType:
    return PumpType(
        label, 1.2, 0.80, ROTATING_CUT_IN, ROTATING_CUT_IN, (peak, peak, peak, peak), piston=False
    )


PUMP_TYPES = {
    "classical-deep-well": PumpType(
        gettext_noop("Classical, deep well"), 0.6, 0.40, 1.2, 1.8, _CLASSICAL_PEAKS, classical=True
    ),
    "classical-balanced": PumpType(
        gettext_noop("Classical, shallow well or balanced rod"),
        *(0.7, 0.55, 1.0, 1.6, _CLASSICAL_PEAKS),
        classical=True,
    ),
    "starting-nozzle": PumpType(
        gettext_noop("Modern, with starting nozzle"),
        *(1.0, 0.90, 0.8, 1.2, _MODERN_PEAKS),
        volumetric_efficiency=0.8,
    ),
    "ideal": PumpType(gettext_noop("Ideal (an upper bound)"), 1.3, 1.20, 0.7, 0.7, _MODERN_PEAKS),
    "rotating-mechanical": _rotating(gettext_noop("Rotating pump, mechanical drive"), 0.20),
    "rotating-electric": _rotating(gettext_noop("Rotating pump, electric drive"), 0.075),
}
