"""Two answers for quoting: what each panel costs, and how many more of it would cost nothing."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal

from xlcut.model.job import Material
from xlcut.model.memo import once_per_plan
from xlcut.model.pattern import HORIZONTAL, Pattern, Piece
from xlcut.model.plan import Plan
from xlcut.model.sawing import saw

_MOST_SPARES = 10**15  # floats count exactly up to here
_PAIRS_AT_ONCE = 250_000  # of a leftover and a panel: bounds the memory


@once_per_plan
def _groups(plan: Plan) -> list[tuple[list[int], list[Pattern]]]:
    """The panel rows and the patterns of each material that is cut."""
    panels = plan.job.panels
    rows: defaultdict[Material, list[int]] = defaultdict(list)
    patterns: defaultdict[Material, list[Pattern]] = defaultdict(list)
    for index, panel in enumerate(panels):
        rows[panel.group].append(index)
    for pattern in plan.patterns:
        patterns[panels[next(iter(pattern.panels))].group].append(pattern)
    return [(rows[group], patterns[group]) for group in patterns]


def _duals(plan: Plan, rows: Sequence[int]) -> list[float]:
    duals = [plan.duals[row] if plan.duals and plan.produced[row] else 0.0 for row in rows]
    return [dual if 0 < dual < math.inf else 0.0 for dual in duals]


def cost_basis(plan: Plan) -> Literal["duals", "area"]:
    """What `panel_costs` goes by. The paper's heuristics have no duals."""
    return "duals" if any(_duals(plan, range(len(plan.job.panels)))) else "area"


@once_per_plan
def panel_costs(plan: Plan) -> tuple[Fraction, ...]:
    """Each panel row's share of the plan's cost, for all its ordered pieces that are cut. They add up exactly.

    Each material pays for its own sheets and set-ups, in proportion to the duals. A piece that rides in
    another's waste has a dual of nothing, but is not given away: none pays less than its own area.
    """
    job, layout = plan.job, plan.layout
    shares = [Fraction(0)] * len(job.panels)
    for rows, patterns in _groups(plan):
        sheets: Counter[int] = Counter()
        for pattern in patterns:
            sheets[pattern.sheet] += pattern.count
        material = sum((job.sheets[row].price * count for row, count in sheets.items()), Fraction(0))
        cost = material + job.settings.setup_cost * len(patterns)
        rate = material / sum(math.prod(layout.sheet(row)[2:]) * count for row, count in sheets.items())
        pieces = [min(plan.produced[row], job.panels[row].quantity) for row in rows]
        if not any(pieces):
            pieces = [plan.produced[row] for row in rows]
        areas = [math.prod(layout.size(Piece(row))) * count for row, count in zip(rows, pieces, strict=True)]
        duals = _duals(plan, rows)
        shift = 60 - math.frexp(max(duals))[1]  # as whole numbers, so that the shares are exact
        weights = [int(math.ldexp(dual, shift)) * count for dual, count in zip(duals, pieces, strict=True)]
        for row, share in zip(rows, _share_out(cost, rate, areas, weights), strict=True):
            shares[row] = share
    return tuple(shares)


def _share_out(cost: Fraction, rate: Fraction, areas: list[int], weights: list[int]) -> list[Fraction]:
    """Each pays its area at `rate`. The rest of `cost` falls on those whose share by weight is above that."""
    by_weight, by_area = _whole(cost, rate * sum(weights))
    above = [max(weight * by_weight - area * by_area, 0) for weight, area in zip(weights, areas, strict=True)]
    if not any(above):
        above = areas
    rest = (cost - rate * sum(areas)) / sum(above)
    per_area, per_above = _whole(rate, rest)
    unit = rate.denominator * rest.denominator
    return [Fraction(area * per_area + over * per_above, unit) for area, over in zip(areas, above, strict=True)]


def _whole(first: Fraction, second: Fraction) -> tuple[int, int]:
    """The numerators of two fractions over the product of their denominators."""
    return first.numerator * second.denominator, second.numerator * first.denominator


@once_per_plan
def spare_pieces(plan: Plan) -> tuple[int, ...]:
    """How many more of each panel the plan's leftovers would give, if they all went to that one panel.

    No piece or cut of the plan moves, and the extra cuts obey the kerf, the stages, rotation and material.
    """
    import numpy as np

    job, layout = plan.job, plan.layout
    stages = math.inf if job.settings.stages == "unlimited" else job.settings.stages
    spares = [0] * len(job.panels)
    for rows, patterns in _groups(plan):
        # A kerf is added to every size, so that n pieces fit where n sizes do.
        sizes = np.array([layout.size(Piece(row)) for row in rows], dtype=np.int64) + layout.kerf
        turns = np.array([job.may_turn(row) for row in rows])
        thinnest = int(sizes.min()) - layout.kerf
        leftovers: Counter[tuple[int, int, bool, bool]] = Counter()
        for pattern in patterns:
            for part, copies in saw(plan, pattern).leftovers:
                if part.stage <= stages and part.width >= thinnest and part.height >= thinnest:
                    kind = (part.direction == HORIZONTAL, part.stage < stages)
                    leftovers[part.width + layout.kerf, part.height + layout.kerf, *kind] += copies * pattern.count
        if leftovers:
            counts = np.array(list(leftovers.values()), dtype=float)
            found = _fill(np.array(list(leftovers), dtype=np.int64), counts, sizes, turns)
            for row, count in zip(rows, found.tolist(), strict=True):
                spares[row] = int(min(count, _MOST_SPARES))
    return tuple(spares)


def _fill(leftovers: Any, counts: Any, sizes: Any, turns: Any) -> Any:
    """Pieces of each size in all the leftovers: rows of width, height, left by a horizontal cut, has a stage to spare.

    A leftover is cut into strips the way that it was cut off, which takes no new stage. A strip holds a
    row of pieces where a stage is left for that, and else one piece.
    """
    import numpy as np

    found = np.zeros(len(sizes))
    short, long = sizes.min(axis=1), sizes.max(axis=1)
    step = max(_PAIRS_AT_ONCE // len(sizes), 1)
    for start in range(0, len(leftovers), step):
        some = leftovers[start : start + step]
        sides = some[:, :2]
        where, panel = np.nonzero((short <= sides.min(axis=1)[:, None]) & (long <= sides.max(axis=1)[:, None]))
        flat, in_rows, may_turn = some[where, 2], some[where, 3] == 1, turns[panel]
        depth, span = some[where, flat], some[where, 1 - flat]
        deep, wide = sizes[panel, flat], sizes[panel, 1 - flat]
        most = np.where(in_rows, np.inf, 1.0)
        upright, turned = np.minimum(span // wide, most), np.minimum(span // deep, most) * may_turn
        # As many strips as fit of one kind, then the other kind in what is left.
        fit = np.maximum(
            depth // deep * upright + depth % deep // wide * turned,
            depth // wide * turned + depth % wide // deep * upright,
        )
        found += np.bincount(panel, fit * counts[start + where], len(sizes))
    return found
