"""Using pages as a browser would, through Django's test client."""

import json
import re
from html import unescape
from urllib.parse import urljoin

from bs4 import BeautifulSoup
from django import forms
from django.utils import translation
from django.utils.html import strip_tags

from common.forms.merging import SEEN_VALUES, SEEN_VERSION, Merge
from common.text.preferences import units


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
        if SEEN_VERSION in form.fields:
            with units(system), translation.override(response.get("Content-Language")):
                values[form.add_prefix(SEEN_VALUES)] = json.dumps(Merge(form).fingerprints())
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


def sent_by(form):
    """What a browser sends for a form that nobody has touched."""
    for control in form.select("input[name], select[name], textarea[name]"):
        kind = control.get("type")
        if control.has_attr("disabled") or kind in ("file", "submit"):
            continue
        if control.name == "textarea":
            yield control["name"], control.get_text().removeprefix("\n")
        elif control.name == "select":
            first = [] if control.has_attr("multiple") else control.select("option")[:1]
            for option in control.select("option[selected]") or first:
                yield control["name"], option.get("value", option.text)
        elif kind not in ("checkbox", "radio"):
            yield control["name"], control.get("value", "")
        elif control.has_attr("checked"):
            yield control["name"], control.get("value", "on")


def values_of(form):
    values = {}
    for name, value in sent_by(form):
        values.setdefault(name, []).append(value)
    return values


class Tab:
    """A form as it stands in one browser tab, with its token and all its hidden fields."""

    def __init__(self, client, url, holding="", response=None):
        self.client, self.url = client, url
        self.response = response or client.get(url)
        self.page = BeautifulSoup(self.response.content, "html.parser")
        self.form = self.page.select_one(f"main form[method=post]:has({holding or '*'})")
        self.action = urljoin(url, self.form.get("action", ""))
        self.values = values_of(self.form)

    def name(self, ending):
        names = [name for name in self.values if name == ending or name.endswith(f"-{ending}")]
        (name,) = names or [ending]
        return name

    def send(self, origin="http://testserver", **typed):
        self.values |= {self.name(ending): [text] for ending, text in typed.items()}
        headers = {"Origin": origin, "Referer": f"{origin}{self.url}"}
        return self.client.post(self.action, self.values, headers=headers)

    def after(self, response):
        """The tab once it shows this answer."""
        return Tab(self.client, self.action, response=response)
