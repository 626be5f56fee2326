"""A well's steady yield from a simple field test.

Source: Mueller (1984), Farm Economics of Water Lifting Windmills, CWD 84-1, Appendix VI.
"""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from common.engine.validation import Number, Part

LEAST_YIELD_M3_PER_HOUR, MOST_YIELD_M3_PER_HOUR = 0.001, 10_000
PUMP_KEYS = ("pumping_rate_m3_per_hour", "pumping_hours", "recovery_hours")
REFILL_KEYS = ("diameter_m", "start_depth_m", "end_depth_m", "refill_hours")

Hours = Annotated[Number, Field(ge=0.001, le=720)]
Depth = Annotated[Number, Field(ge=0, le=1000)]


def pump_test_m3_per_hour(
    pumping_rate_m3_per_hour: float, pumping_hours: float, recovery_hours: float
) -> float:
    """Return the yield from a pumping test: Qp·tp ÷ (tp + tr).

    That is the water drawn, divided by the time that it took to flow in.
    """
    return pumping_rate_m3_per_hour * pumping_hours / (pumping_hours + recovery_hours)


def refill_test_m3_per_hour(
    diameter_m: float, start_depth_m: float, end_depth_m: float, refill_hours: float
) -> float:
    """Return the yield from a refill test: π/4·d²·Δh ÷ t.

    It is an underestimate, as the inflow slows while the well fills.
    """
    return math.pi / 4 * diameter_m**2 * (start_depth_m - end_depth_m) / refill_hours


class WellTest(Part):
    """The readings of a pump test or of a refill test. Depths run down to the water."""

    pumping_rate_m3_per_hour: Annotated[Number, Field(gt=0, le=1000)] | None = None
    pumping_hours: Hours | None = None
    recovery_hours: Hours | None = None

    diameter_m: Annotated[Number, Field(ge=0.02, le=30)] | None = None
    start_depth_m: Depth | None = None
    end_depth_m: Depth | None = None
    refill_hours: Hours | None = None

    @property
    def is_refill(self) -> bool:
        return bool(self._readings(REFILL_KEYS))

    @property
    def yield_m3_per_hour(self) -> float:
        """Return the well yield to four digits, which is more than any such test resolves."""
        formula = refill_test_m3_per_hour if self.is_refill else pump_test_m3_per_hour
        return float(f"{formula(**self.model_dump(exclude_none=True)):.4g}")

    @property
    def yield_m3_per_day(self) -> float:
        return 24 * self.yield_m3_per_hour

    def _readings(self, keys: tuple[str, ...]) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    @model_validator(mode="after")
    def _is_one_whole_test(self) -> Self:
        if self.is_refill and self._readings(PUMP_KEYS):
            text = gettext_noop(
                "Enter the readings of either a pumping test or a refill test, not both."
            )
            raise refusal("two-tests", text, *self._readings(REFILL_KEYS + PUMP_KEYS))
        keys = REFILL_KEYS if self.is_refill else PUMP_KEYS
        if missing := [key for key in keys if getattr(self, key) is None]:
            needed = Message("missing", gettext_noop("The test needs this reading too."))
            raise InputError(*(Problem(needed, (key,)) for key in missing))
        return self

    @model_validator(mode="after")
    def _gives_a_yield(self) -> Self:
        if self.is_refill and self.yield_m3_per_hour <= 0:
            raise refusal(
                "no-refill",
                gettext_noop(
                    "The water must rise during the test, so its depth at the end must be less "
                    "than the %(start_depth_m)s at the start."
                ),
                "end_depth_m",
                "start_depth_m",
                start_depth_m=self.start_depth_m,
            )
        if not LEAST_YIELD_M3_PER_HOUR <= self.yield_m3_per_hour <= MOST_YIELD_M3_PER_HOUR:
            raise refusal(
                "yield-range",
                gettext_noop(
                    "These readings give a well yield outside the range of %(least_m3_per_hour)s "
                    "to %(most_m3_per_hour)s. Check their units."
                ),
                least_m3_per_hour=LEAST_YIELD_M3_PER_HOUR,
                most_m3_per_hour=MOST_YIELD_M3_PER_HOUR,
            )
        return self
