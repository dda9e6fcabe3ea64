"""Confidence limits for the CV, Cp and Cpk. All but Cp invert the noncentral t in its centre, as JKB (13.108) does."""

from collections.abc import Callable

import numpy as np

from spcfactors.numerics.distributions import chi, normal, student
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.estimates.estimate_distributions import EstimateDistributions
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints
from spcfactors.numerics.tools.roots import invert

# No point of t s - Z that we compute is lower than minus this, so adding it makes the search positive.
_OFFSET = 10


# average(function, cells, features) is E[function(rows, s)] for some of the cells, where s estimates sigma.
_Average = Callable[[Callable[[Ints, Floats], Floats], Ints, Floats], Approx]


def _over_the_sd(n: Ints) -> _Average:
    return lambda function, cells, features: chi.average(function, n[cells] - 1.0, features)


def _centre(average: _Average, variance: Floats, t: Approx, levels: Probabilities) -> Approx:
    """The noncentrality at which (Z + centre)/s exceeds t with each probability. `variance` is roughly that of s.

    P(T > t) = P(t s - Z < centre), so a limit for the centre is a quantile of t s - Z.
    """
    size = np.abs(t.value)
    upper = levels.upper != (t.value < 0)

    def tail(cells: Ints, x: Floats) -> tuple[Approx, Floats]:
        centre, scale, side = x - _OFFSET, size[cells], np.where(upper[cells], -1, 1)

        def given_s(rows: Ints, s: Floats) -> Floats:
            z = centre[rows] - scale[rows] * s
            return np.array([special.ndtr(side[rows] * z), normal.pdf(z)])

        turns = (centre[:, None] + np.array([-9, -3, 0, 3, 9])) / scale[:, None]
        found = average(given_s, cells, np.column_stack([turns, 0.05 / scale]))
        return found[0].widened(4 * EPS * x * found.value[1]), found.value[1]

    spread = np.sqrt(1 + size * size * variance)
    start = size + _OFFSET + np.abs(levels.normal_point().value) * np.where(upper, spread, -1)
    found = invert(tail, levels.tail, upper, start) - _OFFSET
    return found.where(t.value >= 0, -found).widened((np.abs(found.value) + _OFFSET) * np.nan_to_num(t.error / size))


def capability(n: Ints, estimate: Approx, levels: Probabilities) -> Approx:
    """Limits for Cpk, when sigma is estimated by the standard deviation of the n observations."""
    scale = 3 * Approx.within(n).sqrt()
    return _centre(_over_the_sd(n), 0.5 / (n - 1), estimate * scale, levels) / scale


def capability_within(
    distributions: EstimateDistributions, readings: Ints, estimate: Approx, levels: Probabilities
) -> Approx:
    """Limits for Cpk, when the estimate of sigma has these distributions and the mean uses every observation."""

    def average(function: Callable[[Ints, Floats], Floats], cells: Ints, features: Floats) -> Approx:
        return distributions.average(function, cells, features, steepness=1 / distributions.sd[cells])

    scale = 3 * Approx.within(readings).sqrt()
    return _centre(average, distributions.sd**2, estimate * scale, levels) / scale


def potential(n: Ints, estimate: Approx, levels: Probabilities) -> Approx:
    """Limits for Cp, which is its estimate times s over sigma."""
    return estimate * chi.quantile(n - 1.0, levels.tail, levels.upper)


def potential_within(
    distributions: EstimateDistributions, readings: Ints, estimate: Approx, levels: Probabilities
) -> Approx:
    """Limits for Cp, when sigma is estimated with these distributions."""
    return estimate * distributions.quantile(levels.tail, levels.upper)


def variation(n: Ints, estimate: Approx, levels: Probabilities) -> Approx:
    """Limits for the coefficient of variation. A limit is infinite if the mean does not differ significantly from 0."""
    root = Approx.within(n).sqrt()
    centre = _centre(_over_the_sd(n), 0.5 / (n - 1), root / estimate, levels.mirrored())
    return (root / centre).where(centre.value + centre.error > 0, Approx(np.array(np.inf), np.array(0.0)))


def tail_of_cp_estimate(n: Ints, estimate: Approx, true: Approx) -> Approx:
    """The probability that n observations give at least this estimate of Cp, when the true one is as given."""
    ratio = true / estimate
    found, density = chi.tail_and_density(n - 1.0, ratio.value, np.full(n.size, False))
    return found.widened(density * ratio.error)


def tail_of_cpk_estimate(n: Ints, estimate: Approx, true: Approx) -> Approx:
    """The probability that n observations give at least this estimate of Cpk, when the true one is as given."""
    centre, t = (3 * Approx.within(n).sqrt() * index for index in (true, estimate))
    found, density = student.noncentral_tail(n - 1.0, centre.value, t.value, np.ones(n.size))
    return found.widened(2 * density * (centre.error + t.error))
