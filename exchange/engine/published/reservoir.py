"""Marchesini and Postma's rotor from speed classes, and its reservoir (their 3.4 and 3.5)."""

from collections.abc import Iterator

from common.engine.validation import validate
from exchange.engine.published.figure import Figure, Group
from sizing.engine.speed_classes import ClassTable, reservoir_m3, shortfall_m3, size_from_classes

DEMAND_M3_PER_DAY = 34.5
SUPPLY_M3 = (
    *(25.9, 25.7, 4.4, 10.3, 22.3, 14.4, 9.1, 9.8, 46.9, 18.1, 61.1, 77.0, 77.8, 68.7, 67.0),
    *(25.9, 26.2, 23.2, 25.4, 15.7, 16.1, 38.4, 4.2, 7.1, 31.3, 4.9, 65.3, 90.7, 50.6, 54.3),
)
"""Table 3.5: each day of April at Hambantota, with a rotor of 2.2 m."""
RESERVOIRS_M3 = {2.2: 161.1, 3.0: 76.3, 3.5: 40.4}
"""By the rotor's diameter."""
SHORTFALLS_M3 = {80: 159.2, 40: 239.2}
"""By the reservoir, from a plain balance of Table 3.5."""
_DIAMETERS_M = {15: (6.10, 4.58, 3.60), 10: (4.98, 3.74, 2.94), 5: (3.53, 2.65, 2.08)}
"""Table 3.7: by head, for useful winds that average 4.5, 5.5 and 6.5 m/s."""


def figures() -> list[Figure]:
    return [*_reservoirs(), *_diameters()]


def supply_m3(rotor_m: float) -> list[float]:
    return [day * (rotor_m / 2.2) ** 2 for day in SUPPLY_M3]


def _reservoirs() -> Iterator[Figure]:
    group = Group("M", "Tables 3.5 and 3.8: the reservoir")
    for rotor_m, published in RESERVOIRS_M3.items():
        remark = " (printed as 74.1, from a supply scaled by 1.89 for 1.86)" if rotor_m == 3 else ""
        name = f"Reservoir for a {rotor_m} m rotor, m³{remark}"
        computed = reservoir_m3(supply_m3(rotor_m), DEMAND_M3_PER_DAY)
        yield group.check(name, published, computed, within=0.1)
    for (tank_m3, balance), printed in zip(SHORTFALLS_M3.items(), (107.1, 176.0), strict=True):
        name = f"Shortfall with {tank_m3} m³, m³ (printed as {printed}, with failed plots given up)"
        computed = shortfall_m3(SUPPLY_M3, DEMAND_M3_PER_DAY, tank_m3)
        yield group.check(name, balance, computed, within=0.1)


def _diameters() -> Iterator[Figure]:
    group = Group("M", "Table 3.7: the rotor from speed classes")
    for head_m, row in _DIAMETERS_M.items():
        for mean_m_s, published in zip((4.5, 5.5, 6.5), row, strict=True):
            table = {
                "speeds_m_s": [mean_m_s - 1, mean_m_s, mean_m_s + 1],
                "months": [{"month": 6, "demand_m3": 86.4, "hours": [[4, 4, 4]]}],
                "total_head_m": head_m,
            }
            computed = size_from_classes(validate(ClassTable, table)).required_rotor_diameter_m
            name = f"Rotor for {head_m} m of head at {mean_m_s} m/s, m"
            yield group.check(name, published, computed, percent=1)
