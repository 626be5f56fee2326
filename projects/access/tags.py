"""The template tag that asks whether the reader may act on a row."""

from typing import Any

from django import template

from projects.models.scope import Action, is_permitted

register = template.Library()


@register.simple_tag(takes_context=True)
def may(context: template.Context, action: str, row: Any) -> bool:
    """Return whether the user may do an action, to hide what its route would refuse.

    Use it as `{% may "edit" project as can_edit %}`.
    """
    request = context["request"]
    answers: dict[Any, bool] = vars(request).setdefault("may", {})
    if (action, row) not in answers:
        answers[action, row] = is_permitted(request.user, Action[action.upper()], row)
    return answers[action, row]
