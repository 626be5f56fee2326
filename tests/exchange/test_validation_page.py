import pytest
from django.urls import reverse

from exchange.engine.published.figure import Figure
from exchange.help import validation_views
from projects.models import User
from tests.pages import text_of


def test_the_list_is_short_and_a_table_stands_as_published(world, owner):
    listed = owner.get(reverse("validation"))
    assert listed.content.count(b"<tr") < 60
    tables = listed.context["tables"]
    number = next(n for n, table in enumerate(tables, 1) if table.title.startswith("Table S.3"))
    User.objects.update(language="fr", units="us")
    # Marchesini and Postma (1978), Table S.3.
    assert "diesel, m³ a year23 200" in text_of(
        owner.get(reverse("validation-table", args=[number]))
    )
    for missing in (0, len(tables) + 1):
        assert owner.get(reverse("validation-table", args=[missing])).status_code == 404


def test_a_missed_figure_is_counted_and_comes_first(owner, monkeypatch):
    figures = [Figure("H", "Table", f"Line {n}", 1, 1 + (n == 150), 0) for n in range(200)]
    monkeypatch.setattr(validation_views, "all_figures", lambda: figures)
    monkeypatch.setattr(validation_views, "_tables", validation_views._tables.__wrapped__)
    assert "199 of 200" in text_of(owner.get(reverse("validation")))
    rows = owner.get(reverse("validation-table", args=[1])).context["rows"]
    assert (len(rows), rows[0][0].name) == (100, "Line 150")


def test_every_row_of_the_makers_table_is_held_against_the_engine_and_misses_show(owner):
    listed = owner.get(reverse("validation"))
    tables = [table for table in listed.context["tables"] if table.source.startswith("Aermotor")]
    # 34 cells of lift, on each of two strokes.
    assert sum(len(table.figures) for table in tables) == 68
    first = next(f for f in tables[1].figures if f.name.startswith("Cylinder 48 mm, stroke 181"))
    assert first.computed == pytest.approx(180 * 0.003785, rel=0.1)
    assert listed.context["met"] == listed.context["total"]
    assert 0 < listed.context["aimed_met"] < listed.context["aimed_total"]
    assert "starts from rest, against 6 to 8 mph" in text_of(listed)
