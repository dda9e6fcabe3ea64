"""Deviations from the mean of a normal sample: the largest one, and the mean of their sizes.

Both rest on F_n(u) = P(max x_i - mean <= u), Grubbs' integral. Deviations from the mean are
distributed as the sample given a zero sum, so with K(s) = s^2/2 + log Phi(u - s),

    F_n(u) = sqrt(2 pi n) / (2 pi i) * integral of exp(n K(s)) ds

up a contour through the saddle point. This equals Godwin's n-fold recursion but needs one integral.
"""

import math
from abc import abstractmethod
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.distributions.distribution import Distribution
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints, groups
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.quadrature import integrate

# The contour is a hyperbola leaning left by half the angle within which the integrand decays.
_LEAN = math.pi / 8
_STEP, _NODES = 0.05, 92
# Only the smallest samples need every node. At these nodes the sum stops if its last term is far below its rounding.
_STOPPING_PLACES, _NEGLIGIBLE_TERM = (52, 60, 72), 1e-19
# Below exp(-20), F is proportional to u^(n-1); above 12 it is 1.
_LOG_U_EDGES = (-20.0, -8.0, -3.0, -1.0, 0.0, 0.8, 1.3, 1.8, 2.5)
_NEGLECTED = 1e-40


def _saddle(u: Floats) -> tuple[Floats, Floats]:
    """Find z = u - s at the saddle point, and sqrt(K'') there. They only place the contour, so rough values do."""
    z = u - 1 / u
    for _ in range(6):
        hazard = math.sqrt(2 / math.pi) / special.erfcx(-z * normal.SQRT_HALF)
        variance = np.where(u < 0.01, u * u, 1 - hazard * (z + hazard))
        z = np.where(u < 0.01, z, z - (z + hazard - u) / variance)
    return z, np.sqrt(variance)


def _exponent(u: Floats, z: NDArray[Any], s: NDArray[Any]) -> NDArray[Any]:
    """Return K(s) at complex s, where z = u - s."""
    w = z * normal.SQRT_HALF
    # Phi(z) is nearly 1 to the right, and otherwise its Gaussian factor must be cancelled by hand.
    right = (z.real > 0) & ((z * z).real > 0)
    scaled = special.erfcx(np.where(right, w, -w)) / 2
    k = u * (s - u / 2)
    k[~right] += np.log(scaled[~right])
    s, w = s[right], w[right]
    k[right] = s * s / 2 + special.log1p(-np.exp(-w * w) * scaled[right])
    return np.asarray(k)


def _log_cdf_directly(n: int, u: Floats) -> Floats:
    z, spread = _saddle(u)
    size, z, u = (2 / (spread * math.sqrt(n)))[:, None], z[:, None], u[:, None]
    total = np.zeros(u.size)
    for nodes in np.split(np.arange(_NODES), _STOPPING_PLACES):
        angle = _LEAN + 1j * _STEP * (nodes + 0.5)
        path = size * (math.sin(_LEAN) - np.sin(angle).conj())
        k = _exponent(u, z - path, (u - z) + path)
        if nodes[0] == 0:
            peak = k[:, :1].real
        terms = np.exp(n * (k - peak)) * size * np.cos(angle).conj()
        total += terms.real.sum(1) * _STEP
        # The terms fall doubly exponentially, so the rest are smaller still.
        if (np.abs(terms[:, -1]) < _NEGLIGIBLE_TERM * total).all():
            break
    return np.asarray(n * peak[:, 0] + np.log(total * math.sqrt(2 * n / math.pi)))


def _noise(n: int) -> float:
    return EPS * (24 + 6 * math.sqrt(n))


@lru_cache(maxsize=2048)
def _log_cdf_fit(n: int) -> Interpolant:
    return Interpolant(lambda y: _log_cdf_directly(n, np.exp(y)), _LOG_U_EDGES, _noise(n) / 2)


def _log_cdf(n: int, log_u: Floats) -> Floats:
    if n == 1:
        return np.zeros_like(log_u)
    return np.asarray(_log_cdf_fit(n)(log_u) + (n - 1) * np.minimum(log_u - _LOG_U_EDGES[0], 0))


def extreme_deviate_cdf(n: int, u: Floats) -> Approx:
    return Approx.within(np.exp(_log_cdf(n, np.log(u))), absolute=2 * _noise(n))


class _FromDensity(Distribution):
    """A statistic whose tails come from integrating the density of its logarithm."""

    @abstractmethod
    def log_density(self, n: int, y: Floats) -> Floats:
        """The log density of y, the logarithm of the statistic."""

    @abstractmethod
    def edges(self, n: int) -> Floats:
        """Values of y that span the distribution and mark its bulk."""

    @abstractmethod
    def noise(self, n: int) -> float: ...

    def tail_and_density(self, n: Ints, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        tail, density = Approx.zeros(n.size), Approx.zeros(n.size)
        for size, cells in groups(n):
            tail[cells], density[cells] = self._of_one_size(size, x[cells], upper[cells])
        return tail, density

    def _of_one_size(self, n: int, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        y, marks = np.log(x)[:, None], self.edges(n)
        marks = np.r_[marks[0] - 1, marks, marks[-1] + 1]
        edges = np.column_stack([np.where(upper[:, None], np.maximum(marks, y), np.minimum(marks, y)), y])
        tail = integrate(
            lambda _, at: np.exp(self.log_density(n, at))[None], edges, noise=self.noise(n), floor=_NEGLECTED
        )[0]
        density = Approx.within(np.exp(self.log_density(n, y[:, 0])) / x, relative=100 * self.noise(n))
        return tail.widened(self.noise(n) * special.entr(tail.value) + _NEGLECTED), density


class ExtremeDeviate(_FromDensity):
    """The largest observation minus the mean.

    Its density at u is that of one deviation, times the probability that the others are smaller.
    """

    def typical(self, n: Ints) -> Floats:
        return np.sqrt(np.log(n))

    def noise(self, n: int) -> float:
        return 2 * _noise(n)

    def edges(self, n: int) -> Floats:
        return np.array([-95.0, -40.0, *_LOG_U_EDGES, 2.8])

    def log_density(self, n: int, y: Floats) -> Floats:
        stretch = n / (n - 1)
        own = y - stretch * np.exp(2 * y) / 2 + math.log(n * math.sqrt(stretch / math.tau))
        return own + _log_cdf(n - 1, y + math.log(stretch))


class MeanDeviation(_FromDensity):
    """The mean of |x_i - mean|. Godwin's density sums over k, the number of observations below the mean."""

    def typical(self, n: Ints) -> Floats:
        return np.sqrt(2 / np.pi * (1 - 1 / n))

    def noise(self, n: int) -> float:
        return EPS * (60 + 4 * n)

    def edges(self, n: int) -> Floats:
        return _mean_deviation_fit(n).edges

    def log_density(self, n: int, y: Floats) -> Floats:
        fit = _mean_deviation_fit(n)
        return np.where((y < fit.low) | (y > fit.high), -np.inf, fit(y))


@lru_cache(maxsize=256)
def _mean_deviation_fit(n: int) -> Interpolant:
    """The logarithm of the density of the logarithm of the mean deviation."""
    # The terms form a bell about k = n/2, with a standard deviation between 0.25 and 0.35 of sqrt(n). The trapezoid
    # rule then loses under 1e-20 with this stride and this reach. For an odd n, only an odd stride keeps the two halves
    # alike.
    stride = max(1, int(0.16 * math.sqrt(n)))
    stride -= n % 2 == 1 and stride % 2 == 0
    counts = range((n - stride * (n % 2)) // 2, max(0, int(n / 2 - 3.6 * math.sqrt(n) - 4)), -stride)

    def log_density(y: Floats) -> Floats:
        terms = []
        for k in counts:
            # The two groups' means differ by a normal amount, and each group keeps to its own side.
            gap = n**3 / (4 * k * (n - k))
            count = stride * math.comb(n, k) * (1 if 2 * k == n else 2)
            sides = sum(_log_cdf(size, y + math.log(n / (2 * size))) for size in (k, n - k))
            terms.append(math.log(count * math.sqrt(gap / math.tau)) + y - gap * np.exp(2 * y) / 2 + sides)
        return np.asarray(special.logsumexp(terms, axis=0))

    centre, spread = math.log(2 / math.pi * (1 - 1 / n)) / 2, 0.76 / math.sqrt(n - 1)
    low, high = -14 * spread - 95 / (n - 1), math.log1p(22 * spread)
    return Interpolant(log_density, centre + np.array([low, -6 * spread, 0, high]), MeanDeviation().noise(n))


def extreme_deviate_points(n: Ints, levels: Probabilities) -> Approx:
    return ExtremeDeviate().quantile(n, levels.tail, levels.upper)


def mean_deviation_points(n: Ints, levels: Probabilities) -> Approx:
    return MeanDeviation().quantile(n, levels.tail, levels.upper)
