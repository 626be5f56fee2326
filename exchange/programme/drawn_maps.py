"""The programme's maps as SVG, with their words in the reader's language and units."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from common.text import quantities
from exchange.programme.engine.maps import HEIGHT, WIDTH, Ring, SiteMap, maps_of, round_length
from exchange.programme.engine.places import ranges_text
from exchange.programme.engine.programme import SiteLine
from exchange.programme.words import districts_text

_SCALE_SHARE = 0.25


@dataclass(frozen=True)
class DrawnMap:
    """A map as SVG, with its caption."""

    svg: SafeString
    caption: str
    """The only place for names, which are users' text."""


def drawn_maps(lines: Sequence[SiteLine]) -> list[DrawnMap]:
    by_number = {line.number: line for line in lines}
    points = {line.number: line.place.point for line in lines if line.place.point}
    return [
        _drawn(site_map, [by_number[number] for number in site_map.dots])
        for site_map in maps_of(points)
    ]


def _drawn(site_map: SiteMap, lines: Sequence[SiteLine]) -> DrawnMap:
    view = site_map.view
    numbers = ranges_text(site_map.dots)
    title = _("All the sites")
    if site_map.letter:
        title = _("%(letter)s: sites %(numbers)s") % {"letter": site_map.letter, "numbers": numbers}
    length = round_length(quantities.shown("km", _SCALE_SHARE * view.width_km))
    context = {
        "width": WIDTH,
        "height": HEIGHT,
        "title": title,
        "map": site_map,
        "land": [_path(ring) for ring in view.land(_outlines())] if site_map.has_outline else [],
        "parallels": [(_degrees(degrees), y) for degrees, y in view.parallels()],
        "meridians": [(_degrees(degrees), x) for degrees, x in view.meridians()],
        "scale": quantities.with_unit("km", _short(length)),
        "scale_width": length / quantities.shown("km", 1) * view.per_km,
    }
    caption = " · ".join(filter(None, (title, districts_text(lines))))
    return DrawnMap(SafeString(render_to_string("exchange/programme/_map.html", context)), caption)


def _path(ring: Ring) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in ring.tolist()) + "Z"


def _short(value: float) -> str:
    return quantities.digits(value, len(f"{value:g}".partition(".")[2]))


def _degrees(value: float) -> str:
    return f"{_short(value)}°"


@cache
def _outlines() -> list[Ring]:
    file = Path(str(finders.find("vendor/natural-earth/countries.json")))
    countries = json.loads(file.read_bytes())["coordinates"]
    return [np.array(ring, dtype=float) for country in countries for ring in country]
