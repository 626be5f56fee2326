"""The items that a price book can price, and which of them each kind of pump needs."""

from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext_lazy as _

from common.text import default_names
from economics.engine.priced_by import rate_quantity
from economics.engine.scheme import CONTINGENCY
from economics.engine.systems.costing import PIPE_REPAIR, REPAIR, TANK_REPAIR
from sizing.engine.hydraulics import SUCTION_LIMIT_M

BASES = {
    "rotor_m2": _("rotor area"),
    "peak_wp": _("peak power of the array"),
    "rated_kw": _("rated power"),
    "count": _("number of pumps or animals"),
    "tank_m3": _("tank volume"),
    "pipe_m": _("length of pipe"),
    "grid_km": _("length of line"),
    "tower_m": _("height of the tower"),
    "riser_m": _("depth of the pump in the well"),
    "motor_kw": _("power of the pump's motor"),
}


@dataclass(frozen=True)
class Item:
    """A kind of item in a price book: its label and what it is charged for."""

    label: Any
    per: str | None = None
    """What equipment is charged by. A running price has none."""
    sold_by: str = ""
    """The unit of a price that isn't equipment's."""

    @property
    def quantity(self) -> str:
        """Return the quantity name of the item's price, which ends in its unit."""
        return f"rate_per_{self.sold_by}" if self.sold_by else rate_quantity(self.per)


PARTS = {
    "mill-classical": Item(_("Classical windmill and pump, without tower"), "rotor_m2"),
    "mill-modern": Item(_("Modern windmill and pump, without tower"), "rotor_m2"),
    "tower": Item(_("Tower"), "tower_m"),
    "drop-pipe": Item(_("Drop pipe and rod"), "riser_m"),
    "solar-array": Item(_("Solar array"), "peak_wp"),
    "solar-submersible": Item(_("Solar or wind-electric pump with its controller"), "motor_kw"),
    "diesel-generator": Item(_("Diesel generator"), "rated_kw"),
    "petrol-generator": Item(_("Petrol generator"), "rated_kw"),
    "switchboard": Item(_("Switchboard"), "rated_kw"),
    "submersible": Item(_("Submersible pump with its starter"), "motor_kw"),
    "riser": Item(_("Drop pipe and cable"), "riser_m"),
}
_ON_A_TOWER = {"tower": _("Tower"), "drop-pipe": _("Drop pipe and rod")}
_CONTROLLED = {"solar-submersible": _("Pump and controller"), "riser": _("Drop pipe and cable")}
_STARTED = {"submersible": _("Pump and starter"), "riser": _("Drop pipe and cable")}
WIND_ELECTRIC = "wind-electric"
PARTS_OF: dict[str, dict[str, Any]] = {
    "wind-classical": {"mill-classical": _("Windmill and pump"), **_ON_A_TOWER},
    "wind-modern": {"mill-modern": _("Windmill and pump"), **_ON_A_TOWER},
    WIND_ELECTRIC: {"mill-modern": _("Wind turbine"), "tower": _("Tower"), **_CONTROLLED},
    "solar": {"solar-array": _("Solar array"), **_CONTROLLED},
    "diesel": {"diesel-generator": _("Generator"), **_STARTED},
    "petrol": {"petrol-generator": _("Generator"), **_STARTED},
    "electric": {"switchboard": _("Switchboard"), **_STARTED},
}
"""The items that may price a whole pump instead, each with its component's name."""

SCHEME_ITEMS = {
    "drilling": Item(_("Drilling"), sold_by="m"),
    "casing": Item(_("Casing"), sold_by="m"),
    "civil-works": Item(_("Civil works")),
    "tap-stand": Item(_("Tap stand")),
    "trough": Item(_("Trough")),
    "fence": Item(_("Fence"), sold_by="m"),
}

ITEMS = {
    "wind-classical": Item(_("Classical wind pump"), "rotor_m2"),
    "wind-modern": Item(_("Modern wind pump"), "rotor_m2"),
    "solar": Item(_("Solar pump"), "peak_wp"),
    "diesel": Item(_("Diesel pump set"), "rated_kw"),
    "petrol": Item(_("Petrol pump set"), "rated_kw"),
    "kerosene": Item(_("Kerosene pump set"), "rated_kw"),
    "electric": Item(_("Electric pump set"), "rated_kw"),
    **PARTS,
    "grid-line": Item(_("Grid connection"), "grid_km"),
    "animal": Item(_("Animal with its water lift"), "count"),
    "hand": Item(_("Hand pump"), "count"),
    "tank-raised": Item(_("Steel, concrete or plastic tank"), "tank_m3"),
    "tank-earth": Item(_("Earth tank"), "tank_m3"),
    "pipe": Item(_("Pipe"), "pipe_m"),
    "diesel-fuel": Item(_("Diesel fuel"), sold_by="l"),
    "petrol-fuel": Item(_("Petrol"), sold_by="l"),
    "kerosene-fuel": Item(_("Kerosene"), sold_by="l"),
    "electricity": Item(_("Electricity"), sold_by="kwh"),
    "labour": Item(_("Hand pumping, per person and day")),
    "animal-day": Item(_("Animal and driver, per day")),
    "attendant": Item(_("Attendant of a water supply, per year")),
    **SCHEME_ITEMS,
}

# A component may name one of these instead, and then follows the design.
MATCHED_ITEMS = {
    "wind-pump": Item(_("Wind pump of the chosen type"), "rotor_m2"),
    "tank": Item(_("Tank that suits the water's use"), "tank_m3"),
}
EQUIPMENT = MATCHED_ITEMS | {key: item for key, item in ITEMS.items() if item.per}

# Each is a percentage of the price ex factory (Van Meel and Smulders 1989, Table 5.3).
MARK_UPS = {
    "freight-local": Item(_("Local freight, % of the price ex factory")),
    "freight-overseas": Item(_("Overseas freight, % of the price ex factory")),
    "duty": Item(_("Import duty, % of the price ex factory")),
    "installation": Item(_("Installation, % of the price ex factory")),
}
PERCENTAGES = MARK_UPS | {CONTINGENCY.key: Item(_("Contingency, in percent of the scheme"))}
MARK_UP_NAMES = {
    "freight-local": _("local freight"),
    "freight-overseas": _("overseas freight"),
    "duty": _("import duty"),
    "installation": _("installation"),
}
INSTALLED = "installed"
TERMS = {
    INSTALLED: _("Installed"),
    "local": _("Ex factory, local"),
    "imported": _("Ex factory, imported"),
}
MARK_UPS_FOR = {
    INSTALLED: (),
    "local": ("freight-local", "installation"),
    "imported": ("freight-overseas", "duty", "installation"),
}

CROP, EXCHANGE_RATE, PRICE_INDEX = "crop", "exchange-rate", "price-index"
BOOK_ITEMS = {
    **ITEMS,
    **PERCENTAGES,
    CROP: Item(_("Gross margin of a crop"), sold_by="ha"),
    EXCHANGE_RATE: Item(_("Exchange rate")),
    PRICE_INDEX: Item(_("Price index")),
}
"""Everything that a row of a price book can be about."""

SIZE_UNITS = {
    "rotor_m2": "rotor_diameter_m",
    "peak_wp": "peak_wp",
    "rated_kw": "rated_kw",
    "count": "count",
    "tank_m3": "tank_m3",
}
MODEL_SIZES = {key: SIZE_UNITS[item.per] for key, item in ITEMS.items() if item.per in SIZE_UNITS}
"""The equipment that has models, with the quantity in which a model's size is stated."""


def price_quantity(item: str, name: str) -> str:
    """Return the quantity name of a row's price. A model's price is for the whole unit."""
    return "rate" if name and item in MODEL_SIZES else BOOK_ITEMS[item].quantity


@dataclass(frozen=True)
class StandardOption:
    """The default name, components and limits of a kind of pump on a new site.

    The limits of head are model-estimated.
    """

    name: Any
    components: dict[str, Any]
    running_items: dict[str, str] = field(default_factory=dict)
    """For each of the option's keys, the item that prices it."""
    settings: dict[str, Any] = field(default_factory=dict)


_WORKS = {"tank": _("Tank"), "pipe": _("Pipe")}
_ATTENDED = {"operation_per_year": "attendant"}
_SUCTION = {"max_suction_m": SUCTION_LIMIT_M}


def _engine(name: Any, key: str, settings: dict[str, Any]) -> StandardOption:
    running = {**_ATTENDED, "fuel_price": f"{key}-fuel"}
    return StandardOption(name, {key: _("Pump set"), **_WORKS}, running, settings)


STANDARD_OPTIONS = {
    "wind": StandardOption(
        _("Wind pump"), {"wind-pump": _("Windmill, tower and pump"), **_WORKS}, _ATTENDED
    ),
    "solar": StandardOption(_("Solar pump"), {"solar": _("Array and pump"), **_WORKS}, _ATTENDED),
    "diesel": _engine(_("Diesel pump"), "diesel", {}),
    "petrol": _engine(_("Petrol pump"), "petrol", _SUCTION),
    "kerosene": _engine(_("Kerosene pump"), "kerosene", _SUCTION),
    "electric": StandardOption(
        _("Grid electric pump"),
        {"electric": _("Pump set"), "grid-line": _("Grid connection"), **_WORKS},
        {**_ATTENDED, "fuel_price": "electricity"},
        {"available": False, "grid_distance_km": 1.0},
    ),
    "animal": StandardOption(
        _("Animal pump"),
        {"animal": _("Animals and water lift"), **_WORKS},
        {**_ATTENDED, "labour_per_day": "animal-day"},
        {"max_head_m": 20.0, "max_count": 2},
    ),
    "hand": StandardOption(
        _("Hand pump"),
        {"hand": _("Hand pump"), **_WORKS},
        {**_ATTENDED, "labour_per_day": "labour"},
        {"max_head_m": 45.0, "max_count": 1},
    ),
}
default_names.given(_(REPAIR), _(TANK_REPAIR), _(PIPE_REPAIR))
default_names.given(*(name for parts in PARTS_OF.values() for name in parts.values()))
for _standard in STANDARD_OPTIONS.values():
    default_names.given(_standard.name, *_standard.components.values())


# Model fields take these functions as their choices, so that a new item needs no migration.
def technology_names() -> dict[str, Any]:
    return {key: standard.name for key, standard in STANDARD_OPTIONS.items()}


def equipment_labels() -> dict[str, Any]:
    return {key: item.label for key, item in EQUIPMENT.items()}


def item_labels() -> dict[str, Any]:
    return {key: item.label for key, item in BOOK_ITEMS.items()}
