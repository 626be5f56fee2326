"""Snapshots and results: made when inputs are saved, and read back as they were stored."""

from functools import cached_property
from typing import Any

from django.db.models import QuerySet, Subquery

from common.engine.messages import InputError
from common.engine.validation import validate
from common.storage.prepared import first, prepared, row_with_key
from common.storage.write_lock import unless_locked
from economics.engine import ENGINE_VERSION
from economics.engine.answers import Answers
from economics.engine.appraisal import Appraisal
from economics.engine.brief import Brief, read_appraisal
from economics.engine.description import FORMAT, SiteDescription
from economics.engine.findings import Findings
from economics.engine.systems.answers import system_answers
from economics.engine.systems.results import Recommendation
from economics.models import CostComponent, ProjectPrices
from economics.systems.headline import answer_headline, estimate_headline, system_headline
from economics.systems.inputs.describing import describe
from projects.models import Job, Result, Scenario, Snapshot, User

ANSWER_JOB = "recommend"
CURVES_DUE = "curves_due"
_IDENTITY = ("id", "code", "created_at", "snapshot_id")


def record(scenario: Scenario, user: User | None) -> None:
    """Store the result of the scenario's inputs, or none while they are incomplete.

    New inputs get a first estimate. Their answer is stored after it, and so is kept.
    """
    try:
        site = describe(scenario)
    except InputError:
        scenario.result = None
    else:
        snapshot = _snapshot(scenario, site, user)
        stored = first(_last_result(snapshot.pk, ENGINE_VERSION))
        scenario.result = stored or earlier_answer(snapshot) or _estimate(snapshot, site)
        if scenario.result.pk is None:
            scenario.result.save()
    scenario.save(update_fields=["result"])


def snapshot_data(site: SiteDescription) -> dict[str, Any]:
    return site.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def _snapshot(scenario: Scenario, site: SiteDescription, user: User | None) -> Snapshot:
    data = snapshot_data(site)
    origins = {}
    if _book_components(scenario.pk):
        origins["price_book"] = ProjectPrices.of(scenario.site.project).book_version.reference
    last: Snapshot | None = first(_last_snapshot(scenario.pk))
    if last and (last.format, last.data, last.origins) == (FORMAT, data, origins):
        return last
    return scenario.snapshots.create(format=FORMAT, data=data, origins=origins, created_by=user)


@prepared
def _book_components(scenario_id: int) -> QuerySet[CostComponent, Any]:
    rows = CostComponent.objects.alive().filter(option__scenario=scenario_id).exclude(item="")
    return rows.order_by().values_list("pk")[:1]


@prepared
def _last_snapshot(scenario_id: int) -> QuerySet[Snapshot]:
    return Snapshot.objects.filter(scenario=scenario_id).order_by("-pk")[:1]


@prepared
def _last_result(snapshot_id: int, engine_version: int) -> QuerySet[Result]:
    results = Result.objects.filter(snapshot=snapshot_id, engine_version=engine_version)
    return results.defer("data").order_by("-pk")[:1]


@prepared
def _last_answer_job(snapshot_id: int) -> QuerySet[Job]:
    return Job.objects.filter(snapshot=snapshot_id, kind=ANSWER_JOB)[:1]


def _estimate(snapshot: Snapshot, site: SiteDescription) -> Result:
    return first_estimate(snapshot, site, Brief.of(site))


def first_estimate(snapshot: Snapshot, site: SiteDescription, findings: Findings | Brief) -> Result:
    """Return an unsaved result with the first estimate."""
    return _result(snapshot, site, findings, {}, pending=True, screening_only=False)


def answered(
    snapshot: Snapshot,
    site: SiteDescription,
    findings: Findings,
    recommendation: Recommendation,
    hours_key: str | None,
) -> Result:
    """Return an unsaved result with the answer.

    `hours_key` identifies the simulated hours of the system that the site uses.
    """
    more = {"recommendation": recommendation.to_json(), "hours_key": hours_key}
    more["system_answers"] = system_answers(site, recommendation).to_json()
    result = _result(snapshot, site, findings, more, **answer_headline(site, recommendation))
    result.estimate |= system_headline(recommendation.answer)
    return result


def _result(
    snapshot: Snapshot,
    site: SiteDescription,
    findings: Findings | Brief,
    more: dict[str, Any],
    **headline: Any,
) -> Result:
    return Result(
        snapshot=snapshot,
        engine_version=ENGINE_VERSION,
        data=findings.to_json() | more,
        estimate=estimate_headline(site, findings),
        currency=site.money.currency if site.money else "",
        price_year=site.money.price_year if site.money else None,
        required_m3=findings.appraisal.required_m3,
        **headline,
    )


def answers() -> QuerySet[Result]:
    """Return the finished results of the current version of the method."""
    return Result.objects.filter(engine_version=ENGINE_VERSION, pending=False)


def earlier_answer(snapshot: Snapshot) -> Result | None:
    """Return an unsaved copy of the scenario's earlier answer for identical inputs."""
    if (earlier := first(_answer_to_same_inputs(snapshot.pk, ENGINE_VERSION))) is None:
        return None
    fields = (field.attname for field in Result._meta.concrete_fields)
    kept = {key: getattr(earlier, key) for key in fields if key not in _IDENTITY}
    return Result(snapshot=snapshot, **kept)


@prepared
def _answer_to_same_inputs(snapshot_id: int, engine_version: int) -> QuerySet[Result]:
    this = Snapshot.objects.filter(pk=snapshot_id)
    return Result.objects.filter(
        engine_version=engine_version,
        pending=False,
        snapshot__scenario=Subquery(this.values("scenario")),
        snapshot__data=Subquery(this.values("data")),
    ).order_by("-pk")[:1]


def last_recommendation(scenario: Scenario) -> Recommendation | None:
    """Return the scenario's recommendation, or its previous one while it is calculated."""
    result = scenario.result
    if result and result.pending:
        result = answers().filter(snapshot__scenario=scenario).last()
    stored = result.data.get("recommendation") if result else None
    return Recommendation.from_json(stored) if stored else None


def read_snapshot(snapshot: Snapshot) -> SiteDescription:
    return validate(SiteDescription, snapshot.data)


class StoredResult:
    """A stored result with the inputs that it came from. Each part is read when first used."""

    def __init__(
        self, result: Result, site: SiteDescription | None = None, findings: Findings | None = None
    ) -> None:
        self.result = result
        if site and findings:
            self.site, self.findings, self.appraisal = site, findings, findings.appraisal

    @classmethod
    def of(cls, result: Result) -> "StoredResult":
        return cls(result)

    @cached_property
    def site(self) -> SiteDescription:
        return read_snapshot(self.result.snapshot)

    @cached_property
    def appraisal(self) -> Appraisal:
        """Return the appraisal of `findings`, for a page that needs none of their curves."""
        return read_appraisal(self.result.data)

    @cached_property
    def findings(self) -> Findings:
        """Return the monthly findings, calculating and saving their curves if they lack them."""
        result = self.result
        if Brief.is_stored(result.data):
            whole = Brief.from_json(result.data).with_curves(self.site)
            result.data = whole.to_json() | result.data
            with unless_locked():
                Result.objects.filter(pk=result.pk).update(data=result.data)
        return Findings.from_json(result.data)

    @property
    def stale(self) -> bool:
        return self.result.engine_version != ENGINE_VERSION

    @cached_property
    def recommendation(self) -> Recommendation | None:
        """Return the answer, or None for a first estimate or a result of release 0.1.0."""
        stored = (self.result.data or {}).get("recommendation")
        return Recommendation.from_json(stored) if stored else None

    @cached_property
    def answers(self) -> Answers:
        """Return the financial analyses, which are empty for a first estimate.

        They are for systems, or for monthly options in a result of release 0.1.0.
        """
        if self.result.pending:
            return Answers()
        if self.recommendation is None:
            return self.findings.answers
        if (stored := self.result.data.get("system_answers")) is None:
            return system_answers(self.site, self.recommendation)
        return Answers.from_json(stored)

    @property
    def lacks_curves(self) -> bool:
        """Return whether the answer came from a batch and still lacks its chart curves."""
        return CURVES_DUE in self.result.data and not self.stale

    @property
    def hours_key(self) -> str | None:
        key: str | None = self.result.data.get("hours_key")
        return key

    @property
    def is_handbook_estimate(self) -> bool:
        """Return whether the monthly findings are only a first estimate, and not the answer."""
        return self.result.pending or "recommendation" in (self.result.data or {})

    @cached_property
    def awaited(self) -> Job | None:
        """Return the site's own job that is to replace a first estimate, even if it failed."""
        if not self.result.pending:
            return None
        job: Job | None = first(_last_answer_job(self.result.snapshot_id))
        return job

    @property
    def currency(self) -> str:
        return self.result.currency


def stored_result(scenario: Scenario | None) -> StoredResult | None:
    if scenario and scenario.result_id and not Scenario.result.is_cached(scenario):
        scenario.result = row_with_key(Result, scenario.result_id, "snapshot")
    return StoredResult.of(scenario.result) if scenario and scenario.result else None
