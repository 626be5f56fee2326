import calendar
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from economics.systems.inputs.describing import describe
from economics.systems.results import StoredResult
from exchange.engine.sitefile import read_example
from exchange.sites.loading import load_site
from projects.sites.changes import start_scenario
from sizing.models import SiteWater, SiteWell
from sizing.models.demand import PlannedClimate, PlannedCrop, PlannedHerd, PlannedPeople
from tests.pages import errors, form_values, submit, text_of

SAMPLES = Path(__file__).parent / "readers" / "samples"
PUMP_TEST = {"pumping_rate_m3_per_hour": "9", "pumping_hours": "1", "recovery_hours": "5"}
REFILL_TEST = {"diameter_m": "2", "start_depth_m": "8", "end_depth_m": "6,5", "refill_hours": "6"}
MAIZE = {"crop": "maize", "area": "1", "planting_month": "3"}


class Pages:
    def __init__(self, client, scenario):
        self.client, self.scenario = client, scenario

    def url(self, route):
        return reverse(route, args=[self.scenario.code])

    def send(self, route, **typed):
        return submit(self.client, self.url(route), **typed)

    def save(self, route, **typed):
        response = self.send(route, **typed)
        assert response.status_code == 302, errors(response)
        return response

    def press(self, route):
        return self.client.post(self.url(route), follow=True)

    def text(self, route="demand"):
        return text_of(self.client.get(self.url(route))).replace("’", "'")

    def add_steady_crop(self, month, days, area, area_key="area_ha", name="Vegetables"):
        """A crop with a Kc of 1 throughout."""
        curve = dict.fromkeys(["kc_initial", "kc_mid", "kc_end"], "1")
        curve |= dict.fromkeys(["initial_days", "development_days", "late_days"], "0")
        plot = {"area": area, "area_key": area_key, "planting_month": month}
        self.save("demand-crop-new", name=name, mid_days=days, **curve, **plot)


@pytest.fixture
def flamengos(world, owner):
    return Pages(owner, world.scenario)


@pytest.fixture
def new_site(world, owner):
    return Pages(owner, start_scenario(world.project.sites.create(name="New")))


def upload(name, content=None):
    return SimpleUploadedFile(name, content or (SAMPLES / name).read_bytes())


def test_the_handbooks_table_d1_gives_table_d2(new_site):
    et0 = (3.4, 4.1, 4.9, 4.9, 5.4, 6.5, 6.6, 6.7, 5.9, 0, 0, 0)
    rain_mm_per_day = (2.0, 0.5, 0.6, 2.3, 1.7, 0.3, 0.3, 0.3, 0.6, 0, 0, 0)
    days = calendar.mdays[1:]
    new_site.save(
        "demand-climate",
        et0_mm_per_day="\t".join(map(str, et0)),
        effective_rain_mm_per_month=" ".join(
            f"{rain * count:.1f}" for rain, count in zip(rain_mm_per_day, days, strict=True)
        ),
        application_efficiency_percent="60",
    )
    for month, area_ha in enumerate((0.1, 0.1, 0.2, 0.25, 0.4, 0.4, 0.3, 0.15), 2):
        new_site.add_steady_crop(month, days[month - 1], area_ha)
    new_site.press("demand-use")

    water = SiteWater.of(new_site.scenario)
    published = [0, 6, 7, 9, 16, 41, 42, 32, 13, 0, 0, 0]
    assert water.demand_m3_per_day == pytest.approx(published, abs=1)
    assert (water.use, water.area_ha) == ("irrigation", 0.4)


def test_a_new_site_goes_from_its_plan_to_the_water_step_with_nothing_lost(new_site):
    assert "Build the demand" in new_site.text()
    new_site.save("demand-people", count="500", growth_percent="10", horizon_years="2")
    new_site.save("demand-herd-new", species="cattle", count="100")
    assert "The site has no demand yet" in new_site.text()

    step = new_site.press("demand-use")
    assert step.redirect_chain == [(new_site.url("water"), 302)]
    # 605 people at 40 litres, and 100 cattle at 30.
    assert form_values(step)["water-demand_m3_per_day"] == "27.2"
    assert "Enter the pumping height" in new_site.text("scenario")

    new_site.save("water", pumping_height_m="20")
    new_site.save("wind", monthly_mean_m_s="4")
    new_site.scenario.refresh_from_db()
    assert new_site.scenario.result.required_m3 == pytest.approx(27.2 * 365)
    assert "The site uses the demand from this plan" in new_site.text()


def test_the_site_keeps_its_demand_until_the_plan_is_put_to_use(flamengos, world):
    flamengos.save("demand-people", count="250")
    assert "differs from this plan in every month" in flamengos.text()
    assert world.scenario.result.required_m3 == pytest.approx(15 * 365)
    assert world.scenario.result.snapshot.data["demand_plan"] == {"people": {"count": 250}}

    open_form = form_values(flamengos.client.get(flamengos.url("water")))
    assert flamengos.press("demand-use").redirect_chain == [(flamengos.url("demand"), 302)]
    assert world.scenario.result.required_m3 == pytest.approx(10 * 365)
    assert flamengos.client.post(flamengos.url("water"), open_form).status_code == 302
    assert world.scenario.result.required_m3 == pytest.approx(10 * 365)

    flamengos.save("water", area_ha="3")
    assert "its use or irrigated area differs" in flamengos.text()
    flamengos.save("water", demand_m3_per_day="10 10 12 10 10 10 10 10 10 10 10 9")
    assert "differs from this plan in March and December" in flamengos.text()


@pytest.mark.parametrize(
    ("people", "cause"),
    [({"count": "0"}, "no demand"), ({"count": "1000000", "water_l_per_day": "500"}, "at most")],
)
def test_a_demand_that_a_site_cannot_have_is_refused(flamengos, people, cause):
    flamengos.save("demand-people", **people)
    assert cause in text_of(flamengos.press("demand-use"))
    assert SiteWater.of(flamengos.scenario).demand_m3_per_day == [15] * 12


@pytest.mark.parametrize(
    ("key", "m3_per_day"), [("area_acres", 80.937), ("area_feddans", 84), ("area_m2", 0.02)]
)
def test_an_area_keeps_the_unit_it_was_typed_in(flamengos, key, m3_per_day):
    flamengos.save("demand-climate", et0_mm_per_day="5", application_efficiency_percent="50")
    flamengos.add_steady_crop(1, 365, "2", key)
    flamengos.press("demand-use")
    assert SiteWater.of(flamengos.scenario).demand_m3_per_day == [m3_per_day] * 12

    url = reverse("demand-crop", args=[PlannedCrop.objects.get().code])
    shown = form_values(flamengos.client.get(url))
    assert (shown["crops-area"], shown["crops-area_key"]) == ("2", key)
    submit(flamengos.client, url, area_key="area_ha")
    assert describe(flamengos.scenario).demand_plan.crops[0].land_ha == 2


def test_a_crop_waits_for_the_climate(flamengos):
    typed = {f"crops-{key}": value for key, value in MAIZE.items()} | {"crops-area_key": "area_ha"}
    response = flamengos.client.post(flamengos.url("demand-crop-new"), typed)
    assert response.url == flamengos.url("demand-climate")
    assert not PlannedCrop.objects.exists()
    saved = flamengos.save("demand-climate", et0_mm_per_day="5")
    assert saved.url == flamengos.url("demand-crop-new")


@pytest.mark.parametrize(
    ("typed", "field", "cause"),
    [
        ({"area": "-1"}, "area", "more than 0"),
        ({"area": "20000"}, "area", "10,000"),
        ({"area": ""}, "area", "required"),
        ({"area_key": "area_miles"}, "area_key", "valid choice"),
        ({"crop": ""}, "name", "of your own, enter a name"),
        ({"planting_month": "2", "planting_day": "30"}, "planting_day", "February has only 28"),
        ({"mid_days": "300"}, "__all__", "add up to 385"),
        ({"kc_mid": "12"}, "kc_mid", "at most 2"),
    ],
)
def test_a_bad_crop_is_refused_at_its_field(flamengos, typed, field, cause):
    flamengos.save("demand-climate", et0_mm_per_day="5")
    found = errors(flamengos.send("demand-crop-new", **MAIZE | typed))
    assert list(found) == [field]
    assert cause in found[field]
    assert not PlannedCrop.objects.exists()


def test_a_cli_file_replaces_the_rain_and_a_pen_file_keeps_it(flamengos):
    flamengos.save("demand-climate", rain_mm_per_month="7", climwat=upload("station.cli"))
    climate = describe(flamengos.scenario).demand_plan.climate
    assert climate.et0_mm_per_day == tuple(3 + month / 4 for month in range(12))
    assert climate.effective_rain_mm_per_month == tuple(range(0, 96, 8))
    assert (climate.rain_mm_per_month, climate.source) == (None, "CLIMWAT DRY FLAT")

    flamengos.save("demand-climate", climwat=upload("station.pen"))
    after = describe(flamengos.scenario).demand_plan.climate
    rows = (SAMPLES / "station.pen").read_text().splitlines()[1:13]
    assert after.et0_mm_per_day == tuple(float(row.split()[-1]) for row in rows)
    assert after.effective_rain_mm_per_month == climate.effective_rain_mm_per_month


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"climwat": ("series.csv",)}, "not a CLIMWAT"),
        ({"climwat": ("big.cli", b"1 2 3\n" * 9000)}, "larger than 32 kB"),
        ({}, "required"),
        ({"et0_mm_per_day": "150"}, "at most 20"),
        ({"et0_mm_per_day": "5 5 5"}, "You entered 3"),
        ({"et0_mm_per_day": "5", "rain_mm_per_month": 9, "effective_rain_mm_per_month": 8}, "both"),
        ({"et0_mm_per_day": "5", "conveyance_efficiency_percent": "0.8"}, "at least 5"),
    ],
)
def test_a_bad_climate_saves_nothing(flamengos, typed, cause):
    typed = {key: upload(*value) if key == "climwat" else value for key, value in typed.items()}
    (message,) = errors(flamengos.send("demand-climate", **typed)).values()
    assert cause in message
    assert not PlannedClimate.objects.exists()


def test_deleted_rows_leave_the_plan_but_not_the_database(flamengos):
    flamengos.save("demand-people", count="10")
    flamengos.save("demand-herd-new", species="camels", count="4")
    for kind, model in (("people", PlannedPeople), ("herd", PlannedHerd)):
        url = reverse(f"demand-{kind}-delete", args=[model.objects.get().code])
        assert flamengos.client.post(url).status_code == 302
        assert flamengos.client.get(url).status_code == 404
        assert model.objects.get().deleted_at
    assert describe(flamengos.scenario).demand_plan is None


def test_a_full_plan_takes_no_more_herds(flamengos):
    flamengos.save("demand-herd-new", species="pigs", count="1")
    plan = PlannedHerd.objects.get().plan
    PlannedHerd.objects.bulk_create(
        PlannedHerd(plan=plan, species="pigs", count=1) for _ in range(99)
    )
    assert (
        "at most 100"
        in errors(flamengos.send("demand-herd-new", count="1", species="pigs"))["__all__"]
    )
    assert PlannedHerd.objects.count() == 100


def test_a_viewer_sees_the_plan_as_text_and_no_buttons(flamengos, world):
    flamengos.save("demand-climate", et0_mm_per_day="5", source="<i>gauge</i>")
    flamengos.add_steady_crop(12, 60, "1", name="<b>Okra</b>")
    flamengos.save("well-test", **PUMP_TEST)
    response = world.client("viewer").get(flamengos.url("demand"))
    assert "1 Dec – 29 Jan" in text_of(response)
    assert "<b>Okra</b>" in text_of(response)
    for absent in (b"<b>Okra", b"<i>gauge", b"/use/", b"/crops/"):
        assert absent not in response.content


@pytest.mark.parametrize(("readings", "expected"), [(PUMP_TEST, 1.5), (REFILL_TEST, 0.7854)])
def test_a_well_test_becomes_the_yield(flamengos, readings, expected):
    flamengos.save("water", yield_m3_per_hour="4")
    flamengos.save("well-test", **readings)
    for route in ("demand", "well-test"):
        assert "entered, 4.0 m³/h, differs" in flamengos.text(route)
    assert describe(flamengos.scenario).well.yield_m3_per_hour == 4

    assert "The site uses this well yield" in text_of(flamengos.press("well-test-use"))
    assert describe(flamengos.scenario).well.yield_m3_per_hour == expected


def test_a_test_stands_in_for_an_empty_yield_until_it_is_withdrawn(flamengos):
    flamengos.save("well-test", **PUMP_TEST)
    assert "test result is used" in flamengos.text()
    assert describe(flamengos.scenario).well.yield_m3_per_hour == 1.5
    flamengos.save("well-test", **dict.fromkeys(PUMP_TEST, ""))
    assert describe(flamengos.scenario).well.yield_m3_per_hour is None
    assert "readings first" in text_of(flamengos.press("well-test-use"))


def test_a_new_sites_test_leads_to_the_water_step(new_site):
    half = errors(new_site.send("well-test", pumping_hours="1"))
    assert set(half) == {"pumping_rate_m3_per_hour", "recovery_hours"}
    assert SiteWell.of(new_site.scenario).yield_m3_per_hour is None
    new_site.save("well-test", **PUMP_TEST)
    assert form_values(new_site.press("well-test-use"))["well-yield_m3_per_hour"] == "1.5"


def test_the_reverse_question_divides_the_stored_output(flamengos, world):
    assert "Add a crop to the plan" in flamengos.text()
    flamengos.save("demand-people", count="1", water_l_per_day="20")
    flamengos.save("demand-climate", et0_mm_per_day="5", application_efficiency_percent="50")
    flamengos.add_steady_crop(1, 31, "3")
    outputs = [
        m.output_m3_per_day
        for m in StoredResult.of(world.scenario.result).findings.appraisal.outputs
    ]
    text = flamengos.text()
    assert f"People, at 20 l/day {int(outputs[7] / 0.02)} The limiting month is August" in text
    assert f"Cattle, at 30 l/day {int(outputs[7] / 0.03)} The limiting month is August" in text
    # A hectare of this crop needs 100 m³ a day, in January alone.
    assert f"{outputs[0] / 100:.2f} ha {outputs[0] / 40.4686:.2f} acres" in text


def test_the_reverse_question_names_months_of_unknown_wind(world, owner):
    pages = Pages(owner, load_site(world.project, read_example("sri-lanka"), None).chosen)
    assert "the wind in October, November and December is unknown." in pages.text()
    pages.save("demand-people", count="100")
    assert "the wind speed for that period is missing" in text_of(pages.press("demand-use"))


def test_a_growth_without_its_years_is_refused_at_their_field(flamengos):
    response = flamengos.send("demand-people", count="200", growth_percent="3")
    assert "the number of years of growth" in errors(response)["horizon_years"]
    flamengos.save("demand-people", count="200", growth_percent="3", horizon_years="0")


def test_a_herd_drinks_more_once_the_site_has_its_temperature(flamengos):
    flamengos.save("demand-herd-new", species="cattle", count="108")
    assert "The extra water is included once the site has an air temperature" in flamengos.text()
    flamengos.save("wind", air_temperature_celsius="10 " * 11 + "32.2222")
    assert "Cattle 108 30 57 3.2–5.3" in flamengos.text()
    flamengos.press("demand-use")
    assert SiteWater.of(flamengos.scenario).demand_m3_per_day == [3.24] * 11 + [5.28]
