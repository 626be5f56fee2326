"""Rows that hold part of a site's description, in fields named like the site file's keys."""

from decimal import Decimal
from functools import cache
from typing import Any, ClassVar

from django.apps import apps
from django.db import models
from pydantic import BaseModel

from common.engine.numbers import MONEY_DECIMALS
from projects.models.base import Versioned


class InputRow(Versioned):
    """A row that stores one part of a site's description."""

    PART: ClassVar[type[BaseModel]]
    """The part of the description whose keys this row stores."""

    class Meta:
        abstract = True

    @classmethod
    def stored_keys(cls) -> list[str]:
        return list(_stored_keys(cls))

    def as_table(self) -> dict[str, Any]:
        """The keys that were given, as a site file would hold them."""
        table = {}
        for key in self.stored_keys():
            value = getattr(self, key)
            usual_flag = isinstance(value, bool) and value == self.PART.model_fields[key].default
            if value is not None and value != "" and not usual_flag:
                table[key] = float(value) if isinstance(value, Decimal) else value
        return table

    @classmethod
    def values_from(cls, part: BaseModel) -> dict[str, Any]:
        """The field values that store `part`. Keys that it leaves out are empty."""
        table = part.model_dump(mode="json", exclude_unset=True, include=set(cls.stored_keys()))
        values = {}
        for key in cls.stored_keys():
            field, value = cls._meta.get_field(key), table.get(key)
            if value is None and not getattr(field, "null", False):
                value = "" if getattr(part, key) is None else getattr(part, key)
            elif isinstance(field, models.DecimalField) and value is not None:
                value = round(Decimal(repr(value)), MONEY_DECIMALS)
            values[key] = value
        return values


@cache
def _stored_keys(model: type[InputRow]) -> list[str]:
    return [f.name for f in model._meta.concrete_fields if f.name in model.PART.model_fields]


@cache
def stored_fields(part: type[BaseModel]) -> dict[str, Any]:
    """The model fields that store this part's keys."""
    rows = [row for row in apps.get_models() if issubclass(part, getattr(row, "PART", ()))]
    return {field.name: field for row in reversed(rows) for field in row._meta.concrete_fields}
