"""Template tags for the pages that offer documents."""

from typing import Any

from django import template
from django.utils.translation import gettext as _

from common.text.quantities import quantity
from economics.engine.bids import Bid
from exchange.documents.edition import readers_edition
from exchange.documents.forms import EditionForm

register = template.Library()


@register.inclusion_tag("exchange/documents/_edition.html")
def edition_form(chosen: dict[str, str] | None = None) -> dict[str, Any]:
    """Show the language and units form, which download buttons send with `form="edition"`."""
    return {"form": EditionForm(initial=readers_edition() | (chosen or {}), auto_id="edition-%s")}


@register.filter
def offered_sizes(bid: Bid) -> list[str]:
    phrases = {
        "mill_count": _("number: %(size)s"),
        "rotor_diameter_m": _("rotor of %(size)s"),
        "peak_wp": _("solar array of %(size)s"),
        "rated_kw": _("rated power of %(size)s"),
        "count": _("number: %(size)s"),
        "tank_m3": _("tank of %(tank)s"),
    }
    sizes = {key: quantity(key, getattr(bid, key)) for key in phrases if getattr(bid, key)}
    return [phrases[key] % {"size": size, "tank": size} for key, size in sizes.items()]
