from typing import get_args

import pytest
from pydantic import BaseModel

from economics.engine.description import SiteDescription
from exchange.documents.edition import edition
from exchange.engine.sitefile import read_example
from exchange.sites import input_words
from exchange.sites.input_words import Input, title_of
from tests.sites import flamengos, priced


def parts_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [part for inner in get_args(annotation) for part in parts_in(inner)]


def wordless(part):
    for key, field in part.model_fields.items():
        if inner := parts_in(field.annotation):
            yield from [] if key in input_words.TITLES else [key]
            yield from wordless(inner[0])
        elif not input_words.label_of(part, key):
            yield key


def test_every_key_of_a_site_file_has_words():
    assert list(wordless(SiteDescription)) == []


SITE = flamengos(
    money={"price_year": 1983},
    wind_pump={"curve": [[4.4704, 0.2271247], [8.9408, 2.271247]]},
    option=[
        priced("electric", fuel_price=0.1, m3_per_kwh=17),
        priced("wind", component={"investment": None, "rate": 100, "per": "rotor_m2"}),
    ],
)


@pytest.mark.parametrize(
    ("path", "text", "unit"),
    [
        (("money", "price_year"), "1983", ""),
        (("water", "pumping_height_m"), "72,18", "ft"),
        (("wind_pump", "curve"), "10 → 1; 20 → 10", "mph → gal/min"),
        (("option", 0, "fuel_price"), "0,1", "USD/kWh"),
        (("option", 1, "component", 0, "rate"), "9,29", "USD/ft²"),
    ],
)
def test_an_input_is_written_in_the_readers_units(path, text, unit):
    with edition("fr", "us"):
        given = Input(SITE, path)
        assert (given.text.replace("\u00a0", " "), given.unit) == (text, unit)


def test_a_built_in_criterion_goes_by_its_label():
    site = read_example("alosaylat")
    assert title_of(site, ("ranking", "criterion", 0)) == "Criteria: Cost of water"
    assert Input(site, ("ranking", "criterion", 0, "name")).text == "Cost of water"
