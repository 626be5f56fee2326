"""The stored values that an import would replace, for its preview."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from exchange.engine.site_columns import DEMAND, PLACE, WIND
from exchange.portfolio.planning import Plan, Step
from projects import quantities


class Replaced(NamedTuple):
    site: str
    label: str
    now: str
    after: str


def replaced_by(plan: Plan) -> Iterator[Replaced]:
    for step in plan.changed:
        for label, now, after in _replaced(step):
            yield Replaced(step.before[PLACE]["name"], label, now, after)


def _replaced(step: Step) -> Iterator[tuple[str, str, str]]:
    """Filling what was empty loses nothing, and isn't listed."""
    if record := step.unlinked_record:
        yield _("Wind record"), record.name, ""
    rows: dict[str, Any] = {PLACE: step.site, **step.stored}
    for table, changes in step.changes.items():
        for key, value in changes.items() if table in rows else ():
            old = step.before[table].get(key)
            if old is None or ((table, key) in (DEMAND, WIND) and not any(old)):
                continue
            field, symbol = rows[table]._meta.get_field(key), quantities.symbol(key)
            label = f"{field.verbose_name} ({symbol})" if symbol else str(field.verbose_name)
            yield label, _text(field, old), _text(field, value)


def _text(field: Any, value: Any) -> str:
    if isinstance(value, str):
        return str(dict(field.flatchoices).get(value, value))
    if not isinstance(value, list):
        return quantities.to_typed(field.name, value)
    return quantities.row_to_typed(field.name, value)
