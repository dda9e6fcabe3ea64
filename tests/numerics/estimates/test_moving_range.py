"""The distribution of the mean moving range at every small m, where its method changes, against closed forms."""

import math

import numpy as np
import pytest
from scipy.special import logsumexp

from spcfactors.numerics.estimates.moving_range import MeanMovingRange
from spcfactors.numerics.estimates.moving_range_transform import log_transform
from spcfactors.numerics.tools.quadrature import composite

SIZES = [*range(2, 41), 64, 150, 1000, 10_000]
D2 = 2 / math.sqrt(math.pi)


@pytest.mark.parametrize("m", SIZES)
def test_its_mean_and_variance(m):
    """Two differences in a row have the correlation -1/2."""
    covariance = 4 / math.pi * (math.sqrt(3) / 2 + math.pi / 12) - D2**2
    variance = ((m - 1) * (2 - D2**2) + 2 * (m - 2) * covariance) / ((m - 1) * D2) ** 2
    distribution = MeanMovingRange(m)
    excess, weights = composite(distribution.edges)
    masses = weights * distribution.density(excess)
    assert abs(masses @ excess) < distribution.error and abs(masses @ excess**2 - variance) < distribution.error


@pytest.mark.parametrize("m", [2, 3, 4, 7, 11, 12, 13, 20, 29, 45, 150])
def test_its_far_tail_gives_back_its_transform(m):
    distribution, mean_sum = MeanMovingRange(m), (m - 1) * D2
    for tilt in (0.2, 1, 2.5, 6):
        top = (tilt * 4 * m + 20 * math.sqrt(m)) / mean_sum
        excess, weights = composite(np.linspace(-1, top, 40))
        found = logsumexp(distribution.log_density(excess) + tilt * mean_sum * (1 + excess), b=weights)
        true = log_transform(m - 1, np.array([tilt + 0j]))[0].real
        assert abs(found - true) < distribution.log_error * (1 + abs(true) / 4)
