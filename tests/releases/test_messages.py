"""A message that a release stored is still translated, however its source has been reworded."""

import gzip
import json
import re
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

import pytest
from django.utils import translation

from common.text.quantities import say
from tests.releases.messages import FOLDER, marked_in

DATABASES = sorted(Path(__file__).parent.glob("*/windwell.sqlite3.gz"))


def stored_messages(database):
    """Those that have words. An order list also stores bare quantities."""
    found = []

    def note(entry):
        is_message = entry.keys() == {"code", "text", "values"}
        if is_message and re.search("[a-z]", re.sub(r"%\(\w+\)s", "", entry["text"])):
            found.append(entry)
        return entry

    with closing(sqlite3.connect(":memory:")) as connection:
        content = bytearray(gzip.decompress(database.read_bytes()))
        content[18:20] = b"\1\1"  # A database in memory can't have a write-ahead log.
        connection.deserialize(content)
        tables = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        for (table,) in tables.fetchall():
            for row in connection.execute(f'SELECT * FROM "{table}"'):
                for value in row:
                    with suppress(TypeError, ValueError):
                        json.loads(value, object_hook=note)
    return found


@pytest.fixture(params=DATABASES, ids=lambda path: path.parent.name)
def messages(request):
    found = stored_messages(request.param)
    assert len({message["text"] for message in found}) > 20
    return found


def test_the_templates_that_a_release_stored_are_kept(messages):
    assert {message["text"] for message in messages} - marked_in(FOLDER.glob("v*.py")) == set()


@pytest.mark.parametrize("language", ["fr", "es", "pt"])
def test_the_messages_that_a_release_stored_are_translated(messages, language):
    with translation.override(language):
        texts = {message["text"] for message in messages}
        assert [text for text in texts if translation.gettext(text) == text] == []
        assert all(say(message) for message in messages)


def test_a_message_that_no_engine_gives_any_more_is_shown_in_french():
    text = "It can suck from %(limit_m)s, and the water is up to %(depth_m)s down."
    with translation.override("fr"):
        said = say({"code": "suction", "text": text, "values": {"limit_m": 6.5, "depth_m": 20.0}})
    assert "aspir" in said
    assert "6,5" in said
