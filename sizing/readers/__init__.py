"""Wind and climate files, recognised by their content."""

from sizing.readers.choices import SPEED_UNITS, Ambiguous, Answer, Choices, Question
from sizing.readers.formats.climwat import Climate
from sizing.readers.recognise import read_climwat_climate, read_wind

__all__ = [
    "SPEED_UNITS",
    "Ambiguous",
    "Answer",
    "Choices",
    "Climate",
    "Question",
    "read_climwat_climate",
    "read_wind",
]
