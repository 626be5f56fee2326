"""Which of two columns that seem to name one field is read."""

from exchange.engine.site_columns import match


def test_of_two_districts_the_first_is_read_but_two_heads_are_both_shown_to_the_user():
    headings = ["District", "County", "Pumping height (m)", "Pumping height (ft)", "Colour"]
    assert match(headings) == {0: "district", 2: "pumping_height_m", 3: "pumping_height_m"}
