import re
import unicodedata

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError
from economics.engine.appraisal import appraise
from exchange.engine.sitefile import EXAMPLES, EXAMPLES_DIR, parse_site, read_example, write_site
from tests.pages import errors
from tests.sites import flamengos, priced

TEXT = (EXAMPLES_DIR / "flamengos.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_files_as_editors_save_them(encoding, line_end):
    text = (EXAMPLES_DIR / "sao-filipe.toml").read_text(encoding="utf-8").replace("\n", line_end)
    assert parse_site(text.encode(encoding)) == read_example("sao-filipe")


def test_a_file_copied_from_a_web_page():
    for text in (TEXT.replace(" ", "\u00a0"), f"\n```toml\n{TEXT}```\n"):
        assert parse_site(text.encode()) == read_example("flamengos")


def test_a_stored_no_break_space_comes_back():
    site = read_example("flamengos").model_copy(update={"name": "Puits n°\u00a03"})
    assert parse_site(write_site(site).encode()).name == site.name


def test_quoted_numbers_and_accents_as_a_mac_stores_them():
    text = (EXAMPLES_DIR / "sao-filipe.toml").read_text(encoding="utf-8")
    quoted = re.sub(r"(?m)= ([\d.]+)$", r'= "\1"', text)
    assert 'format = "1"' in quoted
    assert parse_site(unicodedata.normalize("NFD", quoted).encode()) == read_example("sao-filipe")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("hub_height_m", "hub_heigth_m", "hub_heigth_m: Unknown key. Did you mean hub_height_m?"),
        ("[sun]", "[sunn]", "sunn: Unknown key. Did you mean sun?"),
        ("altitude_m = 100", "pipe_length_m = 1", "Did you mean water.pipe_length_m?"),
        (
            "life_hours",
            "life_hour",
            "option.3.component.1.life_hour: Unknown key. Did you mean life_hours?",
        ),
        ("head_loss_m = 2", "head_loss_m = nan", "water.head_loss_m: Enter a real number"),
        ("head_loss_m = 2", "head_loss_m = true", "water.head_loss_m: Enter a number."),
        ("head_loss_m = 2", "head_loss_m = 2,5", "line 10, column 16). → head_loss_m = 2,5"),
        ("demand_m3_per_day = 15", "demand_m3_per_day = 0", "no demand in any month"),
        ("demand_m3_per_day = 15", "demand_m3_per_day = [1, 2]", "or twelve numbers from January"),
        ("[5.0, 5.5,", "[nan, 0,", "Water is needed in January, February, but the wind speed"),
        ("[5.0, 5.5,", "[5.0, -5.5,", "wind.monthly_mean_m_s.2: Must be at least 0"),
        ("hub_height_m = 12", "hub_height_m = 0.05", "hub must be above the site's roughness"),
        ("classical-deep-well", "savonius", "“savonius” is not one of classical-deep-well"),
        (
            'technology = "solar"',
            'technology = "solar"\nfuel_price = 1',
            "option.2.fuel_price: This doesn't apply",
        ),
        (", life_years = 10", "", "option.1.component.1.life_years: Enter a service life"),
        ('name = "Solar pump"\n', 'name = "Wind pump"\n', "Two options are called"),
        ('"Flamengos"', '"Flam\\u0000"', "name: Use one line of printable text"),
        ("format = 1", "format = 2", "reads format 1, but the file has format 2"),
        ("format = 1", "", "must begin with the line"),
        ("format = 1", "format = 1\n" + "#" * 300_000, "at most 256 kB"),
    ],
    ids=lambda value: value[:24],
)
def test_faults_are_named(old, new, message):
    with pytest.raises(InputError) as refused:
        parse_site(TEXT.replace(old, new, 1).encode())
    assert message in str(refused.value)


@given(
    st.integers(0, len(TEXT)), st.integers(0, 12), st.text('0123456789.,-=[]{}"e\n na', max_size=4)
)
def test_a_damaged_file_is_appraised_or_refused(start, length, inserted):
    try:
        site = parse_site((TEXT[:start] + inserted + TEXT[start + length :]).encode())
    except InputError:
        return
    assert appraise(site).required_m3 > 0


def upload(client, project, content):
    file = SimpleUploadedFile("site.toml", content)
    return client.post(reverse("site-import", args=[project.code]), {"file": file})


def through_the_pages(client, project, content):
    assert upload(client, project, content).status_code == 302
    return client.get(reverse("site-export", args=[project.sites.latest("pk").chosen.code])).content


EVERY_KIND_OF_KEY = flamengos(
    name='Wadi "ناصر" <b>',
    reference="=A1",
    latitude_deg=-15.25,
    water={"static_level_m": list(range(1, 13)), "max_unmet_percent": 0},
    well={"diameter_mm": 150, "yield_m3_per_hour": 2.5},
    sun={"irradiation_kwh_m2_per_day": None, "clearness_index": 0.55},
    wind_pump={"curve": [[3, 0.5], [9, 2]], "air_chambers": True, "downtime_days_per_year": 3},
    money={"real_interest_percent": 0},
    option=[
        priced("electric", available=False, fuel_price=0.0765, m3_per_kwh=17),
        priced("hand", max_count=2, component={"investment": None, "rate": 0, "per": "count"}),
    ],
)


@pytest.mark.parametrize("site", [*map(read_example, EXAMPLES), EVERY_KIND_OF_KEY])
def test_a_site_survives_import_and_export(world, owner, site):
    exported = through_the_pages(owner, world.project, write_site(site).encode())
    # Importing notes the size that each bare quote was for.
    noted = {"option": {"__all__": {"component": {"__all__": {"quoted_size", "quoted_tank_m3"}}}}}
    assert parse_site(exported).model_dump(exclude=noted) == site.model_dump(exclude=noted)
    assert through_the_pages(owner, world.project, exported) == exported


def test_a_refused_file_saves_nothing(world, owner):
    response = upload(owner, world.project, TEXT.replace("fuel_price", "fuel_prise").encode())
    assert "Did you mean fuel_price?" in errors(response)["file"]
    assert world.project.sites.count() == 1
