"""The template tag that lists a row's imports."""

from typing import Any

from django import template

from projects.models.imports import Import
from projects.models.scope import Action

register = template.Library()

IMPORTS_SHOWN = 50


@register.inclusion_tag("projects/imports/_history.html", takes_context=True)
def import_history(context: template.Context, target: Any) -> dict[str, Any]:
    """The latest imports into a row, with a way to undo each for those who may."""
    done = Import.objects.into(target)
    imports = list(done.select_related("created_by", "undone_by").defer("preview")[:IMPORTS_SHOWN])
    for held in imports:
        held.target = target
    own = done.permitted(context["request"].user, Action.EDIT).values_list("pk", flat=True)
    return {"imports": imports, "undoable": set(own) if imports else ()}
