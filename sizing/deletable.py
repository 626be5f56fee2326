"""Deleting and restoring wind records, grids, catalogue entries, obstacles and demand rows."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from projects.deleting.inputs import DeletableInput
from projects.deleting.kinds import Deletable, DependentKind, register
from projects.models import Project, User
from projects.models.scope import Action
from sizing.models import demand
from sizing.models.catalogue import CataloguePump, EntryRow
from sizing.models.grids import ClimateGrid
from sizing.models.records import WindRecord
from sizing.models.siting import NO_ROOM, SiteObstacle


class Records(Deletable):
    """The rules for deleting and restoring a wind record or a gridded file."""

    WAY_BACK = gettext_noop("You can restore it from the list of wind records.")

    def permitted(self, user: User, action: Action | None = None) -> Any:
        rows = self.model.objects.all()
        return rows.filter(rows.allowed(user, action or Action.MANAGE))

    def deleted_in(self, project: Project, user: User) -> Any:
        return self.model.objects.none()

    def remarks(self, row: WindRecord | ClimateGrid) -> list[str]:
        return [gettext("Sites that use this record keep their wind data.")]


class CatalogueEntries(Deletable):
    """The rules for deleting and restoring an entry of the installation's catalogue."""

    WAY_BACK = gettext_noop("You can restore it from the catalogue.")

    def name(self, row: EntryRow) -> str:
        return row.name

    def permitted(self, user: User, action: Action | None = None) -> Any:
        keeps = user.is_staff and user.has_perm("sizing.delete_cataloguepump")
        return CataloguePump.objects.all() if keeps else CataloguePump.objects.none()

    def deleted_in(self, project: Project, user: User) -> Any:
        return self.model.objects.none()

    def remarks(self, row: EntryRow) -> list[str]:
        return [gettext("A site keeps its answer until it is calculated again.")]

    def bring_back(self, row: EntryRow, user: User) -> Message | None:
        row.refuse_if_no_place()
        return super().bring_back(row, user)


class PlanRows(DeletableInput):
    """The rules for deleting and restoring a row of a demand plan."""

    def remarks(self, row: demand.PlanRow) -> list[str]:
        return [gettext("The site’s demand does not change until you use the demand plan again.")]

    def bring_back(self, row: demand.PlanRow, user: User) -> Message | None:
        scenario = row.plan.scenario
        if self.model.in_scenario(scenario).count() >= row.MOST:
            text = gettext_noop(
                "The demand plan has no room for this item. First delete the item that replaced it."
            )
            raise refusal("plan-full", text)
        super().bring_back(row, user)
        demand.SiteDemandPlan.part_of(scenario)
        return None

    def url(self, row: demand.PlanRow) -> str:
        return reverse("demand", args=[row.plan.scenario.code])


class Obstacles(DeletableInput):
    """The rules for deleting and restoring an obstacle."""

    def bring_back(self, row: SiteObstacle, user: User) -> Message | None:
        if not SiteObstacle.has_room(row.siting.scenario):
            raise InputError(Problem(NO_ROOM))
        return super().bring_back(row, user)

    def url(self, row: SiteObstacle) -> str:
        return reverse("wind-siting", args=[row.siting.scenario.code])


register(
    Obstacles(SiteObstacle, _("Trees and buildings")),
    Records(WindRecord, _("Wind records")),
    Records(ClimateGrid, _("Gridded files")),
    CatalogueEntries(CataloguePump, _("Catalogue entries")),
    PlanRows(demand.PlannedPeople, _("People in the demand plan")),
    PlanRows(demand.PlannedHerd, _("Herds in the demand plan")),
    PlanRows(demand.PlannedCrop, _("Crops in the demand plan")),
    DependentKind(demand.PlannedClimate, _("Climate in the demand plan"), is_input=True),
    DependentKind(demand.PlannedIrrigation, _("Irrigation in the demand plan"), is_input=True),
)
