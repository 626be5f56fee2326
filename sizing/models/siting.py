"""The trees and buildings around a scenario's wind pump, and the wind's directions."""

from typing import Any, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import Message, gettext_noop
from common.model_fields import number_field
from projects.models import Scenario
from projects.models.base import Coded, SoftDeleted
from projects.models.inputs import InputRow
from projects.models.scope import Scoped
from projects.models.tables import ScenarioTable
from sizing.engine.siting import KINDS, Obstacle, Siting
from sizing.models.inputs import SiteWind

NO_ROOM = Message(
    "too-many-obstacles",
    gettext_noop(
        "A site can have at most %(most)s obstacles. Enter a row or a group as one obstacle."
    ),
    {"most": limits.OBSTACLES},
)
_BEARINGS = _("0 is north, 90 east, 180 south and 270 west.")


def recorded_rose(scenario: Scenario) -> list[float] | None:
    """Return the wind rose of the record that the scenario's wind comes from."""
    wind = SiteWind.of(scenario)
    return wind.record.rose_near(wind.measured_height_m or 0) if wind and wind.record else None


class SiteSiting(ScenarioTable):
    """A scenario's `[siting]` table: the wind's directions and the obstacles."""

    PART, TABLE = Siting, "siting"

    prevailing_wind_deg = number_field(_("Prevailing wind direction"), _BEARINGS)
    rose_percent = models.JSONField(_("Wind rose"), null=True, blank=True)

    def as_table(self) -> dict[str, Any]:
        """Return the table's keys, with the record's wind rose unless the site has one."""
        table = super().as_table()
        if rows := [row.as_table() for row in SiteObstacle.in_scenario(self.scenario)]:
            table["obstacle"] = rows
            if rose := self.rose_percent or recorded_rose(self.scenario):
                table["rose_percent"] = rose
        return table

    def add_to(self, tables: dict[str, Any]) -> None:
        if table := self.as_table():
            tables[self.TABLE] = table

    @classmethod
    def store(cls, scenario: Scenario, description: Any, **more: Any) -> Self | None:
        """Store the table. A wind rose that equals the record's stays linked to the record."""
        given: Siting = description.siting
        if given == Siting() and cls.of(scenario) is None:
            return None
        if given.rose_percent and list(given.rose_percent) == recorded_rose(scenario):
            more["rose_percent"] = None
        siting = super().store(scenario, description, **more)
        SiteObstacle.in_scenario(scenario).update(deleted_at=timezone.now())
        SiteObstacle.objects.bulk_create(
            SiteObstacle(siting=siting, **SiteObstacle.values_from(part)) for part in given.obstacle
        )
        return siting


class Obstacles(Scoped):
    """Obstacles, with access through their project."""

    PROJECT = "siting__scenario__site__project"
    SOFT_DELETED = (
        *("deleted_at", "siting__scenario__deleted_at"),
        "siting__scenario__site__deleted_at",
    )


class SiteObstacle(Coded, InputRow, SoftDeleted):
    """A tree or a building near a scenario's wind pump."""

    PART = Obstacle

    siting = models.ForeignKey(SiteSiting, models.CASCADE, related_name="+")
    kind = models.CharField(
        _("Kind"),
        max_length=20,
        choices={key: _(label) for key, label in KINDS.items()},
        default="trees",
    )
    name = models.CharField(_("Name"), max_length=200, blank=True)
    height_m = number_field(
        _("Height"),
        _("The height of its top above the foot of the tower. Allow for the growth of trees."),
        required=True,
    )
    distance_m = number_field(
        _("Distance"),
        _("The distance from the tower to the nearest side of the obstacle."),
        required=True,
    )
    direction_deg = number_field(_("Direction from the tower"), _BEARINGS, required=True)
    width_m = number_field(
        _("Width"),
        _(
            "The width as seen from the tower. For a row, enter its whole length. Default: twice "
            "the height."
        ),
    )
    porosity_percent = number_field(
        _("Porosity"),
        _(
            "The share of the obstacle that you can see through. Default: 30 for trees, and 0 for "
            "a building."
        ),
    )

    objects = Obstacles.as_manager()

    def __str__(self) -> str:
        return self.name or self.get_kind_display()

    @classmethod
    def in_scenario(cls, scenario: Scenario) -> models.QuerySet[Self]:
        rows = cls._default_manager.filter(siting__scenario=scenario, deleted_at=None)
        return rows.order_by("pk")

    @classmethod
    def has_room(cls, scenario: Scenario) -> bool:
        return cls.in_scenario(scenario).count() < limits.OBSTACLES
