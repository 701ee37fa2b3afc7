"""A worksheet being laid out: cells, tables and paragraphs, then widths and heights that fit them, on A4."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.dimensions import RowDimension
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from xlcut.model.lengths import plain
from xlcut.report.ooxml.rendered import DIGIT_PIXELS
from xlcut.report.worksheets.looks import BODY, HEADING, MUTED, NOTE, SECTION, TITLE, TOTAL, Look, Looks
from xlcut.report.worksheets.text import cell_text, line_count, pixels, printable, shortened

Value = str | int | float | Fraction | None

# What A4 has room for inside the margins, in pixels.
PORTRAIT_WIDTH, PORTRAIT_HEIGHT = 696, 980
_LANDSCAPE_WIDTH, _LANDSCAPE_HEIGHT = 1024, 660
MOST_PAGE_BREAKS = 1_000  # Excel allows 1,026

ROW_POINTS = 17
_TALLEST_ROW = 409  # Excel's limit
_PADDING = 22  # pixels: the indent, and room for a font that runs wider than ours
_WIDEST_COLUMN = 250
_SHORT_HEADING = 90


class Column(NamedTuple):
    heading: str
    values: Sequence[Value]
    number: str = ""  # the number format; text has none
    total: Value = None
    fills: Sequence[str] = ()
    widest: int = _WIDEST_COLUMN  # pixels; longer text wraps
    heading_fill: str = ""
    bold: bool = False
    upright: bool = False  # the heading stands up, so that the column can be narrow

    def shape(self, look: Look) -> Look:
        look = look._replace(bold=look.bold or self.bold)
        return look.for_number(self.number) if self.number else look


class _Wrapped(NamedTuple):
    row: int
    first: int
    last: int
    text: str
    look: Look


def empty_workbook() -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.active)
    workbook.properties.creator = "xlcut"
    workbook.security = None
    return workbook


class Page:
    """Places that hold the same share one Cell, which makes a large plan several times quicker and smaller.

    `Rendered` writes such a worksheet as it is. Anything else needs `separate_cells` first.
    """

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self.widths: dict[int, float] = {}  # pixels
        self.heights: dict[int, float] = {}  # points
        self._looks = Looks(sheet)
        self._cells: dict[tuple[Value, Look], Cell] = {}
        self._wrapped: list[_Wrapped] = []
        self._banners: list[tuple[int, int, str, Look]] = []

    def put(self, row: int, column: int, value: Value, look: Look) -> None:
        """Set a cell. Text is always text, never a formula or an error."""
        self.sheet._cells[row, column] = self._cell(value, look)

    def paint(self, rows: Sequence[int], columns: Sequence[int], look: Look) -> None:
        """Format empty cells."""
        self.sheet._cells.update(dict.fromkeys(product(rows, columns), self._cell(None, look)))

    def formula(self, row: int, column: int, formula: str, look: Look) -> None:
        self.sheet._cells[row, column] = Cell(self.sheet, row, column, formula, self._looks[look])

    def _cell(self, value: Value, look: Look) -> Cell:
        cell = self._cells.get((value, look))
        if cell is None:
            cell = self._cells[value, look] = Cell(self.sheet)
            if isinstance(value, str):
                if value:
                    cell._value, cell.data_type = cell_text(value), "s"
                    look = look._replace(quoted=True) if value[0] in "=+-@'" else look
            elif value is not None:
                cell._value = plain(value) if isinstance(value, Fraction) else value
            cell._style = self._looks[look]
        return cell

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        # Not merge_cells, which makes an object of every cell and compares each range with all the others.
        if (top, left) != (bottom, right):
            self.sheet.merged_cells.ranges.add(CellRange(None, left, top, right, bottom))

    def need(self, column: int, width: float) -> None:
        self.widths[column] = max(self.widths.get(column, 0), width)

    def fit(self, row: int, column: int, value: Value, look: Look, widest: int = _WIDEST_COLUMN) -> None:
        """Set a cell and widen its column for it. Text that would make the column too wide is wrapped."""
        width = _width(value, look)
        if isinstance(value, str) and (width > widest or "\n" in value):
            width, look = min(width, widest), look._replace(wrap=True)
            self._wrapped.append(_Wrapped(row, column, column, value, look))
        self.need(column, width)
        self.put(row, column, value, look)

    def paragraph(self, row: int, text: str, look: Look = NOTE, first: int = 1) -> None:
        """Wrapped text from a column to the page's last, however many that turns out to be."""
        self._banners.append((row, first, text, look._replace(wrap=True)))

    def title(self, text: str, note: str) -> None:
        self.paragraph(1, text, TITLE)
        self.paragraph(2, note, NOTE._replace(valign="top"))
        self.heights |= {1: 30, 2: 20}

    def section(self, row: int, text: str, look: Look = SECTION) -> int:
        """A heading with space above it. Returns the row below."""
        self.put(row, 1, text, look)
        self.heights[row] = 31
        return row + 1

    def table(self, top: int, columns: Sequence[Column], heading: Look = HEADING, body: Look = BODY) -> int:
        """Headings, rows and, if any column has one, a total. Returns the row below."""
        totalled = any(column.total is not None for column in columns)
        below = top + 1 + len(columns[0].values)
        self.heights |= dict.fromkeys(range(top, below + totalled), ROW_POINTS) | {top: ROW_POINTS + 3}
        if any(column.upright for column in columns):
            heading = heading._replace(valign="bottom")
        for index, column in enumerate(columns, 1):
            look = column.shape(body)
            if index > 1 and columns[index - 2].number and not column.number:
                look = look._replace(indent=2)  # clear of the figures on its left
            self._heading(top, index, column, heading._replace(align=look.align, indent=look.indent))
            for offset, value in enumerate(column.values):
                filled = look._replace(fill=column.fills[offset]) if column.fills else look
                self.fit(top + 1 + offset, index, value, filled, column.widest)
            if totalled:
                self.fit(below, index, column.total, column.shape(TOTAL._replace(indent=look.indent)))
        return below + totalled

    def _heading(self, row: int, index: int, column: Column, look: Look) -> None:
        if column.heading_fill:
            look = look._replace(fill=column.heading_fill, colour=BODY.colour)
        if column.upright:
            self.put(
                row, index, column.heading, look._replace(upright=True, wrap=False, align="right", valign="bottom")
            )
            self.heights[row] = max(self.heights[row], round(_width(column.heading, look) * 72 / 96) - 8)
            return
        words = [pixels(word, look.size, bold=True) for word in column.heading.split()]
        whole = pixels(column.heading, look.size, bold=True)
        width = whole if whole <= _SHORT_HEADING else max(*words, 0.6 * whole)  # a long one takes two lines
        self.need(index, min(width + _PADDING - 6, column.widest))
        self.put(row, index, column.heading, look)
        self._wrapped.append(_Wrapped(row, index, index, column.heading, look))

    def finish(self, footer: str, *, stretch: bool = True, headings: int = 0, one_page: bool = False) -> None:
        """Size rows and columns and set up printing. The row `headings` stays in view and heads each printed page."""
        self.widths.setdefault(1, PORTRAIT_WIDTH)
        natural = sum(self.widths.values())
        landscape = natural > PORTRAIT_WIDTH * 1.25 and not one_page
        if stretch and natural < PORTRAIT_WIDTH:
            self.widths = {column: width * PORTRAIT_WIDTH / natural for column, width in self.widths.items()}
        last = max(self.widths)
        for row, first, text, look in self._banners:
            self.paint(range(row, row + 1), range(first, last + 1), look)
            self.put(row, first, text, look)
            self.merge(row, first, row, last)
            self._wrapped.append(_Wrapped(row, first, last, text, look))
        for wrapped in self._wrapped:
            self._make_room(wrapped)
        for column, width in self.widths.items():
            self.sheet.column_dimensions[get_column_letter(column)].width = round(width / DIGIT_PIXELS, 3)
        shapes = {height: RowDimension(self.sheet, ht=height) for height in set(self.heights.values())}
        self.sheet.row_dimensions.update((row, shapes[height]) for row, height in self.heights.items())
        if headings:
            self.sheet.freeze_panes = f"A{headings + 1}"
            self.sheet.print_title_rows = f"{headings}:{headings}"
        self.sheet.sheet_view.showGridLines = False
        self._set_up_printing(footer, landscape, one_page)

    def keep_together(self, starts: Sequence[int], repeated: int = 0) -> None:
        """After `finish`: break pages only before these rows, where what lies between two of them fits a page."""
        landscape = self.sheet.page_setup.orientation == "landscape"
        width, height = (_LANDSCAPE_WIDTH, _LANDSCAPE_HEIGHT) if landscape else (PORTRAIT_WIDTH, PORTRAIT_HEIGHT)
        room = height * 72 / 96 * max(1, sum(self.widths.values()) / width) - self.heights.get(repeated, 0)
        breaks, used = [], 0.0
        for start, end in pairwise([1, *starts, max(self.heights) + 1]):
            needed = sum(self.heights.get(row, ROW_POINTS) for row in range(start, end))
            if used + needed > room and start > min(starts[:1], default=start):
                breaks.append(Break(start - 1))
                used = 0
            used = (used + needed) % room if needed > room else used + needed
        self.sheet.row_breaks.brk = breaks[:MOST_PAGE_BREAKS]

    def _make_room(self, wrapped: _Wrapped) -> None:
        row, first, last, text, look = wrapped
        room = sum(self.widths.get(column, 0) for column in range(first, last + 1)) - 6 - 9 * look.indent
        lines = line_count(text[:20_000], max(room, 10), look.size, look.bold)
        self.heights[row] = min(_TALLEST_ROW, max(self.heights.get(row, 0), round(lines * look.size * 1.3 + 4)))

    def _set_up_printing(self, footer: str, landscape: bool, one_page: bool) -> None:
        sheet = self.sheet
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, int(one_page)
        sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.5, bottom=0.7, header=0.3, footer=0.35)
        # An ampersand starts a code here, and the whole footer may have 255 characters.
        sheet.oddFooter.left.text = shortened(printable(footer), 50).replace("&", "&&").replace("_x", "_ x")
        sheet.oddFooter.right.text = "&A, page &P"
        for part in (sheet.oddFooter.left, sheet.oddFooter.right):
            part.size, part.color = 8, MUTED  # the colour's code also keeps a name's first digit out of the size


@lru_cache(maxsize=4096)
def _width(value: Value, look: Look) -> float:
    if value is None:
        return 0
    if not isinstance(value, str):
        percent = look.number.endswith("%")
        decimals = look.number.partition(";")[0].partition(".")[2].count("0")
        number = float(value) * (100 if percent else 1)
        value = f"{number:.10g}" if look.number == "General" else f"{number:,.{decimals}f}" + "%" * percent
    return pixels(value[:200], look.size, look.bold) + _PADDING + 6 * (look.indent > 1)
