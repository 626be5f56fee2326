"""Updates a scenario that is behind its project's prices.

Each change of the prices raises the project's `revision`, and each scenario stores the revision
that it has reached. So the next change to a scenario can finish a repricing that a job did not.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import Count, F, Q, QuerySet

from common.storage.prepared import first, prepared
from economics.models import CostComponent, PriceBookVersion, ProjectPrices, SiteMoney
from economics.prices.price_list import BOOK_AMOUNTS
from economics.systems.inputs.describing import has_amounts_beside_options
from projects.models import Project, Scenario, User
from projects.sites.changes import changing


def _any_of(*keys: str) -> Q:
    return Q(*((f"{key}__isnull", False) for key in keys), _connector=Q.OR)


def has_own_amounts(scenario: Scenario) -> bool:
    """Return whether the scenario has amounts that were entered or imported for it."""
    components = CostComponent.objects.alive().filter(option__scenario=scenario)
    options = scenario.options.filter(deleted_at=None)
    of_options = _any_of(
        "fuel_price", "labour_per_day", "operation_per_year", "repair_cost", "mill_price"
    )
    return (
        components.filter(_any_of("investment", *BOOK_AMOUNTS)).exists()
        or options.filter(of_options).exists()
        or has_amounts_beside_options(scenario)
    )


def takes_money_of(version: PriceBookVersion, money: SiteMoney) -> bool:
    """Return whether catching up changes a scenario to the version's currency and year."""
    differs = not version.is_in(money.currency, money.price_year)
    return bool(money.follows_book) and differs and not has_own_amounts(money.scenario)


def _behind() -> QuerySet[SiteMoney]:
    return SiteMoney.objects.exclude(prices_revision=F("scenario__site__project__prices__revision"))


def sites_behind(project: Project) -> int:
    """Count the sites that have a scenario with outdated prices."""
    revision = first(_revision_of(project.pk))
    return 0 if revision is None else first(_count_behind(project.pk, revision)) or 0


@prepared
def _revision_of(project_id: int) -> QuerySet[ProjectPrices, int]:
    return ProjectPrices.objects.filter(project=project_id).values_list("revision", flat=True)


@prepared
def _count_behind(project_id: int, revision: int) -> QuerySet[Scenario, int]:
    """With the revision as a value, the database finds the few rows before it joins them."""
    other = Q(sitemoney__prices_revision__lt=revision) | Q(sitemoney__prices_revision__gt=revision)
    rows = Scenario.objects.alive().filter(other, site__project=project_id).order_by()
    counted = rows.values("site__project").annotate(count=Count("site", distinct=True))
    return counted.values_list("count", flat=True)


@prepared
def _behind_among(*scenario_ids: int) -> QuerySet[SiteMoney]:
    return _behind().filter(scenario__id__in=scenario_ids).select_related("scenario")


def catch_up(project: Project, scenarios: Iterable[Scenario]) -> None:
    """Move the scenarios that are behind to the project's current price revision.

    Call it with the scenarios locked, and record their results in the same transaction.
    """
    behind = _behind_among(*(scenario.pk for scenario in scenarios))
    if not behind:
        return
    pin = ProjectPrices.of(project)
    version = pin.book_version
    moving = [money.pk for money in behind if takes_money_of(version, money)]
    SiteMoney.objects.filter(pk__in=moving).update(
        currency=version.currency, price_year=version.price_year, version=F("version") + 1
    )
    SiteMoney.objects.filter(pk__in=[m.pk for m in behind]).update(prices_revision=pin.revision)


def bring_up_to_date(scenario: Scenario, user: User | None) -> None:
    """Recalculate a scenario at its project's current prices, if it is behind."""
    if _behind().filter(scenario=scenario).exists():
        with changing(scenario, user):
            pass


@contextmanager
def at_current_prices(scenario: Scenario, user: User | None) -> Iterator[None]:
    """Open a transaction in which the scenario has current prices that cannot change.

    Enter it before locking a site or a scenario, to store a description that holds book prices.
    """
    with transaction.atomic():
        ProjectPrices.locked(scenario.site.project)
        bring_up_to_date(scenario, user)
        scenario.refresh_from_db(fields=["result"])
        yield
