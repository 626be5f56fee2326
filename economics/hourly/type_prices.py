"""A price book has a rate for each kind of wind pump, so a search prices each at its own."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from economics.engine.description import Option, SiteDescription
from economics.engine.hourly.pricing import resizable
from economics.inputs import priced_options, pricing_for
from projects.engine.messages import InputError
from projects.engine.validation import validate
from projects.models import Scenario
from projects.models.tables import scenario_tables


def option_by_type(scenario: Scenario, own: Option, types: Iterable[str]) -> dict[str, Any]:
    """The option as adopting each type would price it, where that differs and can be resized."""
    tables, found = scenario_tables(scenario, SiteDescription), {}
    for kind in sorted(types):
        pricing = pricing_for(scenario, tables | {"wind_pump": {"type": kind}})
        for table in priced_options(scenario, pricing):
            with suppress(InputError):
                if table["name"] == own.name and (option := validate(Option, table)) != own:
                    resizable(option, "rotor_m2", "tank_m3")
                    found[kind] = option.model_dump(mode="json", exclude_unset=True)
    return found
