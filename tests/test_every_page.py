"""Every route, as somebody who reads US units and a language with a decimal comma."""

import re
from contextlib import contextmanager
from importlib import import_module
from pkgutil import iter_modules
from urllib.parse import urljoin

import pytest
from bs4 import BeautifulSoup
from django.apps import apps
from django.db import models, transaction
from django.urls import reverse

from projects.models import User
from tests import routes

GROUPS = sorted({found.name for found in iter_modules(routes.__path__)} - {"api"})
LANGUAGES = ("fr", "es", "pt")

METRIC = re.compile(
    r"m³|m⁴|m/s|km/h|\bl/(?:s|h|day|jour|d[íi]a)|\d\s(?:m|mm|km|m²|ha|l)(?![\w/’'])|\((?:m|mm|km|m²|ha|l)\)"
)
# A line of working gives the metric value after the reader's own.
BESIDE_ITS_US_VALUE = re.compile(r"(?:ft|gal|in|mph|mi|acres|lb|°F)\S*\s\([^()]*\)")
IN_METRIC_ON_PURPOSE = {
    "validation": "figures stand as they were published",
}
NUMERIC_ATTRIBUTES = ("progress[value]", "progress[max]", "input[type=range]", "input[type=number]")


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def pages(world, group, languages):
    """Each HTML page of a group of routes. What is done while one is open is then undone."""
    client = world.client("administrator")
    for order, (name, route) in enumerate(import_module(f"tests.routes.{group}").ROUTES.items()):
        with undone():
            language = languages[order % len(languages)]
            User.objects.update(language=language, units="us")
            url = reverse(name, args=route.arguments(world))
            response = client.get(url)
            if response.status_code == 200 and "html" in response["Content-Type"]:
                assert response["Content-Language"] == language, name
                yield name, client, url, BeautifulSoup(response.content, "html.parser")


def metric_left_in(page):
    for kept in page.select("footer, code, [data-metric]"):
        kept.extract()
    text = BESIDE_ITS_US_VALUE.sub("", " ".join(page.get_text(" ").split()))
    return [text[max(0, found.start() - 40) : found.end() + 20] for found in METRIC.finditer(text)]


def commas_in_attributes(page):
    return [
        str(element)[:200]
        for element in page.select(", ".join(NUMERIC_ATTRIBUTES))
        if any("," in element.get(name, "") for name in ("value", "min", "max", "step"))
    ]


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


def stored_numbers():
    kinds = models.FloatField | models.DecimalField | models.JSONField
    found = {}
    for model in apps.get_models():
        names = [field.name for field in model._meta.concrete_fields if isinstance(field, kinds)]
        for row in model._base_manager.values("pk", *names) if names else ():
            found |= {(model.__name__, row["pk"], name): row[name] for name in names}
    return found


def changed_by_saving(client, url, page):
    for form in page.select("form[method=post]:has([name=typed_in], [name$=seen_version])"):
        data = {}
        for name, value in sent_by(form):
            data.setdefault(name, []).append(value)
        with undone():
            before = stored_numbers()
            client.post(urljoin(url, form.get("action", "")), data)
            after = stored_numbers()
        yield from (
            f"{key}: {value} became {after[key]}"[:300]
            for key, value in before.items()
            if after.get(key, value) != value
        )


@pytest.mark.parametrize("group", GROUPS)
def test_pages_are_in_the_readers_units_and_saving_them_changes_nothing(world, group):
    faults = []
    for name, client, url, page in pages(world, group, LANGUAGES):
        found = [*changed_by_saving(client, url, page), *commas_in_attributes(page)]
        found += [] if name in IN_METRIC_ON_PURPOSE else metric_left_in(page)
        faults += [f"{name}: {fault}" for fault in dict.fromkeys(found)]
    assert not faults, "\n".join(faults)
