import math
from itertools import combinations

import numpy as np
import pytest

import spcfactors
from spcfactors.numerics.order_statistics import deviates, estimators, median, order_stats
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.quadrature import composite
from tests.support import column, floats


def product_moments(n):
    means = order_stats.means_and_variances(n)[0].value
    return order_stats.covariances(n).value + np.outer(means, means)


@pytest.mark.parametrize("n", [2, 3, 10, 51, 100])
def test_jkb_identities_13_22_and_13_24(n):
    products = product_moments(n)
    assert products.sum(1) == pytest.approx(np.ones(n), abs=1e-13)
    assert products[0, 0] == pytest.approx(1 + products[0, 1], abs=1e-13)


def test_closed_forms_for_four():
    root, scale = math.sqrt(3) / math.pi, 3 / (2 * math.sqrt(math.pi))
    angle = 2 / math.pi * math.asin(1 / 3)
    assert order_stats.means_and_variances(4)[0].value[2:] == pytest.approx(
        [scale * (1 - 3 * angle), scale * (1 + angle)]
    )
    first, second = [1 + root, root, 3 / math.pi - 2 * root, -3 / math.pi], [1 - root, 2 * root - 3 / math.pi]
    assert [*product_moments(4)[0], *product_moments(4)[1, 1:3]] == pytest.approx(first + second, abs=1e-14)


@pytest.mark.parametrize("n", [999, 9999])
def test_large_samples_agree_with_the_range_and_the_median(n):
    means, variances = order_stats.means_and_variances(n)
    assert 2 * means.value[-1] == pytest.approx(spcfactors.d2(n), abs=1e-13)
    assert np.mean(variances.value + means.value**2) == pytest.approx(1, abs=1e-13)
    assert median.sd_of_median(np.array([n])).value ** 2 == pytest.approx(variances.value[n // 2], rel=1e-11)


def test_records_obey_jkb_13_33():
    means, variances = (found.value for found in order_stats.record_means_and_variances(100))
    expected = variances[1:] + means[1:] * np.diff(means) - 1
    assert np.diag(order_stats.record_covariances(100).value, 1) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("n", [2, 9, 40])
def test_closed_variances_agree_with_the_covariance_matrix(n):
    for closed, weights in (
        (estimators.gini, estimators.gini_weights(n)),
        (estimators.sample_range, estimators.quasi_range_weights(n)),
    ):
        for ours, theirs in zip(closed(np.array([n])), estimators.linear(Approx.each(weights), True), strict=True):
            assert ours.value[0] == pytest.approx(theirs.value, abs=1e-13)


@pytest.mark.parametrize("n", [2, 3, 12, 60])
def test_the_mean_deviations_density_has_jkbs_moments(n):
    distribution = deviates.MeanDeviation()
    y, dy = composite(distribution.edges(n), 48)
    mass, unbiased = dy * np.exp(distribution.log_density(n, y)), estimators.mean_deviation(np.array([n]))
    moments = [mass @ (np.exp(y) * unbiased.multiplier.value) ** k for k in range(3)]
    assert moments == pytest.approx([1, 1, 1 + unbiased.variance.value[0]], abs=1e-12)


@pytest.mark.parametrize("n", [2, 25, 1000])
def test_the_extreme_deviate_has_half_the_mean_range(n):
    u, du = composite(np.linspace(0, 10, 21))
    assert du @ (1 - deviates.extreme_deviate_cdf(n, u).value) == pytest.approx(spcfactors.d2(n) / 2, abs=1e-12)


def test_dixons_search_finds_the_best_of_all_sums():
    def variance(ranks):
        return estimators.linear(Approx.each(estimators._sum_of_quasi_ranges(13, ranks)), True).variance.value

    best = min((list(ranks) for size in range(1, 7) for ranks in combinations(range(1, 7), size)), key=variance)
    assert column("estimators -n 13 --estimator dixon", "quasi_ranges") == [" ".join(map(str, best))] == ["1 2 4"]


def test_meads_weights_are_jkbs():
    weights = estimators.mead_weights(6, 6).value[3:]
    assert weights == pytest.approx([0.03844, 0.12373, 0.27177], abs=2e-5)


def test_no_linear_estimator_beats_blue_and_blue_does_not_beat_the_sd():
    efficiency = floats("estimators -n 12 --estimator sd,blue,gupta,gini,dixon,mead:4,thickened:3,range", "efficiency")
    assert efficiency[0] == 1 > efficiency[1] > max(efficiency[2:])


@pytest.mark.parametrize("n", [26, 37, 49, 51])
def test_the_triangle_rule_agrees_with_integration(n):
    stepped, integrated = order_stats.covariances(n), order_stats._integrated_covariances(n)
    assert (np.abs(stepped.value - integrated.value) < stepped.error / 3).all()
