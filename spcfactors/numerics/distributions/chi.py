"""The sample standard deviation s of normal data, in units of sigma: s^2 = chi^2_df / df."""

import math
from collections.abc import Callable

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert, with_slope

# B_2k / (2k (2k - 1)), the terms of Stirling's series; from 16 up, seven reach the last place.
_STIRLING = (1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156)
_SERIES_FROM = 16


def log_c4(df: Floats) -> Approx:
    """log E[s] = log(Gamma(a + 1/2) / (Gamma(a) sqrt(a))), a = df/2, for any real df > 0.

    The gammas overflow and their logarithms cancel; this series and recurrence do neither.
    """
    a = np.array(df / 2, dtype=float)
    total = np.zeros_like(a)
    for _ in range(_SERIES_FROM):
        small = a < _SERIES_FROM
        total[small] -= np.log1p(0.25 / (a[small] * (a[small] + 1))) / 2
        a[small] += 1
    series = sum(term * (2 * 0.25**k - 2) * a ** (1 - 2 * k) for k, term in enumerate(_STIRLING, 1))
    return Approx.within(total + series, relative=4 * EPS)


def matching_df(shortfall: Approx) -> Approx:
    """The df at which 1/c4^2 - 1, the squared coefficient of variation of s, equals `shortfall`."""
    target = np.atleast_1d(shortfall.value)
    variation = with_slope(lambda _, df: (-2 * log_c4(df)).expm1())
    df = invert(variation, target, np.full(target.shape, True), 0.5 / target)
    # The variation falls about as 1/df, so a relative error carries over nearly unchanged.
    return df.widened(1.2 * df.value * shortfall.error / target)


def stirling_remainder(a: Floats) -> Floats:
    """The remainder of Stirling's formula: log Gamma(a) - ((a - 1/2) log a - a + log(2 pi)/2)."""
    result = np.array(sum(term * a ** (1 - 2 * k) for k, term in enumerate(_STIRLING, 1)))
    small = a < _SERIES_FROM
    result[small] = [math.log(math.gamma(x) * math.exp(x) * x**-x * math.sqrt(x / math.tau)) for x in a[small]]
    return result


class LogGamma:
    """The density of y = log(G/a), where G is gamma with shape a; one shape to a cell."""

    def __init__(self, shape: Floats) -> None:
        self.shape = shape
        self._peak = np.sqrt(shape / math.tau) * np.exp(-stirling_remainder(shape))

    def density(self, cells: Ints | int, y: Floats) -> Floats:
        return np.asarray(self._peak[cells] * np.exp(self.shape[cells] * (y - np.expm1(y))))

    def span(self, depth: Floats | float) -> tuple[Floats, Floats]:
        """Points beyond which the density has fallen by more than exp(-depth)."""
        drop = depth / self.shape
        return -np.sqrt(2 * drop) - drop, np.log1p(drop + np.sqrt(2 * drop))

    def noise(self) -> Floats:
        return np.asarray(EPS * (8 + np.sqrt(self.shape)))


def average(function: Callable[[Ints, Floats], Floats], df: Floats, features: Floats, floor: float = 1e-40) -> Approx:
    """E[function(cells, s)] for each cell; `features` are values of s at which the function turns.

    About `floor` of the probability of s is left out.
    """
    distribution = LogGamma(df / 2)
    low, high = distribution.span(-math.log(floor))
    edges = np.column_stack([low, *distribution.span(30.0), *distribution.span(4.0), high, 2 * np.log(features)])
    edges = np.fmin(np.fmax(edges, low[:, None]), high[:, None])
    return integrate(
        lambda cells, y: function(cells, np.exp(y / 2)) * distribution.density(cells, y),
        edges,
        noise=distribution.noise(),
        floor=floor,
    ).widened(floor)


def tail_and_density(df: Floats, s: Floats, upper: Bools) -> tuple[Approx, Floats]:
    """A tail of s, and its density.

    It uses quadrature, as SciPy's incomplete gamma loses half its digits in the tails for df near 1e6.
    """
    distribution = LogGamma(df / 2)
    at = 2 * np.log(np.clip(s, 1e-300, 1e3))
    depth = distribution.shape * (np.expm1(at) - at)
    # Integrate away from the mode, to where the density is negligible beside its value at s.
    outward = at > 0
    ends = [np.where(outward, *distribution.span(depth + fall)[::-1]) for fall in (2.0, 12.0, 42.0)]
    noise = distribution.noise() + 2 * EPS * (depth + distribution.shape * np.abs(at))
    edges = np.column_stack([at, *ends])
    small = integrate(lambda cells, y: distribution.density(cells, y)[None], edges, noise=noise, floor=UNDERFLOW)[0]
    small = small.widened(UNDERFLOW).where(s > 0, 0)
    density = np.where(s > 0, 2 * distribution.density(np.arange(s.size), at) / s, 0)
    return small.where(upper == outward, 1 - small), density


def quantile(df: Floats, tail: Floats, upper: Bools) -> Approx:
    start = np.exp(np.where(upper, 1, -1) * np.sqrt(-np.log(2 * tail) / (df + 4)) * 0.8)
    return invert(lambda cells, s: tail_and_density(df[cells], s, upper[cells]), tail, upper, start)
