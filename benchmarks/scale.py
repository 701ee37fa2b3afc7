"""Two generated jobs at the size of a factory's week."""

import json
from pathlib import Path
from random import Random

import click

from benchmarks.running import amount, note, print_table, solve, time_limit_option, warm_up

# Board sizes in common trade, in millimetres.
SHEETS = [
    (2440, 1220),
    (2500, 1250),
    (2620, 2070),
    (2750, 1830),
    (2800, 2070),
    (3050, 1220),
    (3050, 1525),
    (3660, 1830),
    (4100, 1300),
    (1525, 1525),
]


def generate(rows: int, factor: int, seed: int) -> dict:
    """`rows` panels in tenths of a millimetre, each ordered 1 to 20 times `factor`."""
    random = Random(seed)
    panels = [
        {
            "width": random.randint(1000, 12000) / 10,
            "height": random.randint(800, 9000) / 10,
            "quantity": random.randint(factor, 20 * factor),
        }
        for _ in range(rows)
    ]
    return {
        "name": f"{rows}-rows",
        "settings": {"stages": 3, "rotate": True, "kerf": 3.2},
        "sheets": [{"width": width, "height": height} for width, height in SHEETS],
        "panels": panels,
    }


@click.command()
@time_limit_option
@click.option("--seed", default=1, show_default=True)
@click.option("--save", type=click.Path(file_okay=False, path_type=Path), help="Keep the jobs as JSON in this folder.")
def scale(time_limit: float, seed: int, save: Path | None) -> None:
    """Solve 1,000 rows of 1-20 pieces, and 100 rows of a thousand times as many, and write workbook and JSON."""
    warm_up()
    rows = []
    for job in (generate(1000, 1, seed), generate(100, 1000, seed)):
        if save:
            save.mkdir(parents=True, exist_ok=True)
            (save / f"{job['name']}.json").write_text(json.dumps(job), encoding="utf-8")
        plan, seconds, megabytes = solve(job, workbook=True, time_limit=time_limit)
        pieces = sum(panel["quantity"] for panel in job["panels"])
        counts = map(amount, (len(job["panels"]), pieces, plan["sheets_used"], len(plan["patterns"])))
        used = 1 - plan["waste"] / plan["sheet_area"]
        rows.append([*counts, f"{used:.2%}", f"{plan['seconds']:.1f}", f"{seconds:.1f}", f"{megabytes:.0f}"])
        note(*rows[-1])
    print_table(["Rows", "Pieces", "Sheets", "Patterns", "Yield", "Solving, s", "Whole command, s", "Memory, MB"], rows)
