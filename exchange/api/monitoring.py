"""API operations for installed pumps, their logbooks and their yearly summaries."""

from collections.abc import Iterable
from dataclasses import asdict, fields
from datetime import date, datetime
from typing import Annotated, Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate
from pydantic import create_model

from common.engine import limits
from common.engine.validation import Part
from common.text.quantities import say
from exchange.api.base import Pages, permitted_row
from monitoring.engine import description as parts
from monitoring.engine.comparison import planned_unit_cost, real_unit_cost
from monitoring.engine.condition import State
from monitoring.engine.questions import NO_BREAKDOWN
from monitoring.engine.summary import Summary, summaries
from monitoring.fleet import conditions
from monitoring.installations.stored import history_of, prediction_of
from monitoring.logbooks import logbook
from monitoring.models import InstalledPump
from projects.access import Request, require
from projects.models import Project, Site
from projects.models.scope import Action

router = Router(tags=["Installed pumps"], exclude_unset=True)

_OF_A_PAIR = ("pumps", "second_technology")
_SUMMARY_KEYS: dict[str, Any] = {field.name: (field.type, None) for field in fields(Summary)}
SummaryOut = create_model("Summary", **_SUMMARY_KEYS)


def _applying(keys: Iterable[str], built: parts.Built) -> set[str]:
    """Return the keys that apply to the installation's pumps. A response omits the others."""
    foreign = () if built.second_technology else _OF_A_PAIR
    return {key for key in keys if built.has(key) and key not in foreign}


def _shown(part: Any, built: parts.Built) -> Any:
    return part.model_construct(_applying(type(part).model_fields, built), **dict(part))


class PumpCondition(Schema):
    """The present state of an installed pump, with the evidence for it."""

    state: State
    since: date
    days: int
    people_without_water: int | None
    evidence: list[str]
    notes: list[str] = Field(description="Less urgent reasons to visit the pump.")


class Installation(Schema):
    """An installed pump: what was built, its prediction and its condition."""

    code: UUID
    site: UUID = Field(alias="site.code")
    name: str = Field(alias="site.name")
    status: str = Field(alias="site.status")
    prediction: UUID | None = Field(description="A result's code.")
    built: parts.Built = Field(
        description="The installation, with only the keys that apply to its pumps."
    )
    condition: PumpCondition | None = Field(description="Null unless the pump is in service.")

    @staticmethod
    def resolve_condition(pump: Any) -> dict[str, Any] | None:
        if pump.site.status != Site.Status.INSTALLED:
            return None
        if (judged := getattr(pump, "judged", None) or conditions.judged_pump(pump)) is None:
            return None
        found = judged.condition
        return {
            **{key: getattr(found, key) for key in ("state", "since", "days")},
            "people_without_water": judged.people_without_water,
            "evidence": [say(message) for message in found.evidence],
            "notes": [say(note.message) for note in found.notes],
        }

    @staticmethod
    def resolve_prediction(pump: Any) -> UUID | None:
        return pump.prediction.code if pump.prediction else None

    @staticmethod
    def resolve_built(pump: Any) -> Any:
        return _shown(pump.built, pump.built)


class _Entry(Schema):
    code: UUID
    entered_by: str
    created_at: datetime
    version: int = Field(description="The number of times that the entry has been corrected.")


class LoggedReading(_Entry):
    """A meter reading in a logbook."""

    reading: parts.Reading

    @staticmethod
    def resolve_reading(row: Any) -> Any:
        return _shown(row.part, row.pump.built)


class LoggedEvent(_Entry):
    """An event in a logbook, such as a breakdown or a repair."""

    event: parts.Happening

    @staticmethod
    def resolve_event(row: Any) -> Any:
        return _shown(row.part, row.pump.built)


class NewReadings(Part):
    """Meter readings to add to a logbook."""

    readings: Annotated[list[parts.Reading], Field(min_length=1, max_length=limits.API_READINGS)]
    insist: bool = Field(
        False, description="If true, save even readings that decrease or are impossible."
    )


class YearSummary(Schema):
    """The performance and the cost of water of a pump over one year, or over its whole logbook."""

    summary: SummaryOut
    currency: str
    real_unit_cost: float | None
    planned_unit_cost: float | None


def _to_log_in(request: Request, code: UUID) -> InstalledPump:
    """Return the pump to whose logbook the caller may add entries.

    The field role may add entries, although it cannot list them with their costs.
    """
    open_to_caller = InstalledPump.objects.permitted(request.user, Action.OPEN_LOGBOOK)
    pump = get_object_or_404(open_to_caller, code=code)
    require(request.user, Action.LOG, pump)
    return pump


class JudgedPages(Pages):
    """Pagination that works out the conditions of the pumps on the page, and of no others."""

    def paginate_queryset(self, queryset: Any, pagination: Any, request: Any, **params: Any) -> Any:
        page = super().paginate_queryset(queryset, pagination, request, **params)
        rows = page["items"] = list(page["items"])
        listed = InstalledPump.objects.filter(pk__in=[pump.pk for pump in rows])
        found, _left = conditions.judged(listed, conditions.PAGE_SECONDS)
        judged = {each.pump.pk: each for each in found}
        for pump in rows:
            pump.judged = judged.get(pump.pk)
        return page


@router.get("/projects/{uuid:code}/installations", response=list[Installation])
@paginate(JudgedPages)
def list_installations(request: Request, code: UUID) -> Any:
    project = permitted_row(request.user, Action.VIEW, Project, code)
    pumps = InstalledPump.objects.alive().filter(site__project=project)
    return pumps.select_related("site", "prediction").defer("prediction__data").order_by("pk")


@router.post("/sites/{uuid:code}/installation", response={201: Installation})
def create_installation(request: Request, code: UUID, body: parts.Built) -> Any:
    """Record a site's installation, and mark the site as installed.

    The site's present result is kept as the prediction.
    """
    site = permitted_row(request.user, Action.EDIT, Site, code)
    return Status(201, logbook.install(site, body, site.chosen.result, request.user))


@router.get("/installations/{uuid:code}/readings", response=list[LoggedReading])
@paginate(Pages)
def list_readings(request: Request, code: UUID) -> Any:
    return permitted_row(request.user, Action.VIEW, InstalledPump, code).readings.alive()


@router.post("/installations/{uuid:code}/readings", response={201: list[LoggedReading]})
def add_readings(request: Request, code: UUID, body: NewReadings) -> Any:
    """Add meter readings to a logbook: either all of them or none.

    Each time is the site's local time, unless `utc_offset_hours` states its zone.
    """
    pump = _to_log_in(request, code)
    return Status(201, logbook.add_readings(pump, body.readings, request.user, body.insist))


@router.get("/installations/{uuid:code}/events", response=list[LoggedEvent])
@paginate(Pages)
def list_events(request: Request, code: UUID) -> Any:
    return permitted_row(request.user, Action.VIEW, InstalledPump, code).happenings.alive()


@router.post("/installations/{uuid:code}/events", response={201: LoggedEvent})
def add_event(
    request: Request, code: UUID, body: parts.Happening, insist: bool | None = None
) -> Any:
    """Add an event, such as a breakdown or a repair, to a logbook.

    A repair that is earlier than the open breakdown is refused, unless `insist` is true. With
    `insist=false`, a repair without any breakdown is refused too.
    """
    pump = _to_log_in(request, code)
    try:
        return Status(201, logbook.add_happening(pump, body, request.user, bool(insist)))
    except logbook.DoubtfulEntries as error:
        if insist is False or any(doubt.message != NO_BREAKDOWN for doubt in error.doubts):
            raise
    return Status(201, logbook.add_happening(pump, body, request.user, insist=True))


def _summary(summary: Summary, built: parts.Built) -> dict[str, Any]:
    values = asdict(summary)
    values["costs"] = {
        purpose: {item: cost for item, cost in costs.items() if built.has(item)}
        for purpose, costs in summary.costs.items()
    }
    return {key: values[key] for key in _applying(values, built)}


@router.get("/installations/{uuid:code}/summaries", response=list[YearSummary])
def list_summaries(request: Request, code: UUID) -> Any:
    """List a summary of each calendar year, and one with no year for the whole logbook."""
    pump = permitted_row(request.user, Action.VIEW, InstalledPump, code)
    plan = prediction_of(pump)
    return [
        {
            "summary": _summary(summary, pump.built),
            "currency": pump.currency,
            "real_unit_cost": real_unit_cost(summary, pump.built, plan),
            "planned_unit_cost": planned_unit_cost(pump.built, plan),
        }
        for summary in summaries(history_of(pump))
    ]
