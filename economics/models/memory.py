"""The model that caches a scenario's simulations."""

from django.db import models

from projects.models import Scenario


class SimulationMemory(models.Model):
    """The price-free simulations of a scenario's last answer, kept only as a cache."""

    scenario = models.OneToOneField(Scenario, models.CASCADE, related_name="+")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Simulations of {self.scenario}"
