"""Three-way merge of a sent form with what was stored while it was open.

A form carries two fingerprints of each field: of the stored value, which tells whether somebody
else has changed it, and of the text that was shown, which tells whether the sender has.
"""

import json
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from common.forms.fields import DECIMAL_MARK, TypedField
from common.text import quantities
from common.web.tokens import digest

SEEN_VERSION, SEEN_VALUES = "seen_version", "seen_values"
SAVED_BEFORE = "saved_before"
"""The query string that the same page has saved already, as before the browser's Back."""


class FieldFingerprints(NamedTuple):
    """The fingerprints of one field at the time when the form was shown."""

    stored: str
    shown: str
    currency: str = ""


UNKNOWN = FieldFingerprints("", "")
"""Matches nothing, so each difference from the stored value counts as a conflict."""


class _BoundVersion(forms.BoundField):
    def as_widget(self, *args: Any, **options: Any) -> SafeString:
        seen = json.dumps(Merge(self.form).fingerprints(), separators=(",", ":"))
        name = self.form.add_prefix(SEEN_VALUES)
        values = format_html('<input type="hidden" name="{}" value="{}">', name, seen)
        return super().as_widget(*args, **options) + values


class VersionField(forms.IntegerField):
    """A hidden field for the row's version, which also renders the fingerprints."""

    bound_field_class = _BoundVersion
    widget = forms.HiddenInput


class MergingForm(forms.ModelForm):
    """A form that merges the user's changes with what others saved while it was open."""

    UNIT_CHOICES: ClassVar[dict[str, tuple[str, ...]]] = {}
    """For a number, the fields that decide its unit. Money depends on `currency` anyway."""

    seen_version = VersionField(required=False, min_value=0)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.as_read = dict(self.initial)
        """The row's own values, before a subclass fills empty fields with suggestions."""
        self.version = getattr(self.instance, "version", 0)
        self.initial[SEEN_VERSION] = self.version
        self._conflicts: dict[str | None, str] = {}

    def follow_choices(self) -> None:
        """Give the numbers in `UNIT_CHOICES` their units again, as the data has been merged."""

    def full_clean(self) -> None:
        if self.is_bound and not self.instance._state.adding:
            self._conflicts |= Merge(self).run()
        super().full_clean()
        for name, text in self._conflicts.items():
            self.add_error(name, text)


def _fingerprint(value: Any) -> str:
    return digest(repr(value))[:10]


def _texts(field: forms.Field, value: Any) -> list[str]:
    """What a browser sends for a field that holds this value."""
    if isinstance(field.widget, forms.CheckboxInput):
        return ["on"] if value else []
    written = field.widget.format_value(value)
    texts = written if isinstance(written, list) else [written or ""]
    return sorted(str(text).replace("\r\n", "\n").strip() for text in texts)


def _in_words(field: forms.Field, texts: list[str]) -> str:
    if isinstance(field.widget, forms.CheckboxInput):
        return _("ticked") if texts else _("not ticked")
    labels = {str(key): str(label) for key, label in getattr(field.widget, "choices", ())}
    words = ", ".join(labels.get(text, text) for text in texts)
    if words and isinstance(field, TypedField):
        words = f"{words} {quantities.symbol(field.quantity, field.currency)}".strip()
    return _("“%(value)s”") % {"value": words} if words else _("empty")


def both_values(field: forms.Field, theirs: list[str], yours: list[str]) -> str:
    """Return the error for a field that two people changed, with both values."""
    return _(
        "Somebody else changed “%(field)s” while you were editing. Their value: %(theirs)s. "
        "Yours: %(yours)s. Save again to keep yours, or enter theirs."
    ) % {"field": field.label, "theirs": _in_words(field, theirs), "yours": _in_words(field, yours)}


class Merge:
    """The three-way merge of one `MergingForm`'s data.

    It runs before the form is cleaned, so that the merged values are validated together.
    """

    def __init__(self, form: Any) -> None:
        self.form = form
        self.fields: dict[str, forms.Field] = {
            name: field
            for name, field in form.fields.items()
            if (name in form.initial or field.initial is not None)
            and not (field.disabled or name == SEEN_VERSION or isinstance(field, forms.FileField))
        }

    def fingerprints(self) -> dict[str, FieldFingerprints]:
        return {name: self._now(name) for name in self.fields}

    def run(self) -> dict[str | None, str]:
        """Merge other people's changes into the data, and return the conflicts by field."""
        form, seen = self.form, self._since_last_save(self._seen())
        theirs = [name for name in self.fields if self._changed(name, seen.get(name))]
        mine = {name for name in self.fields if self._touched(name, seen.get(name))}
        conflicts = self._typed_in_vain(seen)
        self._make_editable()
        for name in theirs:
            if name not in mine and not isinstance(self.fields[name], TypedField):
                self._put(name, self._stored(name))
        # A number is written in the unit that the merged choices give it.
        if theirs:
            form.follow_choices()
        clashing = [name for name in theirs if name in mine and not self._agrees(name)]
        for name in theirs:
            if name not in mine:
                self._put(name, self._stored(name))
        for name in self.fields:
            if name not in clashing and (choice := self._crossed_choice(name, mine, theirs)):
                conflicts[name] = self._other_unit(choice)
        for name in clashing:
            conflicts[name] = both_values(self.fields[name], self._stored(name), self._sent(name))
        conflicts |= self._in_old_currency(mine, seen)
        self._put(SEEN_VERSION, [str(form.version)])
        return conflicts

    def _seen(self) -> dict[str, FieldFingerprints]:
        data, key = self.form.data, self.form.add_prefix
        try:
            return {
                name: FieldFingerprints(*pair)
                for name, pair in json.loads(data[key(SEEN_VALUES)]).items()
            }
        except (KeyError, ValueError, TypeError, AttributeError, RecursionError):
            # Release 0.1.0's forms send only the counter.
            if str(data.get(key(SEEN_VERSION), "")) in ("", str(self.form.version)):
                return self.fingerprints()
            return dict.fromkeys(self.fields, UNKNOWN)

    def _since_last_save(self, seen: dict[str, FieldFingerprints]) -> dict[str, FieldFingerprints]:
        """Update the fingerprints for the sender's own earlier save from this page.

        That save is no conflict, and its values can be changed back.
        """
        if before := QueryDict(self.form.data.get(SAVED_BEFORE)):
            for name in self.fields.keys() & seen.keys():
                if (saved := _fingerprint(self._sent(name, before))) != seen[name].shown:
                    seen[name] = seen[name]._replace(stored="", shown=saved)
        return seen

    def _initial(self, name: str) -> Any:
        return self.form.get_initial_for_field(self.fields[name], name)

    def _stored(self, name: str) -> list[str]:
        field = self.fields[name]
        return _texts(field, field.prepare_value(self._initial(name)))

    def _sent(self, name: str, data: QueryDict | None = None) -> list[str]:
        field, form = self.fields[name], self.form
        value = field.widget.value_from_datadict(data or form.data, {}, form.add_prefix(name))
        return _texts(field, value)

    def _now(self, name: str) -> FieldFingerprints:
        value = self.form.as_read.get(name, self._initial(name))
        currency = getattr(self.fields[name], "currency", "")
        return FieldFingerprints(_fingerprint(value), _fingerprint(self._stored(name)), currency)

    def _changed(self, name: str, seen: FieldFingerprints | None) -> bool:
        if seen is None:
            return True
        now = self._now(name)
        return now.stored != seen.stored and now.shown != seen.shown

    def _touched(self, name: str, seen: FieldFingerprints | None) -> bool:
        if seen is None:
            return self.form.add_prefix(name) in self.form.data
        return _fingerprint(self._sent(name)) != seen.shown

    def _agrees(self, name: str) -> bool:
        field, sent, stored = self.fields[name], self._sent(name), self._stored(name)
        if sent == stored or not len(sent) == len(stored) == 1:
            return sent == stored
        try:
            return bool(field.to_python(sent[0]) == field.to_python(stored[0]))
        except ValidationError:
            return False

    def _crossed_choice(self, name: str, mine: set[str], theirs: list[str]) -> str | None:
        """The field that gives this number its unit, if each of the two has changed one."""
        is_money = getattr(self.fields[name], "kind", None) is Decimal
        for choice in (*self.form.UNIT_CHOICES.get(name, ()), *["currency"] * is_money):
            for one, other in ((name, choice), (choice, name)):
                if one in mine and other in theirs and other not in mine:
                    return choice
        return None

    def _make_editable(self) -> None:
        """Copy the form's data, with the reader's decimal mark as in stored values."""
        form = self.form
        numbers = {n: form[n].data for n, f in form.fields.items() if isinstance(f, TypedField)}
        form.data = form.data.copy()
        if form.data.pop(DECIMAL_MARK, None):
            for name, text in numbers.items():
                if text is not None:
                    form.data[form.add_prefix(name)] = text

    def _put(self, name: str, texts: list[str]) -> None:
        data, key = self.form.data, self.form.add_prefix(name)
        if not texts:
            data.pop(key, None)
        elif isinstance(data, QueryDict):
            data.setlist(key, texts)
        else:
            data[key] = texts[0] if len(texts) == 1 else texts

    def _other_unit(self, choice: str) -> str:
        return _(
            "This number depends on “%(choice)s”. You changed one of the two while somebody else "
            "changed the other. Check both, and save again."
        ) % {"choice": self.fields[choice].label}

    def _in_old_currency(
        self, mine: set[str], seen: dict[str, FieldFingerprints]
    ) -> dict[str | None, str]:
        """Return errors for amounts that were typed while the site's currency changed."""
        text = _(
            "The currency changed from %(old)s to %(new)s while you were editing. Enter this "
            "amount in %(new)s, and save again."
        )
        typed = (name for name in mine & seen.keys() if any(self._sent(name)))
        pairs = {name: (seen[name].currency, self._now(name).currency) for name in typed}
        return {
            name: text % {"old": old, "new": new}
            for name, (old, new) in pairs.items()
            if old and new and old != new
        }

    def _typed_in_vain(self, seen: dict[str, FieldFingerprints]) -> dict[str | None, str]:
        """Return an error for values typed into fields that the form no longer has."""
        sent = {
            name: str(self.form.data.get(self.form.add_prefix(name), "")).strip()
            for name in seen
            if name not in self.form.fields
        }
        lost = [t for name, t in sent.items() if t and _fingerprint([t]) != seen[name].shown]
        text = _(
            "Part of this form was removed or replaced while you were editing. You had entered "
            "these values in that part: %(values)s. Check the form, and save again."
        )
        return {None: text % {"values": "; ".join(lost)}} if lost else {}
