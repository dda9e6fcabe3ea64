"""Means, variances and covariances of standard normal order statistics and upper records."""

import math
from functools import lru_cache

import numpy as np

from spcfactors.numerics.distributions import chi, inverses, normal
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, blocks
from spcfactors.numerics.tools.moments import weighted_moments
from spcfactors.numerics.tools.quadrature import composite

# Covariances are integrated up to this size and at its multiples, and the sizes between come down from those.
# That keeps them within a third of their error estimate.
_INTEGRATED_EVERY = 25
# At n = 100, all the nodes at once take 300 MB. So many stay in the processor's cache.
_NODES_AT_ONCE = 2048


def _lattice(n: int) -> Floats:
    """Trapezoid nodes for one order statistic: the median, with standard deviation 1.25/sqrt(n), is the narrowest."""
    step, reach = min(0.25, 0.62 / math.sqrt(n)), math.sqrt(84 + 2 * math.log(n))
    count = math.ceil(reach / step)
    return step * np.arange(-count, count + 1.0)


@lru_cache(maxsize=16)
def means_and_variances(n: int) -> tuple[Approx, Approx]:
    """The mean and the variance of each of X(1) <= ... <= X(n), by the trapezoid rule on its density."""
    x = _lattice(n)
    log_below, log_above = special.log_ndtr(x), special.log_ndtr(-x)
    below = np.arange((n + 1) // 2)[:, None]
    lower_half = np.empty((2, below.size))
    for part in blocks(below.size, 64):
        log_weights = below[part] * log_below + (n - 1 - below[part]) * log_above - x * x / 2
        log_weights -= log_weights.max(1, keepdims=True)
        lower_half[:, part] = weighted_moments(x, np.exp(np.maximum(log_weights, -200)))[:2]
    mirror = lower_half[:, : n // 2][:, ::-1]
    mean, variance = np.r_[lower_half[0], -mirror[0]], np.r_[lower_half[1], mirror[1]]
    means = Approx.within(mean, absolute=EPS * (16 + 2 * math.sqrt(n)))
    return means.where(2 * np.arange(n) != n - 1, 0), Approx.within(variance, relative=EPS * (24 + n))


@lru_cache(maxsize=128)
def covariances(n: int) -> Approx:
    """The n-by-n covariance matrix of X(1) <= ... <= X(n)."""
    if n <= _INTEGRATED_EVERY or n % _INTEGRATED_EVERY == 0:
        return _integrated_covariances(n)
    # The triangle rule. Strike out one of n + 1 observations: it lay below X(i), between the two, or above X(j).
    larger, means = covariances(n + 1).value, means_and_variances(n + 1)[0].value
    i, j = np.triu_indices(n, 1)
    below, between, above = (i + 1) / (n + 1), (j - i) / (n + 1), (n - j) / (n + 1)
    within = below * larger[i + 1, j + 1] + between * larger[i, j + 1] + above * larger[i, j]
    gaps, variances = np.diff(means), means_and_variances(n)[1].value
    matrix = np.diag(variances)
    matrix[i, j] = matrix[j, i] = within + below * above * gaps[i] * gaps[j]
    return _with_rounding(matrix)


def _with_rounding(matrix: Floats) -> Approx:
    spread = np.sqrt(np.diag(matrix))
    return Approx(matrix, EPS * (24 + len(matrix)) * np.outer(spread, spread))


def _integrated_covariances(n: int) -> Approx:
    """The covariance matrix, from the joint density of X(i) and the gap X(j) - X(i)."""
    means, variances = means_and_variances(n)
    mean = means.value
    # The gap between neighbours is about 2.5/n, and that between others is known to 1/sqrt(n).
    width = min(3.0, 9 / math.sqrt(n))
    gap, gap_weights = composite(np.r_[0, min(width / 3, 20 / n), np.arange(width, 14 + width, width)])
    x = _lattice(n)[:, None]
    weights = normal.pdf(x) * normal.pdf(x + gap) * gap_weights * (x[1] - x[0])
    matters = weights > 1e-20 / n**2
    low, gap = np.broadcast_to(x, weights.shape)[matters], np.broadcast_to(gap, weights.shape)[matters]
    high, weights = low + gap, weights[matters]

    def powers(log_base: Floats) -> Floats:
        # The floor keeps products clear of slow subnormal numbers.
        return np.asarray(np.exp(np.maximum(np.outer(np.arange(n - 1), log_base), -230)))

    # Cov(i, j) = Cov(n + 1 - j, n + 1 - i), so only pairs with i + j <= n + 1 are integrated.
    partners = [np.arange(i + 1, n - i) for i in range(n // 2)]
    integrals = [np.zeros((j.size, 3)) for j in partners]
    for part in blocks(low.size, _NODES_AT_ONCE):
        below, above = powers(special.log_ndtr(low[part])), powers(special.log_ndtr(-high[part]))
        between = powers(normal.log_interval(low[part] + gap[part] / 2, gap[part] / 2))
        for i, j in enumerate(partners):
            outer, deviation = weights[part] * below[i], low[part] - mean[i]
            density = between[: j.size] * above[n - 1 - j]
            integrals[i] += density @ np.c_[outer, outer * deviation, outer * deviation * high[part]]
    matrix = np.diag(variances.value)
    for i, j in enumerate(partners):
        mass, first, mixed = integrals[i].T
        matrix[i, j] = matrix[j, i] = (mixed - mean[j] * first) / mass
        matrix[n - 1 - j, n - 1 - i] = matrix[n - 1 - i, n - 1 - j] = matrix[i, j]
    return _with_rounding(matrix)


def _record_value(total: Floats) -> Approx:
    """The record X at which -log(1 - Phi(X)) is `total`. For the i-th, that is a sum of i exponentials: JKB (13.30)."""
    return inverses.normal_of_log_tail(total)


def _gamma_rule(shapes: Floats) -> tuple[Floats, Floats]:
    """Nodes G, shared by gamma variables of these shapes, and a row of weights for each."""
    largest = shapes.max()
    step = min(0.15, 0.55 / math.sqrt(largest))
    start = math.log(shapes.min()) - 46 / shapes.min() - math.sqrt(92 / shapes.min())
    log_g = step * np.arange(start // step, math.log(largest + 10 * math.sqrt(largest) + 46) / step)
    weights = chi.LogGamma(shapes).density(np.arange(shapes.size)[:, None], log_g - np.log(shapes)[:, None])
    return np.exp(log_g), weights / weights.sum(1, keepdims=True)


def record_means_and_variances(count: int) -> tuple[Approx, Approx]:
    shapes, found = np.arange(1.0, count + 1), np.empty((3, count))
    for part in blocks(count, 64):
        g, weights = _gamma_rule(shapes[part])
        records = _record_value(g)
        found[:2, part], found[2, part] = weighted_moments(records.value, weights)[:2], weights @ records.error
    blur = found[2] + EPS * (20 + 12 * np.abs(found[0]))
    return Approx(found[0], blur).where(shapes > 1, 0), Approx(found[1], 2 * blur)


def record_covariances(count: int) -> Approx:
    means, variances = record_means_and_variances(count)
    g, weights = _gamma_rule(np.arange(1.0, count + 1))
    # mixed[i, d] = E[(X_i - its mean) X_(i+d+1)]: the later record adds d + 1 more exponentials.
    centred = weights * (_record_value(g).value - means.value[:, None])
    later = _record_value(g[:, None] + g).value @ weights.T
    mixed = centred @ later - centred.sum(1)[:, None] * (weights @ later)
    matrix = np.diag(variances.value)
    i, j = np.triu_indices(count, 1)
    matrix[i, j] = matrix[j, i] = mixed[i, j - i - 1]
    return Approx(matrix, np.maximum.outer(variances.error, variances.error))
