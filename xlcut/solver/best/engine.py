"""Run the workers on one problem, in two threads or, under a counted budget, in turn."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from xlcut.solver.best.closing import Closing
from xlcut.solver.best.diving import Diving
from xlcut.solver.best.proving import CountTree, Targeting
from xlcut.solver.best.recreating import Recreating
from xlcut.solver.best.search import Search, Worker
from xlcut.solver.best.sequential import Sequential
from xlcut.solver.budget import Budget
from xlcut.solver.generation import Generator
from xlcut.solver.heuristics import HEURISTICS, heuristic_runs

MOST_LP_ITEMS = 300
TRACE = None


@dataclass
class _Turn:
    worker: Worker
    share: float
    used: float = 0.0  # seconds, divided by the share at the time


class Engine:
    def __init__(self, search: Search, seed: int = 0) -> None:
        self.problem, self.search = search.problem, search
        self._seed = seed
        self._lanes: list[list[_Turn]] = []

    def run(self, budget: Budget) -> None:
        """Improve until the budget ends or the best plan is proven. It can be called again to go on."""
        part = budget.part(until=self.search.done)
        if not self._lanes and not part.over:
            self._start(part)
            self._lanes = self._plan_lanes()
        lanes = [[turn for lane in self._lanes for turn in lane]] if budget.counted else self._lanes
        if not part.over:
            in_parallel([partial(self._work, lane, part) for lane in lanes])
        if self.search.done() and self.problem.ties and self.problem.items <= MOST_LP_ITEMS:
            self._break_tie(budget.part(most=0.25))

    def _break_tie(self, budget: Budget) -> None:
        """The cost is proven; look for a plan of that cost with less area."""
        random = np.random.default_rng(self._seed)
        workers = [self._tree, Targeting(self._tree, random, refuting=True)]
        while not budget.over and [worker for worker in workers if worker.step(budget)]:
            budget.spend(1e-4)

    @cached_property
    def _tree(self) -> CountTree:
        tree = CountTree(self.search, Generator(self.problem, self._seed))
        tree.generator.master.add(self.search.pool)
        return tree

    def _start(self, budget: Budget) -> None:
        problem, search = self.problem, self.search
        part = budget.part(0.03)
        for heuristic in HEURISTICS.values():
            if heuristic.axis in problem.first_axes and problem.items <= MOST_LP_ITEMS and not part.over:
                for solution in heuristic_runs(problem, heuristic, part):
                    search.offer(solution)
                    search.share(solution.trimmed().uses)

    def _plan_lanes(self) -> list[list[_Turn]]:
        """The first lane has the linear programs, which keep the interpreter busy; the second lives in kernels."""
        problem, search = self.problem, self.search
        first, second = (np.random.default_rng([self._seed, lane]) for lane in range(2))
        if problem.items > MOST_LP_ITEMS:
            return [
                [_Turn(Sequential(search, random), 1), _Turn(Recreating(search, random), 1)]
                for random in (first, second)
            ]
        tree = self._tree
        # With a few sheets for every item, the LP is nearly the answer; with fewer, the sheets' details are.
        bulk = search.best.uses.total() > max(2 * problem.items, 30)
        return [
            [
                _Turn(Diving(search, first, Generator(problem, self._seed + 1) if bulk else tree.generator), 1),
                _Turn(tree, 0.5),
            ],
            [
                _Turn(Sequential(search, second), 0.02 if bulk else 0.15),
                _Turn(Recreating(search, second), 0.1 if bulk else 1),
                _Turn(Closing(tree, second), 0.5 if bulk else 0.1),
                _Turn(Targeting(tree, second, refuting=True), 0.5 if bulk else 0.1),
                _Turn(Targeting(tree, second, refuting=False), 1 if bulk else 0.1),
            ],
        ]

    def _work(self, lane: list[_Turn], budget: Budget) -> None:
        """Give each worker its share of the time. One that has nothing to do is asked again later."""
        while not budget.over:
            turn = min(lane, key=lambda turn: turn.used)
            start, before = budget.spent, self.search.best
            busy = turn.worker.step(budget)
            budget.spend(1e-4)
            if TRACE:
                TRACE(turn.worker, start, budget.spent, before, self.search)
            turn.used += (budget.spent - start) / turn.share
            if not busy:
                turn.used = max(turn.used, min((other.used for other in lane if other is not turn), default=0)) + 0.05


def in_parallel(tasks: Sequence[Callable[[], None]]) -> None:
    if len(tasks) == 1:
        return tasks[0]()
    with ThreadPoolExecutor(len(tasks) - 1) as pool:
        others = [pool.submit(task) for task in tasks[1:]]
        tasks[0]()
        for other in others:
            other.result()
