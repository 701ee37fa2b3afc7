"""The settings file that tells the add-in which Python to start, spelled so that VBA and the shell can read it."""

import csv
import ctypes
import locale
import os
import re
import shlex
from pathlib import Path

from xlcut.excel.places import on_mac, own_file
from xlcut.model import XlcutError

LAUNCHER = "python"
_LAUNCHER_TEXT = '#!/bin/sh\nexec {} "$@"\n'
_SURVIVES_APPLESCRIPT = re.compile(r"[\w /.@+-]+", re.ASCII)


def _key() -> str:
    return "INTERPRETER_MAC" if on_mac() else "INTERPRETER_WIN"


def _encoding() -> str:
    """VBA reads text files in the system's code page, whatever Python's UTF-8 mode says."""
    return "utf-8" if on_mac() else locale.getencoding()


def _rows(settings: Path) -> list[list[str]]:
    try:
        lines = settings.read_text(encoding=_encoding(), errors="ignore").replace("\0", "").splitlines()
        return [row for row in csv.reader(lines) if len(row) == 2]
    except (FileNotFoundError, csv.Error):
        return []


def configured(settings: Path) -> Path | None:
    """The Python that Excel will start."""
    named = next((value for key, value in _rows(settings) if key.upper() == _key()), "")
    if named == str(own_file(LAUNCHER)) and os.path.isfile(named):
        words = shlex.split(Path(named).read_text(encoding="utf-8"), comments=True)
        named = words[1] if len(words) > 1 else named
    return Path(named) if named else None


def files_naming(python: str, settings: Path) -> dict[Path, bytes]:
    """The files that point the add-in at `python`. Other settings are kept."""
    files = {}
    if not on_mac():
        python = _in_code_page(python)
    elif not _SURVIVES_APPLESCRIPT.fullmatch(python):
        files[own_file(LAUNCHER)] = _LAUNCHER_TEXT.format(shlex.quote(python)).encode("utf-8")
        python = str(own_file(LAUNCHER))
    rows = [[_key(), python], *(row for row in _rows(settings) if row[0].upper() != _key())]
    line_end = "\n" if on_mac() else "\r\n"
    files[settings] = "".join(f'"{key}","{value}"{line_end}' for key, value in rows).encode(_encoding())
    return files


def _in_code_page(python: str) -> str:
    """xlwings starts Python through Windows' 8-bit calls; the short form of a path gets any letter past them."""
    for spelling in (python, _short_path(python)):
        if spelling.encode(_encoding(), errors="ignore").decode(_encoding()) == spelling:
            return spelling
    raise XlcutError(
        f"Excel cannot start {python}, because the path has letters outside this computer's code page. "
        r"Make a virtual environment in a folder such as C:\xlcut, and install xlcut there."
    )


def _short_path(path: str) -> str:
    windll = getattr(ctypes, "windll", None)
    short = ctypes.create_unicode_buffer(32768)
    return short.value if windll and windll.kernel32.GetShortPathNameW(path, short, len(short)) else path
