"""The models of an organisation's own windmills, and of a site's catalogue settings."""

from typing import Any

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field
from economics.engine.catalogue import Catalogue
from economics.prices.items import INSTALLED, TERMS
from projects.models import Organisation, Scenario
from projects.models.scope import Action, Caller, Scoped, organisation_ids
from projects.models.tables import ScenarioTable
from sizing.models.catalogue import EntryRow


class UnresolvedCatalogue(dict[str, Any]):
    """A `[catalogue]` table that still needs its organisation's windmills and prices."""


class OwnMillQuerySet(Scoped["OwnMill"]):
    """An organisation's own windmills, filtered by who may read or manage them."""

    SOFT_DELETED = ("deleted_at",)

    def allowed(self, user: Caller, action: Action) -> Q:
        """Allow members to read the windmills, and administrators to change them."""
        needed = action if action is Action.VIEW else Action.MANAGE
        return Q(organisation__in=organisation_ids(user, needed))


class OwnMill(EntryRow):
    """An organisation's own windmill, which replaces an installation entry of its name."""

    PRICE = ("price", "currency", "priced_on", "terms")

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="mills")
    price = money_field(
        _("Price of one windmill"),
        _(
            "This price replaces the price book's unit rate for rotor area. Do not include parts "
            "that have their own price in the book, such as the tower. Default: the unit rate."
        ),
    )
    currency = models.CharField(_("Currency"), max_length=3, blank=True, default="")
    priced_on = models.DateField(_("Date of the price"), null=True, blank=True)
    terms = models.CharField(
        _("Terms"),
        max_length=10,
        choices=TERMS,
        default=INSTALLED,
        help_text=_(
            "The price book's freight, duty and installation are added to an ex-factory price."
        ),
    )

    objects = OwnMillQuerySet.as_manager()

    class Meta:
        ordering = ["rotor_diameter_m", "name"]

    def neighbours(self) -> Any:
        return OwnMill.objects.alive().filter(organisation=self.organisation_id)

    @classmethod
    def stated_keys(cls) -> list[str]:
        return [*cls.stored_keys(), *cls.PRICE]


class SiteCatalogue(ScenarioTable):
    """A scenario's `[catalogue]` table: its makes, and whether it uses catalogue sizes."""

    PART, TABLE = Catalogue, "catalogue"
    STORED_FROM_THE_START = True
    STARTING_VALUES = {"sold_sizes": True, "follows": True}

    sold_sizes = models.BooleanField(
        _("Use only catalogue sizes"),
        default=False,
        help_text=_(
            "Windmills are then chosen from the catalogue. Solar panels, pumps, engines, tanks "
            "and pipes are chosen in standard commercial sizes."
        ),
    )
    makes = models.JSONField(_("Makes"), null=True, blank=True)
    prototypes = models.BooleanField(
        _("Include prototypes"), default=False, help_text=_("Prototypes cannot be ordered.")
    )
    follows = models.BooleanField(default=False, editable=False)
    """Whether each save takes the organisation's windmills and prices, or keeps the site's own."""
    without = models.JSONField(_("Excluded windmills"), null=True, editable=False)
    mill = models.JSONField(null=True, editable=False)

    def add_to(self, tables: dict[str, Any]) -> None:
        table = self.as_table() | {"sold_sizes": self.sold_sizes}
        tables[self.TABLE] = (
            UnresolvedCatalogue(table) if self.follows and self.sold_sizes else table
        )

    @classmethod
    def store(cls, scenario: Scenario, description: Any, **more: Any) -> Any:
        return super().store(scenario, description, follows=False, **more)

    @classmethod
    def follow(cls, scenario: Scenario) -> None:
        """Discard the windmills and prices from a site file, and follow the catalogue."""
        cls.objects.filter(scenario=scenario).update(follows=True, without=None, mill=None)
        priced = scenario.options.filter(deleted_at=None, mill_price__isnull=False)
        priced.update(mill_price=None, version=F("version") + 1)
