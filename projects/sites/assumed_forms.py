"""Showing assumed inputs in a form, and confirming them as real values."""

from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from common.web.tokens import digest
from projects.engine.assumed import displaced, dotted
from projects.models import Site
from projects.models.assumed import SiteAssumed
from projects.models.tables import ScenarioTable


class AssumedField(NamedTuple):
    """An assumed input in a form, with the tick box that confirms it."""

    key: str
    tick_name: str
    tick_value: str
    """Stands for the value that was shown, so that a tick can't confirm a later assumption."""
    ticked: bool


class AssumedInputsForm(forms.ModelForm):
    """A form that marks the assumed inputs among its fields.

    A field that is saved untouched stays assumed, unless it is ticked as the real value.
    """

    @cached_property
    def assumed_fields(self) -> dict[str, AssumedField]:
        row = self.instance
        if isinstance(row, Site):
            table, marks = "", SiteAssumed.marks_of(row.chosen_id)
        elif isinstance(row, ScenarioTable):
            table, marks = row.TABLE, SiteAssumed.marks_of(row.scenario_id)
        else:
            return {}
        found = {}
        for key, mark in marks.items():
            name = key.rpartition(".")[2]
            # A form may also ask for another table's input, under a name that its row lacks.
            borrowed = "." in key and table and not hasattr(row, name)
            if name in self.fields and (dotted(table, name) == key or borrowed):
                tick, shown = self.add_prefix(f"{name}_is_real"), digest(repr(mark["value"]))[:10]
                found[name] = AssumedField(key, tick, shown, self.data.get(tick) == shown)
        return found

    def _clean_form(self) -> None:
        """Drop an assumed value when the user enters an alternative input for it."""
        table, given = getattr(self.instance, "TABLE", ""), self.cleaned_data
        typed = {name for name, value in given.items() if value != self.initial.get(name)}
        new = [dotted(table, name) for name in typed if given[name] is not None]
        for name, field in self.assumed_fields.items():
            if name in given and name not in typed and not field.ticked:
                given[name] = None if displaced([field.key], new) else given[name]
        super()._clean_form()  # type: ignore[misc]

    def save(self, commit: bool = True) -> Any:
        row = super().save(commit)
        if real := [field.key for field in self.assumed_fields.values() if field.ticked]:
            scenario: Any = row.chosen if isinstance(row, Site) else row.scenario
            SiteAssumed.confirm(scenario, real)
        return row
