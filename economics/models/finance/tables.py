"""Base models for an analysis's table and for the rows of its lists."""

from typing import Any, ClassVar, Self

from django.db import models
from django.utils import timezone
from pydantic import BaseModel

from common.engine.validation import validate
from projects.models import Scenario
from projects.models.base import Coded, SoftDeleted
from projects.models.inputs import InputRow
from projects.models.tables import ScenarioTable


class ListRow(Coded, InputRow, SoftDeleted):
    """One entry of a list such as `[[farm.crop]]`."""

    KEY: ClassVar[str]
    LINKS: ClassVar[tuple[str, ...]] = ()
    """Keys that hold another row's name in a site file, and point to that row here."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="+")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(getattr(self, "name", "") or getattr(self, "option", "") or self.KEY)

    @classmethod
    def listed(cls, scenario: Scenario) -> models.QuerySet[Self]:
        """Return the scenario's rows, except deleted ones and those linked to a deleted row."""
        alive = dict.fromkeys(["deleted_at", *(f"{link}__deleted_at" for link in cls.LINKS)])
        rows = cls._default_manager.filter(scenario=scenario, **alive).order_by("pk")
        return rows.select_related(*cls.LINKS) if cls.LINKS else rows

    @classmethod
    def clear(cls, scenario: Scenario) -> None:
        rows = cls._default_manager.filter(scenario=scenario, deleted_at=None)
        rows.update(deleted_at=timezone.now())

    @classmethod
    def stored_keys(cls) -> list[str]:
        return [key for key in super().stored_keys() if key not in cls.LINKS]

    def as_table(self) -> dict[str, Any]:
        links = {link: getattr(self, link, None) for link in self.LINKS}
        return {link: row.name for link, row in links.items() if row} | super().as_table()

    @classmethod
    def unsaved(cls, part: BaseModel) -> Self:
        """Return an unsaved row that displays `part`. Its linked rows have only a name."""
        row = cls(**cls.values_from(part))
        for link in cls.LINKS:
            target: Any = cls._meta.get_field(link).related_model
            if name := getattr(part, link):
                setattr(row, link, target(name=name))
        return row

    @classmethod
    def store(cls, scenario: Scenario, parts: tuple[BaseModel, ...]) -> None:
        targets = {link: cls._targets(scenario, link) for link in cls.LINKS}
        cls._default_manager.bulk_create(
            cls(
                scenario=scenario,
                **cls.values_from(part),
                **{link: rows.get(getattr(part, link)) for link, rows in targets.items()},
            )
            for part in parts
        )

    @classmethod
    def _targets(cls, scenario: Scenario, link: str) -> dict[str, models.Model]:
        model: Any = cls._meta.get_field(link).related_model
        rows = model._default_manager.filter(scenario=scenario, deleted_at=None)
        return {row.name: row for row in rows}


class AnalysisTable(ScenarioTable):
    """Base for the table of a financial analysis, which includes its lists of rows."""

    LISTS: ClassVar[tuple[type[ListRow], ...]] = ()
    """Each comes after those that it points to."""

    class Meta:
        abstract = True

    def as_table(self) -> dict[str, Any]:
        table = super().as_table()
        for model in self.LISTS:
            if rows := [row.as_table() for row in model.listed(self.scenario)]:
                table[model.KEY] = rows
        return table

    def holds_money(self) -> bool:
        """Return whether the table has amounts in the site's currency and price year."""
        return True

    def as_part(self) -> Any:
        return validate(self.PART, self.as_table())

    def remove(self) -> None:
        for model in self.LISTS:
            model.clear(self.scenario)
        self.delete()

    @classmethod
    def store(cls, scenario: Scenario, description: BaseModel, **more: Any) -> Self | None:
        part = getattr(description, cls.TABLE)
        for model in cls.LISTS:
            model.clear(scenario)
            if parts := getattr(part, model.KEY, ()):
                model.store(scenario, parts)
        return super().store(scenario, description, **more)
