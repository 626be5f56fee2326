"""The break-even tables of Marchesini and Postma (1978), and the example of Mueller (1984)."""

from collections.abc import Iterator

from economics.engine import screening
from economics.engine.appraisal import appraise
from economics.engine.breakeven import EngineAgainstWind, engines_against_wind
from exchange.engine.published.cases import option, plain_site
from exchange.engine.published.figure import Figure, Group
from exchange.engine.published.tables import printed_table

VOLUMES_M3 = (2000, 5000, 10_000, 15_000, 20_000, 25_000, 30_000, 35_000)
# Table 3.9: investment, life, and the water lifted by a litre or a kWh. Then 1978's price.
ENGINES = {
    "diesel": (1170, 20, {"m3_per_l": 23}, 0.25),
    "petrol": (515, 7, {"m3_per_l": 15}, 0.48),
    "electric": (655, 10, {"m3_per_kwh": 17}, 0.075),
}
# Cells that don't follow from the publication's own inputs:
# (table, engine, investment, life, maintenance) and their volumes.
WRONG_CELLS = {
    ("3.16", "diesel", 1400, 15, 5): (2000, 5000),
    ("3.16", "diesel", 1400, 20, 5): (2000,),
    ("3.16", "diesel", 700, 5, 5): (2000, 5000),
    ("3.16", "diesel", 2800, 10, 5): (35_000,),
    ("3.16", "electric", 1400, 20, 5): (5000,),
    ("3.17", "petrol", 700, 25, 10): VOLUMES_M3,
    ("3.17", "electric", 700, 25, 10): (15_000,),
}


def figures() -> Iterator[Figure]:
    yield from _volumes()
    yield from _prices()
    engine_cost = screening.engine_cost_per_hydraulic_kwh(5.20, 0.025, electric=False)
    speed = screening.break_even_wind_speed_m_s(2570, 5, engine_cost)
    yield Group("F", "Section 3.1.1").check("break-even wind speed, m/s", 2.98, speed, percent=2)


def _against_wind(
    engine: str, investment: int, life_years: int, upkeep_percent: int, interest_percent: int = 10
) -> EngineAgainstWind:
    price, life, consumption, _ = ENGINES[engine]
    wind = {"investment": investment, "life_years": life_years}
    options = [
        option("wind", {**wind, "maintenance_percent": upkeep_percent}),
        option(
            engine,
            {"investment": price, "life_years": life, "maintenance_percent": 5},
            **consumption,
        ),
    ]
    site = plain_site(26, 13, interest_percent=interest_percent, option=options)
    return engines_against_wind(site, appraise(site))[0]


def _volumes() -> Iterator[Figure]:
    summary = Group("M", "Table S.3, break-even volume")
    mended = Group("M", "Table 3.15, break-even volume")
    for group, wind, published in (
        (summary, (2800, 25, 5), {"diesel": 23_200, "petrol": 9900, "electric": 69_900}),
        (summary, (1400, 25, 10), {"diesel": 9000, "petrol": 5100, "electric": 35_000}),
        (summary, (700, 10, 15), {"diesel": 2100, "petrol": 2700, "electric": 17_900}),
        (mended, (1400, 25, 5), {"diesel": 2600}),
    ):
        for engine, volume_m3 in published.items():
            computed = _against_wind(engine, *wind).volume_at(ENGINES[engine][3])
            name = f"US$ {wind[0]} windmill against {engine}, m³ a year"
            name += " (misprinted 3,250)" if group is mended else ""
            yield group.check(name, volume_m3, computed, percent=2)


def _prices() -> Iterator[Figure]:
    """Yield the break-even prices, which the tables print in cents, or as "neg" if negative."""
    for row in printed_table("break-even-prices"):
        group = Group("M", f"Table {row['table']}, break-even energy price")
        keys = ("investment", "life_years", "maintenance_percent", "interest_percent")
        investment, life, upkeep, interest = (int(row[key]) for key in keys)
        engine = _against_wind(row["engine"], investment, life, upkeep, interest)
        wrong = WRONG_CELLS.get((row["table"], row["engine"], investment, life, upkeep), ())
        for volume_m3 in (volume for volume in VOLUMES_M3 if volume not in wrong):
            name = (
                f"{row['engine']}, US$ {investment}, {life} years, {upkeep}% upkeep, "
                f"{interest}% interest, {volume_m3} m³"
            )
            printed, price = row[str(volume_m3)], engine.price_at(volume_m3)
            if printed == "neg":
                yield group.check(f"{name}, is negative (1 = yes)", 1, price < 0)
            else:
                yield group.check(f"{name}, US$", int(printed) / 100, price, within=0.01, percent=2)
