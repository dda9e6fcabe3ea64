"""Deviations from the mean of many readings, by Fourier's integral along the real axis, in Arb."""

from itertools import product

import mpmath as mp
import numpy as np
from flint import acb, arb, ctx
from mpmath import mpf

from tests.references.extended import Long, cell, solve
from tests.references.laws import mean_range


def all_within(m, c, sides=2):
    """P(no reading of m is more than c from their mean, or above it). Beyond m = 2 it needs 40 or more."""
    ctx.prec = 120
    edge, root = arb(str(c)), arb(2).sqrt()
    if m == 2:
        return Long(edge.erf().str(25, radius=False))
    step, total = arb(0.3) / (m**0.5 * min(1, float(c))), arb(0)
    for k in range(120):
        t = step * (k + 0.5)
        cut = (acb(edge, t) / root).erf()
        transform = (-t * t / 2).exp() * (acb(cut.real) if sides == 2 else (1 + cut) / 2)
        total += (transform**m).real
    return Long((2 * total * step * (m / (2 * arb.pi())).sqrt()).mid().str(25, radius=False))


def king(m, n):
    law = mean_range(m, n)
    for k, theta in product(("3", "4.5"), ("0", f"{0.6 / n**0.5:.3g}")):
        command, c = f"oc -m {m} -n {n} -k {k} --theta {theta}", Long(k) / np.sqrt(1 + n * Long(theta) ** 2)
        yield cell("king", command, "beta0", all_within(m, c))
        yield cell("king", f"{command} --bounds", "beta0_upper", all_within(m, c, sides=1))
        beta = law.average(lambda means: np.array([all_within(m, max(c * r / law.d2, 1e-3 * (m > 2))) for r in means]))
        if beta > 1e-8:
            yield cell("king", command, "beta", beta)


def extreme_deviates(n):
    for p in ("0.01", "0.05", "0.25", "0.5", "0.75", "0.9", "0.95", "0.99", "0.999"):
        value = solve(lambda u: all_within(n, u, sides=1) - Long(p), 1.1, 8)
        yield cell("deviates", f"percentiles --statistic extreme-deviate -n {n} -p {p}", "value", value)


def deviates_of_two():
    """For n = 2 both statistics are half of the range."""
    mp.mp.dps = 50
    for name, p in product(("extreme-deviate", "mean-deviation"), "1e-15 1e-6 0.2 0.8 0.999999999999999".split()):
        yield cell("deviates", f"percentiles --statistic {name} -n 2 -p {p}", "value", mp.erfinv(mpf(p)))


JOBS = [
    *(
        (king, *case)
        for case in ((2, 2), (2, 10**6), (50, 2), (60, 7), (300, 4), (1000, 25), (10000, 2), (10000, 10**6))
    ),
    *((extreme_deviates, n) for n in (50, 75, 100, 300, 1000, 5000, 30000, 200000, 10**6)),
    (deviates_of_two,),
]
