"""Pumps and components are named in the language of whoever added them, and not the reader's."""

from dataclasses import replace
from functools import cache
from typing import Any

from django.utils import translation

from economics.engine.description import SiteDescription
from economics.engine.findings import Findings
from economics.items import STANDARD_OPTIONS
from economics.results import Shown
from projects.engine.validation import validate
from projects.preferences import languages


def with_translated_names(shown: Shown) -> Shown:
    """The names that Windwell gave, in the present language. Those that people typed stay."""
    pumps = {option.name for option in shown.site.option}
    used = pumps | {part.name for option in shown.site.option for part in option.component}
    names: dict[str, str] = {}
    for name in sorted(used & _standard_names().keys()):
        translated = str(_standard_names()[name])
        # Two pumps can't have one name.
        if translated not in (*(pumps if name in pumps else [name]), *names.values()):
            names[name] = translated
    if not names:
        return shown
    site = _renamed(shown.site.model_dump(mode="json", exclude_unset=True), names, pumps)
    findings = _renamed(shown.findings.to_json(), names, pumps)
    return replace(
        shown, site=validate(SiteDescription, site), findings=Findings.from_json(findings)
    )


@cache
def _standard_names() -> dict[str, Any]:
    """The translatable name behind each of its translations."""
    names = [
        n for kind in STANDARD_OPTIONS.values() for n in (kind.name, *kind.components.values())
    ]
    found = {}
    for language, _name in languages():
        with translation.override(language):
            found |= {str(name): name for name in names}
    return found


def _renamed(value: Any, names: dict[str, str], pumps: set[str]) -> Any:
    if isinstance(value, dict):
        return {names.get(key, key): _renamed(inner, names, pumps) for key, inner in value.items()}
    if isinstance(value, list):
        return [_renamed(inner, names, pumps) for inner in value]
    if not isinstance(value, str):
        return value
    # A message may list several pumps.
    parts = value.split(", ")
    return ", ".join(names.get(part, part) for part in (parts if pumps >= set(parts) else [value]))
