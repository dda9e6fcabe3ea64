"""The standard normal distribution, without SciPy: importing it would double a small table's time."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Floats
from spcfactors.numerics.tools.quadrature import gauss_legendre

SQRT_2PI = math.sqrt(2 * math.pi)
SQRT_HALF = math.sqrt(0.5)

# For long arrays, short series about a table of erfc are several times quicker than calling it.
# Past the last entry it is below 1e-295.
_SERIES_FROM, _ERFC_STEPS, _ERFC_DEGREE, _LAST_ERFC = 1500, 256, 8, 26.0


def elementwise(function: Callable[[float], float], x: Floats) -> Floats:
    return np.fromiter(map(function, x.ravel().tolist()), float, x.size).reshape(x.shape)


def pdf(x: Floats) -> Floats:
    return np.asarray(np.exp(-0.5 * x * x) / SQRT_2PI)


@cache
def _erfc_series() -> list[Floats]:
    """The Taylor coefficients of erfc/2 about each multiple of the step, from the highest power down."""
    y = np.arange(int(_LAST_ERFC * _ERFC_STEPS) + 1) / _ERFC_STEPS
    before, last = np.zeros_like(y), -np.exp(-y * y) / math.sqrt(math.pi)
    series: list[Floats] = [elementwise(math.erfc, y) / 2]
    for k in range(1, _ERFC_DEGREE + 1):  # its derivatives are Hermite functions
        series.append(last / math.factorial(k))
        before, last = last, -2 * y * last - 2 * (k - 1) * before
    for coefficients in series:
        coefficients[-1] = 0
    return series[::-1]


def sf(x: Floats) -> Floats:
    y = x * SQRT_HALF
    if x.size < _SERIES_FROM:
        return 0.5 * elementwise(math.erfc, y)
    size = np.minimum(np.abs(y), _LAST_ERFC)
    steps = np.rint(size * _ERFC_STEPS)
    nearest, offset = np.nan_to_num(steps).astype(np.intp), size - steps / _ERFC_STEPS
    tail = np.zeros_like(offset)
    for coefficients in _erfc_series():
        tail *= offset
        tail += coefficients.take(nearest)
    return np.asarray(np.where(y < 0, 1 - tail, tail))


def central(x: Floats) -> Floats:
    """P(|Z| < x), negative for negative x."""
    return elementwise(math.erf, x * SQRT_HALF)


def log_between(centre: Floats, half: Floats, near: Floats, far: Floats) -> Floats:
    """log P(|Z - centre| < half) for centre >= 0, given near = sf(|centre - half|), far = sf(centre + half)."""
    result = np.where(centre < half, np.log1p(-(near + far)), np.log(near - far))
    # The two tails cancel over a short interval, so integrate the density across it instead.
    short = np.broadcast_to(half < 0.5, result.shape)
    if short.any():
        nodes, weights = gauss_legendre(12)
        middle, reach = (np.broadcast_to(array, result.shape)[short] for array in (centre, half))
        result[short] = np.log(reach * (pdf(middle[:, None] + reach[:, None] * nodes) @ weights))
    return result


def log_interval(centre: Floats, half: Floats) -> Floats:
    """log P(|Z - centre| < half), to full relative accuracy whether it is near 0 or near 1."""
    centre = np.abs(centre)
    return log_between(centre, half, sf(np.abs(centre - half)), sf(centre + half))


def density(z: Approx) -> Approx:
    value = pdf(z.value)
    size = np.abs(z.value)
    return Approx.within(value, relative=EPS * (4 + size * size) + size * z.error, absolute=UNDERFLOW)


def upper_tail(z: Approx) -> Approx:
    # Scaling the argument rounds it, which moves the result as an error in z would.
    moved = pdf(z.value) * (z.error + EPS * np.abs(z.value))
    return Approx.within(sf(z.value), relative=6 * EPS, absolute=moved + UNDERFLOW)
