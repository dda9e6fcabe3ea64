"""Exact limits for one future subgroup, from the grand mean and the mean range of m others.

Each factor makes a tail, averaged over the distribution of the mean range, equal alpha/2.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import normal
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.ranges.normal_range import NormalRange
from spcfactors.numerics.ranges.sigma_estimate import SigmaEstimate
from spcfactors.numerics.ranges.studentized import fit_of
from spcfactors.numerics.ranges.subgroup_estimates import from_ranges
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints, groups
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert

MAX_SUBGROUPS = 10_000
_LEAST_ALPHA = Fraction(1, 10**9)
_RANGE = NormalRange()
# Newton's method on a fixed rule brings most cells so near their roots that one full integral settles them.
_ROUGH_STEPS = 12


class _Future(NamedTuple):
    """The statistic of the future subgroup, in sigmas."""

    # From its values to its tail and its density there.
    law: Callable[[Floats], tuple[Floats, Floats]]
    is_upper: bool
    # The values at which its tail turns, and the relative error of that tail.
    marks: Floats
    noise: float


def _padded(parts: Sequence[Floats]) -> Floats:
    """The arrays as rows of one length, with the last value of each repeated."""
    width = max(part.size for part in parts)
    return np.array([np.append(part, np.full(width - part.size, part[-1])) for part in parts])


def _rough_multiples(ratios: Sequence[SigmaEstimate], future: _Future, target: float) -> Floats:
    """Starting values, from the fixed rule that each law keeps."""
    share = np.maximum(1 + _padded([ratio.nodes for ratio in ratios]), 1e-300)
    weights = _padded([np.append(ratio.chances, 0) for ratio in ratios])[:, :-1]  # the padding has no weight
    multiples = np.full(len(ratios), future.marks[-2 if future.is_upper else 1])
    for _ in range(_ROUGH_STEPS):
        tail, density = future.law(multiples[:, None] * share)
        found, slope = (tail * weights).sum(1), multiples * (density * share * weights).sum(1)
        step = np.clip(np.nan_to_num(np.log(found / target) * found / slope), -1, 1)
        multiples *= np.exp(step if future.is_upper else -step)
        if np.abs(step).max() < 1e-5:
            break
    return multiples


def _multiples(ratios: Sequence[SigmaEstimate], future: _Future, target: float) -> Approx:
    """Find for each law of W the c at which the future statistic's tail at c W averages to the target."""
    edges = _padded([ratio.edges for ratio in ratios])
    peaks = np.array([ratio.peak for ratio in ratios])

    def averaged(charts: Ints, c: Floats) -> tuple[Approx, Floats]:
        def integrand(cells: Ints, excess: Floats) -> Floats:
            share, weight = np.maximum(1 + excess, 1e-300), np.empty_like(excess)
            for chart, panels in groups(charts[cells[:, 0]]):
                weight[panels] = ratios[chart].density(excess[panels])
            tail, density = future.law(c[cells] * share)
            return np.array([tail * weight, share * density * weight, tail * peaks[charts[cells]], density * weight])

        turns = np.clip(future.marks / c[:, None] - 1, edges[charts, :1], edges[charts, -1:])
        found = integrate(
            integrand, np.hstack([turns, edges[charts]]), noise=future.noise + EPS * c, floor=1e-15 * target
        )
        # The density of W has an absolute error, and so has W itself.
        rounding = 40 * EPS * found.value[2] + EPS * c * found.value[3] + future.noise * found.value[0] + 1e-18
        return found[0].widened(rounding), found.value[1]

    start = _rough_multiples(ratios, future, target)
    return invert(averaged, np.full(start.size, target), np.full(start.size, future.is_upper), start)


def _solved(m: Ints, n: Ints, future_of: Callable[[int], _Future], target: float) -> Approx:
    """The multiple for each cell. The charts of one n are solved together."""
    found = Approx.zeros(n.size)
    for size, cells in groups(n):
        counts, which = np.unique(m[cells], return_inverse=True)
        ratios = [from_ranges(count, size) for count in counts.tolist()]
        found[cells] = _multiples(ratios, future_of(size), target)[which]
    return found


def _tail(m: Ints, alpha: Fraction) -> float:
    if m.max() > MAX_SUBGROUPS or alpha < _LEAST_ALPHA:
        raise InputError(f"short-run factors need m of at most {MAX_SUBGROUPS:,}, and alpha of at least 1e-9")
    return float(alpha / 2)


def for_means(m: Ints, n: Ints, alpha: Fraction) -> Approx:
    """The multiple of the mean range by which a future mean exceeds the grand mean with probability alpha/2."""

    def law(z: Floats) -> tuple[Floats, Floats]:
        return special.ndtr(-z), normal.pdf(z)

    found = _solved(m, n, lambda size: _Future(law, True, np.array([1.0, 3, 9]), 40 * EPS), _tail(m, alpha))
    # The future mean minus the grand mean has variance (m + 1)/(m n).
    return found * (Approx.within(m + 1) / Approx.within(m * n)).sqrt() / range_moments.moments(n).mean


def for_ranges(m: Ints, n: Ints, alpha: Fraction, upper: bool) -> Approx:
    """The multiple of the mean range that a future range passes, upwards or downwards, with probability alpha/2."""
    target = _tail(m, alpha)

    def future_of(size: int) -> _Future:
        fit = fit_of(_RANGE, size)
        law = partial(fit.tail_and_density, upper=upper)
        return _Future(law, upper, fit.landmarks[1:-1], fit.noise * (1 - math.log(target)))

    return _solved(m, n, future_of, target) / range_moments.moments(n).mean
