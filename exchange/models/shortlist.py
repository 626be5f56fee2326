"""The models of a shortlist's criteria, its manual choices, and the checks of its assumptions."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field
from projects.models import Project, Result, Site
from projects.models.base import Versioned

MOST_SITES = 1_000_000


class ShortlistCriteria(Versioned):
    """The criteria of a project's shortlist.

    The list itself is not stored. It is derived from the criteria, the pins and the sites' answers.
    """

    class Aim(models.TextChoices):
        VALUE = "value", _("Lowest investment for each person newly served")
        PEOPLE = "people_served", _("Most people newly served")
        WATER = "water_m3", _("Most water newly supplied")

    project = models.OneToOneField(Project, models.CASCADE, related_name="shortlist_criteria")
    count = models.IntegerField(
        _("Number of sites"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(MOST_SITES)],
    )
    budget = money_field(_("Budget"), _("The budget covers only the investment."))
    money = models.CharField(_("Currency and price year"), max_length=20, blank=True)
    """Such as `USD-2024`. Empty is the money that most of the sites are costed in."""
    aim = models.CharField(_("Selection criterion"), max_length=20, choices=Aim, default="value")
    least_per_district = models.IntegerField(
        _("Minimum for each district"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(MOST_SITES)],
    )
    within = models.CharField(_("Sites to choose from"), max_length=20_000, blank=True)
    """The query of a filter of the Sites list."""
    with_working = models.BooleanField(_("Include working water points"), default=False)
    with_gravity = models.BooleanField(_("Include gravity-fed water points"), default=False)
    with_rainwater = models.BooleanField(_("Include rainwater points"), default=False)

    def __str__(self) -> str:
        return f"Shortlist of {self.project}"


class ShortlistPin(models.Model):
    """A manual choice to always include a site in the shortlist, or to always exclude it."""

    site = models.OneToOneField(Site, models.CASCADE, related_name="shortlist_pin")
    is_in = models.BooleanField(null=True)
    """False keeps the site out, and None is a pin that was removed."""

    def __str__(self) -> str:
        return f"Pin of {self.site}"


class AssumptionCheck(models.Model):
    """A cache of what the search found at the ends of the ranges of a result's uncertain inputs."""

    result = models.OneToOneField(Result, models.CASCADE, related_name="assumption_check")
    version = models.PositiveSmallIntegerField()
    data = models.JSONField(null=True)
    """None where the check broke down."""

    def __str__(self) -> str:
        return f"Check of {self.result}"
