"""A scenario's demand plan and well test."""

from typing import Any, ClassVar, Self

from django.db import models
from django.utils import timezone
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _
from pydantic import BaseModel

from common.engine import limits
from common.engine.messages import gettext_noop
from common.engine.validation import validate
from common.model_fields import monthly_field, number_field, whole_field
from projects.models import Scenario
from projects.models.base import Coded, SoftDeleted
from projects.models.inputs import InputRow
from projects.models.scope import Scoped
from projects.models.tables import ScenarioTable
from sizing.engine.crops import CROPS, IRRIGATION_METHODS, LIVESTOCK
from sizing.engine.demand_plan import (
    PERSON_L_PER_DAY,
    Climate,
    DemandPlan,
    Herd,
    Irrigation,
    People,
    Planting,
)
from sizing.engine.well import WellTest
from sizing.pumps.wording import with_quantities


class _OptionalTable(ScenarioTable):
    """A table that the description lacks while it is empty."""

    class Meta:
        abstract = True

    def add_to(self, tables: dict[str, Any]) -> None:
        if table := self.as_table():
            tables[self.TABLE] = table

    @classmethod
    def part_of(cls, scenario: Scenario) -> Any:
        row = cls.of(scenario)
        return validate(cls.PART, table) if row and (table := row.as_table()) else None


class SiteDemandPlan(_OptionalTable):
    PART, TABLE = DemandPlan, "demand_plan"

    def as_table(self) -> dict[str, Any]:
        table = {}
        for model in PLAN_ROWS:
            if rows := [row.as_table() for row in model.in_scenario(self.scenario)]:
                table[model.KEY] = rows if model.MOST > 1 else rows[0]
        return table

    @classmethod
    def store(cls, scenario: Scenario, description: Any, **more: Any) -> Self | None:
        plan = super().store(scenario, description, **more)
        if plan:
            for model in PLAN_ROWS:
                given = model.KEY in description.demand_plan.model_fields_set
                model.replace(plan, getattr(description.demand_plan, model.KEY) if given else None)
        return plan


class PlanRows(Scoped):
    PROJECT = "plan__scenario__site__project"
    SOFT_DELETED = ("deleted_at", "plan__scenario__deleted_at", "plan__scenario__site__deleted_at")


class PlanRow(Coded, InputRow, SoftDeleted):
    KEY: ClassVar[str]
    """Its key in `[demand_plan]`, which holds a list if there may be more than one."""
    MOST: ClassVar[int] = 1

    plan = models.ForeignKey(SiteDemandPlan, models.CASCADE, related_name="+")

    objects = PlanRows.as_manager()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"[demand_plan.{self.KEY}]"

    @classmethod
    def in_scenario(cls, scenario: Scenario) -> models.QuerySet[Self]:
        return cls._default_manager.filter(plan__scenario=scenario, deleted_at=None).order_by("pk")

    @classmethod
    def replace(cls, plan: SiteDemandPlan, given: BaseModel | tuple[BaseModel, ...] | None) -> None:
        old = cls.in_scenario(plan.scenario)
        # A later version than any replaced row's, so that a form left open meets a conflict.
        version = max(old.values_list("version", flat=True), default=0) + 1
        old.update(deleted_at=timezone.now())
        parts = (given,) if isinstance(given, BaseModel) else given or ()
        cls._default_manager.bulk_create(
            cls(plan=plan, version=version, **cls.values_from(part)) for part in parts
        )


class PlannedPeople(PlanRow):
    PART, KEY = People, "people"

    count = models.IntegerField(_("People today"), help_text=_("All who will draw water here."))
    water_l_per_day = number_field(
        _("Water for each"),
        with_quantities(
            gettext_noop("Empty is %(each_l_per_day)s."), each_l_per_day=PERSON_L_PER_DAY
        ),
    )
    growth_percent = number_field(_("Yearly growth"), _("Empty is none."))
    horizon_years = whole_field(
        _("Time to the design year"), _("How long the pump must keep up with that growth.")
    )

    def __str__(self) -> str:
        return str(_("People"))


class PlannedHerd(PlanRow):
    PART, KEY, MOST = Herd, "livestock", limits.DEMAND_ROWS

    species = models.CharField(
        _("Species"), max_length=30, choices={key: _(kind.name) for key, kind in LIVESTOCK.items()}
    )
    count = models.IntegerField(_("Number of animals"))
    water_l_per_day = number_field(
        _("Water for each"),
        _("In mild weather. Empty takes the middle of the range beside the species."),
    )

    def __str__(self) -> str:
        return self.get_species_display()


class PlannedCrop(PlanRow):
    PART, KEY, MOST = Planting, "crops", limits.DEMAND_ROWS

    crop = models.CharField(
        _("Crop"),
        max_length=30,
        blank=True,
        choices={key: _(crop.name) for key, crop in CROPS.items()},
        help_text=_("A listed crop brings its coefficients and stage lengths."),
    )
    name = models.CharField(
        _("Name"),
        max_length=200,
        blank=True,
        help_text=_("For a crop of your own, or to tell two plots apart."),
    )
    area_ha = number_field(_("Area"))
    area_acres = number_field(_("Area"))
    area_feddans = number_field(_("Area"))
    area_m2 = number_field(_("Area"))
    planting_month = models.IntegerField(_("Planting month"), choices=MONTHS)
    planting_day = whole_field(_("Day of that month"), _("Empty is the first."))
    kc_initial = number_field(_("Kc at first"), _("While the crop barely covers the ground."))
    kc_mid = number_field(_("Kc in mid-season"), _("At full cover."))
    kc_end = number_field(_("Kc at harvest"))
    initial_days = whole_field(_("Initial stage"), _("Until a tenth of the ground is covered."))
    development_days = whole_field(_("Development stage"), _("From then to full cover."))
    mid_days = whole_field(_("Mid-season stage"), _("Until it starts to ripen."))
    late_days = whole_field(_("Late stage"), _("From then to harvest."))

    def __str__(self) -> str:
        return self.name or self.get_crop_display()


class PlannedClimate(PlanRow):
    PART, KEY = Climate, "climate"

    et0_mm_per_day = monthly_field(
        _("Reference evapotranspiration, ET0"),
        _("What well-watered grass uses. One number, or twelve from January."),
        required=True,
    )
    rain_mm_per_month = monthly_field(
        _("Rain"), _("As a gauge measures it. Windwell works out the part that crops can use.")
    )
    effective_rain_mm_per_month = monthly_field(
        _("Or effective rain"), _("The part that crops can use. With neither, no rain is counted.")
    )
    source = models.CharField(_("Source of these figures"), max_length=500, blank=True)


class PlannedIrrigation(PlanRow):
    PART, KEY = Irrigation, "irrigation"

    method = models.CharField(
        _("Method"),
        max_length=30,
        choices={key: _(method.name) for key, method in IRRIGATION_METHODS.items()},
        default=Irrigation().method,
    )
    application_efficiency_percent = number_field(
        _("Application efficiency"),
        _("The share of the field's water that reaches the roots. Empty takes the method's."),
    )
    conveyance_efficiency_percent = number_field(
        _("Conveyance efficiency"),
        _("The share that reaches the field. Empty is 100, for a pipe. Earth channels: 50 to 70."),
    )


PLAN_ROWS: tuple[type[PlanRow], ...] = (
    PlannedPeople,
    PlannedHerd,
    PlannedCrop,
    PlannedClimate,
    PlannedIrrigation,
)


class SiteWellTest(_OptionalTable):
    PART, TABLE = WellTest, "well_test"

    pumping_rate_m3_per_hour = number_field(
        _("Pumping rate"),
        with_quantities(
            gettext_noop("Filling %(bucket_l)s in 20 seconds is %(rate_m3_per_hour)s."),
            bucket_l=20,
            rate_m3_per_hour=3.6,
        ),
    )
    pumping_hours = number_field(_("Time pumped"), _("45 minutes is 0.75."))
    recovery_hours = number_field(
        _("Time to recover"), _("From stopping until the level is back where it began.")
    )
    diameter_m = number_field(_("Diameter at the water"), _("Inside the lining."))
    refill_hours = number_field(_("Time between the readings"), _("45 minutes is 0.75."))
    start_depth_m = number_field(_("Depth to the water at first"), _("Just after lowering it."))
    end_depth_m = number_field(_("Depth to the water at the end"), _("From the same mark."))
