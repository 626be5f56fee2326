"""Helpers for forms that have amounts of money."""

from django import forms
from django.db import models

from common.forms.fields import TypedField
from common.text import quantities


def typed(form: forms.BaseForm, name: str) -> TypedField:
    field = form.fields[name]
    assert isinstance(field, TypedField)
    return field


def put_in_currency(form: forms.ModelForm, currency: str, **rates: str) -> None:
    """Show the currency on each of the form's money fields.

    `rates` has the quantities of the fields whose names do not show their unit.
    """
    for column in form.instance._meta.concrete_fields:
        if isinstance(column, models.DecimalField) and column.name in form.fields:
            field = typed(form, column.name)
            field.quantity, field.currency = rates.get(column.name, column.name), currency
            if currency and not quantities.symbol(field.quantity):
                field.label = f"{field.label} ({currency})"


def follow_choice(field: TypedField, quantity: str) -> None:
    """Set the quantity of a field whose unit is chosen in another field.

    Its label states no unit, because it cannot follow that choice.
    """
    field.quantity, field.states_unit = quantity, False
