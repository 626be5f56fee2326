"""What a pump's meter readings show, in sentences."""

import datetime
from collections.abc import Iterator

from common.engine.messages import Message, gettext_noop
from monitoring.engine.output import Finding, Sign
from monitoring.engine.yardsticks import Basis

_LIFTED = gettext_noop("From %(first_day)s to %(last_day)s it lifted %(water_m3)s.")
_AGAINST_RECORD = gettext_noop(
    "From %(first_day)s to %(last_day)s it lifted %(water_m3)s, which is %(share_percent)s of "
    "the %(expected_m3)s expected."
)
_AGAINST_DESIGN = gettext_noop(
    "From %(first_day)s to %(last_day)s it lifted %(water_m3)s, which is %(share_percent)s of "
    "the %(expected_m3)s that its design should give."
)
_VOLUMES = {
    Sign.NO_WATER: gettext_noop(
        "From %(first_day)s to %(last_day)s it lifted no water, though it should have."
    ),
    **dict.fromkeys((Sign.FALLEN, Sign.SOUND, Sign.LOW, Sign.RISING), _AGAINST_RECORD),
    **dict.fromkeys((Sign.WEAK, Sign.MODEST), _AGAINST_DESIGN),
}
_BASES = {
    Basis.WIND_METER: gettext_noop("It is judged by its wind-run meter."),
    Basis.WIND_CLIMATE: gettext_noop(
        "It is judged by the site's usual wind in those months. A wind-run meter would be surer."
    ),
    Basis.SUNSHINE: gettext_noop("It is judged by the site's usual sunshine in those months."),
    Basis.WIND_AND_SUN: gettext_noop("It is judged by the wind and the site's usual sunshine."),
    Basis.DEMAND: gettext_noop("It is judged by the site's demand."),
    Basis.HOURS: gettext_noop("It is judged by the hours that it ran."),
    Basis.ELECTRICITY: gettext_noop("It is judged by the electricity that it used."),
    Basis.FUEL: gettext_noop("It is judged by the fuel that it used."),
    Basis.OWN_RECORD: gettext_noop("It is judged by its own earlier readings alone."),
}
_UNSURE = gettext_noop("That is too little to call it healthy, but it is not certainly a fault.")
_REMARKS = {
    Sign.LOW: _UNSURE,
    Sign.MODEST: _UNSURE,
    Sign.RISING: gettext_noop("Its output was low before. More readings must show that it holds."),
    Sign.TOO_FEW: gettext_noop("It takes three weeks of readings to judge it."),
    Sign.NO_YARDSTICK: gettext_noop(
        "Nothing says how much it should lift. Complete the site's inputs, with its demand and "
        "its climate."
    ),
    Sign.CALM: gettext_noop("The wind or the sun was too weak to show whether it works."),
    Sign.NO_DEMAND: gettext_noop(
        "The site needs no water in this season, so that doesn't show whether it works."
    ),
}


def dated(code: str, text: str, day: datetime.date) -> Message:
    return Message(code, text, {"day": f"{day:%F}"})


def evidence_of(finding: Finding) -> Iterator[Message]:
    sign = finding.sign
    if sign is Sign.INTERRUPTED:
        text = gettext_noop(
            "It was stopped or repaired on or after %(day)s. Two later readings of the water "
            "meter will show what it lifts now."
        )
        yield dated(sign.value, text, finding.since)
        return
    values: dict[str, str | float] = {
        "first_day": f"{finding.start:%F}",
        "last_day": f"{finding.end:%F}",
        "water_m3": finding.water_m3,
    }
    if finding.expected_m3:
        values |= {"expected_m3": finding.expected_m3, "share_percent": 100 * finding.share}
    yield Message(sign.value, _VOLUMES.get(sign, _LIFTED), values)
    if finding.wind_m_s is not None:
        text = gettext_noop("The mean wind was %(wind_m_s)s.")
        yield Message("wind", text, {"wind_m_s": finding.wind_m_s})
    if sign in _REMARKS:
        yield Message("remark", _REMARKS[sign])
    if finding.basis:
        yield Message(finding.basis.value, _BASES[finding.basis])
