"""A scenario's immutable snapshots and results. This app stores them as opaque JSON."""

from typing import Any

from django.db import models

from common.model_fields import LargeJSONField
from projects.models.base import Coded, Immutable
from projects.models.people import User
from projects.models.projects import Scenario, ScenarioRows

SYSTEM = "system_"
"""Starts the keys of `Result.estimate` that describe the answer's system."""


class Snapshot(Coded, Immutable):
    """A scenario's complete inputs at one moment, with every price resolved."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="snapshots")
    format = models.PositiveSmallIntegerField()
    data = LargeJSONField()
    origins = models.JSONField(default=dict)
    """Labels of what the inputs were resolved from, such as the price book."""
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")

    objects = ScenarioRows.as_manager()

    def __str__(self) -> str:
        return f"{self.scenario} at {self.created_at:%Y-%m-%d %H:%M}"


def _money() -> models.DecimalField:
    return models.DecimalField(max_digits=60, decimal_places=6, null=True)


class Result(Coded, Immutable):
    """The stored outcome of calculating one snapshot.

    The headline fields describe the system that the site will use, if there is one.
    """

    snapshot = models.ForeignKey(Snapshot, models.CASCADE, related_name="results")
    engine_version = models.PositiveIntegerField()
    data = LargeJSONField()
    pending = models.BooleanField(default=False)
    """A first estimate, which a worker is to replace. Its headline names no system."""
    estimate = LargeJSONField(default=dict)
    """The headline by the handbook's method, which only the API gives out, and `system`."""

    cheapest = models.CharField(max_length=403, blank=True)
    """One option's name, or two with " + " between them."""
    technology = models.CharField(max_length=20, blank=True)
    """Of a pair, that of the pump which lifts more."""
    currency = models.CharField(max_length=3, blank=True)
    price_year = models.PositiveSmallIntegerField(null=True)
    unit_cost = _money()
    annual_cost = _money()
    investment = _money()
    water_m3 = models.FloatField(null=True)
    people_served = models.FloatField(null=True)
    fuel_saved_l = models.FloatField(null=True)
    """In a year. None where the site has no engine pump to measure against."""
    wind_extra_percent = models.FloatField(null=True)
    """How much dearer the cheapest wind pump's water is. None where no wind pump can do the job."""
    required_m3 = models.FloatField()
    rotor_diameter_m = models.FloatField(null=True)
    screening_only = models.BooleanField()

    def __str__(self) -> str:
        return f"Result of {self.snapshot}"

    @property
    def system(self) -> dict[str, Any]:
        """Return the answer's technologies, sizes and unmet demand.

        It is empty for a result of release 0.1.0.
        """
        return system_in(self.estimate)


def system_in(estimate: dict[str, Any] | None) -> dict[str, Any]:
    figures = (estimate or {}).items()
    return {key.removeprefix(SYSTEM): value for key, value in figures if key.startswith(SYSTEM)}
