"""Using pages as a browser would, through Django's test client."""

import re
from html import unescape

from django import forms
from django.utils.html import strip_tags

from projects.preferences import units


def form_values(response):
    """What a browser would send back for the page's forms, untouched."""
    values, system = {}, getattr(response.wsgi_request.user, "units", "") or "metric"
    for form in response.context["forms"]:
        for field in form:
            with units(system):
                value = field.value()
            if isinstance(field.field.widget, forms.CheckboxInput):
                values |= {field.html_name: "on"} if value else {}
            elif isinstance(field.field, forms.ModelChoiceField) and value is None:
                values[field.html_name] = str(next(iter(field.field.choices))[0])
            else:
                values[field.html_name] = "" if value is None else str(value)
    return values


def submit(client, url, **typed):
    """Open a form, type into the fields whose names end as given, and send it."""
    values = form_values(client.get(url))
    for ending, text in typed.items():
        names = [name for name in values if name == ending or name.endswith(f"-{ending}")]
        (name,) = names or [ending]
        values[name] = text
    return client.post(url, {name: text for name, text in values.items() if text is not None})


def errors(response):
    """Each field's messages, joined. A response that went on to another page has none."""
    page_forms = response.context["forms"] if response.status_code == 200 else ()
    return {name: " ".join(texts) for form in page_forms for name, texts in form.errors.items()}


def text_of(response):
    """The page's own words, without the glossary and the charts' tables that every page gets."""
    html = re.sub(
        r'(?s)<details class="(chart-data|terms)".*?</details>', "", response.content.decode()
    )
    return " ".join(unescape(strip_tags(html)).split())
