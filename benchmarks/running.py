"""What the benchmarks share: finding jobs, running the real command on them, and printing tables."""

import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import click

import xlcut
from tests import oracle

folders_argument = click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
time_limit_option = click.option("--time-limit", default=5.0, show_default=True, help="Seconds for each job.")

PAPER_EXAMPLE = {
    "sheets": [{"width": 14, "height": 30}, {"width": 22, "height": 17}],
    "panels": [
        {"width": width, "height": height, "quantity": quantity}
        for width, height, quantity in [(2, 11, 14), (8, 9, 10), (5, 5, 20), (4, 4, 26)]
    ],
}


class Run(NamedTuple):
    plan: dict
    seconds: float  # of the whole command
    megabytes: float  # at its peak; not a number on Windows


def machine() -> str:
    system = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    return f"xlcut {xlcut.__version__}, Python {platform.python_version()}, {system}"


def jobs_in(place: Path) -> list[Path]:
    """A folder's JSON jobs with job2 before job10, or the one job that `place` is."""
    paths = list(place.glob("*.json")) if place.is_dir() else [place]
    if not paths:
        raise click.ClickException(f"{place} holds no JSON job.")
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.stem))


def load(path: Path) -> dict:
    return json.loads(path.read_text(encoding="utf-8"))


def solve(job: dict, workbook: bool = False, fresh_kernels: bool = False, **settings: object) -> Run:
    """Run `xlcut solve` in a process of its own, and check the plan. `settings` replace the job's."""
    job = job | {"settings": job.get("settings", {}) | settings}
    with tempfile.TemporaryDirectory() as folder:
        order, result, log = (Path(folder, name) for name in ("job.json", "plan.json", "log.txt"))
        order.write_text(json.dumps(job), encoding="utf-8")
        command = [sys.executable, "-m", "xlcut", "solve", str(order), "--json", "-"]
        command += ["--output", str(Path(folder, "plan.xlsx"))] if workbook else []
        environment = os.environ | ({"NUMBA_CACHE_DIR": str(Path(folder, "kernels"))} if fresh_kernels else {})
        with result.open("wb") as output, log.open("wb") as errors:
            start = time.perf_counter()
            process = subprocess.Popen(command, stdout=output, stderr=errors, env=environment)
            megabytes = _wait(process)
            seconds = time.perf_counter() - start
        if process.returncode not in (0, 3):
            raise click.ClickException(f"xlcut failed: {log.read_text(encoding='utf-8', errors='replace')}")
        plan = load(result)
    try:
        oracle.check(job, plan)
    except AssertionError as fault:
        raise click.ClickException(f"The plan for {job.get('name', 'the job')} is faulty: {fault}") from fault
    return Run(plan, seconds, megabytes)


def _wait(process: subprocess.Popen) -> float:
    """Wait for the process to end, and return its peak memory in megabytes."""
    if not hasattr(os, "wait4"):
        process.wait()
        return float("nan")
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def warm_up() -> None:
    """Have the kernels compiled, so that the first job does not pay for it."""
    solve(PAPER_EXAMPLE)


def note(*cells: object) -> None:
    print(*cells, file=sys.stderr, flush=True)


def amount(value: float | None) -> str:
    return "none" if value is None else f"{value:,.2f}".removesuffix(".00")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (headings, ["---"] + ["--:"] * (len(headings) - 1), *rows):
        print("|", " | ".join(map(str, row)), "|")
    print(flush=True)
