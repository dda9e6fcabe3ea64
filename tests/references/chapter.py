"""Ratios of spreads, Lord's and Herrey's limits, the median, the maximum and Mead's efficiency.

The spreads come from their defining integrals in long doubles, by the trapezoid rule in log x. The rest is in mpmath.
"""

from itertools import product

import mpmath as mp
import numpy as np
from mpmath import mpf

from tests.references import extended
from tests.references.extended import Long, cell, long


def _sd(n, x):
    """The upper tail of chi on n - 1 degrees of freedom, as a finite sum, and its density."""
    term = np.exp(-x * x / 2) if n % 2 else 2 * extended.pdf(x) * x
    tail, density = (0 * x, term * x) if n % 2 else (2 * extended.tail(x), 2 * extended.pdf(x))
    for df in range(2 if n % 2 else 3, n, 2):
        tail, density = tail + term, term * x
        term = term * x * x / df
    return tail, density


def _range(n, w):
    if n == 2:
        tail, density = _sd(2, w / np.sqrt(Long(2)))
        return tail, density / np.sqrt(Long(2))
    x = np.arange(-110, 90)[:, None] / Long(10)
    above, beyond = extended.tail(x), extended.tail(x + w)
    some_beyond = -np.expm1((n - 1) * np.log1p(-np.minimum(beyond / above, 1)))
    density = n * (n - 1) * extended.pdf(x) * extended.pdf(x + w) * (above - beyond) ** (n - 2)
    return (n * extended.pdf(x) * above ** (n - 1) * some_beyond).sum(0) / 10, density.sum(0) / 10


def _mean_deviation(n, x):
    """At n = 2 it is half the range. At n = 3 it has the distribution of the range times 2/sqrt(27)."""
    scale = Long(2) if n == 2 else np.sqrt(Long(27)) / 2
    tail, density = _range(n, scale * x)
    return tail, scale * density


def _grid(spread, n):
    step = Long(1) / 12 / np.sqrt(Long(n))
    x = np.exp(np.arange(-int(66 / (n - 1) / step) - 20, int(np.log(14 + 2 * n**0.5) / step)) * step)
    tail, density = spread(n, x)
    return x, tail, density * x * step


def _solved(tail, level):
    """The x > 0 at which a falling tail equals the level: a coarse search in log x, and then secants."""

    def excess(y):
        return np.log(tail(np.exp(y)) / long(mpf(level)))

    y = Long(-3)
    while excess(y + Long(0.5)) > 0:
        y += Long(0.5)
    before, was, y = y, excess(y), y + Long(0.25)
    while abs(y - before) > 1e-17 * max(1, abs(y)) and (now := excess(y)) != was:
        before, was, y = y, now, y - now * (y - before) / (now - was)
    return np.exp(y)


def ratios(test, n, counts, levels):
    spread = {"f-max": _sd, "range-ratio": _range, "mean-deviation-ratio": _mean_deviation}[test]
    with np.errstate(all="ignore"):
        x, above, weights = _grid(spread, n)
    x, above, weights = x[above > 0], above[above > 0], weights[above > 0]
    for m, alpha in product(counts, levels):

        def tail(excess, m=m):
            escape = np.minimum(spread(n, np.minimum(x * (1 + excess), 60))[0] / above, 1)
            return m * (weights * above ** (m - 1) * -np.expm1((m - 1) * np.log1p(-escape))).sum()

        with np.errstate(all="ignore"):
            ratio = 1 + _solved(tail, alpha)
        command = f"critical-values --test {test} -m {m} -n {n} --alpha {alpha}"
        yield cell(test, command, "value", ratio * ratio if test == "f-max" else ratio)


def limits(estimator, n, levels):
    with np.errstate(all="ignore"):
        x, _, weights = _grid(_range if estimator == "range" else _mean_deviation, n)
        for confidence in levels:
            t = _solved(lambda t: weights @ (2 * extended.tail(np.minimum(t * x, 60))), 1 - mpf(confidence))
            command = f"intervals --of mean --estimator {estimator} -n {n} --confidence {confidence}"
            yield cell(f"mean from the {estimator}", command, "upper", t / np.sqrt(Long(n)))


def _median_below(n, x):
    k = (n + 1) // 2
    if n % 2:
        return mp.betainc(k, k, 0, mp.ncdf(x), regularized=True)

    def given_the_upper(v):  # the upper of the middle two is at x + v, and the k below it are under x - v
        return count * mp.npdf(x + v) * mp.ncdf(-x - v) ** (k - 1) * mp.ncdf(x - v) ** k

    both_below = mp.betainc(k + 1, k, 0, mp.ncdf(x), regularized=True)
    count = k * mp.binomial(n, k) / both_below  # inside the integral, since quad's tolerance is absolute
    edges = [0, *(mpf(4) ** j / n for j in range(5)), 1100 / mpf(n) + 1]
    return both_below * (1 + mp.quad(given_the_upper, edges))


def locations(n):
    mp.mp.dps = 30
    for p in ("1e-15", "1e-6", "0.00135", "0.05", "0.3", "0.49", "0.9", "0.99865"):
        tail = min(mpf(p), 1 - mpf(p))
        start = mp.sqrt(2) * mp.erfinv(2 * tail - 1) * mp.sqrt(mp.pi / 2 / (n + 1))
        x = mp.findroot(
            lambda x, tail=tail: mp.log(_median_below(n, x) / tail), (start, 0.98 * start), tol=1e-44, verify=False
        )
        yield cell("median", f"percentiles --statistic median -n {n} -p {p}", "value", x if mpf(p) < 0.5 else -x)
        size = n if n < 100 else n * 1000
        with mp.workdps(50):
            largest = mp.sqrt(2) * mp.erfinv(2 * mpf(p) ** (mpf(1) / size) - 1)
        yield cell("maximum", f"percentiles --statistic maximum -n {size} -p {p}", "value", largest)


def mead(count):
    """The variance is the double integral of J(x) J(y) Phi(min) Q(max), which is summed slice by slice."""
    mp.mp.dps = 40
    cuts = [-mpf(15), *(mp.sqrt(2) * mp.erfinv(mpf(2 * k) / count - 1) for k in range(1, count)), mpf(15)]
    slices = list(zip(cuts, cuts[1:], strict=False))  # noqa: RUF007
    means = [count * (mp.npdf(a) - mp.npdf(b)) for a, b in slices]
    slopes = [count * mean / mp.fsum(other**2 for other in means) for mean in means]

    def integral_of_cdf(x):
        return x * mp.ncdf(x) + mp.npdf(x)

    variance, before = 0, 0
    for slope, (a, b) in zip(slopes, slices, strict=True):
        start = before - slope * integral_of_cdf(a)
        with mp.workdps(25):
            inner = mp.quad(
                lambda y, s=slope, c=start: mp.ncdf(-y) * (c + s * integral_of_cdf(y)),
                mp.linspace(a, b, 2 + int(b - a) // 2),
                method="gauss-legendre",
            )
        variance, before = variance + 2 * slope * inner, start + slope * integral_of_cdf(b)
    yield cell("mead", f"estimators -n inf --estimator mead:{count}", "efficiency", 1 / (2 * variance))
    for row in range(count // 2):
        command = f"estimators -n inf --estimator mead:{count} --coefficients"
        yield cell("mead", command, "coefficient", slopes[row] / count, row)


_LEVELS = ("1e-9", "0.0001", "0.01", "0.05", "0.6")
_CONFIDENCES = [f"0.{k:02}" for k in range(20, 100, 2)] + ["0." + "9" * k for k in range(2, 13)]
JOBS = [
    *((ratios, "f-max", n, (2, 3, 12, 300), _LEVELS) for n in (2, 3, 4, 7, 30)),
    *((ratios, "range-ratio", n, (2, 3, 12, 50), _LEVELS) for n in (2, 3, 5, 10, 20)),
    *((ratios, "mean-deviation-ratio", n, (2, 3, 4, 5, 6, 8, 10, 12, 30, 100), _LEVELS) for n in (2, 3)),
    *((limits, "range", n, _CONFIDENCES[::3]) for n in (2, 3, 4, 7, 12, 25)),
    *((limits, "mean-deviation", n, _CONFIDENCES) for n in (2, 3)),
    *((locations, n) for n in (2, 3, 4, 5, 6, 9, 10, 25, 26, 100, 101, 500, 999)),
    *((mead, count) for count in (2, 3, 4, 5, 6, 7, 10, 25, 50, 80)),
]
