"""The job: stock sheets, ordered panels and the saw's settings. A job that exists is valid."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

from xlcut.model.checks import Fields, label
from xlcut.model.errors import Fault, InputError
from xlcut.model.lengths import Grid, Number, number_text

HEURISTICS = ("2DSHC", "2DHC", "2DVC", "2DHI", "2DVI")
METHODS = ("best", "cg", *HEURISTICS)
FIRST_CUTS = ("any", "horizontal", "vertical")

MAX_PANEL_ROWS = 10_000
MAX_SHEET_ROWS = 1_000
MAX_PIECES = 1_000_000_000
MAX_PIECES_PER_SHEET = 100_000


class Material(NamedTuple):
    """What a row is made of, with case and outer spaces removed. Blank fields are empty."""

    material: str
    thickness: str
    copper: str

    def matches(self, other: "Material") -> bool:
        return all(not mine or not theirs or mine == theirs for mine, theirs in zip(self, other, strict=True))


@dataclass(frozen=True, init=False)
class _Row:
    width: Fraction
    height: Fraction
    name: str
    material: str
    thickness: str
    copper: str
    # Width and height as they were typed, where that is not a plain number: ('22 1/8"', '28-3/8"').
    typed: tuple[str, str] | None = field(compare=False, repr=False)

    @cached_property
    def area(self) -> Fraction:
        return self.width * self.height

    @cached_property
    def group(self) -> Material:
        return Material(self.material.casefold(), self.thickness.casefold(), self.copper.casefold())

    @property
    def sides_text(self) -> tuple[str, str]:
        return self.typed or (number_text(self.width), number_text(self.height))

    @property
    def size_text(self) -> str:
        return " × ".join(self.sides_text)

    @property
    def material_text(self) -> str:
        copper = self.copper and f"copper {self.copper}"
        return ", ".join(part for part in (self.material, self.thickness, copper) if part)


@dataclass(frozen=True, init=False)
class Sheet(_Row):
    """A size of stock. `quantity` None is unlimited. `cost` None costs its area, or nothing for an offcut."""

    quantity: int | None
    cost: Fraction | None
    offcut: bool

    def __init__(
        self,
        width: Number,
        height: Number,
        quantity: int | None = None,
        cost: Number | None = None,
        *,
        name: str = "",
        material: str | None = "",
        thickness: str | Number | None = "",
        copper: str | Number | None = "",
        offcut: bool = False,
        typed: tuple[str, str] | None = None,
    ) -> None:
        with Fields(self) as fields:
            fields.size(width=width, height=height)
            fields.count(quantity=quantity, optional=True)
            fields.amount(cost=cost, optional=True)
            fields.flag(offcut=offcut)
            fields.text(name=name, material=material, thickness=thickness, copper=copper)
            fields.keep(typed=typed)

    @cached_property
    def price(self) -> Fraction:
        """What using one such sheet adds to a plan's cost."""
        if self.cost is not None:
            return self.cost
        return Fraction(0) if self.offcut else self.area


@dataclass(frozen=True, init=False)
class Panel(_Row):
    """An ordered size. `rotate` None follows the job's setting."""

    quantity: int
    rotate: bool | None

    def __init__(
        self,
        width: Number,
        height: Number,
        quantity: int,
        rotate: bool | None = None,
        *,
        name: str = "",
        material: str | None = "",
        thickness: str | Number | None = "",
        copper: str | Number | None = "",
        typed: tuple[str, str] | None = None,
    ) -> None:
        with Fields(self) as fields:
            fields.size(width=width, height=height)
            fields.count(quantity=quantity)
            fields.flag(rotate=rotate, optional=True)
            fields.text(name=name, material=material, thickness=thickness, copper=copper)
            fields.keep(typed=typed)


class Trims(NamedTuple):
    left: Fraction
    bottom: Fraction
    right: Fraction
    top: Fraction


@dataclass(frozen=True, init=False)
class Settings:
    """How the saw cuts and how the job is solved. The defaults are the paper's."""

    kerf: Fraction
    trim: Fraction
    stages: int | Literal["unlimited"]
    first_cut: str
    rotate: bool
    trim_left: Fraction | None
    trim_right: Fraction | None
    trim_top: Fraction | None
    trim_bottom: Fraction | None
    setup_cost: Fraction
    min_offcut_width: Fraction | None
    min_offcut_height: Fraction | None
    method: str
    time_limit: float
    unit: str  # names the unit of every length ("mm", "in"); empty where the job does not say

    def __init__(
        self,
        *,
        kerf: Number = 0,
        trim: Number = 0,
        stages: int | Literal["unlimited"] = 2,
        first_cut: str = "any",
        rotate: bool = False,
        trim_left: Number | None = None,
        trim_right: Number | None = None,
        trim_top: Number | None = None,
        trim_bottom: Number | None = None,
        setup_cost: Number = 0,
        min_offcut_width: Number | None = None,
        min_offcut_height: Number | None = None,
        method: str = "best",
        time_limit: Number = 5,
        unit: str = "",
    ) -> None:
        with Fields(self) as fields:
            fields.margin(kerf=kerf, trim=trim)
            fields.margin(
                trim_left=trim_left, trim_right=trim_right, trim_top=trim_top, trim_bottom=trim_bottom, optional=True
            )
            fields.margin(min_offcut_width=min_offcut_width, min_offcut_height=min_offcut_height, optional=True)
            fields.stages(stages=stages)
            fields.choice(FIRST_CUTS, first_cut=first_cut)
            fields.choice(METHODS, method=method)
            fields.flag(rotate=rotate)
            fields.amount(setup_cost=setup_cost)
            fields.seconds(time_limit=time_limit)
            fields.text(unit=unit)

    @property
    def trims(self) -> Trims:
        sides = (self.trim_left, self.trim_bottom, self.trim_right, self.trim_top)
        return Trims(*(self.trim if side is None else side for side in sides))

    @property
    def keeps_offcuts(self) -> bool:
        return self.min_offcut_width is not None or self.min_offcut_height is not None


@dataclass(frozen=True, init=False)
class Job:
    """What to cut, from what, and how. Plans refer to sheets and panels by their index here."""

    sheets: tuple[Sheet, ...]
    panels: tuple[Panel, ...]
    settings: Settings
    name: str
    notes: tuple[str, ...] = field(compare=False, repr=False)  # how the file was understood, a sentence each
    warnings: tuple[str, ...] = field(compare=False, repr=False)  # what the planner should look at

    def __init__(
        self,
        sheets: Iterable[Sheet],
        panels: Iterable[Panel],
        settings: Settings | None = None,
        name: str = "",
        *,
        notes: Iterable[str] = (),
        warnings: Iterable[str] = (),
    ) -> None:
        with Fields(self) as fields:
            fields.rows(Sheet, sheets=sheets)
            fields.rows(Panel, panels=panels)
            fields.instance(Settings, settings=Settings() if settings is None else settings)
            fields.keep(name=label(name), notes=tuple(notes), warnings=tuple(warnings))
        if faults := self._faults():
            raise InputError(faults)

    def _faults(self) -> list[Fault]:
        faults = []
        for kind, rows, most in (("sheets", self.sheets, MAX_SHEET_ROWS), ("panels", self.panels, MAX_PANEL_ROWS)):
            if not rows:
                faults.append(Fault(f"The job has no {kind}.", "Add at least one row.", cell=kind))
            elif len(rows) > most:
                message = f"The job has {len(rows):,} rows of {kind}; the limit is {most:,}."
                faults.append(Fault(message, "Split it into several jobs.", cell=kind))
        pieces = sum(panel.quantity for panel in self.panels)
        if pieces > MAX_PIECES:
            message = f"The job has {pieces:,} pieces; the limit is {MAX_PIECES:,}."
            faults.append(Fault(message, "Check the quantities.", cell="panels"))
        new = {index: sheet for index, sheet in enumerate(self.sheets) if not sheet.offcut}
        if any(sheet.cost is not None for sheet in new.values()):
            remedy = "Give every sheet a cost, or none."
            faults += [
                Fault("This sheet has no cost, but others do.", remedy, cell=f"sheets[{index}].cost")
                for index, sheet in new.items()
                if sheet.cost is None
            ]
        return faults or self._crowding()

    def _crowding(self) -> list[Fault]:
        """Refuse a job that could put more pieces on one sheet than a plan can list."""
        kerf = float(self.settings.kerf)
        room = max((float(sheet.width) + kerf) * (float(sheet.height) + kerf) for sheet in self.sheets)
        areas = [(float(panel.width) + kerf) * (float(panel.height) + kerf) for panel in self.panels]
        pieces = 0
        for index in sorted(range(len(areas)), key=areas.__getitem__):
            fit = min(self.panels[index].quantity, int(room / areas[index]))
            pieces, room = pieces + fit, room - fit * areas[index]
            if pieces > MAX_PIECES_PER_SHEET:
                message = f"One sheet would hold over {MAX_PIECES_PER_SHEET:,} pieces, which is the limit."
                return [Fault(message, "Check that panels and sheets are in one unit.", cell=f"panels[{index}].width")]
        return []

    @cached_property
    def grid(self) -> Grid:
        rows = (*self.sheets, *self.panels)
        sides = [side for row in rows for side in (row.width, row.height)]
        return Grid.of([self.settings.kerf, *self.settings.trims, *sides])

    @property
    def priced(self) -> bool:
        """Whether cost is money; otherwise it is area."""
        return any(sheet.cost is not None and not sheet.offcut for sheet in self.sheets)

    def may_turn(self, panel: int) -> bool:
        own = self.panels[panel].rotate
        return self.settings.rotate if own is None else own

    def panel_name(self, index: int) -> str:
        return self.panels[index].name or f"p{index + 1}"

    def sheet_name(self, index: int) -> str:
        return self.sheets[index].name or f"s{index + 1}"
