import json
import math
import re
from io import StringIO

import numpy as np
import pytest
from django.core.management import CommandError, call_command, load_command_class

from exchange.engine.sitefile import EXAMPLES_DIR
from sizing.engine.hydraulics import DAYS_IN_MONTH
from tests.sizing.engine.hourly.made import weather

FLAMENGOS = EXAMPLES_DIR / "flamengos.toml"
PRICES = ["--rotor-price-per-m2", 400, "--tank-price-per-m3", 75]


def command(*words):
    printed = StringIO()
    call_command(*map(str, words), stdout=printed)
    return json.loads(printed.getvalue()) if "--json" in words else printed.getvalue()


def wind_file(folder):
    times = np.datetime64("2021-01-01T00:00") + 60 * np.arange(8760)
    rows = (f"{time},{speed:.2f}" for time, speed in zip(times, weather(), strict=True))
    path = folder / "wind.csv"
    path.write_text("\n".join(["time,wind speed (m/s)", *rows]))
    return ["--wind", path]


@pytest.fixture
def wind(tmp_path):
    return wind_file(tmp_path)


@pytest.fixture(scope="module")
def best(tmp_path_factory):
    wind = wind_file(tmp_path_factory.mktemp("optimise"))
    return command("optimise", FLAMENGOS, *wind, "--max-unmet-percent", 1, *PRICES, "--json")


def test_simulate_a_record(wind):
    year = command("simulate", FLAMENGOS, *wind, "--json")
    assert (year["method"], year["hours"], year["gap_percent"]) == ("record", 8760, 0)
    assert year["unmet_m3"] > 0
    drawn_down = 5475 - year["unmet_m3"] - (year["pumped_m3"] - year["spilled_m3"])
    assert -1e-6 <= drawn_down <= 30
    assert "hourly readings of the wind record" in command("simulate", FLAMENGOS, *wind)


@pytest.mark.parametrize("example", ["flamengos", "sri-lanka", "sao-filipe"])
def test_simulate_without_a_file_is_labelled_and_gives_a_range(example):
    text = command("simulate", EXAMPLES_DIR / f"{example}.toml")
    assert "synthetic hours" in text
    assert "% to " in text


def test_an_optimised_design_simulates_to_its_unmet_share(wind, best, tmp_path):
    investment = 400 * math.pi / 4 * best["rotor_diameter_m"] ** 2 + 75 * best["tank_m3"]
    assert best["investment"] == pytest.approx(investment)
    assert best["annual_cost"] == pytest.approx(0.13147 * investment, rel=1e-4)
    keys = ("rotor_diameter_m", "design_wind_speed_m_s", "tank_m3")
    sizes = "\n".join(f"{key} = {best[key]}" for key in keys)
    site = tmp_path / "site.toml"
    site.write_text(
        FLAMENGOS.read_text("utf-8").replace("rotor_diameter_m = 4.3\ntank_m3 = 30", sizes), "utf-8"
    )
    year = command("simulate", site, *wind, "--json")
    assert year["unmet_percent"] == pytest.approx(best["unmet_percent"])
    assert year["unmet_percent"] <= 1


def test_optimise_prints_the_cost_of_reliability_and_every_digit_of_a_size(wind, best):
    text = command("optimise", FLAMENGOS, *wind, "--max-unmet-percent", 1, *PRICES)
    assert all(words in text for words in ("Annual cost", "Cylinder", "Unmet demand allowed"))
    labels = {"Rotor": "rotor_diameter_m", "speed": "design_wind_speed_m_s", "Tank": "tank_m3"}
    for label, key in labels.items():
        assert float(re.search(rf"{label} +([\d.]+) ", text)[1]) == best[key]


def test_optimise_keeps_its_keys_and_points_to_recommend(best):
    figures = {
        *("rotor_diameter_m", "hub_height_m", "design_wind_speed_m_s", "cylinder_mm", "stroke_mm"),
        *("tank_m3", "unmet_percent", "worst_month_percent"),
        *("investment", "annual_cost", "unit_cost"),
    }
    assert best.keys() >= figures | {"currency", "cost_curve", "trade_off"}
    assert best["trade_off"][0].keys() == figures
    assert best["cost_curve"][0].keys() == figures | {"max_unmet_percent"}
    assert "use recommend" in load_command_class("exchange", "optimise").help


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--max-unmet-percent", 101], "--max-unmet-percent: Must be at most 100"),
        (["--max-unmet-percent", "nan"], "--max-unmet-percent: "),
        (
            ["--max-unmet-percent", 1, "--tank-price-per-m3", -5],
            "--tank-price-per-m3: Must be more",
        ),
        (["--max-unmet-percent", 1, "--max-rotor-m", 1], "larger than the limit of 1.0"),
    ],
)
def test_optimise_names_what_is_wrong(wind, flags, words):
    with pytest.raises(CommandError, match=words):
        command("optimise", FLAMENGOS, *wind, *PRICES, *flags)


def test_appraise_says_which_method_it_rests_on(wind):
    text = " ".join(command("appraise", FLAMENGOS, *wind).split())
    assert "This result is based on monthly means" in text
    assert "Add --method hourly" in text
    assert command("appraise", FLAMENGOS, "--json")["method"] == "monthly"
    hourly = command("appraise", FLAMENGOS, *wind, "--method", "hourly", "--json")
    unmet_m3 = command("simulate", FLAMENGOS, *wind, "--json")["unmet_m3"]
    assert hourly["method"] == "record"
    assert hourly["delivered_m3"] == pytest.approx(5475 - unmet_m3)


def test_an_assumed_height_and_an_unused_one_are_named(wind, tmp_path):
    assert "a height of 10.0 m is assumed" in command("simulate", FLAMENGOS, *wind)
    assert "is assumed" not in command("simulate", FLAMENGOS, *wind, "--measured-height", 2)
    wind[1].write_text(wind[1].read_text().replace("speed", "speed at 10 m"))
    assert "so 2.0 m was not used" in command("simulate", FLAMENGOS, *wind, "--measured-height", 2)


@pytest.mark.parametrize(
    ("flags", "words"),
    [(["--wind", ""], "can't be opened"), (["--unit", "km/h"], "--unit: .* with --wind")],
)
def test_wind_flags_are_never_passed_over(flags, words):
    with pytest.raises(CommandError, match=words):
        command("simulate", FLAMENGOS, *flags)


def test_a_short_file_is_blamed_for_the_months_that_it_lacks(wind):
    wind[1].write_text("\n".join(wind[1].read_text().splitlines()[:-600]))
    with pytest.raises(
        CommandError, match="--wind: Water is needed in December, but for that period the wind"
    ):
        command("simulate", FLAMENGOS, *wind)


def test_a_years_distribution_scales_the_sites_means(tmp_path):
    path = tmp_path / "classes.csv"
    path.write_text("speed (m/s),hours\n0-4,2190\n4-8,4380\n8-12,2190\n")
    report = command("appraise", FLAMENGOS, "--wind", path, "--json")
    means = np.array(report["monthly_hub_wind_m_s"]) / report["hub_speed_factor"]
    assert np.average(means, weights=DAYS_IN_MONTH) == pytest.approx(6, abs=0.001)
    assert means[7] / means[0] == pytest.approx(3.4 / 5.0, abs=0.001)
    assert "were scaled to match it" in report["wind_notes"][-1]


def test_simulate_explains_a_pump_that_never_starts(wind):
    wind[1].write_text(re.sub(r",[\d.]+", ",5", wind[1].read_text()))
    year = command("simulate", FLAMENGOS, *wind, "--json")
    assert (year["pumped_m3"], year["rotor_diameter_m"]) == (0, 4.3)
    # 1.8 × 0.6 × 5 m/s × 0.98 at the hub.
    assert "the hub is above 5.3\u00a0m/s" in year["notes"][1]["text"]
