"""JKB Table 13.5: the nu, lambda and c for which T^lambda and c chi^2_nu share three moments.

A multiple of chi-squared has skewness twice its coefficient of variation, which fixes lambda. In terms
of z = (T^lambda - 1)/lambda that condition stays smooth where lambda passes through zero, as the
range's does near n = 50.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.order_statistics.deviates import MeanDeviation
from spcfactors.numerics.ranges import normal_range, range_grid
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints, groups
from spcfactors.numerics.tools.moments import weighted_moments
from spcfactors.numerics.tools.quadrature import composite


class ChiFit(NamedTuple):
    nu: Approx
    power: Approx
    log10_c: Approx


def _fit(log_t: Floats, weights: Floats, noise: float) -> Approx:
    """Solve for nu, lambda and log10 c, from a quadrature rule for the logarithm of the statistic."""
    centre = float(weights @ log_t / weights.sum())

    def at(power: float) -> tuple[float, Floats]:
        """The excess of skewness, and the fit that this power would give."""
        mean, variance, third, _ = weighted_moments(np.expm1(power * (log_t - centre)) / power, weights)
        level = 1 + power * mean
        nu = 2 * level**2 / (power**2 * variance)
        excess = (third - 2 * power * variance**2 / level) / variance**1.5
        return excess, np.array([nu, power, (power * centre + math.log(level / nu)) / math.log(10)])

    power, nudge = 1.5, 1e-6
    for _ in range(50):
        (excess, fit), (nudged_excess, nudged_fit) = at(power), at(power + nudge)
        step = excess * nudge / (nudged_excess - excess)
        if abs(excess) < noise / 4:
            sensitivity = (nudged_fit - fit) / (nudged_excess - excess)
            return Approx.within(fit - excess * sensitivity, relative=noise, absolute=noise * (1 + np.abs(sensitivity)))
        power -= max(-0.5, min(0.5, step))
    raise ArithmeticError("the chi-squared fit did not converge")


def _each_size(n: Ints, fit_one: Callable[[int], Approx]) -> ChiFit:
    found = Approx.zeros((n.size, 3))
    for size, cells in groups(n):
        found[cells] = fit_one(size)
    return ChiFit(found[:, 0], found[:, 1], found[:, 2])


@cache
def _range_fit(n: int) -> Approx:
    low, high = range_grid.support(n, n, 50)
    low = max(low, math.exp(-45 / (n - 1)) / 2)
    # Panels crowd towards the top, where the bulk is.
    y, dy = composite(math.log(high) + math.log(low / high) * np.linspace(1, 0, 13) ** 2)
    return _fit(y, dy * np.exp(y) * normal_range.pdf(np.full(y.size, n), np.exp(y)).value, 48 * EPS)


@cache
def _mean_deviation_fit(n: int) -> Approx:
    statistic = MeanDeviation()
    edges = statistic.edges(n)
    y, dy = composite(np.linspace(edges[:-1], edges[1:], 4, axis=-1))
    return _fit(y.ravel(), (dy * np.exp(statistic.log_density(n, y))).ravel(), statistic.noise(n) / 2)


def of_range(n: Ints) -> ChiFit:
    return _each_size(n, _range_fit)


def of_mean_deviation(n: Ints) -> ChiFit:
    return _each_size(n, _mean_deviation_fit)
