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
SEARCHED_OR_HELD = _("Leave it empty for the cheapest size. A typed size is held.")


def _has_us_book(scenario: Scenario) -> bool:
    return any(said for _receiver, said in us_sizes_asked.send(None, project=scenario.site.project))


class SiteWater(ScenarioTable):
    PART, TABLE = Water, "water"
    STARTING_VALUES = {"head_loss_percent": 10.0, "max_unmet_percent": 2.0, "min_storage_days": 1.0}

    use = models.CharField(
        _("The water is for"),
        max_length=20,
        choices={"water-supply": _("People or livestock"), "irrigation": _("Irrigation")},
        default="water-supply",
        help_text=_("This sets the usual storage, and whether an attendant is paid."),
    )
    demand_m3_per_day = monthly_field(
        _("Demand in the design year"),
        with_quantities(
            gettext_noop(
                "One number, or twelve from January, pasted from a spreadsheet if you like. Allow "
                "for growth: 500 people at %(each_l_per_day)s need %(all_m3_per_day)s."
            ),
            each_l_per_day=40,
            all_m3_per_day=20,
        ),
        required=True,
    )
    pumping_height_m = monthly_field(
        _("Pumping height"),
        _("From the dry-season water level, while pumping, up to the tank's inlet."),
    )
    static_level_m = monthly_field(
        _("Dry-season water level"), _("Its depth below ground, with the pump at rest.")
    )
    drawdown_m = monthly_field(_("Drawdown"), _("How much further it falls while pumping."))
    lift_above_ground_m = number_field(_("Lift above ground"), _("Up to the tank's inlet."))
    head_loss_percent = number_field(
        _("Pipe loss"),
        _(
            "Friction, as a share of the pumping height. Usually 5 to 10%. In hours when the "
            "pipe loses more, that counts instead."
        ),
    )
    head_loss_m = monthly_field(_("Measured pipe loss"), _("Used instead of the percentage."))
    pipe_length_m = number_field(
        _("Pipe length"),
        _(
            "Up to the tank. Leave out a riser or drop pipe that has its own price. Empty takes "
            "the pumping height."
        ),
    )
    pipe_bore_mm = number_field(
        _("Pipe bore"),
        _("Its inside diameter, if it is already there or chosen. Empty finds the cheapest."),
    )
    trade_sizes = models.CharField(
        _("Sizes that are sold here"),
        max_length=10,
        blank=True,
        default="",
        choices={"metric": _("Metric"), "us": _("Inches, feet and US gallons")},
        help_text=_("For pipes and tanks. Empty is metric."),
    )
    max_unmet_percent = number_field(
        _("Shortfall allowed"),
        _("The share of the year's demand that may go unmet. Empty is 5%."),
    )
    max_dry_spell_hours = number_field(
        _("Longest dry spell allowed"),
        _("From a shortfall until demand is next met. Empty sets no limit."),
    )
    min_storage_days = number_field(
        _("Least storage"),
        _("Every system gets a tank for this many days of the highest demand, or a larger one."),
    )
    area_ha = number_field(_("Irrigated area"), _("Gives the cost for each unit of area."))

    @classmethod
    def to_edit(cls, scenario: Scenario) -> Self:
        """A new site buys US sizes if its maker reads US units, or its price book is in them."""
        row = super().to_edit(scenario)
        if row.pk is None and (current_system() == "us" or _has_us_book(scenario)):
            row.trade_sizes = "us"
        return row

    @classmethod
    def starting_storage_days(cls, use: str) -> float | None:
        """Crops can wait for a day, so irrigation starts with no least storage."""
        return None if use == "irrigation" else cls.STARTING_VALUES["min_storage_days"]

    def add_to(self, tables: dict[str, Any]) -> None:
        super().add_to(tables)
        tables["use"] = self.use

    @classmethod
    def store(cls, scenario: Scenario, description: Any, **more: Any) -> Self | None:
        return super().store(scenario, description, use=description.use, **more)


class SiteWell(ScenarioTable):
    PART, TABLE = Well, "well"
    STORED_FROM_THE_START = True

    yield_m3_per_hour = number_field(
        _("Tested yield"),
        _("What the well gives steadily. Empty takes the well test, if there is one."),
    )
    diameter_mm = number_field(_("Inside diameter"), _("The pump and its pipe must fit into it."))
    depth_m = number_field(_("Depth of the well"), _("To the bottom. The pump is set above it."))
    suction_m = number_field(
        _("Pump above the water"), _("Leave it empty for a cylinder that hangs under water.")
    )


class SiteWind(ScenarioTable):
    PART, TABLE = Wind, "wind"
    STARTING_VALUES = {
        "measured_height_m": Wind.model_fields["measured_height_m"].default,
        "measured_roughness_m": Wind.model_fields["measured_roughness_m"].default,
        "site_roughness_m": 0.10,
    }

    monthly_mean_m_s = monthly_field(
        _("Mean wind speed in each month"),
        _(
            "Twelve numbers from January: paste a spreadsheet's row or column. Put a dash for a "
            "month that is unknown and needs no water. Left empty, wind isn't assessed and the "
            "other pumps are still compared."
        ),
    )
    measured_height_m = number_field(_("Measured at a height of"), USUAL_HEIGHTS)
    measured_years = number_field(
        _("Length of the record"), _("Under three years, the verdict is for screening only.")
    )
    modelled = models.BooleanField(
        _("The speeds come from a weather model or an atlas"),
        default=False,
        help_text=_("The answer and the documents then say that the wind is not measured."),
    )
    measured_roughness_m = number_field(
        _("Terrain around the anemometer"), _("Most weather stations stand in the open.")
    )
    site_roughness_m = number_field(
        _("Terrain around the pump"),
        with_quantities(gettext_noop("Look upwind, as far as %(fetch_km)s."), fetch_km=2),
    )
    air_density_kg_m3 = number_field(_("Air density"), _("Empty works it out from the altitude."))
    weibull_k = monthly_field(
        _("Weibull shape k"), _("How steady the wind is. Empty is 2. Trade winds have 3 or more.")
    )
    calm_percent = monthly_field(
        _("Calm"), _("The share of hours with no wind at all. Empty is 0.")
    )
    record = models.ForeignKey(
        WindRecord, models.PROTECT, null=True, editable=False, related_name="uses"
    )
    """Where the means came from. `sizing.records.using.use_record` sets it."""

    def as_table(self) -> dict[str, Any]:
        """A linked record says for itself whether it is modelled."""
        table = super().as_table()
        if self.record:
            table["record_sha256"] = self.record.sha256
            table |= {"modelled": True} if self.record.is_modelled else {}
        return table

    def add_to(self, tables: dict[str, Any]) -> None:
        """Without means the row only keeps its heights and terrains for later."""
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
        """Set it beforehand to save a query for each of many rows."""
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
    PART, TABLE = Sun, "sun"
    STORED_FROM_THE_START = True
    STARTING_VALUES = {"irradiation_kwh_m2_per_day": [5.0] * 12}

    irradiation_kwh_m2_per_day = monthly_field(
        _("Sunshine on the array"), _("One number or twelve. Most of the tropics get 4 to 6.")
    )
    clearness_index = monthly_field(
        _("Or the clearness index"),
        _("From 0.4 (cloudy) to 0.7 (desert). It needs the site's latitude."),
    )
    tilt_deg = number_field(_("Tilt"), _("Used with the clearness index. Empty is the latitude."))
    overrides_record = models.BooleanField(
        _("Prefer this sunshine to the wind record's"),
        default=False,
        help_text=_("Without this tick, a record that has hourly sunshine supplies it."),
    )
    air_temperature_celsius = monthly_field(
        _("Air temperature"),
        _("The mean of day and night. In the heat panels give less, and livestock drink more."),
    )
    dirt_percent = number_field(_("Power lost to dirt"), _("More where dust isn't washed off."))
    ageing_percent = number_field(
        _("Power lost to age"), _("Panels lose about half a percent each year.")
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
        help_text=_("Classical is the many-bladed farm windmill. Modern ones start more easily."),
    )
    size_for = models.CharField(
        _("Size it"),
        max_length=20,
        choices={
            "demand": _("To meet the demand in every month"),
            "well-yield": _("Never to pump more than the demand, to spare the well"),
        },
        default=WindPump().size_for,
        help_text=_("To spare a well, enter as the demand what the well can give."),
    )
    hub_height_m = number_field(
        _("Tower height"), _("To the hub. The blades must clear the trees.")
    )
    rotor_diameter_m = number_field(_("Rotor diameter"), SEARCHED_OR_HELD)
    tank_m3 = number_field(_("Tank"), SEARCHED_OR_HELD)
    cylinder_mm = number_field(
        _("Cylinder bore"), _("Its inside diameter. Leave it empty for the cheapest.")
    )
    stroke_mm = number_field(
        _("Stroke"), _("How far the piston travels. With a bore, it sets the design wind speed.")
    )
    design_wind_speed_m_s = number_field(
        _("Design wind speed"),
        _("Higher lifts more, but less often. Leave it empty for the cheapest."),
    )
    air_chambers = models.BooleanField(
        _("Air chambers smooth the flow, so the pipe can be narrower"), default=False
    )
    rated_speed_m_s = number_field(
        _("Starts to furl at"), _("Above this wind the rotor turns aside, and output stays level.")
    )
    cut_out_m_s = number_field(_("Fully furled at"), _("Above this wind it pumps nothing."))
    downtime_days_per_year = number_field(
        _("Lost to repairs"),
        _("Only for wind pumps. Empty takes their usual breakdowns and the site's repair time."),
    )
    peak_power_coefficient = number_field(
        _("Peak power coefficient"), _("The best share of the wind's power that reaches the water.")
    )
    tip_speed_ratio = number_field(_("Tip speed ratio"), _("Empty is 1 if classical, or else 2."))
    transmission_ratio = number_field(
        _("Strokes for each turn of the rotor"), _("Empty is 0.3 if classical, or else 1.")
    )
    volumetric_efficiency = number_field(
        _("Volumetric efficiency"), _("Empty is 0.9, or 0.8 with a starting nozzle.")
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
