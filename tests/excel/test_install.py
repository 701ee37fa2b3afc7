"""Install, status and remove, in both systems' folder layouts under a temporary home."""

import locale
import os
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from xlcut import solver
from xlcut.excel import install as installer
from xlcut.excel import interpreter, links, places, xlam, xlwings_vba
from xlcut.model import XlcutError

pytestmark = pytest.mark.skipif(os.name != "posix", reason="a shell script stands in for Python")

CONTAINER = "Library/Containers/com.microsoft.Excel/Data"
LAYOUTS = {
    "win32": ("AppData/Roaming/Microsoft/Excel/XLSTART", ".xlcut/xlcut.conf"),
    "darwin": (
        "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel",
        f"{CONTAINER}/xlcut.conf",
    ),
}
SCRIPT = f"Library/Application Scripts/com.microsoft.Excel/xlwings-{xlwings_vba.version()}.applescript"
DLL = f"xlwings64-{xlwings_vba.version()}.dll"
REAL_PYTHON = sys.executable
both = pytest.mark.parametrize("system", LAYOUTS)


@pytest.fixture
def machine(tmp_path, home, monkeypatch):
    compiled = []
    monkeypatch.setattr(solver, "compile_kernels", lambda *_: compiled.append(True))
    monkeypatch.setattr(locale, "getencoding", lambda: "cp1252")

    def make(system, environment="Zoë's env", script='echo "$0" "$@"'):
        python = tmp_path / environment / "Scripts" / "python.exe"
        python.parent.mkdir(parents=True, exist_ok=True)
        python.write_text(f"#!/bin/sh\n{script}\n", encoding="utf-8")
        python.chmod(0o755)
        (python.parents[1] / DLL).touch()
        monkeypatch.setattr(places, "sys", SimpleNamespace(platform=system))
        monkeypatch.setattr(sys, "executable", str(python))
        startup, settings = LAYOUTS.get(system, ("", ""))
        return SimpleNamespace(
            python=python, addin=home / startup / "xlcut.xlam", settings=home / settings, ran=compiled
        )

    return make


def files(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def broken():
    return {link.name: link for link in installer.status() if not link.ok}


def test_install_on_windows(machine, home):
    pc = machine("win32")
    lines = installer.install()
    assert pc.addin.read_bytes() == xlam.addin_bytes()
    assert pc.settings.read_bytes() == f'"INTERPRETER_WIN","{pc.python}"\r\n'.encode("cp1252")
    assert set(files(home)) == {f"{LAYOUTS['win32'][0]}/xlcut.xlam", ".xlcut/xlcut.conf", ".xlcut/manual.html"}
    assert pc.ran == [True]
    assert "Cutting tab" in lines[-1]


@pytest.mark.parametrize("environment", ["plain", "with spaces", "Zoë's $env | 注文"])
def test_install_on_macos_names_a_python_that_the_shell_can_start(machine, home, environment):
    mac = machine("darwin", environment)
    installer.install()
    assert mac.addin.read_bytes() == xlam.addin_bytes()
    assert (home / SCRIPT).read_bytes() == xlwings_vba.packaged_file(Path(SCRIPT).name).read_bytes()
    key, named = mac.settings.read_text(encoding="ascii").strip().strip('"').split('","')
    assert key == "INTERPRETER_MAC"
    started = subprocess.run(["/bin/sh", "-c", f"'{named}' -E -P"], capture_output=True, encoding="utf-8", check=True)
    assert started.stdout == f"{mac.python} -E -P\n"
    assert broken() == {}


def test_a_path_outside_the_code_page_goes_by_its_short_form_or_is_refused(machine, home, monkeypatch):
    pc = machine("win32", "Łukasz")
    with pytest.raises(XlcutError, match="code page"):
        installer.install()
    assert files(home) == {}
    monkeypatch.setattr(interpreter, "_short_path", lambda path: r"C:\UKASZ~1\Scripts\python.exe")
    installer.install()
    assert rb"C:\UKASZ~1\Scripts\python.exe" in pc.settings.read_bytes()


@both
def test_a_repeat_rewrites_nothing_and_keeps_other_settings(machine, home, system):
    computer = machine(system)
    installer.install()
    before, identity = files(home), computer.addin.stat().st_ino
    installer.install()
    assert (files(home), computer.addin.stat().st_ino) == (before, identity)
    computer.settings.write_bytes(b'"INTERPRETER_WIN","old"\r\n"INTERPRETER_MAC","old"\r\n"SHOW CONSOLE","True"\r\n')
    installer.install()
    assert b'"SHOW CONSOLE","True"' in computer.settings.read_bytes()
    assert interpreter.configured(computer.settings) == computer.python


@both
def test_remove_takes_out_its_own_and_leaves_xlwings_alone(machine, home, system):
    computer = machine(system)
    theirs = [
        computer.addin.with_name("xlwings.xlam"),
        home / ".xlwings/xlwings.conf",
        home / CONTAINER / "xlwings.conf",
    ]
    for path in (*theirs, places.own_file("venv/pyvenv.cfg")):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("theirs", encoding="utf-8")
    before = files(home)
    installer.install()
    places.own_file("plans").mkdir()
    for name in ("plans/1.json", "xlcut.log"):
        places.own_file(name).touch()
    assert f"Removed {computer.addin}" in installer.remove()
    assert {name: content for name, content in files(home).items() if name != SCRIPT} == before
    assert installer.remove() == ["The add-in was not installed."]


def test_an_addin_that_excel_holds_open_is_left_with_its_settings(machine, home, monkeypatch):
    pc = machine("win32")
    installer.install()
    pc.addin.write_bytes(b"an older build")
    before = files(home)
    machine("win32", "another")

    def locked(source, target):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(XlcutError, match="open in Excel"):
        installer.install()
    assert files(home) == before


@both
def test_status_before_and_after_installing(machine, system):
    machine(system)
    assert set(broken()) == {"Add-in", "Settings"}
    assert all("xlcut addin install" in str(link) for link in broken().values())
    installer.install()
    middle = "AppleScript" if system == "darwin" else "xlwings DLL"
    names = ["Add-in", "Settings", "Python", middle, "xlwings", "Solver"]
    assert [(link.name, link.ok) for link in installer.status()] == [(name, True) for name in names]


def test_status_notices_an_xlwings_upgrade_and_install_rebuilds(machine, monkeypatch):
    pc = machine("win32")
    installer.install()
    old = xlwings_vba.version()
    monkeypatch.setattr(xlwings_vba, "version", lambda: "0.37.99")
    assert f"xlwings {old}, but this is" in broken()["Add-in"].detail
    assert "xlwings64-0.37.99.dll" in broken()["xlwings DLL"].detail
    (pc.python.parent / "xlwings64-0.37.99.dll").touch()
    installer.install()
    assert broken() == {}


@both
def test_status_names_each_broken_link(machine, home, system):
    computer = machine(system)
    installer.install()
    computer.addin.write_bytes(b"cut short")
    (home / SCRIPT if system == "darwin" else computer.python.parents[1] / DLL).unlink()
    computer.python.write_text(
        "#!/bin/sh\necho Traceback >&2; echo No module named numba >&2; exit 1\n", encoding="ascii"
    )
    found = broken()
    assert set(found) == {"Add-in", "AppleScript" if system == "darwin" else "xlwings DLL", "xlwings", "Solver"}
    assert found["Solver"].detail == "No module named numba"
    assert all(link.remedy in str(link) and link.remedy for link in found.values())
    machine(system, "another")
    assert "Excel uses" in broken()["Python"].detail
    computer.python.unlink()
    assert "is gone" in broken()["Python"].detail


def test_the_probes_run_in_a_real_python_that_ignores_the_working_directory(tmp_path, monkeypatch):
    for module in ("xlcut", "xlwings"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit('taken from the working directory')", encoding="ascii")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", ".")
    assert links._probe("Solver", Path(REAL_PYTHON), links._SOLVER_PROBE, "").ok
    bridge = links._probe("xlwings", Path(REAL_PYTHON), links._BRIDGE_PROBE, "")
    assert bridge.ok if sys.platform == "darwin" else bridge.detail == "KeyError: 'excel'"


def test_a_missing_dll_is_mentioned_and_store_python_refused(machine, monkeypatch):
    pc = machine("win32")
    (pc.python.parents[1] / DLL).unlink()
    assert any(DLL in line for line in installer.install())
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12")
    with pytest.raises(XlcutError, match="Microsoft Store"):
        installer.install()


@pytest.mark.parametrize("command", [installer.install, installer.remove, installer.status])
def test_linux_is_pointed_to_the_command_line(machine, home, command):
    machine("linux")
    with pytest.raises(XlcutError, match="xlcut solve"):
        command()
    assert files(home) == {}


def test_the_installed_manual_starts_with_the_planners_page_and_its_links_work(machine):
    machine("win32")
    installer.install()
    page = places.own_file("manual.html").read_text(encoding="utf-8")
    assert page.index('<section id="excel">') == page.index("<section")
    assert '<a href="#troubleshooting">' in page
    addin_pages = "".join(page.split("</section>")[:3])
    assert set(re.findall(r'href="#(.*?)"', addin_pages)) <= set(re.findall(r' id="(.*?)"', page))
    assert "<td><code>XLCUT_WASTE" in page
