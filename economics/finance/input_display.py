"""An analysis's inputs as text, for the page that shows them beside its answer."""

from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from common.text import quantities
from common.text.default_names import named
from common.text.digits import exact, significant
from economics.models.finance import AnalysisTable, ListRow, RankingCriterion
from projects.models.inputs import InputRow


def given_inputs(table: AnalysisTable, currency: str) -> list[tuple[str, str]]:
    lines = [(f.verbose_name, _text(table, f, currency)) for f in _input_fields(type(table))]
    return [(label, text) for label, text in lines if text]


def as_columns(model: type[ListRow], rows: list[Any], currency: str) -> dict[str, Any]:
    """Return a list's rows as a table, without the columns that are empty in every row."""
    columns = {}
    for field in _input_fields(model):
        texts = [_text(row, field, currency) for row in rows]
        if field.name == "option":
            texts = [named(text) or _("Every pump") for text in texts]
        if any(texts):
            columns[field.verbose_name] = texts
    lines = list(zip(rows, zip(*columns.values(), strict=True), strict=True))
    return {"key": model.KEY, "headings": list(columns), "lines": lines}


def _input_fields(model: type[InputRow]) -> list[Any]:
    return [f for f in model._meta.concrete_fields if f.name in model.PART.model_fields]


def _text(row: InputRow, field: Any, currency: str) -> str:
    """Return an input as it was entered, or nothing if it was left out."""
    name, value = field.name, getattr(row, field.name)
    if isinstance(row, RankingCriterion) and name == "name":
        return str(row)
    if value is None or value == "" or value is False:
        return ""
    if value is True:
        return _("Yes")
    if field.choices:
        return str(getattr(row, f"get_{name}_display")())
    if isinstance(field, models.DecimalField):
        return f"{_number(name, value)}\u00a0{quantities.symbol(name, currency) or currency}"
    if isinstance(value, list):
        return "; ".join(f"{_quantity('m_s', v)}: {_quantity('kw', power)}" for v, power in value)
    return _quantity(name, value) if isinstance(value, int | float) else str(value)


def _number(name: str, value: float | Decimal) -> str:
    converted = quantities.shown(name, value)
    return exact(value) if converted == float(value) else significant(converted, 5)


def _quantity(name: str, value: float) -> str:
    return quantities.with_unit(name, _number(name, value))
