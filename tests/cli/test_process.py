"""The program as a real process: pipes, signals and terminals."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from functools import partial

import pytest

import spcfactors
from tests.support import ROOT, output

pty = pytest.importorskip("pty")
PROGRAM = [sys.executable, "-m", "spcfactors"]


def start(arguments, environment=None, **streams):
    clean = {key: value for key, value in os.environ.items() if key not in ("NO_COLOR", "COLUMNS")}
    env = clean | {"TERM": "xterm", "PYTHONIOENCODING": "utf-8"} | (environment or {})
    # A shell's background job ignores Ctrl-C, and would pass that on.
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    return subprocess.Popen([*PROGRAM, *arguments], env=env, cwd=ROOT, preexec_fn=heed_ctrl_c, **streams)


def on_a_terminal(arguments, environment=None, interrupt_at=None):
    ours, theirs = pty.openpty()
    process, seen = start(arguments, environment, stdout=theirs, stderr=theirs, stdin=theirs), b""
    os.close(theirs)
    with suppress(OSError):
        while chunk := os.read(ours, 65536):
            seen += chunk
            if interrupt_at and interrupt_at in seen:
                process.send_signal(signal.SIGINT)
                interrupt_at = None
    os.close(ours)
    return process.wait(), seen


def test_version_and_help():
    assert (
        start(["--version"], stdout=subprocess.PIPE).communicate()[0].decode()
        == f"spcfactors {spcfactors.__version__}\n"
    )
    text = output("--help")
    assert text == output("") and text.index("discrete-range") < text.index("Supporting tables") < text.index("power")


def test_a_closed_pipe_is_quiet():
    process = start(["factors", "-n", "2:5000"], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.readline()
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_long_work_shows_progress_and_ctrl_c_is_quiet(tmp_path):
    arguments = ["factors", "-n", "2:5000", "-d", "30", "-o", str(tmp_path / "t.csv")]
    status, seen = on_a_terminal(arguments, interrupt_at=b"Settling digits")
    assert status == 130 and b"Traceback" not in seen and b"Aborted" not in seen
    assert not os.listdir(tmp_path)


def test_a_terminal_gets_text_that_fits_it():
    status, seen = on_a_terminal(["factors"], {"COLUMNS": "80"})
    assert status == 0 and b"\x1b[1m" in seen and "─".encode() in seen
    status, seen = on_a_terminal(["factors"], {"COLUMNS": "80", "NO_COLOR": "1"})
    assert b"Chart for ranges" in seen and b"\x1b" not in seen and max(map(len, seen.splitlines())) <= 80


def test_a_console_that_is_not_utf8():
    status, seen = on_a_terminal(["factors", "--caption", "Größe σ"], {"PYTHONIOENCODING": "latin-1"})
    assert status == 0 and seen.startswith("Größe ?".encode("latin-1"))
    hostile = {"PYTHONIOENCODING": "ascii", "LC_ALL": "C"}
    piped = start(["factors", "-f", "markdown", "--caption", "σ"], hostile, stdout=subprocess.PIPE).communicate()[0]
    assert piped == output("factors -f markdown --caption σ").encode()


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        ("spcfactors ra", "plain,range-cdf"),
        ("spcfactors factors -n 5 --sig", "plain,--sigmas"),
        ("spcfactors oc -f ma", "plain,markdown"),
    ],
)
def test_shell_completion(words, offered):
    environment = {"_SPCFACTORS_COMPLETE": "bash_complete", "COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    assert offered in start([], environment, stdout=subprocess.PIPE).communicate()[0].decode().split()


@pytest.mark.parametrize("command", ["range-cdf -n 2:20000 --largest-error", "oc -m 2:30 -n 2:30 --shift 0"])
def test_long_work_in_doubles_shows_the_time_left(command):
    status, seen = on_a_terminal(command.split(), interrupt_at=b"0:0")
    assert status == 130 and re.search(rb"\d:\d\d:\d\d\S* left", seen)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_being_killed_leaves_no_temporary_file(number, tmp_path):
    # Nobody reads the pipe, so the program waits there with its file staged.
    process = start(["factors", "-n", "2:5000", "-o", str(tmp_path / "t.csv"), "-o", "-"], stdout=subprocess.PIPE)
    process.stdout.read(1)
    assert len(list(tmp_path.iterdir())) == 1
    process.send_signal(number)
    process.stdout.read()
    assert process.wait() == -number and not list(tmp_path.iterdir())


def test_a_fork_beside_a_thread_that_makes_a_table_can_make_one_too():
    script = """if True:
        import os, signal, threading, spcfactors
        from spcfactors.builders import factors
        inside, blueprint = threading.Event(), factors.blueprint
        spcfactors.table("factors", n=2)
        factors.blueprint = lambda *arguments: (inside.set(), blueprint(*arguments))[1]
        threading.Thread(target=lambda: spcfactors.table("factors", n="2:6", digits=25)).start()
        inside.wait()
        if not (child := os.fork()):
            signal.alarm(60)
            os._exit(len(spcfactors.table("factors", n="2:8")))
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
    """
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "7\n"


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
@pytest.mark.parametrize("renames", [1, 2])
def test_a_signal_between_renames_leaves_all_files_new_or_all_old(name, renames, tmp_path):
    script = f"""if True:
        import os, signal
        from spcfactors.__main__ import run
        signal.signal(signal.SIGINT, signal.default_int_handler)
        replace, done = os.replace, []
        def replace_then_signal(*paths):
            replace(*paths)
            done.append(paths)
            if len(done) == {renames}:
                os.kill(os.getpid(), signal.{name})
        os.replace = replace_then_signal
        run()
    """
    paths = [tmp_path / file for file in ("a.csv", "b.md", "c.tex")]
    for path in paths:
        path.write_text("old")
    arguments = [word for path in paths for word in ("-o", str(path))]
    assert subprocess.run([sys.executable, "-c", script, "factors", *arguments], cwd=ROOT).returncode
    assert len({path.read_text() == "old" for path in paths}) == 1 and sorted(tmp_path.iterdir()) == paths
