"""Compile the kernels, or load them from their cache, before any clock starts."""

import threading
from collections.abc import Callable

import numpy as np
from numba.core import event

from xlcut.model import Job, Panel, Sheet
from xlcut.solver.best.integer import IntegerMaster
from xlcut.solver.best.listing import Lister
from xlcut.solver.best.recreating import Workbench
from xlcut.solver.best.table import Table
from xlcut.solver.budget import Budget
from xlcut.solver.heuristics import quick_solution
from xlcut.solver.master import Box
from xlcut.solver.pricing import Pricer
from xlcut.solver.problem import X, split

_ready = threading.Event()


class _Compiling(event.Listener):
    def __init__(self, notify: Callable[[], None]) -> None:
        self._notify = notify

    def on_start(self, _: object) -> None:
        self._notify()

    def on_end(self, _: object) -> None:
        pass


def warm_up(on_compile: Callable[[], None]) -> None:
    """Call each kernel once on a tiny problem. `on_compile` is called only where the cache does not have one."""
    if _ready.is_set():
        return
    (problem,) = split(Job([Sheet(3, 3)], [Panel(1, 2, 4)]), canonical=True)
    budget, random, box = Budget(10.0, True, bool), np.random.default_rng(0), Box.of(problem)
    value, demand = problem.footprint, problem.demand
    with event.install_listener("numba:compile", _Compiling(on_compile)):
        pricer = Pricer(problem)
        worth = pricer.capped(value, demand, 16, budget).worth
        pricer.fill(0, X, value, demand, 16, 0, budget, 0.0)
        Lister(problem).nearest(value, demand, box, worth, worth, 0.1, 100, budget)
        solution = quick_solution(problem, demand, problem.limit)
        IntegerMaster(problem, Table.of(list(solution.uses)), demand, box, random).search(9.0, budget)
        Workbench(solution, list(solution.uses), []).anneal(1, 0.0, random, budget)
    _ready.set()
