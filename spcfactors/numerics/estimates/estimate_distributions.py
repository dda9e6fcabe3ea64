"""The distributions of the estimates of sigma for all the cells of a table.

Their integrals and roots are found together. For one chart at a time, NumPy's overhead is several times the arithmetic.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from spcfactors.numerics.estimates.sigma_estimate import SigmaEstimate
from spcfactors.numerics.estimates.subgroup_estimates import charts
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints
from spcfactors.numerics.tools.interpolation import Interpolants
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert


class EstimateDistributions:
    """The distribution of W = estimate / sigma for each cell. Its attributes are those of `SigmaEstimate`, by cell."""

    def __init__(self, range_distribution_of: Callable[[int, int], SigmaEstimate], m: Ints, n: Ints) -> None:
        distributions, self._which = list[SigmaEstimate](), np.empty(m.size, dtype=np.int64)
        for count, size, cells in charts(m, n):
            self._which[cells] = len(distributions)
            distributions.append(range_distribution_of(count, size))
        self._sums = Interpolants.of([distribution.centred_sum for distribution in distributions])
        figures = np.array(
            [
                (distribution.mean_sum, distribution.mass, distribution.sd, distribution.error, distribution.peak)
                for distribution in distributions
            ]
        )
        self._mean_sum, self._mass, self.sd, self.error, self.peak = figures[self._which].T
        self.edges: Floats = self._sums.edges[self._which] / self._mean_sum[:, None]

    def density(self, cells: Ints, excess: Floats) -> Floats:
        scale = self._mean_sum[cells]
        return np.asarray(self._sums(self._which[cells], excess * scale) * (scale / self._mass[cells]))

    @cached_property
    def _integrals(self) -> Interpolants:
        return self._sums.integrals()

    def cdf(self, cells: Ints, excess: Floats) -> Floats:
        return np.asarray(self._integrals(self._which[cells], excess * self._mean_sum[cells]) / self._mass[cells])

    def quantile(self, tail: Floats, upper: Bools) -> Approx:
        """The W that has each cell's tail above it where `upper`, and below it elsewhere."""

        def at(cells: Ints, ratio: Floats) -> tuple[Approx, Floats]:
            below, density = self.cdf(cells, ratio - 1), self.density(cells, ratio - 1)
            found = np.where(upper[cells], 1 - below, below)
            return Approx.within(found, absolute=self.error[cells] + 2 * EPS * np.abs(density)), density

        return invert(at, tail, upper, np.exp(np.where(upper, 1, -1) * self.sd * np.sqrt(-np.log(2 * tail))))

    def edges_with(self, cells: Ints, features: Floats) -> Floats:
        """The edges of each cell's panels in the excess, with a further one at each W in its row of `features`."""
        edges = self.edges[cells]
        return np.hstack([np.clip(np.nan_to_num(features) - 1, edges[:, :1], edges[:, -1:]), edges])

    def average(
        self, function: Callable[[Ints, Floats], Floats], cells: Ints, features: Floats, steepness: Floats | float
    ) -> Approx:
        """Return E[function(rows, W)] for each of these cells, for functions that are at most 1.

        `features` are the values of W at which the functions change quickly. `steepness` says how much they magnify the
        rounding error of W.
        """

        def integrand(rows: Ints, excess: Floats) -> Floats:
            return function(rows, np.maximum(1 + excess, 0)) * self.density(cells[rows], excess)

        found = integrate(integrand, self.edges_with(cells, features), noise=EPS * (8 + steepness), floor=2e-15)
        return found.widened(self.error[cells])
