"""The far tail of the mean range."""

import math

import numpy as np
import pytest
from scipy.special import log_ndtr, logsumexp

from spcfactors.numerics.estimates.mean_range import MeanRange
from spcfactors.numerics.ranges import normal_range
from spcfactors.numerics.tools.quadrature import composite

pytestmark = pytest.mark.usefixtures("quiet_floats")


def test_two_ranges_of_two_have_a_closed_form():
    """The sum of two absolute differences has the density sqrt(2/pi) exp(-s^2/8) erf(s/sqrt 8)."""
    distribution, s = MeanRange(2, 2), np.linspace(1, 120, 500)
    true = (
        np.log(math.sqrt(2 / math.pi) * distribution.mean_sum * -np.expm1(math.log(2) + log_ndtr(-s / 2))) - s * s / 8
    )
    assert np.all(
        np.abs(distribution.log_density(s / distribution.mean_sum - 1) - true)
        < distribution.log_error * (1 + np.abs(true) / 4) / 2
    )


@pytest.mark.parametrize("n", [2, 3, 5, 8, 25, 1000, 10**6])
@pytest.mark.parametrize("m", [2, 3, 5, 9, 25, 400])
def test_its_far_tail_gives_back_its_transform(m, n):
    distribution = MeanRange(m, n)
    w, dw = composite(np.linspace(0, 50, 120))
    log_one = np.log(normal_range.pdf(np.full(w.size, n), w).value * dw)
    log_one -= logsumexp(log_one)
    w = w - distribution.mean
    w -= np.exp(log_one) @ w
    for tilt in (0.3, 1, 2.5, 6, 15):
        logs = log_one + tilt * w
        true, centre = m * logsumexp(logs), m * np.exp(logs - logsumexp(logs)) @ w
        reach = 10 * math.sqrt(2 * m)
        x, dx = composite(
            np.linspace(max(centre - reach, distribution.edges[0] * distribution.mean_sum), centre + reach, 60)
        )
        found = logsumexp(distribution.log_density(x / distribution.mean_sum) + tilt * x, b=dx / distribution.mean_sum)
        # The reference itself is m roundings of one range's.
        assert abs(found - true) < distribution.log_error * (1 + (tilt * centre - true) / 4) + m * 1e-15
        above = x[x > 0] / distribution.mean_sum
        assert np.abs(distribution.rough_log_density(above) - distribution.log_density(above)).max() < 3
