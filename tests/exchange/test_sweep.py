import io
import json

import pytest
from django.core.management import CommandError, call_command

from exchange.engine.sitefile import EXAMPLES_DIR

FLAMENGOS = EXAMPLES_DIR / "flamengos.toml"


def run(command, *arguments, site=FLAMENGOS):
    out = io.StringIO()
    call_command(command, str(site), *arguments, stdout=out)
    return out.getvalue()


def test_each_point_has_its_inputs_and_the_options_of_appraise():
    varied = "--vary=money.real_interest_percent=5,10", "--vary=option.Diesel pump.fuel_price=0:1:3"
    points = json.loads(run("sweep", *varied, "--json"))["points"]
    assert len(points) == 6
    today = points[4]
    assert today["inputs"] == {
        "money.real_interest_percent": 10,
        "option.Diesel pump.fuel_price": 0.5,
    }
    appraised = json.loads(run("appraise", "--json"))["options"]
    for ours, theirs in zip(today["options"], appraised, strict=True):
        assert ours.items() <= theirs.items()
        assert {"name", "annual_cost", "water_m3", "unit_cost"} <= ours.keys()
    # 1460 hours at half a litre.
    assert points[5]["options"][2]["annual_cost"] - today["options"][2][
        "annual_cost"
    ] == pytest.approx(365)


def test_the_table_marks_an_impossible_point_and_a_quote_for_another_size():
    lines = run("sweep", "--vary=wind_pump.rotor_diameter_m=4.3,6,0").splitlines()
    assert lines[-3].split()[:3] == ["4.3", "4.3", "0.364"]
    assert "another size" in lines[-2]
    assert "Impossible: wind_pump.rotor_diameter_m: Must be at least 0.1" in lines[-1]


def test_a_turbine_breaks_even_later_as_it_costs_more():
    asked = "--vary=electricity.investment=4000,7000,9000", "--result=turbine_break_even_years"
    points = json.loads(run("sweep", *asked, "--json", site=EXAMPLES_DIR / "turbine-home.toml"))[
        "points"
    ]
    years = [point["results"]["turbine_break_even_years"] for point in points]
    assert years[0] < years[1] < years[2]


def test_the_hourly_method_sees_the_tank():
    asked = "--vary=wind_pump.tank_m3=5,60", "--method=hourly", "--design=held", "--json"
    small, large = (
        p["options"][0]["unmet_percent"] for p in json.loads(run("sweep", *asked))["points"]
    )
    assert small > 2 * large


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--vary=money.interest=5"], "Did you mean money.real_interest_percent"),
        (["--vary=altitude_m"], "KEY=V1,V2"),
        (["--vary=altitude_m="], "KEY=V1,V2"),
        (["--vary=altitude_m=1,high"], "altitude_m: “high” is not a number"),
        (["--vary=altitude_m=nan"], "not a number"),
        (["--vary=altitude_m=0:9:1.5"], "steps must be a whole number"),
        (["--vary=altitude_m=0:9:1e12"], "the limit is 1000000"),
        (["--vary=altitude_m=-1e308:1e308:3", "--json"], "altitude_m: This number is too large"),
        (["--vary=money.price_year=1980.5:1983:3"], "a whole number"),
        (["--vary=water.head_loss_m=1", "--vary=water.head_loss_percent=5"], "Keep only one"),
        (["--vary=option.3.m3_per_l=1", "--vary=option.3.fuel_l_per_hour=1"], "Keep only one"),
        (["--vary=altitude_m=1"] * 5, "1 to 4 inputs"),
        (["--vary=altitude_m=1", "--result=joy"], "This result is unknown"),
        (["--vary=altitude_m=1e5"], "No point is possible. altitude_m: Must be at most 6000"),
    ],
)
def test_bad_input_is_named(arguments, said):
    with pytest.raises(CommandError, match=said):
        run("sweep", *arguments)


def test_the_table_has_no_empty_column_and_a_result_once():
    asked = "--vary=altitude_m=0", "--result=delivered_m3", "--result=delivered_m3"
    headings, rule, row = run("sweep", *asked).splitlines()[-3:]
    assert len(rule.split()) == 7
    assert row[headings.index("Cheapest") :] == "Wind pump"


def test_an_engines_given_consumption_is_said_not_to_follow_the_head():
    said = "“Diesel pump” keeps the flow or consumption"
    assert said in run("sweep", "--vary=water.pumping_height_m=40")
    assert said not in run("sweep", "--vary=water.demand_m3_per_day=40")
