"""Writing several results at once: every path is checked first, and files appear only when all have been made."""

import json as json_text
import os
import re
import shutil
import tempfile
from contextlib import ExitStack
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, Literal

from xlcut.model import Comparison, OutputError, Plan
from xlcut.report.files import replacing
from xlcut.report.plan_json import comparison_to_json, plan_to_json

Location = str | os.PathLike[str]

_DRAWINGS = ("svg", "dxf")  # these fill a folder, with a file for each pattern
_PDF_MARK = rb"/Creator \(xlcut"
# What each kind of file holds, near its start or its end, if xlcut wrote it.
_MARKS = {
    "json": rb'\A\{\s*"method": "\w+",\s*"seconds": [\d.e-]+,\s*"sheets_used": |\A\{\s*"methods": ',
    "pdf": _PDF_MARK,
    "labels": _PDF_MARK,
    "svg": rb"Made by xlcut",
    "dxf": rb"Made by xlcut",
}


def to_json(result: Plan | Comparison) -> dict[str, Any]:
    """A plan or comparison as plain dicts and lists: totals, and every piece, cut and offcut with its position."""
    return plan_to_json(result) if isinstance(result, Plan) else comparison_to_json(result)


def write(
    result: Plan | Comparison,
    workbook: Location | None = None,
    *,
    json: Location | None = None,
    pdf: Location | None = None,
    labels: Location | None = None,
    svg: Location | None = None,
    dxf: Location | None = None,
    source: Location | None = None,
    paper: Literal["A4", "Letter"] = "A4",
    overwrite: bool = False,
) -> list[str]:
    """Write each output that is given a path (`svg` and `dxf` take folders), and return any warnings.

    With `source`, the planner's own workbook, `workbook` is a copy of it with the result worksheets added.
    A file that xlcut did not write is replaced only with `overwrite`. A comparison prints and draws its `best` plan.
    """
    named = {"workbook": workbook, "json": json, "pdf": pdf, "labels": labels, "svg": svg, "dxf": dxf}
    paths = {kind: Path(path) for kind, path in named.items() if path is not None}
    if not paths:
        raise OutputError("Nothing to write. Give a path for the workbook, json, pdf, labels, svg or dxf.")
    inputs = () if source is None else (Path(source),)
    return Outputs(paths, inputs, overwrite).write(result, paper)


@dataclass(frozen=True)
class Outputs:
    """Where each kind of output goes. A workbook is a copy of the first of `inputs`, where that is one too."""

    paths: dict[str, Path]
    inputs: tuple[Path, ...] = ()
    overwrite: bool = False

    @property
    def source(self) -> Path | None:
        return self.inputs[0] if self.inputs else None

    def check(self) -> None:
        """Raise OutputError unless every output can be written, and nobody's file is lost by it."""
        files = [path for kind, path in self.paths.items() if kind not in _DRAWINGS]
        for kind, path in self.paths.items():
            try:
                if sum(_same(path, other) for other in files) > (kind not in _DRAWINGS):
                    raise OutputError(f"{path} is named for two outputs. Give each a name of its own.")
                if kind in _DRAWINGS:
                    self._check_folder(kind, path)
                else:
                    self._check_file(kind, path)
            except OSError as error:
                raise OutputError(f"{path} cannot be written: {error.strerror}.") from error

    def _check_folder(self, kind: str, folder: Path) -> None:
        _check_writable(next(path for path in (folder, *folder.absolute().parents) if path.exists()))
        for path in _drawings(folder, kind):
            self._check_file(kind, path)

    def _check_file(self, kind: str, path: Path) -> None:
        if path.exists() and not path.is_file():
            raise OutputError(f"{path} is a folder or a device. Name a file.")
        _check_writable(path.resolve().parent)
        is_input = any(_same(path, given) for given in self.inputs)
        if is_input and kind != "workbook":
            raise OutputError(f"{path} is the job's own input. Choose another name.")
        if kind == "workbook":
            from xlcut.report.workbook import check_output

            check_output(path, self.source, self.overwrite)
        elif path.exists():
            if not (self.overwrite or _is_ours(kind, path)):
                raise OutputError(
                    f"{path} exists, and is not a result of xlcut's. Choose another name, or use --force."
                )
            path.open("r+b").close()  # fails if it is read-only, or open in a viewer on Windows

    def write(self, result: Plan | Comparison, paper: str = "A4") -> list[str]:
        """Make everything in a scratch folder, then put it in place. Returns the writers' warnings."""
        self.check()
        try:
            with tempfile.TemporaryDirectory(prefix="xlcut-") as scratch:
                warnings: list[str] = []
                moves: dict[Path, Path] = {}
                for kind, path in self.paths.items():
                    folder = Path(scratch, kind)
                    folder.mkdir()
                    draft = folder if kind in _DRAWINGS else folder / path.name
                    warnings += self._make(kind, result, draft, paper)
                    moves |= {(path / made.name if kind in _DRAWINGS else path): made for made in folder.iterdir()}
                self._put_in_place(moves)
        except OSError as error:
            raise OutputError(f"The results could not be written: {error.strerror or error}.") from error
        return list(dict.fromkeys(warnings))

    def _make(self, kind: str, result: Plan | Comparison, path: Path, paper: str) -> list[str]:
        if kind == "json":
            path.write_text(json_text.dumps(to_json(result)) + "\n", encoding="utf-8")
            return []
        writer = getattr(import_module(f"xlcut.report.{kind}"), f"write_{kind}")  # each loads a heavy library
        if kind == "workbook":
            return writer(result, path, self.source) or []
        plan = result if isinstance(result, Plan) else result["best"]
        return writer(plan, path) if kind in _DRAWINGS else writer(plan, path, paper)

    def _put_in_place(self, moves: dict[Path, Path]) -> None:
        folders = {kind: path for kind, path in self.paths.items() if kind in _DRAWINGS}
        for folder in folders.values():
            folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as renames:
            for path, draft in moves.items():
                shutil.copyfile(draft, renames.enter_context(replacing(path)))
        # A drawing left from a plan with more patterns would be taken to the saw with the rest.
        for kind, folder in folders.items():
            for path in _drawings(folder, kind):
                if path not in moves and _is_ours(kind, path):
                    path.unlink()


def _same(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    return one.resolve() == other.resolve()


def _check_writable(folder: Path) -> None:
    if not folder.is_dir():
        raise OutputError(f"{folder} is not a folder." if folder.exists() else f"The folder {folder} does not exist.")
    if not os.access(folder, os.W_OK):
        raise OutputError(f"The folder {folder} is read-only. Choose another.")


def _drawings(folder: Path, kind: str) -> list[Path]:
    return [path for path in folder.glob(f"pattern-*.{kind}") if path.stem.removeprefix("pattern-").isdigit()]


def _is_ours(kind: str, path: Path) -> bool:
    """Whether replacing the file loses nothing: xlcut wrote it, or it is empty."""
    content = path.read_bytes()
    return not content or re.search(_MARKS[kind], content) is not None
