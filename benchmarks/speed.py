"""Speed and memory, as ratios in one run, beside whichever peers are installed. Run it with `make bench`."""

import os
import platform
import subprocess
import tempfile
from importlib.metadata import version
from pathlib import Path

import files
import numpy as np
import run_lengths
from scipy.stats import studentized_range
from timing import FLOOR, PROGRAM, against_floor, in_r, process, table, timed

import spcfactors
from spcfactors.numerics.ranges.normal_range import NormalRange
from spcfactors.numerics.ranges.studentized import Studentized

HARTER_N = "2(1)20(2)40(10)100"
HARTER_P = "0.0001,0.0005,0.001,0.005,0.01,0.025,0.05,0.1:0.9:0.1,0.95,0.975,0.99,0.995,0.999,0.9995,0.9999"
SIZES = np.r_[2:21, 22:41:2, 50:101:10]
LOWER = [0.0001, 0.0005, 0.001, 0.005, 0.01, 0.025, 0.05]
LEVELS = np.round(np.r_[LOWER, np.arange(1, 10) / 10, 1 - np.array(LOWER[::-1])], 4)
WIDTHS = np.arange(1051) / 100

# The work, its command, the same at ten times the size, and the target as a multiple of the floor.
WORK = [
    ("`--help`", "--help", None, 1),
    ("Classic table", "factors", "factors -n 2:241", 2),
    ("`factors -n 2:1000`", "factors -n 2:1000", "factors -n 2:10000", 3),
    (
        "805 percentage points",
        f"percentiles -n {HARTER_N} -p {HARTER_P}",
        f"percentiles -n 2:351 -p {HARTER_P}",
        4,
    ),
    (
        "36,785 values of the cdf",
        f"range-cdf -n {HARTER_N} -w 0(0.01)10.5",
        f"range-cdf -n {HARTER_N} -w 0(0.001)10.5",
        5,
    ),
    (
        "King's OC, 312 rows",
        "oc -m 2:5,10:25:5 -n 2,5,10 --theta 0:3:0.25",
        "oc -m 2:5,10:25:5 -n 2:31 --theta 0:3:0.25",
        4,
    ),
    ("120 run lengths of the EWMA", run_lengths.EWMA_TABLE, None, 3),
    ("49 values of h for the CUSUM", run_lengths.CUSUM_TABLE, None, 3),
    ("`runs-rules`", "runs-rules", None, 3),
    ("Nelson's eight tests", "runs-rules --rules nelson", "runs-rules --rules nelson --shift 0:3:0.02", 30),
    ("A trend test", "runs-rules --rules 7run+7trend", None, 8),
    ("Limits from m subgroups", "oc -m 10,20,25,50,100 --spread", None, 8),
    ("Limits that guard a run length", "oc --arl0 370", None, 8),
    ("Limits from m readings", "oc --chart i", None, 8),
    ("The same, to guard a run length", "oc --chart i --arl0 370", None, 8),
    ("The moving-range test", "runs-rules --rules mr", None, 8),
    ("The same, with Nelson's eight", "runs-rules --rules nelson+mr", None, 60),
    ("Cpk from subgroups", "intervals --of cpk -m 25 -n 1,5", None, 8),
    ("The parts that show a Cpk", "intervals --of cpk --at-least 1.33", None, 8),
    ("The readings that give a test its power", "power --power 0.8,0.9", None, 8),
    ("Hotelling's limits", "critical-values --test t2:phase1", None, 8),
    *((f"The {chart} chart", f"oc --chart {chart}", None, 8) for chart in ("p", "np", "c", "u")),
    *(
        (f"`{command}`", command, None, 10)
        for parent in ("exponential", "lognormal:0.5", "t:3")
        for table in ("percentiles --statistic mean", "factors -c asymmetric", "factors -c usual-limits", "oc")
        for command in [f"{table} --parent {parent}"]
    ),
    *(
        (f"`{command}`", command, None, 3)
        for command in (
            "oc -n 52 --accept 2",
            "oc -n 52 --accept 2 --p-accept 0.95,0.1",
            "oc --aql 0.015 --rql 0.1",
            "intervals --of proportion",
            "tolerance --method distribution-free --failures 0:3",
            "tolerance --method distribution-free -n 416",
            "normal-cdf --ppm 3.4 --sides 2",
            "normal-cdf --cpk 1.33",
        )
    ),
    *(
        (f"`{command}`", command, None, 10)
        for command in (
            "factors -c skewed --parent half-normal",
            "factors -c skewed --parent lognormal:0.5",
            *(f"critical-values --test {test}" for test in ("f-max", "range-ratio", "mean-deviation-ratio")),
            *(f"intervals --of mean --estimator {spread}" for spread in ("range", "mean-deviation")),
            *(f"percentiles --statistic {statistic}" for statistic in ("median", "maximum")),
        )
    ),
    ("A plan of 234,045 parts", "oc --aql 0.001 --rql 0.0012", None, 8),
]
# Requests that are ordinary but long, each with its target.
LONG = [
    ("critical-values --test grubbs -n 3:1000", 40),
    ("critical-values --test grubbs -n 3:1000 -d 6", 60),
    ("critical-values --test dixon -n 3:300", 20),
    ("critical-values --test dixon -n 3:1000 -d 6", 30),
    ("critical-values --test cochran -m 10 -n 2:300 --alpha 0.05,0.5", 25),
    ("estimators -n 2:100", 25),
    ("estimators -n 2:100 --estimator quasi:2", 25),
    ("factors -c short-run -m 1:50", 25),
    ("factors -n 1000 -c chi-fit", 25),
    ("factors -n 2:62501 -f markdown", 20),
    ("discrete-range --dist geometric:0.001", 20),
    ("ewma --lambda 0.001 --limits varying", 100),
]
LARGE = [
    "factors -n 2:6251",
    "factors -n 2:62501",
    "range-cdf -n 2:101 -w 0.01:10:0.01",
    "range-cdf -n 2:1001 -w 0.01:10:0.01",
    "range-cdf -n 2:1001 -w 0.01:10:0.01 --layout long -f json",
    "discrete-range --dist uniform:1,1000",
    "discrete-range --dist uniform:1,10000",
    "factors -d 30",
]
SUPPORTING = [
    "percentiles --parent gamma:0.5",
    "percentiles --quasi 2",
    "percentiles --df 10",
    "percentiles --statistic mean-deviation",
    "percentiles --statistic extreme-deviate",
    "percentiles --statistic t",
    "range-cdf --parent t:5",
    "factors --parent cosine",
    "factors -c median,chi-fit",
    "order-stats --covariance",
    "estimators",
    "tolerance",
    "factors -c short-run -m 5",
    "intervals --of cv",
    "intervals --of cpk",
    *(f"critical-values --test {test}" for test in ("grubbs", "dixon", "cochran", "mandel-k", "anom")),
    "normal-cdf --largest-error",
]


def whole_process() -> None:
    rows = []
    for name, arguments, larger, target in WORK:
        seconds, ratio, _ = against_floor(arguments, 15)
        tenfold = f"{against_floor(larger, 5)[1]:.1f}" if larger else ""
        verdict = " (missed)" if ratio > target else ""
        rows.append(f"{name} | {seconds:.2f} | {ratio:.2f} | {target}{verdict} | {tenfold}")
    table("Whole process", "Work | Seconds | Times the floor | Target | At ten times the size", rows)
    with tempfile.TemporaryDirectory() as folder:
        rows = []
        for line, target in [*LONG, (f"factors --check {files.doubles(Path(folder))}", 100)]:
            seconds, ratio, _ = against_floor(line, 3)
            verdict = " (missed)" if ratio > target else ""
            rows.append(f"`{line.replace(folder + os.sep, '')}` | {seconds:.1f} | {ratio:.0f} | {target}{verdict}")
    table("Long requests", "Command | Seconds | Times the floor | Target", rows)
    for title, commands, repeats in (("Large requests", LARGE, 2), ("Supporting tables", SUPPORTING, 3)):
        rows = ["`{}` | {:.2f} | {:.1f} | {:.0f}".format(line, *against_floor(line, repeats)) for line in commands]
        table(title, "Command | Seconds | Times the floor | Peak MB", rows)


def truth(arguments: str, columns: slice = slice(-1, None)) -> np.ndarray:
    """Our correctly rounded values, from the high-precision path, a column after a column."""
    command = [PROGRAM, *arguments.split(), "--layout", "long", "-d", "20"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()[1:]
    return np.array([line.split(",")[columns] for line in lines], dtype=float).T.ravel()


def compare(work: str, true: np.ndarray, results: dict) -> list[str]:
    rows, ours = [], results["spcfactors"][0]
    for name, result in results.items():
        if result is None:
            rows.append(f"{work} | {name} | not installed | | |")
            continue
        seconds, values = result
        error = np.nanmax(np.abs(values - true))
        rows.append(f"{work} | {name} | {seconds:.3f} | {seconds / ours:.1f} | {error:.0e} | {np.isnan(values).sum()}")
    return rows


def capstat(sizes: range) -> tuple[float, np.ndarray] | None:
    try:
        import capstat_core
    except ImportError:
        return None
    return timed(lambda: [list(map(capstat_core.d2, sizes)), list(map(capstat_core.d3, sizes))])


def beside_peers() -> None:
    rows = []
    moments_in_r = """moment <- function(n, k)
    integrate(function(w) k * w^(k - 1) * (1 - ptukey(w, n, Inf)), 0, Inf)$value"""
    for last in (25, 1000):
        sizes = range(2, last + 1)
        results = {"spcfactors": timed(lambda sizes=sizes: [spcfactors.d2(sizes), spcfactors.d3(sizes)])}
        if last == 25:
            results["capstat-core"] = capstat(sizes)
        results["R, integrating ptukey"] = in_r(
            moments_in_r, f"{{ a <- sapply(2:{last}, moment, 1); c(a, sqrt(sapply(2:{last}, moment, 2) - a^2)) }}"
        )
        rows += compare(f"d2 and d3, n to {last}", truth(f"factors -n 2:{last} -c d2,d3", slice(1, 3)), results)

    for work, inputs, ours, theirs, r_name, arguments in (
        (
            "805 points",
            LEVELS,
            spcfactors.range_quantile,
            studentized_range.ppf,
            "qtukey",
            f"percentiles -p {HARTER_P}",
        ),
        (
            "36,785 cdf values",
            WIDTHS,
            spcfactors.range_cdf,
            studentized_range.cdf,
            "ptukey",
            "range-cdf -w 0(0.01)10.5",
        ),
    ):
        x, n = np.tile(inputs, SIZES.size), np.repeat(SIZES, inputs.size)
        setup = f"x <- rep(c({', '.join(map(str, inputs.tolist()))}), {SIZES.size}); "
        setup += f"n <- rep(c({', '.join(map(str, SIZES.tolist()))}), each = {inputs.size})"
        results = {
            "spcfactors": timed(lambda f=ours, x=x, n=n: f(x, n), 5),
            "SciPy": timed(lambda f=theirs, x=x, n=n: f(x, n, np.inf)),
            f"R {r_name}": in_r(setup.replace(", ", ",\n"), f"{r_name}(x, n, Inf)", 5),
        }
        rows += compare(work, truth(f"{arguments} -n {HARTER_N}"), results)
    table("Computation alone", "Work | Who | Seconds | Times ours | Largest error | Failures", rows)


def studentized() -> None:
    n, df, tail = (grid.ravel() for grid in np.meshgrid(np.arange(2, 21), np.arange(1.0, 31), [0.05, 0.01]))
    with np.errstate(all="ignore"):
        seconds, ours = timed(lambda: Studentized(NormalRange(), df).quantile(n, tail, tail > 0).value)
    some = slice(None, None, 57)
    theirs_seconds, theirs = timed(lambda: studentized_range.isf(tail[some], n[some], df[some]))
    each, theirs_each = seconds / n.size, theirs_seconds / theirs.size
    row = f"{1000 * each:.2f} | {1000 * theirs_each:.0f} | {theirs_each / each:.0f}"
    row += f" | {np.abs(theirs - ours[some]).max():.0e}"
    table("Studentized range, 1,140 points", "Our ms each | SciPy's ms each | Ratio | Largest difference", [row])


if __name__ == "__main__":
    floor = min(process(FLOOR)[0] for _ in range(15))
    print(
        f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, "
        f"NumPy {version('numpy')}, SciPy {version('scipy')}. The floor was {floor:.3f} s."
    )
    whole_process()
    beside_peers()
    studentized()
    run_lengths.beside_spc()
    files.reading()
