"""`python peer.py JOB.json SECONDS` prints the cost of PackingSolver's plan, or null if it does not cut everything.

It runs under the peer's own Python (3.12 or later, `pip install packingsolver`), so it imports nothing of xlcut.
"""

import json
import sys
from fractions import Fraction
from math import lcm
from pathlib import Path

from packingsolver import rectangleguillotine as packing


def price(sheet: dict) -> Fraction:
    if sheet.get("cost") is None:
        return Fraction(0 if sheet.get("offcut") else sheet["width"] * sheet["height"])
    return sheet["cost"]


def instance(job: dict) -> "packing.Instance":
    """The same job in whole numbers, with the trims already taken off the sheets."""
    settings, sheets, panels = job.get("settings", {}), job["sheets"], job["panels"]
    materials = {(row.get("material"), row.get("thickness"), row.get("copper")) for row in sheets + panels}
    if len(materials) > 1 or settings.get("setup_cost"):
        sys.exit("It takes one material and no set-up cost.")
    kerf, stages = settings.get("kerf", 0), settings.get("stages", 2)
    trims = [settings.get(f"trim_{side}", settings.get("trim", 0)) for side in ("left", "right", "bottom", "top")]
    sides = [row[side] for row in sheets + panels for side in ("width", "height")]
    scale = lcm(*(length.denominator for length in (kerf, *trims, *sides)))
    pieces = sum(panel["quantity"] for panel in panels)

    builder = packing.InstanceBuilder()
    builder.set_objective(packing.Objective.VariableSizedBinPacking if sheets[1:] else packing.Objective.BinPacking)
    builder.set_cut_type(packing.CutType.NonExact)  # the cut that frees a lone piece is no stage
    builder.set_cut_thickness(int(kerf * scale))
    builder.set_first_stage_orientation(getattr(packing.CutOrientation, settings.get("first_cut", "any").title()))
    if stages == "unlimited":
        builder.set_number_of_stages_unlimited()
    else:
        builder.set_number_of_stages(stages)
    for sheet in sheets:
        room = (sheet["width"] - sum(trims[:2]), sheet["height"] - sum(trims[2:]))
        stock = pieces if sheet.get("quantity") is None else sheet["quantity"]
        builder.add_bin_type(*(int(side * scale) for side in room), cost=float(price(sheet) * scale**2), copies=stock)
    for panel in panels:
        turns = settings.get("rotate", False) if panel.get("rotate") is None else panel["rotate"]
        size = (int(panel["width"] * scale), int(panel["height"] * scale))
        builder.add_item_type(*size, copies=panel["quantity"], oriented=not turns)
    return builder.build()


def least_cost(job: dict, seconds: float) -> float | None:
    parameters = packing.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = seconds, 0
    solution = packing.optimize(instance(job), parameters).solution
    if solution.number_of_items() < sum(panel["quantity"] for panel in job["panels"]):
        return None
    return float(sum(price(sheet) * solution.bin_copies(row) for row, sheet in enumerate(job["sheets"])))


if __name__ == "__main__":
    text = Path(sys.argv[1]).read_text(encoding="utf-8")
    print(json.dumps(least_cost(json.loads(text, parse_float=Fraction), float(sys.argv[2]))))
