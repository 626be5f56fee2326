"""Choosing the columns of mean wind speed, finding their unit and checking their values."""

import re
from dataclasses import replace

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import InputError, Message, gettext_noop, refusal
from sizing.readers import units
from sizing.readers.cells import fold, number, reading
from sizing.readers.choices import SPEED_UNITS, Answer, Question, unknown_answer
from sizing.readers.components import northward_of
from sizing.readers.document import Document
from sizing.readers.headings import Heading, Role, heading, is_another_quantity, spelt_out
from sizing.readers.table import WindTable

FASTEST_M_S = 75.0
"""A faster mean wind is taken for a fault."""
_NINES = np.array([9, 99, 99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 9999, 9999.9, 99_999])


def choose_speeds(
    table: WindTable, headings: list[Heading], unknown: list[int] | None = None
) -> dict[int, Heading]:
    """The mean speeds by their place in `headings`, each with a unit.

    `unknown` are the columns worth asking about when no heading names a speed.
    """
    document = table.document
    found = [i for i, column in enumerate(headings) if column.role is Role.SPEED]
    found = [i for i in found if not _is_northward(headings[i], headings)]
    # Beside a speed, the wind run is the same wind again, as a distance.
    found = [i for i in found if not _is_distance(headings[i])] or found
    questions = []
    if document.choices.column is not None:
        found = [chosen_column(document.choices.column, headings)]
    elif not found:
        if not unknown or any(column.role is Role.NOT_MEAN for column in headings):
            raise no_wind(table, headings)
        found = unknown
        questions.append(column_question(headings, found))
    elif len(found) > 1 and all(headings[i].height_m is None for i in found):
        questions.append(column_question(headings, found))
    speeds = {i: with_unit(document, headings[i]) for i in found}
    if unitless := [speed.label for speed in speeds.values() if speed.unit is None]:
        if len(found) == 1 and document.choices.column is None:
            questions.clear()
        if not questions or len(unitless) == len(speeds):
            questions.append(unit_question(", ".join(unitless[:3])))
    elif len(found) == 1:
        questions.clear()
    if questions:
        raise table.asking(*questions)
    for speed in speeds.values():
        if speed.role is not Role.SPEED and document.choices.column is None:
            document.note(
                "wind-only-column",
                gettext_noop(
                    "“%(column)s” is the only column that could be a speed, so it is read as the "
                    "wind speed."
                ),
                column=speed.label,
            )
    return speeds


def _is_northward(speed: Heading, headings: list[Heading]) -> bool:
    """Return whether “V10” is a wind component, which it is only beside “U10”."""
    return any(northward_of(other.label) == spelt_out(speed.label) for other in headings)


def _is_distance(speed: Heading) -> bool:
    return speed.unit is None and bool(re.search(r"\brun\b|recorrido", spelt_out(speed.label)))


def _answer(headings: list[Heading], index: int) -> str:
    label = headings[index].label
    unique = sum(fold(other.label) == fold(label) for other in headings) == 1
    return label if label and unique else str(index + 1)


def column_question(headings: list[Heading], found: list[int]) -> Question:
    return Question(
        "column",
        Message("wind-column", gettext_noop("Which column is the mean wind speed?")),
        tuple(Answer(_answer(headings, i), headings[i].label or str(i + 1)) for i in found),
    )


def chosen_column(answer: str, headings: list[Heading]) -> int:
    labels = [fold(column.label) for column in headings]
    if fold(answer) in labels:
        index = labels.index(fold(answer))
    elif re.fullmatch(r"[1-9][0-9]{0,4}", answer) and int(answer) <= len(headings):
        index = int(answer) - 1
    else:
        raise unknown_answer(answer, (column.label for column in headings))
    chosen = headings[index]
    if chosen.role is Role.SPEED:
        return index
    if Role.NOT_MEAN in (chosen.role, heading(chosen.label).role):
        raise _not_a_mean(chosen.label)
    if chosen.formula or chosen.energy or is_another_quantity(chosen.label):
        text = gettext_noop("“%(column)s” is not a wind speed. Choose another column.")
        raise refusal("wind-another-quantity", text, column=chosen.label)
    return index


def unit_question(label: str) -> Question:
    return Question(
        "unit",
        Message(
            "wind-unit",
            gettext_noop("The file doesn't give the unit of “%(column)s”. Which is it?"),
            {"column": label},
        ),
        tuple(Answer(unit, unit) for unit in SPEED_UNITS),
    )


def with_unit(document: Document, speed: Heading) -> Heading:
    chosen = document.choices.unit
    if speed.unit not in SPEED_UNITS:
        speed = replace(speed, unit=None)
    if chosen and (speed.unit is None or speed.by_convention):
        return replace(speed, unit=chosen)
    if chosen and chosen != speed.unit:
        document.note(
            "wind-unit-stated",
            gettext_noop("The file gives “%(column)s” in %(unit)s, so %(chosen)s was not used."),
            column=speed.label,
            unit=speed.unit,
            chosen=chosen,
        )
    elif speed.unit and speed.by_convention:
        document.note(
            "wind-unit-convention",
            gettext_noop(
                "The speeds are assumed to be in %(unit)s, which is usual in this format."
            ),
            unit=speed.unit,
        )
    return speed


def with_preamble(table: WindTable, speed: Heading) -> Heading:
    """Fill in a unit or a height that only the lines above the table give."""
    document = table.document
    lines = [line[:300].replace("_", " ") for line in document.folded[: table.start]][:60]
    lines = [
        line for line in lines if re.search(r"wind|speed|unit|anemom|vent|viento|height", line)
    ]
    stated = {unit for line in lines if (unit := units.speed_unit(line)[0])}
    others = {column.unit for column in table.headings()}
    if speed.unit is None and len(stated) == 1 and stated.isdisjoint(others):
        speed = replace(speed, unit=stated.pop())
        document.note(
            "wind-unit-title",
            gettext_noop("The unit, %(unit)s, is taken from the lines above the table."),
            unit=speed.unit,
        )
    about_height = r"(?:(?:anemometer|measurement|sensor) height|(?:wind|speed)\b.{0,30}\bat) ?(.*)"
    said = (re.search(about_height, units.speed_unit(line)[1]) for line in lines)
    heights = {units.height_m(found[1][:12]) for found in said if found} - {None}
    heights -= {column.height_m for column in table.headings()}
    if speed.height_m is None and len(heights) == 1:
        speed = replace(speed, height_m=heights.pop())
    return speed


def with_cell_unit(speed: Heading, cells: list[str]) -> Heading:
    """Take the unit from cells such as `12 km/h`. Cells in another unit are unreadable."""
    parts = [units.speed_unit(fold(cell)) for cell in cells if number(cell) is None]
    unit = next((unit for unit, rest in parts if unit and number(rest) is not None), None)
    if unit is None or speed.unit not in (None, unit):
        return speed

    def parse(text: str) -> float:
        found, rest = units.speed_unit(fold(text))
        return reading(rest if found == unit else text)

    return replace(speed, unit=unit, parse=parse)


def _not_a_mean(label: str) -> InputError:
    return refusal(
        "wind-not-mean",
        gettext_noop(
            "“%(column)s” is a gust, maximum, minimum or deviation, not a mean wind speed. "
            "Get the mean or hourly speeds instead."
        ),
        column=label,
    )


def _a_component(label: str) -> InputError:
    return refusal(
        "wind-component",
        gettext_noop(
            "“%(column)s” looks like one component of the wind, not its speed. Add a column with "
            "the speed, √(u² + v²)."
        ),
        column=label,
    )


def _changes_sign(values_m_s: Floats) -> bool:
    """Return whether the values look like a wind component and not a speed.

    Codes for a gap are few, and a sensor's offset is small. A component's values are neither.
    """
    backwards = values_m_s[(values_m_s < -0.5) & (values_m_s > -FASTEST_M_S)]
    return 20 * backwards.size > values_m_s.size and np.unique(backwards).size > 10


def no_wind(table: WindTable, headings: list[Heading]) -> InputError:
    for column in headings:
        if column.role is Role.NOT_MEAN:
            return _not_a_mean(column.label)
        if _is_northward(column, headings):
            return _a_component(column.label)
    return refusal(
        "wind-no-speed",
        gettext_noop("No wind speed was found among the headings on line %(line)s: %(names)s."),
        line=max(1, table.start),
        names=", ".join(column.label for column in headings if column.label)[:300],
    )


def in_m_s(document: Document, speed: Heading, values: Floats) -> Floats:
    """Speeds in m/s, with NaN for the codes of a gap and for impossible values."""
    factor = SPEED_UNITS[speed.unit or "m/s"]
    values = np.where(np.isin(values, speed.missing), np.nan, values)
    odd = np.flatnonzero((values < 0) | (values >= _NINES[1]))
    nines = odd[np.isin(np.abs(values[odd]), _NINES)]
    codes = values[nines]
    values[nines] = np.nan
    # 99 km/h is a storm among speeds that come near it, and a code where none do.
    fastest = np.max(values, initial=0, where=values * factor <= FASTEST_M_S)
    real = (codes > 0) & (0.7 * codes < fastest)
    values[nines[real]] = codes[real]
    if not real.all():
        document.note(
            "wind-gap-codes",
            gettext_noop("In “%(column)s”, %(codes)s is treated as a missing reading."),
            column=speed.label,
            codes=", ".join(f"{code:g}" for code in np.unique(codes[~real])),
        )
    values *= factor
    if _changes_sign(values):
        raise _a_component(speed.label)
    impossible = (values < 0) | (values > FASTEST_M_S)
    if impossible.any():
        values[impossible] = np.nan
        document.note(
            "wind-impossible",
            gettext_noop(
                "Speeds in “%(column)s” that are below zero or above %(limit_m_s)s are treated as "
                "missing: %(count)s in total."
            ),
            column=speed.label,
            limit_m_s=FASTEST_M_S,
            count=int(impossible.sum()),
        )
    return values
