"""The wind record of one cell, checked by the same rules as a table of ERA5's values."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from common.engine.arrays import Floats, Times
from common.engine.messages import gettext_noop, refusal
from sizing.engine.record import WindData
from sizing.readers import components, units
from sizing.readers.assemble import Series, time_series
from sizing.readers.cells import fold
from sizing.readers.choices import Choices
from sizing.readers.document import Document
from sizing.readers.formats import era5
from sizing.readers.grids.area import Cell
from sizing.readers.headings import Heading, Role, meaning

COMPONENTS = {10.0: ("u10", "v10"), 100.0: ("u100", "v100")}
"""By height in metres."""
_DULLEST_J_M2_PER_DAY = 2e6
"""A monthly mean of hourly sums stays under this. That of daily sums exceeds it in summer."""


def record_of(
    cell: Cell,
    times: Times,
    values: Mapping[str, Floats],
    stated_units: Mapping[str, str],
    monthly: bool,
) -> WindData:
    winds = list(_winds(values, stated_units))
    speeds = [series for series in winds if series[0].role is Role.SPEED]
    if all(np.isnan(readings).all() for _, readings in speeds):
        text = gettext_noop(
            "The grid cell at %(point)s is empty. ERA5-Land has no values over the sea and large "
            "lakes. For a site on a shore, download ERA5 instead."
        )
        raise refusal("grid-empty-cell", text, point=str(cell))
    others = [series for series in winds if series[0].role is Role.DIRECTION]
    others += _air_and_sun(values, stated_units, monthly)
    document = Document(b"", Choices(), lambda _: None)
    text = gettext_noop("The values are from the grid cell whose centre is at %(point)s.")
    document.note("grid-cell", text, point=str(cell))
    record = time_series(document, times, speeds, others, era5.ABOUT | cell._asdict(), 0, monthly)
    if any(heading.label != "si10" for heading, _ in speeds):
        record = components.with_component_notes(record)
    return era5.with_hourly_sun(record)


def speed_unit(name: str, stated_units: Mapping[str, str]) -> str:
    stated = stated_units[name]
    if unit := units.speed_unit(fold(stated or "m/s"))[0]:
        return unit
    text = gettext_noop("The unit of “%(name)s” is “%(unit)s”, which is not a unit of speed.")
    raise refusal("grid-unit", text, name=name, unit=stated)


def _winds(values: Mapping[str, Floats], stated_units: Mapping[str, str]) -> Iterator[Series]:
    if "si10" in values:
        yield Heading("si10", Role.SPEED, speed_unit("si10", stated_units), 10.0), values["si10"]
    for height_m, (u, v) in COMPONENTS.items():
        if u not in values:
            continue
        label, both = f"{u}, {v}", (values[u], values[v])
        if not (height_m == 10 and "si10" in values):
            speed = Heading(label, Role.SPEED, speed_unit(u, stated_units), height_m)
            yield speed, components.speed_of(*both)
        yield Heading(label, Role.DIRECTION, height_m=height_m), components.direction_of(*both)


def _air_and_sun(
    values: Mapping[str, Floats], stated_units: Mapping[str, str], monthly: bool
) -> Iterator[Series]:
    """Yield the temperature and the radiation. One without a unit gets only a note."""
    if "t2m" in values:
        air = meaning("t2m", era5.KNOWN["t2m"])
        if stated := fold(stated_units["t2m"].replace("_", " ")):
            air = replace(air, unit=units.temperature_unit(stated))
        yield air, values["t2m"]
    if "ssrd" in values:
        sun, joules = meaning("ssrd", era5.KNOWN["ssrd"]), values["ssrd"]
        in_joules = fold(stated_units["ssrd"] or "J").startswith("j")
        if not in_joules or (monthly and not (joules > _DULLEST_J_M2_PER_DAY).any()):
            sun = replace(sun, energy=None)
        # Packed into 16 bits, the night's zero may come back a little below it.
        yield sun, np.where((joules < 0) & (joules > -era5.ROUNDING_J_M2), 0, joules)
