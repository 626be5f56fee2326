"""Template tags that show a site's assumed and missing inputs."""

from typing import Any
from urllib.parse import urlencode

from django import template
from django.http import QueryDict

from economics.engine.description import SiteDescription
from exchange.assumptions import marks
from exchange.assumptions.missing import NEEDED, missing_lines
from exchange.portfolio.missing_inputs import count_inputs, one_that_may_lack_inputs
from exchange.sites.input_words import assumed_label
from projects.models import Project, Scenario

register = template.Library()


@register.inclusion_tag("exchange/assumptions/_missing.html", takes_context=True)
def missing_panel(context: Any, project: Project, can_edit: bool) -> dict[str, Any]:
    """Show which inputs the filtered sites still lack for a full answer."""
    found = context["filter"]
    if not found.ask(one_that_may_lack_inputs):
        return {}
    counts = count_inputs(found.sites)
    lines = missing_lines(counts) if any(counts[key] for key in NEEDED) else []
    kept = QueryDict(urlencode(found.given))
    return {"project": project, "can_edit": can_edit, "lines": lines, "kept": kept}


@register.simple_tag
def assumed_inputs(site: SiteDescription, physical: bool = False) -> list[marks.AssumedInput]:
    found = marks.assumed_inputs(site)
    return [given for given in found if not physical or marks.is_physical(given.key)]


@register.filter
def assumed_labels(scenario: Scenario | None) -> str:
    """Return the labels of a scenario's assumed inputs, even if the scenario is incomplete.

    A list should load `siteassumed` with `select_related`.
    """
    row = getattr(scenario, "siteassumed", None)
    return "; ".join(map(assumed_label, sorted(row.marks or ()))) if row else ""
