"""The template tag that keeps a rendered part of a page in the server process's memory."""

from typing import Any

from django import template
from django.conf import settings
from django.core.cache import caches
from django.core.cache.utils import make_template_fragment_key
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from common.text.preferences import current_system

TOKEN_PLACE = SafeString("<!--token-->")
"""What `{% csrf_token %}` writes inside a kept part. No escaped text can contain it."""
LONGEST_PART = 160_000

register = template.Library()


class KeptNode(template.Node):
    """A part that is rendered once for each language, system of units and set of values."""

    child_nodelists = ("content",)

    def __init__(self, content: template.NodeList, values: list[Any], token: Any) -> None:
        self.content, self.values, self.form_token = content, values, token

    def render(self, context: Any) -> str:
        values = [value.resolve(context) for value in self.values]
        place = f"{self.origin.name}:{self.token.lineno}"  # type: ignore[union-attr]
        key = make_template_fragment_key("", [place, get_language(), current_system(), *values])
        store = caches["rendered"]
        if (html := store.get(key)) is None or settings.DEBUG:
            # The part must not show what belongs to one person or one request.
            with context.push(csrf_token=TOKEN_PLACE, request=None, user=None):
                html = self.content.render(context)
            if len(html) <= LONGEST_PART:
                store.set(key, html)
        if TOKEN_PLACE in html:
            html = html.replace(TOKEN_PLACE, self.form_token.render(context))
        return SafeString(html)


@register.tag
def kept(parser: Any, token: Any) -> KeptNode:
    """Keep what lies between `{% kept value ... %}` and `{% endkept %}`.

    The values must name everything that the part depends on, besides the language and the units.
    A process runs one release, so the release needs no value. Each form gets a fresh token.
    """
    values = [parser.compile_filter(value) for value in token.split_contents()[1:]]
    content = parser.parse(["endkept"])
    parser.delete_first_token()
    form_token = template.base.Token(template.base.TokenType.BLOCK, "csrf_token")
    return KeptNode(content, values, parser.tags["csrf_token"](parser, form_token))
