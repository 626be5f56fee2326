"""Appraises many scenarios at once, with the same snapshots and results as one at a time."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import Max

from common.engine.messages import InputError, Message, gettext_noop
from common.engine.validation import validate
from economics.engine import ENGINE_VERSION
from economics.engine.brief import Brief
from economics.engine.description import FORMAT, Option, SiteDescription
from economics.models import CostComponent, ProjectPrices, PumpOption
from economics.prices.catalogue.resolving import AvailableWindmills
from economics.prices.pricing import Pricing, beyond_suction
from economics.prices.project.catching_up import catch_up
from economics.systems.batch_jobs import Batch, Skipped
from economics.systems.inputs.assumed import settle
from economics.systems.inputs.describing import priced_options, with_pinned_factors
from economics.systems.inputs.towers import reprice_lowered_towers
from economics.systems.jobs import Recommend, RecommendAll, left_to_a_batch
from economics.systems.results import first_estimate, snapshot_data
from projects.models import Job, Project, Result, Scenario, Snapshot, User
from projects.models.tables import table_models
from projects.sites.changes import changing
from sizing.models import SiteWind

INCOMPLETE = Message("incomplete", gettext_noop("The inputs of this site are not complete yet."))
_IDENTITY = {"id", "code", "created_at", "version", "scenario_id", "option_id"}


@transaction.atomic
def appraise_all(project: Project, scenarios: Sequence[Scenario], user: User | None) -> Skipped:
    """Give each scenario the result of its inputs, for a `Reappraising` job.

    Returns those that are incomplete.
    """
    rows = Scenario.objects.filter(pk__in=[scenario.pk for scenario in scenarios]).order_by("pk")
    locked = list(rows.select_for_update(of=["self"]).select_related("site"))
    catch_up(project, locked)
    settle(locked)
    winds = SiteWind.of_each(locked)
    tables = _tables_of(locked)
    own_jobs = Job.objects.active().filter(kind=Recommend.name, scenario__in=locked)
    simulating = set(own_jobs.values_list("scenario", flat=True))
    monthly = []
    for scenario in locked:
        scenario.site.project = project
        if scenario.pk in simulating or winds[scenario.pk].has_nearer_height:
            # The wind has to follow the hub, or a job may have to be cancelled.
            with left_to_a_batch(), changing(scenario, user):
                pass
        else:
            monthly.append(scenario)
    reprice_lowered_towers(monthly, user)
    _record(monthly, tables, _Pricer(project, monthly), user)
    return [(scenario, INCOMPLETE) for scenario in locked if scenario.result_id is None]


def lacking_prices(project: Project, scenarios: list[Scenario]) -> Skipped:
    """Return the scenarios that lack a model or price in the book, each with the reason."""
    tables, pricer = _tables_of(scenarios), _Pricer(project, scenarios)
    found = ((row, pricer.priced(row, tables[row.pk])[1].shortcoming()) for row in scenarios)
    return [(scenario, why) for scenario, why in found if why]


def _tables_of(scenarios: list[Scenario]) -> dict[int, dict[str, Any]]:
    by_id = {scenario.pk: scenario for scenario in scenarios}
    tables = {scenario.pk: scenario.site.as_table() for scenario in scenarios}
    for model in table_models(SiteDescription):
        rows: Any = model._default_manager.filter(scenario__in=by_id)
        for row in rows.prefetch_related("record") if model is SiteWind else rows:
            row.scenario = by_id[row.scenario_id]
            row.add_to(tables[row.scenario_id])
    return tables


class _Pricer:
    """Prices each different set of options once. Most of a portfolio's sites have the same."""

    def __init__(self, project: Project, scenarios: list[Scenario]) -> None:
        self.pin = ProjectPrices.of(project)
        self._overrides, self._shelf = (
            self.pin.overrides(),
            AvailableWindmills(project.organisation_id),
        )
        self._priced: dict[Any, tuple[list[dict[str, Any]], Pricing]] = {}
        self._checked: dict[Pricing, list[Option]] = {}
        self._contents: dict[int, list[Any]] = defaultdict(list)
        self.using_book: set[int] = set()

        options = PumpOption.objects.filter(scenario__in=scenarios, deleted_at=None)
        owners = {}
        for pk, scenario_id, *values in options.values_list("pk", "scenario", *_inputs(PumpOption)):
            owners[pk] = scenario_id, len(self._contents[scenario_id])
            self._contents[scenario_id].append(repr(values))  # A curve's list has no hash.
        components = CostComponent.objects.filter(option__in=owners, deleted_at=None)
        for option, item, *values in components.values_list(
            "option", "item", *_inputs(CostComponent)
        ):
            scenario_id, place = owners[option]
            self._contents[scenario_id].append((place, item, *values))
            if item:
                self.using_book.add(scenario_id)

    def priced(
        self, scenario: Scenario, tables: dict[str, Any]
    ) -> tuple[list[dict[str, Any]], Pricing]:
        """Return the scenario's priced options, and the `Pricing` that priced them."""
        money = tables.get("money", {})
        # Everything that `Pricing` reads from the tables.
        setting = money.get("currency"), money.get("price_year"), tables.get("use")
        pumps = tables.get("wind_pump", {}).get("type"), beyond_suction(tables)
        key = *setting, *pumps, *self._contents[scenario.pk]
        if key not in self._priced:
            pricing = Pricing(self.pin.book_version, tables, self._overrides)
            self._priced[key] = priced_options(scenario, pricing), pricing
        return self._priced[key]

    def describe(self, scenario: Scenario, tables: dict[str, Any]) -> SiteDescription:
        priced, pricing = self.priced(scenario, tables)
        if pricing not in self._checked:
            self._checked[pricing] = [validate(Option, option) for option in priced]
        options = {"option": self._checked[pricing]} if priced else {}
        tables = self._shelf.resolved(tables | options, pricing)
        tables = pricing.with_scheme_priced(tables)
        return validate(SiteDescription, with_pinned_factors(tables, self.pin))


def _inputs(model: Any) -> list[str]:
    fields = (field.attname for field in model._meta.concrete_fields)
    return [name for name in fields if name not in {*_IDENTITY, "item", "deleted_at"}]


def _record(
    scenarios: list[Scenario], tables: dict[int, Any], pricer: _Pricer, user: User | None
) -> None:
    newest = Snapshot.objects.filter(scenario__in=scenarios).values("scenario")
    newest_ids = list(newest.annotate(last=Max("pk")).values_list("last", flat=True))
    last = {row.scenario_id: row for row in Snapshot.objects.filter(pk__in=newest_ids)}
    current = Result.objects.filter(snapshot__in=newest_ids, engine_version=ENGINE_VERSION)
    stored = {row.snapshot_id: row for row in current.only("snapshot").order_by("pk")}
    book = {"price_book": pricer.pin.book_version.reference}

    results: dict[int, Result] = {}
    for scenario in scenarios:
        try:
            site = pricer.describe(scenario, tables[scenario.pk])
        except InputError:
            continue
        data, origins = snapshot_data(site), book if scenario.pk in pricer.using_book else {}
        old = last.get(scenario.pk)
        if old and (old.format, old.data, old.origins) == (FORMAT, data, origins):
            snapshot = old
        else:
            snapshot = Snapshot(
                scenario=scenario, format=FORMAT, data=data, origins=origins, created_by=user
            )
        result = stored.get(snapshot.pk) or first_estimate(snapshot, site, Brief.of(site))
        results[scenario.pk] = result

    fresh = [result for result in results.values() if result.pk is None]
    Snapshot.objects.bulk_create(r.snapshot for r in fresh if r.snapshot.pk is None)
    Result.objects.bulk_create(fresh)
    for scenario in scenarios:
        scenario.result = results.get(scenario.pk)
    Scenario.objects.bulk_update(scenarios, ["result"])


class Reappraising(Batch):
    """A batch job that stores first estimates, and then queues one job for the answers."""

    def finish(self, job: Job) -> Any:
        assert job.project is not None
        RecommendAll.for_waiting(job.project, job.created_by, job.parameters["scenarios"])
        return super().finish(job)
