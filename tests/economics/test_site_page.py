import json
import re

import plotly.graph_objects
import pytest
from django.urls import reverse

from economics.studies.interest_job import InterestSweep
from economics.systems.inputs.describing import use_standard_options
from economics.systems.results import StoredResult
from exchange.sites.loading import load_site
from projects.jobs import runner
from projects.models import Result
from projects.sites.changes import changing
from tests.answered import answered
from tests.hourly_sites import work
from tests.pages import errors, submit, text_of
from tests.sites import flamengos, priced


def figures(response):
    scripts = re.findall(r'<script id="chart-\w+" [^>]*>(.*?)</script>', response.content.decode())
    return [json.loads(script) for script in scripts]


def option_result(world, name):
    options = StoredResult.of(world.scenario.result).findings.appraisal.options
    return next((option for option in options if option.name == name), None)


def handbook(client, site):
    return client.get(reverse("handbook", args=[site.chosen.code]))


def test_the_handbooks_page_has_the_worksheets_and_valid_charts(world, owner):
    response = handbook(owner, world.site)
    text = text_of(response)
    assert re.search(r"Cost of water ?0\.36", text)
    for table in ("3.4", "3.5", "3.6", "3.7", "3.8", "5.1"):
        assert f"(Table {table})" in text
    assert len([plotly.graph_objects.Figure(figure) for figure in figures(response)]) == 4


@pytest.mark.parametrize(
    "changes",
    [
        {"option": []},
        {"option": [priced("hand"), priced("wind", component={"investment": None})]},
        {"option": [priced("wind", component={"investment": 0}), priced("diesel", fuel_price=0)]},
        {"wind_pump": {"type": "rotating-electric"}},
        {"wind_pump": {"curve": [[3, 0], [9, 0]]}},
        {"wind_pump": {"design_wind_speed_m_s": 40}},
    ],
)
def test_odd_sites_still_have_their_pages(world, owner, changes):
    site = load_site(world.project, flamengos(hourly={"synthetic_years": 1}, **changes), None)
    assert "First estimate" in text_of(owner.get(site.get_absolute_url()))
    work()
    assert "Assumptions and limits" in text_of(owner.get(site.get_absolute_url()))
    assert "Output against wind speed" in text_of(handbook(owner, site))
    assert owner.get(world.project.get_absolute_url(), {"site": site.code}).status_code == 200


def test_users_text_stays_text_in_pages_and_headers(world, owner):
    name = '<img src=x> %{y} "</script>'
    site = load_site(world.project, flamengos(name=name, option=[priced("wind", name=name)]), None)
    for response in (owner.get(site.get_absolute_url()), handbook(owner, site)):
        assert b"<img src=x>" not in response.content
        assert b"&lt;img src=x&gt;" in response.content
    exported = owner.get(reverse("site-export", args=[site.chosen.code]))
    assert exported["Content-Disposition"] == 'attachment; filename="img-srcx-y-script.toml"'


def test_a_stored_result_is_shown_as_it_was_until_it_is_recalculated(world, owner, monkeypatch):
    answered(world)
    first = world.scenario.result
    monkeypatch.setattr("economics.systems.results.ENGINE_VERSION", first.engine_version + 1)
    assert "an earlier version" in text_of(owner.get(world.site.get_absolute_url()))
    assert world.scenario.result == first
    page = owner.post(reverse("recalculate", args=[world.scenario.code]), follow=True)
    assert "an earlier version" not in text_of(page)
    assert world.scenario.result.snapshot == first.snapshot
    with pytest.raises(TypeError, match="never changes"):
        first.snapshot.save()


def test_resizing_flags_an_imported_quote_until_its_size_is_typed(world, owner):
    submit(owner, reverse("wind-pump", args=[world.scenario.code]), rotor_diameter_m="5")
    url = reverse("component", args=[world.scenario.options.first().components.first().code])
    for typed, outdated in (({"investment": "6000"}, True), ({"quoted_size": "5"}, False)):
        submit(owner, url, **typed)
        quotes = option_result(world, "Wind pump").outdated_quotes
        assert ("Wind pump" in [quote.values["name"] for quote in quotes]) == outdated


def test_components_and_options_can_be_added_edited_and_removed(world, owner):
    solar = world.scenario.options.get(technology="solar")
    new = reverse("component-new", args=[solar.code])
    assert "life_years" in errors(submit(owner, new, name="Fence", investment="500"))
    submit(owner, new, name="Fence", investment="500", life_years="5")
    assert option_result(world, "Solar pump").costs.investment == 9000 + 3618 + 500
    owner.post(reverse("component-delete", args=[solar.components.first().code]))
    assert option_result(world, "Solar pump").costs.investment == 3618 + 500

    assert "name" in errors(submit(owner, solar.get_absolute_url(), name="Wind pump"))
    submit(owner, solar.get_absolute_url(), peak_wp="300")
    assert option_result(world, "Solar pump").unmet_percent == pytest.approx(51, abs=1)
    owner.post(reverse("option-delete", args=[solar.code]))
    assert option_result(world, "Solar pump") is None

    owner.post(reverse("option-new", args=[world.scenario.code]), {"technology": "wind"})
    assert option_result(world, "Wind pump 2") is not None
    owner.post(reverse("options-reset", args=[world.scenario.code]))
    assert len(StoredResult.of(world.scenario.result).site.option) == 8


def test_the_sweep_of_a_released_result_shows_progress_and_the_handbooks_costs(world, owner):
    Result.objects.filter(pk=world.scenario.result_id).update(pending=False)
    page = owner.post(reverse("interest-sweep", args=[world.scenario.code]), follow=True)
    assert b'<progress max="100" value="0"' in page.content
    assert "No background worker is running" in text_of(page)
    job = world.scenario.jobs.get(kind=InterestSweep.name)
    runner.run(runner.claim())
    assert b'value="14"' in owner.get(reverse("job-progress", args=[job.code])).content
    while chunk := runner.claim():
        runner.run(chunk)

    lines = figures(owner.get(world.project.get_absolute_url()))[-1]["data"]
    at_15 = {line["name"]: line["y"][line["x"].index(15)] for line in lines}
    published = {"Wind pump": 0.43, "Solar pump": 0.51, "Diesel pump": 0.46}
    assert at_15 == pytest.approx(published, rel=0.03)
    submit(owner, reverse("money", args=[world.scenario.code]), real_interest_percent="3")
    assert "has changed since" in text_of(owner.get(world.project.get_absolute_url()))


def test_a_site_made_in_english_names_its_pumps_in_the_readers_language(world, owner):
    with changing(world.scenario, None):
        use_standard_options(world.scenario)
    for key in ("farm", "tariff", "lifecycle", "ranking"):
        url = reverse("analysis-edit", args=[world.scenario.code, key])
        assert errors(submit(owner, url, criteria="unit-cost")) == {}
    work()
    world.people["viewer"].language = "fr"
    world.people["viewer"].save()
    code, reader = world.scenario.code, world.client("viewer")
    urls = [reverse("analysis", args=[code, key]) for key in ("farm", "tariff", "lifecycle")]
    for url in (world.site.get_absolute_url(), reverse("ranking", args=[code]), *urls):
        page = reader.get(url).content.decode()
        assert "Pompe solaire" in page, url
        assert re.findall(r".{0,60}(?:Wind|Solar|Diesel|Hand) pump.{0,20}", page) == [], url
