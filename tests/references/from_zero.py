"""The set `skewed`: points of the mean and of the range, over their own means, in mpmath."""

import mpmath as mp
from mpmath import mpf

from tests.references.extended import cell
from tests.references.skewed import Parent


def _range_point(parent, n, p, start):
    return mp.exp(mp.findroot(lambda y: mp.log(parent.range_below(n, mp.exp(y)) / p), (start, start + 0.1), tol=1e-24))


def multiples(name, sizes):
    mp.mp.dps = 30
    parent, tail = Parent(name), mpf("0.00135")
    for n in sizes:
        command = f"factors -c skewed --parent {name} -n {n}"
        for side, p in (("lower", tail), ("upper", 1 - tail)):
            for size, plotted in ((n, "mean"), (1, "individual")):
                mp.mp.dps = 40
                yield cell("skewed", command, f"{plotted}_{side}", 1 + parent.point(size, p) * parent.sd / parent.mean)
            if name == "exponential":  # the range of n is the largest of n - 1
                point = -mp.log(1 - p ** (mpf(1) / (n - 1)))
                yield cell("skewed", command, f"range_{side}", point / mp.harmonic(n - 1))
            elif n == 3 and side == "lower":
                mp.mp.dps = 25
                yield cell("skewed", command, "range_lower", _range_point(parent, n, p, -3) / parent.mean_range(n))


JOBS = [
    (multiples, "exponential", (2, 3, 5, 25, 1000)),
    *((multiples, name, (2, 3, 7)) for name in ("gamma:0.5", "gamma:4", "weibull:0.7", "weibull:1.5", "rayleigh")),
    *((multiples, name, (2, 3)) for name in ("half-normal", "lognormal:0.4")),
    (multiples, "gamma:0.1", (2, 50)),
]
