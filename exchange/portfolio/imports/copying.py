"""Copying one scenario's rows to thousands of other scenarios inside the database.

A new site has about 40 rows, and making each in Python would take most of an import's time.
"""

from collections.abc import Sequence
from typing import Any

from django.db import connection

from economics.models import CostComponent, PumpOption
from projects.models import Scenario

_NEW_CODE = {"postgresql": "gen_random_uuid()", "sqlite": "lower(hex(randomblob(16)))"}


def copy_rows(model: Any, source: Scenario, target_ids: Sequence[int]) -> None:
    """Give each target a copy of the source's rows in a model that has a `scenario`."""
    scenarios = _name(Scenario._meta.db_table)
    rest = f", {scenarios} parent WHERE own.scenario_id = %s AND parent.id IN"
    _copy(model, "scenario_id", rest, [source.pk], target_ids)


def copy_options(source: Scenario, target_ids: Sequence[int]) -> None:
    """Copy the source's options to each target.

    The targets must have no options, and the source no two of one name.
    """
    copy_rows(PumpOption, source, target_ids)
    options = _name(PumpOption._meta.db_table)
    rest = f", {options} parent WHERE own.option_id = %s AND parent.name = %s"
    rest += " AND parent.scenario_id IN"
    # One option at a time. PostgreSQL has no statistics of the rows that this transaction adds,
    # and may then take minutes over a join of options by their names.
    for option in source.options.values_list("pk", "name"):
        _copy(CostComponent, "option_id", rest, option, target_ids)


def _name(name: str) -> str:
    return connection.ops.quote_name(name)


def _copy(
    model: Any, link: str, rest: str, given: Sequence[Any], target_ids: Sequence[int]
) -> None:
    """Copy rows with one INSERT, whose text contains only names from the models."""
    columns = [field.column for field in model._meta.concrete_fields if not field.primary_key]
    own = {link: "parent.id", "code": _NEW_CODE[connection.vendor]}
    values = [own.get(column, f"own.{_name(column)}") for column in columns]
    table = _name(model._meta.db_table)
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} ({', '.join(map(_name, columns))}) SELECT {', '.join(values)}"
            f" FROM {table} own{rest} ({', '.join(['%s'] * len(target_ids))})"
            " ORDER BY parent.id, own.id",
            [*given, *target_ids],
        )
