"""Where the add-in's files go on each system. All are the user's own, so none needs an administrator."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from xlcut.excel import xlwings_vba
from xlcut.model import XlcutError

ADDIN = "xlcut.xlam"
_MAC_CONTAINER = "Library/Containers/com.microsoft.Excel/Data"
_MAC_STARTUP = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
_MAC_SCRIPTS = "Library/Application Scripts/com.microsoft.Excel"


def on_mac() -> bool:
    return sys.platform == "darwin"


def on_windows() -> bool:
    return sys.platform == "win32"


def own_file(name: str = "") -> Path:
    """In the folder that XlcutFile names in the VBA. On macOS, Excel may open files only in its container."""
    return Path.home() / (f"{_MAC_CONTAINER}/xlcut" if on_mac() else ".xlcut") / name


@dataclass(frozen=True)
class Places:
    addin: Path
    settings: Path
    script: Path | None = None  # xlwings' AppleScript, which starts Python on macOS


def places() -> Places:
    home = Path.home()
    if on_windows():
        roaming = Path(os.environ.get("APPDATA") or home / "AppData/Roaming")
        return Places(roaming / "Microsoft/Excel/XLSTART" / ADDIN, own_file("xlcut.conf"))
    if on_mac():
        script = home / _MAC_SCRIPTS / f"xlwings-{xlwings_vba.version()}.applescript"
        return Places(home / _MAC_STARTUP / ADDIN, home / _MAC_CONTAINER / "xlcut.conf", script)
    raise XlcutError(
        "The add-in needs Excel for Windows or macOS. "
        "Here, plan a workbook from the command line: xlcut solve order.xlsx"
    )
