"""Close the gap in one search: list every pattern whose reduced cost at the root is within it, and branch.

This is much faster per node than the count tree, so it wins where many sheet sizes are about equally good.
It is also the only proof where stock runs out.
"""

import numpy as np

from xlcut.solver.best.integer import IntegerMaster
from xlcut.solver.best.listing import Lister, listable
from xlcut.solver.best.proving import CountTree
from xlcut.solver.bounds import box_bound
from xlcut.solver.budget import Budget
from xlcut.solver.master import Box, shortage_cost
from xlcut.solver.solution import Solution

_MOST_COLUMNS = 5000


class Closing:
    def __init__(self, tree: CountTree, random: np.random.Generator) -> None:
        self.tree, self.search, self.problem, self.random = tree, tree.search, tree.problem, random
        self._master: IntegerMaster | None = None
        self._gap, self._short = np.inf, False

    def step(self, budget: Budget) -> bool:
        problem, search, root = self.problem, self.search, self.tree.root
        short = not search.best.complete
        if root is None or not root.exact or not listable(problem) or not (short or len(problem.sheets) > 1):
            return False
        box = Box.of(problem)
        bound, charge = box_bound(problem, box, root.relaxed, root.worth)
        gap = search.ceiling - bound
        if gap < 0.7 * self._gap or short != self._short:
            self._gap, self._short, self._master = gap, short, None
            listed = Lister(problem).nearest(
                root.relaxed.value, problem.demand, box, charge, root.worth, max(gap, 0), _MOST_COLUMNS, budget, True
            )
            if listed:
                shortage = shortage_cost(problem) if short else None
                self._master = IntegerMaster(problem, listed.columns, problem.demand, box, self.random, shortage)
        master, part = self._master, budget.part(most=0.04)
        if master is None or master.exhausted:
            return False
        while (counts := master.search(ceiling := search.ceiling, part)) is not None:
            search.offer(Solution(problem, master.uses(counts)))
        if master.proven and short:
            search.settled = ceiling >= search.ceiling
        elif master.proven:
            search.raise_bound(int(ceiling * problem.cost_scale) + 1)
        return True
