"""Writing a file so that a failure, or a kill halfway, leaves whatever was there before."""

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from xlcut.model import OutputError

PathLike = str | os.PathLike[str]

_FULL = {errno.ENOSPC, errno.EDQUOT}
# Windows refuses to replace an open file by itself, and keeps lock files hidden long after a crash.
_SYSTEM_LOCKS_FILES = sys.platform == "win32"


def same_file(one: PathLike, other: PathLike) -> bool:
    """Whether two paths lead to one existing file, through links or another spelling."""
    try:
        return os.path.samefile(one, other)
    except (OSError, ValueError):
        return False


def check_writable(path: PathLike) -> None:
    """Raise OutputError where writing is bound to fail, so that a caller can ask before it solves."""
    path = Path(path)
    try:
        problem = _obstacle(Path(os.path.realpath(path)))
    except (OSError, ValueError) as error:
        problem = _cause(error)
    if problem:
        raise OutputError(f"{path} was not written: {problem}.")


def _obstacle(target: Path) -> str:
    if not target.parent.is_dir():
        return f"the folder {target.parent} does not exist"
    if not target.exists():
        return ""
    if not target.is_file():
        return "it is a folder" if target.is_dir() else "it is not an ordinary file"
    if not os.access(target, os.W_OK):
        return "it is read-only"
    if _SYSTEM_LOCKS_FILES:
        target.open("r+b").close()
        return ""
    for program, lock in (("Excel", f"~${target.name}"), ("LibreOffice", f".~lock.{target.name}#")):
        if os.path.exists(target.with_name(lock)):
            return f"it is open in {program}, so close it and try again (if it is not open, delete {lock} beside it)"
    return ""


def _cause(error: Exception) -> str:
    if isinstance(error, PermissionError):
        return "it is open in Excel or another program, or you may not write there"
    if isinstance(error, OSError) and error.errno in _FULL:
        return "the disk is full"
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path beside `path`, and rename it to `path` once the block has ended well."""
    check_writable(path)
    target = Path(os.path.realpath(path))  # write through a link, not over it
    temporary = target.with_name(f".xlcut-{secrets.token_hex(6)}.tmp")
    try:
        temporary.touch(exist_ok=False)
        yield temporary
        with temporary.open("r+b") as written:
            os.fsync(written.fileno())  # or a power cut could leave the new name on an empty file
        with suppress(OSError):  # there may be no earlier file, or no modes on this drive
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        raise OutputError(f"{path} was not written: {_cause(error)}.") from error
    finally:
        with suppress(OSError):
            temporary.unlink()
