"""The way into the running Excel: xlwings, and the add-in's own VBA for what xlwings lacks on one system or both."""

import atexit
import sys
from typing import Any

import xlwings as xw

from xlcut.excel.places import on_mac
from xlcut.model import XlcutError
from xlcut.tables.cells import CellError

# At exit, xlwings on Windows kills every Excel without a workbook window, whoever started it.
# On macOS it runs a macro that this add-in does not have.
for _engine in ("xlwings._xlwindows", "xlwings._xlmac"):
    if _cleanup := getattr(sys.modules.get(_engine), "cleanup", None):
        atexit.unregister(_cleanup)

ERROR_NUMBERS = range(2000, 2100)
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}


def cell_error(number: int) -> CellError:
    """From the number that VBA's CVErr takes."""
    return CellError(_ERRORS.get(number, "an error"))


def find_app(book_name: str) -> xw.App:
    """The Excel whose button was pressed. The VBA gives the add-in as the caller, and the workbook's name apart."""
    if not on_mac():
        return xw.Book.caller().app
    # There, Book.caller() finds no add-in.
    for app in xw.apps:
        if book_name in [book.name for book in app.books]:
            return app
    raise XlcutError(f"{book_name} is no longer open.")


def vba(app: xw.App, procedure: str, *arguments: str | int) -> Any:
    """Run a procedure of vba/XlcutWorkbook.bas, by its full name so that no workbook's macro can stand in for it."""
    addin = next((word.removeprefix("--wb=") for word in sys.argv if word.startswith("--wb=")), "xlcut.xlam")
    return app.macro(f"'{addin}'!{procedure}")(*arguments)
