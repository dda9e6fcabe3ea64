"""The estimates of sigma from within m subgroups of n normal observations."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from spcfactors.numerics.distributions import chi
from spcfactors.numerics.estimates import sums
from spcfactors.numerics.estimates.mean_range import MeanRange
from spcfactors.numerics.estimates.moving_range import MeanMovingRange
from spcfactors.numerics.estimates.sigma_estimate import SigmaEstimate
from spcfactors.numerics.estimates.tilting import TailedEstimate
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Ints, groups


@lru_cache(maxsize=2048)
def from_ranges(m: int, n: int) -> TailedEstimate:
    """The distribution of the mean range divided by d2. For n = 1 the mean moving range is used."""
    return MeanRange(m, n) if n > 1 else MeanMovingRange(m)


def from_sds(m: int, n: int) -> SigmaEstimate:
    """The distribution of the mean standard deviation divided by c4."""
    term = sums.sd_term(n - 1)
    return SigmaEstimate(sums.centred_density(m, term), m * term.mean, sums.ERROR)


def from_pooled_sd(m: int, n: int) -> SigmaEstimate:
    """The pooled standard deviation over its own c4.

    It is distributed as the standard deviation of one sample with all the degrees of freedom.
    """
    return from_sds(1, m * (n - 1) + 1)


def mean_of_range(m: Ints, n: Ints) -> Approx:
    """d2, the mean of the mean range. For moving ranges it is that of n = 2."""
    return range_moments.moments(np.maximum(n, 2)).mean


def mean_of_sd(m: Ints, n: Ints) -> Approx:
    return 1 + chi.log_c4(n - 1.0).expm1()


def mean_of_pooled_sd(m: Ints, n: Ints) -> Approx:
    return mean_of_sd(m, m * (n - 1) + 1)


def charts(m: Ints, n: Ints) -> Iterator[tuple[int, int, Ints]]:
    """Yield each distinct m and n with its cells. Those of one n come together, as they share work."""
    stride = int(m.max()) + 1
    for pair, cells in groups(n * stride + m):
        yield pair % stride, pair // stride, cells
