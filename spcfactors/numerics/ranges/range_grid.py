"""Where to put the trapezoid rule's nodes for the normal range, at either precision.

With u = w/2 and t the midrange, every integrand holds a power of B(t) = P(|Z - t| < u), which is
even and log-concave. `depth` is the accuracy wanted, as -log(relative error).
"""

import math

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.tools.arrays import Floats, Ints

DOUBLE_DEPTH = 38.0
_BAND_RATIO = 4


def band_of(n: Ints) -> Ints:
    """The band of each sample size. Those in one band share a grid: 2 to 7, 8 to 31, 32 to 127 and so on."""
    return np.asarray((np.frexp(n)[1] - 2) // 2)


def band_limits(band: int) -> tuple[int, int]:
    return 2 * _BAND_RATIO**band, 2 * _BAND_RATIO ** (band + 1)


def _curvature(u: Floats) -> Floats:
    """The curvature -(log B)'' at t = 0, where it is least."""
    return np.asarray(2 * u * normal.pdf(u) / normal.central(u))


def step(n: float, u: Floats, depth: float) -> Floats:
    """The widest step in t that gives this depth."""
    # A Gaussian peak of curvature c has error exp(-2 pi^2 / (c h^2)).
    peak = (2 + (n - 2) * _curvature(u)) * depth / (2 * math.pi**2)
    # The edge of B^n is a Gumbel curve of slope a, with error exp(-pi^2 / (a h)). For small n it is
    # gentler, and no worse than the peak of a product of n normal densities.
    edge = min(2 * math.log(n / 2) * (0.8 * depth / math.pi**2) ** 2, n * depth / (2 * math.pi**2))
    return np.asarray(0.95 / np.sqrt(peak + edge))


def cdf_reach(n: float, u: Floats, depth: float) -> Floats:
    """The t beyond which phi(t - u) B^(n-1) is negligible."""
    curvature = 1 + (n - 1) * _curvature(u)
    by_curvature = (u + np.sqrt(u * u + 2 * depth * curvature)) / curvature
    # Past t = u, B < exp(-(t - u)^2 / 2) / 2.
    room = depth + u * u / 2 - (n - 1) * np.log(2 * normal.central(u))
    return np.asarray(np.minimum(by_curvature, u + np.sqrt(2 * np.maximum(room, 0) / n)))


def pdf_reach(n: float, u: Floats, depth: float) -> Floats:
    """The t beyond which exp(-t^2) B^(n-2) is negligible."""
    return np.asarray(np.sqrt(2 * depth / (2 + (n - 2) * _curvature(u))))


def sf_reach(n: float, u: Floats, depth: float) -> Floats:
    """The t beyond which the upper tail's integrand is negligible.

    It falls as exp(-t^2), or for small u as phi(|t| + u).
    """
    return np.asarray(np.maximum(1.08 * math.sqrt(depth), math.sqrt(2 * depth) + 0.5 - u))


def support(low_n: float, high_n: float, depth: float) -> tuple[float, float]:
    """Ranges outside which every n of a band has negligible probability."""
    # F(w) <= n B(0)^(n-1), and 1 - F(w) <= n^2 exp(-w^2 / 4).
    u = np.linspace(0, 8, 401)[1:]
    empty = u[(low_n - 1) * np.log(normal.central(u)) + math.log(low_n) < -depth]
    return 2 * float(empty.max(initial=0)), 2 * math.sqrt(depth + 2 * math.log(high_n))


def panel_edges(band: int, depth: float) -> Floats:
    """Gauss-Legendre panels in w for the moments: narrow at the steep lower side, wider above."""
    low_n, high_n = band_limits(band)
    low, high = support(low_n, high_n, depth + 6)
    first = 3.2 / math.sqrt(math.log(high_n))
    count = math.ceil(math.log1p(0.4 * (high - low) / first) / math.log(1.4))
    growth = 1.4 ** np.arange(count + 1) - 1
    return np.asarray(low + (high - low) * growth / growth[-1])
