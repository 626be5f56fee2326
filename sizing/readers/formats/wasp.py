"""Wind climates without times: WAsP's .tab histograms and .lib atlases (Global Wind Atlas)."""

import re
from itertools import islice

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import InputError, gettext_noop, refusal
from sizing.engine.record import Channel, Distribution, Kind, WindData
from sizing.readers.assemble import finish, place
from sizing.readers.cells import number
from sizing.readers.document import Document
from sizing.readers.speeds import FASTEST_M_S

OPEN_FARMLAND_M = 0.03
_CLASS_EDGES_M_S = np.arange(0, 50.5, 0.5)
_MOST_LINES = 5000

Line = tuple[int, list[float]]


def _numbers(text: str) -> list[float]:
    """Parse a line of numbers, or return nothing if it holds anything else."""
    text = text.replace('"', "")
    cells = re.split(
        r"[\s;]+" if re.search(r"\d[\s;]+\d", text) else r"[\s;,]+", text.strip("\t ,;")
    )
    values = [number(cell) for cell in cells[:400]]
    return [] if None in values else [value for value in values if value is not None]


def _below_title(document: Document, count: int) -> list[Line]:
    """Return the lines below the title, which may be blank."""
    lines = ((line, text) for line, text in document.lines(1) if text.strip("\t ,;"))
    return [(line, _numbers(text)) for line, text in islice(lines, count)]


def _malformed(line: int) -> InputError:
    return refusal(
        "wind-wasp-line",
        gettext_noop("Line %(line)s doesn't have the numbers that a WAsP file needs there."),
        line=line + 1,
    )


def _shares(values: list[float], line: int) -> Floats:
    if min(values) < 0 or not 0 < sum(values) < 1e12:
        raise _malformed(line)
    return np.array(values) / sum(values)


def read_tab(document: Document) -> WindData | None:
    """Read a WAsP .tab histogram.

    Position; sectors, speed factor and offset; sector shares; then a row for each class.
    """
    top = [values for _, values in _below_title(document, 4)]
    if len(top) < 4 or len(top[0]) != 3 or len(top[1]) not in (3, 4):
        return None
    (latitude, longitude, height), (sectors, factor, offset, *_) = top[:2]
    if sectors not in (len(top[2]), len(top[3]) - 1) or len(top[2]) == len(top[3]) == 3:
        return None
    lines = _below_title(document, _MOST_LINES)[2:]
    # Counts rather than shares come without the line of sector shares.
    stated = lines.pop(0) if len(top[2]) == sectors else None
    upper = 0.0
    for line, values in lines:
        if len(values) != sectors + 1 or min(values) < 0 or not upper < values[0] * factor < 1000:
            raise _malformed(line)
        upper = values[0] * factor
    grid = np.array([values for _, values in lines])
    totals = grid[:, 1:].sum(axis=0)
    _shares(list(totals), lines[0][0])
    sector_shares = _shares(stated[1] if stated else list(totals), (stated or lines[0])[0])
    within = np.divide(grid[:, 1:], totals, out=np.zeros_like(grid[:, 1:]), where=totals > 0)
    if stated and np.median(totals[totals > 0]) < 980 and abs(totals.max() - 1000) < 20:
        raise _malformed(lines[-1][0] + 1)
    distribution = Distribution(
        np.concatenate([[0], grid[:, 0] * factor]),
        _shares(list(within @ sector_shares), lines[0][0]),
        sector_shares=sector_shares,
        first_sector_deg=offset % 360,
    )
    if distribution.mean_m_s > FASTEST_M_S:
        raise _malformed(lines[0][0])
    channel = Channel(
        "Speed", height if 0 < height <= 1000 else None, distributions=(distribution,)
    )
    # Map coordinates in metres are common here, and one of the two may pass for degrees.
    position = (
        place(str(latitude), str(longitude))
        if abs(latitude) <= 90 and abs(longitude) <= 360
        else {}
    )
    about = position | {"format": "WAsP .tab", "station": document.head[0]}
    return finish(document, Kind.DISTRIBUTION, [channel], about)


def read_lib(document: Document) -> WindData | None:
    """Read a WAsP .lib atlas.

    For each roughness: sector shares, then Weibull A and k for each height.
    """
    top = [values for _, values in _below_title(document, 4)]
    if len(top) < 4 or len(top[0]) != 3 or [len(top[1]), len(top[2])] != top[0][:2]:
        return None
    sectors = top[0][2]
    if not sectors.is_integer() or not 4 <= sectors <= 360 or len(top[3]) == 3:
        return None
    _, (roughness_line, roughnesses), (height_line, heights), *lines = _below_title(
        document, _MOST_LINES
    )
    if not roughnesses or min(roughnesses) < 0:
        raise _malformed(roughness_line)
    if not heights or not all(0 < height <= 1000 for height in heights):
        raise _malformed(height_line)
    per_roughness = 1 + 2 * len(heights)
    rows = _rows(lines, int(sectors), len(roughnesses) * per_roughness)
    chosen = _roughness(document, roughnesses)
    (share_line, shares), *weibull = rows[chosen * per_roughness : (chosen + 1) * per_roughness]
    sector_shares = _shares(shares, share_line)
    channels = [
        Channel(f"{height:g} m", height, distributions=(_weibull(sector_shares, scale, shape),))
        for height, scale, shape in zip(heights, weibull[::2], weibull[1::2], strict=True)
    ]
    title = document.head[0]
    found = re.search(r"<coordinates>([^,<]*),([^,<]*)", title)
    about = (place(found[2], found[1]) if found else {}) | {
        "format": "WAsP .lib",
        "station": title.partition("<")[0],
        "roughness_m": roughnesses[chosen],
        "measured": False if "wind atlas" in title.lower() else None,
    }
    return finish(document, Kind.DISTRIBUTION, channels, about)


def _rows(lines: list[Line], sectors: int, count: int) -> list[Line]:
    """Rows of one value a sector, which may run over several lines."""
    rows: list[Line] = []
    row: list[float] = []
    for line, values in lines:
        row += values
        if not values or len(row) > sectors:
            raise _malformed(line)
        if len(row) == sectors:
            rows.append((line, row))
            row = []
        if len(rows) == count:
            return rows
    raise _malformed(lines[-1][0] + 1)


def _roughness(document: Document, roughnesses: list[float]) -> int:
    wanted = document.choices.roughness_m
    wanted = OPEN_FARMLAND_M if wanted is None else wanted
    # Roughness acts through its logarithm, and WAsP's class 0, water, stands for 0.0002 m.
    logarithms = np.log(np.maximum([wanted, *roughnesses], 0.0002))
    chosen = int(np.argmin(np.abs(logarithms[1:] - logarithms[0])))
    document.note(
        "wind-roughness-class",
        gettext_noop("Speeds are for a roughness length of %(roughness_m)s. The file has %(all)s."),
        roughness_m=roughnesses[chosen],
        all="; ".join(f"{roughness:g} m" for roughness in roughnesses),
    )
    return chosen


def _weibull(sector_shares: Floats, scale: Line, shape: Line) -> Distribution:
    used = sector_shares > 0
    a, k = np.where(used, scale[1], 1.0), np.where(used, shape[1], 2.0)
    if not ((a > 0) & (a < FASTEST_M_S)).all():
        raise _malformed(scale[0])
    if not ((k >= 0.3) & (k < 30)).all():
        raise _malformed(shape[0])
    with np.errstate(over="ignore"):
        faster = np.exp(-((_CLASS_EDGES_M_S[:, None] / a) ** k)) @ sector_shares
    return Distribution(
        _CLASS_EDGES_M_S,
        _shares(list(np.maximum(-np.diff(faster), 0)), scale[0]),
        sector_shares=sector_shares,
        weibull_a_m_s=a,
        weibull_k=k,
    )
