"""Reading large files: the audit of source code, and a population of raw readings."""

import shutil
import tempfile
from pathlib import Path

import numpy as np
import scipy
from timing import against_floor, table


def _source_tree(folder: Path) -> None:
    for package in (np, scipy):
        top = Path(package.__file__).parent
        for path in top.rglob("*.py"):
            copy = folder / path.relative_to(top.parent)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)


def _numbers(path: Path, count: int, decimals: int, separator: str) -> None:
    values = np.random.default_rng(1).normal(25, 1, count).round(decimals)
    path.write_text(separator.join(map(str, values.tolist())) + "\n")


def reading() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _source_tree(folder / "source")
        _numbers(folder / "line.js", 10**6, 4, ", ")
        _numbers(folder / "readings.csv", 10**7, 2, "\n")
        rows = []
        for work, command, path in (
            ("`audit` of NumPy's and SciPy's Python source", "audit", folder / "source"),
            ("`audit` of a million numbers on one line", "audit", folder / "line.js"),
            ("`discrete-range` of ten million readings", "discrete-range --population", folder / "readings.csv"),
        ):
            size = sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file()) / 1e6
            seconds, ratio, peak = against_floor(f"{command} {path}", 2)
            rows.append(f"{work} | {size:.0f} | {seconds:.1f} | {ratio:.0f} | {size / seconds:.1f} | {peak:.0f}")
    table("Large files", "Work | MB | Seconds | Times the floor | MB a second | Peak MB", rows)
