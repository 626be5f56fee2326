"""The models of a scenario's money, its pumps to compare, and their cost components."""

from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field, number_field, whole_field
from common.web.addresses import address_of
from economics.engine.description import Component, Money, Option, Owned
from economics.models.prices import ProjectPrices
from economics.models.upkeep import Upkeep
from economics.prices.items import (
    BASES,
    equipment_labels,
    technology_names,
)
from projects.models import Scenario
from projects.models.base import Coded, SoftDeleted
from projects.models.inputs import InputRow
from projects.models.projects import ScenarioRows
from projects.models.scope import Scoped
from projects.models.tables import ScenarioTable
from sizing.engine.pump_types import PUMP_TYPES
from sizing.models.inputs import SEARCHED_OR_HELD


class SiteMoney(ScenarioTable):
    """A scenario's currency, price year and interest rate."""

    PART, TABLE = Money, "money"
    STANDING = ("follows_book", "prices_revision")

    currency = models.CharField(
        _("Currency"), max_length=3, help_text=_("A three-letter code, such as USD or KES.")
    )
    price_year = whole_field(
        _("Price year"), _("All costs of this site are at the prices of this year.")
    )
    real_interest_percent = number_field(
        _("Real interest rate"), _("The annual interest rate minus inflation. It can be 0.")
    )
    nominal_interest_percent = number_field(
        _("Or the bank's nominal rate"), _("Enter the inflation rate too.")
    )
    inflation_percent = number_field(_("Inflation"))
    annuity_table = models.JSONField(null=True, editable=False)
    """The official factors that came with a site file. They go before the project's."""
    follows_book = models.BooleanField(null=True, editable=False)
    """Whether it took its currency and year from a price book. None in a row of release 0.1.0."""
    prices_revision = models.PositiveIntegerField(default=0, editable=False)
    """The revision of its project's prices that the scenario has caught up with."""

    def save(self, *args: Any, **kwargs: Any) -> None:
        """Save the row, and record whether it follows the price book's currency and year.

        It follows the book once it is set to the book's values, and otherwise stays as entered.
        """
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
    """A scenario's existing tank and pipe."""

    PART, TABLE = Owned, "owned"

    tank_m3 = number_field(
        _("Existing tank"),
        _("If a system needs more storage, only the additional volume is bought."),
    )
    tank_repair_cost = money_field(_("Cost of repairing the tank now"))
    tank_remaining_life_years = number_field(
        _("Remaining service life of the tank"), _("Default: half the service life of a new one.")
    )
    pipe_length_m = number_field(
        _("Existing pipe"), _("The length of the pipe from the pump to the tank.")
    )
    pipe_repair_cost = money_field(_("Cost of repairing the pipe now"))
    pipe_remaining_life_years = number_field(
        _("Remaining service life of the pipe"), _("Default: half the service life of a new one.")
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
    """Pump options, filtered by who may use their project."""

    SOFT_DELETED = ("deleted_at", *ScenarioRows.SOFT_DELETED)


class PumpOption(Coded, InputRow, SoftDeleted):
    """One pump that a scenario compares, with its sizes, limits and running costs."""

    PART = Option

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="options")
    technology = models.CharField(
        _("Kind of pump"),
        max_length=20,
        choices=technology_names,
    )
    name = models.CharField(_("Name"), max_length=200)
    available = models.BooleanField(
        _("This pump is available and can be operated at this site"), default=True
    )
    uses_book = models.BooleanField(
        _("Use the price book for running costs that are left empty"), default=False
    )
    source = models.CharField(_("Source of these prices"), max_length=500, blank=True)
    estimated = models.BooleanField(_("The prices entered here are estimates"), default=False)
    chosen = models.BooleanField(_("Chosen"), default=False, editable=False)

    owned = models.BooleanField(
        _("This pump is already installed"),
        default=False,
        help_text=_(
            "Enter its sizes below. Its price is then counted only when the pump must be replaced."
        ),
    )
    mill_price = models.JSONField(null=True, editable=False)
    """The prices of the catalogue's windmills that came with a site file."""
    repair_cost = money_field(_("Cost of repairing it now"))
    remaining_life_years = number_field(
        _("Remaining service life"), _("Default: half the service life of a new one.")
    )

    fuel_price = money_field(_("Energy price"), _("Including delivery to the site."))
    labour_per_day = money_field(
        _("Labour"),
        _(
            "The cost of one person's working day. The cost of an animal is counted for every day "
            "of the year."
        ),
    )
    operation_per_year = money_field(
        _("Annual cost of an attendant"), _("The pay of a caretaker or a guard.")
    )

    max_head_m = number_field(
        _("Maximum total head"), _("If the total head is higher than this, the pump is not ranked.")
    )
    max_suction_m = number_field(
        _("Suction limit"),
        _("For a surface pump: the greatest depth from which it can draw water."),
    )
    tank_m3 = number_field(_("Tank"), SEARCHED_OR_HELD)
    grid_distance_km = number_field(_("Distance to the grid"))
    max_count = whole_field(
        _("Maximum number of pumps on the well"), _("A borehole has room for only one hand pump.")
    )
    peak_wp = number_field(_("Solar array"), SEARCHED_OR_HELD)
    subsystem_efficiency = number_field(
        _("Efficiency of motor and pump"),
        _(
            "The daily average, from 0.25 (poor) to 0.45 (good). Default: the curve of a typical "
            "pump."
        ),
    )
    rated_kw = number_field(_("Rated power"), SEARCHED_OR_HELD)
    hours_per_day = number_field(
        _("Working day"),
        _(
            "The daily working hours of a person or an animal. For an engine, this value is used "
            "only in the worksheets."
        ),
    )
    max_hours_per_day = number_field(
        _("Maximum running time in a day"),
        _("This limits the volume that the pump can deliver in a day."),
    )
    derating = number_field(_("Derating"), _("The share of the rated power that the pump uses."))
    pump_efficiency = number_field(
        _("Efficiency of pump and pipes"), _("Enter a value from 0 to 1.")
    )
    flow_m3_per_hour = number_field(
        _("Flow"),
        _(
            "Default: calculated from the power. If you enter a flow, the size of the pump is "
            "fixed."
        ),
    )
    fuel_l_per_hour = number_field(
        _("Fuel consumption"), _("Enter only one measure of consumption.")
    )
    m3_per_l = number_field(_("Water pumped per unit of fuel"))
    m3_per_kwh = number_field(_("Water pumped per kWh"))
    overall_efficiency = number_field(
        _("Overall efficiency"), _("The share of the energy used that is transferred to the water.")
    )

    count = whole_field(_("Number of pumps"), SEARCHED_OR_HELD)
    wind_pump_type = models.CharField(
        _("Type"),
        max_length=30,
        blank=True,
        default="",
        choices={key: _(kind.label) for key, kind in PUMP_TYPES.items()},
    )
    hub_height_m = number_field(_("Tower height"), _("Measured from the ground to the hub."))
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
        help_text=_("Default: the type that delivers more water."),
    )

    breakdowns_per_year = number_field(
        _("Breakdowns each year"),
        _("Default: the usual value for this kind of pump."),
    )
    days_per_repair = number_field(_("Days to repair"), _("Default: the site's value."))
    repairs_source = models.CharField(
        _("Source of the breakdown and maintenance figures"), max_length=500, blank=True, default=""
    )
    downtime_days_per_year = number_field(
        _("Downtime for repairs"), _("Include the time spent waiting for a mechanic and for parts.")
    )
    no_fuel_days_per_year = number_field(
        _("Days without fuel"), _("These days are simulated as periods of up to one week.")
    )
    start_level_percent = number_field(
        _("Starts when the tank is below"),
        _("Enter both levels, or leave both empty to let Windwell choose them."),
    )
    stop_level_percent = number_field(_("Stops when the tank reaches"))

    objects = OptionQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return address_of("option", self.code)


class ComponentQuerySet(Scoped["CostComponent"]):
    """Cost components, filtered by who may use their project."""

    PROJECT = f"option__{OptionQuerySet.PROJECT}"
    SOFT_DELETED = ("deleted_at", *(f"option__{path}" for path in OptionQuerySet.SOFT_DELETED))


class CostComponent(Coded, InputRow, Upkeep, SoftDeleted):
    """One item to buy for a pump, with its price, service life and maintenance.

    With an `item`, each empty field takes the price book's value.
    """

    PART = Component

    option = models.ForeignKey(PumpOption, models.CASCADE, related_name="components")
    name = models.CharField(_("Name"), max_length=200)
    item = models.CharField(
        _("Price book item"),
        max_length=30,
        blank=True,
        choices=equipment_labels,
        help_text=_("Fields that you leave empty use the values of this item."),
    )
    book_model = models.CharField(max_length=100, blank=True, default="", editable=False)
    """With a name here, the price is the book's quote for that model of the item."""
    investment = money_field(
        _("Quoted price"), _("The installed price. It replaces the unit rate.")
    )
    quoted_size = number_field(
        _("Pump size in the quote"),
        _(
            "The rotor diameter, the power or the number of pumps. The pump is then fixed at this "
            "size. If you leave both sizes empty, the sizes in the answer are used."
        ),
    )
    quoted_tank_m3 = number_field(_("Tank size in the quote"))
    supplier = models.CharField(_("Supplier"), max_length=200, blank=True, default="")
    quoted_on = models.DateField(_("Date"), null=True, blank=True)
    rate = money_field(
        _("Unit rate"),
        _(
            "The installed price for one unit of what it is charged for. The total changes with "
            "the size."
        ),
    )
    per = models.CharField(_("Charged for"), max_length=20, blank=True, choices=BASES)
    fixed = money_field(
        _("Fixed part"),
        _("This amount is added to the price from the unit rate, whatever the size."),
    )
    pipe_bore_mm = number_field(
        _("Pipe bore that the price is for"),
        _(
            "This applies only to a pipe. A unit rate is scaled from this bore to other bores. A "
            "quote fixes the pipe at this bore."
        ),
    )
    salvage_percent = number_field(_("Residual value"), _("As a share of the investment."))
    maintenance_percent_of_fuel = number_field(_("Maintenance as a share of the energy cost"))
    source = models.CharField(_("Source"), max_length=500, blank=True)
    estimated = models.BooleanField(_("The price entered here is an estimate"), default=False)

    objects = ComponentQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
