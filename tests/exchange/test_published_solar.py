"""The generic pumps' errors are no worse than docs/pumps.md says."""

from statistics import mean

from exchange.engine.published import solar


def errors(word):
    found = [f for f in solar.figures() if word in f.name]
    return [figure.computed / figure.published - 1 for figure in found]


def test_centrifugal_tables_that_were_held_out_are_met_within_a_tenth_on_average():
    found = errors("SCS")
    assert len(found) == 15
    assert mean(map(abs, found)) < 0.10


def test_no_more_water_is_promised_than_the_indian_specification_asks():
    assert [-0.15 < error < 0.1 for error in errors("Wp")] == [True] * 3


def test_the_helical_pump_is_as_efficient_as_those_measured():
    assert [f.met for f in solar.figures() if "Helical pump at 75" in f.name] == [True]
