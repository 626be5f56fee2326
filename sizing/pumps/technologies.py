"""The name and the chart colour of each pump technology."""

from django.utils.translation import gettext_lazy as _

from common.charts import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY

TECHNOLOGY_COLOURS = {
    "wind": BLUE,
    "solar": ORANGE,
    "diesel": INK,
    "petrol": RED,
    "kerosene": PURPLE,
    "electric": GREEN,
    "animal": GREY,
    "hand": SKY,
}

TECHNOLOGIES = {
    "wind": _("Wind"),
    "solar": _("Solar"),
    "diesel": _("Diesel"),
    "petrol": _("Petrol"),
    "kerosene": _("Kerosene"),
    "electric": _("Grid electric"),
    "animal": _("Animal"),
    "hand": _("Hand"),
}
