"""The catalogue's windmills that suit a site, with their towers, cylinders and strokes."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from sizing.engine import shelter
from sizing.engine.catalogue import CatalogueEntry
from sizing.engine.description import PhysicalSite, WindPump
from sizing.engine.kinds.cylinders import Cylinders
from sizing.engine.kinds.rotor import Rotor
from sizing.engine.kinds.sizes import Market
from sizing.engine.kinds.wind_pump_variant import WindPumpVariant
from sizing.engine.lift_limit import LiftTable
from sizing.engine.piston import CYLINDERS_MM, STROKES_MM, usual_stroke_mm
from sizing.engine.piston_checks import PistonChecks
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.wind_options import with_wind_pump

_MOST_TOWERS = 3
_ROUGH_SPEED_RATIO = 1.12
"""Between the design wind speeds of one mill that a rough search tries."""
_SAME_ROTOR = 0.01
_OF_THE_DRIVE = ("peak_power_coefficient", "tip_speed_ratio", "transmission_ratio")
_PISTON = {"cylinder_mm", "stroke_mm", "design_wind_speed_m_s"}
_FURLING = ("rated_speed_m_s", "cut_out_m_s")

Piston = tuple[float, float]


def table_of(entry: CatalogueEntry | None) -> LiftTable | None:
    if entry is None or not entry.pumping_table:
        return None
    return LiftTable(entry.make or entry.name, entry.pumping_table)


@dataclass(frozen=True)
class CatalogueWindmills:
    """Lists the catalogue sizes of a wind option as variants for the search."""

    site: PhysicalSite
    market: Market
    rotor_of: Callable[[PhysicalSite], Rotor]
    speeds_m_s: Sequence[float]
    """The design wind speeds that are worth trying, rising."""
    towers_priced: bool
    new_rotor_m: float | None = None
    """The rotor at which a mill that is still to be bought is held."""
    _rotors: dict[WindPump, Rotor] = field(default_factory=dict)

    @property
    def entries(self) -> list[CatalogueEntry]:
        """Return the entries of the option's type, since its price is for that type."""
        kind, most_m = self.site.wind_pump.type, self.market.rotors_m[1]
        return [e for e in self.market.catalogue if e.type == kind and e.rotor_diameter_m <= most_m]

    @property
    def held_entries(self) -> list[CatalogueEntry]:
        """Return the entries that a new wind pump of fixed size may be.

        Each is bought whole, as if the search had chosen its rotor.
        """
        own = self.site.wind_pump
        if not (self.market.sold_sizes and self.new_rotor_m) or own.curve:
            return []
        has_piston = PUMP_TYPES[own.type].piston
        if own.design_wind_speed_m_s and has_piston:
            return []
        sized = own.cylinder_mm or own.stroke_mm or own.design_wind_speed_m_s
        return [
            entry
            for entry in self.entries
            if math.isclose(entry.rotor_diameter_m, self.new_rotor_m, rel_tol=_SAME_ROTOR)
            and not (entry.curve and sized)
        ]

    def least_hub_m(self, rotor_m: float) -> float:
        return max(
            rotor_m / 2 + self.market.ground_clearance_m,
            1.01 * self.site.wind.roughness_m,
            shelter.least_tower_m(self.site.siting, rotor_m),
        )

    def towers_m(self, entry: CatalogueEntry) -> list[float]:
        """Return the sufficient tower nearest the site's, and taller ones if priced."""
        least_m = self.least_hub_m(entry.rotor_diameter_m)
        towers_m = sorted(tower_m for tower_m in entry.towers_m if tower_m >= least_m)
        own_m = self.site.wind_pump.hub_height_m
        nearest_m = min(towers_m, key=lambda tower_m: abs(tower_m - own_m), default=0)
        most = _MOST_TOWERS if self.towers_priced else 1
        return [tower_m for tower_m in towers_m if tower_m >= nearest_m][:most]

    def mills(self) -> Iterator[WindPumpVariant]:
        own = self.site.wind_pump
        if own.rotor_diameter_m and not self.held_entries:
            for entry in self._entries_of_its_size() or [None]:
                yield from self._of_stated_rotor(own.rotor_diameter_m, entry)
            return
        head_m = self._rotor(own).design.critical.total_head_m
        held = own.model_dump(include=_PISTON, exclude_none=True) if self.held_entries else {}
        for entry in self.held_entries or self.entries:
            pump = entry.fitted_to(own, head_m).model_copy(update=held)
            pistons, size_m = _with_stated(pump, entry.pistons_mm), entry.rotor_diameter_m
            yield from self._mills(pump, size_m, self.towers_m(entry), pistons, entry)

    def _of_stated_rotor(
        self, size_m: float, entry: CatalogueEntry | None
    ) -> Iterator[WindPumpVariant]:
        """Yield the variants of a fixed rotor, driven like the entry.

        Fixing an answer's rotor therefore keeps its figures.
        """
        pump = self.site.wind_pump
        towers_m = [pump.hub_height_m]
        if entry:
            furls = any(getattr(pump, key) for key in _FURLING)
            keys = _OF_THE_DRIVE if furls else _OF_THE_DRIVE + _FURLING
            pump = pump.model_copy(update={key: getattr(entry, key) for key in keys})
            if not (pump.cylinder_mm or pump.stroke_mm):
                towers_m = self.towers_m(entry) or towers_m
        offered = entry.pistons_mm if entry else _usual_pistons(pump, size_m)
        return self._mills(pump, size_m, towers_m, _with_stated(pump, offered), entry)

    def strongest(self) -> tuple[PistonChecks, float, Piston] | None:
        """The rotor and piston of the catalogue that lift highest, with their checks."""
        offers = [
            (PistonChecks(self.site, table_of(entry)), entry.rotor_diameter_m, piston)
            for entry in self.entries
            for piston in entry.pistons_mm
        ]
        return max(offers, key=lambda o: o[0].greatest_lift_m(o[1], *o[2]), default=None)

    def _entries_of_its_size(self) -> list[CatalogueEntry | None]:
        """Return the entries of the fixed size, unless the site describes the drive."""
        pump = self.site.wind_pump
        if any(getattr(pump, key) for key in (*_OF_THE_DRIVE, "volumetric_efficiency")):
            return []
        return [
            entry
            for entry in self.entries
            if math.isclose(entry.rotor_diameter_m, pump.rotor_diameter_m or 0, rel_tol=_SAME_ROTOR)
            and not entry.curve
        ]

    def _rotor(self, pump: WindPump) -> Rotor:
        """Return a `Rotor`, shared by all wind pumps that differ only in size."""
        if not pump.curve:
            pump = pump.model_copy(update={"rotor_diameter_m": None})
        if pump not in self._rotors:
            self._rotors[pump] = self.rotor_of(with_wind_pump(self.site, pump))
        return self._rotors[pump]

    def _mills(
        self,
        pump: WindPump,
        size_m: float,
        towers_m: Sequence[float],
        pistons: Sequence[Piston],
        entry: CatalogueEntry | None,
    ) -> Iterator[WindPumpVariant]:
        rotors = [self._rotor(pump.model_copy(update={"hub_height_m": m})) for m in towers_m]
        name, table = entry.name if entry else None, table_of(entry)
        choices = self._choices(rotors[0], size_m, pistons, table) if rotors else []
        for rotor, (speed_m_s, piston) in itertools.product(rotors, choices):
            yield WindPumpVariant(rotor, speed_m_s, (size_m, size_m), name, piston, table)

    def _choices(
        self, rotor: Rotor, size_m: float, pistons: Sequence[Piston], table: LiftTable | None
    ) -> Sequence[tuple[float, Piston | None]]:
        """Design wind speeds, rising, each with its piston. A stated one is kept if it fails."""
        cylinders = Cylinders.of(rotor.site, rotor.design, self.market)
        if cylinders is None:
            one = [rotor.design.design_wind_speed_m_s]
            fixed = rotor.pump.curve or rotor.pump.design_wind_speed_m_s
            return [(speed, None) for speed in (one if fixed else self.speeds_m_s)]
        if cylinders.checks:
            cylinders = replace(cylinders, checks=PistonChecks(rotor.site, table))
        stated = rotor.pump.cylinder_mm and rotor.pump.stroke_mm
        sound = (piston for piston in pistons if stated or cylinders.passes(size_m, *piston))
        found = sorted((cylinders.speed_m_s(size_m, *piston), piston) for piston in sound)
        slowest, fastest = self.speeds_m_s[0], self.speeds_m_s[-1]
        useful = [each for each in found if stated or slowest <= each[0] <= fastest]
        return _far_apart(useful) if self.market.rough else useful


def _far_apart(choices: list[tuple[float, Piston]]) -> list[tuple[float, Piston]]:
    kept: list[tuple[float, Piston]] = []
    for choice in choices:
        if not kept or choice[0] >= _ROUGH_SPEED_RATIO * kept[-1][0]:
            kept.append(choice)
    return kept


def _with_stated(pump: WindPump, offered: Sequence[Piston]) -> list[Piston]:
    return sorted(
        {(pump.cylinder_mm or bore, pump.stroke_mm or stroke) for bore, stroke in offered}
    )


def _usual_pistons(pump: WindPump, rotor_m: float) -> list[Piston]:
    gearing = pump.transmission_ratio or PUMP_TYPES[pump.type].transmission_ratio
    usual_mm = usual_stroke_mm(rotor_m, gearing)
    strokes_mm = sorted(STROKES_MM, key=lambda stroke_mm: abs(stroke_mm - usual_mm))[:2]
    return [(float(b), float(s)) for b, s in itertools.product(CYLINDERS_MM, strokes_mm)]
