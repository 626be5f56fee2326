"""Conversion of a spreadsheet's rows to the tables of site files."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from common.engine.messages import InputError, Message, Problem, gettext_noop
from common.engine.validation import validate
from common.spreadsheets import Row
from common.spreadsheets.cells import is_nothing, is_placeholder
from common.spreadsheets.unit_and_total_rows import is_total
from economics.engine.description import Money
from exchange.engine import sheet_words
from exchange.engine.assumed_cells import ASSUMED, repeats_an_assumption
from exchange.engine.sheet_units import SheetUnit, words_of
from exchange.engine.site_columns import DEMAND, FIELDS, PLACE, WIND, WPDX_PLACE, plain
from projects.engine.assumed import dotted
from projects.engine.place import REGISTER_FACTS, RegisterFacts
from sizing.engine.demand_plan import People, demand_of_people
from sizing.engine.description import PhysicalSite

Tables = dict[str, Any]
Units = Mapping[str, SheetUnit]
"""Of each column that has one, by the heading of its field."""
_MONTHLY = {"pumping_height_m", "static_level_m", "drawdown_m", "irradiation_kwh_m2_per_day"}
_REPLACES = {
    "irradiation_kwh_m2_per_day": ("clearness_index",),
    "real_interest_percent": ("nominal_interest_percent", "inflation_percent"),
}
_SIDES = {"latitude_deg": "ns", "longitude_deg": "ew"}
_LIMITS = ("gt", "ge", "lt", "le")
_MOST_NOTES = 10
_CHOICES = {
    key: {
        plain(name): value for value, names in known.items() for name in (value, *names.split(","))
    }
    for key, known in sheet_words.CHOICES.items()
}
_VOCABULARY = {*_CHOICES, "water_source", "works"}
"""Columns in which NA or `null` can't be a name."""


@dataclass
class SiteRow:
    """One row of a spreadsheet of sites, with its cells and its problems."""

    line: int
    cells: dict[str, Any] = field(default_factory=dict)
    """Text or a float for each field that the row fills."""
    problems: list[tuple[str, Message]] = field(default_factory=list)
    """Each with the heading of its field, which is empty for the row as a whole."""

    @property
    def reference(self) -> str:
        return str(self.cells.get("reference", ""))

    @classmethod
    def read(cls, row: Row, units: Units) -> "SiteRow":
        read = cls(row.line, {}, list(row.problems))
        for heading, value in row.values.items():
            found: Any = value
            if isinstance(value, Decimal):
                found = _number(heading, value, row.units.get(heading, ""), units.get(heading))
            elif isinstance(value, datetime.date):
                found = value.isoformat()
            elif heading != "name" and (is_nothing if heading in _VOCABULARY else is_placeholder)(
                value
            ):
                continue
            elif heading in _CHOICES:
                found = _choice(_CHOICES[heading], value)
            if isinstance(found, Message):
                read.problems.append((heading, found))
            else:
                read.cells[heading] = found
        if assumed := read.cells.pop(ASSUMED, ""):
            # What an export says is assumed counts as an empty cell, until somebody edits it.
            for heading in read.cells.keys() & FIELDS.keys():
                key = dotted(FIELDS[heading].table, FIELDS[heading].key)
                if repeats_an_assumption(assumed, key, read.cells[heading]):
                    del read.cells[heading]
        return read

    def over(self, tables: Tables) -> Tables:
        """Return a site's tables with this row's cells applied. An empty cell changes nothing.

        A number of people sets a demand only at a site that has none. A visit that is older than
        the site's last visit changes nothing that the later visit recorded.
        """
        merged = {name: dict(table) for name, table in tables.items()}
        cells = {h: value for h, value in self.cells.items() if h in FIELDS}
        if self.is_outdated(place := tables.get(PLACE, {})):
            known = {key for key in REGISTER_FACTS if place.get(key)} | {"works"}
            cells = {heading: value for heading, value in cells.items() if heading not in known}
        if (people := cells.get("people")) is not None:
            cells["people"] = round(people)
            if not any(tables.get(DEMAND[0], {}).get(DEMAND[1], ())):
                cells.setdefault("demand_m3_per_day", demand_of_people(people)[0])
        for heading in sorted(cells, key=lambda heading: FIELDS[heading].month):
            given, value = FIELDS[heading], cells[heading]
            table = merged.setdefault(given.table, {})
            if given.month:
                months = list(table.get(given.key) or [None] * 12)
                months[given.month - 1] = value
                value = months
            elif given.key in _MONTHLY or (given.table, given.key) in (DEMAND, WIND):
                value = [value] * 12
            table[given.key] = value
            for key in _REPLACES.get(given.key, ()):
                table.pop(key, None)
        place = merged.setdefault(PLACE, {})
        if "name" not in place and self.reference:
            where = self.cells.get(WPDX_PLACE) or self.cells.get("district", "")
            place["name"] = f"{where} {self.reference}".strip()[-200:]
        return merged

    def is_outdated(self, place: Mapping[str, Any]) -> bool:
        """Return whether the row records a visit before the site's last visit."""
        return "seen_on" in self.cells and self.cells["seen_on"] < (place.get("seen_on") or "")

    def check(self, tables: Tables, units: Units) -> None:
        """Record the problems of `tables`. A site may lack its demand, its head or its wind."""
        site = {**tables[PLACE], **{name: t for name, t in tables.items() if name != PLACE}}
        water, wind = dict(site.get("water", {})), dict(site.get("wind", {}))
        site |= {"water": water, "wind": wind, "use": water.pop("use", "water-supply")}
        site.pop("status", None)
        people = site.pop("people", None)
        facts = {key: value for key in REGISTER_FACTS if (value := site.pop(key, None))}
        gives_demand = self.gives(DEMAND) or "people" in self.cells
        if not (gives_demand or any(water.get(DEMAND[1], ()))):
            months = wind.get(WIND[1], ())
            water[DEMAND[1]] = [float(bool(mean)) for mean in months] if any(months) else 1
        if not (self.gives(WIND) or any(wind.get(WIND[1], ()))):
            wind[WIND[1]] = 1
        if not water.keys() & {"pumping_height_m", "static_level_m"}:
            water["static_level_m"] = 1
        sizes = {heading: float(unit.unit.size) for heading, unit in units.items()}
        for part, table, prefix in (
            (Money, site.pop("money", None), "money."),
            (People, None if people is None else {"count": people}, "people"),
            (RegisterFacts, facts, ""),
            (PhysicalSite, site, ""),
        ):
            try:
                if table is not None:
                    validate(part, table)
            except InputError as error:
                # A demand that comes from people has its limit in people.
                sizes["people"] = 1 if part is People else demand_of_people(1)[0]
                for problem in error.problems:
                    heading = self._blamed(problem, prefix)
                    self.problems.append(
                        (heading, _as_typed(problem.message, sizes.get(heading, 1)))
                    )
        self.problems = list({(h, str(m)): (h, m) for h, m in self.problems}.values())

    def gives(self, path: tuple[str, str]) -> bool:
        """Return whether the row has a demand or a wind value for any month."""
        return bool(self._months_given(path))

    def gives_all_months(self, path: tuple[str, str]) -> bool:
        months = self._months_given(path)
        return 0 in months or len(months) == 12

    def _months_given(self, path: tuple[str, str]) -> set[int]:
        """Return the months that have a value, with 0 for a cell that applies to all months."""
        return {f.month for h, f in FIELDS.items() if h in self.cells and (f.table, f.key) == path}

    def _blamed(self, problem: Problem, prefix: str) -> str:
        """Return the heading of the cell that must change to correct a problem."""
        if prefix in FIELDS:
            return prefix
        for path in problem.paths:
            key, month = re.sub(r"\.\d+$", "", prefix + path), path.rpartition(".")[2]
            if key == ".".join(WIND) and "months" in problem.message.values and self.gives(WIND):
                # Of the months that lack wind, the first stands for them all.
                first = problem.message.values["months"][0]
                month = str(first) if self._months_given(WIND) != {0} else month
            fields = [f for f in FIELDS.values() if f"{f.table}.{f.key}".lstrip(".") == key]
            whole = [f.heading for f in fields if not f.month and f.heading in self.cells]
            by_people = ["people"] if key == ".".join(DEMAND) and "people" in self.cells else []
            one = [f.heading for f in fields if str(f.month) == month]
            if found := one or whole or by_people or [f.heading for f in fields if len(fields) < 2]:
                return found[0]
        return ""


def read_rows(rows: Sequence[Row], units: Units) -> tuple[list[SiteRow], list[Message]]:
    """Return the rows that are sites, and notes on the rows that are not or may not be."""
    sites, notes = [], []
    widest = max(len(row.values) for row in rows)
    for row in rows:
        site, line = SiteRow.read(row, units), {"line": row.line}
        labels = [row.values[key] for key in ("reference", "name") if key in row.values]
        alone = bool(labels) and len(row.values) == 1 and not row.problems
        divider = (alone and not any(map(words_of, labels))) or not (row.values or row.problems)
        if divider or (labels and all(map(is_total, labels))):
            text = gettext_noop("Row %(line)s is a total or a separator, so it is not imported.")
            notes.append(Message("not-a-site", text, line))
            continue
        if row is rows[0] and not labels and row.problems and "" not in row.units.values():
            text = gettext_noop(
                "If this row contains units, check that they match the units below, and then "
                "remove the row."
            )
            site.problems.insert(0, ("", Message("units-row", text)))
        elif alone and widest > 2:
            text = gettext_noop(
                "Row %(line)s has only one cell, and is read as a site. If it is a remark, start "
                "it with #."
            )
            notes.append(Message("lone-cell", text, line))
        if site.reference and is_nothing(site.reference):
            text = gettext_noop(
                "Row %(line)s has the reference “%(typed)s”. If this means that the site has no "
                "reference, leave the cell empty."
            )
            notes.append(Message("odd-reference", text, line | {"typed": site.reference}))
        sites.append(site)
    return sites, notes[:_MOST_NOTES]


def _number(heading: str, value: Decimal, beside: str, unit: SheetUnit | None) -> float | Message:
    """Parse a cell's number, which may have its column's unit or a hemisphere's letter."""
    words, sides = words_of(beside), list(_SIDES.get(heading, ""))
    if "".join(words) in sides and value >= 0:
        return -float(value) if "".join(words) == sides[1] else float(value)
    if not beside or (unit and (unit.is_written(words) or (sides and beside in "°º"))):
        return unit.to_metric(value) if unit else float(value)
    if sides:
        text = gettext_noop(
            "Enter decimal degrees, with either a sign or one of the letters %(letters)s."
        )
        return Message("wrong-side", text, {"letters": ", ".join(sides).upper()})
    text = gettext_noop(
        "“%(typed)s” does not match this column's unit. Enter the number without a unit."
    )
    return Message("wrong-unit", text, {"typed": beside[:40]})


def _as_typed(message: Message, size: float) -> Message:
    """Return the message with any limit converted to the unit of the cell that exceeds it."""
    limits = {k: f"{float(v) / size:.7g}" for k, v in message.values.items() if k in _LIMITS}
    return replace(message, values=message.values | limits)


def _choice(known: Mapping[str, str], typed: str) -> str | Message:
    text = gettext_noop("“%(typed)s” is not one of %(expected)s.")
    values = {"typed": typed[:40], "expected": ", ".join(dict.fromkeys(known.values()))}
    return known.get(plain(typed)) or Message("unknown-choice", text, values)
