"""Exact limits for one future subgroup, from the grand mean and the mean range of m others.

Each factor makes a tail, averaged over the distribution of the mean range, equal alpha/2.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import normal
from spcfactors.numerics.estimates.estimate_distributions import EstimateDistributions
from spcfactors.numerics.estimates.subgroup_estimates import from_ranges
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.ranges.normal_range import NormalRange
from spcfactors.numerics.ranges.studentized import fit_of
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints, groups
from spcfactors.numerics.tools.quadrature import composite, integrate
from spcfactors.numerics.tools.roots import invert

MAX_SUBGROUPS = 10_000
_LEAST_ALPHA = Fraction(1, 10**9)
_RANGE = NormalRange()
# Newton's method on a fixed rule brings most cells so near their roots that one full integral settles them.
_ROUGH_STEPS = 12


class _Future(NamedTuple):
    """The statistic of the future subgroup, in sigmas."""

    # From its values to its tail and its density there.
    distribution: Callable[[Floats], tuple[Floats, Floats]]
    is_upper: bool
    # The values at which its tail turns, and the relative error of that tail.
    marks: Floats
    noise: float


def _rough_multiples(distributions: EstimateDistributions, future: _Future, target: float) -> Floats:
    """Starting values, from one fixed rule on each distribution's own panels."""
    excess, weights = composite(distributions.edges)
    share, chances = (
        np.maximum(1 + excess, 1e-300),
        weights * distributions.density(np.arange(len(excess))[:, None], excess),
    )
    multiples = np.full(len(excess), future.marks[-2 if future.is_upper else 1])
    for _ in range(_ROUGH_STEPS):
        tail, density = future.distribution(multiples[:, None] * share)
        found, slope = (tail * chances).sum(1), multiples * (density * share * chances).sum(1)
        step = np.clip(np.nan_to_num(np.log(found / target) * found / slope), -1, 1)
        multiples *= np.exp(step if future.is_upper else -step)
        if np.abs(step).max() < 1e-5:
            break
    return multiples


def _multiples(distributions: EstimateDistributions, future: _Future, target: float) -> Approx:
    """Find for each distribution of W the c at which the future statistic's tail at c W averages to the target."""

    def averaged(cells: Ints, c: Floats) -> tuple[Approx, Floats]:
        def integrand(rows: Ints, excess: Floats) -> Floats:
            share, weight = np.maximum(1 + excess, 1e-300), distributions.density(cells[rows], excess)
            tail, density = future.distribution(c[rows] * share)
            return np.array(
                [tail * weight, share * density * weight, tail * distributions.peak[cells[rows]], density * weight]
            )

        edges = distributions.edges_with(cells, future.marks / c[:, None])
        found = integrate(integrand, edges, noise=future.noise + EPS * c, floor=1e-15 * target)
        # The density of W has an absolute error, and so has W itself.
        rounding = 40 * EPS * found.value[2] + EPS * c * found.value[3] + future.noise * found.value[0] + 1e-18
        return found[0].widened(rounding), found.value[1]

    start = _rough_multiples(distributions, future, target)
    return invert(averaged, np.full(start.size, target), np.full(start.size, future.is_upper), start)


def _solved(m: Ints, n: Ints, future_of: Callable[[int], _Future], target: float) -> Approx:
    """The multiple for each cell. The charts of one n are solved together."""
    found = Approx.zeros(n.size)
    for size, cells in groups(n):
        found[cells] = _multiples(EstimateDistributions(from_ranges, m[cells], n[cells]), future_of(size), target)
    return found


def _tail(m: Ints, alpha: Fraction) -> float:
    if m.max() > MAX_SUBGROUPS or alpha < _LEAST_ALPHA:
        raise InputError(f"short-run factors need m of at most {MAX_SUBGROUPS:,}, and alpha of at least 1e-9")
    return float(alpha / 2)


def for_means(m: Ints, n: Ints, alpha: Fraction) -> Approx:
    """The multiple of the mean range by which a future mean exceeds the grand mean with probability alpha/2."""

    def distribution(z: Floats) -> tuple[Floats, Floats]:
        return special.ndtr(-z), normal.pdf(z)

    found = _solved(m, n, lambda size: _Future(distribution, True, np.array([1.0, 3, 9]), 40 * EPS), _tail(m, alpha))
    # The future mean minus the grand mean has variance (m + 1)/(m n).
    return found * (Approx.within(m + 1) / Approx.within(m * n)).sqrt() / range_moments.moments(n).mean


def for_ranges(m: Ints, n: Ints, alpha: Fraction, upper: bool) -> Approx:
    """The multiple of the mean range that a future range passes, upwards or downwards, with probability alpha/2."""
    target = _tail(m, alpha)

    def future_of(size: int) -> _Future:
        fit = fit_of(_RANGE, size)
        distribution = partial(fit.tail_and_density, upper=upper)
        return _Future(distribution, upper, fit.landmarks[1:-1], fit.noise * (1 - math.log(target)))

    return _solved(m, n, future_of, target) / range_moments.moments(n).mean
