"""An option as a system takes it: its held sizes, and its pump apart from its tank and pipe."""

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
from sizing.engine.pump_choice import FUELLED, MILL_SIZES
from sizing.engine.target import takes_what_the_well_gives
from sizing.engine.wind_options import wind_pump_of, with_wind_pump

_NO_SUCH_SIZE = Message(
    "no-size", gettext_noop("Its price would be for a size that isn't made. State its size.")
)


@dataclass(frozen=True)
class TankOffer:
    """The tank that an option comes with."""

    components: tuple[Component, ...]
    """Empty where the tank has no price of its own."""
    size_m3: float | None
    """None where any size can be had."""

    @property
    def by_rate(self) -> bool:
        return bool(self.components) and all(c.investment is None for c in self.components)


@dataclass(frozen=True)
class Equipment:
    option: Option
    """With every size that is held."""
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
        """What is held doesn't depend on any other option, but for an owned mill's sizes."""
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
    """The keys that tie a bare quote to the sizes at which it is held, so that it keeps them."""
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
    """Beside a rate for the pump, a quote that names no size is for something else, like a well."""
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
    """Where `[wind_pump]` gives an owned mill its sizes, a new one is free of them."""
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
    """The option with its held sizes; why it can't be costed at them; and where they came from."""
    quotes = [c for c in parts if _prices_the_size(c, parts)]
    sized = [(c.name, c.quoted_size) for c in quotes if c.quoted_size]
    as_it_stands = option.owned or takes_what_the_well_gives(site)
    keys: dict[str, Any] = {}
    notes: list[Message] = []
    if getattr(option, kind.SIZE) is None and sized:
        size = round(sized[0][1]) or 1 if kind.SIZE == "count" else sized[0][1]
        stated = _stated_size(site, option, kind) if option.technology == "wind" else None
        keys[kind.SIZE] = stated if stated and _same(stated, size) else size
        if stated and not _same(stated, size):
            text = gettext_noop("The rotor is the %(quoted_m)s that “%(name)s” was quoted for.")
            notes.append(Message("quoted-rotor", text, {"name": sized[0][0], "quoted_m": size}))
    elif _stated_size(site, option, kind) is None and (
        as_it_stands or quotes or not _has_size_rate(parts)
    ):
        if (usual := kind.handbook_size(_own_site(site, option), option)) is None:
            text = gettext_noop("Its size isn't given, and its price holds for one size only.")
            return option, [Message("no-size", text)], ()
        keys[kind.SIZE] = round(usual) if kind.SIZE == "count" else _four_digits(usual)
        text = gettext_noop("The size of %(name)s isn't given, so it is taken as the handbook's.")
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
    """A mill that stands has one pump, which is assumed where it isn't described."""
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
    if size_m3 is None and (not by_rate or takes_what_the_well_gives(site)):
        size_m3 = _usual_tank_m3(site, option, kind) if quotes or by_rate else 0
    return TankOffer(components, size_m3), list(_resized_tanks(quoted, size_m3 or 0))


def _resized_tanks(quoted: list[tuple[str, float]], size_m3: float) -> Iterator[Message]:
    for name, quoted_m3 in quoted:
        if not _same(quoted_m3, size_m3):
            yield resized_quote(name, "tank_m3", quoted_m3, size_m3)


def _usual_tank_m3(site: SiteDescription, option: Option, kind: type[Pump]) -> float:
    """The handbook's: for a field, only a weather-driven pump has one, and a hand pump never."""
    stores = issubclass(kind, WeatherPump) or site.use == "water-supply"
    days = TANK_DAYS[site.use] if stores and option.technology != "hand" else 0
    return _four_digits(days * max(site.water.demand_m3_per_day))
