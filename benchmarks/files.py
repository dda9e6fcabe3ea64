"""Reading large files: the audit of source code, and a population of raw readings."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import scipy
from timing import PROGRAM, against_floor, process, table

import spcfactors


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


def _sparse(path: Path, rows: int) -> None:
    """Mostly zeros, so that nearly every row starts as a lower limit does."""
    draw = np.random.default_rng(1)
    np.savetxt(path, draw.uniform(0, 3, (rows, 20)) * (draw.random((rows, 20)) < 0.2), "%.4g", ",")


def doubles(folder: Path) -> Path:
    """c4, d2 and d3 to n = 10,000, with 15 figures of which about 7 are right."""
    n = np.arange(2, 10_001)
    values = np.column_stack([spcfactors.c4(n), spcfactors.d2(n), spcfactors.d3(n)])
    values *= np.random.default_rng(1).normal(1, 3e-8, values.shape)
    np.savetxt(folder / "doubles.csv", np.c_[n, values], "%.15g", ",", header="n,c4,d2,d3", comments="")
    return folder / "doubles.csv"


def _small_files(folder: Path) -> None:
    """Each holds a table with one error, so the engine is called."""
    rows = []
    for name, command, right, wrong in (
        ("d2.py", "factors -c d2 -f python", "2.059", "2.095"),
        ("factors.md", "factors -f markdown", "2.059", "2.095"),
        ("t.csv", "percentiles --statistic t --upper -d 3", "2.228", "2.282"),
        ("chi2.csv", "percentiles --statistic chi2 -d 3", "18.307", "18.037"),
        ("f.csv", "percentiles --statistic f --upper -d 2", "4.35", "4.53"),
        ("normal.csv", "normal-cdf", "0.8907", "0.8970"),
        ("grubbs.csv", "critical-values --test grubbs -d 3", "2.290", "2.920"),
        ("tolerance.csv", "tolerance -d 3", "3.393", "3.933"),
        ("noise.csv", "power", "", ""),
    ):
        text = subprocess.run([PROGRAM, *command.split()], capture_output=True, text=True, check=True).stdout
        assert right in text, name
        (folder / name).write_text(text.replace(right, wrong, 1).replace("spcfactors", ""))
        rows.append("{} | {:.2f} | {:.1f}".format(name, *against_floor(f"audit {folder / name}", 7)))
    table("`audit` of one small file with one error", "File | Seconds | Times the floor", rows)


def _beside_a_plain_read(folder: Path) -> None:
    """Sorted input, --lines and --cells should each take at most 1.2 times the time and memory of a plain read."""
    rows = []
    for count, header in ((10**7, "Bore"), (10**6, "Part,Bore")):
        values = np.random.default_rng(1).normal(25, 1, count).round(2)
        for name, numbers in (("plain", values), ("sorted", np.sort(values))):
            texts = (f"P{k},{x}" if "," in header else str(x) for k, x in enumerate(numbers.tolist(), 1))
            (folder / f"{name}.csv").write_text("\n".join([header, *texts]) + "\n")
        column = "B:B" if "," in header else "A:A"
        cases = ["plain.csv", "sorted.csv", "plain.csv --lines 2:41", f"plain.csv --lines 2:{count + 1}"]
        cases += [f"plain.csv --lines {count - 40}:{count}", f"plain.csv --cells {column}"]
        commands = [[PROGRAM, "discrete-range", "--population", *f"{folder}/{case}".split()] for case in cases]
        runs = np.min([[process(command) for command in commands] for _ in range(3)], axis=0)
        for case, (seconds, peak) in zip(cases, runs, strict=True):
            ratios = f"{seconds / runs[0, 0]:.2f} | {peak / runs[0, 1]:.2f}"
            rows.append(f"{count:,} rows of {header} | `{case}` | {seconds:.1f} | {peak:.0f} | {ratios}")
    table("Beside a plain read", "File | Read as | Seconds | Peak MB | Time ratio | Memory ratio", rows)


def reading() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _small_files(folder)
        _beside_a_plain_read(folder)
        _source_tree(folder / "source")
        for copy in range(10):
            shutil.copytree(folder / "source", folder / "tenfold" / str(copy))
        _numbers(folder / "short.js", 300_000, 4, ", ")
        _numbers(folder / "long.js", 3_000_000, 4, ", ")
        _sparse(folder / "sparse.csv", 50_000)
        _numbers(folder / "readings.csv", 10**7, 2, "\n")
        _numbers(folder / "distinct.csv", 1_100_000, 12, "\n")
        rows = []
        for work, command, path in (
            ("`audit` of NumPy's and SciPy's Python source", "audit", folder / "source"),
            ("The same, ten times over", "audit", folder / "tenfold"),
            ("`audit` of 300,000 numbers", "audit", folder / "short.js"),
            ("`audit` of 3,000,000 numbers", "audit", folder / "long.js"),
            ("`audit` of 1,000,000 numbers, most of them 0", "audit", folder / "sparse.csv"),
            ("`discrete-range` of ten million readings", "discrete-range --population", folder / "readings.csv"),
            ("Refusing 1,100,000 different readings", "discrete-range --population", folder / "distinct.csv"),
        ):
            size = sum(file.stat().st_size for file in [path, *path.rglob("*")] if file.is_file()) / 1e6
            seconds, ratio, peak = against_floor(f"{command} {path}", 2, statuses=(2,) if "Refus" in work else (0, 1))
            rows.append(f"{work} | {size:.0f} | {seconds:.1f} | {ratio:.0f} | {size / seconds:.1f} | {peak:.0f}")
    table("Large files", "Work | MB | Seconds | Times the floor | MB a second | Peak MB", rows)
