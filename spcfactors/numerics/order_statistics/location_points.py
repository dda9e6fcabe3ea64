"""Percentage points of the median and of the largest of n standard normal observations.

With k = ceil(n/2), the median of an odd sample is X(k). That of an even one is at most x if X(k) = u <= x and one of
the k larger observations is below 2x - u. So either tail is one integral over the density of X(k).
"""

import numpy as np

from spcfactors.numerics.distributions import chi, inverses, normal
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert

# Distances below x at which the integrand turns: in units of 1/n for the gap between the middle two, and of
# 1/sqrt(n) for X(k) itself. Beyond the last, less than 1e-40 of the tail is left.
_GAPS, _DEPTHS = np.array([0.0, 2.0, 10.0, 50.0]), np.array([1.0, 4.0, 18.0])


def _tail_and_density(n: Ints, size: Floats) -> tuple[Approx, Floats]:
    """Return P(median <= -size), and the density there."""
    k, is_even = (n + 1) // 2, n % 2 == 0
    # k C(2k, k) / 4^k, by way of c4, so that nothing overflows.
    count = np.exp(chi.log_c4(2.0 * k).value) * np.sqrt(k / np.pi)

    def of_middle(cells: Ints, u: Floats) -> Floats:
        """The density of X(k) at u <= 0."""
        below, central = normal.sf(-u), normal.central(u)
        log_both = np.where(below > 0.2, np.log1p(-central * central), np.log(4 * below * (1 - below)))
        rest = np.where(is_even[cells], 4 * (1 - below), 2)
        return np.asarray(count[cells] * np.exp((k[cells] - 1) * log_both) * rest * normal.pdf(u))

    def integrand(cells: Ints, gap: Floats) -> Floats:
        centre = np.broadcast_to(size[cells], gap.shape)
        density, above = of_middle(cells, -centre - gap), 1 - normal.sf(centre + gap)
        log_none = np.log1p(-np.minimum(np.exp(normal.log_interval(centre, gap)) / above, 1 - EPS))
        rate = 2 * k[cells] * np.exp((k[cells] - 1) * log_none) * normal.pdf(gap - centre) / above
        some = np.where(is_even[cells], -np.expm1(k[cells] * log_none), 1)
        return np.where(density > 0, [density * some, density * rate * is_even[cells]], 0)

    reach = _DEPTHS / np.sqrt(n)[:, None]
    edges = np.minimum(np.column_stack([_GAPS / n[:, None], reach]), reach[:, -1:])
    found = integrate(integrand, edges, noise=64 * EPS)
    tail, density = found[0], np.where(is_even, found.value[1], of_middle(np.arange(n.size), -size))
    return tail.widened(16 * EPS * (special.entr(tail.value) + size * density)), density


def of_median(n: Ints, levels: Probabilities) -> Approx:
    sizes, cells = Approx.zeros(n.size), np.flatnonzero(levels.inner > 0)
    if not cells.size:
        return sizes
    start = np.abs(levels[cells].normal_point().value) * np.sqrt(np.pi / 2 / (n[cells] + 1))
    sizes[cells] = invert(
        lambda some, size: _tail_and_density(n[cells][some], size), levels.tail[cells], np.full(cells.size, True), start
    )
    return levels.signed(sizes)


def of_maximum(n: Ints, levels: Probabilities) -> Approx:
    """Solve Phi(x)^n = p."""
    log_below = np.where(levels.upper, np.log1p(-levels.tail), np.log(levels.tail)) / n
    below, above = np.exp(log_below), -np.expm1(log_below)
    tail = np.minimum(below, above)
    size = inverses.normal_size(tail, np.abs(below - above))
    size = size.widened(EPS * (4 + 2 * np.abs(log_below)) * tail / normal.pdf(size.value))
    return size.where(below > above, -size)
