"""Editing a row whose name may be a default one, such as "Wind pump"."""

from typing import Any

from django import forms

from common.text.default_names import named


class DefaultNameForm(forms.ModelForm):
    """A form that shows a default `name` in the reader's language, as every page does.

    List it before a merging form among the bases, so that the merge remembers the stored name.
    """

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["name"] = named(self.instance.name)

    def clean_name(self) -> str:
        """Keep the stored name if the sent one is only a translation of it."""
        sent, stored = self.cleaned_data["name"], self.instance.name
        return str(stored if named(sent) == named(stored) else sent)
