"""API operations for sites, each with the description of its chosen scenario."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import Annotated, Any, Literal
from uuid import UUID

import django_filters
from django.db import transaction
from django.db.models import Q, QuerySet
from ninja import Field, Query, Router, Schema, Status
from ninja.pagination import paginate

from common.engine.messages import InputError, Problem, gettext_noop, refusal
from common.engine.validation import Part, Remark
from common.web.tokens import digest
from economics.engine.description import SiteDescription
from economics.models import CostComponent, ProjectPrices
from economics.prices.catalogue.resolving import AvailableWindmills
from economics.prices.project.catching_up import at_current_prices, bring_up_to_date
from economics.prices.project.relinking import relink
from economics.systems.inputs.describing import describe, priced_options, pricing_for, store
from exchange.api.base import Pages, chosen, permitted_row
from exchange.api.errors import Fault, faults_of
from exchange.climate.sources import records_for
from exchange.portfolio.filters import HAS_VERDICT, VERDICTS, SiteFilter
from exchange.sites.loading import load_site
from monitoring.fleet.adopting import as_a_new_site
from monitoring.logbooks.logbook import set_status
from projects.access import Request
from projects.deleting.inputs import replacing
from projects.models import Project, Scenario, Site, User
from projects.models.assumed import SiteAssumed
from projects.models.base import EditConflict
from projects.models.scope import Action
from projects.models.tables import scenario_tables
from projects.sites import changes
from sizing.models.records import WindRecord
from sizing.pumps.technologies import TECHNOLOGIES
from sizing.records.using import use_record

router = Router(tags=["Sites"])

Reference = Annotated[Remark, Field(max_length=200)]
SiteStatus: Any = Literal[tuple(Site.Status.values)]
Technology: Any = Literal[tuple(TECHNOLOGIES)]
Verdict: Any = Literal[tuple(VERDICTS)]


class Narrowing(Schema):
    """The query parameters that filter a list of sites."""

    q: str = Field("", description="Words to find in the name or the reference.")
    status: SiteStatus | None = None
    technology: Technology | None = Field(None, description="The technology of the cheapest pump.")
    verdict: Verdict | None = None
    country: str = ""
    district: str = ""
    water_source: str = ""
    present_technology: str = ""
    works: Literal["yes", "partly", "no", "unknown"] | None = None
    seen_since: date | None = None


class Headline(Schema):
    """The main figures of the site's recommended or selected system.

    If no system is suitable, `cheapest` is empty.
    """

    first_estimate: bool = Field(
        description="True while the result is only the handbook method's first estimate."
    )
    cheapest: str
    technology: str
    currency: str
    price_year: int | None
    unit_cost: float | None
    annual_cost: float | None
    investment: float | None
    water_m3: float | None
    required_m3: float
    rotor_diameter_m: float | None = Field(
        description="The handbook's rotor, if the system has no wind pump."
    )
    screening_only: bool


class ApiSiteFilter(SiteFilter):
    """The site filter of the API, which also filters a first estimate by its result.

    Pages name no pump for a first estimate, but the API's `result` does.
    """

    technology = django_filters.CharFilter(method="with_technology")

    def with_technology(self, sites: QuerySet[Site], name: str, kind: str) -> QuerySet[Site]:
        estimated = Q(chosen__result__pending=True, chosen__result__estimate__technology=kind)
        return sites.filter(Q(chosen__result__technology=kind) | estimated)

    def with_verdict(self, sites: QuerySet[Site], name: str, verdict: str) -> QuerySet[Site]:
        ranked = Q(chosen__result__estimate__has_key="technology")
        estimated = {
            "firm": ranked & Q(chosen__result__estimate__screening_only=False),
            "screening": ranked & Q(chosen__result__estimate__screening_only=True),
            "none": ~ranked,
        }.get(verdict, Q(pk=None))
        return sites.filter(HAS_VERDICT[verdict] | HAS_VERDICT["pending"] & estimated)


class SiteLine(Schema):
    """The summary of a site, as it appears in a list."""

    code: UUID
    project: UUID = Field(alias="project.code")
    name: str
    reference: str
    status: str
    latitude_deg: float | None
    longitude_deg: float | None
    country: str
    district: str
    water_source: str
    present_technology: str
    works: str = Field(
        description="Whether the existing pump works: yes, partly, no, or empty if unknown."
    )
    seen_on: date | None
    created_at: datetime
    result: Headline | None

    @staticmethod
    def resolve_result(site: Any) -> dict[str, Any] | None:
        if (result := site.chosen.result) is None:
            return None
        own = {key: getattr(result, key, None) for key in Headline.model_fields}
        own["rotor_diameter_m"] = result.rotor_diameter_m or result.estimate.get("rotor_diameter_m")
        return (
            own | (result.estimate if result.pending else {}) | {"first_estimate": result.pending}
        )


class SiteOut(SiteLine):
    """A site, with its description and the version that a change must quote."""

    version: str
    description: dict[str, Any] = Field(
        description="The keys of a site file that have been entered."
    )
    missing: list[Fault] = Field(description="The inputs that an incomplete site still needs.")

    @staticmethod
    def resolve_version(site: Any) -> str:
        return _version(site, site.chosen)

    @staticmethod
    def resolve_description(site: Any) -> Any:
        if result := site.chosen.result:
            # A snapshot from release 0.1.0 may lack a reference that was given beside it.
            data = result.snapshot.data | {"reference": site.reference}
            return {key: value for key, value in data.items() if value != ""}
        # With its options, or sending it back completed would remove them.
        tables = scenario_tables(site.chosen, SiteDescription)
        pricing = pricing_for(site.chosen, tables)
        options = priced_options(site.chosen, pricing)
        tables |= {"option": options} if options else {}
        return AvailableWindmills(site.project.organisation_id).resolved(tables, pricing)

    @staticmethod
    def resolve_missing(site: Any) -> list[Fault]:
        try:
            if site.chosen.result is None:
                describe(site.chosen)
        except InputError as error:
            return list(faults_of(error))
        return []


class NewSite(Part):
    """The request body that creates a site."""

    description: SiteDescription
    reference: Reference | None = Field(
        None, description="Replaces the reference in the description."
    )
    status: SiteStatus = "candidate"
    wind_record: UUID | None = Field(
        None, description="A wind record, which replaces the wind in the description."
    )


class SiteChange(Part):
    """The request body that changes a site.

    Omitted keys keep their values. A description replaces all of the inputs.
    """

    version: str
    description: SiteDescription | None = None
    reference: Reference | None = None
    status: SiteStatus | None = None
    wind_record: UUID | None = Field(
        None, description="A wind record, which replaces the site's wind."
    )


def _prices_revision(site: Site) -> list[int]:
    return list(
        ProjectPrices.objects.filter(project=site.project_id).values_list("revision", flat=True)
    )


def _version(site: Site, scenario: Scenario) -> str:
    """Return one version string that changes when any row of the site's inputs changes."""
    components = CostComponent.objects.filter(option__scenario=scenario)
    counters = [
        list(rows.filter(deleted_at=None).order_by("pk").values_list("pk", "version"))
        for rows in (scenario.options.all(), components)
    ]
    # Without a snapshot, the description is priced as it is read.
    snapshot = scenario.result.snapshot_id if scenario.result else _prices_revision(site)
    tables = scenario_tables(scenario, SiteDescription)
    state = [site.version, site.status, site.reference, scenario.pk, snapshot, counters, tables]
    return digest(repr(state))[:16]


def _reference(body: NewSite | SiteChange, stored: str = "") -> str:
    """Return the site's reference, from whichever of the body and its description changes it."""
    sent = [] if body.reference is None else [body.reference]
    if body.description and "reference" in body.description.model_fields_set:
        sent.append(body.description.reference or "")
    return next((reference for reference in sent if reference != stored), stored)


@contextmanager
def _describing(user: User, project: Project, description: SiteDescription) -> Iterator[None]:
    """Check the wind record that a description names, and report its problems by body key."""
    sha256 = description.wind.record_sha256
    in_use = WindRecord.objects.filter(uses__scenario__site__project=project, sha256=sha256)
    try:
        records = records_for(user, project.organisation_id)
        if sha256 and not (records.filter(sha256=sha256).exists() or in_use):
            text = gettext_noop("This hash does not match any wind record that you may use here.")
            raise refusal("unknown-code", text, "wind.record_sha256")
        yield
    except InputError as error:
        raise _under("description", error) from None


def _under(key: str, error: InputError) -> InputError:
    return InputError(
        *(
            Problem(problem.message, tuple(f"{key}.{path}" for path in problem.paths) or (key,))
            for problem in error.problems
        )
    )


def _replace_inputs(scenario: Scenario, description: SiteDescription, user: User) -> None:
    """Replace a scenario's inputs. Prices that are unchanged stay linked to the price book."""
    with replacing(scenario, user), SiteAssumed.confirming_changes(scenario, scenario):
        in_borehole = pricing_for(scenario).in_borehole
        store(scenario, description)
        relink(scenario, description, scenario, in_borehole)


def _take_wind(site: Site, code: UUID, user: User) -> None:
    assert site.chosen is not None
    record = chosen(records_for(user, site.project.organisation_id), code, "wind_record")
    try:
        with changes.changing(site.chosen, user):
            use_record(site.chosen, record)
    except InputError as error:
        raise InputError(*(Problem(p.message, ("wind_record",)) for p in error.problems)) from None


@router.get("/projects/{uuid:code}/sites", response=list[SiteLine])
@paginate(Pages)
def list_sites(request: Request, code: UUID, narrowing: Query[Narrowing]) -> Any:
    """List a project's sites in order of creation, with the filters of the project's table."""
    project = permitted_row(request.user, Action.VIEW, Project, code)
    narrowed = ApiSiteFilter(narrowing.model_dump(exclude_none=True), project.sites.alive())
    for key, texts in narrowed.errors.items():
        raise refusal("invalid", "%(reason)s", key, reason=" ".join(texts))
    sites = narrowed.sites.select_related("chosen__result").defer("chosen__result__data")
    return sites.order_by("pk")


@router.post("/projects/{uuid:code}/sites", response={201: SiteOut})
def create_site(request: Request, code: UUID, body: NewSite) -> Any:
    project = permitted_row(request.user, Action.EDIT, Project, code)
    description = body.description.model_copy(update={"reference": _reference(body) or None})
    with transaction.atomic():
        with _describing(request.user, project, description):
            site = load_site(project, as_a_new_site(project, description), request.user)
        Site.objects.filter(pk=site.pk).update(status=body.status)
        if body.wind_record:
            _take_wind(site, body.wind_record, request.user)
    return Status(201, Site.objects.get(pk=site.pk))


@router.get("/sites/{uuid:code}", response=SiteOut)
def read_site(request: Request, code: UUID) -> Any:
    return permitted_row(request.user, Action.VIEW, Site, code)


@router.patch("/sites/{uuid:code}", response=SiteOut)
def change_site(request: Request, code: UUID, body: SiteChange) -> Any:
    """Change a site, or replace its inputs.

    Returns 409 if the site or any of its inputs has changed since `version` was read. A change of
    the project's prices counts, even if this site has not been repriced yet.
    """
    user, site = request.user, permitted_row(request.user, Action.EDIT, Site, code)
    values = Site.values_from(body.description) if body.description else {}
    assert site.chosen is not None
    # In a transaction of its own, so that after a 409 the site is read at the new prices.
    bring_up_to_date(site.chosen, user)
    with at_current_prices(site.chosen, user):
        site = Site.objects.select_for_update().get(pk=site.pk)
        scenario = site.chosen
        assert scenario is not None
        scenario.lock()
        if body.version != _version(site, scenario):
            raise EditConflict
        values["reference"] = _reference(body, site.reference)
        Site.objects.filter(pk=site.pk).update(version=site.version + 1, **values)
        site = Site.objects.get(pk=site.pk)
        set_status(site, body.status or site.status, user)
        if body.description:
            with _describing(user, site.project, body.description):
                _replace_inputs(scenario, body.description, user)
        if body.description or body.reference is not None:
            changes.place_changed(site, user)
        if body.wind_record:
            _take_wind(site, body.wind_record, user)
    return Site.objects.get(pk=site.pk)


@router.delete("/sites/{uuid:code}", response={204: None})
def delete_site(request: Request, code: UUID) -> Any:
    """Delete a site. An editor can restore it in the browser."""
    changes.delete_site(permitted_row(request.user, Action.EDIT, Site, code), request.user)
    return Status(204, None)
