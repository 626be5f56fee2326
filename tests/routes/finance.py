from economics.models.finance import RankingCriterion
from economics.systems.inputs import describing
from exchange.engine.sitefile import read_example
from projects.sites.changes import changing
from tests.hourly_sites import work
from tests.routes import BY_LINK, EDIT, SIGNED_IN, VIEW, Route, scenario
from tests.routes.people import share


def ranked(world):
    with changing(world.scenario, None):
        describing.store(world.scenario, read_example("alosaylat"))
    return [world.scenario.code]


def ranked_and_answered(world):
    site = read_example("alosaylat")
    one_year = site.hourly.model_copy(update={"synthetic_years": 1})
    with changing(world.scenario, None):
        describing.store(world.scenario, site.model_copy(update={"hourly": one_year}))
    work()
    return [world.scenario.code]


def farm(world):
    return [world.scenario.code, "farm"]


def new_criterion(world):
    return [*ranked(world), "criterion"]


def criterion(world):
    return [*new_criterion(world), RankingCriterion.listed(world.scenario).first().code]


def result(world):
    return [*ranked_and_answered(world), world.scenario.result.code]


def shared_ranking(world):
    ranked_and_answered(world)
    return [share(world)[1], 1, "ranking"]


ROUTES = {
    "shared-analysis": Route(BY_LINK, shared_ranking),
    "screening": Route(SIGNED_IN),
    "finance": Route(VIEW, scenario),
    "analysis": Route(VIEW, farm),
    "analysis-edit": Route(EDIT, farm),
    "analysis-remove": Route(EDIT, farm),
    "analysis-row-new": Route(EDIT, new_criterion),
    "analysis-row": Route(EDIT, criterion),
    "analysis-row-delete": Route(EDIT, criterion),
    "ranking": Route(VIEW, ranked_and_answered),
    "ranking-weights": Route(EDIT, ranked),
    "ranking-scores": Route(EDIT, ranked),
    "ranking-try": Route(VIEW, result),
    "ranking-save": Route(EDIT, result),
}
