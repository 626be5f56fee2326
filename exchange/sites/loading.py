"""Storing a site description as a new site, as a new scenario, or over a scenario's inputs."""

from django.db import transaction

from economics.engine.description import SiteDescription
from economics.prices.project.catching_up import at_current_prices
from economics.prices.project.relinking import relink
from economics.systems.inputs import describing
from economics.systems.results import read_snapshot
from projects.deleting.inputs import replacing
from projects.models import Project, Scenario, Site, Snapshot, User
from projects.sites.changes import changing, place_changed


def load_scenario(scenario: Scenario, description: SiteDescription, user: User | None) -> Scenario:
    with changing(scenario, user):
        describing.store(scenario, description)
    return scenario


@transaction.atomic
def load_site(project: Project, description: SiteDescription, user: User | None) -> Site:
    site = project.sites.create(**Site.values_from(description))
    load_scenario(site.add_scenario(), description, user)
    return site


def _store_snapshot(scenario: Scenario, snapshot: Snapshot) -> None:
    description = read_snapshot(snapshot)
    describing.store(scenario, description)
    relink(scenario, description, snapshot.scenario)


def copy_scenario(original: Scenario, name: str, user: User) -> Scenario:
    """Copy a scenario. The copy uses the price book wherever the original does."""
    with at_current_prices(original, user):
        assert original.result is not None
        copy = original.site.add_scenario(name)
        with changing(copy, user):
            _store_snapshot(copy, original.result.snapshot)
        return copy


@transaction.atomic
def restore(snapshot: Snapshot, user: User) -> None:
    """Restore a snapshot's inputs to its scenario, including the site's name and place."""
    scenario = snapshot.scenario
    site = Site.objects.select_for_update().get(pk=scenario.site_id)
    for key, value in Site.values_from(read_snapshot(snapshot)).items():
        setattr(site, key, value)
    site.version += 1
    site.save()
    scenario.site = site
    with replacing(scenario, user):
        _store_snapshot(scenario, snapshot)
    place_changed(site, user)
