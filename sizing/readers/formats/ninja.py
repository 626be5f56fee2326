"""Renewables.ninja: a turbine's output with the wind at its hub, or the weather."""

import re
from dataclasses import replace

from common.engine.messages import gettext_noop, refusal
from sizing.engine.record import WindData
from sizing.readers import units
from sizing.readers.assemble import place
from sizing.readers.document import Document
from sizing.readers.headings import Role
from sizing.readers.series import read_series
from sizing.readers.table import table_with

_KNOWN = {
    "time": "time",
    "wind_speed": "speed (m/s)",
    **dict.fromkeys(("temperature", "t2m"), "temperature (C)"),
    **dict.fromkeys(("swgdn", "irradiance_surface", "radiation_surface"), "GHI (W/m2)"),
}


def read(document: Document) -> WindData | None:
    if not document.search(r"^\W*(renewables\.ninja) ", document.first + 5):
        return None
    table = table_with(document, "time", "wind_speed")
    if table is None:
        if table_with(document, "time", "electricity") is None:
            return None
        raise refusal(
            "wind-power-only",
            gettext_noop(
                "This Renewables.ninja file has power but no wind speed. Download the wind again, "
                "with “Include raw data” ticked."
            ),
        )
    header = " ".join(document.folded[: table.start - 1])

    def stated(pattern: str) -> str:
        """Find a parameter by a pattern, since a spreadsheet may have broken its JSON."""
        found = re.search(rf"\b{pattern}[\"': ]{{1,8}}(-?\d+(?:\.\d+)?)", header)
        return found[1] if found else ""

    height_m = units.height_m(f"{stated('height') or stated('wind speed at')} m")
    headings = [
        replace(found, height_m=height_m) if found.role is Role.SPEED else found
        for found in table.described(_KNOWN)
    ]
    about = {"format": "Renewables.ninja", "measured": False, "utc_offset_hours": 0.0}
    return read_series(table, headings, place(stated("lat"), stated("lon")) | about)
