"""Order statistics and their estimators, power, tolerance factors, and infinite discrete populations."""

from itertools import accumulate, product

import mpmath as mp
import numpy as np
from mpmath import mpf

from tests.references.extended import Long, bisect, cell, gauss, log_between, long, pdf, sd_rule, solve, tail


def _order_moments(n, i):
    x = np.arange(-11 * 1024, 11 * 1024) / Long(1024)
    logs = (i - 1) * np.log(tail(-x)) + (n - i) * np.log(tail(x)) - x * x / 2
    weights = np.exp(logs - logs.max())
    mean = weights @ x / weights.sum()
    return mean, weights @ (x - mean) ** 2 / weights.sum()


def order_statistics(n):
    for i in sorted({1, 2, 1 + n // 10, 1 + n // 3, n // 2}):
        mean, variance = _order_moments(n, i)
        yield cell("order", f"order-stats -n {n}", "mean", mean, i - 1)
        yield cell("order", f"order-stats -n {n}", "sd", np.sqrt(variance), i - 1)
    yield cell("order", f"factors -n {n + 1} -c sd_median", "sd_median", np.sqrt(_order_moments(n + 1, n // 2 + 1)[1]))


def _means_and_covariances(n):
    """From the joint density of each pair, with the trapezoid rule for the lower and Gauss panels for the gap."""
    means, variances = np.array([_order_moments(n, i + 1) for i in range(n)]).T
    gap, widths = gauss([0, 0.1, 0.3, *np.arange(0.6, 6, 0.6), 7, 8.5, 10, 12, 15])
    low = np.arange(-10 * 24, 8 * 24)[:, None] / Long(24)
    base = pdf(low) * pdf(low + gap) * widths
    kept = base > 1e-27
    low, high, base = np.broadcast_to(low, kept.shape)[kept], (low + gap)[kept], base[kept]
    below, inside, above = tail(-low), np.exp(log_between(low, high)), tail(high)
    matrix = np.diag(variances)
    for i in range(n // 2):
        weights = base * below**i * above ** (n - 2 - i)
        for j in range(i + 1, n - i):
            value = weights @ ((low - means[i]) * (high - means[j])) / weights.sum()
            matrix[i, j] = matrix[j, i] = matrix[n - 1 - i, n - 1 - j] = matrix[n - 1 - j, n - 1 - i] = value
            weights = weights * inside / above
    return means, matrix


def estimators(n):
    mp.mp.dps = 30
    means, matrix = _means_and_covariances(n)
    for i, j in ((0, 1), (0, n - 1), (n // 2 - 1, n // 2)):
        yield cell("order", f"order-stats -n {n} --covariance", "cov", matrix[i, j], i * n - i * (i - 1) // 2 + j - i)
    exact = mp.matrix([[mpf(str(entry)) for entry in row] for row in matrix])
    rank = np.minimum(np.arange(n), np.arange(n)[::-1])
    sign, cut = np.sign(2 * np.arange(n) - n + 1), max(1, n // 5)
    of_sigma = {
        "blue": np.array([long(x) for x in mp.lu_solve(exact, mp.matrix([mpf(str(mean)) for mean in means]))]),
        "gupta": means,
        "gini": 2 * np.arange(n) - n + 1,
        "range": sign * (rank == 0),
        "quasi:2": sign * (rank == 1),
        f"thickened:{cut + 1}": sign * (rank <= cut),
        "mead:2": sign,
    }
    of_the_mean = {f"trimmed:{cut}": 1 * (rank >= cut), f"winsorized:{cut}": (rank >= cut) + cut * (rank == cut)}
    for name, weights in (of_sigma | of_the_mean).items():
        scale = weights @ means if name in of_sigma else Long(weights.sum())
        command = f"estimators -n {n} --estimator {name}"
        yield cell("estimators", command, "variance", weights @ matrix @ weights / scale**2)
        yield cell("estimators", f"{command} --coefficients", "coefficient", weights[cut] / scale, cut)


def _noncentral_tail(df, step=0.02):
    """P((Z + centre)/s > t), as a function of the centre and t."""
    s, weights = sd_rule(df, step)
    return lambda centre, t: weights @ tail(t * s - centre)


def t_power(n, alpha, sides):
    """The power of the t test, as a function of the shift."""
    beyond = _noncentral_tail(n - 1, 0.01)
    t = np.sinh(solve(lambda y: np.log(max(beyond(0, np.sinh(y)), 1e-300) * sides / Long(alpha)), -5, 40))
    return lambda shift: sum(beyond(way * shift * np.sqrt(Long(n)), t) for way in (1, -1)[:sides])


def power(n):
    for alpha, sides in (("0.05", 2), ("0.01", 1), ("1e-15", 2), ("0.9", 1)):
        at = t_power(n, alpha, sides)
        for size in (-1, 0.5, 3, 9):
            shift = f"{size / n**0.5:.3g}"
            yield cell("power", f"power -n {n} --shift {shift} --alpha {alpha} --sides {sides}", "t", at(Long(shift)))


def _sd_below(df, s):
    """P(sd < s) for an array of s, by Gauss panels on the density of its logarithm."""
    low, high = -10 / df**0.5 - 90 / df, min(10 / df**0.5, 2.8)

    def mass(start, end):
        y, dy = gauss(end[:, None] + (start - end)[:, None] * np.linspace(1, 0, 25, dtype=Long) ** 2)
        return (dy * np.exp(df * (y - np.expm1(2 * y) / 2))).sum(1)

    ends = np.clip(np.log(s), low, high)
    below, above = mass(np.full_like(ends, low), ends), -mass(np.full_like(ends, high), ends)
    return below / (below + above)


def tolerance(n):
    mp.mp.dps = 40
    root, beyond = np.sqrt(Long(n)), _noncentral_tail(n - 1, min(0.01, 0.05 / n**0.5))
    mean = (np.arange(150) + Long(0.5)) / 14
    for coverage, miss in product(("0.6", "0.95", "0.999999999"), ("0.6", "0.05", "0.000001")):
        command = f"tolerance -n {n} --coverage {coverage} --confidence {1 - mpf(miss)}"
        centre, outside = long(mp.sqrt(2 * n) * mp.erfinv(2 * mpf(coverage) - 1)), long(1 - mpf(coverage))
        y = solve(lambda y: np.log(max(beyond(centre, np.sinh(y) * root), 1e-300) / Long(miss)), -3, 20)
        yield cell("tolerance", f"{command} --sides 1", "k", np.sinh(y))
        half = bisect(lambda r: outside - tail(r - mean / root) - tail(r + mean / root), 0 * mean, 20 + 0 * mean)
        y = solve(
            lambda y: np.log(max(_sd_below(n - 1, half / np.exp(y)) @ pdf(mean) / 7, 1e-300) / Long(miss)), -2, 20
        )
        yield cell("tolerance", command, "k", np.exp(y))


def _chances(name):
    kind, _, text = name.partition(":")
    if kind == "poisson":
        mean = mpf(text)
        return [mp.exp(k * mp.log(mean) - mean - mp.loggamma(k + 1)) for k in range(int(mean + 16 * mean**0.5) + 40)]
    if not text:
        step = mpf(name.rpartition(" ")[2])
        return [mp.ncdf((k + 0.5) * step) - mp.ncdf((k - 0.5) * step) for k in range(-int(15 / step), int(15 / step))]
    r, p = map(mpf, text.split(",") if "," in text else (1, text))
    return [mp.binomial(k + r - 1, k) * p**r * (1 - p) ** k for k in range(int((100 + 3 * r) / p))]


def infinite_population(name):
    """P(range <= r) sums, over the minimum, the chance that all lie within r of it less that all lie above it."""
    mp.mp.dps = 50
    below = [0, *accumulate(_chances(name))]

    def cdf(n, r):
        tops = (below[min(i + r + 1, len(below) - 1)] for i in range(len(below) - 1))
        return mp.fsum((top - below[i]) ** n - (top - below[i + 1]) ** n for i, top in enumerate(tops))

    for n, share in product((2, 7, 100, 10**6), ("0.05", "0.5", "0.99")):
        low, high = -1, len(below)
        while high - low > 1:
            low, high = (low, middle) if cdf(n, middle := (low + high) // 2) > mpf(share) else (middle, high)
        if (value := cdf(n, high)) < 0.9999:
            yield cell("infinite", f"discrete-range --dist {name} -n {n}", "cdf", value, high)


_POPULATIONS = "poisson:0.1 poisson:12 poisson:900 geometric:0.02 geometric:0.6 negative-binomial:0.3,0.1".split()
_POPULATIONS += ["negative-binomial:40,0.5", "normal --resolution 0.05", "normal --resolution 1"]
JOBS = [
    *((order_statistics, n) for n in (2, 4, 10, 26, 100, 400, 2000, 10000)),
    *((estimators, n) for n in (4, 10, 20, 50, 100)),
    *((power, n) for n in (2, 3, 8, 30, 500, 20000, 10**6)),
    *((tolerance, n) for n in (2, 3, 12, 100, 3000, 10**5)),
    *((infinite_population, name) for name in _POPULATIONS),
]
