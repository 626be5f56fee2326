import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from economics.models.finance import RankingCriterion
from economics.systems.inputs.describing import use_standard_options
from projects.sites.changes import changing
from tests.hourly_sites import work
from tests.pages import errors, submit, text_of

POWER_EFFICIENCY_ALONE = {f"slider-{n}": 0 for n in range(1, 8)} | {
    "slider-8": 50,
    "normalisation": "maximum",
}


def criterion(site, name):
    return RankingCriterion.listed(site.scenario).get(name=name).code


def weights(site):
    return [c.weight_percent for c in site.answers.ranking.criteria]


@pytest.fixture
def two_criteria(example, owner):
    """Hambantota, ranked on its cost and on quiet, where wind scores best."""
    site = example("hambantota")
    submit(owner, site.url("analysis-edit", "ranking"), criteria="unit-cost")
    submit(owner, site.url("analysis-row-new", "criterion"), name="Quiet")
    cells = {f"{criterion(site, 'Quiet')}-{o.code}": "2" for o in site.scenario.options.all()}
    cells[f"{criterion(site, 'Quiet')}-{site.option('Wind pump').code}"] = "10"
    submit(owner, site.url("ranking-scores"), **cells)
    return site


def test_a_viewer_tries_weights_and_nothing_is_written(world, example):
    site, viewer = example("alosaylat"), world.client("viewer")
    page = text_of(site.read(viewer, "ranking", all=1))
    assert "Diesel pump ranks first" in page
    assert "Electric pump is not included." in page
    assert "Save these weights" not in page
    url = site.url("ranking-try", site.scenario.result.code)
    with CaptureQueriesContext(connection) as queries:
        tried = text_of(viewer.get(url, POWER_EFFICIENCY_ALONE))
    assert "1Solar pump100.0" in tried
    assert all(query["sql"].startswith("SELECT") for query in queries)


@pytest.mark.parametrize(
    ("slider", "words"), [(0, "weight above zero"), (101, "100"), ("x", "number")]
)
def test_weights_that_cannot_be_used_are_neither_tried_nor_saved(example, owner, slider, words):
    site = example("alosaylat")
    work()
    result, typed = site.scenario.result, POWER_EFFICIENCY_ALONE | {"slider-8": slider}
    assert words in text_of(owner.get(site.url("ranking-try", result.code), typed))
    saved = owner.post(site.url("ranking-save", result.code), typed, follow=True)
    assert "Nothing was saved." in text_of(saved)
    assert site.scenario.result == result


def test_two_peoples_sliders_merge_and_a_conflict_gives_both_values(example, owner):
    site = example("alosaylat")
    owner.post(site.url("ranking-save", site.scenario.result.code), POWER_EFFICIENCY_ALONE)
    assert site.answers.ranking.winner == "Solar pump"
    url = site.url("ranking-save", site.scenario.result.code)
    owner.post(url, POWER_EFFICIENCY_ALONE | {"slider-1": 30})
    owner.post(url, POWER_EFFICIENCY_ALONE | {"slider-2": 20})
    assert weights(site) == pytest.approx([30, 20, 0, 0, 0, 0, 0, 50])

    late = owner.post(url, POWER_EFFICIENCY_ALONE | {"slider-1": 10, "slider-3": 20}, follow=True)
    assert "Their value: “30”. Yours: “10”." in text_of(late)
    assert weights(site) == pytest.approx([30, 20, 0, 0, 0, 0, 0, 50])
    kept = {field.name: field.value() for field in late.context["sliders"]}
    owner.post(site.url("ranking-save", site.scenario.result.code), kept)
    assert weights(site) == pytest.approx([10, 20, 20, 0, 0, 0, 0, 50])


def test_a_result_is_reached_only_through_its_own_site(example, flamengos, owner):
    foreign = example("alosaylat").scenario.result.code
    assert owner.get(flamengos.url("ranking-try", foreign)).status_code == 404


@pytest.mark.parametrize(
    ("weighting", "key", "typed", "shares"),
    [
        ("points", "points", ("70", "30"), [70, 30]),
        ("rating", "rating", ("1", "4"), [20, 80]),
        ("ranking", "rank", ("2", "1"), [100 / 3, 200 / 3]),
        ("sliders", "slider", ("10", "30"), [25, 75]),
    ],
)
def test_each_weighting_is_typed_in_the_grid(two_criteria, owner, weighting, key, typed, shares):
    site = two_criteria
    names = [f"{criterion(site, name)}-{key}" for name in ("unit-cost", "Quiet")]
    url = site.url("ranking-weights")
    half = submit(owner, url, weighting=weighting, **{names[0]: typed[0]})
    assert "every criterion" in errors(half)[names[1]]
    submit(owner, url, weighting=weighting, **dict(zip(names, typed, strict=True)))
    assert weights(site) == pytest.approx(shares)


def test_pairs_and_scores_follow_a_renamed_criterion_and_go_with_it(two_criteria, owner):
    site = two_criteria
    cost, quiet = criterion(site, "unit-cost"), criterion(site, "Quiet")
    pair = site.url("analysis-row-new", "pair")
    assert "different" in errors(submit(owner, pair, first=cost, second=cost, ratio="3"))["second"]
    submit(owner, pair, first=quiet, second=cost, ratio="3")
    submit(owner, site.url("ranking-weights"), weighting="pairs", normalisation="range")
    submit(owner, site.url("analysis-row", "criterion", quiet), name="Calm")
    assert [c.name for c in site.answers.ranking.criteria] == ["unit-cost", "Calm"]
    assert weights(site) == pytest.approx([25, 75])
    assert site.answers.ranking.winner == "Wind pump"

    owner.post(site.url("analysis-row-delete", "criterion", quiet))
    assert site.answers.ranking.winner == "Electric pump"
    last = owner.post(site.url("analysis-row-delete", "criterion", cost), follow=True)
    assert "at least one criterion" in text_of(last)
    assert weights(site) == [100]


def test_bad_scores_and_criteria_are_refused_where_they_were_typed(two_criteria, owner):
    site = two_criteria
    cell = f"{criterion(site, 'Quiet')}-{site.option('Petrol pump').code}"
    assert "0 to 10" in errors(submit(owner, site.url("ranking-scores"), **{cell: "11"}))[cell]
    new = site.url("analysis-row-new", "criterion")
    assert "twice" in errors(submit(owner, new, built_in="unit-cost"))["name"]
    assert "Either" in errors(submit(owner, new))["name"]


def test_a_new_criterion_gets_the_average_weight(example, owner):
    site = example("alosaylat")
    submit(owner, site.url("analysis-row-new", "criterion"), name="Spare parts")
    assert RankingCriterion.listed(site.scenario).last().points == 100 / 8


def test_a_score_in_money_is_not_relabelled_unasked(world, flamengos, owner):
    with changing(flamengos.scenario, None):
        use_standard_options(flamengos.scenario)
    submit(owner, flamengos.url("analysis-edit", "ranking"), criteria="unit-cost")
    assert "relabel" not in owner.get(flamengos.url("money")).context["forms"][0].fields
    cell = f"{criterion(flamengos, 'unit-cost')}-{flamengos.option('Diesel pump').code}"
    submit(owner, flamengos.url("ranking-scores"), **{cell: "0.4"})
    refused = errors(submit(owner, flamengos.url("money"), currency="KES"))
    assert "will not be converted" in refused["relabel"]
