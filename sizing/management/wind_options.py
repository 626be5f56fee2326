"""The flags that tell the readers about a wind file, for every command that takes one."""

import shlex
from argparse import ArgumentParser
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from sizing.engine.record import WindData
from sizing.readers import SPEED_UNITS, Ambiguous, Choices, Question, read_wind
from sizing.readers.choices import DATE_ORDERS
from sizing.readers.grids import is_grid
from sizing.readers.grids.grid import NO_POINT

_FLAGS: dict[str, tuple[str, dict[str, Any]]] = {
    "unit": (
        "--unit",
        {"choices": SPEED_UNITS, "help": "the unit of the speeds, if the file states none"},
    ),
    "column": (
        "--column",
        {"metavar": "NAME", "help": "the heading or number of the speed column"},
    ),
    "station": (
        "--station",
        {"metavar": "NAME", "help": "the station to read, or LATITUDE,LONGITUDE"},
    ),
    "date_order": (
        "--date-order",
        {"choices": DATE_ORDERS, "help": "how to read dates such as 01/02/2024"},
    ),
    "sheet": ("--sheet", {"metavar": "NAME", "help": "the sheet to read in a workbook"}),
    "roughness_m": (
        "--roughness",
        {
            "type": float,
            "metavar": "M",
            "help": "the roughness class of a .lib file (default 0.03)",
        },
    ),
    "height_m": (
        "--measured-height",
        {"type": float, "metavar": "M", "help": "the anemometer height, if the file states none"},
    ),
    "latitude_deg": (
        "--latitude",
        {
            "type": float,
            "metavar": "LAT",
            "help": "the latitude to read in a grid; south is negative",
        },
    ),
    "longitude_deg": (
        "--longitude",
        {
            "type": float,
            "metavar": "LON",
            "help": "the longitude to read in a grid; west is negative",
        },
    ),
}
_NO_POINT = gettext_noop(
    "Add --latitude and --longitude, in decimal degrees. With a site file, its latitude_deg and "
    "longitude_deg are used."
)
_IDLE_POINT = gettext_noop("The file is not a grid, so --latitude and --longitude were not used.")
_MOST_LISTED = 70


def add_wind_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("details that a wind file may not state")
    for choice, (flag, settings) in _FLAGS.items():
        group.add_argument(flag, dest=f"wind_{choice}", **settings)


def wind_choices(options: Mapping[str, Any]) -> Choices:
    return Choices.from_json({choice: options.get(f"wind_{choice}") for choice in _FLAGS})


def refuse_idle_flags(options: Mapping[str, Any]) -> None:
    """Refuse the flags for a wind file when no wind file is given."""
    for choice, (flag, _) in _FLAGS.items():
        if options.get(f"wind_{choice}") is not None:
            text = gettext_noop("This option applies to a wind file. Name the file with --wind.")
            raise refusal("no-wind-file", text, flag)


def read_wind_file(
    path: str, options: Mapping[str, Any], point: tuple[float, float] | None = None
) -> WindData:
    """Like `read_wind`, but each question names the flag that answers it.

    A gridded file is read at `point`, unless the flags give another.
    """
    flagged = choices = wind_choices(options)
    if point and not flagged.point:
        choices = replace(flagged, latitude_deg=point[0], longitude_deg=point[1])
    try:
        data = read_wind(path, choices)
    except Ambiguous as error:
        problems = (problem for question in error.questions for problem in _asked(question))
        raise InputError(*problems) from None
    except InputError as error:
        if error.problems[0].message.code != NO_POINT:
            raise
        raise InputError(*error.problems, Problem(Message("wind-flag", _NO_POINT))) from None
    if flagged.point and not is_grid(path):
        return replace(data, notes=(*data.notes, Message("wind-idle-point", _IDLE_POINT)))
    return data


def _asked(question: Question) -> tuple[Problem, Problem]:
    flag = _FLAGS[question.choice][0]
    answers = [
        shlex.quote(answer.value) + ("" if answer.label == answer.value else f" ({answer.label})")
        for answer in question.answers[:_MOST_LISTED]
    ]
    if len(question.answers) > _MOST_LISTED:
        answers.append("…")
    # argparse would take a southern latitude after a space for another flag.
    if any(answer.value.startswith("-") for answer in question.answers):
        flag += "=VALUE"
    advice = Message(
        "wind-flag",
        gettext_noop("Add %(flag)s with one of: %(answers)s"),
        {"flag": flag, "answers": "; ".join(answers)},
    )
    return Problem(question.message), Problem(advice)
