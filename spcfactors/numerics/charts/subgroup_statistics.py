"""What the control-chart formulas need to know of a sample of n, at either precision."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property

import numpy as np

from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import chi, normal
from spcfactors.numerics.distributions.distribution import Distribution, SampleSd
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.ranges.normal_range import NormalRange
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.numerics.tools.moments import Moments
from spcfactors.numerics.tools.number import Number, Operand


class SubgroupStatistics(ABC):
    """The distributions of the range and the standard deviation of a sample. A tail is the upper one if `upper`."""

    n: Number

    @property
    @abstractmethod
    def range_moments(self) -> Moments[Number]: ...

    @property
    @abstractmethod
    def log_c4(self) -> Number: ...

    @abstractmethod
    def log_c4_pooled(self, m: Operand) -> Number:
        """The logarithm of c4 for the pooled standard deviation of m such samples."""

    @abstractmethod
    def range_tail(self, w: Number, upper: bool) -> Number: ...

    @abstractmethod
    def range_point(self, p: Fraction, upper: bool) -> Number: ...

    @abstractmethod
    def sd_tail(self, s: Number, upper: bool) -> Number: ...

    @abstractmethod
    def sd_point(self, p: Fraction, upper: bool) -> Number: ...

    @abstractmethod
    def normal_upper_tail(self, z: Number) -> Number: ...

    @abstractmethod
    def normal_upper_point(self, p: Fraction) -> Number: ...

    @property
    def of_normal(self) -> "SubgroupStatistics":
        """The statistics of samples of the same size from the normal."""
        return self

    def mean_tail(self, z: Number, upper: bool, single: bool = False) -> Number:
        """A tail of (mean - mu)/sigma, or with `single` that of one observation."""
        scaled = z if single else z * self.n.sqrt()
        return self.normal_upper_tail(scaled if upper else -scaled)

    def mean_reach(self, p: Fraction, upper: bool, single: bool = False) -> Number:
        """Return the distance from mu to the point of the sample mean with tail p, in sigmas of one observation."""
        return self.normal_upper_point(p) if single else self.normal_upper_point(p) / self.n.sqrt()

    def point_over_mean(self, p: Fraction, upper: bool, single: bool = False) -> Number:
        """Return that same point divided by mu, where both are measured from the start of the parent's support."""
        raise InputError("the normal distribution has no lower end to measure from")


class FastStatistics(SubgroupStatistics):
    """The statistics of many sample sizes at once, in doubles. The range may come from a parent that is not normal."""

    def __init__(
        self,
        sizes: Ints,
        distribution: Distribution | None = None,
        moments: Callable[[Ints], Moments[Approx]] = range_moments.moments,
    ) -> None:
        self.sizes, self.n = sizes, Approx.within(sizes)
        self._distribution, self._moments = distribution or NormalRange(), moments

    @cached_property
    def range_moments(self) -> Moments[Approx]:
        return self._moments(self.sizes)

    @cached_property
    def log_c4(self) -> Approx:
        return chi.log_c4(self.sizes - 1.0)

    def log_c4_pooled(self, m: Operand) -> Approx:
        return chi.log_c4((self.sizes - 1.0) * Approx.of(m).value)

    def _tail(self, distribution: Distribution, x: Number, upper: bool) -> Approx:
        at = Approx.of(x)
        tail, density = distribution.tail_and_density(self.sizes, at.value, np.full(self.sizes.shape, upper))
        clamped = (at.value == 0) & (at.error == 0)
        return tail.widened(np.where(clamped, 0, density.value) * at.error).where(~clamped, int(upper))

    def _point(self, distribution: Distribution, p: Fraction, upper: bool) -> Approx:
        sizes, cell = np.unique(self.sizes, return_inverse=True)
        level = Probabilities.of([p], upper)[np.zeros_like(sizes)]
        return distribution.quantile(sizes, level.tail, level.upper)[cell]

    def range_tail(self, w: Number, upper: bool) -> Approx:
        return self._tail(self._distribution, w, upper)

    def range_point(self, p: Fraction, upper: bool) -> Approx:
        return self._point(self._distribution, p, upper)

    def sd_tail(self, s: Number, upper: bool) -> Approx:
        return self._tail(SampleSd(), s, upper)

    def sd_point(self, p: Fraction, upper: bool) -> Approx:
        return self._point(SampleSd(), p, upper)

    def normal_upper_tail(self, z: Number) -> Approx:
        return normal.upper_tail(Approx.of(z))

    def normal_upper_point(self, p: Fraction) -> Approx:
        return Probabilities.of([p], upper=True).normal_point()
