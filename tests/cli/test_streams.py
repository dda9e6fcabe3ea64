"""Output is whole or the status is 2, whatever the shell has done to the standard streams."""

import errno
import os
import subprocess
import sys

import pytest

from spcfactors.writing import streams
from tests.support import ROOT, output

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")


@pytest.fixture(params=["", "1"], ids=["buffered", "unbuffered"])
def shell(request, tmp_path):
    def run(line):
        env = os.environ | {"PYTHONUNBUFFERED": request.param, "PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"}
        line = line.replace("spcfactors", f"'{sys.executable}' -m spcfactors")
        return subprocess.run(line, shell=True, cwd=tmp_path, env=env, capture_output=True, text=True)

    return run


@pytest.mark.parametrize(
    "line",
    [
        "ulimit -f 1; spcfactors factors > t.csv",
        "ulimit -f 1; spcfactors factors --help > t.txt",
        "spcfactors factors >&-",
        "spcfactors --version >&-",
        "spcfactors factors --check - <&-",
    ],
)
def test_a_stream_that_fails_gives_one_message(shell, line):
    result = shell(line)
    assert result.returncode == 2 and result.stderr.startswith("Error: ") and result.stderr.count("\n") == 1


@pytest.mark.parametrize("closed", ["2>&-", "2</dev/null", "<&- >&- 2>&-"])
def test_the_status_does_not_depend_on_standard_error(shell, closed, tmp_path):
    (tmp_path / "t.csv").write_text("n,A2\n2,1.880\n")
    assert shell(f"spcfactors factors --check t.csv -o report.csv {closed}").returncode == 0
    assert shell(f"spcfactors factors -n 1 {closed}").returncode == 2


@pytest.mark.parametrize("redirect", ["-o /dev/stdout >>", "-o /dev/stderr 2>>", "-o /dev/fd/3 3>>"])
def test_an_open_file_is_appended_to(shell, redirect, tmp_path):
    (tmp_path / "log").write_text("old\n")
    shell(f"spcfactors factors -n 2 -c A2 -f csv {redirect} log")
    assert (tmp_path / "log").read_text() == "old\nn,A2\n2,1.880\n"


def test_standard_input_is_not_overwritten(shell, tmp_path):
    (tmp_path / "t.csv").write_text("n,A2\n2,1.880\n")
    assert "being read" in shell("spcfactors factors --check - -o t.csv < t.csv").stderr
    assert (tmp_path / "t.csv").read_text() == "n,A2\n2,1.880\n"


def test_a_pipe_that_does_not_block_gets_everything():
    ours, theirs = os.pipe()
    os.set_blocking(theirs, False)
    command = [sys.executable, "-m", "spcfactors", "factors", "-n", "2:5000"]
    with subprocess.Popen(command, stdout=theirs, cwd=ROOT), open(ours) as pipe:
        os.close(theirs)
        assert pipe.read() == output("factors -n 2:5000")


def test_windows_reports_a_closed_pipe_as_an_invalid_argument(monkeypatch):
    error = OSError(errno.EINVAL, "Invalid argument")
    assert not streams.is_closed_pipe(error)
    monkeypatch.setattr(sys, "platform", "win32")
    assert streams.is_closed_pipe(error)
