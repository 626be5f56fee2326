"""The figures that an organisation adopts from its fleet, and how they enter a site's inputs."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

from common.engine.validation import Part, validate
from economics.engine.costs import MAINTENANCE_KEYS
from economics.engine.description import SiteDescription
from monitoring.engine.reliability import PumpSample, ReliabilityRecord, by_technology

_MOST_BREAKDOWNS, _LEAST_DAYS, _MOST_DAYS = 100, 0.1, 364
"""What a site's inputs can hold."""


class Figure(Part):
    """A value, with the sample that it came from."""

    value: float
    pumps: int
    pump_years: float
    events: int | None = None
    """Breakdowns, or finished repairs."""


class TechnologyValues(Part):
    """The adopted breakdown rate, repair time and maintenance costs of one technology."""

    breakdowns_per_year: Figure | None = None
    days_per_repair: Figure | None = None
    maintenance: dict[str, Figure] = {}
    """A year's, by currency."""


class FleetValues(Part):
    """The fleet's figures whose samples are large enough to adopt."""

    technologies: dict[str, TechnologyValues] = {}
    days_per_repair: Figure | None = None
    """Of all its pumps. A technology without a figure of its own waits for the same mechanics."""

    def __bool__(self) -> bool:
        return bool(self.technologies or self.days_per_repair)


def _figure(value: float, record: Any, events: int | None = None) -> Figure:
    years = round(record.pump_years, 1)
    return Figure(value=value, pumps=record.pumps, pump_years=years, events=events)


def _breakdowns(record: ReliabilityRecord) -> Figure | None:
    if not record.has_enough_breakdowns:
        return None
    rate = min(round(record.breakdowns_per_year or 0, 2), _MOST_BREAKDOWNS)
    return _figure(rate, record, record.breakdowns)


def _repairs(record: ReliabilityRecord) -> Figure | None:
    if not record.has_enough_repairs:
        return None
    days = min(max(round(record.repair_days or 0, 1), _LEAST_DAYS), _MOST_DAYS)
    return _figure(days, record, record.repairs)


def values_of(samples: Sequence[PumpSample]) -> FleetValues:
    technologies = {}
    for technology, record in by_technology(samples).items():
        costed = (each for each in record.maintenance if each.is_enough and each.yearly_cost)
        values = TechnologyValues(
            breakdowns_per_year=_breakdowns(record),
            days_per_repair=_repairs(record),
            maintenance={c.currency: _figure(round(c.yearly_cost, 2), c) for c in costed},
        )
        if values.breakdowns_per_year or values.days_per_repair or values.maintenance:
            technologies[technology] = values
    whole = ReliabilityRecord.of(samples)
    return FleetValues(technologies=technologies, days_per_repair=_repairs(whole))


def with_maintenance(
    components: Sequence[Mapping[str, Any]], yearly_cost: float
) -> list[dict[str, Any]]:
    """Return the components with the whole maintenance cost on the pump, and 0 on the others.

    A logbook's cost includes the tank and the pipe. The zeros keep the price book's figures out.
    """
    covered = [{**component, **dict.fromkeys(MAINTENANCE_KEYS, 0)} for component in components]
    pump = next((c for c in covered if c.get("per") not in ("tank_m3", "pipe_m")), covered[0])
    pump["maintenance_per_year"] = yearly_cost
    return covered


def _told(figure: Figure, what: str, events: str = "") -> str:
    counted = f", {figure.events} {events}" if events else ""
    sample = f"{figure.pumps} pumps, {figure.pump_years:g} pump-years{counted}"
    return f"{figure.value:.12g} {what} ({sample})"


def with_fleet_values(
    tables: Mapping[str, Any], values: FleetValues, taken_on: datetime.date
) -> dict[str, Any]:
    """Return a site's tables with the fleet's figures wherever it states none of its own."""
    hourly = dict(tables.get("hourly", {}))
    pooled = None if "days_per_repair" in hourly else values.days_per_repair
    if pooled:
        hourly["days_per_repair"] = pooled.value
    options = []
    for stated in tables.get("option", ()):
        option, told = _option_with(stated, tables, values, pooled)
        if told:
            earlier = option.get("repairs_source", "")
            source = f"Started from the organisation's fleet on {taken_on}: {'; '.join(told)}."
            option["repairs_source"] = f"{source} {earlier}".strip()[:500]
        options.append(option)
    changed = {"hourly": hourly, "option": options}
    return {**tables, **{name: table for name, table in changed.items() if table}}


def _option_with(
    stated: Mapping[str, Any], tables: Mapping[str, Any], values: FleetValues, pooled: Figure | None
) -> tuple[dict[str, Any], list[str]]:
    """Return the option with the fleet's figures, and a description of each figure used."""
    option, told = dict(stated), []
    own = values.technologies.get(option["technology"], TechnologyValues())
    mill = tables.get("wind_pump", {}) if option["technology"] == "wind" else {}
    unstated = not {*option, *mill} & {"breakdowns_per_year", "downtime_days_per_year"}
    if unstated and own.breakdowns_per_year:
        option["breakdowns_per_year"] = own.breakdowns_per_year.value
        told.append(_told(own.breakdowns_per_year, "breakdowns a year", "breakdowns"))
    if pooled and "days_per_repair" not in option:
        if own.days_per_repair and own.days_per_repair.value != pooled.value:
            option["days_per_repair"] = own.days_per_repair.value
        what = "days to repair" if own.days_per_repair else "days to repair, over all kinds of pump"
        told.append(_told(own.days_per_repair or pooled, what, "repairs"))
    currency, components = tables.get("money", {}).get("currency", "USD"), option.get("component")
    cost = own.maintenance.get(currency)
    if cost and components and not any(key in c for c in components for key in MAINTENANCE_KEYS):
        option["component"] = with_maintenance(components, cost.value)
        told.append(_told(cost, f"{currency} a year for maintenance"))
    return option, told


def site_with_fleet_values(
    site: SiteDescription, values: FleetValues, taken_on: datetime.date
) -> SiteDescription:
    tables = site.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    return validate(SiteDescription, with_fleet_values(tables, values, taken_on))
