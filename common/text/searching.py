"""The one way in which lists are searched by name, the same on both databases."""

from typing import Any, TypeVar

from django.db.models import CharField, Lookup, Q, QuerySet, TextField
from django.db.models.lookups import Regex

from common.engine.spelling import pattern

LONGEST_SEARCH = 200
_Rows = TypeVar("_Rows", bound="QuerySet[Any]")


@CharField.register_lookup
@TextField.register_lookup
class Mentions(Lookup):
    """A lookup like `icontains` that works in any script and ignores accents.

    SQLite knows the case of ASCII letters only, and PostgreSQL's `unaccent` must be installed.
    """

    lookup_name = "mentions"

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return compiler.compile(Regex(self.lhs, pattern(self.rhs[:LONGEST_SEARCH])))


def search(rows: _Rows, sought: str, *fields: str) -> _Rows:
    """The rows that have each word in one of the fields."""
    for word in sought[:LONGEST_SEARCH].replace("\0", " ").split():
        rows = rows.filter(Q(*((f"{field}__mentions", word) for field in fields), _connector=Q.OR))
    return rows
