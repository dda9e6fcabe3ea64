"""King's (1952) operating characteristic of the X-bar chart, for any number m of subgroups.

    beta0 = G_m(c),   beta = E[G_m(c * mean range / d2)],   c = k / sqrt(1 + n theta^2)

where G_m(c) = P(max |x_i - mean| < c) for m standard normals. Deviations from the mean are
distributed as the sample given a zero sum, so G_m(c) = sqrt(m / 2 pi) * integral of psi(t)^m dt,
with psi the Fourier transform of the normal density cut off at +-c.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np

from spcfactors.numerics.distributions import inverses, normal
from spcfactors.numerics.estimates.subgroup_estimates import charts, from_ranges
from spcfactors.numerics.order_statistics.deviates import extreme_deviate_cdf
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Floats, Ints, groups
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.quadrature import composite, integrate
from spcfactors.numerics.tools.roots import invert, with_slope

# The probability that the chart shows control, given m and the half-width c of its limits.
Control = Callable[[int, Floats], Approx]

# Past the last of these, G is 1 to within 1e-18 for every m allowed.
_C_EDGES = np.array([0, 1.5, 3, 4.5, 6.5, 10.5])
_EXTRAPOLATE_BELOW, _ONE_LOBE_FROM = 12, 32
_PERIODS = (8, 16, 32, 64, 128)


def _log_inside(c: Floats) -> Floats:
    """The logarithm of P(|Z| < c), which is psi(0)."""
    x = c * normal.SQRT_HALF
    return np.asarray(np.where(c < 1, np.log(special.erf(x)), np.log1p(-special.erfc(x))))


def _psi_power(m: int, c: Floats, t: Floats) -> Floats:
    """The m-th power of psi(t) / psi(0)."""
    cut = (np.exp(-c * c / 2 + 1j * c * t) * special.wofz((t + 1j * c) * normal.SQRT_HALF)).real
    power: Floats = ((np.exp(-t * t / 2) - cut) / special.erf(c * normal.SQRT_HALF)) ** m
    # Near 1 the power would magnify the rounding, so integrate the ratio's shortfall from 1 instead.
    row, column = np.nonzero(t * np.minimum(c, 1.7) < 2.2)
    x, dx = composite(c * np.array([0, 0.4, 1]), 20)
    weights = normal.pdf(x) * dx
    weights /= weights.sum(1, keepdims=True)
    shortfall = (2 * np.sin(t[row, column, None] * x[row] / 2) ** 2 * weights[row]).sum(1)
    power[row, column] = np.exp(m * np.log1p(-shortfall))
    return power


def _scaled_directly(m: int, c: Floats) -> Floats:
    """G_m(c) / psi(0)^(m-1), which lies between 1 and 1.4 however small G is.

    The trapezoid rule is exact once 2 pi/step covers the support of the sum; only its tail is cut.
    """
    c = c[:, None]
    support: Floats
    if m >= _ONE_LOBE_FROM:
        support, count = 10 * math.sqrt(m) * np.minimum(c, 1), 64
    else:
        support, count = m * c, m * _PERIODS[-1 if m < _EXTRAPOLATE_BELOW else 0]
    step = math.tau / support
    terms = _psi_power(m, c, step * np.arange(count + 1))
    terms[:, 0] /= 2
    total = terms.sum(1)
    if m < _EXTRAPOLATE_BELOW:
        # Summed over K whole periods, the remainder is a series in 1/K from the power m - 1 up.
        sums = [-terms[:, m * periods + 1 :].sum(1) for periods in _PERIODS]
        for power in range(m - 1, m - 2 + len(_PERIODS)):
            sums = [b + (b - a) / (2**power - 1) for a, b in pairwise(sums)]
        total += sums[0]
    return np.asarray(2 * total * (step * special.erf(c * normal.SQRT_HALF))[:, 0] * math.sqrt(m / math.tau))


@lru_cache(maxsize=1024)
def _scaled_fit(m: int) -> Interpolant:
    return Interpolant(lambda c: _scaled_directly(m, c), _C_EDGES)


def all_within(m: int, c: Floats) -> Approx:
    """The probability G_m(c) that m normal values all lie within c of their mean. For m = 2 it is King's (5.1)."""
    if m == 2:
        return Approx.within(special.erf(c), relative=2e-14)
    exponent = np.maximum((m - 1) * _log_inside(c), -800)
    value = np.minimum(_scaled_fit(m)(c) * np.exp(exponent), 1)
    return Approx.within(value, relative=2e-14 - EPS * (4 + np.minimum(c, 6) ** 2) * exponent, absolute=UNDERFLOW)


def none_above(m: int, c: Floats) -> Approx:
    """The probability F_m(c) that none of m lies over c above their mean. It bounds G_m from above: King's (5.8)."""
    return extreme_deviate_cdf(m, c)


def sigma_known(control: Control, m: Ints, c: Floats) -> Approx:
    """The probability that the chart shows control, for each m and half-width c."""
    result = Approx.zeros(m.size)
    for count, cells in groups(m):
        result[cells] = control(count, c[cells])
    return result


def _average(control: Control, m: int, n: int, c: Floats) -> Approx:
    ratio = from_ranges(m, n)
    turns = np.clip(_C_EDGES[1:] / c[:, None] - 1, ratio.edges[0], ratio.edges[-1])
    edges = np.column_stack([turns, np.tile(ratio.edges, (c.size, 1))])

    # The density's error is absolute, so the largest value that it multiplies sets the error of the sum.
    reach = float(ratio.edges[-1])
    largest = control(m, c * (1 + reach))
    scale = largest.value + largest.error + UNDERFLOW

    def integrand(cells: Ints, excess: Floats) -> Floats:
        return (control(m, c[cells] * np.maximum(1 + excess, 0)).value / scale[cells] * ratio.density(excess))[None]

    found = integrate(integrand, edges, floor=2e-15)[0]
    # Beyond `reach` lies under 1e-18, falling at least as exp(-40 excess/reach), while G rises at most as ratio^m.
    beyond = 2e-18 * (scale if m / (1 + reach) < 20 / reach else 1)
    return Approx(np.clip(found.value * scale, 0, 1), (found.error + 60 * EPS) * scale + largest.error + beyond)


def sigma_estimated(control: Control, m: Ints, n: Ints, c: Floats) -> Approx:
    """The probability that the chart shows control, averaged over the mean range: King's (3.2)."""
    result = Approx.zeros(m.size)
    for count, size, cells in charts(m, n):
        result[cells] = _average(control, count, size, c[cells])
    return result


def multiple_for_alarm(m: Ints, n: Ints, alarm: float) -> Approx:
    """The k at which a chart of m subgroups in control signals with probability `alarm`."""
    result = Approx.zeros(m.size)
    for count, size, cells in charts(m, n):
        result[cells] = _multiple(count, size, alarm)
    return result


def _multiple(m: int, n: int, alarm: float) -> Approx:
    signal = with_slope(lambda _, k: 1 - _average(all_within, m, n, k))
    return invert(signal, np.array([alarm]), np.array([True]), -inverses.normal_start(np.array([alarm / (2 * m)])))
