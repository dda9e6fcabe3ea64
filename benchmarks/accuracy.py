"""Sweeps the double-precision path against the high-precision one and against independent references.

`make accuracy` runs it to write docs/accuracy.md. It fails if any error exceeds its estimate.
"""

import random
import sys
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from functools import cache
from multiprocessing import Pool
from pathlib import Path

import numpy as np

from spcfactors.inputs.decimals import to_decimal
from tests.corners import boxes
from tests.corners.comparing import compared
from tests.support import independent, quantities

BAND_EDGES = [2, 3, *(2 * 4**k + d for k in range(1, 10) for d in (-1, 0)), 1_000_000]


def listed(values):
    return ",".join(map(str, values))


def sizes(draw, count, most=1_000_000):
    return listed(sorted(round(2 * (most / 2) ** draw.random()) for _ in range(count)))


def spread(draw, count, low, high, logarithmic=False):
    values = (draw.uniform(low, high) for _ in range(count))
    return listed(f"{10**value if logarithmic else value:.6g}" for value in values)


def tails(draw, count, deepest):
    return listed([spread(draw, count, 0.001, 0.999), spread(draw, count, deepest, -3, True)])


def swept(seed=2026):
    """For each quantity that has a high-precision path: its domain, and commands that sample it."""
    r = random.Random(seed)
    every_n, sets = f"{listed(BAND_EDGES)},{sizes(r, 120)}", "classic,legacy,individuals,moments,gauge-k"

    def widths():
        return listed([spread(r, 16, 0, 12), spread(r, 4, 12, 50), spread(r, 4, -12, 0, True)])

    def weights():
        return spread(r, r.randint(2, 60), r.choice([-30, -1]), 0, True)

    return {
        "Factors at k sigma": ("n 2 to 1e6", [f"factors -n {every_n} -c {sets}", f"factors -n 2:40 -c {sets} -k 1.96"]),
        "The same, in a long table": (
            "n 128 to 1e6",
            [f"factors -n {n} -c moments" for n in ("128:8191", "8192:1000000:150")],
        ),
        "`d2star`": ("n and m to 1e6", [f"factors -n {sizes(r, 12)} -m 1,2,15,1000000 -c d2star"]),
        "`c4_pooled`": ("n and m to 1e6", [f"factors -n {sizes(r, 25)} -m 1,2,25,1000000 -c c4_pooled"]),
        "False alarms, median range": ("n 2 to 1e6", [f"factors -n {sizes(r, 40)} -c false-alarm,d4,D5,D6,E2_median"]),
        "Probability limits": (
            "n 2 to 1e6, alpha to 1e-30",
            [f"factors -n {sizes(r, 10)} --alpha {alpha}" for alpha in ("0.5", "0.0027", "1e-30")],
        ),
        **{
            f"Range, {function}": (
                "n 2 to 1e6, w 1e-12 to 50",
                [
                    f"range-cdf -n {n} -w {widths()} --function {function}"
                    for n in [*BAND_EDGES, *sizes(r, 60).split(",")]
                ]
                + [f"range-cdf -n 2:7,31,32,127 -w {widths()} --function {function}"],
            )
            for function in ("cdf", "sf", "pdf")
        },
        "Range, quantiles": (
            "n 2 to 1e6, either tail to 1e-200",
            [f"percentiles -n 2,3,{sizes(r, 25)} -p {tails(r, 6, -200)} {side}" for side in ("", "--upper")],
        ),
        "Sd, quantiles": (
            "n 2 to 1e6, either tail to 1e-200",
            [
                f"percentiles --statistic sd -n 2,{sizes(r, 12)} -p {tails(r, 4, -200)} {side}"
                for side in ("", "--upper")
            ],
        ),
        "t and z, quantiles": (
            "df 1 to 1e6 and inf, tail to 1e-200",
            [f"percentiles --statistic t --df 1,1.5,{sizes(r, 25)},inf -p 0.5000001,{tails(r, 8, -200)}"],
        ),
        "Chi-squared, quantiles": (
            "df 1 to 1e6, either tail to 1e-100",
            [
                f"percentiles --statistic chi2 --df 1,2.5,{sizes(r, 10)} -p {tails(r, 4, -100)} {s}"
                for s in ("", "--upper")
            ],
        ),
        "F, quantiles": (
            "df 1 to 1e6 and inf, either tail to 1e-100",
            [
                f"percentiles --statistic f --df1 1,{sizes(r, 4)},inf --df 1,{sizes(r, 4)} -p {tails(r, 2, -100)} {s}"
                for s in ("", "--upper")
            ],
        ),
        "`intervals`, multipliers": (
            "n 2 to 1e6",
            [f"intervals --of {of} -n 2,{sizes(r, 5)}" for of in ("sigma", "sigma --estimator range", "mean", "next")],
        ),
        "`normal-cdf`": (
            "z -37 to 37",
            [f"normal-cdf -z {spread(r, 500, -37, 37)} --function {f}" for f in ("cdf", "pdf")]
            + [f"normal-cdf -z {spread(r, 100, 0, 30)} --function ppm --shift 0,1.5 --sides {s}" for s in (1, 2)],
        ),
        "`oc --shift`, `oc --ratio`": (
            "n to 1e6, ratio 0.2 to 10",
            [f"oc --shift {spread(r, 20, -3, 3)} -n 1,{sizes(r, 10)}"]
            + [f"oc --chart {c} --ratio {spread(r, 8, -0.7, 1, True)} -n 2,5,{sizes(r, 8)}" for c in "rs"],
        ),
        "`oc`, charts for counts": (
            "n to 1e6, mean count 1e-4 to 1e6",
            [
                f"oc --chart p -n {sizes(r, 5)} --rate {spread(r, 3, -4, -0.4, True)} --ratio 0.9,1,1.1 {limits}"
                for limits in ("", "--alpha 0.0027")
            ]
            + [f"oc --chart c --rate {spread(r, 12, -4, 6, True)} --ratio 0.9,1,1.1 -k {k}" for k in (2, 3)],
        ),
        "Sampling plans, proportions": (
            "n to 1e6, lots to 1e9",
            [
                f"oc -n {sizes(r, 6)} --accept 0,1 --rate {spread(r, 6, -7, -0.4, True)} {lot}"
                for lot in ("", "--lot 1000000", "--lot 1000000000")
            ]
            + [f"oc -n 31,{sizes(r, 6)} --accept 0,1,30 --p-accept 1e-15,0.1,0.95"]
            + [f"intervals --of proportion -n 31,{sizes(r, 6)} --failures 0,2,31 --confidence 0.5,0.999999"],
        ),
        "ppm, sigma levels, Cpk": (
            "ppm from 1e-200",
            [f"normal-cdf --ppm 1e-200,{spread(r, 20, -9, 5.9, True)} --shift 0,1.5,9 --sides {k}" for k in (1, 2)]
            + [f"normal-cdf --cpk {spread(r, 30, 0, 10)}"],
        ),
        "`discrete-range`, finite": (
            "n 2 to 1e6, weights to 1e-30",
            [f"discrete-range --weights {weights()} -n 2,5,{sizes(r, 3)} {more}" for more in ("", "--summary") * 10]
            + ["discrete-range --dist uniform:1,2000", "discrete-range --dist binomial:300,0.3"],
        ),
    }


# The groups of the independent references that have no high-precision path, with what the references cover.
IN_DOUBLES = {
    "king": ("King's beta0, beta and bounds", "m 2 to 10,000, n 2 to 1e6"),
    "parents": ("Other parents and quasi-ranges", "16 parents, n 2 to 1e6, J to 100"),
    "parent moments": ("Factors of other parents", "21 parents, n 2 to 1e6"),
    "parent points": ("`--statistic z`, other parents", "20 parents, either tail to 1e-15"),
    "mean": ("The mean of other parents", "22 parents, n 1 to 1e6, either tail to 1e-15"),
    "skewed": ("`skewed`", "9 parents, n 2 to 7"),
    "asymmetric": ("`asymmetric`", "7 parents, n 2 to 7"),
    "usual-limits": ("`usual-limits`", "The same"),
    "skewed-shift": ("`oc --shift --parent`", "7 parents, n 1 to 6"),
    "skewed-ratio": ("`oc --ratio --parent`", "The exponential, n 2 to 1e6"),
    "studentized": ("Studentized range", "n and df to 1e6"),
    "cadwell": ("Cadwell's approximations", "n 2 to 1e6"),
    "deviates": ("Extreme deviate, mean deviation", "n 2 to 1e6; n 2 to 10"),
    "chi-fit": ("`chi-fit`", "The range to n = 1,000; the mean deviation at n = 6"),
    "d2star_df": ("`d2star_df`", "n and m to 1e6"),
    "order": ("Order statistics, records, `sd_median`", "n 2 to 10,001"),
    "estimators": ("`estimators`", "n 4 to 100"),
    "power": ("`power`", "n 2 to 1e6, alpha 1e-15 to 0.9"),
    "tolerance": ("`tolerance`", "n 2 to 100,000"),
    "run lengths": ("Zone tests, `cusum`, `ewma`", "k 1 to 6.4, h to 16, lambda from 0.05, ARLs to 5e28"),
    "trends": ("Trend and alternation tests", "9 schemes, k 1.5 to 4.5, shift to 4"),
    "estimated": ("`oc`, limits from m subgroups", "m 2 to 10,000, n 2 to 1e6, k 1.5 to 4.5"),
    "guarded": ("`oc --arl0`", "m 2 to 10,000, n 2 to 1e6, ARL 1.01 to 1e12"),
    "individuals": ("`oc`, limits from m observations", "m 2 to 10,000, k 0.5 to 3, ARL 20 to 1e6"),
    "mr": ("The moving-range test", "5 schemes, k 1.5 to 4.5, W 1 to 3.5, shift to 4"),
    "subgroups": ("`intervals -m`", "Each estimator, m 2 to 500, n 1 to 1,000"),
    "t2": ("Hotelling's T²", "1 to 40 variables, m to 400, alpha 1e-6 to 0.05"),
    "critical values": ("`critical-values`", "n and m to 1,000, alpha 1e-8 to 0.5"),
    "intervals": ("`intervals --of cv`, `cpk`", "n 4 to 3,000"),
    "short-run": ("`short-run`, `c4_mssd`", "m 1 to 25, n 2 to 15; n 2 to 60"),
    "f-max": ("`f-max`", "m 2 to 300, n 2 to 30, alpha 1e-9 to 0.6"),
    "range-ratio": ("`range-ratio`", "m 2 to 50, n 2 to 20"),
    "mean-deviation-ratio": ("`mean-deviation-ratio`", "m 2 to 100, n 2 and 3"),
    "mean from the range": ("Lord's limits", "n 2 to 25"),
    "mean from the mean-deviation": ("Herrey's limits", "n 2 and 3"),
    "median": ("The median's points", "n 2 to 999, either tail to 1e-15"),
    "maximum": ("The maximum's points", "n 2 to 999,000"),
    "mead": ("Mead, in a large sample", "2 to 80 groups"),
    "infinite": ("`discrete-range`, infinite", "13 populations, n 2 to 1e6"),
}


def measure(approx, row, true):
    """The true value, the error, and the estimate of the error."""
    return float(true), float(abs(Decimal(float(approx.value[row])) - true)), float(approx.error[row])


@np.errstate(all="ignore")
def truth(quantity, row):
    for bits in (80, 160, 320, 640, 1280, 2560, 5120):
        found = quantity.refine(row, bits)
        low, high = (to_decimal(found),) * 2 if isinstance(found, Fraction) else found
        if high.is_finite() and high - low <= Decimal(float(quantity.approx.error[row])) / 1000:
            return (low + high) / 2
    raise ArithmeticError("the high-precision path did not settle")


def against_precise(command):
    columns = quantities(command).values()
    size = len(next(iter(columns)).approx.value)
    # Cells that overflow a double always go to the high-precision path, so they test nothing here.
    return [
        measure(quantity.approx, row, truth(quantity, row))
        for row in range(0, size, 97 if size > 5000 else 1)
        for quantity in columns
        if abs(quantity.approx.value[row]) < 1e280 and np.isfinite(quantity.approx.error[row])
    ]


def against_references():
    found, computed = defaultdict(list), cache(quantities)
    for record in independent():
        if record["group"] in IN_DOUBLES:
            approx = computed(record["command"])[record["column"]].approx
            found[record["group"]].append(measure(approx, int(record["row"]), Decimal(record["value"])))
    return found


def line(name, domain, cells):
    true, error, estimate = np.array(cells).T
    share = np.max(np.divide(error, estimate, out=np.where(error > 0, np.inf, 0), where=estimate > 0))
    scaled = np.max(error / np.maximum(1, np.abs(true)))
    relative = np.max((error / np.maximum(np.abs(true), 1e-300))[np.abs(true) > 1e-50])
    return f"| {name} | {domain} | {len(cells):,} | {scaled:.0e} | {relative:.0e} | {share:.2f} |", share


def main(path):
    lines = {"SWEPT": [], "REFERENCED": []}
    with Pool() as pool:
        for name, (domain, commands) in swept().items():
            cells = [cell for part in pool.map(against_precise, commands, chunksize=1) for cell in part]
            lines["SWEPT"].append(line(name, domain, cells))
            print(lines["SWEPT"][-1][0], flush=True)
    found = against_references()
    for group, (name, domain) in IN_DOUBLES.items():
        lines["REFERENCED"].append(line(name, domain, found[group]))
        print(lines["REFERENCED"][-1][0], flush=True)
    if broken := [text for part in lines.values() for text, share in part if not share <= 1]:
        sys.exit("An error exceeds its estimate:\n" + "\n".join(broken))
    requests = list(boxes.commands())
    count, refused, faults = compared(requests)
    if faults:
        sys.exit("Finer grids move a value by more than its estimate:\n" + "\n".join(faults))
    lines["CORNERS"] = [
        (f"Of {len(requests):,} requests, {len(refused):,} are refused. The rest have {count:,} cells.", 0)
    ]
    page = Path(__file__).with_name("accuracy.template.md").read_text(encoding="utf-8")
    for marker, part in lines.items():
        page = page.replace(marker, "\n".join(text for text, _ in part))
    Path(path).write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
