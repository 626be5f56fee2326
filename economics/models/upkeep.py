from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field, number_field


class Upkeep(models.Model):
    """The life and maintenance of equipment, as price books and components both state them."""

    life_years = number_field(_("Life"), _("With a life in hours too, the shorter counts."))
    life_hours = number_field(_("Life in running hours"))
    maintenance_per_year = money_field(
        _("Upkeep each year"), _("All the kinds of upkeep that are given add up.")
    )
    maintenance_percent = number_field(_("Upkeep each year, as a share of the investment"))
    maintenance_per_1000_hours = money_field(_("Upkeep for 1000 running hours"))

    class Meta:
        abstract = True
