from economics.studies.interest_job import InterestSweep
from projects.models import User
from projects.people.setup import new_setup_token
from tests.routes import EDIT, MANAGE, PUBLIC, SIGNED_IN, VIEW, Route, project, scenario, site


def setup_token(world):
    User.objects.update(is_superuser=False)
    return [new_setup_token()]


def job(world):
    return [InterestSweep.start(world.scenario, world.people["owner"]).code]


def option(world):
    return [world.scenario.options.first().code]


def component(world):
    return [world.scenario.options.first().components.first().code]


ROUTES = {
    "healthz": Route(PUBLIC),
    "preferences": Route(PUBLIC),
    "help": Route(SIGNED_IN),
    "setup": Route(PUBLIC, setup_token),
    "account_login": Route(PUBLIC),
    "account_logout": Route(PUBLIC),
    "account_inactive": Route(PUBLIC),
    "account_change_password": Route(SIGNED_IN),
    "account_set_password": Route(SIGNED_IN),
    "home": Route(SIGNED_IN),
    "validation": Route(SIGNED_IN),
    "project-new": Route(SIGNED_IN),
    "project": Route(VIEW, project),
    "project-prices": Route(VIEW, project, post=EDIT),
    "project-edit": Route(MANAGE, project),
    "project-delete": Route(MANAGE, project),
    "site-new": Route(EDIT, project),
    "site-import": Route(EDIT, project),
    "site": Route(VIEW, site),
    "site-edit": Route(EDIT, site),
    "site-delete": Route(EDIT, site),
    "scenario": Route(VIEW, scenario),
    "site-export": Route(VIEW, scenario),
    "inputs": Route(VIEW, scenario),
    "water": Route(EDIT, scenario),
    "wind": Route(EDIT, scenario),
    "wind-pump": Route(EDIT, scenario),
    "money": Route(EDIT, scenario),
    "option-new": Route(EDIT, scenario),
    "options-reset": Route(EDIT, scenario),
    "recalculate": Route(EDIT, scenario),
    "answer-curves": Route(VIEW, scenario),
    "interest-sweep": Route(EDIT, scenario),
    "option": Route(EDIT, option),
    "option-delete": Route(EDIT, option),
    "component-new": Route(EDIT, option),
    "component": Route(EDIT, component),
    "component-quote": Route(EDIT, component),
    "component-delete": Route(EDIT, component),
    "job-progress": Route(VIEW, job),
    "job-cancel": Route(EDIT, job),
}
