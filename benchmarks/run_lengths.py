"""The run-length engine beside R's spc."""

import subprocess
from decimal import Decimal
from shutil import which

import numpy as np
from timing import in_r, table, timed

from spcfactors.numerics.run_lengths.cusum import Cusum
from spcfactors.numerics.run_lengths.ewma import Ewma
from spcfactors.numerics.run_lengths.moving_ranges import SchemeWithMovingRange

WEIGHTS, SHIFTS = "0.03,0.05,0.1,0.2,0.25,0.3,0.4,0.5,0.75,1", "0,0.25,0.5,0.75,1,1.25,1.5,2,2.5,3,4,5"
REFERENCES, TARGETS = "0.1,0.25,0.5,0.75,1,1.25,1.5", "100,200,250,370,500,750,1000"
EWMA_TABLE = f"ewma --lambda {WEIGHTS} -k 3 --shift {SHIFTS}"
CUSUM_TABLE = f"cusum -k {REFERENCES} --arl0 {TARGETS}"


def ewma_lengths() -> list[float]:
    charts = [Ewma(float(weight), False, "zero") for weight in WEIGHTS.split(",")]
    return [chart.lengths(3, float(shift), False).arl.value for chart in charts for shift in SHIFTS.split(",")]


def cusum_limits() -> list[float]:
    charts = [Cusum(float(k), 2, 0) for k in REFERENCES.split(",")]
    return [chart.limit_for(Decimal(target)).value for chart in charts for target in TARGETS.split(",")]


def moving_range_lengths() -> list[float]:
    chart = SchemeWithMovingRange("mr", [], [], [None])
    return [chart.lengths(3, float(shift), False).arl.value for shift in SHIFTS.split(",")]


def has_spc() -> bool:
    return (
        bool(which("Rscript")) and not subprocess.run(["Rscript", "-e", "library(spc)"], capture_output=True).returncode
    )


def beside_spc() -> None:
    if not has_spc():
        print("\nR's spc is not installed, so the run lengths have no peer.")
        return
    ewma = f"sapply(c({WEIGHTS}), function(l) sapply(c({SHIFTS}), function(d) xewma.arl(l, 3, d, sided='two', r=%d)))"
    each_h = f"sapply(c({REFERENCES}), function(k) sapply(c({TARGETS}), function(a) %s))"
    # Its own search stops early, so the reference solves its run length tightly.
    solved = "uniroot(function(h) log(xcusum.arl(k, h, 0, sided='two', r=200) / a), c(0.5, 9 / k^0.6), tol=1e-14)$root"
    individuals = f"sapply(c({SHIFTS}), function(d) imr.arl(3, 2 / sqrt(pi) + 3 * sqrt(2 - 4 / pi), d, 1%s))"
    rows = []
    for work, ours, theirs, reference in (
        ("120 run lengths of the EWMA", ewma_lengths, ewma % 100, ewma % 300),
        ("49 values of h", cusum_limits, each_h % "xcusum.crit(k, a, sided='two', r=100)", each_h % solved),
        ("12 run lengths with `mr`", moving_range_lengths, individuals % "", individuals % ", N=60, qm=60"),
    ):
        true = in_r("library(spc)", reference)[1]
        results = {"spcfactors": timed(ours, 5), "R spc": in_r("library(spc)", theirs, 5)}
        for name, (seconds, values) in results.items():
            ratio, error = seconds / results["spcfactors"][0], np.abs(values / true - 1).max()
            rows.append(f"{work} | {name} | {seconds:.3f} | {ratio:.1f} | {error:.0e}")
    table("Run lengths, computation alone", "Work | Who | Seconds | Times ours | Largest relative error", rows)
