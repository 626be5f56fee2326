"""The Answer page's forms, each of which names the result that the page showed."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.forms.fields import NumberField
from economics.engine.systems.results import SystemResult
from economics.systems.answer.choices import SIZES
from economics.systems.results import StoredResult
from projects.models import Result, Scenario


def size_field(key: str) -> NumberField:
    empty = {"required": _("Enter the size that you want to fix.")}
    return NumberField(key, int if key == "count" else float, error_messages=empty)


class PickForm(forms.Form):
    """Selects a system, or without one returns to the recommended system."""

    seen = forms.ModelChoiceField(Result.objects.none(), to_field_name="code")
    system = forms.CharField(required=False, strip=False)

    def __init__(self, data: Any, scenario: Scenario) -> None:
        super().__init__(data)
        seen: Any = self.fields["seen"]
        seen.queryset = Result.objects.filter(snapshot__scenario=scenario)

    def clean_system(self) -> SystemResult | None:
        seen, name = self.cleaned_data.get("seen"), self.cleaned_data["system"]
        found = StoredResult.of(seen).recommendation if seen else None
        system = found.system(name) if found else None
        if not found or (system is None and (name or self.fields["system"].required)):
            raise forms.ValidationError("unknown", "unknown")
        return system


class HoldForm(PickForm):
    """Fixes a size, or with `free` lets the search choose it again."""

    system = forms.CharField(strip=False)
    option = forms.CharField(strip=False, required=False)
    key = forms.ChoiceField(choices=SIZES)

    def __init__(self, data: Any, scenario: Scenario) -> None:
        super().__init__(data, scenario)
        if "free" not in data and data.get("key") in SIZES:
            self.fields["value"] = size_field(data["key"])

    def clean_key(self) -> str:
        key: str = self.cleaned_data["key"]
        system = self.cleaned_data.get("system")
        if key != "tank_m3" and system and self.cleaned_data.get("option") not in system.options:
            raise forms.ValidationError("unknown", "unknown")
        return key
