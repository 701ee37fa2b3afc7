"""The flags that several commands share: where the job is, and the settings that override its own."""

from collections.abc import Callable
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, NamedTuple

import click

from xlcut.model import METHODS, Fault, Job, Settings
from xlcut.model.job import FIRST_CUTS

Command = Callable[..., int]

PATH = click.Path(path_type=Path, readable=False)  # the reader and the writers have better words for a bad path
_SETTINGS = frozenset(setting.name for setting in fields(Settings))


def _together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _length(flag: str, text: str) -> Callable[[Command], Command]:
    return click.option(flag, metavar="LENGTH", help=text)


sources = _together(
    click.argument("job", type=PATH, required=False),
    click.option("--panels", type=PATH, metavar="FILE", help="The ordered panels: CSV, text or a workbook."),
    click.option("--sheets", type=PATH, metavar="FILE", help="The stock sheets: CSV, text or a workbook."),
)

method = click.option("--method", metavar="NAME", help=f"{', '.join(METHODS)}. Default: best.")

# Values stay text, for the reader to understand as it would a cell of the Settings table.
settings = _together(
    click.option("--time-limit", metavar="SECONDS", help="For solving the whole job. Default: 5."),
    _length("--kerf", "Width of the blade, such as 3.2 or 1/8. Default: 0."),
    _length("--trim", "Lost at every edge of a sheet, its own cut included. Default: 0."),
    *(_length(f"--trim-{side}", f"Overrides --trim at the {side}.") for side in ("left", "right", "top", "bottom")),
    click.option("--stages", metavar="N|unlimited", help="Sets of parallel cuts, 2 or more. Default: 2."),
    click.option("--first-cut", metavar="DIRECTION", help=f"{', '.join(FIRST_CUTS)}. Default: any."),
    click.option("--rotate/--no-rotate", default=None, help="Let panels turn, unless their own row says otherwise."),
    click.option("--setup-cost", metavar="COST", help="Charged once for each distinct pattern. Default: 0."),
    _length("--min-offcut-width", "Keep leftovers at least this wide as offcuts."),
    _length("--min-offcut-height", "Keep leftovers at least this high as offcuts."),
    click.option("--unit", metavar="UNIT", help="The unit of the job's lengths, such as mm or in."),
)

force = click.option("--force", is_flag=True, help="Overwrite a file that xlcut did not write.")

results = _together(
    click.option("-o", "--output", type=PATH, metavar="PLAN.xlsx", help="The workbook. Default: JOB-plan.xlsx."),
    click.option(
        "--json",
        metavar="PATH|-",
        help="The result as JSON; - is standard output. A workbook is then written only with --output.",
    ),
)

exports = _together(
    click.option("--pdf", type=PATH, metavar="FILE", help="A summary, and a page for each pattern."),
    click.option("--labels", type=PATH, metavar="FILE", help="A PDF of labels for the pieces."),
    click.option(
        "--paper",
        type=click.Choice(["A4", "Letter"], case_sensitive=False),
        default="A4",
        metavar="A4|Letter",
        help="For --pdf and --labels. Default: A4.",
    ),
    click.option("--svg", type=PATH, metavar="FOLDER", help="An SVG drawing of each pattern."),
    click.option("--dxf", type=PATH, metavar="FOLDER", help="A DXF drawing of each pattern."),
)


class Sources(NamedTuple):
    """The files that a job is read from."""

    job: Path | None
    panels: Path | None
    sheets: Path | None

    @property
    def main(self) -> Path:
        """The file that results are named after, and copied from where it is a workbook."""
        if path := self.job or self.panels:
            return path
        raise click.UsageError("Name a job: a workbook, a JSON file, or --panels and --sheets.")

    @property
    def paths(self) -> list[Path]:
        return [self.main, *filter(None, self)]

    def read(self, flags: dict[str, Any]) -> Job:
        from xlcut.tables import read_job

        overrides = {name: value for name, value in flags.items() if value is not None}
        return read_job(self.job, panels=self.panels, sheets=self.sheets, **overrides)


def as_flag(fault: Fault) -> Fault:
    """Name a fault in an overriding setting by its flag, which is what the user typed."""
    if fault.source or fault.cell not in _SETTINGS:
        return fault
    return replace(fault, cell="--" + fault.cell.replace("_", "-"))
