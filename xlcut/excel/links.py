"""Checking each link of the chain from Excel to the solver."""

import os
import re
import struct
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from xlcut.excel import interpreter, xlam, xlwings_vba
from xlcut.excel.places import Places, on_mac
from xlcut.model import XlcutError

_INSTALL = "Run: xlcut addin install"
_REINSTALL = 'Run: "{}" -m pip install --force-reinstall xlwings=={}'
# os._exit skips xlwings' exit handler, which would end any Excel that has no workbook open.
_BRIDGE_PROBE = "import os, xlcut.excel.macros, xlwings; xlwings.engines['excel']; os._exit(0)"
_SOLVER_PROBE = "import xlcut as x; x.solve(x.Job([x.Sheet(10, 10)], [x.Panel(3, 4, 7)]), 'cg', work=0.1)"
_PATIENCE = 300  # seconds; the kernels may have to be compiled


@dataclass(frozen=True)
class Link:
    name: str
    ok: bool
    detail: str
    remedy: str = ""

    def __str__(self) -> str:
        line = f"{'ok' if self.ok else 'BROKEN':<7}{self.name}: {self.detail}"
        return line if self.ok else f"{line}\n{'':<7}{self.remedy}"


def check_links(where: Places) -> Iterator[Link]:
    yield _addin(where.addin)
    python = interpreter.configured(where.settings)
    if python is None:
        yield Link("Settings", False, f"{where.settings} is missing or names no Python", _INSTALL)
        return
    yield Link("Settings", True, str(where.settings))
    if not python.is_file():
        yield Link("Python", False, f"{python} is gone", _INSTALL)
        return
    # Folders, because the interpreters of two virtual environments may be links to one file.
    if os.path.samefile(python.parent, Path(sys.executable).parent):
        yield Link("Python", True, str(python))
    else:
        yield Link("Python", False, f"Excel uses {python}, but this is {sys.executable}", _INSTALL)
    yield _script(where.script) if where.script else dll(python)
    bridge = "appscript psutil" if on_mac() else "pywin32"
    yield _probe("xlwings", python, _BRIDGE_PROBE, f"{_REINSTALL.format(python, xlwings_vba.version())} {bridge}")
    yield _probe("Solver", python, _SOLVER_PROBE, f"Install xlcut again with {python}, then run: xlcut addin install")


def _addin(path: Path) -> Link:
    if not path.is_file():
        return Link("Add-in", False, f"{path} is missing", _INSTALL)
    try:
        if path.read_bytes() == xlam.addin_bytes():
            return Link("Add-in", True, f"{path} ({xlam.built_from()})")
        with zipfile.ZipFile(path) as package:
            stamp = re.search(r"<dc:description>(.*?)<", package.read("docProps/core.xml").decode("utf-8"))
    except XlcutError as error:
        return Link("Add-in", False, "it cannot be rebuilt", str(error))
    except (OSError, KeyError, ValueError, zipfile.BadZipFile):
        stamp = None
    if stamp and stamp[1] != xlam.built_from():
        return Link("Add-in", False, f"it was built from {stamp[1]}, but this is {xlam.built_from()}", _INSTALL)
    return Link("Add-in", False, f"{path} is damaged or out of date", _INSTALL)


def _script(path: Path) -> Link:
    return Link("AppleScript", path.is_file(), str(path) if path.is_file() else f"{path} is missing", _INSTALL)


def dll(python: Path) -> Link:
    """The VBA looks beside python.exe, then one folder up. xlwings ships a DLL for 32-bit Excel beside this one."""
    name = f"xlwings{struct.calcsize('P') * 8}-{xlwings_vba.version()}.dll"
    for folder in python.parents[:2]:
        if (folder / name).is_file():
            return Link("xlwings DLL", True, str(folder / name))
    detail = f"worksheet functions need {name} in {python.parent} or the folder above"
    return Link("xlwings DLL", False, detail, "Install xlcut in a virtual environment, and not with pip's --user.")


def _probe(name: str, python: Path, code: str, remedy: str) -> Link:
    """Run `code` as Excel would start it."""
    try:
        command = [str(python), *xlwings_vba.PYTHON_FLAGS, "-c", code]
        run = subprocess.run(command, capture_output=True, timeout=_PATIENCE, check=False)
    except (OSError, subprocess.TimeoutExpired) as error:
        return Link(name, False, f"Python does not run: {error}", remedy)
    if run.returncode == 0:
        return Link(name, True, "works when Python is started as Excel starts it")
    complaint = run.stderr.decode("utf-8", errors="replace").strip().splitlines()
    return Link(name, False, complaint[-1] if complaint else f"Python stopped with code {run.returncode}", remedy)
