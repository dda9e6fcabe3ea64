"""Critical values, and the confidence limits of the CV and of Cpk."""

import math
from itertools import product

import mpmath as mp
import numpy as np
from mpmath import mpf

from tests.references.extended import Long, cell, long, pdf, solve, tail
from tests.references.precise_core import panels
from tests.references.precise_inference import above, grubbs_tail, outside_hexagon


def _critical(options, value):
    return cell("critical values", f"critical-values --test {options}", "value", value)


def _root(function, low, high):
    for _ in range(14):
        middle = (mpf(low) + high) / 2
        low, high = (middle, high) if function(middle) > 0 else (low, middle)
    return mp.findroot(function, (low, high), solver="anderson", tol=1e-44, verify=False)


def dixon(n, j, i):
    """Given x(n-j) and x(1+i), the top j are integrated in closed form."""
    mp.mp.dps = 25
    x = np.arange(-180, 181)[:, None] / Long(20)
    gap, weights = np.array([list(map(long, node)) for node in panels([0, 0.1, 0.3, 0.6, *range(1, 15)])]).T
    count = long(mp.factorial(n) / (mp.factorial(i) * mp.factorial(n - j - i - 2) * mp.factorial(j)))
    density = count * pdf(x) * pdf(x - gap) * tail(gap - x) ** i * (tail(x - gap) - tail(x)) ** (n - j - i - 2)

    def exceeds(r):
        return (density * (tail(x) ** j - (tail(x) - tail(x + gap * r / (1 - r))) ** j) @ weights).sum() / 20

    for alpha in ("0.5", "0.1", "0.025", "0.002"):
        value = solve(lambda r: exceeds(r) - Long(alpha), 0.01, 0.98)
        yield _critical(f"dixon:r{j}{i} -n {n} --sides 1 --alpha {alpha}", value)


def grubbs(n, alphas):
    """Either three values cannot pass the limit, or alpha is so small that the third term is below 1e-16 of it."""
    mp.mp.dps = 30
    for alpha, sides in product(alphas, (1, 2)):
        value = _root(lambda c: grubbs_tail(n, c, sides) - mpf(alpha), 1 if n < 50 else 4, min(9, (n - 1) / mp.sqrt(n)))
        assert 3 * value**2 > n - 1 or float(alpha) <= 1e-8
        yield _critical(f"grubbs -n {n} --alpha {alpha} --sides {sides}", value)


def cochran():
    """Fisher's series, for n = 3."""
    mp.mp.dps = 60

    def exceeds(m, c):
        return mp.fsum((-1) ** (r - 1) * mp.binomial(m, r) * (1 - r * c) ** (m - 1) for r in range(1, int(1 / c) + 1))

    for m, alpha in product((2, 4, 12, 40, 200, 1000), ("0.4", "0.05", "0.0001")):
        value = _root(lambda c: exceeds(m, c) - mpf(alpha), max(1, math.log(m)) / m, 1)
        yield _critical(f"cochran -m {m} -n 3 --alpha {alpha}", value)


def mandel_and_anom():
    mp.mp.dps = 30
    for m, alpha in product((4, 9, 40, 500), ("0.3", "0.01")):
        share = _root(lambda x: above(0.5, mpf(m) / 2 - 1, x) - mpf(alpha), 0, 1)
        yield _critical(f"mandel-h -m {m} --alpha {alpha}", (m - 1) * mp.sqrt(share / m))
        for n in (2, 7):
            share = _root(lambda x: above(mpf(n - 1) / 2, mpf(m - 1) * (n - 1) / 2, x) - mpf(alpha), 0, 1)
            yield _critical(f"mandel-k -m {m} -n {n} --alpha {alpha}", mp.sqrt(m * share))
    for df, alpha in product((2, 6, 30, 400), ("0.2", "0.01")):
        yield _critical(
            f"anom -m 3 --df {df} --alpha {alpha}", _root(lambda h: outside_hexagon(h, df) - mpf(alpha), 1, 30)
        )


def intervals(n):
    """The noncentral t as a normal tail, averaged over the log of the sd by the trapezoid rule."""
    df, root = Long(n - 1), np.sqrt(Long(n))
    logs = np.arange(-30000 if n < 20 else -8000, 3001) / (300 * np.sqrt(2 * df))
    weights = np.exp(df * (logs - np.expm1(2 * logs) / 2))

    def exceeds(centre, t):
        return weights @ tail(t * np.exp(logs) - centre) / weights.sum()

    for confidence, (name, side) in product(("0.8", "0.99"), (("lower", -1), ("upper", 1))):
        level, options = (1 + side * Long(confidence)) / 2, f"-n {n} --confidence {confidence}"
        for text in ("0.02", "0.15"):
            value = solve(lambda c: exceeds(root / c, root / Long(text)) - 1 + level, 1e-3, 50)
            yield cell("intervals", f"intervals --of cv {options} --estimate {text}", name, value)
        for text in ("0.5", "1.33", "3"):
            value = solve(lambda c: exceeds(3 * root * c, 3 * root * Long(text)) - level, -5, 30)
            yield cell("intervals", f"intervals --of cpk {options} --estimate {text}", name, value)


_RATIOS = [(5, 1, 0), (30, 1, 0), (8, 1, 1), (15, 1, 2), (9, 2, 0), (12, 2, 1), (14, 2, 2), (60, 2, 2), (300, 2, 2)]
JOBS = [
    *((dixon, *case) for case in _RATIOS),
    *((grubbs, n, ("0.2", "0.02")) for n in (5, 8, 12)),
    (grubbs, 16, ("0.02", "0.005")),
    *((grubbs, n, ("0.001",)) for n in (25, 40)),
    *((grubbs, n, ("1e-8",)) for n in (100, 1000)),
    (cochran,),
    (mandel_and_anom,),
    *((intervals, n) for n in (4, 10, 30, 200, 3000)),
]
