"""Converts between a scenario's database rows and its `SiteDescription`."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from common.engine.messages import InputError, gettext_noop, refusal
from common.engine.validation import validate
from common.storage.prepared import prepared
from common.text.default_names import named
from economics.engine.description import Option, SiteDescription
from economics.engine.systems.equipment import quoted_sizes
from economics.models import (
    CostComponent,
    ProjectPrices,
    PumpOption,
    SiteMoney,
    SiteOwned,
    SiteScheme,
)
from economics.models.catalogue import SiteCatalogue
from economics.models.finance import AnalysisTable
from economics.prices.catalogue.resolving import AvailableWindmills
from economics.prices.items import STANDARD_OPTIONS
from economics.prices.pricing import Pricing
from projects.models import Scenario
from projects.models.tables import scenario_tables, table_models
from sizing.engine.description import PhysicalSite
from sizing.engine.wind_options import check_wind_options

STARTING_INTEREST_PERCENT = 8.0


def pricing_for(scenario: Scenario, tables: dict[str, Any] | None = None) -> Pricing:
    pin = ProjectPrices.of(scenario.site.project)
    tables = tables or scenario_tables(scenario, SiteDescription)
    return Pricing(pin.book_version, tables, pin.overrides())


def pump_rows(scenario: Scenario) -> dict[PumpOption, list[CostComponent]]:
    """Return the scenario's pumps, each with its components that are not deleted."""
    options = {option.pk: option for option in options_of(scenario.pk)}
    rows: dict[PumpOption, list[CostComponent]] = {option: [] for option in options.values()}
    for option in rows:
        option.scenario = scenario
    for component in _components_of(scenario.pk):
        if component.option_id in options:
            component.option = options[component.option_id]
            rows[component.option].append(component)
    return rows


@prepared
def options_of(scenario_id: int) -> QuerySet[PumpOption]:
    return PumpOption.objects.filter(scenario=scenario_id, deleted_at=None)


@prepared
def _components_of(scenario_id: int) -> QuerySet[CostComponent]:
    rows = CostComponent.objects.filter(deleted_at=None, option__deleted_at=None)
    return rows.filter(option__scenario=scenario_id)


def priced_options(scenario: Scenario, pricing: Pricing) -> list[dict[str, Any]]:
    return [pricing.option(*pump) for pump in pump_rows(scenario).items()]


def describe(scenario: Scenario) -> SiteDescription:
    """Return the scenario's description with all prices, or raise InputError."""
    tables = scenario_tables(scenario, SiteDescription)
    return describe_with(scenario, tables, ProjectPrices.of(scenario.site.project))


def describe_with(
    scenario: Scenario, tables: dict[str, Any], pin: ProjectPrices
) -> SiteDescription:
    """Describe the scenario from these tables, priced by a possibly unsaved price book."""
    pricing = Pricing(pin.book_version, tables, pin.overrides())
    if options := priced_options(scenario, pricing):
        tables = tables | {"option": options}
    tables = AvailableWindmills(scenario.site.project.organisation_id).resolved(tables, pricing)
    return validate(SiteDescription, with_pinned_factors(pricing.with_scheme_priced(tables), pin))


def with_pinned_factors(tables: dict[str, Any], pin: ProjectPrices) -> dict[str, Any]:
    if pin.annuity_table and "money" in tables:
        money = {"annuity_table": pin.annuity_table.as_table()} | tables["money"]
        tables = tables | {"money": money}
    return tables


def refuse_unfit_wind_options(scenario: Scenario, site: PhysicalSite) -> None:
    """Raise InputError if a wind option conflicts with the site's wind pump or terrain."""
    for row in (row for row in options_of(scenario.pk) if row.technology == "wind"):
        try:
            check_wind_options(site, [validate(Option, row.as_table())])
        except InputError:
            text = gettext_noop(
                "This conflicts with the values that are entered for “%(name)s”. Change those "
                "values first, or choose a type for that pump on its own page."
            )
            raise refusal("unfit-option", text, name=row.name) from None


def store(scenario: Scenario, site: SiteDescription) -> None:
    """Replace all of a scenario's inputs with those of `site`.

    A quote that states no size is tied to the sizes that it fixes here.
    """
    scenario.options.filter(deleted_at=None).update(deleted_at=timezone.now())
    for option in site.option:
        row = scenario.options.create(**PumpOption.values_from(option))
        CostComponent.objects.bulk_create(
            CostComponent(
                option=row,
                **CostComponent.values_from(component) | quoted_sizes(site, option, component),
            )
            for component in option.component
        )
    # After the options, to which some tables point.
    for model in table_models():
        model.store(scenario, site)
    follow_catalogue_if_same(scenario, site)


def follow_catalogue_if_same(scenario: Scenario, site: SiteDescription) -> None:
    """Let the scenario follow its organisation's catalogue, if that changes no figure."""
    if site.catalogue is None:
        return
    tables = site.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    shelf = AvailableWindmills(scenario.site.project.organisation_id)
    if shelf.gives(tables, pricing_for(scenario, tables)):
        SiteCatalogue.follow(scenario)


def use_book_money(scenario: Scenario) -> None:
    """Set the scenario to the currency and price year of its project's price book."""
    version = ProjectPrices.of(scenario.site.project).book_version
    money = SiteMoney.of(scenario) or SiteMoney(
        scenario=scenario, real_interest_percent=STARTING_INTEREST_PERCENT
    )
    money.currency, money.price_year = version.currency, version.price_year
    money.version += 1
    money.save()


def add_standard_option(scenario: Scenario, technology: str) -> PumpOption:
    if not SiteMoney.of(scenario):
        use_book_money(scenario)
    standard = STANDARD_OPTIONS[technology]
    stored = scenario.options.filter(deleted_at=None).values_list("name", flat=True)
    taken = {*stored, *map(named, stored)}
    names = [str(standard.name), *(f"{standard.name} {n}" for n in range(2, len(taken) + 2))]
    option = scenario.options.create(
        technology=technology,
        name=next(name for name in names if name not in taken),
        uses_book=True,
        **standard.settings,
    )
    CostComponent.objects.bulk_create(
        CostComponent(option=option, item=item, name=str(name))
        for item, name in standard.components.items()
    )
    return option


def has_amounts_beside_options(scenario: Scenario) -> bool:
    """Return whether a table other than the options has amounts of money.

    A change of currency or price year would change their meaning.
    """
    analyses = (model for model in table_models() if issubclass(model, AnalysisTable))
    models: tuple[Any, ...] = (SiteOwned, SiteScheme, *analyses)
    tables = (model.of(scenario) for model in models)
    return any(table.holds_money() for table in tables if table)


def use_standard_options(scenario: Scenario, keep_money: bool = False) -> None:
    """Replace the scenario's options with one of each kind, priced from the book."""
    if not (keep_money or has_amounts_beside_options(scenario)):
        use_book_money(scenario)
    scenario.options.filter(deleted_at=None).update(deleted_at=timezone.now())
    for technology in STANDARD_OPTIONS:
        add_standard_option(scenario, technology)
