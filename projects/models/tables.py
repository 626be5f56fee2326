"""Rows that each hold one table of a scenario's site file, such as `[water]`."""

from collections.abc import Sequence
from typing import Any, ClassVar, Self

from django.apps import apps
from django.db import models
from django.db.models import QuerySet
from pydantic import BaseModel

from common.storage.prepared import first, prepared, row_with_key
from projects.models.inputs import InputRow
from projects.models.projects import Scenario


class ScenarioTable(InputRow):
    """The base model for one table of a scenario's site file.

    Defining a subclass is enough to put its table in snapshots, exports and imports.
    """

    TABLE: ClassVar[str]
    STARTING_VALUES: ClassVar[dict[str, Any]] = {}
    """What a new site shows in the browser. A site file that omits a key doesn't get them."""
    STORED_FROM_THE_START: ClassVar[bool] = False
    """Whether a new site has this table before anybody has opened its form."""

    scenario = models.OneToOneField(Scenario, models.CASCADE, related_name="%(class)s")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"[{self.TABLE}] of {self.scenario}"

    @classmethod
    def of(cls, scenario: Scenario) -> Self | None:
        row: Self | None = first(_table_of(scenario.pk, model=cls))
        return row

    @classmethod
    def to_edit(cls, scenario: Scenario) -> Self:
        row = cls.of(scenario) or cls(**cls.STARTING_VALUES)
        row.scenario = scenario
        return row

    def add_to(self, tables: dict[str, Any]) -> None:
        if (table := self.as_table()) or not self.STORED_FROM_THE_START:
            tables[self.TABLE] = table

    @classmethod
    def store(cls, scenario: Scenario, description: BaseModel, **more: Any) -> Self | None:
        """Replace the scenario's table with the description's, or remove it if that has none."""
        part = getattr(description, cls.TABLE)
        if part is None:
            cls._default_manager.filter(scenario=scenario).delete()
            return None
        row = cls.of(scenario) or cls(scenario=scenario)
        for key, value in (cls.values_from(part) | more).items():
            setattr(row, key, value)
        row.version += 1
        row.save()
        return row


@prepared
def _table_of(scenario_id: int, *, model: type[ScenarioTable]) -> QuerySet[ScenarioTable]:
    return model._default_manager.filter(scenario=scenario_id)


def table_models(description: type[BaseModel] | None = None) -> list[type[ScenarioTable]]:
    """The models of every table, or of those in one class of description."""
    found = [model for model in apps.get_models() if issubclass(model, ScenarioTable)]
    tables = description.model_fields if description else None
    return [model for model in found if tables is None or model.TABLE in tables]


def scenario_tables(
    scenario: Scenario, description: type[BaseModel], edited: ScenarioTable | None = None
) -> dict[str, Any]:
    """A scenario as a site file's keys, with an unsaved row in place of its stored one."""
    tables, wanted = scenario.site.as_table(), table_models(description)
    stored = stored_tables(scenario, wanted)
    for model in wanted:
        if row := edited if isinstance(edited, model) else stored.get(model):
            row.add_to(tables)
    return tables


def stored_tables(
    scenario: Scenario, wanted: Sequence[type[ScenarioTable]]
) -> dict[type[ScenarioTable], ScenarioTable]:
    """The scenario's row in each of these models that has one, in a single query."""
    names = {model: str(model._meta.model_name) for model in wanted}
    fresh = row_with_key(Scenario, scenario.pk, *names.values())
    rows = {model: row for model, name in names.items() if (row := getattr(fresh, name, None))}
    for row in rows.values():
        row.scenario = scenario
    return rows
