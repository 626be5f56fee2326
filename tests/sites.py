"""Site descriptions for tests: Flamengos, with some of its keys changed."""

from common.engine.validation import validate
from economics.engine.description import SiteDescription
from exchange.engine.sitefile import EXAMPLES_DIR, read_tables


def flamengos(**changes):
    """A dict is merged into the table of its name, and None in it removes a key."""
    tables = read_tables(EXAMPLES_DIR / "flamengos.toml")
    for name, change in changes.items():
        if isinstance(change, dict):
            merged = tables.get(name, {}) | change
            change = {key: value for key, value in merged.items() if value is not None}
        tables[name] = change
    return validate(SiteDescription, tables)


def priced(technology, **keys):
    """An option that costs 1,000, lasts ten years and has no upkeep."""
    component = {"name": "Set", "investment": 1000, "life_years": 10} | keys.pop("component", {})
    component = {key: value for key, value in component.items() if value is not None}
    return {"name": technology, "technology": technology, "component": [component], **keys}
