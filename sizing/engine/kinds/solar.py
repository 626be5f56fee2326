"""The solar pump: a solar array that drives an electric pump."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import cast

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from sizing.engine.duty import ARRAY_MARGIN, Duty
from sizing.engine.kinds import array
from sizing.engine.kinds.base import WeatherPump
from sizing.engine.kinds.design import PumpDesign
from sizing.engine.kinds.electric_pump import ElectricPump, with_handbook_pump, with_submersible
from sizing.engine.kinds.exclusions import NO_SUN
from sizing.engine.kinds.parts import PumpPart
from sizing.engine.kinds.pump_curves import Centrifugal, GenericCurve, Helical, PumpCurve
from sizing.engine.kinds.sizes import Sizes, ladder
from sizing.engine.kinds.submersible import Submersible
from sizing.engine.needs import Needs
from sizing.engine.pump_choice import PumpChoice

WP_PER_PUMP_W: dict[type[GenericCurve], float] = {Helical: 1.5, Centrifugal: 1.8}
"""The array ÷ the power that its pump can take. Near these, each Wp lifts the most in a year."""
_FINE_STEP_PERCENT = 0.4
_TABLED_STEP_PERCENT = 3
_OVERSIZE_STEP_PERCENT = 5
_MOST_TABLED_OVERSIZE = 4
"""An array for a tabled pump has at most this many times the table's greatest power."""
_MOST_OVERSIZE = 3
"""Where the pump can grow no larger, its array may still grow to this many times the usual."""
_USUAL_DAY = 0.7 * np.sin(np.linspace(0, np.pi / 2, 24))
"""Watts for each Wp, from sunrise to noon."""
_CLEAR_GAIN = 0.01


@dataclass(frozen=True)
class Variant:
    """A group of arrays whose hourly flow has the same shape. Their pump grows with them."""

    family: int
    arrays_wp: tuple[float, float]
    kind: type[GenericCurve] | None = None
    """None for the pump that the option states."""
    most_w: float = math.inf


class SolarPump(WeatherPump):
    """A solar array that drives an electric pump.

    Its families are the types of pump. A design's scale rises with its array.
    """

    SIZE = BASIS = "peak_wp"
    BREAKDOWNS_PER_YEAR = 1
    REPAIR_PHASE = 1 / 6
    SUBMERSIBLE = True

    @cached_property
    def electric(self) -> ElectricPump:
        return ElectricPump(self.needs, self.choice, self.market.sold_sizes)

    def obstacles(self) -> Iterator[Message]:
        yield from super().obstacles()
        yield from self.electric.obstacles(self.submersible(self.sizes[:1]))
        if self.weather.sunshine is None or not self.weather.sunshine.on_array_w_m2.any():
            yield NO_SUN

    def _arrays_wp(self, low_wp: float, high_wp: float, step_percent: float) -> Floats:
        if low_wp >= high_wp:
            return np.array([low_wp], float)
        if not self.market.sold_sizes:
            return ladder(low_wp, high_wp, step_percent, 0)
        sold_wp = array.sold_arrays_wp(low_wp, high_wp)
        steps = np.log(sold_wp) // math.log1p(step_percent / 100)
        return np.asarray(sold_wp[np.diff(steps, prepend=-1) > 0])

    @cached_property
    def _offered_wp(self) -> Floats:
        held = self.choice.peak_wp
        ends = (held, held) if held else self.market.arrays_wp
        return self._arrays_wp(*ends, _FINE_STEP_PERCENT)

    @cached_property
    def _variants(self) -> list[Variant]:
        """List the variants by array size. There is always one, even if the well forbids it."""
        offered_wp, stated = self._offered_wp, self.electric.stated
        if stated is None:
            return list(self._generic_variants())
        if table := self.choice.pump_table:
            powers_w = [power_w for _, power_w, _ in table]
            ends = np.array([min(powers_w), _MOST_TABLED_OVERSIZE * max(powers_w)])
            low_wp, high_wp = offered_wp.take(offered_wp.searchsorted(ends), mode="clip").tolist()
            offered_wp = self._arrays_wp(low_wp, high_wp, _TABLED_STEP_PERCENT)
        passing = self.electric.passes(stated, self._full_sun_w_per_wp * offered_wp)
        arrays_wp = offered_wp[: max(1, int(np.cumprod(passing).sum()))].tolist()
        if table:
            return [Variant(0, (peak_wp, peak_wp)) for peak_wp in arrays_wp]
        return [Variant(0, (arrays_wp[0], arrays_wp[-1]))]

    def _generic_variants(self) -> Iterator[Variant]:
        """Yield the variants of each generic type of pump.

        Each type takes the larger arrays, from the first on which it beats the type before.
        """
        left_wp, family = self._offered_wp, 0
        whole = [
            Variant(0, (0, 0), kind, self.electric.most_w(kind)) for kind in self.electric.types
        ]
        for own, following in zip(whole, [*whole[1:], None], strict=True):
            count = left_wp.size
            if following:
                count = bisect_left(left_wp, True, key=partial(self._beats, following, own))
            own_wp, left_wp = left_wp[:count], left_wp[count:]
            if own_wp.size:
                yield from self._of_one_type(replace(own, family=family), own_wp)
                family += 1

    def _beats(self, one: Variant, other: Variant, peak_wp: float) -> bool:
        """Return whether one pump lifts more than the other on a typical day.

        The site's weather is ignored, so that all its years have the same sizes.
        """
        pumps = (self._pump(variant, peak_wp)[0] for variant in (one, other))
        first, second = (cast(GenericCurve, pump).mean_flow(peak_wp * _USUAL_DAY) for pump in pumps)
        return first > second * (1 + _CLEAR_GAIN)

    def _of_one_type(self, whole: Variant, arrays_wp: Floats) -> Iterator[Variant]:
        """Yield the variants of one type of pump.

        Once the pump can grow no larger, each array gives its flow another shape.
        """
        assert whole.kind is not None
        count = int(arrays_wp.searchsorted(WP_PER_PUMP_W[whole.kind] * whole.most_w, "right"))
        if count:
            yield replace(whole, arrays_wp=(float(arrays_wp[0]), float(arrays_wp[count - 1])))
        if count < arrays_wp.size:
            low_wp = float(arrays_wp[count])
            high_wp = float(arrays_wp[arrays_wp <= _MOST_OVERSIZE * low_wp][-1])
            for peak_wp in self._arrays_wp(low_wp, high_wp, _OVERSIZE_STEP_PERCENT).tolist():
                yield replace(whole, arrays_wp=(peak_wp, peak_wp))

    @cached_property
    def _full_sun_w_per_wp(self) -> float:
        if self.choice.subsystem_efficiency:
            return 1 / ARRAY_MARGIN
        return array.full_sun_w_per_wp(self.site.sun)

    def _power_w(self, variant: Variant, peak_wp: Floats) -> Floats:
        """The most that the pump takes."""
        if variant.kind is None:
            return self._full_sun_w_per_wp * peak_wp
        return np.minimum(peak_wp / WP_PER_PUMP_W[variant.kind], variant.most_w)

    def _pump(self, variant: Variant, peak_wp: float) -> tuple[PumpCurve, float]:
        """Return a variant's pump curve, and the most power that the pump takes."""
        power_w = float(self._power_w(variant, np.array(peak_wp)))
        if variant.kind:
            return variant.kind(power_w, self.needs.greatest_head_m), power_w
        assert self.electric.stated is not None
        return self.electric.stated, power_w

    def _sizes(self, number: int, peak_wp: Floats) -> Sizes:
        """Return the sizes of one variant.

        A larger centrifugal pump is more efficient, so its scale grows faster than its array.
        """
        variant, gain = self._variants[number], np.ones(1)
        if variant.kind:
            first = next(other for other in self._variants if other.family == variant.family)
            least_w = self._power_w(first, np.array(first.arrays_wp[:1]))
            powers_w = np.append(least_w, self._power_w(variant, peak_wp))
            efficiencies = np.asarray(variant.kind.efficiency(powers_w, self.needs.greatest_head_m))
            gain = efficiencies[1:] / efficiencies[0]
        return Sizes.of(peak_wp, gain * peak_wp, variant=number, family=variant.family)

    def _spaced(self, step_percent: float) -> Sizes:
        parts, steps = [], set()
        for number, variant in enumerate(self._variants):
            low_wp, high_wp = variant.arrays_wp
            step = variant.family, math.log(low_wp) // math.log1p(step_percent / 100)
            if low_wp < high_wp or step not in steps or variant is self._variants[-1]:
                parts.append(self._sizes(number, self._arrays_wp(low_wp, high_wp, step_percent)))
            steps.add(step)
        return Sizes.joined(parts)

    @cached_property
    def sizes(self) -> Sizes:
        return self._spaced(_FINE_STEP_PERCENT)

    def rough_sizes(self, step_percent: float) -> Sizes:
        sizes = self._spaced(step_percent)
        if self.held or self.choice.pump_table:
            return sizes
        return self.useful(sizes, int(sizes.variant[sizes.family == sizes.family[-1]][0]))

    @cached_property
    def _w_per_wp(self) -> Floats:
        assert self.weather.sunshine is not None
        if self.choice.subsystem_efficiency:
            return self.weather.sunshine.on_array_w_m2 / (1000 * ARRAY_MARGIN) * self.working
        return array.hourly_w_per_wp(self.site, self.weather) * self.working

    def _lifted_m3(self, curve: PumpCurve, peak_wp: float) -> Floats:
        return curve.flow_m3(peak_wp * self._w_per_wp, self.heads_m, self.weather.hours.month)

    def flow_m3(self, variant: int) -> Floats:
        peak_wp = self._variants[variant].arrays_wp[0]
        curve = self._pump(self._variants[variant], peak_wp)[0]
        scale = self._sizes(variant, np.array([peak_wp])).scale[0]
        return np.asarray(self._lifted_m3(curve, peak_wp) / scale)

    def flow_per_wp_m3(self, peak_wp: float) -> Floats:
        """Return the flow per Wp of the option's stated pump, on an array of any size."""
        assert self.electric.stated is not None
        return self._lifted_m3(self.electric.stated, peak_wp) / peak_wp

    def motors_kw(self, sizes: Sizes) -> Floats:
        power_w = np.empty(len(sizes))
        for number in np.unique(sizes.variant).tolist():
            rows = sizes.variant == number
            power_w[rows] = self._power_w(self._variants[number], sizes.size[rows])
        return self.electric.motors_kw(power_w)

    @classmethod
    def handbook_motor_kw(cls, needs: Needs, choice: PumpChoice, duty: Duty) -> float:
        pump = ElectricPump(needs, with_handbook_pump(choice), sold_sizes=False)
        return float(pump.motors_kw(np.array(duty.size / ARRAY_MARGIN)))

    def _pump_of(self, size: Sizes) -> tuple[PumpCurve, float]:
        return self._pump(self._variants[size.variant[0]], float(size.size[0]))

    def submersible(self, size: Sizes) -> Submersible:
        pump = self.electric.submersible(*self._pump_of(size))
        return replace(pump, direct_volts=array.Array.of(float(size.size[0])).volts)

    def design(self, size: Sizes) -> PumpDesign:
        return with_submersible(PumpDesign(peak_wp=float(size.size[0])), self.submersible(size))

    def size_of(self, design: PumpDesign) -> Sizes:
        peak_wp = design.peak_wp or 0
        number = sum(variant.arrays_wp[0] <= peak_wp for variant in self._variants[1:])
        return self._sizes(number, np.array([peak_wp]))

    def cautions(self, size: Sizes) -> Iterator[Message]:
        return self.electric.cautions(*self._pump_of(size))

    def parts(self, size: Sizes) -> Iterator[PumpPart]:
        yield from array.Array.of(float(size.size[0])).parts(self.site)
        yield from self.submersible(size).parts(gettext_noop("Solar controller"))
