"""The mechanical wind pump. Several are used where one is too small."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np

from common.engine.arrays import Floats, Ints
from common.engine.messages import Message, gettext_noop
from sizing.engine import shelter
from sizing.engine.aermotor import SHORT_STROKE_GAIN
from sizing.engine.description import PhysicalSite
from sizing.engine.design import design_wind_pump, swept_area_m2
from sizing.engine.hydraulics import PISTON_PULSE
from sizing.engine.kinds.base import WeatherPump
from sizing.engine.kinds.catalogue_windmills import CatalogueWindmills
from sizing.engine.kinds.cylinders import Cylinders
from sizing.engine.kinds.design import PumpDesign
from sizing.engine.kinds.exclusions import NO_WIND
from sizing.engine.kinds.parts import PumpPart
from sizing.engine.kinds.rotor import Rotor
from sizing.engine.kinds.sizes import Sizes, ladder
from sizing.engine.kinds.wind_pump_parts import mill_parts, piston_notes, sound_piston_mm
from sizing.engine.kinds.wind_pump_variant import WindPumpVariant
from sizing.engine.lift_limit import long_stroke_mm
from sizing.engine.needs import Needs
from sizing.engine.piston_checks import PistonChecks
from sizing.engine.pump_choice import MILL_SIZES, PumpChoice
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.siting import Siting
from sizing.engine.warnings import rotor_warnings

_FINE_STEP_PERCENT = 0.2
_LISTED_STEP_PERCENT = 2
_SPEED_STEP_PERCENT = 4.5
_SPEED_RANGE = (0.25, 2.0)
"""Design wind speeds to try, as shares of the handbook's for the calmest and windiest month."""
_ROUGH_SPEED_RANGE = (0.4, 1.7)
_WIDE_STEP_PERCENT = 15
"""Where rotors are tried further apart than this, so are design wind speeds."""
_MOST_MILLS = 20


class Windmill(WeatherPump):
    """A wind pump with a mechanical drive, as the site's `[wind_pump]` describes it."""

    SIZE, BASIS = "rotor_diameter_m", "rotor_m2"
    BREAKDOWNS_PER_YEAR = 2
    REPAIR_PHASE = 1 / 2

    @classmethod
    def stated_size(cls, site: PhysicalSite, choice: PumpChoice) -> float | None:
        return site.wind_pump.rotor_diameter_m

    @classmethod
    def handbook_size(cls, site: PhysicalSite, choice: PumpChoice) -> float | None:
        if not site.has_wind:
            return None
        return design_wind_pump(site).rotor_diameter_m / math.sqrt(choice.count or 1)

    @property
    def held(self) -> tuple[str, ...]:
        keys = [key for key in MILL_SIZES if getattr(self.site.wind_pump, key)]
        return (*keys, "count") if self.choice.count else tuple(keys)

    @property
    def pulse(self) -> float:
        pump = self.site.wind_pump
        return PISTON_PULSE if PUMP_TYPES[pump.type].piston and not pump.air_chambers else 1

    @classmethod
    def _stated_downtime_days(cls, site: PhysicalSite, choice: PumpChoice) -> float | None:
        own = choice.downtime_days_per_year
        return site.wind_pump.downtime_days_per_year or None if own is None else own

    def obstacles(self) -> Iterator[Message]:
        yield from super().obstacles()
        if not self.site.has_wind:
            yield NO_WIND
        elif not self.mills:
            yield from self._why_none()
        elif not self.market.keeps_faulty:
            yield from self.faults

    @cached_property
    def faults(self) -> tuple[Message, ...]:
        """Return the failed checks of a fixed rotor and piston. Searched sizes have none."""
        pump = self.site.wind_pump
        stated = pump.design_wind_speed_m_s or (pump.cylinder_mm and pump.stroke_mm)
        if not (stated and pump.rotor_diameter_m and self.site.has_wind and self.mills):
            return ()
        design, checks = self.design(self.sizes[:1]), self._checks(self.sizes[:1])
        if not (design.cylinder_mm and design.stroke_mm and self.market.checks_whole_pump):
            return ()
        return tuple(checks.faults(pump.rotor_diameter_m, design.cylinder_mm, design.stroke_mm))

    def faults_at(self, size: Sizes, head_m: float) -> list[Message]:
        """Return the checks that would fail at this head, for a size that passes now."""
        design, checks = self.design(size), self._checks(size)
        if not (design.cylinder_mm and design.stroke_mm and self.market.checks_whole_pump):
            return []
        sizes = float(size.size[0]), design.cylinder_mm, design.stroke_mm
        raised = replace(checks, peak_head_m=head_m)
        faults = list(raised.faults(*sizes))
        return faults if faults and checks.passes(*sizes) else []

    def sound_piston_mm(self) -> tuple[float, float] | None:
        """Return a catalogue cylinder and stroke that would pass the checks, or None."""
        return sound_piston_mm(self.design(self.sizes[:1]), self._checks(self.sizes[:1]))

    def _checks(self, size: Sizes) -> PistonChecks:
        mill = self.mills[size.variant[0]]
        return PistonChecks(mill.rotor.site, mill.table)

    def _why_none(self) -> Iterator[Message]:
        pump, well_mm = self.site.wind_pump, self.needs.well.diameter_mm
        if too_low := list(self._towers_too_low()):
            yield from too_low
        elif not pump.rotor_diameter_m and self._rotors_m[0] > self._rotors_m[1]:
            text = gettext_noop("A tower of %(hub_m)s is too low for the smallest rotor.")
            yield Message("tower", text, {"hub_m": pump.hub_height_m})
        elif well_mm and self.without_well_bore().mills:
            text = gettext_noop("The well's bore of %(bore_mm)s is too narrow for the cylinder.")
            yield Message("well-bore", text, {"bore_mm": well_mm})
        else:
            text = gettext_noop(
                "No manufactured cylinder size suits this rotor at this total head and wind speed."
            )
            if self._from_catalogue:
                text = gettext_noop(
                    "The catalogue has no windmill of this type that suits the site."
                )
            yield Message("catalogue" if self._from_catalogue else "no-cylinder", text)
            yield from self._faults_of_the_strongest()

    def _towers_too_low(self) -> Iterator[Message]:
        """Yield the tower warnings of the smallest rotor that would do without obstacles."""
        siting = self.site.siting
        if not siting.obstacle or self.site.wind_pump.rotor_diameter_m:
            return
        bare = self.site.model_copy(update={"siting": Siting()})
        if mills := type(self)(bare, self.choice, self.weather, self.market).mills:
            rotor_m = min(mill.rotors_m[0] for mill in mills)
            faults = list(shelter.tower_faults(siting, rotor_m, self.site.wind_pump.hub_height_m))
            sold = faults and self._from_catalogue
            yield from [shelter.no_tower_sold(siting, rotor_m)] if sold else faults

    def _faults_of_the_strongest(self) -> Iterator[Message]:
        """Yield the faults of the largest rotor, narrowest cylinder and short stroke."""
        if not (self._cylinders and (checks := self._cylinders.checks)):
            return
        if self._from_catalogue:
            if strongest := self._sold.strongest():
                yield from strongest[0].faults(strongest[1], *strongest[2])
            return
        rotor_m = self._rotors_m[1]
        short_mm = float(long_stroke_mm(rotor_m, checks.gearing)) / SHORT_STROKE_GAIN
        stroke_mm = self.site.wind_pump.stroke_mm or short_mm
        yield from checks.faults(rotor_m, self._cylinders.bores_mm[0], stroke_mm)

    def without_well_bore(self) -> "Windmill":
        well = self.site.well.model_copy(update={"diameter_mm": None})
        site = self.site.model_copy(update={"well": well})
        return type(self)(site, self.choice, self.weather, self.market)

    @cached_property
    def _rotor(self) -> Rotor:
        return Rotor(self.site, self.weather.hours, self.working)

    @cached_property
    def _cylinders(self) -> Cylinders | None:
        return Cylinders.of(self.site, self._rotor.design, self.market)

    @property
    def _rotors_m(self) -> tuple[float, float]:
        pump, (low_m, high_m) = self.site.wind_pump, self.market.rotors_m
        if pump.rotor_diameter_m:
            return pump.rotor_diameter_m, pump.rotor_diameter_m
        clear_m = shelter.largest_rotor_m(self.site.siting, pump.hub_height_m)
        return low_m, min(high_m, clear_m, 2 * (pump.hub_height_m - self.market.ground_clearance_m))

    @property
    def _from_catalogue(self) -> bool:
        return self.market.sold_sizes and not self.site.wind_pump.rotor_diameter_m

    def _speed_range_m_s(self, shares: tuple[float, float]) -> tuple[float, float]:
        winds = [m.hub_wind_m_s or 0 for m in self._rotor.design.months if m.demand_m3_per_day]
        ratio = PUMP_TYPES[self.site.wind_pump.type].design_speed_ratio
        ends = np.clip(ratio * np.multiply(shares, [min(winds), max(winds)]), 0.1, 60).round(2)
        return float(ends[0]), float(ends[1])

    @cached_property
    def mills(self) -> list[WindPumpVariant]:
        """Return its variants, with each machine's in order of design wind speed."""
        held_m_s = self.site.wind_pump.design_wind_speed_m_s
        sold_piston = self.market.sold_sizes and self._cylinders and not held_m_s
        if (
            self._from_catalogue
            or sold_piston
            or (self.market.sold_sizes and self._sold.held_entries)
        ):
            return list(self._sold.mills())
        return list(self._free_mills()) if self._rotors_m[0] <= self._rotors_m[1] else []

    @cached_property
    def _sold(self) -> CatalogueWindmills:
        return CatalogueWindmills(
            self.site,
            self.market,
            partial(Rotor, hours=self.weather.hours, working=self.working),
            ladder(*self._speed_range_m_s(_SPEED_RANGE), _SPEED_STEP_PERCENT, 3).tolist(),
            towers_priced=self.choice.has_price_per("tower_m") and not self.choice.hub_height_m,
            new_rotor_m=self.choice.rotor_diameter_m if self.choice.is_to_be_bought else None,
        )

    def _free_mills(self) -> Iterator[WindPumpVariant]:
        pump, rotor, cylinders = self.site.wind_pump, self._rotor, self._cylinders
        if pump.curve:
            yield WindPumpVariant(rotor, rotor.design.design_wind_speed_m_s, self._rotors_m)
        elif cylinders and pump.cylinder_mm and pump.stroke_mm:
            piston = pump.cylinder_mm, pump.stroke_mm
            for rotor_m in self._listed_rotors_m():
                if pump.rotor_diameter_m or cylinders.passes(rotor_m, *piston):
                    yield WindPumpVariant(
                        rotor, cylinders.speed_m_s(rotor_m, *piston), (rotor_m, rotor_m)
                    )
        else:
            held = pump.design_wind_speed_m_s
            ends = (held, held) if held else self._speed_range_m_s(_SPEED_RANGE)
            step_percent = _SPEED_STEP_PERCENT * (3 if self.market.rough else 1)
            rungs_m, slowest, fastest = self._reach(_FINE_STEP_PERCENT)
            for speed_m_s in ladder(*ends, step_percent, 3).tolist():
                if able_m := rungs_m[(slowest <= speed_m_s) & (speed_m_s <= fastest)].tolist():
                    yield WindPumpVariant(rotor, speed_m_s, (able_m[0], able_m[-1]))

    @cached_property
    def _reach(self) -> Callable[[float], tuple[Floats, Floats, Floats]]:
        """For a step between rotors: those rotors, and each one's least and greatest speed."""
        pump, cylinders = self.site.wind_pump, self._cylinders
        if cylinders and cylinders.checks and pump.rotor_diameter_m and pump.design_wind_speed_m_s:
            cylinders = cylinders.unchecked
        rotors_m = self._rotors_m

        @cache
        def reach(step_percent: float) -> tuple[Floats, Floats, Floats]:
            rungs_m = ladder(*rotors_m, step_percent, 3)
            if cylinders is None:
                return rungs_m, 0 * rungs_m, np.inf * rungs_m
            return rungs_m, *cylinders.speeds_m_s(rungs_m)

        return reach

    def _listed_rotors_m(self) -> list[float]:
        """List the rotors to try, where the shape of the flow changes with the rotor."""
        return list(ladder(*self._rotors_m, _LISTED_STEP_PERCENT, 2).tolist())

    @cached_property
    def searchable(self) -> bool:
        return any(mill.rotors_m[0] < mill.rotors_m[1] for mill in self.mills)

    @property
    def _counts(self) -> range:
        """Return the numbers of wind pumps to try: one for a fixed rotor, unless allowed."""
        count, most = self.choice.count, self.choice.max_count
        if count:
            return range(count, count + 1)
        usual = 1 if self.site.wind_pump.rotor_diameter_m else self.market.most_mills
        return range(1, min(most or usual, _MOST_MILLS) + 1)

    def _sizes(self, variants: Sequence[int], counts: range, step_percent: float) -> Sizes:
        """Return its sizes, adding a wind pump only when the rotors can grow no larger."""
        parts = []
        for count, variant in itertools.product(counts, variants):
            (low_m, high_m), speed_m_s = self.mills[variant].rotors_m, self.mills[variant].speed_m_s
            rotors_m = np.array([low_m])
            if self.searchable:
                rungs_m, slowest, fastest = self._reach(step_percent)
                able = (slowest <= speed_m_s) & (speed_m_s <= fastest)
                rotors_m = rungs_m[able & (low_m <= rungs_m) & (rungs_m <= high_m)]
            if count > counts[0]:
                rotors_m = rotors_m[count * rotors_m**2 > (count - 1) * rotors_m[-1:] ** 2]
            parts.append((rotors_m, count, variant))
        lengths = [part[0].size for part in parts]
        sizes_m = np.concatenate([part[0] for part in parts])
        numbers, kinds = (np.repeat([part[place] for part in parts], lengths) for place in (1, 2))
        return Sizes.of(sizes_m, numbers * sizes_m**2, numbers, kinds)

    @cached_property
    def sizes(self) -> Sizes:
        return self._sizes(range(len(self.mills)), self._counts, _FINE_STEP_PERCENT)

    def rough_sizes(self, step_percent: float) -> Sizes:
        """Return fewer sizes for a pair: one wind pump, if it can lift a year's demand."""
        usual_m_s = self._rotor.design.design_wind_speed_m_s
        variants = sorted(range(len(self.mills)), key=lambda n: self.mills[n].speed_m_s)
        if self.searchable:
            slowest, fastest = self._speed_range_m_s(_ROUGH_SPEED_RANGE)
            near = [n for n in variants if slowest <= self.mills[n].speed_m_s <= fastest]
            apart = 1 if self.market.rough else 2 if step_percent < _WIDE_STEP_PERCENT else 3
            variants = near[::apart] or variants
        usual = min(variants, key=lambda n: abs(self.mills[n].speed_m_s - usual_m_s))
        able = [mill.rotors_m[1] for mill in self.mills if mill.speed_m_s >= 0.9 * usual_m_s]
        enough = max(able, default=0) ** 2 >= self.useful_scales(usual)[1]
        counts = self._counts[:1] if enough else self._counts
        sizes = self.useful(self._sizes(sorted(variants), counts, step_percent / 2), usual)
        return sizes if len(sizes) else self.sizes[:1]

    def flow_m3(self, variant: int) -> Floats:
        mill = self.mills[variant]
        return mill.rotor.flow_m3(mill.speed_m_s)

    @cached_property
    def _greatest_flows_m3(self) -> dict[int, float]:
        return {}

    def greatest_flow_m3(self, variant: int) -> float:
        """Return the greatest flow in any hour, for each unit of scale."""
        if variant not in self._greatest_flows_m3:
            self._greatest_flows_m3[variant] = float(self.recent_flow_m3(variant).max())
        return self._greatest_flows_m3[variant]

    def billed(self, sizes: Sizes) -> tuple[Floats, Floats]:
        return swept_area_m2(1) * sizes.scale, sizes.count.astype(float)

    def towers_m(self, sizes: Sizes) -> Floats:
        return np.array([mill.rotor.pump.hub_height_m for mill in self.mills])[sizes.variant]

    def price_classes(self, sizes: Sizes) -> Ints:
        offers = [(mill.model, mill.rotor.pump.hub_height_m) for mill in self.mills]
        numbers = {offer: number for number, offer in enumerate(dict.fromkeys(offers))}
        return np.array([numbers[offer] for offer in offers], dtype=np.int64)[sizes.variant]

    @classmethod
    def riser_depth_m(cls, needs: Needs, choice: PumpChoice) -> float | None:
        return needs.setting_depth_m if cls.SUBMERSIBLE else needs.cylinder_depth_m

    def hub_speed_factor(self, size: Sizes) -> float:
        return self.mills[size.variant[0]].rotor.design.hub_speed_factor

    def design(self, size: Sizes) -> PumpDesign:
        mill, rotor_m = self.mills[size.variant[0]], float(size.size[0])
        pump, piston_mm = mill.rotor.pump, mill.piston_mm
        if pump.cylinder_mm and pump.stroke_mm:
            piston_mm = pump.cylinder_mm, pump.stroke_mm
        elif self._cylinders and not (mill.model or piston_mm):
            piston_mm = self._cylinders.piston_mm(rotor_m, mill.speed_m_s)
        return PumpDesign(
            count=int(size.count[0]),
            model=mill.model,
            wind_pump_type=pump.type,
            rotor_diameter_m=rotor_m,
            hub_height_m=pump.hub_height_m,
            least_tower_m=shelter.least_tower_m(self.site.siting, rotor_m) or None,
            wind_loss_percent=mill.rotor.design.wind_loss_percent,
            design_wind_speed_m_s=None if pump.curve or self.choice.power_curve else mill.speed_m_s,
            cylinder_mm=piston_mm[0] if piston_mm else None,
            stroke_mm=piston_mm[1] if piston_mm else None,
            setting_depth_m=(piston_mm and self._checks(size).setting_depth_m) or None,
        )

    def size_of(self, design: PumpDesign) -> Sizes:
        rotor_m, piston_mm = design.rotor_diameter_m or 0, (design.cylinder_mm, design.stroke_mm)
        variant = next(
            number
            for number, mill in enumerate(self.mills)
            if mill.model == design.model
            and design.hub_height_m in (None, mill.rotor.pump.hub_height_m)
            and mill.piston_mm in (None, piston_mm)
            and design.design_wind_speed_m_s in (None, mill.speed_m_s)
            and mill.rotors_m[0] <= rotor_m <= mill.rotors_m[1]
        )
        return Sizes.of(rotor_m, design.count * rotor_m**2, design.count, variant)

    def cautions(self, size: Sizes) -> Iterator[Message]:
        """Yield the cautions for a size, including a fixed one that no search would choose."""
        if self.site.wind_pump.rotor_diameter_m:
            yield from rotor_warnings(float(size.size[0]), self.site.wind_pump)
        yield from self._shelter_notes(size)
        yield from piston_notes(self.design(size), self._checks(size))

    def _shelter_notes(self, size: Sizes) -> Iterator[Message]:
        siting, rotor_m = self.site.siting, float(size.size[0])
        hub_m = self.mills[size.variant[0]].rotor.pump.hub_height_m
        yield from shelter.shelter_warnings(siting, rotor_m, hub_m)
        if not (self.market.sold_sizes or self.site.wind_pump.rotor_diameter_m):
            yield from shelter.rotor_limit_notes(siting, rotor_m, int(size.count[0]), hub_m)

    def parts(self, size: Sizes) -> Iterator[PumpPart]:
        return mill_parts(self.design(size), self._checks(size))
