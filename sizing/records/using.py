"""Using a wind record at a site. Call these inside `changing`, which undoes a refusal."""

from collections.abc import Iterator
from typing import Any

from common.engine.distances import distance_km
from common.engine.messages import Message, gettext_noop, refusal
from common.engine.validation import validate
from projects.models import Scenario
from sizing.engine import sun
from sizing.engine.site_wind import LEAST_DAYS_IN_MONTH, scaled_means
from sizing.models import SiteSun, SiteWind
from sizing.models.records import WindRecord
from sizing.models.siting import SiteSiting
from sizing.records.stored import summary_of

SUNSHINE = "irradiation_kwh_m2_per_day"


def use_record(scenario: Scenario, record: WindRecord) -> SiteWind:
    """Fill the site's wind from the record's height nearest the hub, and link the two.

    A distribution for the whole year only scales the site's means, and is not linked.
    """
    wind = SiteWind.to_edit(scenario)
    fill_wind(wind, record)
    _save(wind)
    take_rose(scenario, wind, record)
    return wind


def fill_wind(wind: SiteWind, record: WindRecord) -> None:
    """Fill a site's wind row from a record, without saving it."""
    if record.is_year_only:
        _scale(wind, record)
    elif any(wind.table_at_hub(record)["monthly_mean_m_s"]):
        wind.take(record)
    else:
        text = gettext_noop(
            "Sizing needs at least %(least_days)s of wind data in a month, and no month has that "
            "much."
        )
        raise refusal("no-months", text, least_days=LEAST_DAYS_IN_MONTH)


def take_rose(scenario: Scenario, wind: SiteWind, record: WindRecord) -> None:
    """Replace the site's wind rose by the record's. An unlinked record leaves a copy."""
    siting, rose = SiteSiting.to_edit(scenario), record.rose_near(wind.measured_height_m or 0)
    own = None if wind.record else rose
    if rose and siting.rose_percent != own:
        siting.rose_percent = own
        _save(siting)


def _save(row: SiteWind | SiteSun | SiteSiting) -> None:
    validate(row.PART, row.as_table())
    row.version += 1
    row.save()


def _scale(wind: SiteWind, record: WindRecord) -> None:
    table = wind.table_at_hub(record)
    mean_m_s = summary_of(record)["heights"][record.wind_tables.index(table)]["mean_m_s"]
    means = scaled_means(wind.monthly_mean_m_s or (), mean_m_s)
    wind.unlink()
    for key, value in table.items():
        setattr(wind, key, value)
    wind.monthly_mean_m_s, wind.modelled = means, record.is_modelled


def use_sunshine(scenario: Scenario, record: WindRecord) -> None:
    """Give the site the record's solar irradiation, converted to the array's tilt."""
    row = SiteSun.to_edit(scenario)
    fill_sunshine(row, scenario.site.latitude_deg, record)
    _save(row)


def keep_own_sunshine(scenario: Scenario, record: WindRecord) -> None:
    """Stop the record's hourly irradiance from replacing values that somebody entered."""
    row = SiteSun.to_edit(scenario)
    if record.horizontal_kwh_m2_per_day and row.has_own(SUNSHINE):
        row.overrides_record = True
        _save(row)


def fill_sunshine(row: SiteSun, latitude_deg: float | None, record: WindRecord) -> None:
    """Fill a site's solar irradiation from a record, without saving it."""
    if latitude_deg is None:
        latitude_deg = record.latitude_deg
    if latitude_deg is None:
        text = gettext_noop(
            "The site's latitude is needed to calculate the irradiation on the solar array."
        )
        raise refusal("no-latitude", text)
    clearness = sun.clearness_index(latitude_deg, record.horizontal_kwh_m2_per_day or ())
    tilt_deg = sun.ordered_tilt_deg(latitude_deg, row.tilt_deg)
    on_array = sun.irradiation_on_array_kwh_m2_per_day(latitude_deg, clearness, tilt_deg)
    row.irradiation_kwh_m2_per_day = [round(float(month), 2) for month in on_array]
    row.clearness_index, row.overrides_record = None, False


def record_in_use(wind: SiteWind) -> dict[str, Any]:
    """What pages say of the record that a site's wind comes from."""
    site, record, away_km = wind.scenario.site, wind.record, None
    if record and record.point and site.latitude_deg is not None and site.longitude_deg is not None:
        away_km = float(distance_km((site.latitude_deg, site.longitude_deg), record.point))
    return {"record": record, "away_km": away_km, "lacking": list(lacking_months(wind))}


def lacking_months(wind: SiteWind) -> Iterator[Message]:
    """Names the months for which the site's record has too little data."""
    if wind.record is None:
        return
    own = wind.table_at_hub(wind.record)["monthly_mean_m_s"]
    lacking = [month for month, mean in enumerate(own, 1) if mean is None]
    if kept := [month for month in lacking if wind.monthly_mean_m_s[month - 1] is not None]:
        text = gettext_noop(
            "The record has too little data for %(months)s. For that period the site keeps its "
            "own means, converted to the record's height and terrain."
        )
        yield Message("months-kept", text, {"months": kept})
    if unknown := [month for month in lacking if month not in kept]:
        text = gettext_noop(
            "The record has too little data for %(months)s. If water is needed in that period, "
            "replace the dashes with mean wind speeds, or correct the record to the long term."
        )
        yield Message("months-unknown", text, {"months": unknown})
