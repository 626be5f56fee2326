"""The functions of `import windwell`, whose results have the commands' JSON keys as attributes."""

from collections.abc import Collection
from dataclasses import replace
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from common.engine.messages import Message
from common.engine.units import decimals_for, percent_decimals, unit_of
from economics.engine import appraisal
from economics.engine.answers import answer
from economics.engine.description import SiteDescription
from economics.engine.systems import recommend as systems
from economics.engine.verdict import give_verdict
from exchange.engine import sitefile
from exchange.engine.recommendation import recommendation_summary
from exchange.engine.summary import appraisal_summary
from exchange.engine.wind_file import site_on_wind_file
from sizing import readers
from sizing.engine.record import WindData


def read_site(path: str | PathLike[str]) -> SiteDescription:
    """Read a site file. Raises InputError, which names each fault."""
    return sitefile.read_site(Path(path))


def read_wind(path: str | PathLike[str], **choices: Any) -> WindData:
    """Read a wind file. `choices`, such as `unit` or `height_m`, supply what the file omits."""
    return readers.read_wind(Path(path), readers.Choices(**choices))


def recommend(
    site: SiteDescription,
    wind: WindData | None = None,
    *,
    catalogue: bool = False,
    makes: str | Collection[str] = (),
    prototypes: bool = False,
) -> SimpleNamespace:
    """Size and rank every system for the site's reliability target, as `windwell recommend` does.

    `catalogue` allows only catalogue sizes. `makes` and `prototypes` choose among the catalogue's
    windmills, and either of them implies `catalogue`.
    """
    makes = [makes] if isinstance(makes, str) else makes
    site, wind = _with(site, wind)
    if catalogue or makes or prototypes:
        site = systems.kept_to_catalogue(site, makes, prototypes)
    found = systems.recommend(site, wind)
    return _answer(recommendation_summary(site, found, _say), wind)


def appraise(site: SiteDescription, wind: WindData | None = None) -> SimpleNamespace:
    """Size and cost each pump by the handbook's monthly method, as `windwell appraise` does."""
    site, wind = _with(site, wind)
    found = appraisal.appraise(site)
    verdict, answers = give_verdict(site, found), answer(site, found)
    return _answer(appraisal_summary(site, found, verdict, answers, _say), wind)


def _say(message: Message) -> str:
    """Return a message in English, with each quantity rounded as the pages round it."""

    def rounded(name: str, value: Any) -> Any:
        if not isinstance(value, float) or not (unit := unit_of(name)).symbol or "price" in name:
            return value
        if unit.symbol == "%":
            return round(value, percent_decimals(value))
        return round(value, decimals_for(value, unit.decimals))

    return str(replace(message, values={k: rounded(k, v) for k, v in message.values.items()}))


def _with(site: SiteDescription, wind: WindData | None) -> tuple[SiteDescription, WindData | None]:
    if wind is None:
        return site, None
    return site_on_wind_file(site.model_dump(exclude_unset=True, exclude_none=True), wind)


def _answer(summary: dict[str, Any], wind: WindData | None) -> SimpleNamespace:
    notes = [_say(note) for note in wind.notes] if wind else []
    found: SimpleNamespace = _with_attributes(summary | {"wind_notes": notes})
    return found


def _with_attributes(value: Any) -> Any:
    if isinstance(value, dict):
        return SimpleNamespace(**{key: _with_attributes(inner) for key, inner in value.items()})
    return [_with_attributes(inner) for inner in value] if isinstance(value, list) else value
