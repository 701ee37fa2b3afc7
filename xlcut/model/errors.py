"""Every error that xlcut raises on purpose."""

from collections.abc import Iterable
from dataclasses import dataclass


class XlcutError(Exception):
    """The base of xlcut's errors. Its text is written for the planner."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: what, where, and how to mend it."""

    message: str
    remedy: str = ""
    source: str = ""  # a worksheet or file name
    cell: str = ""  # "B7" in a grid, "panels[3].width" in JSON or Python

    def __str__(self) -> str:
        place = "!".join(part for part in (self.source, self.cell) if part)
        text = " ".join(part for part in (self.message, self.remedy) if part)
        return f"{place}: {text}" if place else text


class InputError(XlcutError, ValueError):
    """The job cannot be planned as given. `faults` holds everything that is wrong with it."""

    def __init__(self, faults: str | Fault | Iterable[Fault]) -> None:
        if isinstance(faults, str):
            faults = Fault(faults)
        self.faults: tuple[Fault, ...] = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class OutputError(XlcutError):
    """A result could not be written. Existing files are as they were."""


class PlanError(XlcutError):
    """A plan failed verification and was withheld: a fault in xlcut, not in the job."""
