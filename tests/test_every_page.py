"""Every route, as somebody who reads US units and a language with a decimal comma.

Each form is sent twice. The first sending changes no stored number, and the second writes nothing.
"""

import re
from contextlib import contextmanager
from copy import deepcopy
from importlib import import_module
from pkgutil import iter_modules
from urllib.parse import urljoin, urlsplit

import pytest
from bs4 import BeautifulSoup
from django.apps import apps
from django.db import connection, models, transaction
from django.urls import resolve, reverse

from projects.models import User
from tests import routes
from tests.pages import values_of

GROUPS = sorted({found.name for found in iter_modules(routes.__path__)} - {"api"})
LANGUAGES = ("fr", "es", "pt")

METRIC = re.compile(
    r"m³|m⁴|m/s|km/h|\bl/(?:s|h|day|jour|d[íi]a)|\d\s(?:m|mm|km|m²|ha|l)(?![\w/’'])|\((?:m|mm|km|m²|ha|l)\)"
)
# A line of working gives the metric value after the reader's own.
BESIDE_ITS_US_VALUE = re.compile(r"(?:ft|gal|in|mph|mi|acres|lb|°F)\S*\s\([^()]*\)")
IN_METRIC_ON_PURPOSE = {
    "validation": "figures are shown as they were published",
}
NO_USERS_DATA = {"django_session", "projects_tally", "windwell_cache"}
FILLERS = {"text": "7", "email": "new@example.org"}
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


def stored_numbers():
    kinds = models.FloatField | models.DecimalField | models.JSONField
    found = {}
    for model in apps.get_models():
        names = [field.name for field in model._meta.concrete_fields if isinstance(field, kinds)]
        for row in model._base_manager.values("pk", *names) if names else ():
            found |= {(model.__name__, row["pk"], name): row[name] for name in names}
    return found


def changed_numbers(before):
    after = stored_numbers() if before else {}
    return [
        f"{key}: {value} became {after[key]}"[:300]
        for key, value in before.items()
        if after.get(key, value) != value
    ]


def send(client, action, data):
    """Where the form ends, and the tables that it writes to."""
    tables = set()

    def note(execute, sql, *rest):
        if not sql.lstrip("(").startswith(("SELECT", "SAVEPOINT", "RELEASE", "ROLLBACK", "PRAGMA")):
            tables.add(sql.split('"')[1])
        return execute(sql, *rest)

    with connection.execute_wrapper(note):
        response = client.post(action, data)
    return (response.status_code, response.get("Location")), tables - NO_USERS_DATA


def faults_of_sending_twice(client, url, page, sent_already):
    for form in page.select("form[method=post]:has([name=csrfmiddlewaretoken])"):
        action, data = urljoin(url, form.get("action", "")), values_of(form)
        kind = (resolve(urlsplit(action).path).view_name, *data)
        if kind in sent_already or kind[0] == "account_logout":
            continue
        sent_already.add(kind)
        edits = form.select("[name=typed_in], [name$=seen_version]")
        with undone():
            before, cookies = stored_numbers() if edits else {}, deepcopy(client.cookies)
            first, written = send(client, action, data | required_in(form))
            yield from changed_numbers(before)
            if written:
                second, written = send(client, action, data | required_in(form))
                if written or second != first:
                    yield f"{action} ended at {first}, then at {second} and wrote to {written}"
            client.cookies = cookies


def required_in(form):
    """Something for each empty text that the form needs, so that it has a row to add."""
    empty = (c for c in form.select("input[required], textarea[required]") if not c.get("value"))
    return {
        control["name"]: FILLERS[kind]
        for control in empty
        if (kind := control.get("type", "text")) in FILLERS and not control.get_text().strip()
    }


@pytest.mark.parametrize("group", GROUPS)
def test_pages_are_in_the_readers_units_and_their_forms_can_be_sent_twice(world, group):
    faults, sent_already = [], set()
    for name, client, url, page in pages(world, group, LANGUAGES):
        found = [*faults_of_sending_twice(client, url, page, sent_already)]
        found += commas_in_attributes(page)
        found += [] if name in IN_METRIC_ON_PURPOSE else metric_left_in(page)
        faults += [f"{name}: {fault}" for fault in dict.fromkeys(found)]
    assert not faults, "\n".join(faults)
