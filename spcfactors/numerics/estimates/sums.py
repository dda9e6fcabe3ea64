"""The density of a sum of m independent ranges or standard deviations.

A sum of many is smooth, and is the Fourier series of the m-th power of one term's characteristic function. A sum of few
is not smooth at zero, where for n = 2 that series would converge slowly. It is convolved from two smaller sums.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.distributions import chi
from spcfactors.numerics.ranges import normal_range, range_moments
from spcfactors.numerics.tools.arrays import EPS, Complexes, Floats
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.quadrature import composite

# The absolute error of a probability that is taken from one of these densities.
ERROR = 4e-14
_TOLERANCE = 1e-14
# In standard deviations of the narrower sum. At n = 1e6, where a range is sharpest for its reach, 9 cost six figures.
_WIDEST_PANEL = 5.0
# A series is tried with 48 terms, which take a normal sum well below 1e-18, and then with twice as many.
_SERIES_TERMS = (48, 96)
_NEGLIGIBLE = 1e-17
# A period is rounded up to a power of this, so that m = 4 to 50 share seven characteristic functions.
_PERIOD_RATIO = 1.2
# In radians. The Gauss-Legendre rule is exact to rounding across a panel in which a wave turns by no more.
MOST_TURN = 24.0
# Fewer terms than this are never smooth enough, and so are not tried.
_FEWEST_SMOOTH = 4


class Term(NamedTuple):
    """One term of a sum, in sigmas."""

    mean: float
    sd: float
    # How much further than 9 standard deviations its upper tail reaches before it falls below 1e-18.
    overhang: float
    # A multiple of its density that peaks near 1, against its distance from its mean.
    shape: Callable[[Floats], Floats]


@lru_cache(maxsize=256)
def range_term(n: int) -> Term:
    moments = range_moments.moments(np.array([n]))
    d2, d3 = float(moments.mean.value[0]), math.sqrt(moments.variance.value[0])
    return Term(d2, d3, 6.5, lambda x: normal_range.pdf(np.full(x.size, n), x + d2).value)


@lru_cache(maxsize=256)
def sd_term(df: int) -> Term:
    log_c4 = float(chi.log_c4(np.array([float(df)])).value[0])

    def shape(x: Floats) -> Floats:
        """s^(df-1) exp(-df s^2 / 2), in terms of u = s - 1, whose first power cancels."""
        u = x + math.expm1(log_c4)
        series = sum((-u) ** k / k for k in range(20, 1, -1))  # u - log(1 + u)
        return np.asarray(np.exp(-(df - 1) * np.where(np.abs(u) < 0.1, series, u - np.log1p(u)) - u - df * u * u / 2))

    return Term(math.exp(log_c4), math.sqrt(-math.expm1(2 * log_c4)), 4.5 / math.sqrt(df), shape)


def log_characteristic(x: Floats, weights: Floats, frequencies: Floats) -> tuple[float, Complexes]:
    """The mean of the nodes x under these weights, and the log of their characteristic function about that mean."""
    chances = weights / weights.sum()
    mean = float(chances @ x)
    # The function is 1 - shortfall + i lean. Both are small, and keep their figures in a high power.
    angles = frequencies[:, None] * (x - mean)
    shortfall, lean = 2 * np.sin(angles / 2) ** 2 @ chances, np.sin(angles) @ chances
    log_size = np.log1p(np.maximum(shortfall * (shortfall - 2) + lean * lean, EPS - 1)) / 2
    return mean, log_size + 1j * np.arctan2(lean, 1 - shortfall)


@lru_cache(maxsize=256)
def _at_harmonics(term: Term, period: float, count: int) -> Complexes:
    """The log of a term's characteristic function at the first harmonics of a period."""
    one, t = centred_density(1, term), math.tau / period * np.arange(1, count + 1)
    cuts = np.linspace(one.low, one.high, 2 + int((one.high - one.low) * t[-1] / MOST_TURN))
    x, dx = composite(np.union1d(cuts, one.edges))
    return log_characteristic(x, dx * one(x), t)[1]


def _series(m: int, term: Term, width: float) -> Callable[[Floats], Floats] | None:
    """The Fourier series of the centred sum's density, scaled to peak near 1. None if it converges too slowly."""
    period = _PERIOD_RATIO ** math.ceil(math.log(width, _PERIOD_RATIO))
    for count in _SERIES_TERMS:
        waves = np.exp(m * _at_harmonics(term, period, count))
        if np.abs(waves[-4:]).max() < _NEGLIGIBLE:
            terms = np.append(0.5, waves)[::-1] / (0.5 + np.abs(waves).sum())
            return lambda total: np.polyval(terms, np.exp(-1j * math.tau / period * total)).real
    return None


@lru_cache(maxsize=2048)
def centred_density(m: int, term: Term) -> Interpolant:
    """Return a function proportional to the density of the sum of m such terms minus its mean."""
    spread = term.sd * math.sqrt(m)
    low, high = max(-m * term.mean, -9 * spread), 9 * spread + term.overhang
    edges = np.array([low, max(low / 2, -2.5 * spread), spread, 4 * spread, high])
    if m == 1:
        return Interpolant(term.shape, edges, _TOLERANCE)
    if m >= _FEWEST_SMOOTH and (series := _series(m, term, high - low)):
        return Interpolant(series, edges, _TOLERANCE)
    power = 1 << (m - 1).bit_length() - 1
    wider, narrower = centred_density(power, term), centred_density(m - power, term)
    nodes, weights = composite(narrower.edges)
    mass = (weights @ narrower(nodes)) * float(wider(np.zeros(1))[0])
    panels = math.ceil((narrower.high - narrower.low) / (_WIDEST_PANEL * term.sd * math.sqrt(m - power)))

    def convolved(total: Floats) -> Floats:
        start, end = np.maximum(narrower.low, total - wider.high), np.minimum(narrower.high, total - wider.low)
        x, dx = composite(np.linspace(start, np.maximum(end, start), panels + 1, axis=-1))
        return np.asarray((dx * narrower(x) * wider(total[:, None] - x)).sum(1) / mass)

    return Interpolant(convolved, edges, _TOLERANCE)
