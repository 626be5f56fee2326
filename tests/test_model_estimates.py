"""The term “model-estimated” is defined in every kind of output that uses it."""

import io
import tomllib

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import translation

from common.commands import ReportCommand
from common.text.model_estimates import DEFINITION, definition_for
from exchange.documents.paper import Letterhead, make_pdf
from projects.models import User
from tests.economics.books.shelf import price_from_book, starter
from tests.exchange.documents.reading import book_of, pdf_text
from tests.exchange.documents.systems import as_released
from tests.hourly_sites import page

MEANING = "estimated by an AI model"


def texts_by_sheet(content):
    return {
        sheet.title: " ".join(str(cell) for row in sheet.values for cell in row)
        for sheet in book_of(content)
    }


@pytest.mark.parametrize(
    ("text", "is_needed"),
    [
        ("Model-estimated: a steel tank.", True),
        ("The tower is model-\nestimated.", True),
        ("An estimated price for this model.", False),
        ("It is model-estimated: an AI model estimated it.", False),
    ],
)
def test_the_term_is_defined_only_where_it_is_unexplained(text, is_needed):
    assert (MEANING in definition_for(text)) == is_needed


@pytest.mark.parametrize("language", ["en", "fr"])
def test_pages_and_their_fragments_define_it_in_the_readers_language(world, owner, language):
    price_from_book(world)
    User.objects.update(language=language)
    with translation.override(language):
        meanings = (MEANING, str(DEFINITION).lower())
    book = owner.get(starter(2).get_absolute_url())
    worksheets = owner.get(page(world, "handbook"), headers={"HX-Request": "true"})
    for text in (book.text.lower(), worksheets.text.lower()):
        assert "model-estimated:" in text
        assert any(meaning.lower() in text for meaning in meanings)
    assert "odel-estimated" not in owner.get(page(world, "hours")).text


def test_the_admin_defines_it(world, admin_client):
    text = admin_client.get(reverse("admin:economics_pricebookversion_change", args=[starter().pk]))
    assert "Model-estimated:" in text.text
    assert MEANING in text.text


def test_a_pdf_defines_it_even_without_a_glossary():
    pdf = make_pdf(
        "programme.html", {"note": "Model-estimated: a tank."}, "Title", Letterhead("Site"), []
    )
    assert "Model-estimated:" in pdf_text(pdf)
    assert pdf_text(pdf).count(MEANING) == 1


def test_each_sheet_of_a_workbook_that_uses_it_defines_it(world, owner):
    price_from_book(world)
    as_released()
    sheets = texts_by_sheet(owner.get(page(world, "workbook")).content)
    using = {name for name, text in sheets.items() if "Model-estimated:" in text}
    assert {name for name, text in sheets.items() if MEANING in text} == using
    assert 0 < len(using) < len(sheets)


def test_an_exported_price_book_defines_it_apart_from_its_rows(world, owner):
    export = owner.get(reverse("price-version-export", args=[starter().code, "xlsx"]))
    rows, terms = texts_by_sheet(export.content).values()
    assert "Model-estimated:" in rows
    assert MEANING in terms


def test_a_site_file_defines_it_in_a_comment(world, owner):
    price_from_book(world)
    text = owner.get(page(world, "site-export")).content.decode()
    assert MEANING in text
    assert "Model-estimated:" in str(tomllib.loads(text))
    assert MEANING not in str(tomllib.loads(text))


def test_a_command_defines_it_below_its_text():
    class Command(ReportCommand):
        def report(self, **options):
            return {"source": "Model-estimated: a steel tank."}

        def as_text(self, report):
            return report["source"]

    call_command(Command(), stdout=(printed := io.StringIO()))
    source, definition = printed.getvalue().split("\n\n")
    assert source == "Model-estimated: a steel tank."
    assert MEANING in definition
