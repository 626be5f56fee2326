"""A site whose import has yet to work out its result."""

from economics.systems.inputs.describing import describe
from projects.models import Job, Scenario
from tests.pages import text_of


def test_only_a_site_that_lacks_inputs_is_still_to_be_completed(world, owner):
    describe(world.scenario)
    bare = world.project.sites.create(name="Bare")
    bare.chosen = bare.add_scenario("Empty")
    bare.save()
    Scenario.objects.update(result=None)
    title = {"code": "import", "text": "Import", "values": {}}
    where = {"organisation": world.organisation, "project": world.project}
    Job.objects.create(kind="sites-import", parameters={"title": title}, **where)

    page = text_of(owner.get(world.site.get_absolute_url()))
    assert "The answer is being calculated." in page
    assert "Inputs incomplete" not in page
    assert "Inputs incomplete" in text_of(owner.get(bare.get_absolute_url()))
    listed = owner.get(world.project.get_absolute_url()).content.decode()
    for tag in ("Being calculated", "Inputs incomplete"):
        assert listed.count(f'<span class="tag">{tag}</span>') == 1
