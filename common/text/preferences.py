"""The language and the units that a request is answered in."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from common.engine.units import System

SYSTEMS = {"metric": _("Metric (m, m³, m/s)"), "us": _("US (ft, gal, mph)")}
TYPED_IN = "typed_in"
"""A form says here which units it was shown in, as the preference may change while it is open."""

_system: ContextVar[System] = ContextVar("system", default="metric")


def languages() -> list[tuple[str, str]]:
    return list(settings.LANGUAGES)


def current_system() -> System:
    return _system.get()


@contextmanager
def units(system: System) -> Iterator[None]:
    """Use a system of units within a block, such as metric for files that programs read."""
    before = _system.set(system)
    try:
        yield
    finally:
        _system.reset(before)


def switch_units(system: System) -> None:
    """Use these units until the enclosing `with units(...)` ends."""
    _system.set(system)


def system_named(name: str | None) -> System:
    return "us" if name == "us" else "metric"
