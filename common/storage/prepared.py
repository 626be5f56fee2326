"""Queries whose SQL is written once and then only run, for those that most requests make.

Django takes several times longer to write a small query than the database takes to answer it.
Only the text is kept, never a row.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Expression, QuerySet, Value

MOST_VALUES = 30
"""A longer list of keys, as a batch has, is rare enough to be written each time."""


def prepared(build: Callable[..., QuerySet[Any, Any]]) -> Callable[..., list[Any]]:
    """Turn a function that builds a queryset into one that returns its rows.

    Positional arguments are values to compare with, such as a key or a date. `build` gets
    placeholders for them, so it must not look at them. Keyword arguments may shape the query in
    any way, and each set of them gets its own SQL. Nothing else that changes, such as the time or
    the language, may enter the query, and `prefetch_related` is not followed.
    """
    statements: dict[Any, _Statement] = {}

    @wraps(build)
    def rows(*values: Any, **shape: Any) -> list[Any]:
        if len(values) > MOST_VALUES:
            return list(build(*values, **shape))
        key = *map(type, values), *shape.items()
        if key not in statements:
            places = (None if v is None else _Placeholder(n, v) for n, v in enumerate(values))
            statements[key] = _Statement(build(*places, **shape))
        return statements[key].run(values)

    return rows


def first(rows: list[Any]) -> Any:
    """Return the first of a prepared query's rows, or None."""
    return rows[0] if rows else None


@prepared
def _with_key(key: Any, *, model: Any, related: tuple[str, ...]) -> QuerySet[Any]:
    rows = model._base_manager.filter(pk=key).order_by()
    return rows.select_related(*related) if related else rows


def row_with_key(model: Any, key: Any, *related: str) -> Any:
    """Return the row with this primary key and its related rows, or None."""
    return first(_with_key(key, model=model, related=related))


class _Placeholder(Expression):
    """Stands among a query's parameters for the value at one position of the call."""

    def __init__(self, position: int, example: Any) -> None:
        super().__init__(Value(example).output_field)
        self.position = position

    @property
    def identity(self) -> Any:
        return type(self), self.position, type(self.output_field)

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return "%s", [self]


class _Statement:
    """A queryset that has been compiled. Threads share it, so each run works on copies."""

    def __init__(self, rows: Any) -> None:
        self.rows, self.compiler = rows, rows.query.get_compiler(DEFAULT_DB_ALIAS)
        try:
            self.sql, self.parameters = self.compiler.as_sql()
        except EmptyResultSet:  # As for a list of no keys.
            self.sql, self.parameters = "", ()
        columns = [column[0] for column in self.compiler.select[: self.compiler.col_count]]
        self.converters = self.compiler.get_converters(columns)

    def run(self, values: tuple[Any, ...]) -> list[Any]:
        connection = connections[DEFAULT_DB_ALIAS]
        parameters = tuple(
            each.output_field.get_db_prep_value(values[each.position], connection)
            if isinstance(each, _Placeholder)
            else each
            for each in self.parameters
        )
        compiler, query, rows = map(_twin, (self.compiler, self.rows.query, self.rows))
        compiler.connection = connection
        compiler.as_sql = lambda: (self.sql, parameters)
        compiler.get_converters = lambda columns: self.converters
        query.get_compiler = lambda *unused, **options: compiler
        rows._query, rows._db = query, DEFAULT_DB_ALIAS
        return list(rows._iterable_class(rows))


def _twin(original: Any) -> Any:
    """Return a shallow copy. `copy` would run a queryset."""
    twin = object.__new__(type(original))
    twin.__dict__.update(original.__dict__)
    return twin
