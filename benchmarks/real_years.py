"""The real hourly records that the hourly benchmarks use, each as a village water supply."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from common.engine.validation import validate
from economics.engine.description import SiteDescription
from exchange.engine.sitefile import EXAMPLES_DIR, read_tables
from sizing.engine.record import WindData
from sizing.engine.site_wind import wind_table
from sizing.readers import read_wind

YEARS = {
    "Amarillo, station": "isd-lite-amarillo-2019.txt",
    "Amarillo, model": "srw-amarillo-2012.srw",
    "Cologne": "dwd-hourly-cologne-2020.txt",
    "Denver": "epw-denver.epw",
    "Minnesota": "open-meteo-minnesota-ms.csv",
    "Piedmont": "pvgis-tmy-piedmont.csv",
    "Sand Point": "tmy3-sand-point.csv",
    "Zabol": "power-hourly-zabol-2023.csv",
}
PART_YEARS = {
    "Berlin": "open-meteo-berlin-kmh.csv",
    "Jeddah": "isd-jeddah-2023-jan-mar.csv",
    "Mossoró": "inmet-mossoro-2026.csv",
    "New York": "asos-jfk-2019-nov-2020-jan.csv",
    "Ski area": "toa5-ski-area-mph.dat",
    "South Dakota": "nrg-beresford-south-dakota.csv",
}
"""Nothing was tuned on these."""


def folder_argument(description: str | None) -> Path:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="holds the files of real_years.py")
    return Path(parser.parse_args().folder)


def real_years(folder: Path, files: dict[str, str] = YEARS) -> Iterator[tuple[str, WindData]]:
    for name, file in files.items():
        yield name, read_wind(folder / file)


def village(data: WindData, **wind_pump: Any) -> SiteDescription:
    """Flamengos in this record's wind, with the rotor that the handbook asks for."""
    tables = read_tables(EXAMPLES_DIR / "flamengos.toml")
    tables["wind"] |= wind_table(data, tables["wind_pump"]["hub_height_m"])
    means = tables["wind"]["monthly_mean_m_s"]
    tables["water"]["demand_m3_per_day"] = [15 if mean else 0 for mean in means]
    tables["wind_pump"] |= {"rotor_diameter_m": None, **wind_pump}
    return validate(SiteDescription, tables)
