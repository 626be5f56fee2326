"""A site's inputs grouped by table, for reports and workbooks."""

from collections.abc import Iterator
from dataclasses import dataclass

from pydantic import BaseModel

from economics.engine.description import SiteDescription
from economics.engine.studies.keys import Path, value_at
from exchange.sites.input_words import Input, title_of

_LEFT_OUT = ("assumed", "component", "entry", "format", "mill", "mill_price")


@dataclass(frozen=True)
class Group:
    """The inputs of one table of a site, under its title."""

    title: str
    inputs: list[Input]


def input_groups(site: SiteDescription, table: Path = ()) -> Iterator[Group]:
    """Yield a site's inputs by table, without prices, annuity factors and catalogue windmills."""
    part = value_at(site, table)
    given = {
        key: value
        for key, value in sorted(part, key=lambda pair: pair[0] != "name")
        if key in part.model_fields_set and key not in _LEFT_OUT and value not in (None, ())
    }
    inputs, tables = [], list[Path]()
    for key, value in given.items():
        if isinstance(value, BaseModel):
            tables.append((*table, key))
        elif isinstance(value, tuple) and isinstance(value[0], BaseModel):
            tables += [(*table, key, row) for row in range(len(value))]
        else:
            inputs.append(Input(site, (*table, key)))
    if len(inputs) > 1 and table and isinstance(table[-1], int):
        # A row's name is its title.
        inputs = [one for one in inputs if one.key.name != "name"]
    if inputs:
        yield Group(title_of(site, table), inputs)
    for inner in tables:
        yield from input_groups(site, inner)
