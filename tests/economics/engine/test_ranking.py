import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import spearmanr

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.appraisal import appraise
from economics.engine.ranking import methods
from economics.engine.ranking.analysis import rank
from economics.engine.ranking.criteria import Measures, measure
from economics.engine.ranking.inputs import Criterion, Pair, Ranking
from exchange.engine.published.cases import option, plain_site
from exchange.engine.sitefile import read_example


def ranked(rows, sliders):
    """Options A, B, … on own criteria 0, 1, …"""
    table = dict(zip("ABCD", rows, strict=False))
    inputs = Ranking(
        criterion=[{"name": str(n), "slider": slider} for n, slider in enumerate(sliders)],
        score=[
            {"option": name, "criterion": str(n), "value": value}
            for name, row in table.items()
            for n, value in enumerate(row)
        ],
    )
    return rank(Measures({name: {} for name in table}, ()), inputs)


@pytest.mark.parametrize(
    ("method", "raised", "lowered"),
    [
        ("maximum", [1 / 4, 1 / 2, 1], [1, 1 / 2, 1 / 4]),
        ("range", [0, 1 / 3, 1], [1, 2 / 3, 0]),
        ("total", [1 / 7, 2 / 7, 4 / 7], [4 / 7, 2 / 7, 1 / 7]),
        ("vector", [x / 21**0.5 for x in (1, 2, 4)], [x / 21**0.5 for x in (4, 2, 1)]),
    ],
)
def test_each_normalisation(method, raised, lowered):
    assert methods.normalise([2, 4, 8], method, "raise") == pytest.approx(raised)
    assert methods.normalise([2, 4, 8], method, "lower") == pytest.approx(lowered)
    assert methods.normalise([0, 5], method, "lower") == [1, 0]
    assert len(set(methods.normalise([0, 0], method, "raise"))) == 1


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("points", [0.5, 0.3, 0.2]),
        ("rating", [0.5, 0.1, 0.4]),
        ("ranking", [1.5 / 6, 3 / 6, 1.5 / 6]),
        ("sliders", [0, 0.25, 0.75]),
        ("pairs", [4 / 7, 2 / 7, 1 / 7]),
    ],
)
def test_each_weighting(method, expected):
    criteria = [
        Criterion(name="a", points=50, rating=5, rank=2, slider=0),
        Criterion(name="b", points=30, rating=1, rank=1, slider=20),
        Criterion(name="c", points=20, rating=4, rank=2, slider=60),
    ]
    ratios = ("a", "b", 2), ("b", "c", 2), ("c", "a", 0.25)
    pairs = [Pair(first=first, second=second, ratio=ratio) for first, second, ratio in ratios]
    assert methods.weights(criteria, pairs, method) == pytest.approx(expected)
    assert methods.weights([Criterion(name="a"), Criterion(name="b")], [], method) == [0.5, 0.5]


def test_spearman_allows_for_ties():
    first, second = [3, 1, 4, 1, 5], [9, 2, 6, 5, 6]
    assert methods.spearman(first, second) == pytest.approx(spearmanr(first, second).statistic)
    assert methods.spearman([1, 1], [1, 2]) is None


def test_the_tipping_point_of_a_worked_case():
    # A scores w + 0.5(1 − w) and B 0.75w + (1 − w): level at w = 2/3.
    found = ranked([[8, 5], [6, 10]], [80, 20])
    tip = next(tip for tip in found.tipping_points if tip.criterion == "0")
    assert (found.winner, found.options[0].score, tip.new_winner) == ("A", pytest.approx(90), "B")
    assert (tip.weight_percent, tip.change_percent) == pytest.approx((200 / 3, -40 / 3))


@given(
    st.lists(st.tuples(*[st.integers(0, 10)] * 3), min_size=2, max_size=4),
    st.tuples(*[st.integers(1, 100)] * 3),
)
def test_the_winner_changes_just_past_each_tipping_point(rows, sliders):
    found = ranked(rows, sliders)
    for tip in found.tipping_points:
        index, step = int(tip.criterion), 1e-3 if tip.change_percent > 0 else -1e-3
        for weight, stays in (
            (tip.weight_percent - step, True),
            (tip.weight_percent + step, False),
        ):
            scale = (100 - weight) / (sum(sliders) - sliders[index])
            moved = [weight if n == index else x * scale for n, x in enumerate(sliders)]
            assert (ranked(rows, moved).winner == found.winner) == stays


def test_the_best_on_everything_cannot_be_tipped_and_survives_every_method():
    found = ranked([[9, 9], [5, 8], [1, 2]], [10, 90])
    assert found.tipping_points == ()
    assert [(m.same_winner, m.spearman) for m in found.other_methods] == [(True, 1)] * 7


def test_a_tie_has_no_winner():
    found = ranked([[5, 10], [10, 5]], [50, 50])
    assert (found.winner, [o.place for o in found.options]) == (None, [1, 1])


def test_alosaylat_has_no_grid_and_its_diesel_is_measured():
    site = read_example("alosaylat")
    measures = measure(site, appraise(site))
    assert [(o.name, o.reasons[0].code) for o in measures.ruled_out] == [
        ("Electric pump", "unavailable")
    ]
    diesel = measures.values["Diesel pump"]
    assert diesel["capacity"] == pytest.approx(60 * 8)
    assert diesel["power-efficiency"] == pytest.approx(100 * 60 * 8.2 / 367 / 14, rel=1e-3)
    assert diesel["output-hp-hours"] == pytest.approx(7173 * 8.2 / 367 / 0.7457, rel=1e-3)


def test_a_criterion_without_values_is_left_out_with_a_note():
    site = plain_site(
        5, 10, option=[option("hand", {"investment": 9, "life_years": 5}, labour_per_day=1)]
    )
    inputs = Ranking(criterion=[{"name": "cost-per-ha"}, {"name": "capacity"}])
    found = rank(measure(site, appraise(site)), inputs)
    assert [(c.name, c.weight_percent) for c in found.criteria] == [("capacity", 100)]
    assert found.options[0].values == pytest.approx([36 * 12 * 3600 / 98_100])
    assert "has no value for hand" in str(found.notes[0])


@pytest.mark.parametrize(
    ("keys", "path"),
    [
        ({"criterion": [{"name": "a"}] * 2}, "criterion.2.name"),
        ({"criterion": [{"name": "a", "slider": 5}, {"name": "b"}]}, "criterion.2.slider"),
        ({"criterion": [{"name": "a", "slider": 0}]}, "criterion.1.slider"),
        ({"score": [{"option": "A", "criterion": "a", "value": 11}]}, "score.1.value"),
        ({"score": [{"option": "A", "criterion": "z", "value": 1}]}, "score.1.criterion"),
        ({"pair": [{"first": "a", "second": "a", "ratio": 2}]}, "pair.1.second"),
    ],
)
def test_a_refusal_names_its_key(keys, path):
    with pytest.raises(InputError, match=f"^{path}: "):
        validate(Ranking, {"criterion": [{"name": "a"}], **keys})
