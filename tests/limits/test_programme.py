from django.urls import reverse

from common.engine import limits
from tests.exchange.programme.shortlisted import mill, shortlisted
from tests.limits.trials import refused, trial


@trial("PROGRAMME_SITES")
def test_a_programme_of_too_many_sites_is_not_published(world, owner, monkeypatch):
    monkeypatch.setattr(limits, "PROGRAMME_SITES", 2)

    def publish():
        url = reverse("programme-share", args=[world.project.code])
        return owner.post(url, {"title": "Wells"}, follow=True)

    shortlisted(world.project, [mill(), mill()])
    assert "Make a link" in publish().content.decode()
    shortlisted(world.project, [mill()], longitude_deg=40)
    # The refusal is shown on the shortlist's page, which starts its own job.
    refused(
        publish, "at most 2 sites, but this shortlist has 3", ("projects.Job", "projects.Chunk")
    )
