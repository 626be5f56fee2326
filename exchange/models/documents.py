"""The models of logos, tenders, bids and published programmes.

None of them is an input of a site, so none is in a snapshot.
"""

from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field, monthly_field, number_field, whole_field
from economics.engine import bids
from projects.models import Organisation, Scenario
from projects.models.base import Coded, Immutable, SoftDeleted
from projects.models.inputs import InputRow
from projects.models.projects import ScenarioRows
from projects.models.sharing import Revision


class Logo(Coded, SoftDeleted):
    """An organisation's logo. A logo that is replaced is kept as deleted."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    png = models.BinaryField()

    def __str__(self) -> str:
        return f"Logo of {self.organisation}"

    @classmethod
    def shown_by(cls, organisation: Organisation) -> "models.QuerySet[Logo]":
        return cls.objects.filter(organisation=organisation, deleted_at=None).order_by("pk")

    @classmethod
    def of(cls, organisation: Organisation) -> bytes | None:
        logo = cls.shown_by(organisation).last()
        return bytes(logo.png) if logo else None


def _words(label: Any, help_text: Any = "") -> Any:
    return models.CharField(label, help_text=help_text, max_length=200, blank=True)


def _day(label: Any) -> Any:
    return models.DateField(label, null=True, blank=True)


class Tender(InputRow):
    """The purchaser's terms in a call for tenders. An empty field is printed as a blank line."""

    PART = bids.Terms

    scenario = models.OneToOneField(Scenario, models.CASCADE, related_name="+")
    issued_on = _day(_("Date of issue"))
    closes_on = _day(_("Closing date for bids"))
    awarded_on = _day(_("Expected date of award"))
    address = _words(_("Send bids to"), _("A postal or email address."))
    language = _words(_("Language of bids and manuals"))
    delivery_place = _words(_("Place of delivery"), _("A port of entry, a store or the site."))
    delivery_days = number_field(
        _("Maximum delivery time"),
        _("Counted from the date of the order. A bid with a longer delivery time is not ranked."),
    )
    warranty_years = number_field(
        _("Minimum warranty"), _("A bid with a shorter warranty is not ranked.")
    )
    largest_package = _words(
        _("Maximum package size"),
        _("The largest size and weight that can be transported to the site."),
    )
    locality = _words(_("Nearest town, and country"))
    water_source = _words(_("Water source"), _("A borehole, an open well, a river or a canal."))
    casing_depth_m = number_field(
        _("Depth of the casing"), _("The depth to which the well is lined with pipe.")
    )
    intake_depth_m = number_field(
        _("Depth of the intake screen"), _("The slotted pipe through which water enters the well.")
    )
    survival_wind_m_s = number_field(_("Survival wind speed (gust)"))
    particles_mm = number_field(_("Largest particles in the water"))
    dissolved_solids = _words(
        _("Dissolved solids"), _("The concentration and the substance, for example: 500 ppm, salt.")
    )
    conditions = _words(_("Other conditions"), _("Such as sandstorms, salt air or night frost."))

    objects = ScenarioRows.as_manager()

    def __str__(self) -> str:
        return f"Tender for {self.scenario}"

    @classmethod
    def of(cls, scenario: Scenario) -> "Tender":
        return cls.objects.filter(scenario=scenario).first() or cls(scenario=scenario)


class BidQuerySet(ScenarioRows):
    """Bids, restricted by the user's access to their scenario."""

    SOFT_DELETED = ("deleted_at", *ScenarioRows.SOFT_DELETED)


class Bid(Coded, InputRow, SoftDeleted):
    """A supplier's bid in answer to a call for tenders."""

    PART = bids.Bid

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="bids")
    supplier = models.CharField(_("Supplier"), max_length=200)
    currency = models.CharField(
        _("Currency"), max_length=3, help_text=_("Only bids in the site’s currency are compared.")
    )
    price = money_field(_("Price"), _("The total price of the contract."), required=True)
    left_out_cost = money_field(
        _("Cost of items not included"),
        _(
            "The cost of what you must add to get a working system, such as transport or "
            "foundations."
        ),
    )
    life_years = number_field(
        _("Service life"), _("Your own estimate of the service life."), required=True
    )
    upkeep_per_year = money_field(_("Maintenance a year"), _("Parts and labour."), required=True)
    rotor_diameter_m = number_field(_("Rotor diameter in the bid"))
    mill_count = whole_field(_("Number of windmills"))
    peak_wp = number_field(_("Solar array"))
    rated_kw = number_field(_("Rated power"))
    count = whole_field(_("Number of pumps"))
    tank_m3 = number_field(_("Tank"), _("Leave this empty if the price includes no tank."))
    guaranteed_m3_per_day = monthly_field(
        _("Guaranteed output"),
        _(
            "For this site’s weather and total head. Enter one number for all months, or twelve "
            "numbers from January to December."
        ),
    )
    delivery_days = number_field(_("Delivery time"), _("Counted from the date of the order."))
    warranty_years = number_field(_("Warranty"))
    complete = models.BooleanField(
        _("The bid is complete, with spare parts and instructions"), default=True
    )
    remark = models.CharField(
        _("Remark"),
        max_length=500,
        blank=True,
        help_text=_("Your assessment of the design, and of the supplier’s experience and service."),
    )

    objects = BidQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.supplier

    def get_absolute_url(self) -> str:
        return reverse("bid", args=[self.code])


class PublishedProgramme(Immutable):
    """The figures of a revision that was published from the shortlist, as `Programme`'s JSON."""

    revision = models.OneToOneField(Revision, models.CASCADE, related_name="+")
    data = models.JSONField()

    def __str__(self) -> str:
        return f"Programme of {self.revision}"
