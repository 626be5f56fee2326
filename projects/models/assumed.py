"""Which of a scenario's inputs are assumed. docs/portfolio.md has the rules."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any, Self

from django.db import models
from django.db.models import QuerySet

from common.storage.prepared import first, prepared
from projects.engine.assumed import DEMAND, OF_THE_PLACE, PEOPLE, Assumed
from projects.models.projects import Scenario
from projects.models.tables import ScenarioTable

Marks = dict[str, dict[str, Any]]
"""For each dotted key, its assumed `value`. `was` has the values that this replaced, by their
keys, and a demand's `people` is the assumed number that it was worked out from.
"""


class SiteAssumed(ScenarioTable):
    """The marks on a scenario's assumed inputs.

    A mark lasts while its input has the assumed value. `economics` ends the others on each change.
    """

    PART, TABLE = Assumed, "assumed"

    marks = models.JSONField(null=True, blank=True, editable=False)
    """`Marks`, or None while nothing is assumed, which is what lists filter by."""
    confirmed = models.JSONField(default=list, blank=True, editable=False)
    """Keys that were assumed and then given. These are real even at a starting value."""

    @classmethod
    def marks_of(cls, scenario_id: int | None) -> Marks:
        return (first(_marks_of(scenario_id)) if scenario_id else None) or {}

    @classmethod
    def confirm(cls, scenario: Scenario, keys: Collection[str]) -> None:
        """End the marks of inputs that somebody has given, whether or not their values changed."""
        if keys and (row := cls.of(scenario)) and row.end(keys):
            row.save()
            row.share()

    @classmethod
    @contextmanager
    def confirming_changes(cls, scenario: Scenario, source: Scenario) -> Iterator[None]:
        """Confirm the inputs that change while an edited copy of `source` is stored.

        The copy repeats all the marks of the source's description.
        """
        before = cls.marks_of(source.pk)
        yield
        now = cls.marks_of(scenario.pk)
        kept = now.keys() & before.keys()
        cls.confirm(scenario, [key for key in kept if now[key]["value"] != before[key]["value"]])

    def end(self, keys: Collection[str]) -> bool:
        """Take these inputs as real. Returns whether any had a mark, and doesn't save."""
        marks = self.marks or {}
        if ended := marks.keys() & set(keys):
            self.hold({key: mark for key, mark in marks.items() if key not in ended})
            self.confirmed = sorted({*self.confirmed, *ended})
        return bool(ended)

    def hold(self, marks: Marks) -> None:
        """Replace the marks. This doesn't save."""
        self.marks = marks or None
        self.confirmed = [key for key in self.confirmed if key not in marks]
        self.version += 1

    def share(self) -> None:
        """Give the site's other scenarios this one's marks on the place."""
        shared = _of_the_place(self.marks or {})
        others = Scenario.objects.filter(site=self.scenario.site_id).exclude(pk=self.scenario_id)
        for other in others.select_related("siteassumed"):
            row = getattr(other, "siteassumed", None) or SiteAssumed(scenario=other)
            marks = row.marks or {}
            if _of_the_place(marks) != shared:
                row.hold({k: mark for k, mark in marks.items() if k not in OF_THE_PLACE} | shared)
                row.save()

    def as_table(self) -> dict[str, Any]:
        if not self.marks:
            return {}
        people = {PEOPLE: self.marks[PEOPLE]["value"]} if PEOPLE in self.marks else {}
        return {"inputs": sorted(self.marks), **people}

    def add_to(self, tables: dict[str, Any]) -> None:
        if table := self.as_table():
            tables[self.TABLE] = table

    @classmethod
    def store(cls, scenario: Scenario, description: Any, **more: Any) -> Self | None:
        """Store the description's marks, without changing the site's number of people.

        A further scenario of a site leaves the place as it is, and takes the place's marks.
        """
        site, row = scenario.site, cls.of(scenario)
        before = (row.marks or {}) if row else {}
        shared = _of_the_place(cls.marks_of(site.chosen_id))
        marks = {key: _mark(description, key, before) for key in description.assumed.inputs}
        if site.chosen_id != scenario.pk and not scenario.snapshots.exists():
            marks = {key: mark for key, mark in marks.items() if key not in OF_THE_PLACE} | shared
        elif PEOPLE in marks and (site.people is None or PEOPLE in shared):
            site.people = marks[PEOPLE]["value"]
            site.save(update_fields=["people"])
        else:
            marks.pop(PEOPLE, None)
            marks |= {key: mark for key, mark in shared.items() if key == PEOPLE}
        if row is None and not marks:
            return None
        row = row or cls(scenario=scenario)
        row.end([key for key in before if before[key]["value"] == _value(description, key)])
        row.hold(marks)
        row.save()
        row.share()
        return row


@prepared
def _marks_of(scenario_id: int) -> QuerySet[SiteAssumed, Any]:
    return SiteAssumed.objects.filter(scenario=scenario_id).values_list("marks", flat=True)


def _of_the_place(marks: Marks) -> Marks:
    return {key: mark for key, mark in marks.items() if key in OF_THE_PLACE}


def _value(description: Any, key: str) -> Any:
    holder = description.assumed if key == PEOPLE else description
    value = reduce(lambda part, name: getattr(part, name, None), key.split("."), holder)
    return list(value) if isinstance(value, tuple) else value


def _mark(description: Any, key: str, before: Marks) -> dict[str, Any]:
    mark = before.get(key, {}) | {"value": _value(description, key)}
    if key == DEMAND and description.assumed.people is not None:
        mark[PEOPLE] = description.assumed.people
    return mark
