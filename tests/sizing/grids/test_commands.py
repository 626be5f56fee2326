"""Gridded files on the command line and in Python. No test here may touch the database."""

import io
import json
import re
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

import windwell
from exchange.engine.sitefile import EXAMPLES_DIR
from tests.grids import months, write_grid


@pytest.fixture
def grid(path):
    """Its speed is 4 m/s at 35.5° E, and 0.5 m/s more in each cell to the east."""
    return write_grid(path, {"si10": lambda time, north, east: 4 + 2 * (east - 35.5)}, months())


def run(*arguments):
    printed = io.StringIO()
    call_command(*map(str, arguments), "--json", stdout=printed)
    return json.loads(printed.getvalue())


def test_readwind_reads_the_cell_through_the_real_process(grid):
    report = run("readwind", grid, "--latitude", -6.2, "--longitude", 36.1)
    assert (report["mean_m_s"], report["measured"]) == (5, False)
    assert (report["latitude_deg"], report["longitude_deg"]) == (-6.25, 36)


@pytest.mark.usefixtures("grids_in_process")
@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), "12 cells, from 2020-01-01 to 2020-12-31.* -6.625 to -5.875(?s:.*)Add --latitude"),
        (("--latitude", -6), "both latitude and longitude"),
        (("--latitude", "nan", "--longitude", 36), "from -90 to 90"),
        (("--latitude", 36, "--longitude", -6), "36, -6 is outside"),
    ],
)
def test_readwind_says_what_to_give(grid, flags, words):
    with pytest.raises(CommandError, match=words):
        run("readwind", grid, *flags)


def test_a_point_for_a_file_that_is_no_grid_is_noted(path):
    path.write_text("Time,Speed (m/s)\n2024-01-01,5\n")
    notes = run("readwind", path, "--latitude", 1, "--longitude", 2)["notes"]
    assert any("were not used" in note for note in notes)


@pytest.mark.usefixtures("grids_in_process")
def test_a_site_file_gives_the_point_unless_the_flags_do(grid, tmp_path):
    def appraised(place, *flags):
        text = (EXAMPLES_DIR / "flamengos.toml").read_text()
        site = tmp_path / "site.toml"
        site.write_text(place + re.sub(r"(?m)^(lat|long)itude_deg.*$", "", text))
        return json.dumps(run("appraise", site, "--wind", grid, *flags))

    place = "latitude_deg = -6.2\nlongitude_deg = 36.1\n"
    assert "centre is at -6.25, 36." in appraised(place)
    assert "centre is at -6.5, 35.5." in appraised(place, "--latitude", -6.5, "--longitude", 35.5)
    with pytest.raises(CommandError, match="its latitude_deg and longitude_deg"):
        appraised("")


@pytest.mark.usefixtures("grids_in_process")
def test_python(grid):
    assert windwell.read_wind(grid, latitude_deg=-6.2, longitude_deg=36.2).mean_m_s() == 5.5


def test_the_libraries_for_netcdf_load_only_in_the_readers_process():
    code = "import sys, sizing.readers; sys.exit(bool({'xarray', 'h5py'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], timeout=60).returncode == 0
