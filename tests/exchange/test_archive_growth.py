from economics.systems.results import StoredResult
from exchange.archive.writing import write_archive
from projects.models import Result
from projects.sharing import publishing
from projects.sites.changes import changing
from tests.answered import answered, hamlet, options
from tests.exchange.test_archive import imported
from tests.hourly_sites import work


def test_ten_repricings_less_than_double_an_archive_and_lose_nothing_that_is_shown(world):
    owner = world.people["owner"]
    published = answered(world, hamlet(option=options()[1:3])).answer.annual_cost
    publishing.publish(world.project, "First", "", owner)
    first = len(write_archive(world.project, owner))

    for rise in range(1, 11):
        with changing(scenario := world.scenario, owner):
            for option in scenario.options.filter(deleted_at=None):
                option.components.filter(name="Tank").update(rate=75 + rise)
        work()
    content = write_archive(world.project, owner)
    assert len(content) < 2 * first

    copy = imported(world, content)
    scenario, today = copy.sites.get().chosen, world.scenario
    assert scenario.snapshots.count() == today.snapshots.count() > 10
    assert scenario.result.data == today.result.data
    shown = Result.objects.get(snapshot__scenario=scenario, pk__lt=scenario.result_id)
    assert copy.revisions.get().sites.get().result == shown
    assert StoredResult.of(shown).recommendation.answer.annual_cost == published
