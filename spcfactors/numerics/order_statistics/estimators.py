"""Estimators of sigma and of the mean of a normal population (JKB section 8), as linear forms."""

import math
from collections.abc import Collection
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.distributions import chi, inverses, normal
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.order_statistics import order_stats
from spcfactors.numerics.order_statistics.median import sd_of_median
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints


class Estimator(NamedTuple):
    """The factor that makes a statistic unbiased, and the variance after it is applied."""

    multiplier: Approx
    variance: Approx


def sd(n: Ints) -> Estimator:
    log_c4 = chi.log_c4(n - 1.0)
    return Estimator(1 + (-log_c4).expm1(), (-2 * log_c4).expm1())


def sample_range(n: Ints) -> Estimator:
    moments = range_moments.moments(n)
    return Estimator(1 / moments.mean, moments.variance / (moments.mean * moments.mean))


def mean_deviation(n: Ints) -> Estimator:
    """The mean deviation, by JKB (13.84) and (13.85). sqrt(n (n - 2)) - n is rearranged so that it does not cancel."""
    variance = (np.pi / 2 - 2 * n / (np.sqrt(n * (n - 2.0)) + n) + np.arcsin(1 / (n - 1))) / n
    return Estimator(
        Approx.within(np.sqrt(np.pi / 2 * n / (n - 1)), relative=2 * EPS), Approx.within(variance, relative=12 * EPS)
    )


def gini(n: Ints) -> Estimator:
    """Gini's mean difference, by JKB (13.91) and the variance below it."""
    variance = (np.pi * (n + 1) / 3 + 2 * math.sqrt(3) * (n - 2) - 2 * (2 * n - 3)) / (n * (n - 1.0))
    return Estimator(
        Approx.within(np.full(n.size, math.sqrt(math.pi) / 2), relative=EPS), Approx.within(variance, relative=24 * EPS)
    )


def median(n: Ints) -> Estimator:
    spread = sd_of_median(n)
    return Estimator(Approx.within(np.ones(n.size)), spread * spread)


def linear(weights: Approx, for_sigma: bool) -> Estimator:
    """The estimator that has these weights on X(1) <= ... <= X(n). One of the mean needs no multiplier."""
    n = weights.value.size
    multiplier = 1 / weights.dot(order_stats.means_and_variances(n)[0]) if for_sigma else Approx.of(1)
    return Estimator(multiplier, order_stats.covariances(n).dot(weights).dot(weights) * multiplier * multiplier)


def _sum_of_quasi_ranges(n: int, ranks: Collection[int]) -> list[Fraction]:
    return [Fraction((n + 1 - i in ranks) - (i in ranks)) for i in range(1, n + 1)]


def quasi_range_weights(n: int, rank: int = 1) -> list[Fraction]:
    return _sum_of_quasi_ranges(n, [rank])


def thickened_weights(n: int, count: int) -> list[Fraction]:
    return _sum_of_quasi_ranges(n, range(1, count + 1))


def dixon_weights(n: int) -> list[Fraction]:
    return _sum_of_quasi_ranges(n, dixon_ranks(n))


def median_weights(n: int) -> list[Fraction]:
    return trimmed_weights(n, (n - 1) // 2)


def gini_weights(n: int) -> list[Fraction]:
    return [Fraction(2 * (2 * i - n - 1), n * (n - 1)) for i in range(1, n + 1)]


def trimmed_weights(n: int, cut: int) -> list[Fraction]:
    """The weights of the mean without `cut` observations at each end: JKB (13.74)."""
    return [Fraction(cut <= i < n - cut, n - 2 * cut) for i in range(n)]


def winsorized_weights(n: int, cut: int) -> list[Fraction]:
    """The weights of the Winsorized mean, with `cut` observations replaced at each end: JKB (13.73)."""
    moved = [min(max(i, cut), n - 1 - cut) for i in range(n)]
    return [Fraction(moved.count(i), n) for i in range(n)]


def gupta_weights(n: int) -> Approx:
    """Gupta's weights, which are in proportion to the means of the order statistics: JKB (13.93)."""
    means = order_stats.means_and_variances(n)[0]
    return means / means.dot(means)


def mead_weights(n: int, count: int) -> Approx:
    """Mead's weights, JKB (13.94): each of `count` equal groups is weighted by the mean of its slice of the normal."""
    tails = np.minimum(np.arange(1, count), np.arange(count - 1, 0, -1)) / count
    zero = Approx.zeros(1)
    heights = Approx.joined([zero, normal.density(inverses.normal_size(tails, 1 - 2 * tails)), zero])
    slices = ((heights[:-1] - heights[1:]) * count).where(np.diff(heights.value) != 0, 0)
    size = n // count
    return (slices / slices.dot(slices) / size)[np.arange(n) // size]


def mead_efficiency(count: int) -> Approx:
    """Return the large-sample efficiency of Mead's estimator, against the standard deviation.

    In a large sample the estimator is the mean of h(x), where h has the slope of each group's weight across that
    group's slice of the normal. So its variance is var h / n, and that of the standard deviation is 1/(2n).
    """
    zero, slopes = Approx.zeros(1), mead_weights(count, count) * count
    cuts = Probabilities.of([Fraction(k, count) for k in range(1, count)]).normal_point()
    heights = normal.density(cuts)
    first = Approx.joined([zero, heights]) - Approx.joined([heights, zero])
    second = Approx.joined([zero, cuts * heights]) - Approx.joined([cuts * heights, zero]) + Fraction(1, count)
    # On each slice h(x) = start + slope x, and it is continuous at the cuts.
    steps = Approx.joined([zero, (slopes[:-1] - slopes[1:]) * cuts])
    starts = Approx(np.cumsum(steps.value), np.cumsum(steps.error + EPS * np.abs(np.cumsum(steps.value))))
    shares = Approx.each([Fraction(1, count)] * count)
    mean = starts.dot(shares) + slopes.dot(first)
    square = (starts * starts).dot(shares) + 2 * (starts * slopes).dot(first) + (slopes * slopes).dot(second)
    return 1 / (2 * (square - mean * mean))


def _quasi_range_moments(n: int) -> tuple[Floats, Floats]:
    """The means and the covariance matrix of the quasi-ranges."""
    contrasts = (np.eye(n)[::-1] - np.eye(n))[: n // 2]
    means = contrasts @ order_stats.means_and_variances(n)[0].value
    return means, contrasts @ order_stats.covariances(n).value @ contrasts.T


def blue_weights(n: int) -> Approx:
    """The best linear unbiased weights, JKB (13.90), by generalised least squares on the quasi-ranges."""
    means, matrix = _quasi_range_moments(n)
    half = np.linalg.solve(matrix, means)
    half /= half @ means
    value = np.r_[-half, np.zeros(n % 2), half[::-1]]
    # The inverse of the covariance matrix, whose entries grow as n^2, magnifies its rounding.
    return Approx.within(value, absolute=EPS * (16 + 2 * n * n)).where(value != 0, 0)


@cache
def dixon_ranks(n: int) -> list[int]:
    """The quasi-ranges whose plain sum has the smallest variance, found by trying every subset."""
    means, matrix = _quasi_range_moments(n)
    # Subset number s holds quasi-range j + 1 if its bit j is set; each step doubles the list.
    total, variance = np.zeros(1), np.zeros(1)
    for j, mean in enumerate(means):
        shared = np.zeros(1)
        for earlier in range(j):
            shared = np.r_[shared, shared + matrix[j, earlier]]
        total, variance = np.r_[total, total + mean], np.r_[variance, variance + 2 * shared + matrix[j, j]]
    best = 1 + int(np.argmin(variance[1:] / total[1:] ** 2))
    return [j + 1 for j in range(means.size) if best >> j & 1]
