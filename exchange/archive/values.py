"""Conversion of a model field's value to JSON and back."""

import base64
import datetime
import json
import math
import re
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

_LARGEST_WHOLE = 10**9
_UNSTORABLE = re.compile(r"(?<!\\)(?:\\\\)*\\u(?:0000|[dD][89a-fA-F])")
_JSON_TYPES: dict[type, tuple[type, ...]] = {
    models.BooleanField: (bool,),
    models.IntegerField: (int,),
    models.FloatField: (int, float),
}


def to_line(row: dict[str, Any]) -> bytes:
    text = json.dumps(row, ensure_ascii=False, separators=(",", ":"), default=_as_text)
    return f"{text}\n".encode()


def _as_text(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, datetime.date):
        return value.isoformat()
    raise TypeError(f"An archive can't hold a {type(value).__name__}.")


def from_line(line: bytes) -> dict[str, Any]:
    text = line.decode()
    if "\\u" in text and _UNSTORABLE.search(text):
        raise ValueError("a character that can't be stored")
    row = json.loads(text, parse_float=_finite, parse_constant=_finite)
    if not isinstance(row, dict):
        raise ValueError("not a table of keys")
    return row


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text[:20]} is not a real number")
    return number


def read_value(field: Any, given: Any) -> Any:
    """Return a field's value from JSON. Raises ValueError, naming the field, if it is invalid."""
    try:
        return _read(field, given)
    except ValidationError as error:
        raise ValueError(f"{field.name}: {error.messages[0]}") from None
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{field.name}: {error}") from None


def _read(field: Any, given: Any) -> Any:
    if given is None and not field.null:
        raise ValueError("it can't be empty")
    if given is None or isinstance(field, models.JSONField):
        return given
    types = next((types for kind, types in _JSON_TYPES.items() if isinstance(field, kind)), (str,))
    if type(given) not in types:
        raise ValueError(f"it can't be of the type {type(given).__name__}")
    if isinstance(field, models.BinaryField):
        return base64.b64decode(given, validate=True)
    value = field.to_python(given)
    field.run_validators(value)
    if field.choices and value not in dict(field.flatchoices) and not (field.blank and value == ""):
        raise ValueError("it isn't one of the choices")
    if isinstance(field, models.IntegerField) and abs(value) > _LARGEST_WHOLE:
        raise ValueError("it is too large")
    if isinstance(value, datetime.datetime) and not (value.tzinfo and 1000 < value.year < 9000):
        raise ValueError("it needs a real year and a time zone")
    return value
