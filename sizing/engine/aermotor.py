"""The pumping table of the Aermotor windmills, in the maker's units and in metric ones.

Source: Aermotor Windmill Company, Aermotor Windmill Information (undated). It is for the long
stroke in winds of 15 to 20 mph. It gives no lengths of stroke, so those are model-estimated.
"""

from collections.abc import Iterator
from typing import NamedTuple

FOOT_M, INCH_MM, GALLON_M3, MPH_M_S = 0.3048, 25.4, 0.003785411784, 0.44704

WHEELS_FT = (6, 8, 10, 12, 14, 16)
STROKES_IN = {
    6: (5, 3.75),
    8: (7.125, 5.5),
    10: (9.25, 7.25),
    12: (11.25, 8.25),
    14: (13.5, 9.75),
    16: (14.875, 11.375),
}
"""The long and the short one of each wheel."""
LIFTS_FT = {
    1.875: (120, 175, 260, 390, 560, 920),
    2.25: (77, 112, 170, 250, 350, 590),
    2.5: (65, 94, 140, 210, 300, 490),
    2.75: (56, 80, 120, 180, 260, 425),
    3.5: (35, 50, 76, 115, 160, 265),
    3.75: (None, None, 65, 98, 143, 230),
}
"""The greatest lift of each wheel, by the cylinder's bore in inches."""
GALLONS_PER_HOUR = {
    1.875: (125, 180),
    2.25: (180, 260),
    2.5: (225, 325),
    2.75: (265, 385),
    3.5: (440, 640),
    3.75: (None, 730),
}
"""Of the 6 ft wheel and of all the others. The 260 is printed as 360, more than a wider bore's."""
RATED_WIND_MPH = (15, 20)
SHORT_STROKE_GAIN = 4 / 3
"""The short stroke lifts this many times as high, and as many times less water."""


class TableRow(NamedTuple):
    """One row of the pumping table, in metric units."""

    cylinder_mm: float
    stroke_mm: float
    greatest_lift_m: float
    flow_m3_per_hour: float


def inches_mm(inches: float) -> float:
    return round(inches * INCH_MM, 4)


def feet_m(feet: float) -> float:
    return round(feet * FOOT_M, 4)


def table_rows(wheel_ft: int) -> Iterator[TableRow]:
    """Yield a wheel's rows: each cylinder on the long stroke, then on the short stroke."""
    for stroke_in, gain in zip(STROKES_IN[wheel_ft], (1, SHORT_STROKE_GAIN), strict=True):
        for bore_in, lifts_ft in LIFTS_FT.items():
            lift_ft = lifts_ft[WHEELS_FT.index(wheel_ft)]
            gallons = GALLONS_PER_HOUR[bore_in][wheel_ft > 6]
            if lift_ft and gallons:
                sizes = inches_mm(bore_in), inches_mm(stroke_in), feet_m(lift_ft * gain)
                yield TableRow(*sizes, round(gallons * GALLON_M3 / gain, 4))
