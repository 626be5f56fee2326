"""Form fields for numbers as people type them. They get their units from `quantities`."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from common.engine import limits
from common.engine.messages import InputError
from common.engine.numbers import MONEY_DECIMALS, split_row
from common.model_fields import MonthlyField
from common.text import quantities
from common.text.preferences import TYPED_IN, current_system

LONGEST_TEXT = 1000
LONGEST_LINE = 70
DECIMAL_MARK = "decimal_mark"
"""A form says here how it wrote its numbers, as the language may change while it is open."""

_MARK_IN_A_NUMBER = re.compile(r"(?<=\d)[.,](?=\d)")
_OTHER_MARK = {".": ",", ",": "."}


def _hidden(name: str, value: str) -> SafeString:
    return format_html('<input type="hidden" name="{}" value="{}">', name, value)


def typed_in() -> SafeString:
    """Return the hidden inputs that make a form be read in the units it was shown in."""
    return _hidden(TYPED_IN, current_system())


class _BoundTypedField(forms.BoundField):
    """A bound field that looks up its unit for each request.

    A field that is declared on a class outlives the request.
    """

    field: "TypedField"

    def __init__(self, form: forms.BaseForm, field: "TypedField", name: str) -> None:
        super().__init__(form, field, name)
        if field.states_unit and (symbol := quantities.symbol(field.quantity, field.currency)):
            self.label = f"{self.label} ({symbol})"

    @property
    def data(self) -> Any:
        """Return the submitted text, with the reader's decimal mark."""
        text, sent_with = super().data, self.form.data.get(DECIMAL_MARK)
        if isinstance(text, str) and sent_with == _OTHER_MARK[quantities.separators()[0]]:
            return _MARK_IN_A_NUMBER.sub(lambda mark: _OTHER_MARK[mark[0]], text)
        return text

    def as_widget(self, *args: Any, **options: Any) -> SafeString:
        typed = [field for field in self.form.fields.values() if isinstance(field, TypedField)]
        converted = (field for field in typed if field.converted)
        widget = super().as_widget(*args, **options)
        if self.field in typed[:1]:
            widget += _hidden(DECIMAL_MARK, quantities.separators()[0])
        return widget + typed_in() if next(converted, None) is self.field else widget


class TypedField(forms.Field):
    """The base of the fields for numbers with units. Refused text stays as it was typed."""

    bound_field_class = _BoundTypedField
    states_unit = True
    longest_text = LONGEST_TEXT

    def __init__(self, quantity: str, *, currency: str = "", **options: Any) -> None:
        super().__init__(**options)
        self.quantity, self.currency = quantity, currency

    @property
    def converted(self) -> bool:
        """Whether what is typed here depends on the reader's units."""
        return quantities.depends_on_units(self.quantity)

    def quantity_at(self, place: str) -> str:
        """Return the quantity of the number at a problem's path within this field."""
        return self.quantity

    def read(self, text: str) -> Any:
        raise NotImplementedError

    def write(self, value: Any) -> str:
        raise NotImplementedError

    def prepare_value(self, value: Any) -> Any:
        return value if value is None or isinstance(value, str) else self.write(value)

    def to_python(self, value: Any) -> Any:
        text = str(value or "")
        if not text.strip():
            return None
        if len(text) > self.longest_text:
            raise ValidationError(_("This entry is too long for this field."))
        try:
            return self.read(text)
        except InputError as error:
            raise ValidationError([quantities.say(p.message) for p in error.problems]) from None


class NumberField(TypedField):
    """A field for one number, in the reader's units."""

    def __init__(self, quantity: str, kind: type = float, **options: Any) -> None:
        super().__init__(quantity, **options)
        self.kind = kind
        # A phone's decimal keypad has no minus sign.
        if not quantity.endswith(("_deg", "offset_hours", "altitude_m", "_percent")):
            self.widget.attrs["inputmode"] = "decimal"

    def read(self, text: str) -> Any:
        number = quantities.from_typed(self.quantity, text, self.currency)
        if abs(number) >= 10**14:
            raise ValidationError(_("This number is too large."))
        if self.kind is int and number != int(number):
            raise ValidationError(_("Enter a whole number."))
        return round(number, MONEY_DECIMALS) if self.kind is Decimal else self.kind(number)

    def write(self, value: Any) -> str:
        return quantities.to_typed(self.quantity, value)


class RowField(TypedField):
    """A field for one number or twelve, typed or pasted from a spreadsheet."""

    wide = False
    """Whether it gets a line to itself even though it may be left empty."""

    def read(self, text: str) -> Any:
        return quantities.row_from_typed(self.quantity, text)

    def write(self, value: Any) -> str:
        return quantities.row_to_typed(self.quantity, value)


class ListField(TypedField):
    """A field for a list of numbers of any length."""

    def read(self, text: str) -> Any:
        return quantities.list_from_typed(self.quantity, text)

    def write(self, value: Any) -> str:
        return quantities.list_to_typed(self.quantity, value)


class PointsField(TypedField):
    """A field for lines of two to four numbers, as pasted from a spreadsheet."""

    longest_text = LONGEST_LINE * max(limits.CURVE_POINTS, limits.PUMP_TABLE_ROWS)

    def __init__(self, *columns: str, **options: Any) -> None:
        super().__init__("", widget=forms.Textarea({"rows": 4}), **options)
        self.columns = columns

    @property
    def converted(self) -> bool:
        return any(map(quantities.depends_on_units, self.columns))

    def quantity_at(self, place: str) -> str:
        column = place.partition(".")[2]
        return self.columns[int(column) - 1 if column.isdigit() else 0]

    def read(self, text: str) -> Any:
        points = []
        for line in filter(str.strip, text.splitlines()):
            cells = [cell for cell in split_row(line) if cell]
            if len(cells) != len(self.columns):
                fault = _("Each line must have two numbers. Correct the line “%(line)s”.")
                if len(self.columns) == 3:
                    fault = _("Each line must have three numbers. Correct the line “%(line)s”.")
                if len(self.columns) == 4:
                    fault = _("Each line must have four numbers. Correct the line “%(line)s”.")
                raise ValidationError(fault, params={"line": line.strip()[:40]})
            pairs = zip(self.columns, cells, strict=True)
            points.append([float(quantities.from_typed(*pair, beside=cells)) for pair in pairs])
        return points

    def write(self, value: Any) -> str:
        return "\n".join("; ".join(map(quantities.to_typed, self.columns, p)) for p in value)


_NUMBER_KINDS = {models.FloatField: float, models.IntegerField: int, models.DecimalField: Decimal}


def typed_field(field: models.Field) -> TypedField | None:
    """The typed field for a model field that holds numbers, or None for any other."""
    label = str(field.verbose_name)
    options: dict[str, Any] = {
        "label": label,
        "help_text": field.help_text,
        "required": not field.blank,
    }
    if isinstance(field, MonthlyField):
        return RowField(field.name, **options)
    if type(field) in _NUMBER_KINDS and not field.choices:
        return NumberField(field.name, _NUMBER_KINDS[type(field)], **options)
    return None


def show_fallbacks(form: forms.BaseForm, values: Mapping[str, Any]) -> None:
    """Show in each empty field, greyed, the value that it falls back on."""
    for name, value in values.items():
        field = form.fields.get(name)
        if isinstance(field, TypedField) and value is not None:
            field.widget.attrs["placeholder"] = field.write(value)
