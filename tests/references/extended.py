"""Arrays of long doubles, which carry three more digits than the product's doubles."""

from functools import cache

import mpmath as mp
import numpy as np
from scipy.optimize import brentq

Long = np.longdouble
assert np.finfo(Long).eps < 2e-19
_STEPS, _LAST = 128, 100


def long(value):
    return Long(mp.nstr(mp.mpf(value), 25)) if not isinstance(value, str) else Long(value)


with mp.workdps(30):
    PI = long(+mp.pi)


def pdf(x):
    return np.exp(-x * x / 2) / np.sqrt(2 * PI)


@cache
def _mills_series():
    """Mills' ratio solves R' = x R - 1. Its Taylor coefficients about each multiple of the step."""
    with mp.workdps(120):
        table = []
        for x in (mp.mpf(k) / _STEPS for k in range(_LAST * _STEPS + 1)):
            terms = [mp.ncdf(-x) / mp.npdf(x)]
            terms.append(x * terms[0] - 1)
            for k in range(1, 8):
                terms.append((x * terms[k] + terms[k - 1]) / (k + 1))
            table.append([long(term) for term in terms])
    return np.array(table).T[::-1].copy()


def tail(x):
    x = np.asarray(x, dtype=Long)
    size = np.minimum(np.abs(x), _LAST)
    nearest = np.rint(size * _STEPS).astype(int)
    ratio, offset = 0, size - nearest / Long(_STEPS)
    for coefficients in _mills_series():
        ratio = ratio * offset + coefficients[nearest]
    return np.where(x < 0, 1 - ratio * pdf(size), ratio * pdf(size))


def solve(function, low, high):
    """In doubles, and then one step of Newton's method."""
    x = Long(brentq(lambda x: float(function(Long(x))), low, high, xtol=1e-300, rtol=1e-13))
    step = x * Long(1e-7)
    return x - function(x) * 2 * step / (function(x + step) - function(x - step))


@cache
def _gauss_rule():
    with mp.workdps(30):
        rule = sorted(mp.calculus.quadrature.GaussLegendre(mp.mp).calc_nodes(4, 100))
        return np.array([[long(node), long(weight)] for node, weight in rule]).T


def gauss(edges):
    """Nodes and weights, 24 to a panel. The edges run along the last axis."""
    (nodes, weights), ends = _gauss_rule(), np.asarray(edges, dtype=Long)[..., None]
    half, shape = np.diff(ends, axis=-2) / 2, (*ends.shape[:-2], -1)
    return (ends[..., :-1, :] + half * (1 + nodes)).reshape(shape), (half * weights).reshape(shape)


def log_between(low, high):
    """log P(low < Z < high), keeping its figures when it is near 0."""
    beyond_low, beyond_high = tail(np.abs(low)), tail(np.abs(high))
    outside = np.where((low < 0) & (high > 0), beyond_low + beyond_high, 1)
    inside = np.where((low < 0) & (high > 0), 1 - outside, np.abs(beyond_low - beyond_high))
    return np.where(outside < 0.5, np.log1p(-np.minimum(outside, 0.5)), np.log(np.maximum(inside, Long("1e-4000"))))


def range_pdf(n, w):
    x = (np.arange(7 * (per_unit := 12 if n < 100 else 40)) + Long(0.5)) / per_unit
    inside = np.exp((n - 2) * log_between(x - w[:, None] / 2, x + w[:, None] / 2))
    return Long(n) * (n - 1) / PI * np.exp(-w * w / 4) * (np.exp(-x * x) * inside).sum(1) / per_unit


def range_cdf(n, w):
    per_unit = 12 if n < 100 else 30
    x = np.arange(-11 * per_unit, (9 if n < 100 else 0) * per_unit) / Long(per_unit)
    parts = np.array_split(np.minimum(w, 30), 1 + w.size // 500)
    return np.concatenate(
        [n * np.exp((n - 1) * log_between(x, x + part[:, None])) @ pdf(x) / per_unit for part in parts]
    )


@cache
def range_rule(n):
    """Nodes and probabilities that stand for the range of n normal readings."""
    w, dw = gauss(np.r_[0, Long(2) ** np.arange(-40, -2), np.arange(1, 73) / 4])
    return w, dw * range_pdf(n, w) / (dw @ range_pdf(n, w))


def sd_rule(df, step):
    """Nodes and probabilities that stand for an sd on df degrees of freedom: the trapezoid rule in its logarithm."""
    step = Long(min(step, 0.2 / (2 * df) ** 0.5))
    logs = step * np.arange(-int((10 / df**0.5 + 90 / df) / step), int(min(10 / df**0.5, 2.8) / step))
    weights = np.exp(Long(df) * (logs - np.expm1(2 * logs) / 2))
    return np.exp(logs), weights / weights.sum()


def bisect(rising, low, high, steps=70):
    """Where each of an array of rising functions is zero."""
    for _ in range(steps):
        is_past = rising(middle := (low + high) / 2) > 0
        low, high = np.where(is_past, low, middle), np.where(is_past, middle, high)
    return (low + high) / 2


def romberg(values):
    """From the trapezoid rule at steps that halve."""
    for power in range(1, len(values)):
        values = [b + (b - a) / (4**power - 1) for a, b in zip(values, values[1:], strict=False)]  # noqa: RUF007
    return values[0]


def cell(group, command, column, value, row=0):
    mp.mp.dps = max(mp.mp.dps, 25)
    return group, command, row, column, mp.mpf(str(value)) if isinstance(value, Long) else value, 16
