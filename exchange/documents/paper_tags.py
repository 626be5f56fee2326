"""Template tags that replace the pages' own tags when a template is rendered for a PDF."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from common.charts import Chart
from common.text import quantities
from exchange.documents.plots import can_draw
from exchange.documents.subject import size_text
from exchange.help import glossary

register = template.Library()
register.filter(size_text)


@register.simple_tag(takes_context=True)
def chart(context: template.Context, described: Chart | None) -> str:
    if not described:
        return ""
    if not can_draw(described):
        note = _("The chart “%(title)s” is shown only on screen.") % {"title": described.title}
        return format_html('<p class="small">{}</p>', note)
    charts = context["paper_charts"]
    charts.append(described)
    return format_html('<figure data-chart="{}"></figure>', str(len(charts) - 1))


@register.simple_block_tag
def with_terms(content: SafeString) -> SafeString:
    terms = glossary.used_in(content)
    return content + render_to_string("exchange/documents/_terms.html", {"terms": terms})


@register.simple_tag
def url(*route: Any) -> str:
    """Return no address, because a PDF has no links and a site file has no rows to link to."""
    return ""


@register.filter
def degrees(value: float | None) -> str:
    """Format a latitude or a longitude to about ten metres."""
    return quantities.UNKNOWN if value is None else f"{quantities.digits(value, 4)}°"


@register.filter
def or_blank(value: Any) -> Any:
    """Return the value, or a blank line to write on if it is unknown."""
    unknown = value in (None, "", "–")
    return format_html('<span class="{}"></span>', "blank") if unknown else value


@register.filter
def greatest(values: Iterable[float] | None) -> float | None:
    return max(values or (), default=None)
