"""The tables of crops, animals, windmills and equipment, against their sources and trade sizes."""

import itertools
import math

import numpy as np
import pytest

from sizing.engine import aermotor
from sizing.engine.catalogue import shipped_catalogue
from sizing.engine.crops import CROPS, IRRIGATION_METHODS, LIVESTOCK
from sizing.engine.demand import daily_kc
from sizing.engine.drop_pipe import DROP_PIPES, drop_pipe_for
from sizing.engine.kinds.array import Array, sold_arrays_wp
from sizing.engine.kinds.generators import largest_motor_kw, starting_kw
from sizing.engine.kinds.submersible import Submersible, sold_motor_kw
from sizing.engine.piston import CYLINDERS_MM, STROKES_MM
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.seed_pumps import PROTOTYPES, SOLD
from sizing.engine.trade_sizes import pipe_bores_mm, tank_volumes_m3

FOOT_M, INCH_MM = 0.3048, 25.4
GALLON_M3 = 231 * 0.0254**3

# Allen et al. (1998), Table 12: initial, mid-season and final Kc. Of a range, the middle.
KC = {
    "banana": (1.0, 1.2, 1.1),
    "beans-dry": (0.4, 1.15, 0.35),
    "beans-green": (0.5, 1.05, 0.9),
    "cabbage carrot": (0.7, 1.05, 0.95),
    "cassava": (0.3, 0.8, 0.3),
    "citrus": (0.7, 0.65, 0.7),
    "cotton": (0.35, (1.15 + 1.2) / 2, (0.7 + 0.5) / 2),
    "cucumber": (0.6, 1.0, 0.75),
    "eggplant pepper": (0.6, 1.05, 0.9),
    "groundnut": (0.4, 1.15, 0.6),
    "lettuce": (0.7, 1.0, 0.95),
    "maize": (0.3, 1.2, 0.35),
    "millet": (0.3, 1.0, 0.3),
    "onion": (0.7, 1.05, 0.75),
    "potato": (0.5, 1.15, 0.75),
    "rice": (1.05, 1.2, (0.9 + 0.6) / 2),
    "sorghum": (0.3, (1.0 + 1.1) / 2, 0.55),
    "soybean": (0.4, 1.15, 0.5),
    "sweet-potato": (0.5, 1.15, 0.65),
    "tomato": (0.6, 1.15, (0.7 + 0.9) / 2),
    "watermelon": (0.4, 1.0, 0.75),
    "wheat": (0.3, 1.15, 0.4),
}
# Aermotor Windmill Information: by bore in inches, the US gal/h of the 6 ft wheel and of the
# others, and then the greatest lift in feet of the wheels of 6 to 16 ft.
AERMOTOR = {
    1.875: (125, 180, 120, 175, 260, 390, 560, 920),
    2.25: (180, 260, 77, 112, 170, 250, 350, 590),
    2.5: (225, 325, 65, 94, 140, 210, 300, 490),
    2.75: (265, 385, 56, 80, 120, 180, 260, 425),
    3.5: (440, 640, 35, 50, 76, 115, 160, 265),
    3.75: (None, 730, None, None, 65, 98, 143, 230),
}


def is_multiple(value, step, error=1e-6):
    return abs(value - step * round(value / step)) <= error


def test_each_crop_passes_through_its_published_coefficients():
    published = {key: kc for keys, kc in KC.items() for key in keys.split()}
    assert published.keys() == CROPS.keys()
    for key, crop in CROPS.items():
        days = daily_kc(crop)
        assert (days[0], days[-crop.late_days - 1], days[-1]) == pytest.approx(published[key]), key


def test_animals_and_irrigation_take_the_middle_of_the_handbooks_ranges():
    """Van Meel and Smulders (1989), Tables 3.3 and 2.3."""
    assert {key: species.water_l_per_day for key, species in LIVESTOCK.items()} == {
        **{"camels": 65, "horses": 35, "cattle": 30, "milk-cows": 85, "sheep-goats": 3},
        **{"pigs": 4.5, "sows": 25, "poultry": 0.25},
    }
    percents = {key: one.application_efficiency_percent for key, one in IRRIGATION_METHODS.items()}
    assert percents == {"furrow": 55, "basin": 70, "drip": 85, "sprinkler": 70}


@pytest.mark.parametrize(
    ("name", "ratios", "peaks"),
    [
        ("classical-deep-well", (0.6, 0.40, 1.2, 1.8), (0, 0.15, 0.20, 0.30)),
        ("classical-balanced", (0.7, 0.55, 1.0, 1.6), (0, 0.15, 0.20, 0.30)),
        ("starting-nozzle", (1.0, 0.90, 0.8, 1.2), (0, 0.13, 0.18, 0.27)),
        ("ideal", (1.3, 1.20, 0.7, 0.7), (0, 0.13, 0.18, 0.27)),
        ("rotating-mechanical", (1.2, 0.80, 2 / 3, 2 / 3), (0.20,) * 4),
        ("rotating-electric", (1.2, 0.80, 2 / 3, 2 / 3), (0.075,) * 4),
    ],
)
def test_the_types_of_wind_pump_follow_the_handbooks_tables_2_2_and_b_1(name, ratios, peaks):
    kind = PUMP_TYPES[name]
    found = kind.design_speed_ratio, kind.energy_coefficient, kind.stop_ratio, kind.start_ratio
    assert found == ratios
    between = [(low + high) / 2 for low, high in itertools.pairwise(peaks)]
    found = [kind.peak_power_coefficient(head_m) for head_m in (1.5, 6.5, 15, 100)]
    assert found == pytest.approx([*between, peaks[-1]])
    assert kind.volumetric_efficiency == (0.8 if name == "starting-nozzle" else 0.9)


@pytest.mark.parametrize(("column", "wheel_ft"), list(enumerate((6, 8, 10, 12, 14, 16))))
def test_an_aermotor_has_its_makers_table(column, wheel_ft):
    """The short stroke lifts a third higher, and gives a quarter less water."""
    [entry] = [e for e in shipped_catalogue() if e.name == f"Aermotor {wheel_ft} ft"]
    long = np.array(
        [
            (inches * INCH_MM, row[2 + column] * FOOT_M, row[min(column, 1)] * GALLON_M3)
            for inches, row in AERMOTOR.items()
            if row[2 + column]
        ]
    )
    table = np.array(entry.pumping_table)
    assert table[:, [0, 2, 3]] == pytest.approx(np.vstack([long, long * (1, 4 / 3, 3 / 4)]), 1e-3)
    assert table[-1, 1] / table[0, 1] == pytest.approx(3 / 4, abs=0.04)
    assert table[0, 1] <= wheel_ft * INCH_MM
    assert entry.rotor_diameter_m == pytest.approx(wheel_ft * FOOT_M)
    assert entry.table_wind_m_s == pytest.approx(17.5 * 1609.344 / 3600)


def test_the_prototypes_have_the_rotors_that_mueller_1984_lists():
    assert {p["name"]: (p["rotor_diameter_m"], p["tip_speed_ratio"]) for p in PROTOTYPES} == {
        **{"CWD 2740": (2.74, 2), "CWD 4000": (4, 2), "WEU I": (3, 2), "WEU II": (5, 2)},
        **{"Cretan": (6, 1), "CWD 5000 HW": (5, 2), "CWD 5000 LW": (5, 2), "CWD 2000": (2, 2)},
    }
    assert [mill["rotor_diameter_m"] for mill in SOLD[-2:]] == pytest.approx([7.3152, 7.62])


def test_pistons_come_in_inch_sizes_to_the_nearest_millimetre():
    strokes_mm = {*STROKES_MM, *(mm for mill in PROTOTYPES for mm in mill["strokes_mm"])}
    bores_mm = {*CYLINDERS_MM, *(mm for mill in PROTOTYPES for mm in mill["cylinders_mm"])}
    assert [mm for mm in strokes_mm if not is_multiple(mm, INCH_MM / 2, 0.51)] == []
    assert [mm for mm in bores_mm if not is_multiple(mm, INCH_MM / 8, 0.51)] == []
    assert aermotor.inches_mm(1.875) == 47.625


def test_drop_pipes_are_schedule_40():
    """Outside diameter and wall, in inches."""
    outside = np.array([1.66, 1.9, 2.375, 2.875, 3.5, 4, 4.5, 5.563, 6.625, 8.625, 10.75, 14])
    wall = np.array([140, 145, 154, 203, 216, 226, 237, 258, 280, 322, 365, 438]) / 1000
    found = np.array([(pipe.outside_mm, pipe.inside_mm) for pipe in DROP_PIPES]) / INCH_MM
    assert found[:, 0] == pytest.approx(outside, abs=0.005)
    assert found[:, 1] == pytest.approx(outside - 2 * wall, abs=0.005)
    # An 8 in pipe has a bore of 7.981 in, so an 8 in plunger needs the next size.
    assert drop_pipe_for(8 * INCH_MM).name.startswith("10 in")
    assert drop_pipe_for(7.75 * INCH_MM).name.startswith("8 in")


@pytest.mark.parametrize(
    ("sizes", "least", "most"),
    [
        (np.array(tank_volumes_m3("metric")), 0.25, 250),
        (np.array(tank_volumes_m3("us")) / GALLON_M3, 100, 65_000),
        (np.array(pipe_bores_mm("metric")), 20, 500),
        (np.array(pipe_bores_mm("us")) / INCH_MM, 0.75, 20),
    ],
    ids=["m³", "gallons", "mm", "inches"],
)
def test_trade_sizes_are_round_numbers_that_rise_in_useful_steps(sizes, least, most):
    assert (sizes[0], sizes[-1]) == pytest.approx((least, most))
    steps = (sizes[1:] / sizes[:-1]).round(6)
    assert 1.2 <= steps.min() < steps.max() <= 2
    # Two significant digits, or a quarter such as 1.25 or 125.
    leading = sizes / 10 ** np.floor(np.log10(sizes) + 1e-9)
    assert [x for x in leading if not (is_multiple(x, 0.1) or is_multiple(x, 0.25))] == []


def test_a_generator_starts_the_motors_in_franklin_electrics_table():
    """AIM manual, Table 5, for internally regulated sets."""
    motors_kw = [0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3.7, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37]
    motors_kw += [45, 55, 75, 93, 110, 130, 150]
    sets_kw = [1.2, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 150]
    sets_kw += [175, 200, 250, 275]
    assert starting_kw([0.125, *motors_kw]).tolist() == pytest.approx([0.6, *sets_kw])
    assert list(map(largest_motor_kw, sets_kw)) == pytest.approx(motors_kw)


def test_a_motor_is_rounded_up_to_the_next_usual_horsepower():
    """Motors of 1/2 to 3 hp, and of 7.5 to 25 hp, are sold under their power in kW, within 3%."""
    shaft_kw = 0.7457 * np.array([0.5, 0.75, 1, 1.5, 2, 3, 7.5, 10, 15, 20, 25])
    ratings_kw = sold_motor_kw(0.97 * shaft_kw)
    assert ratings_kw == pytest.approx(shaft_kw, rel=0.03)
    assert (sold_motor_kw(ratings_kw) == ratings_kw).all()
    assert (sold_motor_kw(1.001 * ratings_kw) > ratings_kw).all()


def test_a_short_cable_carries_what_iec_60364_allows():
    """Three loaded copper cores in PVC, in free air. The 18.5 A of 1.5 mm² is rounded down."""
    sections_mm2 = (1.5, 2.5, 4, 6, 10, 16, 25, 35, 50, 70, 95, 120, 150, 185, 240)
    most_amps = (18, 25, 34, 43, 60, 80, 101, 126, 153, 196, 238, 276, 319, 364, 430)

    def cable(amps):
        # Three phases of 400 V, a power factor of 0.85 and a motor of 80%.
        return Submersible(amps * math.sqrt(3) * 400 * 0.85 * 0.8 / 1000, 10, 10, 1).cable

    assert [cable(amps - 0.01) for amps in most_amps] == [(1, mm2) for mm2 in sections_mm2]
    thicker = [(1, mm2) for mm2 in sections_mm2[1:]]
    assert [cable(amps + 0.01) for amps in most_amps] == [*thicker, (2, 95)]


def test_the_smallest_arrays_are_the_fewest_whole_panels():
    """Strings of 50 Wp stop at five panels, and those of 100 Wp at seven."""
    arrays = [Array.of(peak_wp) for peak_wp in sold_arrays_wp(50, 1400)]
    assert [(array.panels, array.panel_wp, array.volts) for array in arrays] == [
        *((1, 50, 18), (2, 50, 36), (3, 50, 54), (2, 100, 36), (5, 50, 90), (3, 100, 54)),
        *((4, 100, 72), (5, 100, 90), (3, 200, 111), (7, 100, 126), (4, 200, 148)),
        *((3, 330, 111), (6, 200, 222), (4, 330, 148), (7, 200, 259)),
    ]
