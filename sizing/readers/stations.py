"""Files that hold several stations or grid points, of which one is read."""

import re
from collections.abc import Mapping

from common.engine.messages import Message, gettext_noop
from sizing.readers.cells import fold, number
from sizing.readers.choices import Answer, Question, unknown_answer
from sizing.readers.table import WindTable

_MOST_OFFERED = 2000


def station_key(*cells: str) -> str:
    """A station's name, or a point's `latitude,longitude`."""
    return ",".join(" ".join(cell.split()) for cell in cells).strip(",")


def choose_station(table: WindTable, stations: Mapping[str, str]) -> str:
    """One key of `stations`, whose values are labels for people."""
    answer = table.document.choices.station
    if len(stations) == 1 and (answer is None or "" in stations):
        return next(iter(stations))
    if answer is None:
        message = Message(
            "wind-station",
            gettext_noop(
                "The file contains %(count)s stations or points. Which one do you want to use?"
            ),
            {"count": len(stations)},
        )
        answers = tuple(Answer(*station) for station in list(stations.items())[:_MOST_OFFERED])
        raise table.asking(Question("station", message, answers))
    if answer in stations:
        return answer
    for station, label in stations.items():
        if _plain(answer) in (_plain(station), _plain(label)):
            return station
    raise unknown_answer(answer, stations)


def _plain(name: str) -> list[float | str]:
    parts = re.split(r"[,; ]+", fold(name))
    return [part if (value := number(part)) is None else value for part in parts]
