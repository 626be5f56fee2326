from django.utils import translation

from economics.prices.shipped import reference_in_words


def test_a_shipped_books_name_is_translated_and_an_organisations_own_is_not():
    with translation.override("es"):
        assert reference_in_words("Starter prices, version 2") == "Precios iniciales, versión 2"
        assert reference_in_words("Wind, version 3") == "Wind, versión 3"
