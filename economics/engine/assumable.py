"""The inputs of a site that can be assumed, by their dotted site-file keys."""

import difflib
from collections.abc import Mapping
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel

from common.engine.messages import gettext_noop, refusal
from projects.engine.assumed import OF_THE_PLACE, PEOPLE, Assumed
from sizing.engine.description import NO_WIND

TABLES = (
    *("water", "well", "wind", "sun", "siting", "wind_pump", "hourly"),
    *("money", "owned", "scheme"),
)
_NOT_PLAIN = {
    *("record_sha256", "obstacle", "rose_percent", "curve", "demand_profile", "seed"),
    *("currency", "price_year", "annuity_table", "estimated", "modelled", "overrides_record"),
}
"""Lists, and keys that say what other values are or where they came from."""


@cache
def assumable_keys(description: type[BaseModel]) -> tuple[str, ...]:
    keys = [*OF_THE_PLACE, "use"]
    for table in TABLES:
        names = part_of(description, table).model_fields
        keys += [f"{table}.{name}" for name in names if name not in _NOT_PLAIN]
    return tuple(keys)


def part_of(description: type[BaseModel], table: str) -> Any:
    """Return the class of one of the description's tables, or its own for no table."""
    annotation = description.model_fields[table].annotation if table else description
    return next(iter(get_args(annotation)), annotation)


def checked(assumed: Assumed, description: type[BaseModel], parts: Mapping[str, Any]) -> Assumed:
    """Return the marks of assumed inputs, validated and in the order of a site file.

    Marks of inputs that `parts` leave out are dropped.
    """
    known = assumable_keys(description)
    for key in assumed.inputs:
        if key not in known:
            text = gettext_noop("“%(typed)s” can't be marked as assumed. Did you mean %(nearest)s?")
            (nearest,) = difflib.get_close_matches(key, known, 1, cutoff=0)
            raise refusal("not-assumable", text, "inputs", typed=key[:60], nearest=nearest)

    def is_given(key: str) -> bool:
        if key == PEOPLE:
            return assumed.people is not None
        table, _, name = key.rpartition(".")
        value = getattr(parts.get(table), name, None) if table else parts.get(name)
        return value is not None and parts.get(table) != NO_WIND

    marked = {*assumed.inputs, PEOPLE}
    inputs = tuple(key for key in known if key in marked and is_given(key))
    return assumed.model_copy(update={"inputs": inputs})
