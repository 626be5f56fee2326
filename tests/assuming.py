"""Assuming inputs through the page, and reading back what a site then holds."""

from unittest.mock import patch

from django.urls import reverse

from economics.systems.inputs.assumed import StoredInputs
from projects.models import Job, Site
from tests.hourly_sites import work

LEVEL, LIFT = "water.static_level_m", "water.lift_above_ground_m"
HEIGHT, DEMAND = "water.pumping_height_m", "water.demand_m3_per_day"
YIELD, TERRAIN = "well.yield_m3_per_hour", "wind.site_roughness_m"


def work_but_for_answers():
    """Sites keep their first estimates, as an answer costs seconds."""
    with patch("economics.systems.jobs.RecommendAll.for_waiting"):
        Job.objects.active().filter(kind__in=("recommend", "sites-recommend")).delete()
        work()


def page_url(project, query=""):
    return reverse("sites-assume", args=[project.code]) + query


def send(client, project, values, query=""):
    """`values` are typed, by their dotted keys."""
    fields = {key.replace(".", "-"): text for key, text in values.items()}
    return client.post(page_url(project, query), {"shown": " ".join(values), **fields})


def finished(response):
    assert response.status_code == 302, response.context["forms"][0].errors
    job = Job.objects.latest("pk")
    work_but_for_answers()
    job.refresh_from_db()
    assert job.status == Job.Status.DONE, job.problems
    return job.result


def assume(client, project, values, query=""):
    return finished(send(client, project, values, query))


def withdraw(client, project, *keys):
    return finished(client.post(page_url(project), {"withdraw": "1", "keys": keys}))


def held(name):
    """The inputs of the chosen scenario of the site with this name."""
    (inputs,) = StoredInputs.of([Site.objects.alive().get(name=name).chosen])
    return inputs


def marked(name):
    """The keys that are marked, which the site's snapshot must agree with."""
    inputs = held(name)
    if result := inputs.scenario.result:
        shown = set(result.snapshot.data.get("assumed", {}).get("inputs", ()))
        unused = set() if "wind" in result.snapshot.data else {TERRAIN}
        assert shown == inputs.marks.keys() - unused
    return set(inputs.marks)
