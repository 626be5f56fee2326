"""Every limit on uploads, rows, studies and request rates.

docs/limits.md states them, and tests/limits/ fails for one that it lacks or that has no trial.
"""

from dataclasses import dataclass
from typing import Literal

KB = 1000
MB = 1_000_000

# Any request
FORM_BYTES = 2500 * KB
"""A body without its file."""
FORM_FIELDS = 2000

# Wind and climate files
WIND_FILE_BYTES = 100 * MB
"""As it is sent, and again unpacked."""
WIND_FILE_LINES = 6_000_000
WIND_LINE_BYTES = 1 * MB
WIND_FILE_CELLS = 15_000_000
"""In the columns that are read."""
WIND_MONTH_ROWS = 200_000
"""Of a table that has a column for each month."""
CLIMWAT_BYTES = 32 * KB
GRID_FILE_BYTES = 500 * MB
"""A NetCDF file, as it is sent and again out of its zip."""
GRID_ZIP_FILES = 200
GRID_STEPS = 1_000_000
"""Times, latitudes or longitudes."""
GRID_VALUES = 1_000_000_000
"""Of one variable."""
GRID_CHUNK_BYTES = 32 * MB
"""One of the pieces in which a variable is compressed, unpacked."""
GRID_MEMORY_BYTES = 350 * MB
"""For the process that opens and reads the file, as are the seconds."""
GRID_OPENING_SECONDS = 60
GRID_READING_SECONDS = 300
POWER_ANSWER_BYTES = 2 * MB
POWER_SECONDS = 90

# Spreadsheets
SITE_SHEET_BYTES = 20 * MB
SITE_SHEET_ROWS = 20_000
PRICE_SHEET_BYTES = 1 * MB
MILL_SHEET_ROWS = 5000
LOGBOOK_SHEET_BYTES = 2 * MB
LOGBOOK_SHEET_ROWS = 5000
SHEET_COLUMNS = 200
SHEET_CELLS = 1_000_000
SHEET_EMPTY_ROWS = 20_000
WORKBOOK_UNPACKED_TIMES = 10
"""A workbook may unpack to this many times the limit on its size."""

# Any workbook or zip file
WORKBOOK_SHEETS = 100
WORKBOOK_ROWS = 1_048_576
WORKBOOK_CELLS = 5_000_000
WORKBOOK_MEMORY_BYTES = 600 * MB
"""For unpacking an .xls or .ods file, as are the seconds."""
WORKBOOK_SECONDS = 30
WORKBOOK_PIECE_BYTES = 4 * MB
"""One row, one text, or a part that has neither."""
WORKBOOK_STYLE_TAGS = 100_000
ZIP_FILES = 10_000

# Other uploads
SITE_FILE_BYTES = 256 * KB
LOGO_BYTES = 2 * MB
LOGO_PIXELS = 16_000_000
PHOTO_BYTES = 8 * MB
"""As it is sent. With JavaScript, the phone has shrunk it by then."""
PHOTO_PIXELS = 16_000_000

# Archives
ARCHIVE_BYTES = 200 * MB
ARCHIVE_UNPACKED_BYTES = 2000 * MB
ARCHIVE_ROW_BYTES = 100 * MB
ARCHIVE_ROW_VALUES = 2_000_000
ARCHIVE_RECORD_BYTES = 500 * MB
ARCHIVE_FILES = 200
ARCHIVE_ROWS = 1_000_000
ARCHIVE_AUTHORS = 5000

# A site
SCENARIOS = 12
OPTIONS = 30
COMPONENTS = 30
DEMAND_ROWS = 100
OBSTACLES = 30
FARM_ROWS = 200
CREDITS = 20
CRITERIA = 20
BIDS = 50
CURVE_POINTS = 100
PUMP_TABLE_ROWS = 500

# Other rows
PRICE_ROWS = 1000
ANNUITY_RATES = 20
ANNUITY_LIVES = 60
CATALOGUE_ENTRIES = 100
LOGBOOK_ENTRIES = 20_000
"""Of each kind, for one pump."""

# Documents
PROGRAMME_SITES = 1000
"""A programme document is made whole while the reader waits."""

# Studies
STUDY_POINTS = 1_000_000
STUDY_MINUTES = 60
"""That a study of systems is expected to take one worker."""
STUDY_INPUTS = 40
SWEPT_INPUTS = 4
WORKBOOK_POINTS = 50_000
"""A workbook is built whole while the reader waits. A CSV file is sent as it is made."""

# The API
API_KEYS = 20
API_BODY_BYTES = SITE_FILE_BYTES
API_PAGE_ROWS = 500
API_READINGS = 1000
API_SWEPT_VALUES = 1000

# Jobs
UNFINISHED_JOBS = 25
"""That one person has asked for."""


@dataclass(frozen=True)
class Rate:
    """A rate limit: how many requests one caller may make in a number of minutes."""

    name: str
    count: int
    minutes: int
    per: Literal["person", "address", "link", "email"]


API_REQUESTS = Rate("api", 600, 1, "person")
DOWNLOADS = Rate("downloads", 120, 10, "person")
LINK_DOWNLOADS = Rate("link-downloads", 120, 10, "link")
UPLOADS = Rate("uploads", 120, 10, "person")
ARCHIVES = Rate("archives", 10, 10, "person")
STARTS = Rate("starts", 60, 10, "person")
FETCHES = Rate("fetches", 20, 10, "person")
INVITATIONS = Rate("invitations", 100, 60, "person")
WRONG_KEYS = Rate("wrong-keys", 30, 10, "address")
WRONG_LINKS = Rate("wrong-links", 30, 10, "address")

# An address may be a whole office's.
SIGN_INS = Rate("sign-ins", 300, 1, "address")
FAILED_SIGN_INS = Rate("failed-sign-ins", 60, 1, "address")
SIGN_UPS = Rate("sign-ups", 60, 1, "address")
RESETS = Rate("resets", 60, 1, "address")

# django-allauth counts these, under its own names.
WRONG_PASSWORDS = Rate("login_failed", 5, 5, "email")
RESET_MAILS = Rate("reset_password", 5, 1, "email")
PASSWORD_CHANGES = Rate("change_password", 5, 1, "person")
PASSWORD_CHECKS = Rate("reauthenticate", 10, 1, "person")
