"""The service life and maintenance fields that price rows and components share."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field, number_field


class Upkeep(models.Model):
    """The life and maintenance of equipment, as price books and components both state them."""

    life_years = number_field(
        _("Service life"),
        _("If you also enter a service life in hours, the shorter of the two is used."),
    )
    life_hours = number_field(_("Service life in running hours"))
    maintenance_per_year = money_field(
        _("Annual maintenance"), _("All the maintenance costs that you enter are added together.")
    )
    maintenance_percent = number_field(_("Annual maintenance, as a share of the investment"))
    maintenance_per_1000_hours = money_field(_("Maintenance for 1000 running hours"))

    class Meta:
        abstract = True
