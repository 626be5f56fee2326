import gzip
import io
import json
from datetime import timedelta
from pathlib import Path

import pytest
from django.urls import reverse
from django.utils import timezone
from openpyxl import Workbook

from common.engine import limits
from projects.models import Chunk, Job
from sizing.models import SiteWind
from sizing.models.records import WindRecord, WindUpload
from sizing.records import uploads
from tests.pages import errors, form_values, submit, text_of
from tests.wind import csv_file, series, weather

SAMPLES = Path(__file__).parent.parent / "readers" / "samples"
SHARED = Path(__file__).parents[4] / "shared" / "wind-files"
YEAR = csv_file({"Wind at 10 m (m/s)": weather(365)})
FACTS = {"roughness_m": "0.25", "utc_offset_hours": "-1"}


def answer(client, page, **typed):
    return client.post(page.request["PATH_INFO"], form_values(page) | typed, follow=True)


def asked(page):
    return list(page.context["forms"][0].fields)


def test_a_file_that_says_enough_gets_no_questions(owner, send):
    page = send(owner, (SAMPLES / "atlas.lib").read_bytes())
    assert page.context["record"].heights_m == [10, 50]
    assert not WindUpload.objects.exists()


def test_what_is_ambiguous_or_unstated_is_asked_before_the_record_exists(owner, send):
    page = send(owner, b"Time,Wind <b>\n2024-01-31 13:00,36\n2024-01-31 14:00,18", name="<i>M")
    assert asked(page) == ["unit"]
    assert "2024-01-31 13:00" in text_of(page)
    assert b"<b>" not in page.content
    assert b"<i>" not in page.content
    assert "unit" in errors(answer(owner, page, unit="furlongs"))

    page = answer(owner, page, unit="km/h")
    assert asked(page) == ["height_m", "roughness_m", "utc_offset_hours", "measured"]
    assert set(errors(answer(owner, page))) == {"height_m", "utc_offset_hours"}
    wrong = answer(owner, page, height_m="0,5", roughness_m="2", utc_offset_hours="40")
    assert "above the roughness length" in errors(wrong)["height_m"]
    assert "utc_offset_hours" in errors(wrong)
    assert not WindRecord.objects.exists()

    record = answer(owner, page, height_m="2,5", measured="true", **FACTS).context["record"]
    assert (record.mean_m_s, record.height_m, record.roughness_m) == (7.5, 2.5, 0.25)
    assert (record.utc_offset_hours, record.measured, record.name) == (-1, True, "<i>M")
    assert not WindUpload.objects.exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7", "PDF files can't be read"),
        (b"Time,Wind (m/s)\n2024-01-31 13:00,4\n2024-01-31 14:00,about 5", "ine 3"),
        (b"", "empty"),
    ],
)
def test_a_useless_file_is_refused_and_nothing_is_kept(owner, send, content, cause):
    assert cause in errors(send(owner, content))["file"]
    assert not WindUpload.objects.exists()
    assert not WindRecord.objects.exists()


def test_a_file_past_the_limit_is_not_held(owner, send, monkeypatch):
    monkeypatch.setattr(limits, "WIND_FILE_BYTES", limits.MB)
    assert "1 MB" in errors(send(owner, b" " * (limits.MB + 1)))["file"]
    assert not WindUpload.objects.exists()


def test_a_large_file_is_read_on_the_worker(world, owner, send, work, monkeypatch):
    monkeypatch.setattr(uploads, "LARGEST_READ_AT_ONCE_BYTES", 1000)
    page = send(owner, YEAR, world.scenario)
    assert b"<progress" in page.content
    work()
    page = owner.get(page.request["PATH_INFO"], follow=True)
    assert asked(page) == ["roughness_m", "utc_offset_hours", "measured"]
    page = answer(owner, page, **FACTS)
    assert not WindRecord.objects.exists()
    work()
    page = owner.get(page.request["PATH_INFO"], follow=True)
    assert "now uses the wind data from “mast.csv”" in text_of(page)
    assert SiteWind.of(world.scenario).record == WindRecord.objects.get()
    assert not WindUpload.objects.exists()
    assert not Chunk.objects.filter(job__kind="read-wind").exclude(arrays=None).exists()


def small_workbook():
    book, file = Workbook(), io.BytesIO()
    for row in (["Time", "Wind (m/s)"], ["2024-01-31 13:00", 4], ["2024-01-31 14:00", 6]):
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def test_even_a_small_workbook_is_read_on_the_worker(owner, send, work):
    page = send(owner, small_workbook(), filename="mast.xlsx")
    assert b"<progress" in page.content
    assert not WindUpload.objects.get().asked
    work()
    assert "height_m" in asked(owner.get(page.request["PATH_INFO"], follow=True))
    assert WindUpload.objects.get().asked["found"]["mean_m_s"] == 5


def test_a_failure_on_the_worker_is_shown_and_leaves_nothing(owner, send, work):
    page = send(owner, gzip.compress(b"%PDF-1.7"))
    work()
    assert "PDF files can't be read" in text_of(owner.get(page.request["PATH_INFO"]))
    assert not WindUpload.objects.exists()


def test_cancelling_removes_the_upload(owner, send, django_capture_on_commit_callbacks):
    owner.post(reverse("upload-cancel", args=[send(owner, YEAR).context["upload"].code]))
    job = send(owner, gzip.compress(YEAR)).context["job"]
    with django_capture_on_commit_callbacks(execute=True):
        owner.post(reverse("job-cancel", args=[job.code]))
    assert not WindUpload.objects.exists()


def test_an_abandoned_upload_is_removed(owner, send):
    send(owner, YEAR, name="Old")
    WindUpload.objects.update(touched_at=timezone.now() - timedelta(hours=25))
    send(owner, YEAR, name="New")
    assert WindUpload.objects.get().name == "New"
    assert "not finished: New" in text_of(owner.get(reverse("records")))


def test_the_same_file_twice_is_one_record(owner, send):
    for _ in range(2):
        page = answer(owner, send(owner, YEAR), **FACTS)
    assert "already stored" in text_of(page)
    assert WindRecord.objects.count() == 1


def test_an_outside_editor_uploads_for_a_site_and_sees_no_other_record(world, send, store):
    other = store(series(weather(365, seed=9)), "Secret mast")
    editor = world.client("editor")
    page = answer(editor, send(editor, YEAR, world.scenario), **FACTS)
    assert page.request["PATH_INFO"] == world.site.get_absolute_url()
    assert SiteWind.of(world.scenario).record.organisation == world.organisation
    choose = reverse("wind-record", args=[world.scenario.code])
    for url in (reverse("records"), choose):
        assert "mast.csv" in text_of(editor.get(url))
        assert "Secret" not in text_of(editor.get(url))
    assert editor.get(other.get_absolute_url()).status_code == 404
    assert "record" in errors(editor.post(choose, {"record": other.code}))


def test_somebody_whose_role_ended_meanwhile_adds_nothing(world, send, work):
    send(
        world.client("editor"), gzip.compress((SAMPLES / "atlas.lib").read_bytes()), world.scenario
    )
    world.project.memberships.filter(role="editor").delete()
    work()
    assert Job.objects.get().problems[0]["code"] == "not-permitted"
    assert not WindRecord.objects.exists()
    assert not WindUpload.objects.exists()


def through_the_pages(client, page):
    """Take the first answer to each question, and the usual facts."""
    while "upload" in page.context:
        fields = page.context["forms"][0].fields
        typed = {name: f.choices[1][0] for name, f in fields.items() if hasattr(f, "choices")}
        page = answer(client, page, height_m="10", **FACTS, **typed)
        assert "upload" not in page.context or not errors(page)
    return page


def test_every_kind_of_sample_has_a_page(owner, send):
    names = "mast.tab classes-by-month.csv months.csv power-monthly.csv dwd-daily.txt year.epw"
    for name in names.split():
        page = through_the_pages(owner, send(owner, (SAMPLES / name).read_bytes()))
        assert page.context["charts"], name


@pytest.mark.skipif(not SHARED.is_dir(), reason="../shared/wind-files is absent")
def test_real_files_become_records_that_a_site_can_use(world, owner, send):
    expected = json.loads((SHARED / "expected.json").read_text())["files"]
    for name in ("epw-denver.epw", "climwat-srinagar.pen", "isd-jeddah-2023-jan-mar.csv"):
        content = (SHARED / name).read_bytes()
        through_the_pages(owner, send(owner, content, world.scenario, name, with_sunshine="on"))
        record = SiteWind.of(world.scenario).record
        assert record.mean_m_s == pytest.approx(expected[name]["mean_ms"], rel=0.01)
        assert world.scenario.result is not None


def test_a_sites_first_record_names_the_starting_values_that_it_skipped(world, owner, send):
    water = submit(owner, reverse("site-new", args=[world.project.code]), name="New").url
    submit(owner, water, demand_m3_per_day="15", pumping_height_m="22")
    scenario = world.project.sites.get(name="New").chosen
    days = csv_file({"Wind at 10 m (m/s)": weather(365)[::24]}, step_s=86400)

    text = text_of(answer(owner, send(owner, days, scenario)))
    assert "Check the terrain around the pump" in text
    assert "default solar irradiation, 5.0 kWh/m²/day" in text
    assumed = text_of(owner.get(reverse("handbook", args=[scenario.code])))
    assert "assumed to be 5.0 kWh/m²/day in every month" in assumed
    assert "default solar irradiation" not in text_of(answer(owner, send(owner, days, scenario)))
