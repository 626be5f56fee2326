"""A scenario's physical inputs. An empty field leaves its effect off, or takes the usual value.

The starting values that the handbook lacks are model-estimated.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

from django.db import models
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from common.engine.messages import gettext_noop
from common.model_fields import monthly_field, number_field
from common.text.preferences import current_system
from projects.models import Scenario
from projects.models.tables import ScenarioTable
from projects.signals import scenario_changed, us_sizes_asked
from sizing.engine.description import Sun, Water, Well, Wind, WindPump
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.wind import hub_speed_factor
from sizing.models.records import WindRecord
from sizing.pumps.wording import with_quantities

USUAL_HEIGHTS = with_quantities(
    gettext_noop("Airports measure at %(airport_m)s, and farm stations often at %(farm_m)s."),
    airport_m=10,
    farm_m=2,
)
SEARCHED_OR_HELD = _(
    "Leave this empty to let Windwell choose the cheapest size. Enter a value to fix the size."
)


def _has_us_book(scenario: Scenario) -> bool:
    return any(said for _receiver, said in us_sizes_asked.send(None, project=scenario.site.project))


class SiteWater(ScenarioTable):
    """A scenario's `[water]` table: demand, heads, pipe and reliability target."""

    PART, TABLE = Water, "water"
    STARTING_VALUES = {"head_loss_percent": 10.0, "max_unmet_percent": 2.0, "min_storage_days": 1.0}

    use = models.CharField(
        _("Main use of the water"),
        max_length=20,
        choices={"water-supply": _("People or livestock"), "irrigation": _("Irrigation")},
        default="water-supply",
        help_text=_("The use determines the default storage, and whether an attendant is paid."),
    )
    demand_m3_per_day = monthly_field(
        _("Demand in the design year"),
        with_quantities(
            gettext_noop(
                "Enter one number, or twelve from January to December. You can paste them from a "
                "spreadsheet. Allow for growth. For example, 500 people at %(each_l_per_day)s "
                "need %(all_m3_per_day)s."
            ),
            each_l_per_day=40,
            all_m3_per_day=20,
        ),
        required=True,
    )
    pumping_height_m = monthly_field(
        _("Pumping height"),
        _("The height from the water level during pumping in the dry season to the tank's inlet."),
    )
    static_level_m = monthly_field(
        _("Static water level (dry season)"),
        _("The depth of the water below ground when the pump is not running."),
    )
    drawdown_m = monthly_field(_("Drawdown"), _("How far the water level falls during pumping."))
    lift_above_ground_m = number_field(
        _("Lift above ground"), _("The height from the ground to the tank's inlet.")
    )
    head_loss_percent = number_field(
        _("Pipe loss"),
        _(
            "The friction loss, as a share of the pumping height. It is usually 5 to 10%. In "
            "hours when the calculated loss is larger, the calculated loss is used."
        ),
    )
    head_loss_m = monthly_field(
        _("Measured pipe loss"), _("If you enter this, it is used instead of the percentage.")
    )
    pipe_length_m = number_field(
        _("Pipe length"),
        _(
            "The length of pipe to the tank. Do not include a drop pipe that is priced "
            "separately. Default: the pumping height."
        ),
    )
    pipe_bore_mm = number_field(
        _("Pipe bore"),
        _(
            "The inside diameter of a pipe that is already installed or chosen. Leave this empty "
            "to let Windwell choose the cheapest."
        ),
    )
    trade_sizes = models.CharField(
        _("Sizes sold locally"),
        max_length=10,
        blank=True,
        default="",
        choices={"metric": _("Metric"), "us": _("Inches, feet and US gallons")},
        help_text=_("The standard sizes of pipes and tanks. Default: metric."),
    )
    max_unmet_percent = number_field(
        _("Unmet demand allowed"),
        _(
            "The share of the annual demand that may be unmet. "
            "If you leave this empty, the limit is 5%."
        ),
    )
    max_dry_spell_hours = number_field(
        _("Longest dry spell allowed"),
        _(
            "A dry spell lasts from the first hour of unmet demand until the demand is met again. "
            "Default: no limit."
        ),
    )
    min_storage_days = number_field(
        _("Minimum storage"),
        _("The tank of every system stores at least this many days of the highest demand."),
    )
    area_ha = number_field(
        _("Irrigated area"), _("This is used to calculate the cost for each unit of area.")
    )

    @classmethod
    def to_edit(cls, scenario: Scenario) -> Self:
        """Return the row to edit. A new one has US sizes if its user or price book has."""
        row = super().to_edit(scenario)
        if row.pk is None and (current_system() == "us" or _has_us_book(scenario)):
            row.trade_sizes = "us"
        return row

    @classmethod
    def starting_storage_days(cls, use: str) -> float | None:
        """Return the default minimum storage. Irrigation has none, as crops can wait."""
        return None if use == "irrigation" else cls.STARTING_VALUES["min_storage_days"]

    def add_to(self, tables: dict[str, Any]) -> None:
        super().add_to(tables)
        tables["use"] = self.use

    @classmethod
    def store(cls, scenario: Scenario, description: Any, **more: Any) -> Self | None:
        return super().store(scenario, description, use=description.use, **more)


class SiteWell(ScenarioTable):
    """A scenario's `[well]` table."""

    PART, TABLE = Well, "well"
    STORED_FROM_THE_START = True

    yield_m3_per_hour = number_field(
        _("Well yield"),
        _(
            "The flow that the well can supply continuously. Default: the result of the well "
            "test, if there is one."
        ),
    )
    diameter_mm = number_field(
        _("Inside diameter"), _("The pump and its drop pipe must fit into the well.")
    )
    depth_m = number_field(
        _("Depth of the well"),
        _("The depth to the bottom of the well. The pump is installed above the bottom."),
    )
    suction_m = number_field(
        _("Height of the pump above the water"),
        _("Leave this empty if the cylinder is under water."),
    )


class SiteWind(ScenarioTable):
    """A scenario's `[wind]` table, and the wind record that it came from."""

    PART, TABLE = Wind, "wind"
    STARTING_VALUES = {
        "measured_height_m": Wind.model_fields["measured_height_m"].default,
        "measured_roughness_m": Wind.model_fields["measured_roughness_m"].default,
        "site_roughness_m": 0.10,
    }

    monthly_mean_m_s = monthly_field(
        _("Mean wind speed in each month"),
        _(
            "Enter twelve numbers from January to December, or paste a row or column from a "
            "spreadsheet. Enter a dash for a month with unknown wind and no demand. If this is "
            "empty, Windwell compares only the pumps that need no wind."
        ),
    )
    measured_height_m = number_field(_("Wind measurement height"), USUAL_HEIGHTS)
    measured_years = number_field(
        _("Length of the record"),
        _("With less than three years of data, the answer is for screening only."),
    )
    modelled = models.BooleanField(
        _("The speeds come from a weather model or an atlas"),
        default=False,
        help_text=_("The answer and the documents then say that the wind is not measured."),
    )
    measured_roughness_m = number_field(
        _("Terrain around the anemometer"), _("Most weather stations are in open terrain.")
    )
    site_roughness_m = number_field(
        _("Terrain around the pump"),
        with_quantities(
            gettext_noop(
                "Choose the terrain in the direction that the wind comes from, up to %(fetch_km)s "
                "away."
            ),
            fetch_km=2,
        ),
    )
    air_density_kg_m3 = number_field(_("Air density"), _("Default: calculated from the altitude."))
    weibull_k = monthly_field(
        _("Weibull shape k"),
        _("This describes how steady the wind is. Trade winds have 3 or more. Default: 2."),
    )
    calm_percent = monthly_field(
        _("Calm hours"), _("The share of the hours with no wind at all. Default: 0.")
    )
    record = models.ForeignKey(
        WindRecord, models.PROTECT, null=True, editable=False, related_name="uses"
    )
    """Where the means came from. `sizing.records.using.use_record` sets it."""

    def as_table(self) -> dict[str, Any]:
        """Return the table's keys, marked as modelled if the linked record is."""
        table = super().as_table()
        if self.record:
            table["record_sha256"] = self.record.sha256
            table |= {"modelled": True} if self.record.is_modelled else {}
        return table

    def add_to(self, tables: dict[str, Any]) -> None:
        """Add the table if it has means. Otherwise the row only keeps values for later."""
        if self.monthly_mean_m_s:
            super().add_to(tables)

    @classmethod
    def store(cls, scenario: Scenario, description: Any, **more: Any) -> Self | None:
        """Link the record that the hash names, if the organisation has it and its means are these.

        A deleted record counts, so that a copy or a restored revision keeps its hours.
        """
        if "wind" not in description.model_fields_set:
            cls._default_manager.filter(scenario=scenario).delete()
            return None
        record, wind = None, description.wind
        if wind.record_sha256:
            named = WindRecord.objects.filter(
                organisation=scenario.site.project.organisation_id, sha256=wind.record_sha256
            )
            record = named.alive().first() or named.first()
        link: dict[str, Any] = {"record": record}
        if record and not record.gives(table := wind.model_dump()):
            link = dict.fromkeys(["record", *record.statistics_in(table)])
        elif record and record.is_modelled:
            link["modelled"] = False
        return super().store(scenario, description, **(link | more))

    def unlink(self) -> None:
        """Drop the record, with its length, shape and calm unless typed over. This doesn't save.

        The height and terrain stay, as the means can't be read without them. The wind is still
        modelled while any month keeps a model's mean.
        """
        if self.record and self.record.is_modelled:
            self.modelled = self.record.shares_a_mean_with(self.monthly_mean_m_s)
        for key in self.record.statistics_in(self.as_table()) if self.record else ():
            setattr(self, key, None)
        self.record = None

    @cached_property
    def hub_height_m(self) -> float | None:
        """Return the site's hub height. Set it beforehand to save a query for each row."""
        return WindPumpDesign.to_edit(self.scenario).hub_height_m

    @classmethod
    def of_each(cls, scenarios: Sequence[Scenario]) -> dict[int, "SiteWind"]:
        """Each scenario's row as `to_edit` gives it, with its record and hub, in three queries."""
        stored = cls._default_manager.filter(scenario__in=scenarios).prefetch_related("record")
        rows = {row.scenario_id: row for row in stored}
        designs = WindPumpDesign.objects.filter(scenario__in=scenarios)
        hubs_m = dict(designs.values_list("scenario", "hub_height_m"))
        for scenario in scenarios:
            row = rows.setdefault(scenario.pk, cls(**cls.STARTING_VALUES))
            row.scenario, row.hub_height_m = scenario, hubs_m.get(scenario.pk)
        return rows

    def table_at_hub(self, record: WindRecord) -> dict[str, Any]:
        return record.table_near(self.hub_height_m or WindPump().hub_height_m)

    @property
    def has_nearer_height(self) -> bool:
        """Whether another of its record's heights is now nearer the hub."""
        if self.record is None or len(self.record.heights_m) < 2:
            return False
        return bool(self.table_at_hub(self.record)["measured_height_m"] != self.measured_height_m)

    def take(self, record: WindRecord) -> None:
        """Replace what a record decides, from its height nearest the hub. This doesn't save.

        A month that the record lacks keeps the site's mean, moved to the new height and terrain.
        """
        earlier, was_at = self.monthly_mean_m_s or [None] * 12, self._measured_at()
        ticked = self.modelled and self.record == record
        self.unlink()
        self.modelled = ticked
        for key, value in self.table_at_hub(record).items():
            setattr(self, key, value)
        factor = hub_speed_factor(*was_at, *self._measured_at())
        self.monthly_mean_m_s = [
            (kept and round(kept * factor, 3)) if mean is None else mean
            for mean, kept in zip(self.monthly_mean_m_s, earlier, strict=True)
        ]
        self.record = record

    def _measured_at(self) -> tuple[float, float]:
        usual = self.STARTING_VALUES
        return (
            self.measured_height_m or usual["measured_height_m"],
            self.measured_roughness_m or usual["measured_roughness_m"],
        )


class SiteSun(ScenarioTable):
    """A scenario's `[sun]` table: solar irradiation, temperature and array losses."""

    PART, TABLE = Sun, "sun"
    STORED_FROM_THE_START = True
    STARTING_VALUES = {"irradiation_kwh_m2_per_day": [5.0] * 12}

    irradiation_kwh_m2_per_day = monthly_field(
        _("Solar irradiation on the array"),
        _(
            "Enter one number, or twelve from January to December. Most tropical sites receive 4 "
            "to 6."
        ),
    )
    clearness_index = monthly_field(
        _("Or the clearness index"),
        _("From 0.4 (cloudy) to 0.7 (desert). To use it, also enter the site's latitude."),
    )
    tilt_deg = number_field(
        _("Tilt of the solar array"),
        _("The tilt is used with the clearness index. Default: the latitude."),
    )
    overrides_record = models.BooleanField(
        _("Use this solar irradiation instead of the wind record's"),
        default=False,
        help_text=_(
            "If this is not ticked and the wind record has hourly solar irradiation, the record's "
            "values are used."
        ),
    )
    air_temperature_celsius = monthly_field(
        _("Air temperature"),
        _(
            "The mean of day and night. In hot weather, a solar array produces less power and "
            "livestock drink more."
        ),
    )
    dirt_percent = number_field(
        _("Power lost to dirt"), _("The loss is larger if dust is not washed off.")
    )
    ageing_percent = number_field(
        _("Power lost to ageing"),
        _("A solar array loses about half a percent of its power each year."),
    )
    from_cell = models.JSONField(null=True, editable=False)
    """The values that a model's cell last gave, by key. Any other value is somebody's own.

    `KEY.record` has the digest of the record that gave it, for a document's credits.
    """

    @property
    def has_starting_sunshine(self) -> bool:
        starting = self.STARTING_VALUES["irradiation_kwh_m2_per_day"]
        return bool(self.irradiation_kwh_m2_per_day == starting)

    def has_own(self, key: str) -> bool:
        """Whether the sunshine or the temperature was typed, or came from a chosen record."""
        if key == "irradiation_kwh_m2_per_day" and self.clearness_index:
            return True
        given = getattr(self, key) not in (None, self.STARTING_VALUES.get(key))
        return given and not self.is_from_cell(key)

    def is_from_cell(self, key: str) -> bool:
        return bool(getattr(self, key) == (self.from_cell or {}).get(key))


class WindPumpDesign(ScenarioTable):
    """A scenario's `[wind_pump]` table: the type, the tower and any fixed sizes."""

    PART, TABLE = WindPump, "wind_pump"
    STORED_FROM_THE_START = True
    STARTING_VALUES = {
        "hub_height_m": WindPump().hub_height_m,
        "rated_speed_m_s": 9.0,
        "cut_out_m_s": 15.0,
    }

    type = models.CharField(
        _("Type"),
        max_length=30,
        choices={key: _(kind.label) for key, kind in PUMP_TYPES.items()},
        default=WindPump().type,
        help_text=_(
            "The classical type is the farm wind pump with many blades. Modern types start more "
            "easily."
        ),
    )
    size_for = models.CharField(
        _("Sizing rule"),
        max_length=20,
        choices={
            "demand": _("Meet the demand in every month"),
            "well-yield": _("Never pump more than the demand, to protect the well"),
        },
        default=WindPump().size_for,
        help_text=_("To protect a well from over-pumping, enter the well yield as the demand."),
    )
    hub_height_m = number_field(
        _("Tower height"), _("The height to the hub. The blades must be above the trees.")
    )
    rotor_diameter_m = number_field(_("Rotor diameter"), SEARCHED_OR_HELD)
    tank_m3 = number_field(_("Tank"), SEARCHED_OR_HELD)
    cylinder_mm = number_field(
        _("Cylinder bore"),
        _(
            "The inside diameter of the cylinder. Leave this empty to let Windwell choose the "
            "cheapest."
        ),
    )
    stroke_mm = number_field(
        _("Stroke"),
        _(
            "The distance that the piston travels. The stroke and the cylinder bore together "
            "determine the design wind speed."
        ),
    )
    design_wind_speed_m_s = number_field(
        _("Design wind speed"),
        _(
            "With a higher value, the wind pump delivers more water in strong wind but runs less "
            "often. Leave this empty to let Windwell choose the cheapest."
        ),
    )
    air_chambers = models.BooleanField(
        _("Air chambers smooth the flow, so the pipe can be narrower"), default=False
    )
    rated_speed_m_s = number_field(
        _("Starts to furl at"),
        _(
            "Above this wind speed, the rotor turns out of the wind and the output stops "
            "increasing."
        ),
    )
    cut_out_m_s = number_field(
        _("Fully furled at"), _("Above this wind speed, the wind pump delivers no water.")
    )
    downtime_days_per_year = number_field(
        _("Downtime"),
        _(
            "This applies only to wind pumps. Default: their usual number of breakdowns, with the "
            "site's repair time."
        ),
    )
    peak_power_coefficient = number_field(
        _("Peak power coefficient"),
        _("The highest share of the wind's power that becomes hydraulic power."),
    )
    tip_speed_ratio = number_field(
        _("Tip speed ratio"), _("Default: 1 for a classical wind pump, and 2 for other types.")
    )
    transmission_ratio = number_field(
        _("Strokes for each turn of the rotor"),
        _("Default: 0.3 for a classical wind pump, and 1 for other types."),
    )
    volumetric_efficiency = number_field(
        _("Volumetric efficiency"), _("Default: 0.9, or 0.8 with a starting nozzle.")
    )
    curve = models.JSONField(null=True, blank=True)


# Connected as the models load, and so before the receiver that works out the result.
@receiver(scenario_changed)
def follow_the_hub(scenario: Scenario, **unused: Any) -> None:
    """Move a site's wind to another of its record's heights, once that is nearer the hub."""
    wind = SiteWind.of(scenario)
    if wind and wind.record and wind.has_nearer_height:
        wind.take(wind.record)
        wind.version += 1
        wind.save()
