"""Applying a climate record to sites: which values each site takes and which it keeps."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Model

from common.engine.messages import InputError, Message, gettext_noop
from common.engine.time_zones import standard_offset_hours
from common.engine.validation import validate
from exchange.climate.sources import RECORD, ClimateRequest, point_of
from projects.models import Scenario
from projects.models.assumed import SiteAssumed
from sizing.models import SiteSun, SiteWind
from sizing.models.records import WindRecord
from sizing.models.siting import SiteSiting
from sizing.records.using import SUNSHINE, fill_sunshine, fill_wind, take_rose

AIR, ALTITUDE, ZONE = "air_temperature_celsius", "altitude_m", "utc_offset_hours"
_KEPT_TYPED = Message(
    "kept-typed", gettext_noop("The wind data that was entered or imported has been kept.")
)
_KEPT_RECORD = Message(
    "kept-record", gettext_noop("The wind record that was in use has been kept.")
)
_KEPT = {
    SUNSHINE: Message(
        "kept-sun", gettext_noop("The solar irradiation that was entered has been kept.")
    ),
    AIR: Message("kept-air", gettext_noop("The air temperature that was entered has been kept.")),
}
_LACKING = {
    SUNSHINE: Message(
        "no-sun", gettext_noop("The source has no solar irradiation for some months.")
    ),
    AIR: Message("no-air", gettext_noop("The source has no temperature for some months.")),
}
_ALTITUDE_TAKEN = Message(
    "altitude-taken",
    gettext_noop(
        "The altitude was taken from the source's grid cell or station, and is marked as assumed."
    ),
)

Summary = Callable[[WindRecord], dict[str, Any]]


@dataclass
class SiteClimate:
    """The rows that store a scenario's climate. Only `save_all` writes them."""

    scenario: Scenario
    asked: ClimateRequest
    wind: SiteWind
    sun: SiteSun
    assumed: SiteAssumed
    has_rose: bool
    changed: list[Any] = field(default_factory=list)
    """The rows to save."""
    remarks: list[Message] = field(default_factory=list)
    record: WindRecord | None = None
    """The one that it has taken something from."""

    @classmethod
    def of_each(cls, scenarios: Sequence[Scenario], asked: ClimateRequest) -> list["SiteClimate"]:
        winds = SiteWind.of_each(scenarios)
        suns = {row.scenario_id: row for row in SiteSun.objects.filter(scenario__in=scenarios)}
        marks = {row.scenario_id: row for row in SiteAssumed.objects.filter(scenario__in=scenarios)}
        roses = SiteSiting.objects.filter(scenario__in=scenarios, rose_percent__isnull=False)
        with_rose = set(roses.values_list("scenario", flat=True))
        return [
            cls(
                scenario,
                asked,
                winds[scenario.pk],
                suns.get(scenario.pk) or SiteSun(scenario=scenario),
                marks.get(scenario.pk) or SiteAssumed(scenario=scenario),
                scenario.pk in with_rose,
            )
            for scenario in scenarios
        ]

    def _is_assumed(self, key: str) -> bool:
        return key in (self.assumed.marks or {})

    @property
    def wants_wind(self) -> bool:
        """Return whether the site takes the record's wind.

        Modelled and assumed wind is always replaced. Other wind is replaced only on request.
        """
        wind = self.wind
        own = not wind.record.cell if wind.record else bool(wind.monthly_mean_m_s)
        return self.asked.replace_wind or not own or self._is_assumed("wind.monthly_mean_m_s")

    def wants(self, key: str) -> bool:
        own = self.sun.has_own(key) or (
            f"sun.{key}" in self.assumed.confirmed and not self.sun.is_from_cell(key)
        )
        return self.asked.replace_sun or not own or self._is_assumed(f"sun.{key}")

    @property
    def wants_record(self) -> bool:
        return self.wants_wind or self.wants(SUNSHINE) or self.wants(AIR)

    def take(self, record: WindRecord | None, summary_of: Summary) -> None:
        """Copy the values that the site needs from the record, which is None if it needs none.

        Raises InputError if a value is outside its limits.
        """
        takes_wind, wanted = self.wants_wind, [key for key in _KEPT if self.wants(key)]
        if not takes_wind:
            self.remarks.append(_KEPT_RECORD if self.wind.record else _KEPT_TYPED)
        self.remarks += [why for key, why in _KEPT.items() if key not in wanted]
        self._take_zone()
        if record:
            self.record, sun_before = record, (self.sun.as_table(), self.sun.from_cell)
            for key in wanted:
                self._take_into_sun(key, record, summary_of(record))
            if takes_wind and (self.wind.record != record or self.asked.replace_wind):
                fill_wind(self.wind, record)
                self.changed.append(self.wind)
                if SUNSHINE not in wanted and record.horizontal_kwh_m2_per_day:
                    self.sun.overrides_record = True
            if sun_before != (self.sun.as_table(), self.sun.from_cell):
                self.changed.append(self.sun)
            if self.asked.source != RECORD:
                self._take_altitude(summary_of(record).get(ALTITUDE))
        for row in self.changed:
            validate(row.PART, row.as_table())

    def _take_into_sun(self, key: str, record: WindRecord, summary: dict[str, Any]) -> None:
        latitude_deg = self.scenario.site.latitude_deg
        air_celsius = summary["temperature_celsius"] or [None]
        placed = latitude_deg is not None or record.latitude_deg is not None
        if key == SUNSHINE and record.horizontal_kwh_m2_per_day and placed:
            fill_sunshine(self.sun, latitude_deg, record)
        elif key == AIR and None not in air_celsius:
            self.sun.air_temperature_celsius = [round(month, 1) for month in air_celsius]
        else:
            self.remarks.append(_LACKING[key])
            return
        given = {
            key: getattr(self.sun, key) if record.cell else None,
            f"{key}.record": record.sha256,
        }
        self.sun.from_cell = (self.sun.from_cell or {}) | given

    def _take_zone(self) -> None:
        site = self.scenario.site
        if site.utc_offset_hours is not None and not self._is_assumed(ZONE):
            return
        try:
            hours = standard_offset_hours(*point_of(site))
        except InputError:
            return
        if hours not in (None, site.utc_offset_hours):
            self._set_place(ZONE, hours)

    def _take_altitude(self, altitude_m: float | None) -> None:
        """Take the altitude as an assumption, since a cell's mean can be far from the well's."""
        site = self.scenario.site
        if altitude_m is None or not (site.altitude_m is None or self._is_assumed(ALTITUDE)):
            return
        if (altitude_m := float(round(altitude_m))) != site.altitude_m:
            self._set_place(ALTITUDE, altitude_m)
            self.assumed.hold((self.assumed.marks or {}) | {ALTITUDE: {"value": altitude_m}})
            self.changed.append(self.assumed)
            self.remarks.append(_ALTITUDE_TAKEN)

    def _set_place(self, key: str, value: float | None) -> None:
        setattr(self.scenario.site, key, value)
        if self.scenario.site not in self.changed:
            self.changed.append(self.scenario.site)


def save_all(climates: Sequence[SiteClimate]) -> None:
    """Save the climates of many scenarios.

    Call it with the sites and scenarios locked, and appraise them in the same transaction.
    """
    by_model: dict[Any, list[Any]] = defaultdict(list)
    for row in (row for climate in climates for row in climate.changed):
        row.version += 1
        by_model[type(row)].append(row)
    for model, rows in by_model.items():
        _save_rows(model, rows)
    for climate in climates:
        if climate.record and climate.wind in climate.changed:
            replaces_rose = climate.has_rose and climate.asked.replace_wind
            if replaces_rose or (climate.record.is_year_only and not climate.has_rose):
                take_rose(climate.scenario, climate.wind, climate.record)


def _save_rows(model: type[Model], rows: list[Any]) -> None:
    """Save rows with an upsert, which is many times faster than `bulk_update`."""
    names = [f.name for f in model._meta.concrete_fields if f.name not in ("id", "created_at")]
    stored, new = [row for row in rows if row.pk], [row for row in rows if not row.pk]
    model._default_manager.bulk_create(new)
    model._default_manager.bulk_create(
        stored, update_conflicts=True, update_fields=names, unique_fields=["pk"]
    )
