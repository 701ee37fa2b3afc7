"""Column generation: solve the master, price patterns at its duals, add those worth more than their sheet."""

from typing import NamedTuple

import numpy as np

from xlcut.solver.budget import Budget
from xlcut.solver.column import Column
from xlcut.solver.master import Master, Relaxed
from xlcut.solver.pricing import EXACT_RESOLUTION, Pricer, worth_of
from xlcut.solver.problem import Floats, Problem

ENTERS = 2e-9  # in dearest sheets: just above the LP's own tolerance
_MOST_ENTERING = 12
_SMOOTHING = 0.6


class Proof(NamedTuple):
    """An LP solution, and for each bin a worth at its duals that no pattern exceeds."""

    relaxed: Relaxed
    worth: Floats
    exact: bool  # the worths are those of real patterns


class Generator:
    def __init__(self, problem: Problem, seed: int = 0) -> None:
        self.problem = problem
        self.master, self.pricer = Master(problem), Pricer(problem)
        self.random = np.random.default_rng(seed)
        self.resolution = 400 if problem.stages == 2 else 100
        self._exact_is_slow = False

    def improve(self, budget: Budget, enough: float = -np.inf, patience: int = 10**6) -> Relaxed | None:
        """Generate patterns within the master's demand, by heuristic pricing, until none enters.

        It also stops once the cost is down to `enough`, or has all but stood still for `patience` rounds.
        """
        centre: Floats | None = None
        costs: list[float] = []
        while relaxed := self.master.solve(budget):
            costs.append(relaxed.cost)
            stalled = len(costs) > patience and costs[-1 - patience] - costs[-1] < 1e-3
            if budget.over or stalled or relaxed.cost <= enough:
                break
            # Duals swing widely from round to round; pricing between them and their past finds better columns.
            centre = self._even_values(relaxed) if centre is None else centre
            centre = _SMOOTHING * centre + (1 - _SMOOTHING) * relaxed.value
            if not self._add_capped(relaxed, centre, budget):
                centre = relaxed.value
                if not self._add_capped(relaxed, centre, budget):
                    break
        return relaxed

    def _even_values(self, relaxed: Relaxed) -> Floats:
        """The LP's cost spread over the pieces by area."""
        footprint = self.problem.footprint
        return footprint * (relaxed.value @ self.master.demand) / max(footprint @ self.master.demand, 1e-300)

    def _add_capped(self, relaxed: Relaxed, value: Floats, budget: Budget) -> int:
        problem, master = self.problem, self.master
        charge, duals = relaxed.charge[problem.bin_stock], relaxed.value.tolist()
        in_stock = master.box.high[problem.bin_stock] > 0
        priced = self.pricer.capped(value, master.demand, self.resolution, budget, in_stock)
        bins = sorted(priced.tokens, key=lambda bin: charge[bin] - priced.worth[bin])[:_MOST_ENTERING]
        columns = [priced.column(bin) for bin in bins]
        if not priced.exact:
            for bin in bins[:2]:
                seed = int(self.random.integers(2**31))
                columns.append(
                    self.pricer.fill(bin, priced.axis[bin], value, master.demand, self.resolution, seed, budget, 0.02)
                )
        return master.add(column for column in columns if worth_of(column, duals) > charge[column.bin] + ENTERS)

    def prove(self, budget: Budget) -> Proof | None:
        """Generate patterns with any number of each item until none enters, for a bound. None if no LP was solved."""
        problem, master, pricer = self.problem, self.master, self.pricer
        last: Relaxed | None = None
        search = budget.part(0.8)
        resolution = self.resolution
        while relaxed := master.solve(budget):
            last, charge = relaxed, relaxed.charge[problem.bin_stock]
            while not search.over:
                priced = pricer.uncapped(relaxed.value, resolution, min(0.3, search.left), search)
                if priced is None:
                    self._exact_is_slow |= resolution == EXACT_RESOLUTION
                    break
                bins = sorted(priced.tokens, key=lambda bin: charge[bin] - priced.worth[bin])[:_MOST_ENTERING]
                if master.add(priced.column(bin) for bin in bins if priced.worth[bin] > charge[bin] + ENTERS):
                    break
                if priced.exact:
                    return Proof(relaxed, priced.worth, exact=True)
                if resolution == EXACT_RESOLUTION or self._exact_is_slow:
                    break
                resolution = EXACT_RESOLUTION
            if len(master.columns) == len(relaxed.amounts):
                break
        return last and Proof(last, pricer.ceiling(last.value, min(0.3, budget.left / 2), budget), exact=False)

    def support(self, relaxed: Relaxed) -> list[tuple[Column, float]]:
        """The columns that an LP solution uses, with their amounts."""
        return [(self.master.columns[at], relaxed.amounts[at]) for at in np.flatnonzero(relaxed.amounts > 1e-6)]
