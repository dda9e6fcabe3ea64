"""The standard normal distribution, without SciPy: importing it would double a small table's time."""

import math
from collections.abc import Callable

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Floats
from spcfactors.numerics.tools.quadrature import gauss_legendre

SQRT_2PI = math.sqrt(2 * math.pi)
SQRT_HALF = math.sqrt(0.5)


def _elementwise(function: Callable[[float], float], x: Floats) -> Floats:
    return np.fromiter(map(function, x.ravel().tolist()), float, x.size).reshape(x.shape)


def pdf(x: Floats) -> Floats:
    return np.asarray(np.exp(-0.5 * x * x) / SQRT_2PI)


def sf(x: Floats) -> Floats:
    return 0.5 * _elementwise(math.erfc, x * SQRT_HALF)


def central(x: Floats) -> Floats:
    """P(|Z| < x), negative for negative x."""
    return _elementwise(math.erf, x * SQRT_HALF)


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


def upper_point(tail: Floats, inner: Floats) -> Approx:
    """The z >= 0 with sf(z) = tail. `inner` is 1 - 2 tail, which keeps the digits of a z near 0."""
    from statistics import NormalDist

    z = -_elementwise(NormalDist().inv_cdf, tail)
    z = np.where(inner < 0.5, z + (inner - central(z)) / (2 * pdf(z)), z)
    return Approx.within(z, relative=8 * EPS)
