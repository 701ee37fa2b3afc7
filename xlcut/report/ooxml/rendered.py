"""An openpyxl workbook of plain values, as parts that can go into another workbook.

openpyxl writes everything but the cells. Those are written here, because they need the other workbook's format
indexes, and because a large plan has a million of them, which takes openpyxl ten times as long.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from xml.sax.saxutils import escape
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from xlcut.report.ooxml.book import Book, Tab
from xlcut.report.ooxml.element import Document
from xlcut.report.ooxml.package import DECLARATION, Package

DIGIT_PIXELS = 7  # in Calibri 11, openpyxl's default font

_BEFORE_MERGES = ("sheetData", "sheetProtection", "autoFilter")
# As Excel writes them and Microsoft's validator wants them, which openpyxl does not follow.
_FONT_ORDER = ("b", "i", "sz", "color", "name", "family", "scheme")


def separate_cells(workbook: Workbook) -> Workbook:
    """Give every place a Cell of its own, as openpyxl expects, where equal places shared one."""
    for sheet in workbook:
        for (row, column), shared in sheet._cells.items():
            cell = sheet._cells[row, column] = Cell(sheet, row, column)
            cell._value, cell.data_type, cell._style = shared._value, shared.data_type, shared._style
        sheet._current_row = sheet.max_row
    return workbook


def packed(workbook: Workbook) -> Package:
    """The workbook as openpyxl saves it, without stamping it with the time."""
    buffer = BytesIO()
    ExcelWriter(separate_cells(workbook), ZipFile(buffer, "w")).save()
    package = Package(ZipFile(buffer))
    for font in package.xml("xl/styles.xml").within("fonts"):
        for child in sorted(font, key=lambda child: _FONT_ORDER.index(child.name)):
            font.remove(child)
            font.add(bytes(child).decode())
    return package


@contextmanager
def _emptied(worksheets: list[Worksheet]) -> Iterator[None]:
    held = [(sheet._cells, sheet.merged_cells, sheet.row_dimensions) for sheet in worksheets]
    try:
        for sheet in worksheets:
            sheet._cells, sheet.merged_cells, sheet.row_dimensions = {}, None, {}
        yield
    finally:
        for sheet, (cells, merges, rows) in zip(worksheets, held, strict=True):
            sheet._cells, sheet.merged_cells, sheet.row_dimensions = cells, merges, rows


class Rendered:
    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        # Cells that look alike share one style object, so there are few to look up.
        styles = {id(cell._style): cell._style for sheet in workbook for cell in sheet._cells.values()}
        self._formats = {key: 0 if style is None else workbook._cell_styles.add(style) for key, style in styles.items()}
        with _emptied(workbook.worksheets):
            self.book = Book(packed(workbook))

    def filled(self) -> Package:
        """The workbook on its own, with its cells."""
        formats = range(len(self._workbook._cell_styles))
        for tab in self.book.tabs():
            xml = self.worksheet_xml(tab, formats, digit_pixels=DIGIT_PIXELS, selected=tab.position == 0)
            self.book.package.put(tab.part, xml)
        return self.book.package

    def worksheet_xml(
        self, tab: Tab, formats: Sequence[int], *, digit_pixels: int, selected: bool, code_name: str | None = None
    ) -> bytes:
        """One worksheet, for a workbook in which our format `i` has the index `formats[i]`."""
        sheet = self._workbook[tab.name]
        root = Document(self.book.package.read(tab.part)).root
        rows: defaultdict[int, list[int]] = defaultdict(list, {row: [] for row in sheet.row_dimensions})
        for row, column in sheet._cells:
            rows[row].append(column)
        letters = ["", *map(get_column_letter, range(1, max(map(max, filter(None, rows.values()))) + 1))]

        root.child("sheetPr", after=()).set(codeName=code_name)
        root.child("dimension", after=("sheetPr",)).set(ref=f"A1:{letters[-1]}{max(rows, default=1)}")
        root.within("sheetViews")[0].set(tabSelected=1 if selected else None)
        for column in root.within("cols"):
            column.set(width=f"{float(column.get('width')) * DIGIT_PIXELS / digit_pixels:.8g}")
        root.child("sheetData", after=()).add("<rows/>")
        merges = sorted((area.min_row, area.min_col, area.max_row, area.max_col) for area in sheet.merged_cells.ranges)
        if merges:
            listed = root.child("mergeCells", after=_BEFORE_MERGES)
            listed.set(count=len(merges))
            listed.add("<merges/>")

        cells = {id(cell): cell for cell in sheet._cells.values()}
        contents = {key: _cell_xml(cell, formats[self._formats[id(cell._style)]]) for key, cell in cells.items()}
        areas = "".join(f'<mergeCell ref="{letters[c1]}{r1}:{letters[c2]}{r2}"/>' for r1, c1, r2, c2 in merges)
        head, tail = bytes(root).replace(b"<merges/>", areas.encode()).split(b"<rows/>")
        written = (_row_xml(sheet, row, sorted(rows[row]), letters, contents).encode() for row in sorted(rows))
        return b"".join([DECLARATION, head, *written, tail])


def _cell_xml(cell: Cell, style: int) -> str:
    """All of a cell but its address."""
    if cell.value is None:
        return f's="{style}"/>'
    if isinstance(cell.value, str):
        return f's="{style}" t="inlineStr"><is><t xml:space="preserve">{escape(cell.value)}</t></is></c>'
    return f's="{style}"><v>{cell.value}</v></c>'


def _row_xml(sheet: Worksheet, row: int, columns: list[int], letters: list[str], contents: dict[int, str]) -> str:
    shape, cells, number = sheet.row_dimensions.get(row), sheet._cells, str(row)
    height = f' ht="{shape.ht:g}" customHeight="1"' if shape is not None and shape.ht else ""
    hidden = ' hidden="1"' if shape is not None and shape.hidden else ""
    written = [f'<c r="{letters[column]}{number}" {contents[id(cells[row, column])]}' for column in columns]
    return f'<row r="{row}"{height}{hidden}>{"".join(written)}</row>'
