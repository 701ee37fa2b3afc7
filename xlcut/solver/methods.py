"""Run one method on a job."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from xlcut.model import Comparison, InputError, Job, Plan
from xlcut.solver.assemble import Outcome, assemble
from xlcut.solver.heuristics import HEURISTICS, run_heuristic
from xlcut.solver.problem import split


class Progress(NamedTuple):
    activity: str
    seconds: float
    cost: float | None
    lower_bound: float | None
    text: str


def solve(
    job: Job,
    method: str | None = None,
    time_limit: float | None = None,
    *,
    work: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Plan:
    method = replace(job.settings, method=method or job.settings.method).method
    start = time.perf_counter()
    names = [method] if method in HEURISTICS else HEURISTICS
    outcomes = []
    for problem in split(job, canonical=False):
        runs = [run_heuristic(problem, HEURISTICS[n]) for n in names if HEURISTICS[n].axis in problem.first_axes]
        if not runs:
            raise InputError(f"{method} cuts strips that first_cut forbids.")
        outcomes.append(Outcome(min((r if method in HEURISTICS else r.trimmed() for r in runs), key=lambda r: r.rank)))
    return assemble(job, method, outcomes, time.perf_counter() - start)


def compare(
    job: Job,
    time_limit: float | None = None,
    *,
    work: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Comparison:
    plans, skipped = {}, {}
    for method in (*HEURISTICS, "cg", "best"):
        try:
            plans[method] = solve(job, method)
        except InputError as error:
            skipped[method] = str(error)
    return Comparison(job, plans, skipped)


def compile_kernels(progress: Callable[[Progress], None] | None = None) -> None:
    """The heuristics need none."""
