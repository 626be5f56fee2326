"""The catalogue's windmills, compared with their maker's table and published starting speeds."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from common.engine.validation import validate
from exchange.engine.published.figure import Figure, Group
from sizing.engine.aermotor import MPH_M_S
from sizing.engine.catalogue import CatalogueEntry, shipped_catalogue
from sizing.engine.description import PhysicalSite, WindPump
from sizing.engine.design import design_wind_pump
from sizing.engine.kinds.cylinders import Cylinders
from sizing.engine.kinds.sizes import Market
from sizing.engine.lift_limit import Row
from sizing.engine.machine import Machine, build_machine

AIM_PERCENT = 10
_STARTS_M_S = (6 * MPH_M_S, 8 * MPH_M_S)
_FITTED = {
    "Aermotor 6 ft": " (its gearing is fitted to these)",
    "Aermotor 8 ft": " (the tip speed ratio of all is fitted to these)",
}


def figures() -> list[Figure]:
    entries = [entry for entry in shipped_catalogue() if entry.pumping_table]
    return [*(figure for entry in entries for figure in _flows(entry)), *_starts(entries)]


def _machine(entry: CatalogueEntry, row: Row) -> Machine:
    """Return a windmill at sea level and at the row's greatest lift, all of it in the well."""
    bore_mm, stroke_mm, lift_m, _ = row
    tables = {
        "name": entry.name,
        "water": {"demand_m3_per_day": 1, "pumping_height_m": lift_m},
        "wind": {"monthly_mean_m_s": 5, "air_density_kg_m3": 1.225},
        "wind_pump": entry.fitted_to(WindPump(), lift_m),
    }
    site = validate(PhysicalSite, tables)
    design = design_wind_pump(site)
    cylinders = Cylinders.of(site, design, Market())
    assert cylinders is not None
    speed_m_s = cylinders.speed_m_s(entry.rotor_diameter_m, bore_mm, stroke_mm)
    return build_machine(site, replace(design, design_wind_speed_m_s=speed_m_s))


def _flows(entry: CatalogueEntry) -> Iterator[Figure]:
    fitted = _FITTED.get(entry.name, "")
    group = Group("A", f"{entry.name}: flow in a wind of {entry.table_wind_m_s:.1f} m/s{fitted}")
    for row in entry.pumping_table:
        flows = _machine(entry, row).free_flow_m3_per_day(np.array([entry.table_wind_m_s]))
        name = f"Cylinder {row[0]:.0f} mm, stroke {row[1]:.0f} mm, lift {row[2]:.0f} m, m³/h"
        yield group.check(name, row[3], flows[0, 0] / 24, percent=AIM_PERCENT)


def _starts(entries: list[CatalogueEntry]) -> Iterator[Figure]:
    low, high = _STARTS_M_S
    for title, key in (("starts from rest", "start_m_s"), ("stops once running", "stop_m_s")):
        group = Group("W", f"Wind in which a fully loaded mill {title}, against 6 to 8 mph")
        for entry in entries:
            speed_m_s = getattr(_machine(entry, entry.pumping_table[0]), key)[0, 0]
            name = f"{entry.name}, with the table's first cylinder at its greatest lift, m/s"
            yield group.check(name, (low + high) / 2, speed_m_s, within=(high - low) / 2)
