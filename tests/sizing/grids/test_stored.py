"""A gridded file in the database, and on the page of wind records."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from common.engine import limits
from projects.models import Site
from sizing.models import SiteWind
from sizing.models.grids import ClimateGrid, ClimateGridBlock
from sizing.models.records import WindRecord
from sizing.records import grids
from tests.grids import hours, months, write_grid
from tests.pages import text_of

pytestmark = pytest.mark.usefixtures("grids_in_process")


@pytest.fixture
def store(world):
    def store(content, name="Dodoma"):
        owner = world.people["owner"]
        return grids.store_grid(io.BytesIO(content), name, world.organisation.pk, owner)

    return store


@pytest.fixture
def monthly(path):
    return write_grid(path, {"si10": 4, "t2m": 290}, months(2019, 14)).read_bytes()


def test_it_is_read_back_from_its_blocks(store, monthly, monkeypatch):
    monkeypatch.setattr(grids, "BLOCK_BYTES", 1000)
    row, is_new = store(monthly)
    assert (is_new, row.size_bytes) == (True, len(monthly))
    assert row.blocks.count() > 10
    assert (str(row.first_day), str(row.last_day), row.step_s) == ("2019-01-01", "2020-02-29", None)
    with row.opened() as grid:
        assert grid.read(grid.cell_of(-6, 36)).mean_m_s() == 4


def test_the_same_file_is_stored_once_and_comes_back_if_it_was_deleted(store, monthly):
    first, _ = store(monthly)
    first.soft_delete()
    again, is_new = store(monthly, "Again")
    assert (again.pk, again.name, again.deleted_at, is_new) == (first.pk, "Dodoma", None, False)
    assert ClimateGridBlock.objects.count() == 1


def send(world, content, sender="owner", for_site=False):
    route, row = (
        ("wind-upload", world.scenario) if for_site else ("record-upload", world.organisation)
    )
    form = {"file": SimpleUploadedFile("era5.nc", content)}
    return text_of(world.client(sender).post(reverse(route, args=[row.code]), form, follow=True))


def test_it_comes_in_as_a_wind_file_under_its_own_limit(world, monthly, monkeypatch):
    monkeypatch.setattr(limits, "WIND_FILE_BYTES", 1000)
    assert "incomplete" in send(world, monthly[:-100])
    assert not ClimateGrid.objects.exists()
    assert "The gridded file “era5.nc” is stored." in send(world, monthly)
    assert "already stored" in send(world, monthly)
    assert (ClimateGrid.objects.count(), WindRecord.objects.count()) == (1, 0)


@pytest.mark.parametrize(("sender", "kept"), [("owner", 1), ("editor", 0)])
def test_at_a_site_it_gives_the_sites_cell(world, monthly, sender, kept):
    for north, words in ((None, "of the site are needed"), (6.2, "6.2, 36 is outside")):
        Site.objects.update(latitude_deg=north, longitude_deg=36)
        assert words in send(world, monthly, sender, for_site=True)
    assert not ClimateGrid.objects.exists()
    Site.objects.update(latitude_deg=-6.2)
    assert "now uses the wind data" in send(world, monthly, sender, for_site=True)
    wind = SiteWind.objects.get(scenario=world.scenario)
    assert (wind.monthly_mean_m_s, wind.record.measured) == ([4] * 12, False)
    assert ClimateGrid.objects.count() == kept


def test_members_see_what_it_covers(world, store, path):
    variables = {"u10": 3, "v10": 4, "u100": 6, "v100": 8, "ssrd": 0}
    row, _ = store(write_grid(path, variables, hours("2021-03-31")).read_bytes(), "<b>Dodoma")
    page = world.client("colleague").get(reverse("records"))
    assert (
        "<b>Dodoma Modelled Hourly Latitude -6.625° to -5.875° Longitude 35.375° to 36.375° "
        "12 cells Mar 2021 – Apr 2021 Wind at 10.0 m · Wind at 100.0 m · Solar irradiation"
    ) in text_of(page)
    delete = reverse("grid-delete", args=[row.code])
    assert delete not in page.text
    assert delete in world.client("owner").get(reverse("records")).text
    assert "Dodoma" not in world.client("editor").get(reverse("records")).text
