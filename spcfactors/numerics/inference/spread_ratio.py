"""The largest over the smallest of m independent spreads: Hartley's F-max, and Cadwell's ratios (JKB 8.2).

With f and S the density and the upper tail of one spread, and x the smallest,

    P(ratio > r) = m * integral of f(x) S(x)^(m-1) [1 - (1 - S(rx)/S(x))^(m-1)] dx.

No term cancels, so a small level keeps its figures. The integral runs over log x, since at n = 2 the smallest
spread may lie many decades below the rest.
"""

import numpy as np

from spcfactors.numerics.distributions.distribution import Distribution, SampleSd
from spcfactors.numerics.order_statistics.deviates import MeanDeviation
from spcfactors.numerics.ranges.normal_range import NormalRange
from spcfactors.numerics.ranges.studentized import NEGLECTED, Fit, fit_of
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints, groups
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert

# One of each, so that their fits are shared.
SD, RANGE, MEAN_DEVIATION = SampleSd(), NormalRange(), MeanDeviation()


def _tail_and_density(fit: Fit, m: Floats, ratio: Floats) -> tuple[Approx, Floats]:
    gap, marks = np.log(ratio), fit.log_landmarks

    def integrand(cells: Ints, y: Floats) -> Floats:
        others, far = m[cells] - 1, y + gap[cells]
        log_above = -np.logaddexp(0, fit.log_odds(y))
        escape = np.exp(np.minimum(-np.logaddexp(0, fit.log_odds(far)) - log_above, -EPS))
        log_stay = np.log1p(-escape)
        smallest = m[cells] * fit.density_of_log(y) * np.exp(others * log_above)
        largest = others * fit.density_of_log(far) * np.exp((others - 1) * log_stay - log_above)
        return np.array([smallest * -np.expm1(others * log_stay), smallest * largest])

    edges = np.clip(np.column_stack([np.tile(marks, (m.size, 1)), marks - gap[:, None]]), marks[0], marks[-1])
    # The fit is cut off, with a kink, at a level that must not hold up the quadrature.
    found = integrate(integrand, edges, noise=8 * fit.noise, floor=NEGLECTED * float(m.max()) ** 2)
    tail, slope = found[0], found.value[1]
    blur = fit.noise * (tail.value * (2 + np.log(m)) + np.abs(special.entr(tail.value)))
    return tail.widened(blur + 4 * NEGLECTED * m * m + 2 * EPS * (1 + np.abs(gap)) * slope), slope / ratio


def _points(base: Distribution, m: Ints, n: Ints, alpha: Floats) -> Approx:
    found = Approx.zeros(alpha.size)
    for size, cells in groups(n):
        fit, counts, levels = fit_of(base, size), m[cells].astype(float), alpha[cells]

        def tail(some: Ints, ratio: Floats, fit: Fit = fit, counts: Floats = counts) -> tuple[Approx, Floats]:
            # The search is for the ratio less 1, which may be any positive number.
            return _tail_and_density(fit, counts[some], 1 + ratio)

        # Start with the smallest spread in its tail of alpha/m, and the largest at its usual place.
        low, high = fit.rough_point(special.logit(levels / counts)), fit.rough_point(np.log(counts))
        found[cells] = 1 + invert(tail, levels, np.full(cells.size, True), np.expm1(np.maximum(high - low, 1e-3)))
    return found


def of_variances(m: Ints, n: Ints, alpha: Floats) -> Approx:
    of_sds = _points(SD, m, n, alpha)
    return of_sds * of_sds


def of_ranges(m: Ints, n: Ints, alpha: Floats) -> Approx:
    return _points(RANGE, m, n, alpha)


def of_mean_deviations(m: Ints, n: Ints, alpha: Floats) -> Approx:
    return _points(MEAN_DEVIATION, m, n, alpha)
