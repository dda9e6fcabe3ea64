"""The range from other parents, the studentized range, Cadwell's formulas, and fits to the normal range."""

from itertools import product

import mpmath as mp
import numpy as np
from mpmath import mpf

from tests.references.extended import Long, bisect, cell, long, range_cdf, range_rule, sd_rule, solve, tail
from tests.references.precise_core import cadwell_value, t_sf

_STEP = Long(1) / 64


def _normal_point(below, above):
    size = bisect(lambda z: np.minimum(below, above) - tail(z), np.zeros_like(below), np.full_like(below, 40), 72)
    return np.where(below < above, -size, size)


def _parent(name):
    """The point with given tails below and above, the upper tail at a point, and the sd."""
    kind, _, text = name.partition(":")
    a, exact = Long(text or 1), mpf(text or 1)
    if kind == "normal":
        return _normal_point, tail, 1
    if kind == "logistic":
        return lambda u, v: np.log(u / v), lambda x: 1 / (1 + np.exp(x)), long(mp.pi / mp.sqrt(3))
    if kind == "lognormal":
        sd = mp.sqrt(mp.expm1(exact**2) * mp.exp(exact**2))
        return lambda u, v: np.exp(a * _normal_point(u, v)), lambda x: tail(np.log(x) / a), long(sd)
    sd = mp.sqrt(mp.gamma(1 + 2 / exact) - mp.gamma(1 + 1 / exact) ** 2)
    return lambda u, v: np.log1p(u / v) ** (1 / a), lambda x: np.exp(-(x**a)), long(sd)


def _lattice(point, reach):
    """The parent's points, evenly spaced in their log odds, with the tails below and above."""
    odds = np.exp(np.arange(-reach * 64, reach * 64 + 1) * _STEP)
    return point(odds / (1 + odds), 1 / (1 + odds)), odds / (1 + odds), 1 / (1 + odds)


def quasi_ranges(name):
    """Given the Jth least reading, fewer than J of those above it lie more than w further on."""
    mp.mp.dps = 30
    point, upper_tail, sd = _parent(name)
    x, below, above = _lattice(point, 64)
    log_above = np.where(below < 0.5, np.log1p(-np.minimum(below, 0.5)), np.log(above))
    for (n, j), share in product([(2, 1), (12, 1), (10**6, 1), (40, 5), (10**6, 100)], (0.97, 1.02)):
        ends = np.array([j, n + 1 - j], dtype=Long) / (n + 1)
        w = f"{share * float(np.diff(point(ends, ends[::-1]))[0] / sd):.4g}"
        escape = np.clip(upper_tail(x + Long(w) * sd) / above, Long("1e-4000"), 1 - Long("1e-19"))
        log_density = long(mp.log(j * mp.binomial(n, j))) + j * np.log(below) + (n - j + 1) * log_above
        value = sum(
            np.exp(
                log_density + long(mp.log(mp.binomial(n - j, k))) + k * np.log(escape) + (n - j - k) * np.log1p(-escape)
            )
            for k in range(j)
        )
        # The normal range has a high-precision path, and the other case is too sharp for this lattice.
        if (name, j) not in (("normal", 1), ("weibull:100", 100)):
            yield cell("parents", f"range-cdf --parent {name} --quasi {j} -n {n} -w {w}", "cdf", value.sum() * _STEP)


def mean_ranges(name):
    mp.mp.dps = 30
    point, _, sd = _parent(name)
    x, below, above = _lattice(point, 140)
    for n in (2, 3, 7, 25, 100, 1000, 30000, 10**6):
        largest, least = (np.exp(-(n - 1) * np.log1p(odds)) for odds in (above / below, below / above))
        value = n * ((x - x[x.size // 2]) * (largest - least) * below * above).sum() * _STEP / sd
        yield cell("parent moments", f"factors --parent {name} -n {n} -c d2", "d2", value)


def closed_forms():
    mp.mp.dps = 40
    for n in (2, 5, 30, 1000, 10**6):
        uniform = mpf(n - 1) / (n + 1) * mp.sqrt(12), mp.sqrt(mpf(24) * (n - 1) / (n + 2)) / (n + 1)
        exponential = mp.harmonic(n - 1), mp.sqrt(mp.zeta(2) - mp.zeta(2, n))
        for (name, values), k in product((("uniform", uniform), ("exponential", exponential)), (0, 1)):
            yield cell("parent moments", f"factors --parent {name} -n {n} -c d{k + 2}", f"d{k + 2}", values[k])
        w = mpf(f"{float(exponential[0]):.3f}")
        yield cell("parents", f"range-cdf --parent exponential -n {n} -w {w}", "cdf", (-mp.expm1(-w)) ** (n - 1))
    # For n = 2 the mean range is Gini's mean difference, and the mean square is twice the variance.
    differences = {
        f"gamma:{text}": 2 * mp.gamma(a + 0.5) / mp.gamma(a) / mp.sqrt(mp.pi * a)
        for text in ("0.1", "1.5", "1000")
        for a in [mpf(text)]
    } | {
        f"t:{text}": 4 * mp.sqrt(v - 2) / (v - 1) * mp.beta(0.5, v - 0.5) / mp.beta(0.5, v / 2) ** 2
        for text in ("2.5", "30", "1000000")
        for v in [mpf(text)]
    }
    for name, d2 in differences.items():
        yield cell("parent moments", f"factors --parent {name} -n 2 -c d2", "d2", d2)
        yield cell("parent moments", f"factors --parent {name} -n 2 -c d3", "d3", mp.sqrt(2 - d2**2))


def _cdf_mean_and_sd(name):
    kind, _, text = name.partition(":")
    a = mpf(text or 1)
    if kind == "gamma":
        return lambda x: mp.gammainc(a, 0, max(x, 0), regularized=True), a, mp.sqrt(a)
    if kind == "weibull":
        mean = mp.gamma(1 + 1 / a)
        return lambda x: -mp.expm1(-(max(x, 0) ** a)), mean, mp.sqrt(mp.gamma(1 + 2 / a) - mean**2)
    if kind == "lognormal":
        mean = mp.exp(a * a / 2)
        return lambda x: mp.ncdf(mp.log(x) / a) if x > 0 else 0, mean, mean * mp.sqrt(mp.expm1(a * a))
    if kind == "t":
        return lambda x: t_sf(a, x) if x < 0 else 1 - t_sf(a, x), 0, mp.sqrt(a / (a - 2))
    return {
        "logistic": (lambda x: 1 / (1 + mp.exp(-x)), 0, mp.pi / mp.sqrt(3)),
        "laplace": (lambda x: mp.exp(x) / 2 if x < 0 else 1 - mp.exp(-x) / 2, 0, mp.sqrt(2)),
        "uniform": (lambda x: x, mpf(0.5), 1 / mp.sqrt(12)),
        "cosine": (lambda x: 0.5 + (x + mp.sin(x)) / (2 * mp.pi), 0, mp.sqrt(mp.pi**2 / 3 - 2)),
    }[kind]


def points(name):
    mp.mp.dps = 45
    cdf, mean, sd = _cdf_mean_and_sd(name)
    for p in ("1e-15", "0.00135", "0.3", "0.7", "0.99", "0.999999", "0.999999999999999"):
        low, high = mpf(-1), mpf(1)
        while cdf(mean + low * sd) > mpf(p) or cdf(mean + high * sd) < mpf(p):
            low, high = 2 * low, 2 * high
        for _ in range(100):
            middle = (low + high) / 2
            low, high = (low, middle) if cdf(mean + middle * sd) > mpf(p) else (middle, high)
        yield cell("parent points", f"percentiles --statistic z --parent {name} -p {p}", "value", low)


def studentized(n, df):
    s, weights = sd_rule(df, 0.05 if n < 10 else 0.015 if n < 100 else 0.005)
    w, chances = range_rule(n)
    for share in (0.6, 0.95, 1.1, 1.7, 6) if n < 1000 or df < 100 else (0.9, 0.95, 1, 1.1, 1.2):
        q = f"{share * float(w @ chances):.3f}"
        matters = Long(q) * s > (1e-20 if n < 10 else 0.01 if n < 100 else 2)
        yield cell(
            "studentized",
            f"range-cdf -n {n} --df {df} -w {q}",
            "cdf",
            weights[matters] @ range_cdf(n, Long(q) * s[matters]),
        )


def cadwell():
    mp.mp.dps = 50
    for n, w, terms in product((2, 3, 10, 60, 1000, 10**6), "0.01 1 2.5 4 5.5 7 9 10 14".split(), (1, 2)):
        if abs(value := cadwell_value(n, w, terms)) > 1e-200:
            yield cell("cadwell", f"range-cdf -n {n} -w {w} --method cadwell{terms}", "cdf", value)


def gauge_degrees(n):
    mp.mp.dps = 50
    w, chances = range_rule(n)
    variation = mpf(str(((w - w @ chances) ** 2) @ chances / (w @ chances) ** 2))
    for m in (1, 2, 5, 15, 100, 1000, 30000, 10**6):

        def excess(log_df, m=m):
            half = mp.exp(log_df) / 2
            return mp.log(mp.expm1(mp.log(half) + 2 * mp.loggamma(half) - 2 * mp.loggamma(half + 0.5)) * m / variation)

        value = mp.exp(mp.findroot(excess, mp.log(m / variation / 2)))
        yield cell("d2star_df", f"factors -n {n} -m {m} -c d2star_df", "d2star_df", value)


def chi_fit(n):
    w, chances = range_rule(n)

    def moments(power):
        mean = chances @ w**power
        return mean, chances @ (w**power - mean) ** 2, chances @ (w**power - mean) ** 3

    def excess(power):
        mean, variance, third = moments(power)
        return (third * mean / (2 * variance**2) - 1) * power

    power = solve(excess, 0.02, 3) if n < 49 else solve(excess, -9, -0.02)
    mean, variance, _ = moments(power)
    fit = {"nu": 2 * mean**2 / variance, "lambda": power, "log10c": np.log10(variance / (2 * mean))}
    for name, value in fit.items():
        yield cell("chi-fit", f"factors -n {n} -c range_{name}", f"range_{name}", value)


_WITH_POINTS = "logistic weibull:0.2 weibull:2 weibull:100 lognormal:0.01 lognormal:0.5 lognormal:3".split()
_OTHERS = "laplace uniform cosine gamma:0.1 gamma:3 gamma:1000 t:2.01 t:6 t:200".split()
JOBS = [
    *((quasi_ranges, name) for name in ("normal", *_WITH_POINTS)),
    *((mean_ranges, name) for name in _WITH_POINTS),
    (closed_forms,),
    *((points, name) for name in (*_WITH_POINTS, *_OTHERS)),
    *((studentized, *case) for case in product((2, 5, 20, 300, 10**6), (1, 7, 150, 10**6))),
    (cadwell,),
    *((gauge_degrees, n) for n in (2, 3, 4, 5, 8, 12, 25, 60, 200, 1000, 10**4, 10**5, 10**6)),
    *((chi_fit, n) for n in (*range(2, 22), 24, 27, 30, 35, 40, 60, 80, 100, 150, 250, 500, 1000)),
]
