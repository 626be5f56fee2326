"""The readers' entry point: unpack a file, choose a sheet and find its format's reader."""

import csv
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from common.engine import limits
from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from common.spreadsheets.opening import AnyWorkbook, open_workbook
from sizing.engine.record import WindData
from sizing.readers.cells import fold
from sizing.readers.choices import Ambiguous, Answer, Choices, Question, unknown_answer
from sizing.readers.document import Document, Progress
from sizing.readers.formats import (
    climwat,
    davis,
    era5,
    generic,
    ghcnh,
    lcd,
    loggers,
    midc,
    ninja,
    noaa,
    nrel,
    open_meteo,
    power,
    services,
    typical_years,
    wasp,
)
from sizing.readers.grids import is_grid, open_grid
from sizing.readers.source import Source, is_workbook, unpack
from sizing.readers.text import as_text
from sizing.readers.workbook import sheet_text

READERS: tuple[Callable[[Document], WindData | None], ...] = (
    typical_years.read_epw,
    typical_years.read_tmy3,
    typical_years.read_pvgis,
    nrel.read_srw,
    nrel.read_toolkit,
    power.read,
    open_meteo.read,
    ninja.read,
    era5.read,
    davis.read,
    midc.read,
    loggers.read_toa5,
    loggers.read_nrg,
    loggers.read_windographer,
    ghcnh.read,
    lcd.read,
    noaa.read_isd,
    noaa.read_isd_lite,
    noaa.read_gsod,
    noaa.read_asos,
    services.read_dwd,
    services.read_knmi,
    services.read_inmet,
    services.read_meteostat,
    climwat.read,
    wasp.read_lib,
    wasp.read_tab,
)
_NO_CHOICES = Choices()
_NOT_A_WIND_SHEET = {"wind-empty", "wind-no-table", "wind-no-speed", "wind-no-time", "wind-no-rows"}


def read_wind(
    source: Source, choices: Choices = _NO_CHOICES, progress: Progress | None = None
) -> WindData:
    """Read the wind data of a file in any known format, whatever the file's name.

    Raises `Ambiguous` when a choice is needed, and `InputError` when the file is of no use.
    `progress` gets a rising fraction, and 1 at the end.
    """
    report = progress or _ignore
    if is_grid(source):
        with open_grid(source) as grid:
            record = grid.read_at(choices.point)
    elif is_workbook(data := unpack(source)):
        book = open_workbook(data, limits.WIND_FILE_BYTES, limits.WORKBOOK_CELLS)
        record = _read_workbook(book, choices, report)
    else:
        data = as_text(data)
        record = _read(Document(data, choices, lambda done: report(0.9 * done)))
    report(1.0)
    return record


def read_climwat_climate(source: Source) -> climwat.Climate:
    """Monthly ET0 from a CLIMWAT .pen file, or ET0 and rain from a .cli file."""
    return climwat.read_climate(Document(as_text(unpack(source)), _NO_CHOICES, _ignore))


def _ignore(_: float) -> None:
    pass


def _read(document: Document) -> WindData:
    try:
        # Absurd numbers may overflow on their way to being dropped as impossible.
        with np.errstate(over="ignore", invalid="ignore"):
            for reader in READERS:
                if record := reader(document):
                    return record
            return generic.read(document)
    except InputError:
        raise
    except (ValueError, LookupError, ArithmeticError, csv.Error) as error:
        raise refusal(
            "wind-unforeseen",
            gettext_noop("The layout of the file was not recognised. Save it as a plain table."),
        ) from error


def _read_workbook(book: AnyWorkbook, choices: Choices, report: Progress) -> WindData:
    names = book.visible or book.names
    if choices.sheet is not None:
        names = [name for name in book.names if fold(name) == fold(choices.sheet)][:1]
        if not names:
            raise unknown_answer(choices.sheet, book.names)
    outcomes: dict[str, WindData | InputError] = {}
    for done, name in enumerate(names):

        def progress(fraction: float, done: int = done) -> None:
            report(0.9 * (done + fraction) / len(names))

        text = sheet_text(book, name, progress)
        try:
            outcomes[name] = _read(Document(as_text(text), choices, _ignore))
        except InputError as error:
            outcomes[name] = error
    windy = [name for name, outcome in outcomes.items() if _has_wind(outcome)]
    if len(windy) > 1:
        message = Message(
            "wind-sheet",
            gettext_noop("Several sheets contain wind data. Which sheet do you want to use?"),
        )
        raise Ambiguous(Question("sheet", message, tuple(Answer(name, name) for name in windy)))
    if not outcomes:
        raise refusal("wind-empty", gettext_noop("The file is empty."))
    chosen = (windy or names)[0]
    outcome = outcomes[chosen]
    if isinstance(outcome, Ambiguous):
        raise outcome
    gaps = isinstance(outcome, InputError) or any(channel.missing for channel in outcome.channels)
    if gaps and book.uncalculated_cell(chosen):
        advice = Message(
            "wind-formulas",
            gettext_noop(
                "Some formulas in the workbook have no saved result. "
                "Open it in a spreadsheet program and save it again."
            ),
        )
        if isinstance(outcome, InputError):
            raise InputError(*outcome.problems, Problem(advice))
        return replace(outcome, notes=(*outcome.notes, advice))
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def _has_wind(outcome: WindData | InputError) -> bool:
    if isinstance(outcome, WindData):
        return True
    return outcome.problems[0].message.code not in {*_NOT_A_WIND_SHEET, "wind-unknown-answer"}
