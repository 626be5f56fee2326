"""Worked by hand from 1 ft = 0.3048 m, 1 gal = 3.785411784 l and 1 mph = 0.44704 m/s."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from economics.models import PriceBookVersion, ProjectPrices
from projects.models import User
from sizing.models import SiteWater, SiteWind, WindPumpDesign
from sizing.models.records import WindRecord
from tests.pages import errors, form_values, submit, text_of
from tests.wind import csv_file


@pytest.fixture
def url(world, owner):
    User.objects.update(units="us")
    return lambda route: reverse(route, args=[world.scenario.code])


def test_typed_feet_gallons_and_mph_are_stored_as_metric(world, owner, url):
    submit(owner, url("water"), demand_m3_per_day="4000", pumping_height_m="100")
    submit(owner, url("wind"), monthly_mean_m_s="10", site_roughness_m="0.25")
    submit(owner, url("wind-pump"), rotor_diameter_m="10", curve="5; 0\n20; 10")
    water, wind = SiteWater.of(world.scenario), SiteWind.of(world.scenario)
    assert water.demand_m3_per_day == [15.141647136] * 12
    assert water.pumping_height_m == [30.48] * 12
    assert (wind.monthly_mean_m_s[0], wind.site_roughness_m) == (4.4704, 0.25)
    assert WindPumpDesign.of(world.scenario).curve == [[2.2352, 0], [8.9408, 2.2712470704]]

    text = text_of(owner.get(reverse("handbook", args=[world.scenario.code])))
    assert "Rough: tall crops, scattered trees (0.82 ft)" in text
    assert "The annual demand is 1,460,000 gal" in text


@pytest.mark.parametrize(("units", "trade_sizes"), [("us", "us"), ("metric", "")])
def test_a_new_site_buys_in_its_makers_units(world, owner, url, units, trade_sizes):
    SiteWater.objects.all().delete()
    User.objects.update(units=units)
    submit(owner, url("water"), demand_m3_per_day="40", pumping_height_m="30")
    assert SiteWater.of(world.scenario).trade_sizes == trade_sizes

    User.objects.update(units="us")
    submit(owner, url("water"), pipe_bore_mm="1.25")
    water = SiteWater.of(world.scenario)
    assert (water.trade_sizes, water.pipe_bore_mm) == (trade_sizes, 31.75)


def test_a_new_site_on_the_us_ranch_book_buys_us_sizes(world, owner, url):
    SiteWater.objects.all().delete()
    User.objects.update(units="metric")
    pin = ProjectPrices.of(world.project)
    pin.book_version = PriceBookVersion.objects.get(book__slug="us-ranch")
    pin.save()
    submit(owner, url("water"), demand_m3_per_day="40", pumping_height_m="30")
    assert SiteWater.of(world.scenario).trade_sizes == "us"


def test_help_and_limits_are_in_the_readers_units(owner, url):
    assert "Airports measure at 32.8 ft" in text_of(owner.get(url("wind")))
    assert "total head: mph; gal/min" in text_of(owner.get(url("wind-pump")))
    refused = submit(owner, url("wind-pump"), hub_height_m="200")
    assert errors(refused)["hub_height_m"].startswith("Must be at most 196.9")

    User.objects.update(units="metric")
    assert "Airports measure at 10 m" in text_of(owner.get(url("wind")))


def test_an_upload_keeps_its_own_units_and_asks_in_the_readers(world, owner, url):
    file = SimpleUploadedFile("mast.csv", csv_file({"Wind (m/s)": [4.4704] * 20}, step_s=86400))
    page = owner.post(url("wind-upload"), {"file": file}, follow=True)
    assert "10.0 mph" in text_of(page)
    owner.post(page.request["PATH_INFO"], form_values(page) | {"height_m": "20"})
    record = WindRecord.objects.get(name="mast.csv")
    assert (record.height_m, record.roughness_m) == (6.096, 0.03)
    assert record.mean_m_s == pytest.approx(4.47)


def test_a_decimal_comma_leaves_terrains_and_the_days_profile_intact(world, owner, url):
    User.objects.update(language="fr")
    before = SiteWind.of(world.scenario).as_table()
    assert submit(owner, url("wind")).status_code == 302
    assert SiteWind.of(world.scenario).as_table() == before
    assert submit(owner, url("hours-settings"), demand_profile="1,125;" * 24).status_code == 302
    shown = form_values(owner.get(url("hours-settings")))["hourly-demand_profile"]
    assert shown == "; ".join(["1,125"] * 24)
