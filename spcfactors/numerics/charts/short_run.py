"""Exact limits for one future subgroup, from the grand mean and the mean range of m others.

Each factor makes a tail, averaged over the distribution of the mean range, equal alpha/2.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import numpy as np

from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import normal
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.ranges.normal_range import NormalRange
from spcfactors.numerics.ranges.studentized import fit_of
from spcfactors.numerics.ranges.subgroup_estimates import MeanRange, charts
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert

MAX_SUBGROUPS = 10_000
_LEAST_ALPHA = Fraction(1, 10**9)
_RANGE = NormalRange()


def _multiple(
    ratio: MeanRange,
    law: Callable[[Floats], tuple[Floats, Floats]],
    marks: Floats,
    noise: float,
    target: float,
    upper: bool,
) -> Approx:
    """The c at which the tail of `law` at c times the ratio averages to the target. It turns at the `marks`."""
    peak = float(ratio.density(np.zeros(1))[0])

    def averaged(_: Ints, c: Floats) -> tuple[Approx, Floats]:
        def integrand(_: Ints, excess: Floats) -> Floats:
            share, weight = np.maximum(1 + excess, 1e-300), ratio.density(excess)
            tail, density = law(c * share)
            return np.array([tail * weight, share * density * weight, tail * peak, density * weight])

        turns = np.clip(marks / c - 1, ratio.edges[0], ratio.edges[-1])
        found = integrate(integrand, np.r_[turns, ratio.edges][None], noise=noise + EPS * c, floor=1e-15 * target)
        # The ratio's density has an absolute error, and so has the ratio itself.
        rounding = 40 * EPS * found.value[2] + EPS * c * found.value[3] + noise * found.value[0] + 1e-18
        return found[0].widened(rounding), found.value[1]

    return invert(averaged, np.array([target]), np.array([upper]), marks[-2:-1] if upper else marks[1:2])


def _tail(m: Ints, alpha: Fraction) -> float:
    if m.max() > MAX_SUBGROUPS or alpha < _LEAST_ALPHA:
        raise InputError(f"short-run factors need m of at most {MAX_SUBGROUPS:,}, and alpha of at least 1e-9")
    return float(alpha / 2)


def for_means(m: Ints, n: Ints, alpha: Fraction) -> Approx:
    def law(z: Floats) -> tuple[Floats, Floats]:
        return special.ndtr(-z), normal.pdf(z)

    target, found = _tail(m, alpha), Approx.zeros(n.size)
    for count, size, cells in charts(m, n):
        found[cells] = _multiple(MeanRange(count, size), law, np.array([1.0, 3, 9]), 40 * EPS, target, upper=True)
    # The future mean minus the grand mean has variance (m + 1)/(m n).
    return found * (Approx.within(m + 1) / Approx.within(m * n)).sqrt() / range_moments.moments(n).mean


def for_ranges(m: Ints, n: Ints, alpha: Fraction, upper: bool) -> Approx:
    target, found = _tail(m, alpha), Approx.zeros(n.size)
    for count, size, cells in charts(m, n):
        fit = fit_of(_RANGE, size)
        law = partial(fit.tail_and_density, upper=upper)
        limit = _multiple(
            MeanRange(count, size), law, fit.landmarks[1:-1], fit.noise * (1 - np.log(target)), target, upper
        )
        found[cells] = limit
    return found / range_moments.moments(n).mean
