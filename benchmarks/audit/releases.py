"""Runs `audit --fix` of this checkout, or of a past release, on files with typos, and says what became of each."""

import csv
import io
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from pathlib import Path

from benchmarks.checkouts import ROOT, release_folder

FOUND = ("fixed", "found")
_FILES_TO_A_RUN = 2000


def _outcome(typo, text, findings, is_recognised, is_noted):
    if text not in (typo.invalid, typo.right):
        return "damaged"
    if text == typo.right:
        return "misreported" if findings else "fixed"
    if findings:
        return "found" if [float(row["correct"]) for row in findings] == [float(typo.correct)] else "misreported"
    if is_noted:
        return "noted"
    return "passed as right" if is_recognised else "not seen"


def _run(typos, source):
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{k}{typo.suffix}") for k, typo in enumerate(typos)]
        for path, typo in zip(paths, typos, strict=True):
            path.write_text(typo.invalid)
        command = [sys.executable, "-m", "spcfactors", "audit", "--fix", "-f", "csv"]
        environment = os.environ | {"PYTHONPATH": str(source)}
        run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert run.returncode < 2 and "Traceback" not in run.stderr, run.stderr[-2000:]
        findings = defaultdict(list)
        for row in csv.DictReader(io.StringIO(run.stdout)):
            findings[row["file"]].append(row)
        tables = dict(re.findall(r"^Found in (\S+): (.*)", run.stderr, re.MULTILINE))
        noted = set(re.findall(r"^Note: (\S+) has .* not judged", run.stderr, re.MULTILINE))
        return [
            _outcome(
                typo,
                path.read_text(),
                findings[path.name],
                _lists(tables.get(path.name)) >= typo.lists,
                path.name in noted,
            )
            for path, typo in zip(paths, typos, strict=True)
        ]


def _lists(names):
    """How many lists a line such as `A2, t (2 runs).` names."""
    return sum(int(re.sub(r"^[^(]*\(?|\D+$", "", name) or 1) for name in names.split(", ")) if names else 0


def outcomes(typos, release=None):
    source = release_folder(release) if release else ROOT
    size = min(_FILES_TO_A_RUN, 1 + len(typos) // os.cpu_count())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        parts = pool.map(_run, [typos[k : k + size] for k in range(0, len(typos), size)], repeat(source))
        return [outcome for part in parts for outcome in part]
