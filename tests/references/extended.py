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


def romberg(values):
    """From the trapezoid rule at steps that halve."""
    for power in range(1, len(values)):
        values = [b + (b - a) / (4**power - 1) for a, b in zip(values, values[1:], strict=False)]  # noqa: RUF007
    return values[0]


def cell(group, command, column, value):
    mp.mp.dps = max(mp.mp.dps, 25)
    return group, command, 0, column, mp.mpf(str(value)) if isinstance(value, Long) else value, 16
