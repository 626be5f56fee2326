"""Signal receivers that give new projects and sites their prices, and record results."""

from typing import Any

from celery.signals import task_prerun, worker_process_init, worker_ready
from django.db.models.signals import post_save
from django.dispatch import receiver

from economics.models import ProjectPrices
from economics.prices.project.catching_up import catch_up
from economics.systems import results
from economics.systems.inputs import describing
from economics.systems.inputs.assumed import settle
from economics.systems.inputs.towers import reprice_lowered_towers
from economics.systems.jobs import Recommend
from economics.systems.reliability import warming
from projects.models import Project, Scenario, User
from projects.signals import inputs_checking, scenario_changed, scenario_started
from sizing.engine.description import PhysicalSite

worker_process_init.connect(warming.start)
worker_ready.connect(warming.start_if_threaded)
task_prerun.connect(warming.wait_for_imports)


@receiver(post_save, sender=Project)
def pin_default_prices(instance: Project, created: bool, raw: bool, **_: Any) -> None:
    if created and not raw:
        ProjectPrices.of(instance)


@receiver(scenario_started)
def start_options(scenario: Scenario, **_: Any) -> None:
    describing.use_standard_options(scenario)


@receiver(inputs_checking)
def check_wind_options(scenario: Scenario, site: PhysicalSite, **_: Any) -> None:
    describing.refuse_unfit_wind_options(scenario, site)


@receiver(scenario_changed)
def record_result(scenario: Scenario, user: User | None, **_: Any) -> None:
    catch_up(scenario.site.project, [scenario])
    settle([scenario])
    reprice_lowered_towers([scenario], user)
    results.record(scenario, user)
    Recommend.follow(scenario, user)
