"""Every pattern whose reduced cost is within a gap: the only ones that a better plan can use."""

import threading
from typing import NamedTuple

import numpy as np

from xlcut.solver.budget import Budget
from xlcut.solver.column import Column
from xlcut.solver.kernels import listing
from xlcut.solver.master import Box
from xlcut.solver.problem import ANY_STAGES, Floats, Ints, Problem

MOST_ITEMS = 160
WORK_PER_SECOND = 5e8
_MOST_BLOCKS = 250_000


class _Workspace(threading.local):
    def __init__(self) -> None:
        self.block, self.worth = np.empty((_MOST_BLOCKS, 6), np.int64), np.empty(_MOST_BLOCKS)
        self.held = np.empty(_MOST_BLOCKS * MOST_ITEMS, np.int32)
        self.table = np.empty(2**19, np.int32)


_space = _Workspace()


def list_columns(
    problem: Problem, value: Floats, caps: Ints, least: Floats, best: Floats, most: int, seconds: float, budget: Budget
) -> list[Column] | None:
    """All patterns within `caps` that are worth at least least[bin], less those that another one contains.

    best[bin] is a worth that no pattern exceeds. None if there are over `most`, or listing them takes too long.
    """
    keys = np.random.default_rng(0).integers(-(2**63), 2**63 - 1, problem.items)
    meter = np.zeros(4, np.int64)
    meter[listing.MOST_WORK] = seconds * WORK_PER_SECOND
    columns: dict[int, Column] = {}  # by the pieces' key and the stock
    try:
        for bin in np.flatnonzero(best >= least).tolist():
            chosen = np.flatnonzero(problem.fits[:, bin] & (caps > 0))
            if len(chosen) > MOST_ITEMS:
                return None
            items = np.column_stack([problem.size, problem.turns, caps]).astype(np.int64)[chosen]
            held = _space.held[: _MOST_BLOCKS * len(chosen)].reshape(_MOST_BLOCKS, len(chosen))
            found: dict[int, list[int]] = {}
            for axis in problem.first_axes[: 1 if problem.stages == ANY_STAGES else 2]:
                _space.table.fill(-1)
                meter[listing.WORK] += 20_000
                listing.list_patterns(
                    items, value[chosen], keys[chosen], problem.bin_size[bin], problem.stages, axis,
                    least[bin], best[bin] - least[bin], _space.block, _space.worth, held, _space.table, meter,
                )  # fmt: skip
                if meter[listing.FAILED]:
                    return None
                rows = np.flatnonzero(_space.worth[: meter[listing.BLOCKS]] >= least[bin] - listing.MARGIN)
                rows = _maximal(rows, keys[chosen])
                if len(columns) + len(rows) > most:
                    return None
                for row, key in zip(rows.tolist(), _space.block[rows, listing.KEY].tolist(), strict=True):
                    if key not in found:
                        found[key] = _tokens(row, chosen.tolist())
            columns |= {key + bin: Column(bin, tokens) for key, tokens in found.items()}
    finally:
        budget.spend(meter[listing.WORK] / WORK_PER_SECOND + 3e-5 * len(columns))
    return list(columns.values())


def _maximal(rows: Ints, keys: Ints) -> Ints:
    """One row for each set of pieces, unless the same set with one more piece is there too."""
    known, first = np.unique(_space.block[rows, listing.KEY], return_index=True)
    kept = np.arange(len(known))
    for key in keys:
        larger = known[kept] + key
        kept = kept[known[np.searchsorted(known, larger) % max(len(known), 1)] != larger]
    return rows[first[kept]]


def _tokens(row: int, items: list[int]) -> list[int]:
    tokens, pending = [], [row]
    while pending:  # written backwards: the join, its second part, its first
        first, second = _space.block[pending.pop(), listing.FIRST : listing.KEY].tolist()
        if second < 0:
            tokens.append(2 * items[first >> 1] + (first & 1))
        else:
            tokens.append(-1 - (second & 1))
            pending += [first, second >> 1]
    return tokens[::-1]


class Listed(NamedTuple):
    columns: list[Column]
    gap: float  # every pattern within this reduced cost is there


class Lister:
    """Lists as wide a gap as a number of columns allows, and remembers how wide that was."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._reach: dict[int, float] = {}

    def nearest(
        self,
        value: Floats,
        caps: Ints,
        box: Box,
        charge: Floats,
        best: Floats,
        gap: float,
        most: int,
        budget: Budget,
        whole: bool = False,
    ) -> Listed | None:
        """The patterns within `gap` of their stock's `charge`, or within less if those are over `most`."""
        problem = self.problem
        charge = np.where(box.high[:-1] > 0, charge, np.inf)[problem.bin_stock]
        reach = min(gap, self._reach.get(most, np.inf))
        while not budget.over:
            seconds = min(budget.left, 2e-5 * most)
            columns = list_columns(problem, value, caps, charge - reach, best, most, seconds, budget)
            if columns is not None:
                if reach < gap:
                    self._reach[most] = reach * (
                        2.0 if len(columns) < most / 8 else 1.2 if len(columns) < most / 2 else 1
                    )
                return Listed(columns, reach)
            if reach < 1e-4 or whole:
                break
            reach = self._reach[most] = reach / 2
        return None
