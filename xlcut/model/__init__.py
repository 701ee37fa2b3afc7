"""The job, the plan and their rules. Imports nothing else of xlcut."""

from xlcut.model.errors import Fault, InputError, OutputError, PlanError, XlcutError
from xlcut.model.job import HEURISTICS, METHODS, Job, Panel, Settings, Sheet
from xlcut.model.pattern import Pattern
from xlcut.model.plan import Comparison, Plan, Trade, Unmet

__all__ = [
    "HEURISTICS",
    "METHODS",
    "Comparison",
    "Fault",
    "InputError",
    "Job",
    "OutputError",
    "Panel",
    "Pattern",
    "Plan",
    "PlanError",
    "Settings",
    "Sheet",
    "Trade",
    "Unmet",
    "XlcutError",
]
