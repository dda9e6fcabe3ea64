"""What the benchmarks of speed share."""

import shutil
import subprocess
import sys
import time
import warnings
from pathlib import Path

import numpy as np

PROGRAM = str(Path(sys.executable).with_name("spcfactors"))
FLOOR = [sys.executable, "-c", "import numpy"]
# Peak memory is read in a small helper, since a child of this process would inherit its size.
MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
sys.exit(os.waitstatus_to_exitcode(status))
"""


def process(command: list[str], statuses: tuple[int, ...] = (0,)) -> tuple[float, float]:
    """Seconds and peak megabytes."""
    output = subprocess.run([sys.executable, "-S", "-c", MEASURE, *command], stdout=subprocess.PIPE, check=False)
    assert output.returncode in statuses, command
    seconds, megabytes = map(float, output.stdout.split())
    return seconds, megabytes


def against_floor(arguments: str, repeats: int, statuses: tuple[int, ...] = (0, 1)) -> tuple[float, float, float]:
    """The least seconds, their ratio to the least of the floors timed in between, and the peak megabytes."""
    runs = [(process(FLOOR)[0], *process([PROGRAM, *arguments.split()], statuses)) for _ in range(repeats)]
    floor, seconds = min(run[0] for run in runs), min(run[1] for run in runs)
    return seconds, seconds / floor, max(run[2] for run in runs)


def table(title: str, headers: str, rows: list[str]) -> None:
    print(f"\n### {title}\n\n| {headers} |\n|---{'|--:' * headers.count('|')}|")
    print("\n".join(f"| {row} |" for row in rows), flush=True)


def timed(function, repeats: int = 1) -> tuple[float, np.ndarray]:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values = np.asarray(function(), dtype=float).ravel()
        times.append(time.perf_counter() - start)
    return min(times), values


def in_r(setup: str, expression: str, repeats: int = 1) -> tuple[float, np.ndarray] | None:
    if not shutil.which("Rscript"):
        return None
    script = f"""{setup}; best <- Inf
    for (run in 1:{repeats}) {{ start <- Sys.time(); values <- suppressWarnings({expression})
      best <- min(best, as.numeric(Sys.time() - start, units = "secs")) }}
    cat(best, sprintf("%.17g", values))"""
    output = subprocess.run(["Rscript", "-"], input=script, capture_output=True, text=True, check=True).stdout
    numbers = np.array(output.replace("NaN", "nan").replace("NA", "nan").split(), dtype=float)
    return numbers[0], numbers[1:]
