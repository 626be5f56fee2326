"""Reading tables from CSV, .xlsx, .xls or .ods, and writing them as CSV or .xlsx.

Nothing here needs Django.
"""

from common.spreadsheets.opening import ACCEPT
from common.spreadsheets.reading import Column, Row, Table, read_headings, read_table
from common.spreadsheets.writing import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx

__all__ = [
    "ACCEPT",
    "CSV_TYPE",
    "XLSX_TYPE",
    "Column",
    "Row",
    "Table",
    "read_headings",
    "read_table",
    "write_csv",
    "write_xlsx",
]
