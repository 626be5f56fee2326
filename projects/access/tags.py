"""The template tag that asks whether the reader may act on a row."""

from typing import Any

from django import template

from projects.models.scope import Action, reader_may

register = template.Library()


@register.simple_tag(takes_context=True)
def may(context: template.Context, action: str, row: Any) -> bool:
    """Return whether the user may do an action, to hide what its route would refuse.

    Use it as `{% may "edit" project as can_edit %}`.
    """
    return reader_may(context["request"].user, Action[action.upper()], row)
