"""Model fields for quantities, monthly values and money."""

from contextlib import suppress
from typing import Any

import pydantic_core
from django.db import models

from common.engine.numbers import MONEY_DECIMALS


class MonthlyField(models.JSONField):
    """A model field for twelve numbers from January, with null for an unknown month."""


class LargeJSONField(models.JSONField):
    """A JSON field that is parsed in less than half the time. Migrations see a plain one."""

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        if isinstance(value, str) and value.startswith("{"):
            with suppress(ValueError):
                return pydantic_core.from_json(value)
        return super().from_db_value(value, expression, connection)

    def deconstruct(self) -> Any:
        name, _path, arguments, options = super().deconstruct()
        return name, "django.db.models.JSONField", arguments, options


def number_field(label: Any, help_text: Any = "", *, required: bool = False) -> Any:
    """Return a model field for a number whose unit comes from the field's name.

    Its limits come from the site description.
    """
    return models.FloatField(label, help_text=help_text, null=not required, blank=not required)


def whole_field(label: Any, help_text: Any = "") -> Any:
    return models.IntegerField(label, help_text=help_text, null=True, blank=True)


def monthly_field(label: Any, help_text: Any = "", *, required: bool = False) -> Any:
    return MonthlyField(label, help_text=help_text, null=not required, blank=not required)


def money_field(label: Any, help_text: Any = "", *, required: bool = False) -> Any:
    return models.DecimalField(
        label,
        help_text=help_text,
        null=not required,
        blank=not required,
        max_digits=24,
        decimal_places=MONEY_DECIMALS,
    )
