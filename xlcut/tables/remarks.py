"""What the reader has to say about a file."""

from dataclasses import dataclass, field

from xlcut.model import Fault, InputError


@dataclass
class Remarks:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # what the planner should look at
    notes: list[str] = field(default_factory=list)  # how the file was understood

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(dict.fromkeys(self.faults))
