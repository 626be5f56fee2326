"""Snapshots and results: made when inputs are saved, and read back as they were stored."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from economics.engine import ENGINE_VERSION
from economics.engine.benefits import fuel_saved_l, people_served
from economics.engine.brief import Brief
from economics.engine.description import FORMAT, SiteDescription
from economics.engine.findings import Findings, find
from economics.inputs import describe
from economics.models import CostComponent, ProjectPrices
from projects.engine.messages import InputError
from projects.engine.validation import validate
from projects.models import Job, Result, Scenario, Snapshot, User
from projects.write_lock import unless_locked

HOURLY_JOB = "hours"


def record(scenario: Scenario, user: User | None) -> None:
    """Give the scenario the result of its inputs, or none while they are incomplete.

    A new result is the monthly method's. An hourly one is stored after it, and so is kept.
    """
    try:
        site = describe(scenario)
    except InputError:
        scenario.result = None
    else:
        snapshot = _snapshot(scenario, site, user)
        stored = snapshot.results.filter(engine_version=ENGINE_VERSION).defer("data").last()
        scenario.result = stored or store_result(snapshot, site, find(site))
    scenario.save(update_fields=["result"])


def snapshot_data(site: SiteDescription) -> dict[str, Any]:
    return site.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def _snapshot(scenario: Scenario, site: SiteDescription, user: User | None) -> Snapshot:
    data = snapshot_data(site)
    origins = {}
    if CostComponent.objects.alive().filter(option__scenario=scenario).exclude(item="").exists():
        origins["price_book"] = ProjectPrices.of(scenario.site.project).book_version.reference
    last = scenario.snapshots.order_by("pk").last()
    if last and (last.format, last.data, last.origins) == (FORMAT, data, origins):
        return last
    return scenario.snapshots.create(format=FORMAT, data=data, origins=origins, created_by=user)


def store_result(snapshot: Snapshot, site: SiteDescription, findings: Findings) -> Result:
    result = new_result(snapshot, site, findings)
    result.save()
    return result


def new_result(snapshot: Snapshot, site: SiteDescription, findings: Findings | Brief) -> Result:
    appraisal = findings.appraisal
    result = Result(
        snapshot=snapshot,
        engine_version=ENGINE_VERSION,
        data=findings.to_json(),
        currency=site.money.currency if site.money else "",
        price_year=site.money.price_year if site.money else None,
        required_m3=appraisal.required_m3,
        rotor_diameter_m=appraisal.design.rotor_diameter_m,
        screening_only=bool(findings.verdict.doubts),
    )
    best = next(iter(appraisal.ranking), None)
    if best and best.costs and best.unit_cost is not None:
        result.cheapest, result.technology, result.water_m3 = (
            best.name,
            best.technology,
            best.water_m3,
        )
        result.unit_cost = Decimal(f"{best.unit_cost:.6f}")
        result.annual_cost = Decimal(f"{best.costs.annual_cost:.6f}")
        result.investment = Decimal(f"{best.costs.investment:.6f}")
        result.people_served = people_served(site, best.water_m3 or 0)
        result.fuel_saved_l = fuel_saved_l(appraisal, best)
        wind = next((o.unit_cost for o in appraisal.ranking if o.technology == "wind"), None)
        if wind is not None and best.unit_cost:
            result.wind_extra_percent = 100 * (wind / best.unit_cost - 1)
    return result


def read_snapshot(snapshot: Snapshot) -> SiteDescription:
    return validate(SiteDescription, snapshot.data)


@dataclass(frozen=True)
class Shown:
    """A stored result with the inputs that it came from."""

    result: Result
    site: SiteDescription
    findings: Findings

    @classmethod
    def of(cls, result: Result) -> "Shown":
        """A result that was stored without its curves gets them now, and keeps them."""
        site = read_snapshot(result.snapshot)
        if Brief.is_stored(result.data):
            result.data = Brief.from_json(result.data).with_curves(site).to_json() | result.data
            with unless_locked():
                Result.objects.filter(pk=result.pk).update(data=result.data)
        return cls(result, site, Findings.from_json(result.data))

    @property
    def stale(self) -> bool:
        return self.result.engine_version != ENGINE_VERSION

    @property
    def awaited(self) -> Job | None:
        """The job that is to put this result on real hours, or that failed to."""
        if self.findings.simulated:
            return None
        job = self.result.snapshot.jobs.filter(kind=HOURLY_JOB, parameters__real_hours=True).first()
        return job if job and job.status != Job.Status.DONE else None

    @property
    def currency(self) -> str:
        return self.result.currency


def shown_result(scenario: Scenario | None) -> Shown | None:
    return Shown.of(scenario.result) if scenario and scenario.result else None
