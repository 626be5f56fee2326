"""A form field for any input that can be assumed, made from the field that stores it."""

from decimal import Decimal
from itertools import groupby
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext as _

from common.engine.messages import gettext_noop
from common.forms.fields import typed_field
from common.text import quantities
from economics.engine.assumable import assumable_keys
from economics.engine.description import SiteDescription
from economics.systems.inputs.assumed import models_by_table
from exchange.sites.input_words import TITLES, assumed_label
from projects.engine.assumed import PEOPLE, stored_at
from projects.models import Site
from sizing.engine.demand_plan import PERSON_L_PER_DAY
from sizing.inputs.fields import TerrainField
from sizing.pumps.wording import with_quantities

USUAL = (
    PEOPLE,
    "water.static_level_m",
    "water.lift_above_ground_m",
    "well.yield_m3_per_hour",
    "wind.site_roughness_m",
)
_PEOPLE_HELP = with_quantities(
    gettext_noop("If a site has no demand, %(each_l_per_day)s is assumed for each person."),
    each_l_per_day=PERSON_L_PER_DAY,
)


def column_of(key: str) -> Any:
    table, name = stored_at(key)
    return (models_by_table()[table] if table else Site)._meta.get_field(name)


def is_amount(key: str) -> bool:
    return isinstance(column_of(key), models.DecimalField)


def grouped_keys() -> list[tuple[str, list[tuple[str, str]]]]:
    """Return every assumable input with its label, grouped by table, as choices for a select."""
    tables = groupby(assumable_keys(SiteDescription), lambda key: stored_at(key)[0])
    return [(str(TITLES[t]), [(key, assumed_label(key)) for key in keys]) for t, keys in tables]


def field_for(key: str, currency: str) -> forms.Field:
    """Return the form field for one assumed input.

    An empty field assumes nothing, so the field has no help text about defaults.
    """
    column, label, nothing = column_of(key), assumed_label(key), _("Assume nothing")
    field: forms.Field
    if key.endswith("roughness_m"):
        field = TerrainField(None, nothing)
        label = str(column.verbose_name)
    elif typed := typed_field(column):
        field = typed
        if is_amount(key):
            typed.currency = currency
            label = label if quantities.symbol(column.name) else f"{label} ({currency})"
    elif isinstance(column, models.BooleanField):
        field = forms.TypedChoiceField(
            choices={"": nothing, "1": _("Yes"), "0": _("No")}, coerce="1".__eq__, empty_value=None
        )
    else:
        choices = [("", nothing), *column.flatchoices]
        field = forms.TypedChoiceField(choices=choices, empty_value=None)
    field.label, field.required = label, False
    field.help_text = _help_for(key)
    return field


def _help_for(key: str) -> Any:
    if key == PEOPLE:
        return _PEOPLE_HELP
    if key == "well.yield_m3_per_hour":
        return _("The flow that the well can supply continuously.")
    return column_of(key).help_text if key in USUAL else ""


def as_stored(value: Any) -> Any:
    """Return a cleaned value in the form that job parameters and marks store."""
    return float(value) if isinstance(value, Decimal) else value


def as_text(field: forms.Field, value: Any) -> str:
    """Return a cleaned value with its unit, for the project's History."""
    if choices := getattr(field.widget, "choices", None):
        return str(dict(choices)[str(int(value) if isinstance(value, bool) else value)])
    typed: Any = field
    unit = quantities.symbol(typed.quantity, typed.currency) or typed.currency
    return f"{typed.write(value)} {unit}".strip()
