"""The fields that several of this app's forms have."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.utils.functional import lazy

from common.engine.messages import InputError, Problem
from common.forms.fields import ListField, PointsField
from common.text import quantities
from sizing.engine.wind import TERRAINS
from sizing.pumps.wording import terrain_label


class TerrainField(forms.FloatField):
    """A list of terrains, whose values are roughness lengths in metres for every reader."""

    def __init__(self, stored: float | None = None, empty: str = "", **options: Any) -> None:
        """Offer the standard terrains and the `stored` length, which a file may have set."""
        lengths = {length for length, _label in TERRAINS} | ({stored} if stored else set())
        choices = [("", empty)] if empty else []
        choices += [(str(length), terrain_label(length)) for length in sorted(lengths)]
        super().__init__(widget=forms.Select(choices=choices), **options)


class TableField(PointsField):
    """A field for a maker's table, whose help names the unit of each column."""

    def __init__(self, label: Any, help_text: Any, **columns: str) -> None:
        def with_units() -> str:
            return str(help_text) % {key: quantities.symbol(name) for key, name in columns.items()}

        options = {"label": label, "help_text": lazy(with_units, str)(), "required": False}
        super().__init__(*columns.values(), **options)


class CurveField(TableField):
    """A field for a pump's flow at each wind speed."""

    def __init__(self, label: Any, help_text: Any) -> None:
        super().__init__(label, help_text, wind="wind_m_s", flow="flow_m3_per_hour")


class PackedListField(ListField):
    """A field for a list of numbers, which skips empty cells."""

    def read(self, text: str) -> Any:
        return [value for value in super().read(text) if value is not None]


@contextmanager
def blaming_whole_lists() -> Iterator[None]:
    """Drop the positions from a refusal's paths, which a form would take for months."""
    try:
        yield
    except InputError as error:
        problems = (
            Problem(problem.message, tuple(path.rstrip(".0123456789") for path in problem.paths))
            if any(path.rpartition(".")[2].isdigit() for path in problem.paths)
            else problem
            for problem in error.problems
        )
        raise InputError(*problems) from None
