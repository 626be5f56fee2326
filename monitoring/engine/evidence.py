"""The sentences that explain what a pump's meter readings show."""

import datetime
from collections.abc import Iterator

from common.engine.messages import Message, gettext_noop
from monitoring.engine.output import Finding, OutputAssessment
from monitoring.engine.yardsticks import Basis

_LIFTED = gettext_noop("From %(first_day)s to %(last_day)s the pump lifted %(water_m3)s.")
_AGAINST_RECORD = gettext_noop(
    "From %(first_day)s to %(last_day)s the pump lifted %(water_m3)s, which is %(share_percent)s "
    "of the %(expected_m3)s expected."
)
_AGAINST_DESIGN = gettext_noop(
    "From %(first_day)s to %(last_day)s the pump lifted %(water_m3)s, which is %(share_percent)s "
    "of its design output of %(expected_m3)s."
)
_VOLUMES = {
    OutputAssessment.NO_WATER: gettext_noop(
        "From %(first_day)s to %(last_day)s the pump lifted no water, although output was expected."
    ),
    **dict.fromkeys(
        (
            OutputAssessment.FALLEN,
            OutputAssessment.SOUND,
            OutputAssessment.LOW,
            OutputAssessment.RISING,
        ),
        _AGAINST_RECORD,
    ),
    **dict.fromkeys((OutputAssessment.WEAK, OutputAssessment.MODEST), _AGAINST_DESIGN),
}
_BASES = {
    Basis.WIND_METER: gettext_noop("The expected output is based on the wind-run meter."),
    Basis.WIND_CLIMATE: gettext_noop(
        "The expected output is based on the site's usual wind in those months. A wind-run meter "
        "would make it more certain."
    ),
    Basis.SUNSHINE: gettext_noop(
        "The expected output is based on the site's usual solar irradiation in those months."
    ),
    Basis.WIND_AND_SUN: gettext_noop(
        "The expected output is based on the wind and the site's usual solar irradiation."
    ),
    Basis.DEMAND: gettext_noop("The expected output is based on the site's demand."),
    Basis.HOURS: gettext_noop("The expected output is based on the running hours."),
    Basis.ELECTRICITY: gettext_noop("The expected output is based on the electricity used."),
    Basis.FUEL: gettext_noop("The expected output is based on the fuel used."),
    Basis.OWN_RECORD: gettext_noop(
        "The expected output is based only on the pump's earlier readings."
    ),
}
_UNSURE = gettext_noop(
    "This is too little to confirm that the pump works well, but a fault is not certain."
)
_REMARKS = {
    OutputAssessment.LOW: _UNSURE,
    OutputAssessment.MODEST: _UNSURE,
    OutputAssessment.RISING: gettext_noop(
        "The output was low earlier. More readings are needed to confirm that it has recovered."
    ),
    OutputAssessment.TOO_FEW: gettext_noop(
        "Three weeks of readings are needed to assess the pump."
    ),
    OutputAssessment.NO_YARDSTICK: gettext_noop(
        "The expected output cannot be calculated. Complete the site's inputs, including its "
        "demand and its climate data."
    ),
    OutputAssessment.CALM: gettext_noop(
        "There was too little wind or sun to show whether the pump works."
    ),
    OutputAssessment.NO_DEMAND: gettext_noop(
        "The site needs no water in this season, so the readings do not show whether the pump "
        "works."
    ),
}


def dated(code: str, text: str, day: datetime.date) -> Message:
    return Message(code, text, {"day": f"{day:%F}"})


def evidence_of(finding: Finding) -> Iterator[Message]:
    sign = finding.sign
    if sign is OutputAssessment.INTERRUPTED:
        text = gettext_noop(
            "The pump was stopped or repaired on or after %(day)s. Two later readings of the "
            "water meter are needed to show its present output."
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
