import base64
import io
import re

import pytest
import qrcode
from bs4 import BeautifulSoup
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from monitoring.logbooks import logbook
from monitoring.models import Photo
from tests.exchange.test_archive import export, imported, repacked, send, unpacked, work
from tests.monitoring.offline.phone import Entry
from tests.pages import text_of


def camera_file():
    """Held upright, which the camera notes beside its name, its place and a comment."""
    notes, file = Image.Exif(), io.BytesIO()
    notes[0x0112], notes[0x0110], notes[0x8825] = 6, "secret camera", {18: "secret place"}
    Image.new("RGB", (1600, 1200), "red").save(file, "JPEG", exif=notes, comment="secret")
    return SimpleUploadedFile("pump.jpg", file.getvalue() + b"secret tail")


@pytest.fixture
def photo(world, pump):
    typed = {"kind": "breakdown", "at": "2020-02-03T09:00", "photo": camera_file()}
    world.client("field").post(reverse("happening-new", args=[pump.code]), typed)
    return pump.happenings.get().photo


def test_a_photo_is_upright_small_and_only_its_pixels(world, pump, photo):
    viewer, url = world.client("viewer"), photo.get_absolute_url()
    assert url in viewer.get(pump.get_absolute_url()).text
    served = viewer.get(url)
    assert (served["Content-Type"], "no-store" in served["Cache-Control"]) == ("image/jpeg", True)
    picture = Image.open(io.BytesIO(served.content))
    assert (picture.size, dict(picture.getexif())) == ((768, 1024), {})
    assert b"secret" not in served.content


def test_a_photo_is_withdrawn_and_restored_with_its_entry(world, owner, photo):
    logbook.correct(photo.happening, None, "Wrong pump", world.people["owner"])
    assert owner.get(photo.get_absolute_url()).status_code == 404
    logbook.reinstate(photo.happening, "Right after all", world.people["owner"])
    assert owner.get(photo.get_absolute_url()).status_code == 200


def test_what_is_no_picture_stores_nothing(world, pump):
    entry = Entry(world.client("field"), pump, pumped_m3="1200")
    answer = entry.send(photo=SimpleUploadedFile("pump.jpg", b"<svg onload='alert(1)'/>"))
    assert "isn’t a PNG or JPEG picture" in answer["problems"][0]
    assert (pump.readings.count(), Photo.objects.count()) == (1, 0)


def test_without_javascript_a_questioned_form_asks_for_its_photo_again(world, pump):
    typed = {"pumped_m3": "12", "at": "2020-02-03T09:00", "photo": camera_file()}
    page = world.client("field").post(reverse("reading-new", args=[pump.code]), typed)
    assert "Choose the photo again" in text_of(page)


def test_an_archive_carries_a_photo_and_nothing_else_in_its_place(world, owner, photo):
    archive = export(owner, world.project)
    copy = Photo.objects.get(pump__site__project=imported(world, archive))
    assert (bytes(copy.jpeg), copy.happening.pump) == (bytes(photo.jpeg), copy.pump)
    rows = unpacked(archive)
    rows["monitoring.photo"][0]["jpeg"] = base64.b64encode(b"<script>").decode()
    url = send(world, repacked(rows)).url
    work()
    assert "monitoring.photo.jsonl:1" in text_of(world.client("stranger").get(url))
    assert Photo.objects.count() == 2


@pytest.mark.parametrize("route", ["pump-label", "project-labels"])
def test_a_labels_squares_spell_its_logbooks_address(world, pump, route):
    code = pump.code if route == "pump-label" else world.project.code
    page = BeautifulSoup(world.client("field").get(reverse(route, args=[code])).text, "html.parser")
    (label,) = page.select(".qr-label")
    drawn = {(int(x), int(y)) for x, y in re.findall(r"M(\d+),(\d+)", label.path["d"])}
    wanted = qrcode.QRCode(error_correction=qrcode.constants.ERROR_CORRECT_Q)
    wanted.add_data(f"http://testserver/pumps/{pump.code}/")
    rows = enumerate(wanted.get_matrix())
    assert drawn == {(x, y) for y, row in rows for x, dark in enumerate(row) if dark}
    assert label.h2.text == "Flamengos"
