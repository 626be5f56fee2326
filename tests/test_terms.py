"""The interface has one term for each thing."""

import re

import polib
import pytest

from tests.services import ROOT

USE_INSTEAD = {
    r"\bupkeep": "maintenance",
    r"\bshortfall": "unmet demand",
    r"\bmills?\b": "wind pump, or windmill for a catalogue's entry",
    r"\bverdict": "answer",
    r"\byearly cost": "annual cost",
    r"\b(free|sold) sizes?\b": "custom sizes, or catalogue sizes",
    r"\b(held sizes?|sizes? (is|are) held)\b": "fixed size",
    r"(^|\. )empty (is|takes|sets|finds|means)\b": "Default: …",
    r"\bsuck": "suction limit",
    r"\briser\b": "drop pipe",
    r"\bspill": "overflow",
}


@pytest.fixture(scope="module")
def english():
    """The interface's texts, without the templates that only an earlier release has."""
    return [
        re.sub(r"%\(\w+\)|<[^>]*>", "", f"{entry.msgid} {entry.msgid_plural}")
        for entry in polib.pofile(ROOT / "locale/fr/LC_MESSAGES/django.po")
        if any("released_messages" not in path for path, _ in entry.occurrences)
    ]


@pytest.mark.parametrize("banned", USE_INSTEAD)
def test_no_text_has_a_second_term_for_a_thing(english, banned):
    assert len(english) > 3000
    found = [text for text in english if re.search(banned, text, re.IGNORECASE)]
    assert found == [], f"Write: {USE_INSTEAD[banned]}"
