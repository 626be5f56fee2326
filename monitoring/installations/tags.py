"""Template tags for the pages of installed pumps and their fleet."""

from typing import Any

from django import template

from monitoring.engine import reliability
from monitoring.engine.fleet_values import values_of
from monitoring.fleet import adopting
from monitoring.models.adopted import AdoptedValues
from monitoring.models.installed import TECHNOLOGY_NAMES
from projects.models import Organisation, Project
from projects.models.scope import Action

register = template.Library()


@register.filter
def technology_name(technology: str) -> Any:
    return TECHNOLOGY_NAMES[technology]


def _named(by_technology: dict[str, Any]) -> list[tuple[Any, Any]]:
    return [(name, by_technology[k]) for k, name in TECHNOLOGY_NAMES.items() if k in by_technology]


@register.inclusion_tag("monitoring/_fleet_values.html", takes_context=True)
def fleet_values(context: template.Context, project: Project) -> dict[str, Any]:
    """Show the fleet's figures by technology, and those that its organisation has adopted."""
    user, organisation_id = context["request"].user, project.organisation_id
    samples, pumps = adopting.fleet_samples(organisation_id, user)
    offered, adopted = values_of(samples), AdoptedValues.of(organisation_id)
    managed = Organisation.objects.permitted(user, Action.MANAGE).filter(pk=organisation_id)
    return {
        "project": project,
        "records": _named(reliability.by_technology(samples)),
        "whole": reliability.ReliabilityRecord.of(samples),
        "left_out": pumps - len(samples),
        "rules": reliability,
        "offered": adopting.fingerprint(offered) if offered else "",
        "adopted": adopted,
        "adopted_lines": _named(adopted.values.technologies) if adopted else [],
        "is_current": adopted is not None and adopted.values == offered,
        "organisation": managed.first(),
        "csrf_token": context.get("csrf_token"),
    }
