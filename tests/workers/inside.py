"""A web process of a test's installation. Each line of its input names a function to call."""

import hashlib
import json
import sys
from pathlib import Path

import django

django.setup()

from django.conf import settings  # noqa: E402
from django.db import transaction  # noqa: E402
from django.test import Client  # noqa: E402
from django.urls import reverse  # noqa: E402
from django.utils import timezone  # noqa: E402

from economics.engine.studies import blocks  # noqa: E402
from economics.models.studies import Study  # noqa: E402
from economics.systems.jobs import left_to_a_batch  # noqa: E402
from exchange.engine.sitefile import read_example  # noqa: E402
from exchange.sites.loading import load_site  # noqa: E402
from projects.jobs import runner  # noqa: E402
from projects.jobs.queue import wake_workers  # noqa: E402
from projects.models import Chunk, Job, Organisation, Project, User, Worker  # noqa: E402
from projects.sites.changes import create_project  # noqa: E402

RISK = {
    "input1": "wind.monthly_mean_m_s.mean",
    "input2": "option.3.fuel_price",
    "low2": "-0.1",
    "high2": "1",
    "cases": "100",
    "method": "monthly",
}
blocks.MONTHLY_POINTS_A_BLOCK = 25
client = Client(SERVER_NAME="localhost")


def start(hold=None):
    """Start a study of four chunks from its page. Workers will pause in chunk `hold`."""
    user = User.objects.earliest("pk")
    project = create_project(Project(organisation=Organisation.objects.get(), name="P"), user)
    with left_to_a_batch():
        site = load_site(project, read_example("flamengos"), user)
    with transaction.atomic():
        assert client.post(reverse("study-risk", args=[site.chosen.code]), RISK).status_code == 302
        study = site.chosen.studies.get()
        if hold is not None:
            Path(settings.DATA_DIR, f"hold-{study.job.code}-{hold}").touch()
    return str(study.job.code)


def _study(job):
    return Study.objects.get(job__code=job)


def state(job):
    row = _study(job).job
    chunks = list(row.chunks.values("done", "attempts"))
    return {"status": row.status, "chunks": chunks}


def page(job):
    return client.get(_study(job).get_absolute_url()).content.decode()


def results(job):
    """The summary, and a digest of every digit of every point."""
    study = _study(job)
    points = b"".join(client.get(reverse("study-csv", args=[study.code])).streaming_content)
    return [study.job.result, points.count(b"\n"), hashlib.sha256(points).hexdigest()]


def all_idle():
    return Worker.any_alive() and not Job.objects.active().exists()


def run_here():
    while chunk := runner.claim():
        runner.run(chunk)


def deliver_again(job, index):
    """Free a chunk that a worker still runs, as a stalled worker's lease does."""
    chunk = Chunk.objects.filter(job__code=job, index=index, attempts=1)
    if chunk.update(held_until=timezone.now()):
        wake_workers(2)


def wake():
    wake_workers(1)


def cancel(job):
    client.post(reverse("job-cancel", args=[job]))


def delete_site(job):
    client.post(reverse("site-delete", args=[_study(job).scenario.site.code]))


def edit_together(url, job):
    from tests.workers import writers

    return writers.edit_together(url, _study(job))


if __name__ == "__main__":
    administrator = User.objects.create_user("owner@example.org")
    Organisation.objects.create(name="Ours").memberships.create(user=administrator, role="member")
    client.force_login(administrator)
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        print(json.dumps(globals()[name](*arguments)), flush=True)
