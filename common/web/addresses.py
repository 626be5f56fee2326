"""The address of a route, found faster than by `reverse` for the usual route with one code."""

from functools import cache
from uuid import UUID

from django.conf import settings
from django.urls import get_script_prefix, reverse

_ANY_CODE = UUID(int=0)


def address_of(route: str, code: UUID | None = None) -> str:
    """Return the address of a route that takes no argument, or only a row's code."""
    pattern = _pattern(route, code is not None, get_script_prefix(), settings.ROOT_URLCONF)
    return pattern.format(code)


@cache
def _pattern(route: str, takes_code: bool, *depends_on: str) -> str:
    return reverse(route, args=[_ANY_CODE] * takes_code).replace(str(_ANY_CODE), "{}")
