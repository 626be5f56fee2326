"""Changes a project to another price book version, and previews the effect on its sites."""

from dataclasses import dataclass

from django.db import transaction
from django.db.models import F, QuerySet

from common.engine.messages import InputError, gettext_noop
from economics.engine.appraisal import Appraisal, OptionResult, appraise, appraise_duties
from economics.engine.description import SiteDescription
from economics.models import PriceBookVersion, ProjectPrices, SiteMoney
from economics.prices.books.differences import compare
from economics.prices.forms import PinForm
from economics.prices.history import record
from economics.prices.pricing import Pricing
from economics.prices.project.catching_up import takes_money_of
from economics.systems.batch_jobs import Skipped
from economics.systems.batches import Reappraising, appraise_all, lacking_prices
from economics.systems.inputs.describing import describe_with, priced_options
from economics.systems.results import StoredResult
from projects.jobs.kinds import JobKind
from projects.models import Job, Project, Scenario, User
from projects.models.tables import scenario_tables
from projects.sites.changes import changing

MOST_REPRICED_AT_ONCE = 20
"""A project with more scenarios is repriced on the workers."""


def scenarios_of(project: Project) -> QuerySet[Scenario]:
    scenarios = Scenario.objects.alive().filter(site__project=project)
    return scenarios.select_related("site__project").order_by("site__name", "pk")


class Reprice(Reappraising, JobKind):
    """The job that reprices a project's scenarios, and lists those that lack prices."""

    name = "sites-reprice"
    TITLE = gettext_noop("Repricing (sites and scenarios: %(count)s)")

    def work(self, job: Job, project: Project, scenarios: list[Scenario]) -> Skipped:
        appraise_all(project, scenarios, job.created_by)
        return lacking_prices(project, scenarios)


def repricing_job(project: Project) -> Job | None:
    return project.jobs.active().filter(kind=Reprice.name).first()


@transaction.atomic
def reprice(project: Project, user: User) -> None:
    """Recalculate every scenario at the project's current prices, in a job if many."""
    ids = list(scenarios_of(project).values_list("pk", flat=True))
    if len(ids) > MOST_REPRICED_AT_ONCE:
        Reprice.start(project, user, ids)
        return
    for scenario in scenarios_of(project).order_by("pk"):
        with changing(scenario, user):
            pass


def left_without_prices(project: Project) -> Skipped:
    """Return the scenarios that lack prices after `reprice`.

    The list is empty for a large project, whose job lists them instead.
    """
    scenarios = list(scenarios_of(project)[: MOST_REPRICED_AT_ONCE + 1])
    return [] if len(scenarios) > MOST_REPRICED_AT_ONCE else lacking_prices(project, scenarios)


def prices_changed(project: Project, user: User) -> None:
    """Mark every scenario, even a deleted one, as behind, and reprice the project."""
    ProjectPrices.objects.filter(project=project).update(revision=F("revision") + 1)
    reprice(project, user)


@transaction.atomic
def finish_repricing(project: Project, user: User) -> None:
    """Reprice the project, unless a repricing job is already running."""
    ProjectPrices.locked(project)
    if not repricing_job(project):
        reprice(project, user)


def _joining_the_book(
    project: Project, old: PriceBookVersion, new: PriceBookVersion
) -> QuerySet[SiteMoney]:
    """Return the sites that will take the new book's price year without following it yet.

    These chose the old book's currency and year for themselves, and the currency is unchanged.
    """
    rows = SiteMoney.objects.filter(scenario__site__project=project, follows_book=False)
    same_currency = old.currency == new.currency and old.price_year != new.price_year
    rows = rows.filter(currency=old.currency, price_year=old.price_year)
    return rows if same_currency else rows.none()


@transaction.atomic
def move(form: PinForm, user: User) -> None:
    """Save a project's new price book and annuity table, record the change, and reprice."""
    project = form.instance.project
    before = ProjectPrices.locked(project)
    form.instance.revision = before.revision
    after = form.save()
    if (before.book_version, before.annuity_table) == (after.book_version, after.annuity_table):
        finish_repricing(project, user)
    else:
        _record_move(before, after, user)
        prices_changed(project, user)


def _record_move(before: ProjectPrices, after: ProjectPrices, user: User) -> None:
    project, old, new = after.project, before.book_version, after.book_version
    if old != new:
        text = gettext_noop("Moved from “%(before)s” to “%(after)s”.")
        differences = compare(old.prices.all(), new.prices.all())
        record(project, user, text, differences, before=old.reference, after=new.reference)
        _joining_the_book(project, old, new).update(follows_book=True)
    if before.annuity_table != after.annuity_table:
        if after.annuity_table:
            text = gettext_noop("Started using the annuity table “%(name)s”.")
            record(project, user, text, name=after.annuity_table.name)
        else:
            record(project, user, gettext_noop("Stopped using the annuity table."))
        own = SiteMoney.objects.filter(scenario__site__project=project, annuity_table__isnull=False)
        own.update(annuity_table=None, version=F("version") + 1)


@dataclass(frozen=True)
class RepricingPreview:
    """A site's pumps and costs at the handbook's sizes, for a preview.

    Only a worker can calculate which system is the cheapest.
    """

    appraisal: Appraisal
    currency: str
    price_year: int | None

    @classmethod
    def of(cls, site: SiteDescription, appraisal: Appraisal) -> "RepricingPreview":
        money = site.money
        return cls(appraisal, money.currency if money else "", money.price_year if money else None)


@dataclass(frozen=True)
class RepricingEffect:
    """The effect of other prices on one scenario. An incomplete one has no outcome."""

    scenario: Scenario
    before: RepricingPreview | None
    after: RepricingPreview | None
    withheld: list[str]
    """What the book would have to state before all its prices reached the site."""
    absent: list[str]
    """The items and models that the site needs, and the book doesn't have."""

    @property
    def changed_options(self) -> list[tuple[OptionResult, OptionResult]]:
        if not (self.before and self.after):
            return []
        pairs = zip(self.before.appraisal.options, self.after.appraisal.options, strict=False)
        return [(old, new) for old, new in pairs if old.unit_cost != new.unit_cost]


def effect_of(scenario: Scenario, before: ProjectPrices, after: ProjectPrices) -> RepricingEffect:
    """Return the effect on a scenario of the pin `after`, without saving anything."""
    tables, version = scenario_tables(scenario, SiteDescription), after.book_version
    money = SiteMoney.of(scenario)
    joining = _joining_the_book(before.project, before.book_version, version)
    if money and joining.filter(pk=money.pk).exists():
        money.follows_book = True
    if money and takes_money_of(version, money):
        tables["money"] |= {"currency": version.currency, "price_year": version.price_year}
    if before.annuity_table != after.annuity_table:
        tables.get("money", {}).pop("annuity_table", None)
    shown = StoredResult.of(scenario.result) if scenario.result else None
    pricing = Pricing(version, tables, after.overrides())
    priced_options(scenario, pricing)
    try:
        site = describe_with(scenario, tables, after)
    except InputError:
        outcome = None
    else:
        outcome = RepricingPreview.of(site, _appraise_like(site, shown))
    return RepricingEffect(
        scenario,
        RepricingPreview.of(shown.site, shown.appraisal) if shown else None,
        outcome,
        sorted({fact for offer in pricing.withheld() for fact in offer.missing}),
        list(pricing.absent),
    )


def _appraise_like(site: SiteDescription, shown: StoredResult | None) -> Appraisal:
    """Appraise the repriced site, reusing any hours that were already simulated."""
    if shown and shown.findings.simulated:
        old = shown.appraisal
        duties = {option.name: option.duty for option in old.options}
        wind = next((o.duty for o in old.options if o.technology == "wind" and o.duty), None)
        if wind and duties.keys() == {option.name for option in site.option}:
            return appraise_duties(site, old.design, old.outputs, wind, duties)
    return appraise(site)
