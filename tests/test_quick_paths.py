"""Each quicker way to a query or a piece of HTML gives what Django's own way gives."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from uuid import uuid4

import pytest
from bs4 import BeautifulSoup
from crispy_forms.layout import Field
from crispy_forms.utils import render_crispy_form
from django import forms
from django.contrib.sessions.backends import db as django_sessions
from django.contrib.sessions.models import Session
from django.db import connection
from django.db.models import JSONField
from django.forms.renderers import DjangoTemplates
from django.template import Context, Engine
from django.urls import set_script_prefix
from django.utils import timezone, translation
from django.utils.html import json_script
from django.utils.safestring import SafeString

from common.forms import layout
from common.forms.renderer import WidgetRenderer
from common.model_fields import LargeJSONField
from common.storage.prepared import MOST_VALUES, prepared
from common.web.sessions import SessionStore
from common.web.tags import json_data
from economics.models.studies import Study
from economics.systems.jobs import Recommend
from projects.jobs.queue import submit_for
from projects.models import Job, Project, Scenario, Site
from projects.models.scope import Action, is_permitted, visible_row

HOSTILE = """<b>"Calm" & 'dry'</b>"""


def test_a_prepared_query_is_built_once_and_reads_the_rows_of_each_call(world):
    built = []

    @prepared
    def sites(name, since, *, field):
        built.append(field)
        return Site.objects.filter(name=name, created_at__gte=since).values_list(field, flat=True)

    then = world.site.created_at
    assert sites("Flamengos", then, field="code") == [world.site.code]
    assert sites("Flamengos", then + timedelta(seconds=1), field="code") == []
    Site.objects.filter(pk=world.site.pk).update(name=HOSTILE)
    assert sites("Flamengos", then, field="code") == []
    assert sites(HOSTILE, then, field="code") == [world.site.code]
    assert sites(HOSTILE, then, field="pk") == [world.site.pk]
    assert built == ["code", "pk"]


@pytest.mark.parametrize("others", [0, 1, MOST_VALUES - 1, MOST_VALUES])
def test_a_prepared_query_takes_any_number_of_keys(world, others):
    sites = prepared(lambda *keys: Site.objects.filter(pk__in=keys))
    missing = range(-others, 0)
    assert sites(*missing) == []
    assert sites(*missing, world.site.pk) == [world.site]


def test_a_prepared_query_runs_on_the_connection_of_its_thread(db):
    names = prepared(lambda key: Session.objects.filter(pk=key))
    names("a")

    def elsewhere():
        with connection.execute_wrapper(refuse), pytest.raises(InterruptedError):
            names("a")
        connection.close()

    def refuse(*unused):
        raise InterruptedError

    with ThreadPoolExecutor(1) as pool:
        pool.submit(elsewhere).result()


def test_prepared_permissions_are_those_of_the_querysets(world):
    job = submit_for(world.scenario, Recommend, None)
    study = Study.objects.create(scenario=world.scenario, job=job, name="Risk")
    rows = {Project: world.project, Site: world.site, Scenario: world.scenario}
    answers = set()
    for model, row in (rows | {Job: job, Study: study}).items():
        for user in world.people.values():
            for action in Action:
                expected = model.objects.permitted(user, action).filter(pk=row.pk).first()
                assert visible_row(user, action, model, row.code) == expected
                assert is_permitted(user, action, row) == bool(expected)
                answers.add(bool(expected))
    assert answers == {True, False}


def test_a_session_of_djangos_own_store_is_read_until_it_expires(db):
    earlier = django_sessions.SessionStore()
    earlier["units"] = "us"
    earlier.save()
    assert SessionStore(earlier.session_key).load() == {"units": "us"}
    Session.objects.update(expire_date=timezone.now())
    expired = SessionStore(earlier.session_key)
    assert (expired.load(), expired.session_key) == ({}, None)


class Sample(layout.Sectioned, forms.Form):
    name = forms.CharField(label=HOSTILE, help_text="As <em>typed</em>.", initial=HOSTILE)
    note = forms.CharField(required=False, disabled=True)
    count = forms.IntegerField(initial=0)
    day = forms.DateField(initial=date(2020, 1, 31))
    ticked = forms.BooleanField(initial=True)
    seen = forms.FloatField(widget=forms.HiddenInput, initial=1.5)
    kind = forms.ChoiceField(choices=[("", "None"), (HOSTILE, HOSTILE)], initial=HOSTILE)
    size = forms.ChoiceField(choices=[(1.5, 1.5)])
    grouped = forms.ChoiceField(choices=[("Wind", [("a", "A")])])


def tags_and_words(html):
    soup = BeautifulSoup(html, "html.parser")
    return [(tag.name, tag.attrs, " ".join(tag.text.split())) for tag in soup.find_all()]


@pytest.mark.parametrize("sent", [None, {"name": HOSTILE, "count": "x", "kind": "other"}])
def test_a_form_is_written_as_django_and_crispy_write_it(monkeypatch, sent):
    with translation.override("fr"):
        quick = render_crispy_form(Sample(sent, renderer=WidgetRenderer()))
        monkeypatch.setattr(layout, "_FieldLayout", Field)
        usual = render_crispy_form(Sample(sent, renderer=DjangoTemplates()))
    assert tags_and_words(quick.replace("><", "> <")) == tags_and_words(usual.replace("><", "> <"))


@pytest.mark.parametrize(
    "text",
    [
        "{{ text }} {{ safe }} {{ number }} {{ day }} {{ missing }} {{ text|upper }}",
        "{% autoescape off %}{{ text }}{% endautoescape %}",
        '{% translate "Help" %} {% translate "Share" context "verb" %} {% translate word %}',
        '{% translate "Help"|upper %} {% translate "Help" as said %}[{{ said }}]',
        '{% url "home" %} {% url "site" code %} {% url "shared" "é x" %} {% url route code %}',
        '{% url "site" missing as none %}[{{ none }}] {% url "admin:index" %}',
    ],
)
def test_a_template_is_rendered_as_django_renders_it(text):
    stored = [("django.template.loaders.locmem.Loader", {"page": text})]
    quick, usual = (
        Engine(loaders=loaders, builtins=["django.templatetags.i18n"]).get_template("page")
        for loaders in ([("common.web.template_loader.Loader", stored)], stored)
    )
    fixed = {"text": HOSTILE, "safe": SafeString(HOSTILE), "number": 1.5, "day": date(2020, 1, 31)}
    try:
        for language, prefix, word, route in (
            ("en", "/", "Help", "site"),
            ("fr", "/", "Menu", "project"),
            ("fr", "/windwell/", "Account", "site"),
        ):
            set_script_prefix(prefix)
            values = fixed | {"word": word, "route": route, "code": uuid4()}
            with translation.override(language):
                assert quick.render(Context(values)) == usual.render(Context(values))
    finally:
        set_script_prefix("/")


def test_data_for_a_script_is_escaped_as_django_escapes_it():
    value = {"name": f"</script>{HOSTILE}é\u2028", "day": date(2020, 1, 31)}
    usual = json_script(value, HOSTILE).replace('": "', '":"').replace('", "', '","')
    assert json_data(value, HOSTILE) == usual


@pytest.mark.parametrize(
    "stored", ['{"a": [0.1, 1e-320, 2, 1e22, 10000000000000000000001]}', '{"a": "\\ud800é"}', "{x"]
)
def test_a_large_json_field_is_read_as_a_plain_one(stored):
    quick, usual = (
        kind().from_db_value(stored, None, connection) for kind in (LargeJSONField, JSONField)
    )
    assert repr(quick) == repr(usual)
