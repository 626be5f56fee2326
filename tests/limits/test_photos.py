from django.urls import reverse

from common.engine import limits
from monitoring.models import Photo
from tests.limits import files
from tests.limits.trials import mb, refused, trial, upload
from tests.monitoring.pumps import install


@trial("PHOTO_BYTES", "PHOTO_PIXELS")
def test_a_photo(world):
    client, url = world.client("field"), reverse("happening-new", args=[install(world).code])

    def send(content):
        return upload(client, url, content, "photo", kind="note", at="2020-02-03T09:00")

    most, height = limits.PHOTO_BYTES, limits.PHOTO_PIXELS // 4000
    refused(lambda: send(bytes(most + 1)), f"may have at most {mb(most)}")
    refused(lambda: send(files.picture(4000, height + 1)), "may have at most 16 million pixels")
    send(files.picture(4000, height).ljust(most, b"\0"))
    assert Photo.objects.exists()
