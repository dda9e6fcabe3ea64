"""The law of an unbiased estimate of sigma, over sigma. Limits and capability indices are averages over it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.quadrature import composite, integrate
from spcfactors.numerics.tools.roots import invert


class SigmaEstimate:
    """The distribution of W = estimate / sigma, whose mean is 1.

    Its methods take the `excess` W - 1, which keeps the nodes exact when W hardly varies.
    """

    def __init__(self, centred_sum: Interpolant, mean_sum: float, error: float) -> None:
        """Make the law of a sum over its mean. `centred_sum` is a multiple of the density of that sum less its mean."""
        self._sum, self._scale = centred_sum, mean_sum
        # The absolute error of the cdf, and of any probability that is averaged over the density.
        self.error = error
        nodes, weights = composite(self._sum.edges)
        heights = self._sum(nodes)
        masses = weights * heights
        self._mass = float(masses.sum())
        self.sd = float(np.sqrt(masses @ nodes**2 / self._mass)) / mean_sum
        self.edges: Floats = self._sum.edges / mean_sum
        # The excesses at the nodes of each panel with their chances, and about the highest density.
        self.nodes, self.chances = nodes / mean_sum, masses / self._mass
        self.peak = float(heights.max()) * mean_sum / self._mass

    def density(self, excess: Floats) -> Floats:
        return self._sum(excess * self._scale) * (self._scale / self._mass)

    @cached_property
    def cdf(self) -> Interpolant:
        before = np.r_[0, np.cumsum(self.chances.reshape(self.edges.size - 1, -1).sum(1))]

        def integral(excess: Floats) -> Floats:
            panel = np.searchsorted(self.edges[1:-1], excess)
            x, dx = composite(np.column_stack([self.edges[panel], excess]))
            return np.asarray(before[panel] + (dx * self.density(x)).sum(1))

        return Interpolant(integral, self.edges)

    def quantile(self, tail: Floats, upper: Bools) -> Approx:
        """The W that has each tail above it where `upper`, and below it elsewhere."""

        def at(cells: Ints, ratio: Floats) -> tuple[Approx, Floats]:
            below, density = self.cdf(ratio - 1), self.density(ratio - 1)
            found = np.where(upper[cells], 1 - below, below)
            return Approx.within(found, absolute=self.error + 2 * EPS * np.abs(density)), density

        return invert(at, tail, upper, np.exp(np.where(upper, 1, -1) * self.sd * np.sqrt(-np.log(2 * tail))))

    def average(self, function: Callable[[Ints, Floats], Floats], features: Floats) -> Approx:
        """E[function(cells, W)] for each cell, of functions of at most 1. They turn at the W in `features`."""
        turns = np.clip(np.nan_to_num(features) - 1, self.edges[0], self.edges[-1])
        edges = np.column_stack([turns, np.tile(self.edges, (len(turns), 1))])

        def integrand(cells: Ints, excess: Floats) -> Floats:
            return function(cells, np.maximum(1 + excess, 0)) * self.density(excess)

        return integrate(integrand, edges, noise=EPS * (8 + 1 / self.sd), floor=2e-15).widened(self.error)


class TailedEstimate(SigmaEstimate, ABC):
    """An estimate whose density is also known far into its upper tail, as a mean run length needs."""

    # The mean of the statistic, in sigmas.
    mean: float
    # Far out, the density falls as exp(-tail_rate W^2 / 2).
    tail_rate: float
    # The error of `log_density` near the mean. It grows with the size of the logarithm.
    log_error: float

    @abstractmethod
    def log_density(self, reach: float, excess: Floats) -> Floats:
        """The logarithm of the density, where the statistic is at most `reach` sigmas above its mean."""
