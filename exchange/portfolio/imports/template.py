"""The spreadsheet that people fill in to import sites, in its reader's units."""

from typing import Any

from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from common.text import quantities
from common.text.preferences import current_system
from exchange.engine.sheet_units import SheetUnit, unit_in
from exchange.engine.sheet_words import CHOICES
from exchange.engine.site_columns import FIELDS, Field
from sizing.engine.demand_plan import PERSON_L_PER_DAY

_WIND_M_S = (5.0, 5.5, 5.5, 5.2, 5.6, 4.7, 3.6, 3.4, 3.6, 4.5, 4.5, 5.0)
_EXAMPLE = {
    "reference": "EXAMPLE-1",
    "latitude_deg": 15.15,
    "longitude_deg": -23.62,
    "use": "water-supply",
    "demand_m3_per_day": 15,
    "pumping_height_m": 22,
    "measured_height_m": 10,
}


def label_of(given: Field) -> str:
    return f"{_(given.label)}, {MONTHS[given.month]}" if given.month else _(given.label)


def symbol_of(unit: SheetUnit) -> str:
    """Return a unit's symbol, naming US gallons because other gallons are larger."""
    words = {
        "day": pgettext("unit", "day"),
        "years": pgettext("unit", "years"),
        "gal": pgettext("unit", "US gal"),
    }
    return "/".join(words.get(part, part) for part in unit.unit.symbol.split("/"))


def site_sheet() -> list[list[Any]]:
    """Return the template's headings and an example row, without the monthly demands."""
    fields = [f for f in FIELDS.values() if not (f.month and f.table == "water")]
    return [[f.heading_in(current_system()) for f in fields], list(map(_example, fields))]


def _example(given: Field) -> Any:
    if given.key == "name":
        return _("An example to replace")
    value: Any = _WIND_M_S[given.month - 1] if given.month else _EXAMPLE.get(given.heading)
    unit = unit_in(given.key, current_system())
    return unit.from_metric(value) if unit and value is not None else value


def help_sheet() -> list[list[Any]]:
    each = {"amount": quantities.quantity("l_per_day", PERSON_L_PER_DAY)}
    notes = {
        "reference": _("If you import the file again, the site with this reference is updated."),
        "people": _(
            "The dashboard counts these people. If a site has no demand, %(amount)s is assumed "
            "for each person."
        )
        % each,
        "works": "yes, partly, no",
        "seen_on": _(
            "If several rows have the same reference, the row with the latest visit is used."
        ),
        "pumping_height_m": _(
            "Instead, you can enter the static water level, the drawdown and the lift above ground."
        ),
        **{key: ", ".join(known) for key, known in CHOICES.items()},
    }
    lines = [_("Contents of each column")]
    for heading, given in FIELDS.items():
        unit = unit_in(given.key, current_system())
        label = f"{label_of(given)} ({symbol_of(unit)})" if unit else label_of(given)
        lines.append(f"{given.heading_in(current_system())}: {label}. {notes.get(heading, '')}")
    return [[line.strip()] for line in lines]
