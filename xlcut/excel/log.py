"""The add-in's log, which takes the tracebacks that a planner is spared."""

import traceback
from contextlib import suppress
from datetime import datetime

from xlcut import __version__
from xlcut.excel.places import own_file

LOG = "xlcut.log"
_MOST_BYTES = 1_000_000


def log_exception(doing: str) -> None:
    """Record the exception being handled. The file is not held open, because the VBA writes to it too."""
    path = own_file(LOG)
    entry = f"{datetime.now():%Y-%m-%d %H:%M:%S} xlcut {__version__}, {doing}:\n{traceback.format_exc()}\n"
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(own_file(f"{LOG}.1"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(entry)
