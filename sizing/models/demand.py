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
    """A scenario's `[demand_plan]` table, which gathers the plan's rows."""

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
    """The rows of demand plans, with access through their project."""

    PROJECT = "plan__scenario__site__project"
    SOFT_DELETED = ("deleted_at", "plan__scenario__deleted_at", "plan__scenario__site__deleted_at")


class PlanRow(Coded, InputRow, SoftDeleted):
    """The abstract model for one row of a scenario's demand plan."""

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
    """The population in a demand plan."""

    PART, KEY = People, "people"

    count = models.IntegerField(
        _("Present population"), help_text=_("Everybody who will use water from this site.")
    )
    water_l_per_day = number_field(
        _("Daily use per head"),
        with_quantities(
            gettext_noop("Default: %(each_l_per_day)s."), each_l_per_day=PERSON_L_PER_DAY
        ),
    )
    growth_percent = number_field(_("Annual growth"), _("Default: no growth."))
    horizon_years = whole_field(
        _("Time to the design year"), _("The number of years of growth that the pump is sized for.")
    )

    def __str__(self) -> str:
        return str(_("People"))


class PlannedHerd(PlanRow):
    """One herd in a demand plan."""

    PART, KEY, MOST = Herd, "livestock", limits.DEMAND_ROWS

    species = models.CharField(
        _("Species"), max_length=30, choices={key: _(kind.name) for key, kind in LIVESTOCK.items()}
    )
    count = models.IntegerField(_("Number of animals"))
    water_l_per_day = number_field(
        _("Daily use per head"),
        _(
            "The use in mild weather. Default: the middle of the range that is shown beside the "
            "species."
        ),
    )

    def __str__(self) -> str:
        return self.get_species_display()


class PlannedCrop(PlanRow):
    """One crop in a demand plan."""

    PART, KEY, MOST = Planting, "crops", limits.DEMAND_ROWS

    crop = models.CharField(
        _("Crop"),
        max_length=30,
        blank=True,
        choices={key: _(crop.name) for key, crop in CROPS.items()},
        help_text=_("A crop from the list has standard crop coefficients and stage lengths."),
    )
    name = models.CharField(
        _("Name"),
        max_length=200,
        blank=True,
        help_text=_("Name a crop of your own, or use a name to distinguish two plots."),
    )
    area_ha = number_field(_("Area"))
    area_acres = number_field(_("Area"))
    area_feddans = number_field(_("Area"))
    area_m2 = number_field(_("Area"))
    planting_month = models.IntegerField(_("Planting month"), choices=MONTHS)
    planting_day = whole_field(_("Planting day"), _("Default: the first day of the month."))
    kc_initial = number_field(
        _("Initial Kc"), _("The crop coefficient while the crop covers very little of the ground.")
    )
    kc_mid = number_field(
        _("Kc in mid-season"), _("The crop coefficient when the crop covers the ground fully.")
    )
    kc_end = number_field(_("Kc at harvest"))
    initial_days = whole_field(
        _("Initial stage"), _("From planting until the crop covers a tenth of the ground.")
    )
    development_days = whole_field(
        _("Development stage"),
        _("From the end of the initial stage until the crop covers the ground fully."),
    )
    mid_days = whole_field(
        _("Mid-season stage"), _("From full cover until the crop starts to ripen.")
    )
    late_days = whole_field(_("Late stage"), _("From the start of ripening until harvest."))

    def __str__(self) -> str:
        return self.name or self.get_crop_display()


class PlannedClimate(PlanRow):
    """The ET0 and rain in a demand plan."""

    PART, KEY = Climate, "climate"

    et0_mm_per_day = monthly_field(
        _("Reference evapotranspiration, ET0"),
        _(
            "The water use of well-watered grass. Enter one number, or twelve from January to "
            "December."
        ),
        required=True,
    )
    rain_mm_per_month = monthly_field(
        _("Rain"),
        _("The rain that a gauge measures. Windwell calculates the part that crops can use."),
    )
    effective_rain_mm_per_month = monthly_field(
        _("Or effective rain"),
        _("The part of the rain that crops can use. If both fields are empty, no rain is counted."),
    )
    source = models.CharField(_("Source of these figures"), max_length=500, blank=True)


class PlannedIrrigation(PlanRow):
    """The irrigation method and efficiencies in a demand plan."""

    PART, KEY = Irrigation, "irrigation"

    method = models.CharField(
        _("Method"),
        max_length=30,
        choices={key: _(method.name) for key, method in IRRIGATION_METHODS.items()},
        default=Irrigation().method,
    )
    application_efficiency_percent = number_field(
        _("Application efficiency"),
        _(
            "The share of the water applied to the field that reaches the roots. Default: the "
            "usual value for the irrigation method."
        ),
    )
    conveyance_efficiency_percent = number_field(
        _("Conveyance efficiency"),
        _(
            "The share of the pumped water that reaches the field. Earth channels deliver 50 to "
            "70. Default: 100, for a pipe."
        ),
    )


PLAN_ROWS: tuple[type[PlanRow], ...] = (
    PlannedPeople,
    PlannedHerd,
    PlannedCrop,
    PlannedClimate,
    PlannedIrrigation,
)


class SiteWellTest(_OptionalTable):
    """A scenario's `[well_test]` table: the readings of a pumping or refill test."""

    PART, TABLE = WellTest, "well_test"

    pumping_rate_m3_per_hour = number_field(
        _("Pumping rate"),
        with_quantities(
            gettext_noop(
                "For example, filling %(bucket_l)s in 20 seconds is a rate of %(rate_m3_per_hour)s."
            ),
            bucket_l=20,
            rate_m3_per_hour=3.6,
        ),
    )
    pumping_hours = number_field(
        _("Pumping time"), _("In hours. For example, enter 0.75 for 45 minutes.")
    )
    recovery_hours = number_field(
        _("Recovery time"),
        _("The time from stopping the pump until the water is back at its original level."),
    )
    diameter_m = number_field(
        _("Well diameter at the water level"), _("Measure inside the lining.")
    )
    refill_hours = number_field(
        _("Time between the readings"), _("In hours. For example, enter 0.75 for 45 minutes.")
    )
    start_depth_m = number_field(
        _("Depth to the water at the start"),
        _("Measure just after you have lowered the water level."),
    )
    end_depth_m = number_field(
        _("Depth to the water at the end"), _("Measure from the same reference point.")
    )
