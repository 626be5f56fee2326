"""Keeps the marks of assumed inputs in step with the inputs, however those were changed.

Every change ends in `changing` or `appraise_all`, and both call `settle` before they record.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from typing import Any

from django.db.models import QuerySet

from common.storage.prepared import prepared
from economics.engine.assumable import TABLES
from economics.systems.inputs.describing import STARTING_INTEREST_PERCENT
from projects.engine.assumed import DEMAND, OF_THE_PLACE, PEOPLE, stored_at
from projects.models import Scenario
from projects.models.assumed import Marks, SiteAssumed
from projects.models.tables import ScenarioTable, table_models
from sizing.engine.demand_plan import demand_of_people
from sizing.models.demand import PlannedPeople, SiteWellTest

YIELD, WIND = "well.yield_m3_per_hour", "wind.monthly_mean_m_s"
NO_DEMAND = [0.0] * 12
"""What `[water]` holds while the demand is unknown."""
OF_THE_WIND = (WIND, "wind.measured_height_m", "wind.measured_roughness_m")
"""Speeds mean nothing without the height and terrain at which they were measured."""
_STARTING = {DEMAND: NO_DEMAND, "money.real_interest_percent": STARTING_INTEREST_PERCENT}


def blank_values(model: type[ScenarioTable]) -> dict[str, Any]:
    """Return the starting values for a new table of which only some keys are given.

    The demand starts empty, so that a site without one stays incomplete.
    """
    table, name = stored_at(DEMAND)
    return model.STARTING_VALUES | ({name: NO_DEMAND} if table == model.TABLE else {})


@cache
def models_by_table() -> dict[str, type[ScenarioTable]]:
    return {model.TABLE: model for model in table_models() if model.TABLE in TABLES}


def starting_value(key: str) -> Any:
    """Return the value that a new site has for an input before anybody enters it."""
    table, name = stored_at(key)
    if not table:
        return None
    model: Any = models_by_table()[table]
    default = model._meta.get_field(name).get_default()
    return _STARTING.get(key, model.STARTING_VALUES.get(name, None if default == "" else default))


def follows_people(marks: Marks) -> bool:
    """Whether the assumed demand was worked out from an assumed number of people."""
    mark = marks.get(DEMAND, {})
    return PEOPLE in mark and mark["value"] == demand_of_people(mark[PEOPLE])


@dataclass
class StoredInputs:
    """A scenario's plain inputs by their dotted keys, with their marks. `save` writes changes."""

    scenario: Scenario
    rows: dict[str, Any]
    """By table. The place's row is the site."""
    assumed: SiteAssumed
    planned_people: int | None = None
    has_well_test: bool = False
    changed: dict[str, set[str]] = field(default_factory=dict)
    """The fields that were set, by table."""

    def __post_init__(self) -> None:
        self._version, self._shared = self.assumed.version, self._marks_on_the_place()

    @classmethod
    def of(cls, scenarios: Iterable[Scenario]) -> list["StoredInputs"]:
        """Read the inputs of the scenarios from the database, in three queries in all."""
        models: dict[str, Any] = {"assumed": SiteAssumed, "well_test": SiteWellTest}
        models |= models_by_table()
        names = {table: str(model._meta.model_name) for table, model in models.items()}
        ids = [scenario.pk for scenario in scenarios]
        plans = PlannedPeople.objects.filter(plan__scenario__in=ids, deleted_at=None)
        counts = dict(plans.values_list("plan__scenario", "count"))
        fresh = Scenario.objects.filter(pk__in=ids).select_related("site", *names.values())
        found = []
        for scenario in fresh.prefetch_related("sitewind__record"):
            rows = {t: row for t, name in names.items() if (row := getattr(scenario, name, None))}
            assumed, test = rows.pop("assumed", None), rows.pop("well_test", None)
            found.append(
                cls(
                    scenario,
                    {"": scenario.site, **rows},
                    assumed or SiteAssumed(scenario=scenario),
                    counts.get(scenario.pk),
                    bool(test and test.as_table()),
                )
            )
        return found

    @property
    def marks(self) -> Marks:
        return self.assumed.marks or {}

    @property
    def has_changed(self) -> bool:
        return bool(self.changed) or self.assumed.version != self._version

    @property
    def place_marks_changed(self) -> bool:
        return self._marks_on_the_place() != self._shared

    def _marks_on_the_place(self) -> list[Any]:
        return [self.marks.get(key) for key in OF_THE_PLACE]

    def value(self, key: str) -> Any:
        """Return an input's value as JSON would store it, or None if it is empty."""
        table, name = stored_at(key)
        if table not in self.rows:
            return starting_value(key)
        value = getattr(self.rows[table], name)
        return float(value) if isinstance(value, Decimal) else None if value == "" else value

    def set(self, key: str, value: Any) -> None:
        table, name = stored_at(key)
        if table not in self.rows:
            model = models_by_table()[table]
            self.rows[table] = model(scenario=self.scenario, **blank_values(model))
        column = self.rows[table]._meta.get_field(name)
        if value is None and not column.null:
            value = column.get_default()
        elif column.get_internal_type() == "DecimalField" and value is not None:
            value = Decimal(repr(value))
        setattr(self.rows[table], name, value)
        self.changed.setdefault(table, set()).add(name)

    def withdraw(self, key: str) -> None:
        """Restore the values that an assumption replaced, unless they were entered since."""
        if (mark := self.marks.get(key)) is None:
            return
        for other, value in ({key: starting_value(key)} | mark.get("was", {})).items():
            if other == key or self.value(other) is None:
                self.set(other, value)
        self.assumed.hold({other: kept for other, kept in self.marks.items() if other != key})

    def settle(self) -> None:
        """Unmark the inputs that were entered, and update a demand derived from people."""
        self.assumed.end([k for k, mark in self.marks.items() if self.value(k) != mark["value"]])
        if getattr(self.rows.get("wind"), "record_id", None):
            self.assumed.end(OF_THE_WIND)
        if self.has_well_test:
            self.withdraw(YIELD)
        counts = self.scenario.pk == self.scenario.site.chosen_id
        if PEOPLE in self.marks and self.planned_people is not None and counts:
            self.set(PEOPLE, self.planned_people)
            self.assumed.end([PEOPLE])
        if follows_people(self.marks):
            self._follow_people()

    def _follow_people(self) -> None:
        people, mark = self.value(PEOPLE), self.marks[DEMAND]
        if people is None:
            return
        if people != mark[PEOPLE]:
            demand = demand_of_people(people)
            self.set(DEMAND, demand)
            self.assumed.hold(self.marks | {DEMAND: mark | {"value": demand, PEOPLE: people}})
        if PEOPLE not in self.marks:
            self.assumed.end([DEMAND])

    def save(self) -> None:
        for table, names in self.changed.items():
            row = self.rows[table]
            row.version += 1
            row.save(update_fields=[*names, "version"] if row.pk else None)
        if self.assumed.version != self._version:
            self.assumed.save()
        if self.place_marks_changed:
            self.assumed.share()


def settle(scenarios: Sequence[Scenario]) -> None:
    """Update the marks of assumed inputs in each of the scenarios.

    Call it with the scenarios locked, and record their results in the same transaction.
    """
    if marked_scenarios := _marked(*(scenario.pk for scenario in scenarios)):
        for inputs in StoredInputs.of(marked_scenarios):
            inputs.settle()
            inputs.save()


@prepared
def _marked(*keys: int) -> QuerySet[Scenario]:
    return Scenario.objects.filter(pk__in=keys, siteassumed__marks__isnull=False).only("pk")
