import pytest
from django.urls import reverse
from django.utils import translation

from exchange.help import glossary
from exchange.help.glossary_terms import TERMS


def names(html):
    return [term.name for term in glossary.used_in(html)]


def test_a_page_ends_with_the_terms_that_it_uses_and_no_others(world, owner):
    page = owner.get(reverse("handbook", args=[world.scenario.code]))
    assert b"<dt>Design month</dt>" in page.content
    assert b"<dt>Crop coefficient</dt>" not in page.content
    assert owner.get(reverse("help")).content.count(b"<dt>Crop coefficient</dt>") == 1


def test_terms_are_found_as_whole_words_of_the_text():
    assert names("<p>Two <b>calm</b> spells</p>") == ["Calm spell"]
    assert names('<a title="calm spell">A calm spelling</a><script>calm spell</script>') == []


@pytest.mark.parametrize("language", ["en", "fr", "es", "pt"])
def test_each_term_has_a_name_of_its_own_and_is_found_by_it(language):
    with translation.override(language):
        terms = glossary.terms()
        assert len({term.name for term in terms}) == len(TERMS)
        assert all(term.name in names(f"<p>{term.name}.</p>") for term in terms)
