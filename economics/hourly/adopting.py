"""A design that a search found, made the scenario's own."""

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from economics.engine.hourly.rigs import Choice, tanks_to_keep
from economics.engine.hourly.search import Search
from economics.engine.hourly.solar import SolarChoice, SolarSearch
from economics.jobs.hourly import DesignSearch
from economics.models import CostComponent
from economics.results import read_snapshot
from projects import names
from projects.changes import changing
from projects.models import Job, Scenario, User
from sizing.models import WindPumpDesign

_TALLER_TOWER = _("Taller tower")
names.given(_TALLER_TOWER)


class SiteChanged(Exception):
    """The search ran on other inputs than the site has now."""


def offers(job: Job) -> dict[str, Choice | SolarChoice]:
    """The designs that can be adopted, by their buttons' values. A site can't hold a pair."""
    answer = DesignSearch.answer(job)
    if isinstance(answer, SolarSearch) and answer.best and not answer.best.wind:
        return {"best": answer.best}
    if not isinstance(answer, Search):
        return {}
    return {
        **({"best": answer.best} if answer.best else {}),
        **{f"limit-{n}": point.choice for n, point in enumerate(answer.cost_curve)},
        **{f"rotor-{n}": choice for n, choice in enumerate(answer.trade_off)},
    }


@transaction.atomic
def adopt(job: Job, choice: Choice | SolarChoice, user: User) -> None:
    """Only sizes change. The site keeps its prices, so a quote for the old size is flagged."""
    scenario = job.scenario
    assert scenario is not None
    scenario.lock()
    if job.outdated:
        raise SiteChanged
    with changing(scenario, user):
        if isinstance(choice, Choice):
            _adopt_wind(job, scenario, choice)
        else:
            _resize(scenario, choice.option.name, peak_wp=choice.peak_wp, tank_m3=choice.tank_m3)


def _resize(scenario: Scenario, name: str, **sizes: float) -> None:
    option = scenario.options.get(name=name, deleted_at=None)
    for key, size in sizes.items():
        setattr(option, key, size)
    option.advance_from(option.version)
    option.save()


def _adopt_wind(job: Job, scenario: Scenario, choice: Choice) -> None:
    assert job.snapshot is not None
    site = read_snapshot(job.snapshot)
    WindPumpDesign.store(scenario, site.model_copy(update={"wind_pump": choice.wind_pump}))
    for name, tank_m3 in tanks_to_keep(site, choice).items():
        _resize(scenario, name, tank_m3=tank_m3)
    raised = choice.hub_height_m > site.wind_pump.hub_height_m
    option = scenario.options.filter(name=choice.option.name, deleted_at=None).first()
    if option and raised and job.parameters["asked"]["request"].get("tower_price_per_m"):
        # The search added the extra height as the option's last component.
        tower = CostComponent.values_from(choice.option.component[-1])
        option.components.create(**tower | {"name": str(_TALLER_TOWER)})
