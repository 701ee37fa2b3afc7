"""A second opinion on plans, sharing no code with xlcut. Jobs and plans are JSON-style dicts.

`check` proves from the pieces' positions alone that a plan can be cut. `optimum` tries every plan of a tiny job.
Both let a piece own the kerf to its right and above it, and give the sheet one more kerf to make up for that.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from math import isclose
from typing import NamedTuple

FUZZ = 1e-7  # positions in a plan are floats
FIRST_AXES = {"vertical": (0,), "horizontal": (1,), "any": (0, 1)}  # horizontal cuts separate along y


def number(value):
    return Fraction(str(value))


def setting(job, name, default=0):
    return job.get("settings", {}).get(name, default)


def area(row):
    return number(row["width"]) * number(row["height"])


def price(sheet):
    if sheet.get("cost") is None:
        return 0 if sheet.get("offcut") else area(sheet)
    return number(sheet["cost"])


def made_of(row):
    return tuple(str(row.get(key) or "").strip().lower() for key in ("material", "thickness", "copper"))


def may_share(sheet, panels):
    """Whether these panels may be cut together from this sheet."""
    first, *others = {made_of(panel) for panel in panels}
    return not others and all(a == b or "" in (a, b) for a, b in zip(made_of(sheet), first, strict=True))


def turns(job, panel):
    return setting(job, "rotate", False) if panel.get("rotate") is None else panel["rotate"]


def room(job, sheet):
    """(from, to) along x and along y: the sheet inside its trims."""
    left, right, bottom, top = (
        number(setting(job, f"trim_{side}", setting(job, "trim"))) for side in ("left", "right", "bottom", "top")
    )
    return (left, number(sheet["width"]) - right), (bottom, number(sheet["height"]) - top)


def stage_limit(job, pieces):
    stages = setting(job, "stages", 2)
    return pieces if stages == "unlimited" else stages


def comes_apart(spans, axis, stages):
    """Whether `stages` sets of edge-to-edge cuts, the first across `axis`, leave every piece alone."""
    if len(spans) == 1 or stages == 0:
        return len(spans) == 1
    ends = sorted({span[axis][1] for span in spans})
    lines = [end for end in ends if not any(span[axis][0] + FUZZ < end < span[axis][1] - FUZZ for span in spans)]
    parts = {}
    for span in spans:
        parts.setdefault(next(line for line in lines if line >= span[axis][1] - FUZZ), []).append(span)
    return all(comes_apart(part, 1 - axis, stages - 1) for part in parts.values())


def check_pattern(job, pattern):
    sheet, kerf, spans = job["sheets"][pattern["sheet"]], setting(job, "kerf"), []
    assert pattern["count"] >= 1 and pattern["pieces"], "an empty pattern"
    assert may_share(sheet, [job["panels"][piece["panel"]] for piece in pattern["pieces"]]), "the wrong material"
    limits = [(float(low), float(high)) for low, high in room(job, sheet)]
    for piece in pattern["pieces"]:
        panel = job["panels"][piece["panel"]]
        assert turns(job, panel) or not piece["rotated"], "a forbidden turn"
        sides = (panel["height"], panel["width"]) if piece["rotated"] else (panel["width"], panel["height"])
        corner, drawn = (piece["x"], piece["y"]), (piece["width"], piece["height"])
        for start, side, shown, (low, high) in zip(corner, sides, drawn, limits, strict=True):
            assert abs(side - shown) <= FUZZ, "the wrong size"
            assert low - FUZZ <= start and start + side <= high + FUZZ, "outside the trimmed sheet"
        spans.append([(start, start + side + kerf) for start, side in zip(corner, sides, strict=True)])
    axes, stages = FIRST_AXES[setting(job, "first_cut", "any")], stage_limit(job, len(spans))
    assert any(comes_apart(spans, axis, stages) for axis in axes), "cannot be sawn in the stages allowed"


def produced(job, plan):
    """Pieces cut of each panel."""
    counts = [0] * len(job["panels"])
    for pattern in plan["patterns"]:
        for piece in pattern["pieces"]:
            counts[piece["panel"]] += pattern["count"]
    return counts


def check(job, plan):
    """Assert that the plan can be cut as the job allows, and that all it says of itself is so."""
    pulled = Counter()
    for pattern in plan["patterns"]:
        check_pattern(job, pattern)
        pulled[pattern["sheet"]] += pattern["count"]
    for row, count in pulled.items():
        stock = job["sheets"][row].get("quantity")
        assert stock is None or count <= stock, "more sheets than are in stock"

    cut = [min(made, panel["quantity"]) for made, panel in zip(produced(job, plan), job["panels"], strict=True)]
    short = {row: panel["quantity"] - cut[row] for row, panel in enumerate(job["panels"])}
    assert {row["panel"]: row["quantity"] for row in plan["unmet"]} == +Counter(short), "the wrong unmet demand"
    assert all(row["reason"] for row in plan["unmet"]), "unmet demand without a reason"

    sheet_area = sum(area(job["sheets"][row]) * count for row, count in pulled.items())
    cost = sum(price(job["sheets"][row]) * count for row, count in pulled.items())
    cost += number(setting(job, "setup_cost")) * len(plan["patterns"])
    waste = sheet_area - sum(area(panel) * count for panel, count in zip(job["panels"], cut, strict=True))
    for name, value in {"sheets_used": pulled.total(), "sheet_area": sheet_area, "waste": waste, "cost": cost}.items():
        assert isclose(plan[name], value, rel_tol=1e-9, abs_tol=1e-9 * sheet_area), f"the wrong {name}"
    assert plan["lower_bound"] is None or plan["lower_bound"] <= plan["cost"], "a bound above the plan's own cost"
    assert not plan["optimal"] or plan["lower_bound"] == plan["cost"], "called optimal without a proof"


class Outcome(NamedTuple):
    """What plans are ranked by, in order: less is better."""

    uncut_area: Fraction
    cost: Fraction
    sheet_area: Fraction


def outcome(job, plan):
    uncut = sum(area(job["panels"][row["panel"]]) * row["quantity"] for row in plan["unmet"])
    return Outcome(uncut, number(plan["cost"]), number(plan["sheet_area"]))


def loads(job, sheet):
    """Every set of ordered pieces, as counts per panel, that one such sheet can yield."""
    panels, kerf = job["panels"], number(setting(job, "kerf"))
    width, height = (high - low + kerf for low, high in room(job, sheet))

    @cache
    def boxes(counts, axis, stages):
        """The least boxes that hold these pieces: one part of the next stage, or two such boxes in a row."""
        if sum(counts) == 1:
            panel = panels[counts.index(1)]
            size = (number(panel["width"]) + kerf, number(panel["height"]) + kerf)
            found = {size, size[::-1]} if turns(job, panel) else {size}
        elif stages == 0:
            found = set()
        elif stages > sum(counts):
            return boxes(counts, axis, sum(counts))
        else:
            found = set(boxes(counts, 1 - axis, stages - 1))
            for some in product(*(range(count + 1) for count in counts)):
                rest = tuple(count - taken for count, taken in zip(counts, some, strict=True))
                if any(some) and some <= rest:
                    for (w1, h1), (w2, h2) in product(boxes(some, axis, stages), boxes(rest, axis, stages)):
                        found.add((max(w1, w2), h1 + h2) if axis else (w1 + w2, max(h1, h2)))
        least = []
        for box in sorted(found):
            if box[0] <= width and box[1] <= height and (not least or box[1] < least[-1][1]):
                least.append(box)
        return least

    def fits(counts):
        used = [panel for panel, count in zip(panels, counts, strict=True) if count]
        axes, stages = FIRST_AXES[setting(job, "first_cut", "any")], stage_limit(job, sum(counts))
        return may_share(sheet, used) and any(boxes(counts, axis, stages) for axis in axes)

    fitting, level = [], [(0,) * len(panels)]
    while level:  # whatever fits is something that fits, and one more piece
        larger = {
            (*counts[:row], counts[row] + 1, *counts[row + 1 :])
            for counts in level
            for row, panel in enumerate(panels)
            if counts[row] < panel["quantity"]
        }
        level = [counts for counts in larger if fits(counts)]
        fitting += level
    return fitting


def optimum(job, overcut=False):
    """The best outcome of any plan. Allowing overcut can only help by saving a set-up."""
    setup, sheets = number(setting(job, "setup_cost")), job["sheets"]
    patterns = [(row, counts) for row, sheet in enumerate(sheets) for counts in loads(job, sheet)]
    prices, areas = [price(sheet) for sheet in sheets], [area(sheet) for sheet in sheets]

    @cache
    def best(demand, stock):
        """The first panel with demand left is either given up or on the next pattern."""
        lead = next((row for row, left in enumerate(demand) if left), None)
        if lead is None:
            return 0, 0, 0
        uncut, cost, used = best((*demand[:lead], 0, *demand[lead + 1 :]), stock)
        options = [(uncut + demand[lead] * area(job["panels"][lead]), cost, used)]
        for row, counts in patterns:
            if not counts[lead]:
                continue
            for times in range(1, max(demand) + 1) if setup else (1,):
                left = [need - times * count for need, count in zip(demand, counts, strict=True)]
                if (min(left) < 0 and not overcut) or (stock[row] is not None and stock[row] < times):
                    break
                remaining = stock if stock[row] is None else (*stock[:row], stock[row] - times, *stock[row + 1 :])
                uncut, cost, used = best(tuple(max(need, 0) for need in left), remaining)
                options.append((uncut, cost + setup + times * prices[row], used + times * areas[row]))
        return min(options)

    demand = tuple(panel["quantity"] for panel in job["panels"])
    return Outcome(*best(demand, tuple(sheet.get("quantity") for sheet in sheets)))
