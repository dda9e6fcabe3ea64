"""What only Windows does. `make check-windows` runs these under Wine."""

import ctypes
import os
import re
import subprocess
import sys
from contextlib import contextmanager

import pytest

SLIP = "A2 = [1.880, 1.023, 0.729, 0.757, 0.483, 0.419, 0.373]\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tests").mkdir()
    for name in ("a.py", "b.py", "tests/c.py", "tests/d.py"):
        (tmp_path / name).write_text(SLIP)
    return tmp_path


def run(*words):
    return subprocess.run([sys.executable, "-m", "spcfactors", *words], capture_output=True, stdin=subprocess.DEVNULL)


def unchanged(folder):
    return sorted(path.name for path in folder.rglob("*.py") if path.read_text() == SLIP)


@pytest.mark.parametrize("pattern", ["tests/*", "tests\\*", ".\\tests\\", "TESTS", "{}\\tests"])
def test_what_is_excluded_is_not_mended(folder, pattern):
    assert run("audit", "--fix", "--exclude", pattern.format(folder)).returncode == 0
    assert unchanged(folder) == ["c.py", "d.py"]


def test_wildcards_and_variables_are_expanded_in_paths_alone(folder, monkeypatch):
    monkeypatch.setenv("PLACE", "tests")
    run("audit", "--fix", "%PLACE%\\*.py")
    assert unchanged(folder) == ["a.py", "b.py"]
    assert run("factors", "-f", "text", "--caption", "*.py").stdout.startswith(b"*.py\n")
    run("factors", "--caption", "~ %PLACE%", "-o", "%PLACE%\\t.txt", "-o", "1.csv", "-o", "2.csv")
    assert (folder / "tests" / "t.txt").read_text().startswith("~ %PLACE%")
    assert b"0 of 768 cells" in run("factors", "--check", "*.csv").stderr


def test_the_stated_command_runs_in_cmd():
    first = run("factors", "-n", "2(1)5", "--caption", "Ann's table & more", "-f", "markdown").stdout
    line = re.match(r"<!-- spcfactors (.*) -->", first.decode())[1]
    again = subprocess.run(
        f"{sys.executable} -m spcfactors {line}", shell=True, capture_output=True, stdin=subprocess.DEVNULL
    )
    assert again.stdout == first


def test_notes_in_a_pipe_are_utf8(folder):
    (folder / "t.csv").write_text("n,d2,Größe Ω\n2,1.128,x\n", encoding="utf-8")
    assert "Skipped columns: Größe Ω.\n".encode() in run("factors", "--check", "t.csv").stderr


@contextmanager
def held(path, sharing):
    """As Excel holds a workbook: others may read it, but not delete or replace it."""
    create = ctypes.windll.kernel32.CreateFileW
    create.restype = ctypes.c_void_p
    handle = create(str(path), 0x80000000, sharing, None, 3, 0x80, None)
    yield
    ctypes.windll.kernel32.CloseHandle(ctypes.c_void_p(handle))


@pytest.mark.parametrize("sharing", [1, 3], ids=["others may read", "others may write"])
def test_a_file_that_is_open_elsewhere(folder, sharing):
    (folder / "t.xlsx").write_text("old")
    before = sorted(os.listdir())
    with held(folder / "t.xlsx", sharing):
        result = run("factors", "-o", "t.csv", "-o", "t.xlsx")
    assert result.returncode == 2 and b"open in another program, such as Excel" in result.stderr
    assert sorted(os.listdir()) == before and (folder / "t.xlsx").read_text() == "old"
