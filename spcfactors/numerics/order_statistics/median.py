"""The standard deviation of the median of n standard normal observations."""

import math

import numpy as np

from spcfactors.messages.progress import track
from spcfactors.numerics.distributions import normal
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints
from spcfactors.numerics.tools.quadrature import composite


def _variance(n: int) -> float:
    """The variance of the median.

    The middle two lie at t - u and t + u, with (n - 2)/2 beyond each; for odd n, u = 0.
    """
    t = (np.arange(26) + 0.5) * 0.48 / math.sqrt(n)
    u: Floats = np.zeros(1)
    du: Floats = np.ones(1)
    if n % 2 == 0:
        # The half-gap is roughly exponential, with mean 1.25/n.
        u, du = composite(min(6.6, 60 / n) * np.array([0, 0.3, 1]))
    low, high = t[:, None] - u, t[:, None] + u
    # Doubled probabilities are near 1, so their logarithms keep their digits when n is large.
    log_outside = np.fmax(np.log1p(normal.central(low)) + np.log1p(-normal.central(high)), -200)
    exponent = (n - 1) // 2 * log_outside - (low * low + (0 if n % 2 else high * high)) / 2
    density = np.exp(exponent) @ du
    return float((density * t * t).sum() / density.sum())


def sd_of_median(n: Ints) -> Approx:
    sizes, cell = np.unique(n, return_inverse=True)
    variances = np.array([_variance(int(size)) for size in track(sizes)])
    return Approx.within(np.sqrt(variances)[cell], relative=EPS * (16 + 2 * np.sqrt(n)))
