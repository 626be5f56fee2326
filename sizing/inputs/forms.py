"""The forms of a scenario's physical inputs."""

from typing import Any, cast

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.messages import InputError
from common.engine.validation import validate
from common.forms.fields import RowField, show_fallbacks, typed_field
from common.forms.layout import Section, fields_of
from projects.models import Scenario
from projects.models.tables import scenario_tables
from projects.signals import inputs_checking
from projects.sites.input_forms import InputForm, add_problem
from sizing.engine.description import NO_WIND, Hourly, PhysicalSite
from sizing.engine.kinds.array import USUAL_SUN
from sizing.inputs.fields import CurveField, TerrainField
from sizing.models import SiteSun, SiteWater, SiteWell, SiteWind, WindPumpDesign
from sizing.models.hourly import SiteHourly

OPEN_TERRAIN_M = SiteWind.STARTING_VALUES["measured_roughness_m"]
# The rules that span tables run only on a whole site, so this stands in for a missing table.
STAND_INS = {"water": {"demand_m3_per_day": 1, "pumping_height_m": 1}}
HOURLY_TARGET = ("max_month_unmet_percent", "days_per_repair")
"""The keys of `[hourly]` that are asked for with the rest of the target, on the water step."""


class PhysicalForm(InputForm):
    """The base form for one table of inputs, validated with the rest of the site.

    It shows only the problems of its own table.
    """

    def __init__(self, data: Any, scenario: Scenario) -> None:
        row = self._meta.model.to_edit(scenario)
        self.table = row.TABLE
        super().__init__(data, instance=row, prefix=row.TABLE)

    def site_tables(self) -> dict[str, Any]:
        return scenario_tables(self.instance.scenario, PhysicalSite, self.instance)

    def check(self) -> None:
        tables = self.site_tables()
        try:
            site = validate(PhysicalSite, STAND_INS | tables)
        except InputError as error:
            own = [
                problem
                for problem in error.problems
                if any(path.startswith(f"{self.table}.") for path in problem.paths)
                and (problem.message.code != "no-wind" or "water" in tables)
            ]
            if own:
                raise InputError(*own) from None
        else:
            if self.table in ("wind", "wind_pump"):
                inputs_checking.send(Scenario, scenario=self.instance.scenario, site=site)


class WaterForm(PhysicalForm):
    """The form for a site's demand, head, delivery pipe and reliability target."""

    SECTIONS = (
        Section(_("Demand"), ["demand_m3_per_day", "use"]),
        Section(_("Total head"), ["pumping_height_m", "head_loss_percent"]),
        Section(
            _("Or enter the parts of the pumping height"),
            ["static_level_m", "drawdown_m", "lift_above_ground_m"],
            folded=True,
            note=_("The static water level also shows whether a suction pump can reach the water."),
        ),
        Section(
            _("Delivery pipe and irrigated area"),
            ["pipe_length_m", "pipe_bore_mm", "head_loss_m", "trade_sizes", "area_ha"],
            folded=True,
        ),
        Section(
            _("Reliability"),
            [
                *("max_unmet_percent", "max_month_unmet_percent"),
                *("max_dry_spell_hours", "min_storage_days", "days_per_repair"),
            ],
            note=_("Every system is sized to meet this reliability target at the lowest cost."),
        ),
    )

    class Meta:
        model = SiteWater
        fields = fields_of(SiteWater)

    def __init__(self, data: Any, scenario: Scenario) -> None:
        super().__init__(data, scenario)
        hourly = SiteHourly.to_edit(scenario)
        for name in HOURLY_TARGET:
            column: Any = SiteHourly._meta.get_field(name)
            field = typed_field(column)
            assert field is not None
            self.fields[name], self.initial[name] = field, getattr(hourly, name)
        if self.instance.pk is None:
            storage = self.fields["min_storage_days"]
            irrigation = gettext(
                "For irrigation, no minimum storage is set unless you change this value."
            )
            storage.help_text = f"{storage.help_text} {irrigation}"

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        untouched = given.get("min_storage_days") == self.initial["min_storage_days"]
        if self.instance.pk is None and untouched:
            given["min_storage_days"] = SiteWater.starting_storage_days(given.get("use", ""))
        try:
            validate(Hourly, {name: given.get(name) for name in HOURLY_TARGET})
        except InputError as error:
            for problem in error.problems:
                add_problem(self, problem)
        return super().clean()

    def save(self, commit: bool = True) -> Any:
        values = {name: self.cleaned_data[name] for name in HOURLY_TARGET}
        hourly = SiteHourly.to_edit(self.instance.scenario)
        if any(getattr(hourly, name) != value for name, value in values.items()):
            for name, value in values.items():
                setattr(hourly, name, value)
            hourly.version += 1
            hourly.save()
        return super().save(commit)


class WellForm(PhysicalForm):
    """The form for a site's well."""

    SECTIONS = (Section(_("Well"), ["yield_m3_per_hour", "diameter_mm", "depth_m", "suction_m"]),)

    class Meta:
        model = SiteWell
        fields = fields_of(SiteWell)


class WindForm(PhysicalForm):
    """The form for a site's monthly wind speeds, and where they were measured."""

    SECTIONS = (
        Section(_("Wind"), ["monthly_mean_m_s", "measured_height_m", "measured_years", "modelled"]),
        Section(_("Terrain"), ["measured_roughness_m", "site_roughness_m"]),
        Section(
            _("Air density and wind variability"),
            ["air_density_kg_m3", "weibull_k", "calm_percent"],
            folded=True,
        ),
    )

    class Meta:
        model = SiteWind
        fields = fields_of(SiteWind)

    def __init__(self, data: Any, scenario: Scenario) -> None:
        super().__init__(data, scenario)
        cast(RowField, self.fields["monthly_mean_m_s"]).wide = True
        self._offer_terrains("measured_roughness_m")
        self._offer_terrains("site_roughness_m", empty=gettext("Same as around the anemometer"))
        if self.instance.measured_roughness_m is None:
            self.initial["measured_roughness_m"] = OPEN_TERRAIN_M
        if self.instance.record and self.instance.record.measured is not None:
            del self.fields["modelled"]

    def _offer_terrains(self, name: str, empty: str = "") -> None:
        typed, stored = self.fields[name], getattr(self.instance, name)
        self.fields[name] = TerrainField(
            stored, empty, label=typed.label, help_text=typed.help_text, required=False
        )

    def clean_monthly_mean_m_s(self) -> list[float | None] | None:
        means = self.cleaned_data["monthly_mean_m_s"]
        return means if any(mean is not None for mean in means or ()) else None

    def site_tables(self) -> dict[str, Any]:
        """Return the tables to validate, with the heights and terrains even without means."""
        no_means = {"monthly_mean_m_s": NO_WIND.monthly_mean_m_s}
        return super().site_tables() | {"wind": no_means | self.instance.as_table()}

    def save(self, commit: bool = True) -> Any:
        """Save the wind, and unlink its record if the means, height or terrain changed."""
        wind = self.instance
        if wind.record and not wind.record.gives(wind.as_table()):
            wind.unlink()
        return super().save(commit)


class SunForm(PhysicalForm):
    """The form for a site's solar irradiation and air temperature."""

    SECTIONS = (
        Section(
            _("Solar irradiation and temperature"),
            [
                "irradiation_kwh_m2_per_day",
                "clearness_index",
                "tilt_deg",
                "air_temperature_celsius",
                "overrides_record",
            ],
        ),
        Section(_("Losses of the solar array"), ["dirt_percent", "ageing_percent"], folded=True),
    )

    class Meta:
        model = SiteSun
        fields = fields_of(SiteSun)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        air = [USUAL_SUN["air_temperature_celsius"]] * 12
        show_fallbacks(self, {**USUAL_SUN, "air_temperature_celsius": air})
        record = SiteWind.to_edit(self.instance.scenario).record
        if not (self.instance.overrides_record or (record and record.horizontal_kwh_m2_per_day)):
            del self.fields["overrides_record"]

    def clean(self) -> dict[str, Any] | None:
        given = self.cleaned_data
        if given.get("irradiation_kwh_m2_per_day") and given.get("clearness_index"):
            text = gettext(
                "Enter only one of these two. To use the clearness index, clear the solar "
                "irradiation."
            )
            self.add_error("clearness_index", text)
        return super().clean()


class WindPumpForm(PhysicalForm):
    """The form for a site's wind pump: its type, tower and fixed sizes."""

    curve = CurveField(
        _("Your own output curve"),
        _(
            "On each line, enter a wind speed and the flow at this site's total head: %(wind)s; "
            "%(flow)s."
        ),
    )

    SECTIONS = (
        Section(
            "",
            ["type", "hub_height_m", "rotor_diameter_m", "tank_m3"],
            note=_(
                "These settings apply to every wind pump in the comparison, unless that pump has "
                "its own settings."
            ),
        ),
        Section(
            _("Storms and repairs"), ["rated_speed_m_s", "cut_out_m_s", "downtime_days_per_year"]
        ),
        Section(
            _("Cylinder, stroke and sizing rule"),
            ["cylinder_mm", "stroke_mm", "design_wind_speed_m_s", "size_for", "air_chambers"],
            folded=True,
        ),
        Section(
            _("Maker's data"),
            [
                *("peak_power_coefficient", "tip_speed_ratio"),
                *("transmission_ratio", "volumetric_efficiency", "curve"),
            ],
            folded=True,
        ),
    )

    class Meta:
        model = WindPumpDesign
        fields = fields_of(WindPumpDesign)
