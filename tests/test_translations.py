"""The catalogues are whole and compiled. `scripts/messages --check` holds them to the source."""

import gettext
import re

import polib
import pytest

from tests.services import ROOT

LANGUAGES = ("fr", "es", "pt")
PLACEHOLDER = re.compile(r"%\(\w+\)[a-z]|%%|\{\w*\}|</?\w+")


@pytest.fixture(scope="module", params=LANGUAGES)
def catalogue(request):
    return polib.pofile(ROOT / "locale" / request.param / "LC_MESSAGES/django.po")


def forms(entry):
    if entry.msgid_plural:
        return [(entry.msgid, entry.msgstr_plural[0]), (entry.msgid_plural, entry.msgstr_plural[1])]
    return [(entry.msgid, entry.msgstr)]


def test_every_message_is_translated(catalogue):
    assert len(catalogue) > 3000
    assert [entry.msgid for entry in catalogue if not entry.translated()] == []


def test_translations_keep_the_placeholders_and_the_markup(catalogue):
    def marks(text):
        return set(PLACEHOLDER.findall(text))

    # French counts nought as a singular, which may so need the plural's number.
    wrong = [
        translated
        for entry in catalogue
        for english, translated in forms(entry)
        if not marks(english) <= marks(translated) <= marks(english + entry.msgid_plural)
    ]
    assert wrong == []


def test_the_compiled_file_says_the_same(catalogue):
    with catalogue.fpath.with_suffix(".mo").open("rb") as file:
        compiled = gettext.GNUTranslations(file)
    for entry in catalogue:
        context = f"{entry.msgctxt}\x04" if entry.msgctxt else ""
        for count, (_, translated) in enumerate(forms(entry), 1):
            if entry.msgid_plural:
                assert compiled.ngettext(context + entry.msgid, "", count) == translated
            else:
                assert compiled.gettext(context + entry.msgid) == translated
