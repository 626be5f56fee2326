from typing import Any

from django import template
from django.utils.translation import get_language

from exchange.documents.forms import EditionForm
from projects.preferences import current_system

register = template.Library()


@register.inclusion_tag("exchange/documents/_edition.html")
def edition_form(chosen: dict[str, str] | None = None) -> dict[str, Any]:
    """The form that a page's download buttons send, with `form="edition"` and their address."""
    own = {"language": get_language(), "units": current_system()}
    return {"form": EditionForm(initial=own | (chosen or {}), auto_id="edition-%s")}
