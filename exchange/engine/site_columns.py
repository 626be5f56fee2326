"""The columns that a spreadsheet of sites can have, and what a file's own headings mean."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from common.engine.messages import gettext_noop
from common.engine.units import System
from common.spreadsheets import Column
from exchange.engine import register_columns, sheet_words
from exchange.engine.assumed_cells import ASSUMED
from exchange.engine.register_columns import WPDX_PLACE as WPDX_PLACE
from exchange.engine.register_columns import is_wpdx as is_wpdx
from exchange.engine.sheet_units import SheetUnit, unit_in, units_for, words_of
from projects.engine.place import REGISTER_FACTS

PLACE = ""
"""The table of the keys that a site file has at its top."""
DEMAND, WIND = ("water", "demand_m3_per_day"), ("wind", "monthly_mean_m_s")
_BELOW_THOUSAND = {
    *("latitude_deg", "longitude_deg", "monthly_mean_m_s", "site_roughness_m", "measured_years"),
    *("irradiation_kwh_m2_per_day", "max_unmet_percent", "real_interest_percent"),
}


@dataclass(frozen=True)
class Field:
    """A column that can be imported, and the key of a site file that it fills."""

    heading: str
    label: str
    table: str
    key: str
    month: int = 0
    text: bool = False

    @property
    def units(self) -> tuple[SheetUnit, ...]:
        return units_for(self.key)

    @property
    def stem(self) -> str:
        return self.heading.removesuffix(f"_{self.units[0].ending}" if self.units else "")

    @property
    def quantity(self) -> str:
        """Return the name of the quantity, which the twelve monthly columns share."""
        return self.stem.rpartition("_")[0] if self.month else self.stem

    @property
    def names(self) -> list[str]:
        """Return the names by which people call this column, without a unit."""
        names = [self.quantity, self.label, *sheet_words.HEADINGS[self.quantity].split(",")]
        if not self.month:
            return names
        months = sheet_words.MONTHS[self.month - 1].split()
        after = [f"{name} {month}" for name in names for month in (*months, self.month)]
        return [*after, *(f"{month} {name}" for name in names for month in months), *months]

    def heading_in(self, system: System) -> str:
        unit = unit_in(self.key, system)
        return f"{self.stem}_{unit.ending}" if unit else self.heading


def _field(path: str, label: str, heading: str = "", text: bool = False) -> Field:
    table, _, key = path.rpartition(".")
    return Field(heading or key, label, table, key, text=text)


def _months(word: str, label: str, path: tuple[str, str]) -> Iterator[Field]:
    for month, names in enumerate(sheet_words.MONTHS, 1):
        yield Field(f"{word}_{names[:3]}_{units_for(path[1])[0].ending}", label, *path, month)


FIELDS = {
    f.heading: f
    for f in (
        _field("reference", gettext_noop("Reference"), text=True),
        _field("name", gettext_noop("Name"), text=True),
        _field("status", gettext_noop("Status"), text=True),
        _field("latitude_deg", gettext_noop("Latitude")),
        _field("longitude_deg", gettext_noop("Longitude")),
        _field("altitude_m", gettext_noop("Altitude")),
        _field("utc_offset_hours", gettext_noop("Time zone")),
        _field("country", gettext_noop("Country"), text=True),
        _field("district", gettext_noop("District"), text=True),
        _field("water_source", gettext_noop("Water source"), text=True),
        _field("present_technology", gettext_noop("Present technology"), text=True),
        _field("works", gettext_noop("Condition"), text=True),
        _field("seen_on", gettext_noop("Date of last visit"), text=True),
        _field("credit", gettext_noop("Data attribution"), text=True),
        _field("water.use", gettext_noop("Use"), text=True),
        _field("people", gettext_noop("People")),
        _field("water.demand_m3_per_day", gettext_noop("Demand")),
        _field("water.pumping_height_m", gettext_noop("Pumping height")),
        _field("water.static_level_m", gettext_noop("Static water level (dry season)")),
        _field("water.drawdown_m", gettext_noop("Drawdown")),
        _field("water.lift_above_ground_m", gettext_noop("Lift above ground")),
        _field("water.pipe_length_m", gettext_noop("Pipe length")),
        _field("water.max_unmet_percent", gettext_noop("Unmet demand allowed")),
        _field("well.yield_m3_per_hour", gettext_noop("Well yield")),
        *_months("wind", gettext_noop("Wind"), WIND),
        _field("wind.monthly_mean_m_s", gettext_noop("Wind in every month"), "wind_m_s"),
        _field("wind.measured_height_m", gettext_noop("Wind measurement height")),
        _field("wind.measured_years", gettext_noop("Length of the record")),
        _field("wind.site_roughness_m", gettext_noop("Roughness around the pump")),
        _field("sun.irradiation_kwh_m2_per_day", gettext_noop("Solar irradiation on the array")),
        _field("wind_pump.hub_height_m", gettext_noop("Tower height")),
        _field("wind_pump.rotor_diameter_m", gettext_noop("Rotor diameter")),
        _field("wind_pump.tank_m3", gettext_noop("Tank")),
        _field("money.real_interest_percent", gettext_noop("Real interest rate")),
        *_months("demand", gettext_noop("Demand"), DEMAND),
    )
}


def _column(given: Field) -> Column:
    """Return a field's column, with only enough aliases to find the row of headings."""
    names = [given.stem] if given.month else given.names
    aliases = [f"{name} {unit.ending}" for name in names[:3] for unit in given.units]
    return Column(
        given.heading,
        "date" if given.key == "seen_on" else "text" if given.text else "number",
        aliases=[*names, *aliases, *register_columns.WPDX.get(given.heading, ())],
        below_thousand=given.key in _BELOW_THOUSAND,
    )


STAND_INS = {
    WPDX_PLACE: gettext_noop("Place name, used as the site's name"),
    register_columns.REGION: gettext_noop("Region, used if there is no district"),
    register_columns.REPORTED_TECHNOLOGY: gettext_noop("Technology, as reported"),
    register_columns.ESTIMATED_PEOPLE: gettext_noop("Estimated number of people"),
    register_columns.PROVIDER: gettext_noop("Data collector"),
}
"""The labels of the columns that only a Water Point Data Exchange file has."""
COLUMNS = [
    *map(_column, FIELDS.values()),
    *(
        Column(
            key, "number" if key.endswith("people") else "text", False, register_columns.WPDX[key]
        )
        for key in STAND_INS
    ),
    Column(ASSUMED),
]


def plain(text: str) -> str:
    """Normalise text, so that names and choices compare equal however they are spelt."""
    return _joined(words_of(text))


def _joined(words: list[str]) -> str:
    return "".join(word for word in words if word not in sheet_words.SMALL)


_NAMED: dict[str, list[Field]] = defaultdict(list)
for _given in FIELDS.values():
    for _name in set(map(plain, _given.names)):
        _NAMED[_name].append(_given)


def _meanings(heading: str) -> Iterator[tuple[Field, SheetUnit | None]]:
    """Yield the fields whose name is the whole heading, alone or followed by a unit."""
    words = words_of(heading)
    for cut in range(len(words), 0, -1):
        for given in _NAMED.get(_joined(words[:cut]), ()):
            if cut == len(words):
                yield given, None
            yield from ((given, unit) for unit in given.units if unit.is_written(words[cut:]))


def match(headings: Sequence[str], first_cells: Sequence[str] = ()) -> dict[int, str]:
    """Return the field that each heading appears to name, by column number.

    The first cell under `Status` distinguishes a site's status from the condition of its pump.
    """
    if is_wpdx(headings):
        return register_columns.match_wpdx(headings)
    matched: dict[int, str] = {}
    for place, question in enumerate(register_columns.questions_of(headings)):
        key = next((given.heading for given, _unit in _meanings(question)), None)
        # A survey may have both a county and a district. No design rests on either.
        if key and not (key in REGISTER_FACTS and key in matched.values()):
            matched[place] = key
    register_columns.add_survey_columns(matched, headings, first_cells)
    return matched | {place: name for place, name in enumerate(headings) if name == ASSUMED}


def stated_unit(heading: str, given: Field) -> SheetUnit | None:
    """Return the unit of a column that is read as `given`, or None if the user must be asked.

    The end of an unknown heading isn't trusted, as `Need, 1000 gal/day` isn't in gallons a day.
    """
    if len(given.units) == 1:
        return given.units[0]
    bracket = re.search(r"[(\[]([^()\[\]]*)[)\]]\W*$", heading[-200:])
    question = register_columns.question_with_unit(heading)
    stated = [unit for _field, unit in _meanings(question) if unit in given.units]
    stated += [unit for unit in given.units if bracket and unit.is_written(words_of(bracket[1]))]
    return next(iter(stated), None)
