"""A cross-section of a site as SVG, with heights and depths drawn to the same scale."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from common.text.quantities import quantity, shown
from economics.engine.systems.results import SystemPump, SystemResult
from economics.prices.items import STANDARD_OPTIONS
from economics.systems.answer.lines import main_size
from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design
from sizing.engine.needs import Needs
from sizing.engine.technologies import FACTS

_WIDTH, _HEIGHT, _MARGIN = 560, 400, 34
_LABEL_X, _WELL_X, _TANK_X, _LINE = 168, 236, 482, 34
_WELL_HALF = 9
_LEAST_TOP_M, _TALLEST_TANK_M = 3.0, 2.5
_BESIDE_M = {"sun": 2.2, "animals": 1.4, "people": 1.1}
_ENGINE_M = 0.9
_STYLES = {
    "ground": ("#efe6d6", "none", 0),
    "water": ("#a9d6f0", "none", 0),
    "shaft": ("#fff", "none", 0),
    "frame": ("none", "#55636f", 1.5),
    "measure": ("none", "#7b8794", 0.7),
    "pipe": ("none", "#0b7fc0", 2.5),
    "rotor": ("none", "#0072b2", 1.5),
    "solar": ("#e69f00", "#7a5400", 0.7),
    "machine": ("#33424f", "none", 0),
}


@dataclass(frozen=True)
class CrossSection:
    """The heights and depths of a site, measured from the ground at the well."""

    site: PhysicalSite
    pumps: Sequence[SystemPump]
    tank_m3: float
    pipe_bore_mm: float | None

    @staticmethod
    def of(site: PhysicalSite, system: SystemResult | Design) -> "CrossSection":
        if isinstance(system, SystemResult):
            return CrossSection(site, system.pumps, system.tank_m3 or 0, system.pipe_bore_mm)
        mill = SystemPump(
            option="",
            technology="wind",
            rotor_diameter_m=system.rotor_diameter_m,
            hub_height_m=site.wind_pump.hub_height_m,
        )
        return CrossSection(site, (mill,), system.tank_m3, system.pipe.bore_mm)

    @property
    def mill(self) -> SystemPump | None:
        return next((pump for pump in self.pumps if pump.technology == "wind"), None)

    @property
    def pumped_level_m(self) -> float:
        return Needs.of(self.site).greatest_depth_m

    @property
    def rest_level_m(self) -> float:
        return min(max(self.site.water.static_level_m or (math.inf,)), self.pumped_level_m)

    @property
    def setting_depth_m(self) -> float | None:
        return max(filter(None, (pump.setting_depth_m for pump in self.pumps)), default=None)

    @property
    def outlet_m(self) -> float:
        needs = Needs.of(self.site)
        return max(lift - d for lift, d in zip(self.site.water.lift_m, needs.depth_m, strict=True))

    @property
    def tank_height_m(self) -> float:
        """Return the tank's drawn height: equal to its width, but not above the outlet."""
        natural_m = min(math.cbrt(4 * self.tank_m3 / math.pi), _TALLEST_TANK_M)
        return min(natural_m, self.outlet_m) if self.outlet_m >= 1 else natural_m

    @property
    def top_m(self) -> float:
        mill = self.mill
        tip_m = (mill.hub_height_m or 0) + (mill.rotor_diameter_m or 0) / 2 if mill else 0
        return max(tip_m, self.outlet_m, _LEAST_TOP_M)


@dataclass
class Drawing:
    """The SVG drawing of a `CrossSection`, with its labels and caption."""

    section: CrossSection
    paths: list[tuple[str, str, str, str]] = field(default_factory=list)
    texts: list[tuple[str, str, str, str, str]] = field(default_factory=list)
    _levels: list[tuple[float, str, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        section = self.section
        lowest_m = max(section.pumped_level_m, section.setting_depth_m or 0)
        self.bottom_m = lowest_m + max(0.8, 0.08 * (lowest_m - section.rest_level_m))
        # A deep well loses a length of its dry part, or all else would be too small to see.
        kept_m = max(0.6 * section.top_m, 0.5 * (self.bottom_m - section.rest_level_m))
        self.cut_m = section.rest_level_m - kept_m if section.rest_level_m > 3 * kept_m else 0
        self._cut_at_m = kept_m / 2
        self.per_m = (_HEIGHT - 2 * _MARGIN) / (section.top_m + self.bottom_m - self.cut_m)
        self.ground_y = _MARGIN + section.top_m * self.per_m
        self._well()
        self._pipe_and_tank()
        self._pumps()
        self._scale_bar()
        self._label_levels()

    def above(self, height_m: float) -> float:
        return self.ground_y - height_m * self.per_m

    def below(self, depth_m: float) -> float:
        return self.above(-(depth_m - self.cut_m if depth_m > self._cut_at_m else depth_m))

    def _path(self, style: str, steps: str, *numbers: float) -> None:
        fill, stroke, width = _STYLES[style]
        self.paths.append((steps.format(*(f"{n:.1f}" for n in numbers)), fill, stroke, str(width)))

    def _box(self, style: str, left: float, top: float, right: float, bottom: float) -> None:
        self._path(style, "M{0} {1}H{2}V{3}H{0}Z", left, top, right, bottom)

    def _text(self, x: float, y: float, name: str, value: str, anchor: str = "middle") -> None:
        self.texts.append((f"{x:.1f}", f"{y:.1f}", anchor, name, value))

    def _well(self) -> None:
        section, left, right = self.section, _WELL_X - _WELL_HALF, _WELL_X + _WELL_HALF
        bottom, rest, pumped = map(
            self.below, (self.bottom_m, section.rest_level_m, section.pumped_level_m)
        )
        self._box("ground", _LABEL_X + 14, self.ground_y, _WIDTH, _HEIGHT)
        self._box("shaft", left, self.ground_y, right, bottom)
        self._box("water", left, pumped, right, bottom)
        self._path("frame", "M{0} {2}V{3}M{1} {2}V{3}", left, right, self.ground_y, bottom)
        if not section.site.water.depth_m:
            name = _("Pumping height")
        elif section.pumped_level_m > section.rest_level_m:
            name = _("Pumping water level")
            self._path("pipe", "M{0} {1}h5M{2} {1}h-5", left, rest, right)
            self._level(rest, _("Static water level"), section.rest_level_m)
        else:
            name = _("Lowest water level")
        self._level(pumped, name, section.pumped_level_m)
        if bore_mm := section.site.well.diameter_mm:
            self._text(right + 10, bottom - 14, _("Well"), quantity("well_mm", bore_mm), "start")

    def _level(self, y: float, name: str, metres: float) -> None:
        self._levels.append((y, name, quantity("depth_m", metres)))

    def _pipe_and_tank(self) -> None:
        section = self.section
        intake = self.below(section.setting_depth_m or (section.pumped_level_m + self.bottom_m) / 2)
        height_m = section.tank_height_m
        top = self.above(max(section.outlet_m, height_m))
        wide = 2 * math.sqrt(section.tank_m3 / math.pi / height_m) if height_m else 0
        half = min(max(wide * self.per_m / 2, 8), 56)
        left, right = _TANK_X - half, _TANK_X + half
        if section.tank_m3:
            floor = top + max(height_m * self.per_m, 2)
            self._box("water", left, top, right, floor)
            self._path(
                "frame",
                "M{0} {1}V{4}M{2} {1}V{4}M{0} {3}H{2}",
                left,
                top,
                right,
                floor,
                self.ground_y,
            )
            self._text(_TANK_X, top - 24, _("Tank"), quantity("tank_m3", section.tank_m3))
        self._path(
            "pipe", "M{} {}V{}H{}V{}h9", _WELL_X, intake, self.ground_y - 2, left - 5, top - 2
        )
        if section.outlet_m:
            self._level(self.above(section.outlet_m), _("Outlet above ground"), section.outlet_m)
        if section.setting_depth_m:
            self._box("machine", _WELL_X - 4, intake - 12, _WELL_X + 4, intake)
            self._level(intake, _("Pump setting depth"), section.setting_depth_m)
        needs = Needs.of(section.site)
        length_m = needs.pipe_length_m - (needs.pipe_in_well_m if section.setting_depth_m else 0)
        sizes = [quantity("length_m", length_m)]
        sizes += [quantity("pipe_bore_mm", section.pipe_bore_mm)] if section.pipe_bore_mm else []
        if length_m > 1e-6:
            self._text(_WIDTH - 6, self.ground_y + 16, _("Pipe"), " × ".join(sizes), "end")
        if self.cut_m:
            y, x = self.below(self._cut_at_m), _WELL_X - 22
            self._path("ground", "M{} {}l44 -8v7l-44 8Z", x, y)
            self._path("frame", "M{0} {1}l44 -8M{0} {2}l44 -8", x, y, y + 7)

    def _pumps(self) -> None:
        if mill := self.section.mill:
            self._mill(mill)
        beside = [pump for pump in self.section.pumps if pump is not mill]
        for x, pump in zip((345,) if len(beside) == 1 else (298, 380), beside, strict=False):
            source = FACTS[pump.technology].power_source
            height = max(_BESIDE_M.get(source, _ENGINE_M) * self.per_m, 5)
            top, half = self.ground_y - height, min(max(0.8 * height, 9), 34)
            if pump.technology == "solar":
                low = top + 0.7 * height
                self._path("frame", "M{} {}V{}", x, self.ground_y, low)
                self._path(
                    "solar",
                    "M{0} {1}H{2}L{3} {4}H{5}Z",
                    x - 0.7 * half,
                    top,
                    x + half,
                    x + 0.7 * half,
                    low,
                    x - half,
                )
            else:
                self._box("machine", x - half * 0.7, top, x + half * 0.7, self.ground_y)
            self._text(x, top - 22, _beside_name(pump), _beside_size(pump))

    def _mill(self, mill: SystemPump) -> None:
        hub_m = mill.hub_height_m or 0
        hub, radius = self.above(hub_m), (mill.rotor_diameter_m or 0) / 2 * self.per_m
        foot = max(min(0.1 * hub_m * self.per_m, 40), _WELL_HALF + 4)
        self._path(
            "frame",
            "M{0} {1}L{2} {3}L{4} {1}",
            _WELL_X - foot,
            self.ground_y,
            _WELL_X,
            hub,
            _WELL_X + foot,
        )
        self._path(
            "rotor",
            "M{0} {1}a{2} {2} 0 1 0 {3} 0a{2} {2} 0 1 0 -{3} 0",
            _WELL_X - radius,
            hub,
            radius,
            2 * radius,
        )
        blades = 3 if mill.cylinder_mm is None and mill.wind_pump_type else 18
        for angle in (2 * math.pi * n / blades for n in range(blades)):
            self._path(
                "rotor",
                "M{} {}l{} {}",
                _WELL_X,
                hub,
                radius * math.sin(angle),
                -radius * math.cos(angle),
            )
        self._level(hub, _("Tower height"), hub_m)
        self._text(_WELL_X + radius + 8, hub - 4, _("Rotor"), main_size(mill), "start")

    def _scale_bar(self) -> None:
        """Draw a scale bar of a round length in the reader's unit."""
        per_unit = self.per_m / shown("length_m", 1)
        power = 10.0 ** math.floor(math.log10(80 / per_unit))
        length = max(step * power for step in (1, 2, 5) if step * power * per_unit <= 80)
        right, y = _WIDTH - 10, _HEIGHT - 8
        self._path("frame", "M{0} {1}v4H{2}v-4", right - length * per_unit, y - 4, right)
        said = quantity("length_m", length / shown("length_m", 1))
        self._text(right - length * per_unit - 6, y - 14, "", said, "end")

    def _label_levels(self) -> None:
        """Label the levels, moving apart any labels that would overlap."""
        levels = sorted(self._levels)
        places = [y for y, _name, _value in levels]
        for n in range(1, len(places)):
            places[n] = max(places[n], places[n - 1] + _LINE)
        for n in reversed(range(len(places))):
            places[n] = min(places[n], places[n + 1] - _LINE if places[n + 1 :] else _HEIGHT - 18)
        for (y, name, value), place in zip(levels, places, strict=True):
            self._path(
                "measure",
                "M{} {}L{} {}H{}",
                _LABEL_X + 3,
                place,
                _LABEL_X + 22,
                y,
                _WELL_X - _WELL_HALF,
            )
            self._text(_LABEL_X, place - 3, name, value, "end")

    @property
    def caption(self) -> str:
        said = _("Heights and depths are to scale. Widths and the distance to the tank are not.")
        if not self.cut_m:
            return said
        cut = _("At the break in the drawing, %(length)s of the well are not shown.")
        return f"{said} {cut % {'length': quantity('length_m', self.cut_m)}}"

    @property
    def svg(self) -> str:
        sizes = {"width": str(_WIDTH), "height": str(_HEIGHT)}
        return render_to_string("economics/answer/_drawing.html", {"drawing": self, **sizes})


def _beside_name(pump: SystemPump) -> str:
    facts = FACTS[pump.technology]
    if facts.power_source == "people":
        return str(STANDARD_OPTIONS[pump.technology].name)
    return {"sun": _("Solar array"), "animals": _("Animals"), "grid": _("Grid")}.get(
        facts.power_source, _("Engine")
    )


def _beside_size(pump: SystemPump) -> str:
    return main_size(pump) if pump.peak_wp or pump.rated_kw else quantity("count", pump.count)
