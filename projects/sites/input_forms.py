"""Forms that edit a row, checked by the same description that the engine takes."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.engine.messages import InputError, Problem
from common.engine.validation import validate
from common.forms.fields import TypedField, typed_field
from common.forms.layout import Sectioned
from common.forms.merging import MergingForm
from common.text import quantities
from projects.models.base import EditConflict
from projects.sites.assumed_forms import AssumedInputsForm

UNCOUNTED_FIELDS = ("deleted_at", "chosen", "result")


def add_problem(form: forms.BaseForm, problem: Problem, table: str = "") -> bool:
    """Show a problem at the field that it names. Return False if it names no field."""
    prefix = f"{table}." if table else ""
    for path in problem.paths:
        name, _dot, place = path.removeprefix(prefix).partition(".")
        if path.startswith(prefix) and name in form.fields:
            field = form.fields[name]
            about = field.quantity_at(place) if isinstance(field, TypedField) else None
            text = quantities.say(problem.message, about)
            if place.isdigit() and isinstance(form.cleaned_data.get(name, []), list):
                text = f"{quantities.month_names([int(place)])}: {text}"
            if name not in form.errors or place:
                form.add_error(name, text)
            return True
    return False


class TypedForm(Sectioned, forms.ModelForm):
    """A model form whose numbers carry units and may have decimal commas."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for field in self.instance._meta.concrete_fields:
            plain = field.name in self.fields and field.name not in type(self).declared_fields
            if plain and (typed := typed_field(field)):
                self.fields[field.name] = typed
        self._keep_line_ends()

    def _keep_line_ends(self) -> None:
        """Keep a stored text that differs only by the browser's CR LF line ends."""
        for name, stored in self.initial.items():
            sent = self.data.get(key := self.add_prefix(name))
            if isinstance(stored, str) and "\n" in stored and sent == stored.replace("\n", "\r\n"):
                self.data = self.data.copy()  # type: ignore[attr-defined]
                self.data[key] = stored  # type: ignore[index]


class VersionedForm(MergingForm, TypedForm):
    """A merging form whose row has a version counter, to detect simultaneous saves."""

    overtaken = False
    """Whether the row changed between this request's reading and its saving."""

    def note_conflict(self) -> None:
        """Add the error for a save that lost a race. Sending the form again merges it."""
        if not self.overtaken:
            self.overtaken = True
            text = _("Somebody else changed this at the same moment. Save again.")
            self.add_error(None, text)

    def save(self, commit: bool = True) -> Any:
        """Save the row, or raise EditConflict if it has just changed. Use a transaction."""
        try:
            self.instance.advance_from(self.instance.version)
        except EditConflict:
            self.note_conflict()
            raise
        if not commit or self.instance._state.adding:
            return super().save(commit)
        # Other writers set these without the counter, and an old copy of them must not go back.
        columns = self.instance._meta.concrete_fields
        edited = [f.name for f in columns if not f.primary_key and f.name not in UNCOUNTED_FIELDS]
        row = super().save(commit=False)
        row.save(update_fields=edited)
        self.save_m2m()
        return row


class InputForm(AssumedInputsForm, VersionedForm):
    """A form for an `InputRow`, validated by the row's part of the site description."""

    table = ""
    """Where the row's keys lie in what `check` validates."""

    def check(self) -> None:
        """Raise InputError if the edited instance can't be used."""
        validate(self.instance.PART, self.instance.as_table())

    def note_other_problem(self, problem: Problem) -> None:
        self.add_error(None, quantities.say(problem.message))

    def _post_clean(self) -> None:
        unread = bool(self.errors)
        super()._post_clean()  # type: ignore[misc]
        try:
            self.check()
        except InputError as error:
            for problem in error.problems:
                # While a field is unread, a rule that spans fields would judge its old value.
                if unread and not problem.message.code.startswith(("greater", "less")):
                    continue
                if not add_problem(self, problem, self.table):
                    self.note_other_problem(problem)
