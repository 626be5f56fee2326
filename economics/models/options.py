"""A scenario's money, the pumps that it compares, and what each is made of."""

from typing import Any, Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field, number_field, whole_field
from economics.engine.description import Component, Money, Option, Owned
from economics.models.prices import ProjectPrices
from economics.models.upkeep import Upkeep
from economics.prices.items import BASES, EQUIPMENT, STANDARD_OPTIONS
from projects.models import Scenario
from projects.models.base import Coded, SoftDeleted
from projects.models.inputs import InputRow
from projects.models.projects import ScenarioRows
from projects.models.scope import Scoped
from projects.models.tables import ScenarioTable
from sizing.engine.pump_types import PUMP_TYPES
from sizing.models.inputs import SEARCHED_OR_HELD


class SiteMoney(ScenarioTable):
    PART, TABLE = Money, "money"
    STANDING = ("follows_book", "prices_revision")

    currency = models.CharField(
        _("Currency"), max_length=3, help_text=_("A three-letter code, such as USD or KES.")
    )
    price_year = whole_field(_("Price year"), _("The year whose prices this site is costed in."))
    real_interest_percent = number_field(
        _("Real interest rate"), _("What capital costs each year, beyond inflation. It may be 0.")
    )
    nominal_interest_percent = number_field(_("Or the bank's rate"), _("With inflation beside it."))
    inflation_percent = number_field(_("Inflation"))
    annuity_table = models.JSONField(null=True, editable=False)
    """The official factors that came with a site file. They go before the project's."""
    follows_book = models.BooleanField(null=True, editable=False)
    """Whether it took its currency and year from a price book. None in a row of release 0.1.0."""
    prices_revision = models.PositiveIntegerField(default=0, editable=False)
    """The revision of its project's prices that the scenario has caught up with."""

    def save(self, *args: Any, **kwargs: Any) -> None:
        """Money that is set to the book's follows the book from then on, and any other stays."""
        row = SiteMoney.objects.filter(pk=self.pk)
        stored = None if self._state.adding else row.first()
        if stored:
            self.follows_book, self.prices_revision = stored.follows_book, stored.prices_revision
        if not stored or (stored.currency, stored.price_year) != (self.currency, self.price_year):
            pin = ProjectPrices.of(self.scenario.site.project)
            self.follows_book = pin.book_version.is_in(self.currency, self.price_year)
            self.prices_revision = pin.revision
            if kwargs.get("update_fields"):
                kwargs["update_fields"] = {*kwargs["update_fields"], *self.STANDING}
        super().save(*args, **kwargs)


class SiteOwned(ScenarioTable):
    PART, TABLE = Owned, "owned"

    tank_m3 = number_field(_("Existing tank"), _("A system that needs more storage adds to it."))
    tank_repair_cost = money_field(_("Repairs that the tank needs now"))
    tank_remaining_life_years = number_field(
        _("The tank's remaining life"), _("Empty is half the life of a new one.")
    )
    pipe_length_m = number_field(_("Existing pipe"), _("Its length, from pump to tank."))
    pipe_repair_cost = money_field(_("Repairs that the pipe needs now"))
    pipe_remaining_life_years = number_field(
        _("The pipe's remaining life"), _("Empty is half the life of a new one.")
    )

    def add_to(self, tables: dict[str, Any]) -> None:
        if self.as_table():
            super().add_to(tables)

    @classmethod
    def store(cls, scenario: Scenario, description: Any, **more: Any) -> Self | None:
        if description.owned == Owned() and not cls.of(scenario):
            return None
        return super().store(scenario, description, **more)

    def holds_money(self) -> bool:
        return self.tank_repair_cost is not None or self.pipe_repair_cost is not None


class OptionQuerySet(ScenarioRows):
    SOFT_DELETED = ("deleted_at", *ScenarioRows.SOFT_DELETED)


class PumpOption(Coded, InputRow, SoftDeleted):
    PART = Option

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="options")
    technology = models.CharField(
        _("Kind of pump"),
        max_length=20,
        choices={key: standard.name for key, standard in STANDARD_OPTIONS.items()},
    )
    name = models.CharField(_("Name"), max_length=200)
    available = models.BooleanField(_("It can be had and run at this site"), default=True)
    uses_book = models.BooleanField(
        _("Take running prices that are left empty from the price book"), default=False
    )
    source = models.CharField(_("Source of these prices"), max_length=500, blank=True)
    estimated = models.BooleanField(_("The prices typed here are estimates"), default=False)
    chosen = models.BooleanField(_("Chosen"), default=False, editable=False)

    owned = models.BooleanField(
        _("This pump is already there"),
        default=False,
        help_text=_("Give its sizes below. Its price then counts only when it must be replaced."),
    )
    mill_price = models.JSONField(null=True, editable=False)
    """The prices of the catalogue's mills that came with a site file."""
    repair_cost = money_field(_("Repairs that it needs now"))
    remaining_life_years = number_field(
        _("Remaining life"), _("Empty is half the life of a new one.")
    )

    fuel_price = money_field(_("Energy price"), _("Delivered to the site."))
    labour_per_day = money_field(
        _("Labour"), _("For a person's working day. An animal is paid for every day of the year.")
    )
    operation_per_year = money_field(_("Attendance each year"), _("A caretaker's or guard's pay."))

    max_head_m = number_field(_("Highest head"), _("Above this head it isn't ranked."))
    max_suction_m = number_field(
        _("Deepest water"), _("For a pump that stands on the ground and sucks.")
    )
    tank_m3 = number_field(_("Tank"), SEARCHED_OR_HELD)
    grid_distance_km = number_field(_("Distance to the grid"))
    max_count = whole_field(_("Most that the well can take"), _("A borehole takes one hand pump."))
    peak_wp = number_field(_("Array"), SEARCHED_OR_HELD)
    subsystem_efficiency = number_field(
        _("Efficiency of motor and pump"),
        _("Over a day, from 0.25 (poor) to 0.45 (good). Empty takes a typical pump's curve."),
    )
    rated_kw = number_field(_("Rated power"), SEARCHED_OR_HELD)
    hours_per_day = number_field(
        _("Working day"),
        _("A person's or an animal's shift. It sizes an engine only in the worksheets."),
    )
    max_hours_per_day = number_field(_("Longest day"), _("Limits the water that it can lift."))
    derating = number_field(_("Derating"), _("The share of its rated power that the pump takes."))
    pump_efficiency = number_field(_("Efficiency of pump and pipes"), _("As a share of 1."))
    flow_m3_per_hour = number_field(
        _("Flow"), _("Empty works it out from the power. A typed flow holds the size.")
    )
    fuel_l_per_hour = number_field(_("Fuel use"), _("Give at most one measure of consumption."))
    m3_per_l = number_field(_("Water for the fuel used"))
    m3_per_kwh = number_field(_("Water for each kWh"))
    overall_efficiency = number_field(_("Overall efficiency"), _("From its energy to the water."))

    count = whole_field(_("Number of pumps"), SEARCHED_OR_HELD)
    wind_pump_type = models.CharField(
        _("Type"),
        max_length=30,
        blank=True,
        default="",
        choices={key: _(kind.label) for key, kind in PUMP_TYPES.items()},
    )
    hub_height_m = number_field(_("Tower height"), _("To the hub."))
    rotor_diameter_m = number_field(_("Rotor diameter"), SEARCHED_OR_HELD)
    design_wind_speed_m_s = number_field(_("Design wind speed"), SEARCHED_OR_HELD)
    cylinder_mm = number_field(_("Cylinder bore"), SEARCHED_OR_HELD)
    stroke_mm = number_field(_("Stroke"), SEARCHED_OR_HELD)
    power_curve = models.JSONField(_("Turbine's power curve"), null=True, blank=True)
    pump_table = models.JSONField(_("Electric pump's table"), null=True, blank=True)
    electric_pump_type = models.CharField(
        _("Type of electric pump"),
        max_length=20,
        blank=True,
        default="",
        choices={"helical": _("Helical"), "centrifugal": _("Centrifugal")},
        help_text=_("Empty takes the type that lifts more."),
    )

    breakdowns_per_year = number_field(
        _("Breakdowns each year"),
        _("Default: what is usual for its kind."),
    )
    days_per_repair = number_field(_("Days to repair"), _("Default: the site's."))
    repairs_source = models.CharField(
        _("Source of the breakdowns and maintenance"), max_length=500, blank=True, default=""
    )
    downtime_days_per_year = number_field(
        _("Days lost to repairs"), _("Counting the wait for a mechanic and for parts.")
    )
    no_fuel_days_per_year = number_field(_("Days without fuel"), _("In spells of up to a week."))
    start_level_percent = number_field(
        _("Starts when the tank is below"), _("Give both levels, or leave both to be chosen.")
    )
    stop_level_percent = number_field(_("Stops when the tank reaches"))

    objects = OptionQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("option", args=[self.code])


class ComponentQuerySet(Scoped["CostComponent"]):
    PROJECT = f"option__{OptionQuerySet.PROJECT}"
    SOFT_DELETED = ("deleted_at", *(f"option__{path}" for path in OptionQuerySet.SOFT_DELETED))


class CostComponent(Coded, InputRow, Upkeep, SoftDeleted):
    """With an `item`, each empty field takes the price book's value."""

    PART = Component

    option = models.ForeignKey(PumpOption, models.CASCADE, related_name="components")
    name = models.CharField(_("Name"), max_length=200)
    item = models.CharField(
        _("Price book item"),
        max_length=30,
        blank=True,
        choices={key: item.label for key, item in EQUIPMENT.items()},
        help_text=_("Fields that you leave empty take its values."),
    )
    book_model = models.CharField(max_length=100, blank=True, default="", editable=False)
    """With a name here, the price is the book's quote for that model of the item."""
    investment = money_field(_("Quoted price"), _("Installed. It replaces the rate."))
    quoted_size = number_field(
        _("For a pump of size"),
        _(
            "Its rotor's diameter, power or number, at which the pump is then held. With both "
            "sizes empty, it takes those of the answer."
        ),
    )
    quoted_tank_m3 = number_field(_("For a tank of"))
    supplier = models.CharField(_("Supplier"), max_length=200, blank=True, default="")
    quoted_on = models.DateField(_("Date"), null=True, blank=True)
    rate = money_field(
        _("Rate"), _("Installed, in the unit of what it is charged for. It follows the size.")
    )
    per = models.CharField(_("Charged for"), max_length=20, blank=True, choices=BASES)
    fixed = money_field(_("Fixed part"), _("Added to the rate, whatever the size."))
    pipe_bore_mm = number_field(
        _("For a pipe of bore"),
        _("Only for a pipe. A rate is scaled from it to other bores, and a quote is held at it."),
    )
    salvage_percent = number_field(_("Value at the end"), _("As a share of the investment."))
    maintenance_percent_of_fuel = number_field(_("Upkeep as a share of the energy cost"))
    source = models.CharField(_("Source"), max_length=500, blank=True)
    estimated = models.BooleanField(_("The price typed here is an estimate"), default=False)

    objects = ComponentQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
