"""Translation of all the default names in a result at once, so that a document misses none."""

from typing import Any

from common.engine.validation import validate
from common.text.default_names import named
from economics.engine.description import SiteDescription
from economics.engine.findings import Findings
from economics.systems.results import StoredResult


def with_translated_names(shown: StoredResult) -> StoredResult:
    """Return the result with default names in the active language, and typed names unchanged."""
    pumps = {option.name for option in shown.site.option}
    used = pumps | {part.name for option in shown.site.option for part in option.component}
    names: dict[str, str] = {}
    for name in sorted(used):
        translated = named(name)
        # Two pumps can't have one name.
        if translated not in (*(pumps if name in pumps else [name]), *names.values()):
            names[name] = translated
    if not names:
        return shown
    site = _renamed(shown.site.model_dump(mode="json", exclude_unset=True), names, pumps)
    findings = _renamed(shown.findings.to_json(), names, pumps)
    return StoredResult(shown.result, validate(SiteDescription, site), Findings.from_json(findings))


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
