"""The model of the figures that an organisation has adopted from its fleet."""

from django.db import models

from monitoring.engine.fleet_values import FleetValues
from projects.models import Organisation
from projects.models.base import Coded, Immutable


class AdoptedValues(Coded, Immutable):
    """An organisation's adopted figures.

    The latest row applies, and a row without figures withdraws the earlier ones.
    """

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    figures = models.JSONField()
    adopted_by = models.CharField(max_length=254, blank=True)

    class Meta:
        verbose_name_plural = "adopted values"

    def __str__(self) -> str:
        return f"{self.organisation}, {self.created_at:%F}"

    @classmethod
    def of(cls, organisation_id: int) -> "AdoptedValues | None":
        latest = cls.objects.filter(organisation=organisation_id).order_by("pk").last()
        return latest if latest and latest.values else None

    @property
    def values(self) -> FleetValues:
        return FleetValues.model_validate(self.figures)
