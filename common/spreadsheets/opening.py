"""Which kind of workbook a file is, and the reader for it."""

from common.spreadsheets import zips
from common.spreadsheets.other_workbooks import ODS_PART, XLS_START, OtherWorkbook
from common.spreadsheets.workbook import Workbook, refusing_damage

ACCEPT = ".csv,.tsv,.txt,.xlsx,.xls,.ods"
"""For the `accept` attribute of a field that takes a spreadsheet."""
STARTS = (*zips.STARTS, XLS_START)

AnyWorkbook = Workbook | OtherWorkbook


def is_other_workbook(content: bytes) -> bool:
    """Whether it is an .xls or .ods file."""
    if content.startswith(zips.STARTS):
        return {"mimetype", ODS_PART} <= set(zips.Zip(content).namelist())
    return content.startswith(XLS_START)


def open_workbook(content: bytes, most_unpacked_bytes: int, most_cells: int) -> AnyWorkbook:
    with refusing_damage():
        reader = OtherWorkbook if is_other_workbook(content) else Workbook
    return reader(content, most_unpacked_bytes, most_cells)
