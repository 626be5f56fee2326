"""The stored values that an import or its undoing replaces, in the reader's words and units."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.text import quantities
from exchange.engine.site_columns import DEMAND, PLACE, WIND
from exchange.portfolio.imports.planning import SitesPlan, sheet_models
from projects.models import Site

RECORD = "record"
"""The key of a site's wind record. Its values here are the records' names."""


class Replaced(NamedTuple):
    """A site's value that an import replaces, as text before and after."""

    site: str
    label: str
    now: str
    after: str


def replaced_by(plan: SitesPlan) -> Iterator[tuple[str, str, str, Any, Any]]:
    """Yield each value that the plan replaces, as the arguments of `worded`.

    Filling an empty value loses nothing, so it is not listed.
    """
    for step in plan.changed:
        name = step.before[PLACE]["name"]
        if record := step.unlinked_record:
            yield name, WIND[0], RECORD, record.name, None
        for table, changes in step.changes.items():
            for key, value in changes.items() if table in (PLACE, *step.stored) else ():
                old = step.before[table].get(key)
                if old not in (None, "") and ((table, key) not in (DEMAND, WIND) or any(old)):
                    yield name, table, key, old, value


def worded(site: str, table: str, key: str, now: Any, after: Any) -> Replaced:
    if key == RECORD:
        return Replaced(site, _("Wind record"), now or "", after or "")
    field, symbol = _field(table, key), quantities.symbol(key)
    label = capfirst(f"{field.verbose_name} ({symbol})" if symbol else str(field.verbose_name))
    return Replaced(site, label, _text(field, now), _text(field, after))


@cache
def _field(table: str, key: str) -> Any:
    return (Site if table == PLACE else sheet_models()[table])._meta.get_field(key)


def _text(field: Any, value: Any) -> str:
    if isinstance(value, str):
        return str(dict(field.flatchoices).get(value, value))
    if not isinstance(value, list):
        return quantities.to_typed(field.name, value)
    return quantities.row_to_typed(field.name, value)
