"""What the forms that hold money share."""

from django import forms
from django.db import models

from common.forms.fields import TypedField
from common.text import quantities


def typed(form: forms.BaseForm, name: str) -> TypedField:
    field = form.fields[name]
    assert isinstance(field, TypedField)
    return field


def put_in_currency(form: forms.ModelForm, currency: str, **rates: str) -> None:
    """Give each sum of money its currency. `rates` has the quantities that names don't tell."""
    for column in form.instance._meta.concrete_fields:
        if isinstance(column, models.DecimalField) and column.name in form.fields:
            field = typed(form, column.name)
            field.quantity, field.currency = rates.get(column.name, column.name), currency
            if currency and not quantities.symbol(field.quantity):
                field.label = f"{field.label} ({currency})"


def follow_choice(field: TypedField, quantity: str) -> None:
    """For a field whose unit is chosen in another one. Its label can't follow, so states none."""
    field.quantity, field.states_unit = quantity, False
