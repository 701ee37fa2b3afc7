import shutil
import subprocess
import sys

import pytest
import xlwings as xw

from tests.excel.office.desk import Desk
from tests.excel.office.engine import Engine, Office
from xlcut.excel import exports


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the real user's folders."""
    folder = tmp_path / "home"
    folder.mkdir()
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("USERPROFILE", str(folder))
    monkeypatch.setenv("APPDATA", str(folder / "AppData" / "Roaming"))
    return folder


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    soffice = shutil.which("soffice")
    python = next((python for python in ("/usr/bin/python3", sys.executable) if _has_uno(python)), None)
    if not (soffice and python):
        pytest.skip("needs LibreOffice Calc and its Python bridge (Debian: libreoffice-calc and python3-uno)")
    running = Office(python, soffice, tmp_path_factory.mktemp("libreoffice"))
    yield running
    running.stop()


def _has_uno(python):
    return (
        shutil.which(python) and subprocess.run([python, "-E", "-c", "import uno"], capture_output=True).returncode == 0
    )


@pytest.fixture
def desk(office, tmp_path, monkeypatch):
    """A planner at a running spreadsheet."""
    engine = Engine(office)
    monkeypatch.setattr(xw.engines, "active", xw.Engine(impl=engine))
    monkeypatch.setattr(xw.Book, "_mock_caller", None, raising=False)  # so that set_mock_caller is undone
    yield Desk(engine.apps[0], tmp_path)
    for name in office.book_names():
        office.close(name)


@pytest.fixture(autouse=True)
def revealed(monkeypatch):
    """Files that would have been opened for the planner."""
    paths = []
    monkeypatch.setattr(exports, "reveal", paths.append)
    return paths
