"""Recognising what a column contains from its heading."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

from common.engine.arrays import Floats
from sizing.readers import units
from sizing.readers.cells import direction, fold


class Role(Enum):
    """The quantity that a column contains, such as a speed, a direction or a time."""

    STAMP = auto()
    YEAR = auto()
    MONTH = auto()
    DAY = auto()
    DAY_OF_YEAR = auto()
    HOUR = auto()
    MINUTE = auto()
    SPEED = auto()
    NOT_MEAN = auto()
    """A gust, maximum, minimum or deviation of the speed."""
    DIRECTION = auto()
    TEMPERATURE = auto()
    IRRADIANCE = auto()
    STATION = auto()
    NAME = auto()
    LATITUDE = auto()
    LONGITUDE = auto()
    ALTITUDE = auto()
    OTHER = auto()
    """Known to be none of the above."""
    UNKNOWN = auto()


TIME_ROLES = {Role.STAMP, Role.YEAR, Role.MONTH, Role.DAY, Role.DAY_OF_YEAR, Role.HOUR}


@dataclass(frozen=True)
class Formula:
    """A quantity worked out from several cells of a row, such as a value and its quality code."""

    inputs: Mapping[int, Callable[[str], float] | None]
    """Each column, with what turns its text into a number. None is for plain readings."""
    combine: Callable[..., Floats]
    """Takes one array for each input, in their order."""


@dataclass(frozen=True)
class Heading:
    """A column's label, role, unit and height, and how to parse its cells."""

    label: str
    role: Role
    unit: str | None = None
    """Of a speed or a temperature."""
    height_m: float | None = None
    energy: tuple[float, int | None] | None = None
    """Of an irradiance: see `units.irradiance_unit`."""
    by_convention: bool = False
    """The unit is the format's usual one, and the file doesn't state it."""
    parse: Callable[[str], float] | None = None
    """For cells that are not plain numbers."""
    missing: tuple[float, ...] = ()
    """The format's own codes for a gap."""
    column: int | None = None
    """Where the cells are, if this quantity shares its column with another."""
    formula: Formula | None = None


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_EXACT = {
    Role.YEAR: _words("year yr yyyy yy ano annee jahr jaar anno год"),
    Role.MONTH: _words("month mo mon mm mes mois monat maand mese месяц"),
    Role.DAY: _words("day dy dd dia jour tag dag giorno день dayofmonth"),
    Role.DAY_OF_YEAR: _words("doy dayofyear julianday jday yday"),
    Role.HOUR: _words("hour hr hh h hora heure stunde uur ora час hhmm hourofday hourending"),
    Role.MINUTE: _words("minute minutes min mi mn minuto"),
    Role.STATION: _words(
        "station stn stationid stationsid stationcode stationnumber site siteid location"
        " locationid estacion estacao mast city"
    ),
    Role.NAME: _words("name stationname sitename"),
    Role.LATITUDE: _words("lat latitude latitud"),
    Role.LONGITUDE: _words("lon long lng longitude longitud"),
    Role.ALTITUDE: _words("elevation altitude elev altitud"),
}
_QUALIFIERS = _words("utc gmt lst local deg m x y")
_STAMP = _words(
    "date time datetime timestamp stamp valid dt fecha data datum zeit zeitstempel uhrzeit tijd"
    " yyyymmdd period дата время 时间 日期 日時 年月日 일시"
)
_WIND = re.compile(r"wind(?!ow)|\bvent\b|viento|vento|ветр|ветер|风|風|풍속|풍향|رياح|angin")
_SPEED = re.compile(
    r"speed|spd|veloc|\bvel\b|vitesse|geschw|snelheid|\banem|скорост|速|풍속|سرعة"
    r"|\b(ws|ff|awnd|wdsp|wsp|sknt|vv)\b"
)
_DIRECTION = re.compile(
    r"dir|richt|bearing|\bvane\b|\b(wd|drct|deg|degrees)\b|направ|向|풍향|اتجاه"
)
_NOT_MEAN = re.compile(
    r"gust|peak|rafa|racha|rajada|raffica|stoot|spitze|порыв|макс|最大|瞬間|阵|최대|max|minim|std"
    r"|\b(i ?10)?fg ?10\b|\bi ?10fg\b|\b10fg\b|\b(wpgt|wgst|wsf|fx[xiy]?|mxspd|lull)\b"
    r"|deviation|sigma|\b(wind)?boen?\b|(speed|spd|ws)(min|sd)\b"
    r"|\b(min|mx|raj|sd|dev|gst|hi|high|highest|low|lowest|fastest|extreme|range|var|variance)\b"
)
_NO_MEASUREMENT = re.compile(
    r"uncert|quality|chill|shear|turbul|component|vertical|vector|energy|density|rotor|shaft"
    r"|beaufort|\bbft\b|eastward|northward|zonal|meridional|\bu[xyz]\b"
    r"|\b(source|flags?|qc|qa|code|status|attributes|count|samp(les)?|tx|ti|power|u|height|id|type)\b"
    r"|^v ?\d+$|\bv wind|wind v\b"
)
_TENS = re.compile(r"\b(10'?s|tens)( of)? deg")
_TEMPERATURE = re.compile(r"temp(?!o)|dry.?bulb|\bair ?t[cf]?\b|^t ?2 ?m\b|\b(tavg|tmean)\b|темпер")
_NOT_AIR = re.compile(
    r"dew|wet|soil|panel|water|sea|apparent|feel|ground|surface|logger|batt|module|\bp ?temp"
    r"|internal|inside|indoor|orvalho|rocio|hpa"
)
_SUN = re.compile(
    r"\b(ghi|srad|ssrd|swgdn|rsds)\b|\bslr|global|shortwave|solar|radia|irrad|insolation|strahlung"
    r"|rayonnement"
)
_NOT_GLOBAL = re.compile(r"dir|diff|normal|clear|tilt|net|long|terrestrial|uv|reflect|instant")
_OTHER = re.compile(
    r"humid|press|rain|precip|snow|cloud|batt|volt|dew|visib|sunshine|record|index|year|depth"
    r"|\b(rh|no|nr|row|lat|lon|tmin|tmax|prcp)\b"
)
_OTHER_UNIT = re.compile(
    r"(?<![a-z])(kwh?|[mg]wh|gw|watts?|[km]?(wh?|j)[ /]{1,3}c?m|[hk]pa|mbar|rpm|hz|mv)(?![a-z])"
    r"|\bmw\b|[(\[](wh?|v|pa|mb|mm|%)[)\]]"
)
_OTHER_QUANTITY = re.compile(
    r"power|electric|energ|generat|output|produc|yield|capacity|potencia|puissance|leistung"
    r"|humid|pressure|precip|\brain|stress|friction"
    r"|\b(cf|dni|dhi|ssr|strd?|fdir|tisr|swtdn|tp|sp|m?slp?|tcc|skt|sst|blh|d 2m|expver)\b"
)


def spelt_out(label: str) -> str:
    """Fold a heading, and separate the words of `WindSpeed` or `wind_speed`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", label)
    return fold(spaced.replace("_", " "))


def _unit_and_rest(text: str) -> tuple[str | None, str]:
    unit, rest = units.speed_unit(text)
    # "10 min mean" is no minimum, and "ws10m" has the word "ws" in it.
    rest = re.sub(r"\d+[ -]?min(ute)?s?\b", " ", rest)
    return unit, re.sub(r"(?<=[a-z])(?=\d)", " ", rest).strip()


def is_another_quantity(label: str) -> bool:
    """Whether a heading plainly names a power, a radiation or anything else that is no speed."""
    unit, text = _unit_and_rest(spelt_out(label[:200]))
    if unit:
        return False
    if _OTHER_UNIT.search(text):
        return True
    kinds = (_OTHER_QUANTITY, _SUN, _TEMPERATURE, _DIRECTION)
    return not _SPEED.search(text) and any(kind.search(text) for kind in kinds)


def heading(label: str) -> Heading:
    label = " ".join(label.split())[:200]
    text = spelt_out(label)
    unit, rest = _unit_and_rest(text)
    role = _role(rest, unit)
    if role in (Role.SPEED, Role.UNKNOWN) and is_another_quantity(label):
        role = Role.OTHER
    return Heading(
        label,
        role,
        unit=units.temperature_unit(rest) if role is Role.TEMPERATURE else unit,
        height_m=units.height_m(rest),
        energy=units.irradiance_unit(text) if role is Role.IRRADIANCE else None,
        parse=_tens_of_degrees if role is Role.DIRECTION and _TENS.search(text) else None,
    )


def _tens_of_degrees(text: str) -> float:
    return 10 * direction(text)


def _role(text: str, unit: str | None) -> Role:
    words = re.findall(r"[^\W\d]+", text)
    outside_brackets = re.findall(r"[^\W\d]+", re.sub(r"[(\[].*", "", text))
    name = "".join(word for word in outside_brackets if word not in _QUALIFIERS)
    if not unit:
        for role, names in _EXACT.items():
            if name in names:
                return role
        if words in (["utc"], ["gmt"]):
            return Role.STAMP
    wind, speed, extreme = _WIND.search(text), _SPEED.search(text), _NOT_MEAN.search(text)
    if _NO_MEASUREMENT.search(re.sub(r"\bm height|height of", "", text)):
        return Role.OTHER
    if _TEMPERATURE.search(text):
        return Role.OTHER if extreme or _NOT_AIR.search(text) else Role.TEMPERATURE
    if _SUN.search(text) and not (wind or speed):
        return Role.OTHER if extreme or _NOT_GLOBAL.search(text) else Role.IRRADIANCE
    # Some services put the speed's unit on the direction too.
    angle = not unit or (not speed and "dir" in words)
    if angle and (_DIRECTION.search(text) or (wind and "°" in text)):
        plain_angle = not wind and not _DIRECTION.search(re.sub(r"deg(rees)?", "", text))
        return Role.OTHER if extreme or plain_angle else Role.DIRECTION
    if unit and not (wind or speed) and _OTHER_QUANTITY.search(text):
        return Role.OTHER
    if speed or unit:
        return Role.NOT_MEAN if extreme else Role.SPEED
    if not _STAMP.isdisjoint(words) and not wind and not extreme:
        return Role.STAMP
    if _OTHER.search(text):
        return Role.OTHER
    if extreme:
        return Role.NOT_MEAN if wind or re.search(r"gust|fg|wpgt|wgst", text) else Role.OTHER
    return Role.SPEED if wind else Role.UNKNOWN


def meaning(label: str, description: str, *missing: float) -> Heading:
    """The heading of a format's column, described in plain words such as `speed (knots)`."""
    return replace(heading(description), label=label, by_convention=True, missing=missing)
