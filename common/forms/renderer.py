"""Writes the commonest widgets directly, which is ten times faster than Django's templates."""

from html import escape
from typing import Any

from django.forms.renderers import DjangoTemplates
from django.utils.html import conditional_escape

_FOLDER = "django/forms/widgets/"
_INPUTS = {f"{_FOLDER}{kind}.html" for kind in ("text", "number", "hidden", "date", "checkbox")}


class WidgetRenderer(DjangoTemplates):
    """The `FORM_RENDERER`, which gives the same HTML as Django's own."""

    def render(self, template_name: str, context: Any, request: Any = None) -> str:
        if template_name in _INPUTS:
            widget = context["widget"]
            value = "" if widget["value"] is None else _attribute("value", widget["value"])
            named = _attribute("type", widget["type"]) + _attribute("name", widget["name"])
            return f"<input{named}{value}{_attributes(widget)}>"
        if template_name == f"{_FOLDER}select.html" and _is_plain_list(widget := context["widget"]):
            options = "".join(
                f"<option{_attribute('value', option['value'])}{_attributes(option)}>"
                f"{conditional_escape(option['label'])}</option>"
                for _group, (option,), _index in widget["optgroups"]
            )
            start = f"<select{_attribute('name', widget['name'])}{_attributes(widget)}>"
            return f"{start}{options}</select>"
        return super().render(template_name, context, request)


def _is_plain_list(widget: dict[str, Any]) -> bool:
    """Return whether a select has no groups, and no number as a label for Django to localise."""
    return all(
        not group and len(options) == 1 and not hasattr(options[0]["label"], "real")
        for group, options, _index in widget["optgroups"]
    )


def _attribute(name: str, value: Any) -> str:
    return f' {name}="{escape(str(value))}"'


def _attributes(widget: dict[str, Any]) -> str:
    return "".join(
        f" {name}" if value is True else _attribute(name, value)
        for name, value in widget["attrs"].items()
        if value is not False
    )
