"""What planning for a set-up cost saves, against the least-waste plan charged the same."""

from collections import Counter
from pathlib import Path

import click

from benchmarks.running import amount, jobs_in, load, note, print_table, solve, time_limit_option, warm_up

MANY_PANELS = 6


@click.command()
@click.argument("folder", type=click.Path(exists=True, path_type=Path))
@click.option("--setup-cost", default=6000.0, show_default=True, help="Charged for each distinct pattern.")
@click.option("--method", default="best", show_default=True)
@time_limit_option
def setups(folder: Path, setup_cost: float, method: str, time_limit: float) -> None:
    """Solve each JSON job in a folder with and without a set-up cost."""
    warm_up()
    rows, verdicts = [], {"all jobs": Counter[int](), f"jobs of {MANY_PANELS} or more panels": Counter[int]()}
    for path in jobs_in(folder):
        job = load(path)
        plain, aware = (solve(job, setup_cost=c, method=method, time_limit=time_limit).plan for c in (0, setup_cost))
        charged = plain["cost"] + setup_cost * len(plain["patterns"])
        for counts, applies in zip(verdicts.values(), (True, len(job["panels"]) >= MANY_PANELS), strict=True):
            counts[(aware["cost"] > charged) - (aware["cost"] < charged)] += applies
        figures = (len(job["panels"]), len(plain["patterns"]), charged, len(aware["patterns"]), aware["cost"])
        rows.append([path.stem, *map(amount, figures), f"{1 - aware['cost'] / charged:.2%}" if charged else ""])
        note(*rows[-1])
    print_table(["Job", "Panels", "Least waste: patterns", "Cost", "With set-ups: patterns", "Cost", "Saved"], rows)
    print_table(
        [f"With a set-up cost of {setup_cost:g}", "Lower", "Equal", "Higher"],
        ([name, counts[-1], counts[0], counts[1]] for name, counts in verdicts.items()),
    )
