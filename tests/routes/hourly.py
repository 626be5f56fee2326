from economics.systems.reliability.former_views import SEARCHES
from economics.systems.reliability.jobs import SpeedClasses
from tests.routes import BY_LINK, EDIT, VIEW, Route, scenario
from tests.routes.people import share


def search(world):
    return [SpeedClasses.start(world.scenario, world.people["owner"], {}, {}).code]


ROUTES = {
    "pick-system": Route(EDIT, scenario),
    "hold-size": Route(EDIT, scenario),
    "handbook": Route(VIEW, scenario),
    "shared-handbook": Route(BY_LINK, lambda world: [share(world)[1], 1]),
    "wind-charts": Route(VIEW, scenario),
    "shared-wind-charts": Route(BY_LINK, lambda world: [share(world)[1], 1]),
    "hours": Route(VIEW, scenario),
    "hours-run": Route(EDIT, scenario),
    "hours-settings": Route(EDIT, scenario),
    "speed-classes": Route(VIEW, scenario, post=EDIT),
    "adopt-design": Route(EDIT, search),
    **{name: Route(VIEW, scenario) for name in SEARCHES},
}
