"""Normal tolerance factors: mean +- k s covers a proportion of the population with a given confidence."""

import numpy as np

from spcfactors.numerics.distributions import chi, inverses, normal, student
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Floats, Ints, blocks
from spcfactors.numerics.tools.roots import invert

# Trapezoid nodes for the standardised sample mean; phi(12) is 2e-32.
_STEP = 0.05
_MEANS = (np.arange(240) + 0.5) * _STEP


def _half_width(centre: Floats, coverage: Probabilities) -> Approx:
    """The r with P(|Z - centre| < r) = coverage."""

    def mass(cells: Ints, r: Floats) -> tuple[Approx, Floats]:
        at = centre[cells]
        log_inside = normal.log_interval(at, r)
        found = np.where(coverage.upper[cells], -np.expm1(log_inside), np.exp(log_inside))
        return Approx.within(found, relative=EPS * (4 + np.abs(np.log(found)))), normal.pdf(at - r) + normal.pdf(at + r)

    centred = np.where(coverage.upper, -inverses.normal_start(coverage.tail / 2), normal.SQRT_2PI / 2 * coverage.tail)
    start = np.maximum(centred, centre + coverage.normal_point().value)
    return invert(mass, coverage.tail, coverage.upper, start)


def wald_wolfowitz(n: Ints, coverage: Probabilities, confidence: Probabilities) -> Approx:
    """Wald and Wolfowitz's approximate two-sided factor: JKB (13.105), for s with divisor n - 1."""
    return _half_width(1 / np.sqrt(n), coverage) / chi.quantile(n - 1.0, confidence.tail, ~confidence.upper)


def two_sided(n: Ints, coverage: Probabilities, confidence: Probabilities) -> Approx:
    result = Approx.zeros(n.size)
    for part in blocks(n.size, 128):
        result[part] = _two_sided(n[part], coverage[part], confidence[part])
    return result


def _two_sided(n: Ints, coverage: Probabilities, confidence: Probabilities) -> Approx:
    """Solve for k. The confidence is E[P(k s > r(mean))], where r(mean) is the half-width that just covers."""
    _, first, row = np.unique(np.c_[n, coverage.tail, coverage.upper], axis=0, return_index=True, return_inverse=True)
    centres = _MEANS / np.sqrt(n[first, None])
    needed = _half_width(centres.ravel(), coverage[np.repeat(first, _MEANS.size)]).value.reshape(centres.shape)
    needed, weights = needed[row.ravel()], 2 * _STEP * normal.pdf(_MEANS)
    distribution = chi.LogGamma((n - 1) / 2)

    def confidence_at(cells: Ints, k: Floats) -> tuple[Approx, Floats]:
        ratio, shape, miss = needed[cells] / k[:, None], distribution.shape[cells, None], confidence.upper[cells]
        x, terms = shape * ratio**2, np.empty_like(ratio)
        terms[miss], terms[~miss] = special.gammainc(shape[miss], x[miss]), special.gammaincc(shape[~miss], x[~miss])
        total, slope = terms @ weights, 2 * distribution.density(cells[:, None], 2 * np.log(ratio)) @ weights
        # Every third node is a midpoint rule too; tripling the density at least squares its error.
        coarse = 3 * terms[:, 1::3] @ weights[1::3]
        truncation = total * np.abs(coarse / total - 1) ** 2
        # The errors measured in SciPy's incomplete gamma, and the rounding of the half-widths.
        noise = EPS * (np.where(total > 0.1, 128, 16) + 4 * np.minimum(shape[:, 0], 200)) * total + 6 * EPS * slope
        return Approx(total, truncation + noise), slope / k

    start = wald_wolfowitz(n, coverage, confidence).value
    return invert(confidence_at, confidence.tail, confidence.upper, start)


def one_sided(n: Ints, coverage: Probabilities, confidence: Probabilities) -> Approx:
    """The exact one-sided factor, JKB (13.107): k sqrt(n) is a quantile of noncentral t, which may be negative."""
    point = coverage.normal_point()
    df, centre = n - 1.0, point.value * np.sqrt(n)
    # P(T < 0) = Phi(-centre) tells the sign; a negative quantile is a positive one of -T.
    sign = np.sign(confidence.normal_point().value + centre)
    upper = confidence.upper == (sign > 0)
    side, live = np.where(upper, 1.0, -1.0), np.flatnonzero(sign)

    def tail(cells: Ints, t: Floats) -> tuple[Approx, Floats]:
        at = live[cells]
        return student.noncentral_tail(df[at], (sign * centre)[at], t, side[at])

    start = np.abs(confidence.normal_point().value * np.sqrt(1 + centre**2 / (2 * df)) + centre) + 1e-3
    t = Approx.zeros(n.size)
    if live.size:
        t[live] = invert(tail, confidence.tail[live], upper[live], start[live])
    k = t * Approx.within(sign) / Approx.within(n).sqrt()
    return k.widened(np.abs(k.value) * 8 * EPS + np.where(sign, point.error, 0))


def extremes_fall_short(n: Ints, coverage: Probabilities, sides: int) -> Approx:
    """The probability that the extremes of n observations hold less than the coverage, after Wilks (1941).

    With one side, that the largest alone does.
    """
    outside = np.where(coverage.upper, coverage.tail, 1 - coverage.tail)
    log_share = np.where(coverage.upper, np.log1p(-coverage.tail), np.log(coverage.tail))
    exponent = n * log_share if sides == 1 else (n - 1) * log_share + np.log1p((n - 1) * outside)
    return Approx.within(np.exp(exponent), relative=4 * EPS * (1 - n * log_share), absolute=UNDERFLOW)
