"""Reading and writing the rows and key counters of tables, in any migration state."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db import DatabaseError, connection, models
from django.db.migrations.state import ProjectState
from django.db.models.functions import Cast

from projects.backup import BackupError

Table = type[models.Model]

LEFT_OUT = {"sessions.session", "projects.worker", "projects.tally", "projects.sending"}
"""A restore must not sign anybody in again, say that a worker runs, or recall old requests."""


def tables_of(state: ProjectState) -> dict[str, Table]:
    every = state.apps.get_models(include_auto_created=True)
    stored = {t._meta.label_lower: t for t in every if t._meta.managed and not t._meta.proxy}
    return {label: stored[label] for label in sorted(stored.keys() - LEFT_OUT)}


def fields_of(table: Table) -> list[Any]:
    return [field for field in table._meta.local_concrete_fields if not field.generated]


def rows(table: Table) -> Iterator[list[Any]]:
    """Yield a table's rows.

    JSON is given as text, so that a JSON null stays distinct from a database null.
    """
    fields = fields_of(table)
    selected = [
        Cast(f.attname, models.TextField()) if isinstance(f, models.JSONField) else f.attname
        for f in fields
    ]
    at_once = 1 if any(isinstance(field, models.BinaryField) for field in fields) else 100
    return map(list, table._base_manager.order_by("pk").values_list(*selected).iterator(at_once))


def fill(table: Table, names: list[str], values: Iterable[list[Any]]) -> None:
    """Replace a table's rows. Saving models instead would stamp them with the present time."""
    quote = connection.ops.quote_name
    by_name = {field.attname: field for field in fields_of(table)}
    if by_name.keys() != set(names):
        raise BackupError(f"The columns of {table._meta.db_table} are not those of its migrations.")
    fields = [by_name[name] for name in names]
    columns = ", ".join(quote(field.column) for field in fields)
    places = ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(table._meta.db_table)} ({columns}) VALUES ({places})"
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {quote(table._meta.db_table)}")
        for row in values:
            try:
                cursor.execute(insert, [_stored(*pair) for pair in zip(fields, row, strict=True)])
            except (DatabaseError, ValueError) as error:
                key = row[fields.index(table._meta.pk)]
                raise BackupError(
                    f"The database refuses row {key} of {table._meta.db_table}: "
                    + str(error).partition("\n")[0]
                ) from None


def _stored(field: Any, value: Any) -> Any:
    if value is None or isinstance(field, models.JSONField):
        return value
    return field.get_db_prep_save(field.to_python(value), connection)


def counter(table: Table) -> int | None:
    """Return the last primary key that the table assigned, even if its row is gone."""
    if (key := table._meta.auto_field) is None:
        return None
    name = table._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [name])
        else:
            asked = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(asked, [name, key.column])
        given = cursor.fetchone()[0]
    highest = table._base_manager.aggregate(key=models.Max("pk"))["key"]
    return max(given or 0, highest or 0) or None


def set_counter(table: Table, last: int) -> None:
    name, key = table._meta.db_table, table._meta.pk
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [name])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [name, last])
        else:
            asked = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(asked, [name, key.column, last])
