import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from projects.jobs import runner
from sizing.records.jobs import KINDS
from sizing.records.stored import store_record


@pytest.fixture
def send(world):
    """`send(client, content)` uploads to the organisation, or to a scenario, and follows on."""

    def sending(client, content, scenario=None, filename="mast.csv", **typed):
        route, row = (
            ("wind-upload", scenario) if scenario else ("record-upload", world.organisation)
        )
        form = {"file": SimpleUploadedFile(filename, content), **typed}
        return client.post(reverse(route, args=[row.code]), form, follow=True)

    return sending


@pytest.fixture
def store(world):
    return lambda data, name="Airport": store_record(world.organisation.pk, name, data)


@pytest.fixture
def work(django_capture_on_commit_callbacks):
    """Runs the waiting uploads and fetches, but not the simulations that follow them."""

    def working():
        with django_capture_on_commit_callbacks(execute=True):
            while chunk := runner.claim():
                if chunk.job.kind in KINDS:
                    runner.run(chunk)

    return working
