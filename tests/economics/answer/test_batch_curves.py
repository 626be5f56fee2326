from dataclasses import replace

from economics.systems.jobs import RecommendAll, left_to_a_batch
from tests.answered import hamlet, options, saved, shown
from tests.hourly_sites import page, work

CHART = "Cost against reliability"


def test_a_batchs_answer_gets_its_curves_when_a_viewer_opens_it(world):
    with left_to_a_batch():
        saved(world, hamlet(option=options()[1:2]))
    RecommendAll.for_waiting(world.project, world.people["owner"])
    work()
    before, viewer, ask = (
        shown(world).recommendation,
        world.client("viewer"),
        page(world, "answer-curves"),
    )
    text = viewer.get(page(world, "scenario")).text
    assert (CHART in text, ask in text) == (False, True)

    assert all("<progress" in viewer.post(ask).text for _ in range(2))
    assert world.scenario.jobs.active().count() == 1
    work()
    text = viewer.get(page(world, "scenario")).text
    assert (CHART in text, ask in text) == (True, False)
    assert replace(shown(world).recommendation.answer, cost_by_unmet_percent=()) == before.answer
