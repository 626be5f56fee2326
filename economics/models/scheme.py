"""A scenario's well, civil works, taps or troughs, fence and contingency."""

from typing import Any, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field, number_field, whole_field
from economics.engine.scheme import LINES, Scheme
from projects.models import Scenario
from projects.models.tables import ScenarioTable


class SiteScheme(ScenarioTable):
    """The other works of a scenario's scheme. An empty price comes from the price book."""

    PART, TABLE = Scheme, "scheme"

    drilling_m = number_field(_("Depth to drill"))
    drilling_price_per_m = money_field(_("Price of drilling"))
    casing_m = number_field(_("Length of casing"))
    casing_price_per_m = money_field(_("Price of casing"))
    civil_works = models.BooleanField(_("Add civil works"), default=False)
    civil_works_price = money_field(_("Price of the civil works"))
    tap_stands = whole_field(_("Tap stands"))
    tap_stand_price = money_field(_("Price of a tap stand"))
    troughs = whole_field(_("Troughs"))
    trough_price = money_field(_("Price of a trough"))
    fence_m = number_field(_("Length of fence"))
    fence_price_per_m = money_field(_("Price of fence"))
    contingency = models.BooleanField(_("Add a contingency"), default=False)
    contingency_percent = number_field(
        _("Contingency"), _("It is calculated on the cost of the system and all these items.")
    )
    estimated = models.BooleanField(_("The prices entered here are estimates"), default=False)

    def add_to(self, tables: dict[str, Any]) -> None:
        if self.as_table():
            super().add_to(tables)

    @classmethod
    def store(cls, scenario: Scenario, description: Any, **more: Any) -> Self | None:
        if description.scheme == Scheme() and not cls.of(scenario):
            return None
        return super().store(scenario, description, **more)

    def holds_money(self) -> bool:
        return any(getattr(self, line.price_key) is not None for line in LINES)
