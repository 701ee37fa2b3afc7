"""Jobs, plans and comparisons as the terminal shows them."""

from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from math import ceil
from typing import TypeVar

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from xlcut.cli.terminal import harmless
from xlcut.model import Comparison, Job, Plan, Unmet
from xlcut.model.lengths import number_text

Item = TypeVar("Item")

PLAN_ROWS = 20  # a summary; the workbook has the rest
JOB_ROWS = 200
_NUMBERS = {"Quantity", "Cost", "Sheets", "Patterns", "Waste", "Yield", "Seconds", "Gap to cg"}


def line(text: str, style: str = "") -> Text:
    return Text(harmless(text), style=style)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _amount(value: Fraction) -> str:
    return number_text(value) if value < 1 else f"{float(value):,.2f}".removesuffix(".00")


def _percent(share: Fraction) -> str:
    return f"{float(share):.1%}"


def _table(
    headings: Sequence[str],
    items: Collection[Item],
    cells: Callable[[Item], Sequence[str]],
    most: int = PLAN_ROWS,
    style: str = "",
) -> Iterator[RenderableType]:
    """The first `most` items as a table, without its empty columns."""
    rows = [cells(item) for item, _ in zip(items, range(most), strict=False)]
    if not rows:
        return
    used = [column for column in range(len(headings)) if any(row[column] for row in rows)]
    table = Table(box=None, pad_edge=False, header_style=f"bold {style}")
    for heading in (headings[column] for column in used):
        table.add_column(heading, justify="right" if heading in _NUMBERS else "left", overflow="fold", style=style)
    for row in rows:
        table.add_row(*(line(row[column]) for column in used))
    yield ""
    yield table
    if len(items) > most:
        yield line(f"and {_counted(len(items) - most, 'more row')}; --json lists them all", style)


def _warnings(job: Job) -> Iterator[RenderableType]:
    if job.warnings:
        yield ""
    yield from (line(f"Warning: {warning}", "yellow") for warning in job.warnings)


def _opening(job: Job, text: str) -> Iterator[RenderableType]:
    """How the file was understood comes first, so that the result is what stays on the screen."""
    yield from (line(note, "dim") for note in job.notes)
    if job.notes:
        yield ""
    yield line(f"{job.name}: {text}" if job.name else text, "bold")


def _size_heading(job: Job) -> str:
    return harmless(f"Size ({job.settings.unit})") if job.settings.unit else "Size"


def _unmet(job: Job, unmet: Sequence[Unmet], heading: str) -> Iterator[RenderableType]:
    def cells(row: Unmet) -> list[str]:
        return [job.panel_name(row.panel), job.panels[row.panel].size_text, f"{row.quantity:,}", row.reason]

    return _table([heading, _size_heading(job), "Quantity", "Why"], unmet, cells, style="red")


def _quality(plan: Plan) -> str:
    if plan.optimal:
        return "optimal"
    if plan.gap is None:
        return "no proof of how close this is to the best possible"
    return f"at most {ceil(plan.gap * 10_000) / 100:.2f}% above the best possible"  # rounded up, so that it stays true


def of_plan(plan: Plan, stopped: bool) -> Iterator[RenderableType]:
    job = plan.job
    square = f" {job.settings.unit}²" if job.settings.unit else ""

    def cells(row: int) -> list[str]:
        sheet = job.sheets[row]
        return [job.sheet_name(row), sheet.size_text, sheet.material_text, f"{plan.sheet_counts[row]:,}"]

    sheets = f"{_counted(plan.sheets_used, 'sheet')} in {_counted(len(plan.patterns), 'pattern')}"
    yield from _opening(job, sheets if plan.patterns else "nothing is cut")
    yield from _unmet(job, plan.unmet, "Not cut")
    yield from _table(["Sheet", _size_heading(job), "Material", "Quantity"], plan.sheet_counts, cells)
    if plan.patterns:
        yield ""
        yield line(f"Waste   {_amount(plan.waste)}{square}")
        yield line(f"Yield   {_percent(plan.material_yield)}")
        yield line(f"Cost    {_amount(plan.cost)}{'' if job.priced else f'{square} (sheet area)'}, {_quality(plan)}")
        yield line(f"Method  {plan.method}, {plan.seconds:.2f} s{', stopped early' if stopped else ''}")
    yield from _warnings(job)


def of_comparison(comparison: Comparison, stopped: bool) -> Iterator[RenderableType]:
    job = comparison.job

    def cells(method: str) -> list[str]:
        plan, gap = comparison[method], comparison.gap(method)
        short = sum(row.quantity for row in plan.unmet)
        return [
            method,
            _amount(plan.waste),
            f"{plan.sheets_used:,}",
            f"{len(plan.patterns):,}",
            _percent(plan.material_yield),
            _amount(plan.cost) if job.priced or job.settings.setup_cost else "",
            f"{plan.seconds:.3f}",
            "n/a" if gap is None else _percent(gap / 100),
            f"{_counted(short, 'piece')} not cut" if short else "optimal" if plan.optimal else "",
        ]

    yield from _opening(job, f"{_counted(len(comparison), 'method')} compared{', stopped early' if stopped else ''}")
    yield from _unmet(job, comparison["best"].unmet, "Not cut")
    headings = ["Method", "Waste", "Sheets", "Patterns", "Yield", "Cost", "Seconds", "Gap to cg", ""]
    yield from _table(headings, comparison.keys(), cells)
    yield from (line(f"{method} was left out: {reason}") for method, reason in comparison.skipped.items())
    if len(comparison.trades) > 1:
        yield from _table(
            ["Patterns", "Waste", "Sheets"],
            comparison.trades,
            lambda trade: [f"{trade.patterns:,}", _amount(trade.waste), f"{trade.sheets_used:,}"],
        )
    yield from _warnings(job)


def _settings(job: Job) -> str:
    settings = job.settings
    trims = settings.trims._asdict()
    sides = " / ".join(f"{side} {number_text(trim)}" for side, trim in trims.items())
    least = (settings.min_offcut_width, settings.min_offcut_height)
    parts = [
        f"kerf {number_text(settings.kerf)}",
        f"trim {sides if len(set(trims.values())) > 1 else number_text(settings.trims.left)}",
        f"{settings.stages} stages",
        f"first cut {settings.first_cut}",
        "panels may turn" if settings.rotate else "no rotation",
        f"set-up cost {number_text(settings.setup_cost)}" if settings.setup_cost else "",
        f"offcuts from {' × '.join(number_text(side or 0) for side in least)}" if settings.keeps_offcuts else "",
        f"method {settings.method}",
        f"time limit {number_text(settings.time_limit)} s",
    ]
    return "Settings: " + ", ".join(filter(None, parts))


def of_job(job: Job, misfits: Sequence[Unmet]) -> Iterator[RenderableType]:
    def sheet_cells(row: int) -> list[str]:
        sheet = job.sheets[row]
        quantity = "unlimited" if sheet.quantity is None else f"{sheet.quantity:,}"
        cost = "" if sheet.cost is None else _amount(sheet.cost)
        return [job.sheet_name(row), sheet.size_text, sheet.material_text, quantity, cost, "offcut" * sheet.offcut]

    def panel_cells(row: int) -> list[str]:
        panel = job.panels[row]
        turns = "yes" if job.may_turn(row) else "no"
        return [job.panel_name(row), panel.size_text, panel.material_text, f"{panel.quantity:,}", turns]

    pieces = _counted(sum(panel.quantity for panel in job.panels), "piece")
    yield from _opening(
        job, f"{_counted(len(job.panels), 'panel')}, {pieces}, {_counted(len(job.sheets), 'stock row')}"
    )
    shared = [_size_heading(job), "Material", "Quantity"]
    yield from _table(["Sheet", *shared, "Cost", ""], range(len(job.sheets)), sheet_cells, JOB_ROWS)
    yield from _table(["Panel", *shared, "Turns"], range(len(job.panels)), panel_cells, JOB_ROWS)
    yield ""
    yield line(_settings(job))
    yield from _warnings(job)
    yield from _unmet(job, misfits, "Cannot be cut")
    yield ""
    yield line("The rest can be planned." if misfits else "No faults found.", "" if misfits else "green")
