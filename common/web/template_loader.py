"""Django's cached template loader, with quicker forms of the three commonest nodes.

Each gives the same text as the node that it replaces, and leaves any unusual case to that node.
"""

from contextlib import suppress
from html import escape
from typing import Any
from uuid import UUID

from django.template import Node
from django.template.base import VariableNode, render_value_in_context
from django.template.defaulttags import URLNode
from django.template.loaders import cached
from django.templatetags.i18n import TranslateNode
from django.urls import NoReverseMatch
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from common.web.addresses import address_of


class Loader(cached.Loader):
    """Loads each template once, and then exchanges its nodes."""

    def get_template(self, template_name: str, skip: Any = None) -> Any:
        template: Any = super().get_template(template_name, skip)
        if not hasattr(template, "is_quick"):
            for node in template.nodelist.get_nodes_by_type(Node):
                node.__class__ = _quicker_class(node)
            template.is_quick = True
        return template


def _quicker_class(node: Any) -> Any:
    kind = type(node)
    if kind is VariableNode:
        return _Variable
    if kind is TranslateNode and not node.asvar and _is_literal(node.filter_expression):
        is_fixed = node.message_context is None or _is_literal(node.message_context)
        return _FixedText if is_fixed else kind
    if kind is URLNode and _is_literal(node.view_name) and ":" not in str(node.view_name):
        return kind if node.asvar or node.kwargs or len(node.args) > 1 else _Address
    return kind


def _is_literal(expression: Any) -> bool:
    is_text = not expression.is_var or expression.var.literal is not None
    return is_text and not expression.filters


class _Variable(VariableNode):
    """A `{{ value }}`. Text needs no time zone and no number format."""

    def render(self, context: Any) -> str:
        value = self.filter_expression.resolve(context)
        if type(value) is SafeString:
            return value
        if type(value) in (str, UUID) and context.autoescape:
            return escape(str(value))
        return render_value_in_context(value, context)


class _FixedText(TranslateNode):
    """A `{% translate %}` of fixed words, which is looked up once for each language."""

    def render(self, context: Any) -> str:
        texts, language = vars(self).setdefault("texts", {}), get_language()
        if language not in texts:
            texts[language] = super().render(context)
        return texts[language]


class _Address(URLNode):
    """A `{% url %}` with no argument, or with one that is a row's code."""

    def render(self, context: Any) -> str:
        codes = [argument.resolve(context) for argument in self.args]
        if all(type(code) is UUID for code in codes):
            with suppress(NoReverseMatch):
                return escape(address_of(self.view_name.resolve(context), *codes))
        return super().render(context)
