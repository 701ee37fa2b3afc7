"""How cells look: one small palette and type scale for every worksheet."""

from typing import NamedTuple

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.cell_style import StyleArray
from openpyxl.worksheet.worksheet import Worksheet

from xlcut.report.colours import panel_colour

INK = "1F2933"
NAVY = "1F3A5F"
MUTED = "5F6B7A"
RULE = "D5DAE1"
TINT = "EEF2F7"
WHITE = "FFFFFF"
RED, PALE_RED = "C00000", "FDE9E7"
GREEN, PALE_GREEN = "1E6B3C", "E6F3EA"
AMBER, PALE_AMBER = "7A5200", "FFF4D6"

_PANEL_COLOURS = 240  # each is a fill of the workbook, and Excel's specification allows 256


def panel_fill(panel: int) -> str:
    return panel_colour(panel % _PANEL_COLOURS)


class Look(NamedTuple):
    size: float = 10
    bold: bool = False
    italic: bool = False
    colour: str = INK
    fill: str = ""
    align: str = "left"
    valign: str = "center"
    indent: int = 0
    wrap: bool = False
    upright: bool = False  # reads from the bottom up
    number: str = "General"
    edges: str = ""  # some of "lrtb"
    edge_colour: str = RULE
    quoted: bool = False  # stays text even when the planner edits the cell

    def for_number(self, number: str = "General") -> "Look":
        # Not indented: LibreOffice drops the right indent from some cells of a row and not from others.
        return self._replace(align="right", indent=0, number=number)

    @property
    def font(self) -> Font:
        return Font("Calibri", self.size, b=self.bold, i=self.italic, color="FF" + self.colour, family=2)


TITLE = Look(size=18, bold=True, colour=NAVY)
NOTE = Look(size=9, colour=MUTED)
SECTION = Look(size=12, bold=True, colour=NAVY, valign="bottom")
HEADING = Look(bold=True, colour=WHITE, fill=NAVY, wrap=True, indent=1)
BODY = Look(edges="b", indent=1)
TOTAL = Look(bold=True, fill=TINT, edges="b", indent=1)


class Looks:
    """A worksheet's formats. openpyxl is slow to look up a font, fill or border, so each is looked up once."""

    def __init__(self, sheet: Worksheet) -> None:
        self._sheet = sheet
        self._styles: dict[Look, StyleArray] = {}

    def __getitem__(self, look: Look) -> StyleArray:
        if look not in self._styles:
            self._styles[look] = self._make(look)
        return self._styles[look]

    def _make(self, look: Look) -> StyleArray:
        if look.fill and look != Look(fill=look.fill):  # the many panels differ only in their fill
            style = StyleArray(self[look._replace(fill="")])
            style.fillId = self[Look(fill=look.fill)].fillId
            return style
        cell = Cell(self._sheet)
        cell.font = look.font
        if look.fill:
            cell.fill = PatternFill("solid", fgColor="FF" + look.fill)
        if look.edges:
            line = Side("thin", color="FF" + look.edge_colour)
            cell.border = Border(*(line if edge in look.edges else Side() for edge in "lrtb"), diagonal=Side())
        cell.alignment = Alignment(
            look.align, look.valign, 90 if look.upright else 0, wrapText=look.wrap or None, indent=look.indent
        )
        cell.number_format = look.number
        cell.quotePrefix = look.quoted
        return cell._style
