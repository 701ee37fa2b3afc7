import json
import shlex
from pathlib import Path
from typing import NamedTuple

import pytest

from xlcut.cli import main

PAPER = {
    "sheets": [{"name": "s1", "width": 14, "height": 30}, {"name": "s2", "width": 22, "height": 17}],
    "panels": [
        {"name": f"p{number}", "width": width, "height": height, "quantity": quantity}
        for number, (width, height, quantity) in enumerate([(2, 11, 14), (8, 9, 10), (5, 5, 20), (4, 4, 26)], 1)
    ],
}


class Done(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in a folder of its own, which holds the paper's example as order.json."""
    monkeypatch.chdir(tmp_path)
    for name in ("XLCUT_DEBUG", "FORCE_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(name, raising=False)
    Path("order.json").write_text(json.dumps(PAPER), encoding="utf-8")
    return tmp_path


@pytest.fixture
def order():
    """Rewrite order.json: the paper's example with further panels, or with other keys."""

    def rewrite(*panels, **keys):
        job = PAPER | {"panels": [*PAPER["panels"], *panels]} | keys
        Path("order.json").write_text(json.dumps(job), encoding="utf-8")
        return job

    return rewrite


@pytest.fixture
def run(capsys):
    def command(line):
        code = main(shlex.split(line))
        return Done(code, *capsys.readouterr())

    return command


@pytest.fixture
def files(folder):
    """Everything in the folder, hidden files included, with its content."""
    return lambda: {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None for path in folder.rglob("*")
    }
