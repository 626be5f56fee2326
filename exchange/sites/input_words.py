"""The label of any input of a site, and its value in the reader's units, as its form shows them."""

from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from common.text import quantities
from common.text.default_names import named
from common.text.digits import significant
from economics.engine.assumable import part_of
from economics.engine.description import SiteDescription
from economics.engine.studies.keys import Key, Limits, Path, value_at
from economics.engine.studies.units import is_money, quantity_of
from economics.models.finance.ranking import criterion_label
from projects.models.inputs import stored_fields

TITLES = {
    "": _("Place"),
    "water": _("Water"),
    "well": _("Well"),
    "wind": _("Wind"),
    "siting": _("Trees and buildings"),
    "obstacle": _("Obstacle"),
    "sun": _("Sun"),
    "wind_pump": _("Wind pump"),
    "hourly": _("Hour by hour"),
    "demand_plan": _("Demand"),
    "people": _("People"),
    "livestock": _("Livestock"),
    "crops": _("Crop"),
    "climate": _("Climate"),
    "irrigation": _("Irrigation"),
    "well_test": _("Well test"),
    "money": _("Financial inputs"),
    "annuity_table": _("Annuity table"),
    "entry": _("Annuity factor"),
    "owned": _("Existing equipment"),
    "catalogue": _("Catalogue"),
    "mill": _("Windmill"),
    "scheme": _("The rest of the scheme"),
    "option": _("Pump"),
    "mill_price": _("Price of a windmill"),
    "component": _("Component"),
    "farm": _("Farm"),
    "plan": _("Plan"),
    "crop": _("Crop"),
    "loan": _("Loan"),
    "overhaul": _("Overhaul"),
    "tariff": _("Village tariff"),
    "lifecycle": _("Life-cycle cost"),
    "electricity": _("Wind electricity"),
    "credit": _("Tax credit"),
    "ranking": _("Criteria"),
    "criterion": _("Criterion"),
    "score": _("Score"),
    "pair": _("Comparison"),
    "assumed": _("Assumed"),
}
"""Of the site file's tables, and of one row of each of its lists."""
_LABELS = {
    "use": _("Use of the water"),
    "measured_roughness_m": _("Roughness at the anemometer"),
    "site_roughness_m": _("Roughness at the pump"),
    "record_sha256": _("Wind record"),
    "clearness_index": _("Clearness index"),
    "downtime_days_per_year": _("Downtime"),
    "curve": _("Your own output curve"),
    "demand_profile": _("Hours of water use"),
    "effective_rain_mm_per_month": _("Effective rain"),
    "nominal_interest_percent": _("Nominal interest rate"),
    "criterion": _("Criterion"),
    "format": _("Format"),
}
"""For keys whose label on a form leans on the field before it, or that have none."""
_UNSTORED_LABELS = {
    "name": _("Name"),
    "interest_percent": _("Interest"),
    "life_years": _("Service life"),
    "factor": _("Annuity factor"),
    "investment": _("Price"),
    "source": _("Source"),
    "estimated": _("An estimate"),
    "inputs": _("Inputs"),
    "people": _("People"),
}
"""For the keys of rows that are stored as JSON."""
_USES = {"water-supply": _("Water supply"), "irrigation": _("Irrigation")}
_CRITERION_NAMES = (
    ("criterion", "name"),
    ("score", "criterion"),
    ("pair", "first"),
    ("pair", "second"),
)
_NOT_AMOUNTS = ("year", "price_year", "break_even_by_year", "seed")
_DIGITS = 6
_ASSUMED = ("assumed", "inputs")
_NAMED_ALONE = ("", "water", "wind", "sun")
"""The tables whose labels are clear without the table's title."""


@dataclass(frozen=True)
class Input:
    """One input of a site, with its label, its unit and its value for display."""

    site: SiteDescription
    path: Path

    @property
    def key(self) -> Key:
        return Key(self.path, Limits())

    @property
    def label(self) -> str:
        return label_of(self._part, self.key.name)

    @property
    def is_assumed(self) -> bool:
        return str(self.key) in self.site.assumed.inputs

    @property
    def unit(self) -> str:
        if self.path == _ASSUMED:
            return ""
        if isinstance(self._stored[0], tuple):
            return " → ".join(column.unit for column in self._columns)
        if isinstance(self._stored[0], str):
            return ""
        priced = isinstance(self._field, models.DecimalField) or is_money(self.site, self.key)
        currency = self.site.money.currency if priced and self.site.money else ""
        return quantities.symbol(self._quantity, currency) or currency

    @property
    def values(self) -> list[float | str | None]:
        """Return the value as spreadsheet cells: numbers in `unit`, or words."""
        return [
            quantities.shown(self._quantity, value) if self._is_amount(value) else self._text(value)
            for value in self._stored
        ]

    @property
    def text(self) -> str:
        """Return the value as text without its unit. Twelve equal months are written once."""
        stored = self._stored[:1] if len(set(self._stored)) == 1 else self._stored
        return "; ".join(map(self._text, stored))

    @property
    def _stored(self) -> tuple[Any, ...]:
        value = value_at(self.site, self.path)
        return value if isinstance(value, tuple) else (value,)

    @property
    def _columns(self) -> list["Input"]:
        """Return the cells of the first row of a curve or a table."""
        return [Input(self.site, (*self.path, 0, n)) for n in range(len(self._stored[0]))]

    @property
    def _quantity(self) -> str:
        return quantity_of(self.site, self.key)

    @property
    def _part(self) -> Any:
        return type(value_at(self.site, self.key.table))

    @property
    def _field(self) -> Any:
        return stored_fields(self._part).get(self.key.name)

    @property
    def _choices(self) -> dict[Any, Any]:
        return _USES if self.path == ("use",) else dict(getattr(self._field, "flatchoices", ()))

    def _is_amount(self, value: Any) -> bool:
        plain = not self._choices and self.key.name not in _NOT_AMOUNTS
        return plain and isinstance(value, int | float) and not isinstance(value, bool)

    def _text(self, value: Any) -> str:
        if value is None:
            return quantities.UNKNOWN
        if isinstance(value, bool):
            return str(_("Yes") if value else _("No"))
        if isinstance(value, tuple):
            return "\u00a0→\u00a0".join(map(Input._text, self._columns, value))
        if self._is_amount(value):
            typed = quantities.to_typed(self._quantity, value)
            return significant(float(typed.replace(quantities.separators()[0], ".")), _DIGITS)
        if self.path == _ASSUMED:
            return assumed_label(value)
        if self.path[0] == "ranking" and self.path[1::2] in _CRITERION_NAMES:
            return criterion_label(value)
        return (
            value[:8] if self.key.name == "record_sha256" else str(self._choices.get(value, value))
        )


def label_of(part: Any, key: str) -> str:
    field = stored_fields(part).get(key)
    return str(_LABELS.get(key) or capfirst(field.verbose_name if field else _UNSTORED_LABELS[key]))


def assumed_label(key: str) -> str:
    """Return the label of an input that can be assumed, by its dotted key."""
    if key == "well.yield_m3_per_hour":
        # Its label already names its table.
        return str(_("Well yield"))
    table, _dot, name = key.rpartition(".")
    label = label_of(part_of(SiteDescription, table), name)
    return label if table in _NAMED_ALONE else join_headings(str(TITLES[table]), label)


def title_of(site: SiteDescription, table: Path) -> str:
    """Return the title of a table or a row, such as `Farm: Loan 2`, or the row's own name."""
    titles = []
    for depth, step in enumerate(table, 1):
        if isinstance(step, str):
            titles.append(str(TITLES[step]))
        elif name := getattr(value_at(site, table[:depth]), "name", None):
            titles[-1] = criterion_label(name) if table[0] == "ranking" else named(name)
        else:
            titles[-1] += f" {step + 1}"
    return join_headings(*titles) if titles else str(TITLES[""])


def join_headings(first: str, *others: str) -> str:
    """Join headings with colons, spaced as the active language requires."""
    if not others:
        return first
    return _("%(heading)s: %(item)s") % {"heading": first, "item": join_headings(*others)}
