"""Changes to projects and sites that take more than one row."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from projects.engine import limits
from projects.engine.messages import gettext_noop
from projects.jobs.queue import cancel
from projects.models import Job, Project, Scenario, Site, User
from projects.models.activity import Event
from projects.models.scope import ProjectRole
from projects.models.tables import table_models
from projects.signals import scenario_changed, scenario_started

_DELETED = gettext_noop("Deleted “%(name)s”.")
_RESTORED = gettext_noop("Restored “%(name)s”.")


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
        text = gettext_noop("Made “%(name)s” the scenario that counts.")
        Event.log(site.project, user, text, name=str(scenario))


@transaction.atomic
def delete_scenario(scenario: Scenario, user: User) -> bool:
    """False for the scenario that counts, which a site can't be without."""
    site = Site.objects.select_for_update().get(pk=scenario.site_id)
    if site.chosen_id == scenario.pk:
        return False
    scenario.soft_delete()
    cancel(scenario.jobs.active())
    Event.log(site.project, user, _DELETED, name=str(scenario))
    return True


@transaction.atomic
def delete_site(site: Site, user: User | None = None) -> None:
    site.soft_delete()
    cancel(Job.objects.active().filter(scenario__site=site))
    Event.log(site.project, user, _DELETED, name=site.name)


@transaction.atomic
def delete_project(project: Project, user: User | None = None) -> None:
    project.soft_delete()
    cancel(Job.objects.active().filter(project=project))
    Event.log(project, user, _DELETED, name=project.name)


@transaction.atomic
def undelete(row: Project | Site, user: User) -> None:
    if type(row).objects.filter(pk=row.pk).exclude(deleted_at=None).update(deleted_at=None):
        project = row if isinstance(row, Project) else row.project
        Event.log(project, user, _RESTORED, name=row.name)
        if isinstance(row, Site):
            # The project's prices may have moved while it was away.
            place_changed(row, user)


@transaction.atomic
def undelete_scenario(scenario: Scenario, user: User) -> bool:
    """False if its site has no room for it. It catches up with the site's place and prices."""
    site = Site.objects.select_for_update().get(pk=scenario.site_id)
    if site.scenarios.alive().exclude(pk=scenario.pk).count() >= limits.SCENARIOS:
        return False
    if site.scenarios.filter(pk=scenario.pk).exclude(deleted_at=None).update(deleted_at=None):
        with changing(scenario, user):
            Event.log(site.project, user, _RESTORED, name=str(scenario))
    return True
