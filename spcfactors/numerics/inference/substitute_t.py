"""Student's t with another spread in place of s: the range (Lord) or the mean deviation (Herrey). See JKB (13.77).

The mean of a normal sample is independent of its spread X, so P(|Z|/X > t) is the average of 2 Q(tX) over X.
"""

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.distributions.distribution import Distribution
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.inference.spread_ratio import MEAN_DEVIATION, RANGE
from spcfactors.numerics.ranges.studentized import NEGLECTED, Fit, fit_of
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints, groups
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert

# The logarithms of the values of tX between which the normal's tail turns.
_TURNS = np.array([-8.0, -3.0, 0.0, 1.0, 2.0, 2.7])


def _tail_and_density(fit: Fit, t: Floats, upper: Bools) -> tuple[Approx, Floats]:
    scale, marks = t * fit.median, fit.log_landmarks

    def integrand(cells: Ints, y: Floats) -> Floats:
        z, weight = scale[cells] * np.exp(y), fit.density_of_log(y)
        given = np.where(upper[cells], 2 * normal.sf(z), normal.central(z))
        return np.array([weight * given, 2 * weight * z * normal.pdf(z)])

    turns = _TURNS - np.log(scale)[:, None]
    edges = np.clip(np.column_stack([np.tile(marks, (t.size, 1)), turns]), marks[0], marks[-1])
    found = integrate(integrand, edges, noise=8 * fit.noise, floor=NEGLECTED / 1000)
    tail, slope = found[0], found.value[1]
    blur = fit.noise * (2 * tail.value + np.abs(special.entr(tail.value)))
    return tail.widened(blur + 2 * NEGLECTED + 4 * EPS * slope), slope / t


def _points(base: Distribution, n: Ints, levels: Probabilities) -> Approx:
    sizes = Approx.zeros(n.size)
    off_centre = np.flatnonzero(levels.inner > 0)
    for size, its in groups(n[off_centre]):
        cells, fit = off_centre[its], fit_of(base, size)
        # Near the centre, it is the probability between the two points that has the figures.
        upper = levels.tail[cells] < 0.25
        target = np.where(upper, 2 * levels.tail[cells], levels.inner[cells])

        def tail(some: Ints, t: Floats, fit: Fit = fit, upper: Bools = upper) -> tuple[Approx, Floats]:
            return _tail_and_density(fit, t, upper[some])

        smallness = np.where(upper, fit.rough_point(special.logit(np.sqrt(target) / 2)), 0)
        start = np.abs(levels[cells].normal_point().value) / fit.median * np.exp(-smallness)
        sizes[cells] = invert(tail, target, upper, start)
    return levels.signed(sizes)


def for_range(n: Ints, levels: Probabilities) -> Approx:
    """Return the points of sqrt(n) (mean - mu) / range."""
    return _points(RANGE, n, levels)


def for_mean_deviation(n: Ints, levels: Probabilities) -> Approx:
    """Return the points of sqrt(n) (mean - mu) / mean deviation."""
    return _points(MEAN_DEVIATION, n, levels)
