"""Changes to projects and sites that write more than one row."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from common.engine.messages import gettext_noop
from common.storage.prepared import row_with_key
from projects.deleting import acts
from projects.models import Project, Scenario, Site, User
from projects.models.activity import Event
from projects.models.scope import ProjectRole
from projects.models.tables import table_models
from projects.signals import scenario_changed, scenario_started


@transaction.atomic
def create_project(project: Project, owner: User) -> Project:
    project.save()
    project.memberships.create(user=owner, role=ProjectRole.OWNER)
    Event.log(project, owner, gettext_noop("Created the project."))
    return project


def start_scenario(site: Site) -> Scenario:
    """Give a site a scenario with the starting values of every app."""
    scenario = site.add_scenario()
    for model in table_models():
        if model.STORED_FROM_THE_START:
            model.to_edit(scenario).save()
    scenario_started.send(Scenario, scenario=scenario)
    return scenario


@contextmanager
def changing(scenario: Scenario, user: User | None) -> Iterator[None]:
    """Wrap every change to a scenario's inputs: it is saved with its new result, or not at all."""
    with transaction.atomic():
        scenario.lock()
        yield
        if not Scenario.site.is_cached(scenario):
            scenario.site = row_with_key(Site, scenario.site_id, "project")
        scenario_changed.send(Scenario, scenario=scenario, user=user)


def place_changed(site: Site, user: User) -> None:
    for scenario in site.scenarios.alive():
        with changing(scenario, user):
            pass


@transaction.atomic
def choose_scenario(scenario: Scenario, user: User) -> None:
    site = Site.objects.select_for_update().get(pk=scenario.site_id)
    if site.scenarios.alive().filter(pk=scenario.pk).exists():
        site.chosen = scenario
        site.save(update_fields=["chosen"])
        text = gettext_noop("Made “%(name)s” the chosen scenario.")
        Event.log(site.project, user, text, name=str(scenario))


def delete_site(site: Site, user: User | None = None) -> None:
    acts.delete(site, user)


def delete_project(project: Project, user: User | None = None) -> None:
    acts.delete(project, user)
