"""What every statistic of a sample of n offers: tails, density and quantiles, one n to a cell."""

from abc import ABC, abstractmethod

import numpy as np

from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import chi
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints
from spcfactors.numerics.tools.roots import invert


class UndefinedError(ArithmeticError):
    """An approximation has no value at the n and w that the message names."""


class Distribution(ABC):
    """The distribution of a statistic of n observations."""

    @abstractmethod
    def tail_and_density(self, n: Ints, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        """P(X > x) where `upper` and P(X <= x) elsewhere, each computed directly, and the density."""

    def typical(self, n: Ints) -> Floats:
        """A value in the bulk, to start the search for a quantile."""
        return np.asarray(np.sqrt(4 * np.log(n)))

    def tail(self, n: Ints, x: Floats, upper: bool) -> Approx:
        return self.tail_and_density(n, x, np.full(n.shape, upper))[0]

    def density(self, n: Ints, x: Floats) -> Approx:
        return self.tail_and_density(n, x, np.full(n.shape, False))[1]

    def quantile(self, n: Ints, tail: Floats, upper: Bools) -> Approx:
        def at(cells: Ints, x: Floats) -> tuple[Approx, Floats]:
            probability, density = self.tail_and_density(n[cells], x, upper[cells])
            return probability, density.value

        return invert(at, tail, upper, self.typical(n))


class SampleSd(Distribution):
    """The standard deviation of a normal sample, with divisor n - 1."""

    def tail_and_density(self, n: Ints, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        tail, density = chi.tail_and_density(n - 1.0, x, upper)
        return tail, Approx.within(density, relative=1e-9)

    def quantile(self, n: Ints, tail: Floats, upper: Bools) -> Approx:
        return chi.quantile(n - 1.0, tail, upper)


def sd_points(n: Ints, levels: Probabilities) -> Approx:
    return SampleSd().quantile(n, levels.tail, levels.upper)


def chi2_points(df: Floats, levels: Probabilities) -> Approx:
    if not np.isfinite(df).all():
        raise InputError("chi2 needs finite degrees of freedom")
    s = chi.quantile(df, levels.tail, levels.upper)
    return (s * s * Approx.within(df, relative=EPS / 2)).widened(UNDERFLOW)
