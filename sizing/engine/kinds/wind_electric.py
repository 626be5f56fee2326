"""The wind-electric pump: a wind turbine that drives an electric pump."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from common.engine.arrays import Floats, Ints
from common.engine.messages import Message, gettext_noop
from sizing.engine import turbine
from sizing.engine.description import PhysicalSite
from sizing.engine.duty import Duty
from sizing.engine.hydraulics import hydraulic_power_w
from sizing.engine.kinds.design import PumpDesign
from sizing.engine.kinds.electric_pump import (
    USUAL_EFFICIENCY,
    ElectricPump,
    with_handbook_pump,
    with_submersible,
)
from sizing.engine.kinds.parts import PumpPart
from sizing.engine.kinds.pump_curves import GenericCurve, ProportionalCurve, PumpCurve
from sizing.engine.kinds.sizes import Sizes
from sizing.engine.kinds.submersible import Submersible
from sizing.engine.kinds.wind_pump_variant import WindPumpVariant
from sizing.engine.kinds.windmill import Windmill
from sizing.engine.needs import Needs
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.wind_options import ELECTRIC, wind_pump_of

_FULL_POWER_HOURS_PER_DAY = 8
"""Model-estimated."""
_PUMP_SHARES = [0.7**step for step in range(8)]
"""The ratings to try for a generic pump, as shares of its turbine's greatest power."""
_MEASURED_PUMP_SHARE = 40 / 280
"""What Clark (1995) measured at Bushland ÷ what a pump that took all the power would lift."""


class WindElectricPump(Windmill):
    """A wind turbine that drives an electric pump.

    Its power is that of the maker's curve, or else what the handbook's curve implies.

    The handbook's curve is of water, and includes its pump. So only a maker's curve gets a generic
    one.
    """

    SUBMERSIBLE = True

    @classmethod
    def describes(cls, site: PhysicalSite, choice: PumpChoice) -> bool:
        return choice.technology == "wind" and wind_pump_of(site, choice).type == ELECTRIC

    @cached_property
    def electric(self) -> ElectricPump:
        return ElectricPump(self.needs, self.choice, self.market.sold_sizes)

    def obstacles(self) -> Iterator[Message]:
        yield from super().obstacles()
        if self.site.has_wind and self.mills:
            yield from self.electric.obstacles(self.submersible(self.sizes[:1]))

    def _free_mills(self) -> Iterator[WindPumpVariant]:
        speed_m_s = self._rotor.design.design_wind_speed_m_s
        if self.choice.power_curve:
            return (WindPumpVariant(self._rotor, speed_m_s, self._rotors_m) for _ in self._curves)
        if self.choice.pump_table and self._rotors_m[0] < self._rotors_m[1]:
            return (
                WindPumpVariant(self._rotor, speed_m_s, (m, m)) for m in self._listed_rotors_m()
            )
        return super()._free_mills()

    def _sizes(self, variants: Sequence[int], counts: range, step_percent: float) -> Sizes:
        """Return the sizes whose pump suits the well, or else the smallest to explain why."""
        sizes = super()._sizes(variants, counts, step_percent)
        if isinstance(self._curve(0), GenericCurve):
            return sizes
        passing = self.electric.passes(self._curve(0), self._pump_w(sizes))
        return sizes[passing] if passing.any() else sizes[:1]

    @cached_property
    def _curves(self) -> list[PumpCurve]:
        """Return its possible pumps. A small one starts in less wind, but lifts less."""
        if self.electric.stated or not self.choice.power_curve:
            return [self.electric.stated or ProportionalCurve(USUAL_EFFICIENCY)]
        ratings_w = [share * max(self._turbine_w, 1) for share in _PUMP_SHARES]
        return [*self.electric.generic_pumps(ratings_w)]

    def _curve(self, variant: int) -> PumpCurve:
        return self._curves[variant if self.choice.power_curve else 0]

    @property
    def _turbine_w(self) -> float:
        return 1000 * max(kw for _, kw in self.choice.power_curve or ())

    @cached_property
    def _peak_w_per_scale(self) -> Floats:
        """Return each variant's peak power per unit of scale, without a maker's curve."""
        variants = range(len(self.mills))
        return np.array([self._implied_w(variant).max() for variant in variants])

    def _pump_w(self, sizes: Sizes) -> Floats:
        """Return the most power that each turbine's pump takes."""
        if self.choice.power_curve:
            each_w = [
                c.rated_w if isinstance(c, GenericCurve) else self._turbine_w for c in self._curves
            ]
            return np.array(each_w)[sizes.variant]
        return np.asarray(self._peak_w_per_scale[sizes.variant] * sizes.size**2)

    def flow_m3(self, variant: int) -> Floats:
        if self.site.wind_pump.curve and not self.choice.power_curve:
            return super().flow_m3(variant)
        scale = self.mills[variant].rotors_m[0] ** 2
        power_w, month = self._power_w(variant, scale), self.weather.hours.month
        return self._curve(variant).flow_m3(power_w, self.heads_m, month) / scale

    def _power_w(self, variant: int, scale: float) -> Floats:
        if curve := self.choice.power_curve:
            factor = turbine.curve_speed_factor(self.site, self.site.wind_pump.hub_height_m)
            speeds_m_s = factor * self.weather.hours.speed_m_s
            return 1000 * turbine.power_kw(curve, speeds_m_s) * self.working
        return scale * self._implied_w(variant)

    def _implied_w(self, variant: int) -> Floats:
        watts_per_m3 = hydraulic_power_w(24, 1) * self.heads_m / USUAL_EFFICIENCY
        return np.asarray(super().flow_m3(variant) * watts_per_m3[self.weather.hours.month])

    def motors_kw(self, sizes: Sizes) -> Floats:
        """Return the motor rating of each turbine's pump."""
        return self.electric.motors_kw(self._pump_w(sizes))

    @classmethod
    def handbook_motor_kw(cls, needs: Needs, choice: PumpChoice, duty: Duty) -> float:
        """Return the motor rating for the monthly method's size.

        The method has no peak power, so the pump gives the best month's water in a few hours.
        """
        months = zip(duty.delivered_m3_per_day, needs.total_head_m, strict=True)
        mean_w = max(hydraulic_power_w(*month) for month in months) / duty.mills / USUAL_EFFICIENCY
        pump = ElectricPump(needs, with_handbook_pump(choice), sold_sizes=False)
        return float(pump.motors_kw(np.array(mean_w * 24 / _FULL_POWER_HOURS_PER_DAY)))

    def price_classes(self, sizes: Sizes) -> Ints:
        return sizes.variant if self.choice.power_curve else super().price_classes(sizes)

    def _pump_of(self, size: Sizes) -> tuple[PumpCurve, float]:
        return self._curve(int(size.variant[0])), float(self._pump_w(size)[0])

    def submersible(self, size: Sizes) -> Submersible:
        return self.electric.submersible(*self._pump_of(size))

    def design(self, size: Sizes) -> PumpDesign:
        return with_submersible(super().design(size), self.submersible(size))

    def size_of(self, design: PumpDesign) -> Sizes:
        size = super().size_of(design)
        if not self.choice.power_curve:
            return size
        each = (Sizes.of(size.size, size.scale, size.count, n) for n in range(len(self._curves)))
        pump = design.electric_pump_type, design.peak_flow_m3_per_hour, design.motor_kw

        def is_its_pump(one: Sizes) -> bool:
            own = self.submersible(one)
            return (own.pump_type, own.flow_m3_per_hour, own.motor_kw) == pump

        return next(filter(is_its_pump, each), size)

    def cautions(self, size: Sizes) -> Iterator[Message]:
        yield from super().cautions(size)
        yield from self.electric.cautions(*self._pump_of(size), int(size.count[0]))
        curve, power_w = self._pump_of(size)
        if isinstance(curve, GenericCurve) and power_w > _MEASURED_PUMP_SHARE * self._turbine_w:
            text = gettext_noop(
                "The pump of %(name)s is assumed to use up to %(share_percent)s of the turbine's "
                "maximum power. The only such system with field measurements (Clark 1995) pumped "
                "a seventh of the water that its full power could lift. Ask the maker for "
                "measured flows at this total head."
            )
            share = {"share_percent": round(100 * power_w / max(self._turbine_w, 1))}
            yield Message("unproven-turbine-pump", text, share)

    def parts(self, size: Sizes) -> Iterator[PumpPart]:
        design = self.design(size)
        text = gettext_noop("rotor of %(rotor_diameter_m)s")
        rotor = Message("size", text, {"rotor_diameter_m": design.rotor_diameter_m})
        yield PumpPart("turbine", gettext_noop("Wind turbine"), rotor, design.count)
        height = Message("size", "%(hub_height_m)s", {"hub_height_m": design.hub_height_m})
        yield PumpPart("tower", gettext_noop("Tower"), height, design.count, per="tower_m")
        controller = gettext_noop("Turbine controller")
        yield from self.submersible(size).parts(controller, design.count)
