"""King's (1952) operating characteristic of the chart for means, for any number m of subgroups.

    beta0 = G_m(c),   beta = E[G_m(c * mean range / d2)],   c = k / sqrt(1 + n theta^2)

where G_m(c) = P(max |x_i - mean| < c) for m standard normals. Deviations from the mean are
distributed as the sample given a zero sum, so G_m(c) = sqrt(m / 2 pi) * integral of psi(t)^m dt,
with psi the Fourier transform of the normal density cut off at +-c.
"""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy import special

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.order_statistics.deviates import extreme_deviate_cdf
from spcfactors.numerics.ranges.mean_range import MeanRange
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints, groups
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert, with_slope

# The probability that the chart shows control, given m and the half-width c of its limits.
Control = Callable[[int, Floats], Approx]

# Past the last of these, G is 1 to within 1e-18 for every m allowed.
_C_EDGES = np.array([0, 1.5, 3, 4.5, 6.5, 10.5])
_EXTRAPOLATE_BELOW, _ONE_LOBE_FROM = 12, 32
_PERIODS = (8, 16, 32, 64, 128)


def _psi_power(m: int, c: Floats, t: Floats) -> Floats:
    cut = (np.exp(-c * c / 2 + 1j * c * t) * special.wofz((t + 1j * c) * normal.SQRT_HALF)).real
    whole = np.exp(-t * t / 2)
    # Where psi is near 1, the m-th power would magnify its rounding.
    near_one = np.exp(m * (np.log1p(-cut / whole) - t * t / 2))
    return np.asarray(np.where(np.abs(cut) < whole / 2, near_one, (whole - cut) ** m))


def _all_within_directly(m: int, c: Floats) -> Floats:
    """The trapezoid rule is exact once 2 pi/step covers the support of the sum; only its tail is cut."""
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
    return np.asarray(2 * total * step[:, 0] * math.sqrt(m / math.tau))


@lru_cache(maxsize=1024)
def _all_within_fit(m: int) -> Interpolant:
    return Interpolant(lambda c: _all_within_directly(m, c), _C_EDGES)


def all_within(m: int, c: Floats) -> Approx:
    """G_m(c). For m = 2 it is King's (5.1)."""
    value = special.erf(c) if m == 2 else np.clip(_all_within_fit(m)(c), 0, 1)
    return Approx.within(value, absolute=2e-14)


def none_above(m: int, c: Floats) -> Approx:
    """F_m(c), which ignores the lower limit and so bounds G_m from above: King's (5.8)."""
    return extreme_deviate_cdf(m, c)


def sigma_known(control: Control, m: Ints, c: Floats) -> Approx:
    result = Approx.zeros(m.size)
    for count, cells in groups(m):
        result[cells] = control(count, c[cells])
    return result


def _average(control: Control, m: int, n: int, c: Floats) -> Approx:
    ratio = MeanRange(m, n)
    turns = np.clip(_C_EDGES[1:] / c[:, None] - 1, ratio.edges[0], ratio.edges[-1])
    edges = np.column_stack([turns, np.tile(ratio.edges, (c.size, 1))])

    def integrand(cells: Ints, excess: Floats) -> Floats:
        return (control(m, c[cells] * np.maximum(1 + excess, 0)).value * ratio.density(excess))[None]

    found = integrate(integrand, edges, floor=2e-15)[0]
    return Approx(np.clip(found.value, 0, 1), found.error + control(m, c).error + 60 * EPS)


def _charts(m: Ints, n: Ints) -> Iterator[tuple[int, int, Ints]]:
    """Each distinct m and n, with its cells; those of one n come together, as they share convolutions."""
    stride = int(m.max()) + 1
    for pair, cells in groups(n * stride + m):
        yield pair % stride, pair // stride, cells


def sigma_estimated(control: Control, m: Ints, n: Ints, c: Floats) -> Approx:
    """King's (3.2)."""
    result = Approx.zeros(m.size)
    for count, size, cells in _charts(m, n):
        result[cells] = _average(control, count, size, c[cells])
    return result


def multiple_for_alarm(m: Ints, n: Ints, alarm: float) -> Approx:
    """The k at which a chart of m subgroups in control signals with probability `alarm`."""
    result = Approx.zeros(m.size)
    for count, size, cells in _charts(m, n):
        result[cells] = _multiple(count, size, alarm)
    return result


def _multiple(m: int, n: int, alarm: float) -> Approx:
    signal = with_slope(lambda _, k: 1 - _average(all_within, m, n, k))
    return invert(signal, np.array([alarm]), np.array([True]), -special.ndtri(np.array([alarm / (2 * m)])))
