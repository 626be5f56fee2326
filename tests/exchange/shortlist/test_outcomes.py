"""What a check of a site's assumptions tells, from trials that are made up."""

import pytest

from exchange.shortlist.engine.outcomes import Check, Trial


def trial(inputs, investment, system="Solar"):
    return Trial(dict.fromkeys(inputs.split(), 1.1), system != "Solar", system, investment)


@pytest.mark.parametrize(
    ("investment", "first"), [(1200, None), (1200.5, "head"), (800, None), (799.5, "head")]
)
def test_an_input_matters_if_it_moves_the_investment_by_over_a_fifth(investment, first):
    check = Check(1000, (trial("wind", 1100), trial("head", investment), trial("wind head", 5000)))
    assert (check.measure_first, check.could_change) == (first, False)


def test_no_system_is_graver_than_another_system_and_that_than_another_price():
    trials = trial("wind", 9000), trial("head", 1001, "Diesel"), trial("yield", None, None)
    assert Check(1000, trials).telling == list(reversed(trials))


def test_a_system_may_change_only_with_all_inputs_together():
    together = trial("wind head", 1000, "Diesel")
    assert Check(1000, (trial("wind", 1000), together)).changes_only_together
    assert not Check(1000, (trial("wind", 1000, "Diesel"), together)).changes_only_together
    assert not Check(1000, (trial("wind", 1000),)).changes_only_together
