from economics.engine.studies.plan import Span, StudyPlan
from economics.studies.jobs import StudyJob
from tests.hourly_sites import work
from tests.routes import EDIT, VIEW, Route, scenario


def study(world):
    span = Span(key="money.real_interest_percent", values=(5, 10))
    plan = StudyPlan(kind="sweep", spans=(span,), outputs=("option.1.unit_cost",))
    started = StudyJob.start(world.scenario, world.people["owner"], plan, "Interest")
    work()
    return [started.code]


ROUTES = {
    "studies": Route(VIEW, scenario),
    "study-tornado": Route(EDIT, scenario),
    "study-sweep": Route(EDIT, scenario),
    "study-risk": Route(EDIT, scenario),
    "study": Route(VIEW, study),
    "study-csv": Route(VIEW, study),
    "study-xlsx": Route(VIEW, study),
    "study-delete": Route(EDIT, study),
}
