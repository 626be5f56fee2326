"""The template tag that ends a page with the meanings of its terms."""

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from exchange.help import glossary

register = template.Library()


@register.simple_block_tag
def with_terms(content: SafeString) -> SafeString:
    """Ends a page with the meanings of the terms of the trade that it uses."""
    terms = glossary.used_in(content)
    return content + render_to_string("exchange/help/_terms.html", {"terms": terms})


@register.filter
def definitions(terms: list[glossary.Term]) -> SafeString:
    return SafeString("".join(term.html for term in terms))
