"""The distribution of an unbiased estimate of sigma, over sigma. Limits and capability indices are averages over it."""

import numpy as np

from spcfactors.numerics.tools.arrays import Floats
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.quadrature import composite


class SigmaEstimate:
    """The distribution of W = estimate / sigma, whose mean is 1.

    Its methods take the `excess` W - 1, which keeps the nodes exact when W hardly varies.
    """

    def __init__(self, centred_sum: Interpolant, mean_sum: float, error: float) -> None:
        """Make the distribution of a sum divided by its mean.

        `centred_sum` is proportional to the density of that sum minus its mean.
        """
        self.centred_sum, self.mean_sum = centred_sum, mean_sum
        # The absolute error of the cdf, and of any probability that is averaged over the density.
        self.error = error
        nodes, weights = composite(centred_sum.edges)
        heights = centred_sum(nodes)
        masses = weights * heights
        # The area under `centred_sum`.
        self.mass = float(masses.sum())
        self.sd = float(np.sqrt(masses @ nodes**2 / self.mass)) / mean_sum
        self.edges: Floats = centred_sum.edges / mean_sum
        # About the highest density.
        self.peak = float(heights.max()) * mean_sum / self.mass

    def density(self, excess: Floats) -> Floats:
        return self.centred_sum(excess * self.mean_sum) * (self.mean_sum / self.mass)
