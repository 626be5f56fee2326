"""The Django configuration of the monitoring app."""

from django.apps import AppConfig

from projects.signals import organisation_founded, scenario_started


class MonitoringConfig(AppConfig):
    """The app for installed pumps and their logbooks."""

    name = "monitoring"

    def ready(self) -> None:
        from monitoring.fleet.adopting import start_from_fleet
        from monitoring.installations.example import add_annex_example

        organisation_founded.connect(add_annex_example)
        scenario_started.connect(start_from_fleet)
