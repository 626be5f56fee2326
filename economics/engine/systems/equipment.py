"""An option prepared for use in systems: its fixed sizes, and its pump, tank and pipe prices."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from common.engine.messages import InputError, Message, gettext_noop
from economics.engine import eligibility
from economics.engine.description import Component, Option, SiteDescription
from economics.engine.quotes import SAME_SIZE_TOLERANCE, resized_pipes, resized_quote
from sizing.engine.design import TANK_DAYS
from sizing.engine.duty import setting
from sizing.engine.kinds import kind_of
from sizing.engine.kinds.assumed_piston import assumed_piston
from sizing.engine.kinds.base import Pump, WeatherPump
from sizing.engine.kinds.parts import PART_BASES
from sizing.engine.pump_choice import FUELLED, HUMAN_POWERED, MILL_SIZES
from sizing.engine.target import demand_is_well_yield
from sizing.engine.wind_options import wind_pump_of, with_wind_pump

_NO_SUCH_SIZE = Message(
    "no-size",
    gettext_noop(
        "The price of this pump would be for a size that is not manufactured. Enter its size."
    ),
)


@dataclass(frozen=True)
class TankOffer:
    """The tank components of an option, with any fixed size."""

    components: tuple[Component, ...]
    """Empty where the tank has no price of its own."""
    size_m3: float | None
    """None where any size can be had."""

    @property
    def by_rate(self) -> bool:
        return bool(self.components) and all(c.investment is None for c in self.components)


@dataclass(frozen=True)
class Equipment:
    """An option with its fixed sizes, and its components divided into pump, tank and pipe."""

    option: Option
    """The option, with all its fixed sizes filled in."""
    site: SiteDescription
    """With a wind option's own machine as its `wind_pump`."""
    kind: type[Pump]
    parts: tuple[Component, ...]
    tank: TankOffer
    pipe: tuple[Component, ...]
    reasons: tuple[Message, ...]
    """Why it can't be costed."""
    notes: tuple[Message, ...]

    @staticmethod
    def of(site: SiteDescription, option: Option) -> "Equipment":
        """Prepare an option for use in systems.

        Its fixed sizes do not depend on other options, except for the sizes of an owned wind pump.
        """
        kind, site = kind_of(site, option), _with_shared_mill_for(site, option)
        parts = tuple(c for c in option.component if not c.is_tank and c.per != "pipe_m")
        tank, tank_faults = _tank_offer(site, option, kind, parts)
        try:
            held, faults, notes = _held(site, option, kind, parts)
        except InputError:
            # A quote's size, or the handbook's, may lie outside the limits of a typed one.
            held, faults, notes = option, [_NO_SUCH_SIZE], ()
        pipe = tuple(c for c in option.component if c.per == "pipe_m")
        if option.technology == "wind":
            site = with_wind_pump(site, wind_pump_of(site, held))
        return Equipment(
            option=held,
            site=site,
            kind=kind,
            parts=parts,
            tank=tank,
            pipe=pipe,
            reasons=(
                *eligibility.missing_prices(option),
                *faults,
                *tank_faults,
                *resized_pipes(pipe, site.water.pipe_bore_mm),
            ),
            notes=notes,
        )

    @property
    def name(self) -> str:
        return self.option.name

    @property
    def weather_driven(self) -> bool:
        return issubclass(self.kind, WeatherPump)


def quoted_sizes(site: SiteDescription, option: Option, component: Component) -> dict[str, float]:
    """Return the pump's fixed sizes for a quote that states none, so that it keeps them."""
    stated = component.quoted_size is not None or component.quoted_tank_m3 is not None
    if component.investment is None or stated or component.per in ("pipe_m", "grid_km"):
        return {}
    others = tuple(each for each in option.component if each.name != component.name)
    equipment = Equipment.of(site, option.model_copy(update={"component": (*others, component)}))
    size = equipment.kind.stated_size(equipment.site, equipment.option)
    sizes = {}
    if size and component.per != "tank_m3" and _prices_the_size(component, equipment.parts):
        sizes["quoted_size"] = size
    includes_tank = component.per is None and sizes and not equipment.tank.components
    if equipment.tank.size_m3 is not None and (component.per == "tank_m3" or includes_tank):
        sizes["quoted_tank_m3"] = equipment.tank.size_m3
    return sizes


def _has_size_rate(parts: tuple[Component, ...]) -> bool:
    return any(c.rate is not None and c.per not in ("grid_km", *PART_BASES) for c in parts)


def _prices_the_size(quote: Component, parts: tuple[Component, ...]) -> bool:
    """Return whether a quote is for the pump itself.

    If the pump has a unit rate, a quote with no size is for something else, such as a well.
    """
    if quote.investment is None or quote.per == "grid_km":
        return False
    return bool(quote.quoted_size or quote.per) or not _has_size_rate(parts)


def _four_digits(size: float) -> float:
    return float(f"{size:.4g}")


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=SAME_SIZE_TOLERANCE)


def _takes_shared_rotor(site: SiteDescription, option: Option) -> bool:
    sizes = {option.rotor_diameter_m, *(c.quoted_size for c in option.component)} - {None}
    shared_m = site.wind_pump.rotor_diameter_m
    return all(size and shared_m and _same(size, shared_m) for size in sizes)


def _with_shared_mill_for(site: SiteDescription, option: Option) -> SiteDescription:
    """Remove the sizes in `[wind_pump]` for a new wind pump if they are an owned one's."""
    if option.technology != "wind" or option.owned:
        return site
    if not any(
        o.technology == "wind" and o.owned and _takes_shared_rotor(site, o) for o in site.option
    ):
        return site
    free = dict.fromkeys((*MILL_SIZES, "curve", "tank_m3"))
    return with_wind_pump(site, site.wind_pump.model_copy(update=free))


def _held(
    site: SiteDescription, option: Option, kind: type[Pump], parts: tuple[Component, ...]
) -> tuple[Option, list[Message], tuple[Message, ...]]:
    """Return the option with its fixed sizes, any errors, and notes on their origin."""
    quotes = [c for c in parts if _prices_the_size(c, parts)]
    sized = [(c.name, c.quoted_size) for c in quotes if c.quoted_size]
    as_it_stands = option.owned or demand_is_well_yield(site)
    keys: dict[str, Any] = {}
    notes: list[Message] = []
    if getattr(option, kind.SIZE) is None and sized:
        size = round(sized[0][1]) or 1 if kind.SIZE == "count" else sized[0][1]
        stated = _stated_size(site, option, kind) if option.technology == "wind" else None
        keys[kind.SIZE] = stated if stated and _same(stated, size) else size
        if stated and not _same(stated, size):
            text = gettext_noop(
                "The rotor diameter is fixed at %(quoted_m)s, the size in the quote for “%(name)s”."
            )
            notes.append(Message("quoted-rotor", text, {"name": sized[0][0], "quoted_m": size}))
    elif _stated_size(site, option, kind) is None and (
        as_it_stands or quotes or not _has_size_rate(parts)
    ):
        if (usual := kind.handbook_size(_own_site(site, option), option)) is None:
            text = gettext_noop(
                "The size of this pump is not entered, and its price is valid for one size only."
            )
            return option, [Message("no-size", text)], ()
        keys[kind.SIZE] = round(usual) if kind.SIZE == "count" else _four_digits(usual)
        text = gettext_noop(
            "The size of %(name)s is not entered, so the size from the handbook's method is used."
        )
        notes.append(Message("handbook-size", text, {"name": option.name}))
    held = option.model_copy(update=keys)
    if as_it_stands and option.technology in FUELLED:
        # An engine that stands has its pump, which takes the usual share of its rating.
        held = held.model_copy(update={"derating": setting(held, "derating")})
    if as_it_stands and option.technology == "wind" and site.has_wind:
        held = _with_its_piston(site, held)
    size = _stated_size(site, held, kind) or 0
    faults = [
        resized_quote(n, kind.SIZE, quoted, size) for n, quoted in sized if not _same(quoted, size)
    ]
    return held, faults, tuple(notes)


def _own_site(site: SiteDescription, option: Option) -> SiteDescription:
    return with_wind_pump(site, wind_pump_of(site, option)) if option.technology == "wind" else site


def _stated_size(site: SiteDescription, option: Option, kind: type[Pump]) -> float | None:
    return kind.stated_size(_own_site(site, option), option)


def _with_its_piston(site: SiteDescription, option: Option) -> Option:
    """Give an existing wind pump an assumed piston pump if none is described."""
    own = _own_site(site, option)
    pump = own.wind_pump
    if pump.design_wind_speed_m_s or pump.curve or (pump.cylinder_mm and pump.stroke_mm):
        return option
    return option.model_copy(update=assumed_piston(own))


def _tank_offer(
    site: SiteDescription, option: Option, kind: type[Pump], parts: tuple[Component, ...]
) -> tuple[TankOffer, list[Message]]:
    components = tuple(c for c in option.component if c.is_tank)
    by_rate = TankOffer(components, None).by_rate
    lump_sums = [c for c in parts if c.per is None and _prices_the_size(c, parts)]
    quotes = [
        c for c in (*components, *([] if components else lump_sums)) if c.investment is not None
    ]
    quoted = [(c.name, c.quoted_tank_m3) for c in quotes if c.quoted_tank_m3 is not None]
    shared_m3 = site.wind_pump.tank_m3 if option.technology == "wind" else None
    sizes_m3 = option.tank_m3, quoted[0][1] if quoted else None, shared_m3
    size_m3 = next((size for size in sizes_m3 if size is not None), None)
    if size_m3 is None and (not by_rate or demand_is_well_yield(site)):
        size_m3 = _usual_tank_m3(site, option, kind) if quotes or by_rate else 0
    return TankOffer(components, size_m3), list(_resized_tanks(quoted, size_m3 or 0))


def _resized_tanks(quoted: list[tuple[str, float]], size_m3: float) -> Iterator[Message]:
    for name, quoted_m3 in quoted:
        if not _same(quoted_m3, size_m3):
            yield resized_quote(name, "tank_m3", quoted_m3, size_m3)


def _usual_tank_m3(site: SiteDescription, option: Option, kind: type[Pump]) -> float:
    """Return the handbook's tank size for an option.

    For irrigation, only a weather-driven pump has a tank. A hand pump never has one.
    """
    stores = issubclass(kind, WeatherPump) or site.use == "water-supply"
    days = TANK_DAYS[site.use] if stores and option.technology not in HUMAN_POWERED else 0
    return _four_digits(days * max(site.water.demand_m3_per_day))
