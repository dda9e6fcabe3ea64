"""The first four moments of the normal range: the notes' double integral (5), on one grid to a band of n."""

from functools import cache

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.ranges import range_grid
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints, blocks, groups
from spcfactors.numerics.tools.interpolation import Interpolant
from spcfactors.numerics.tools.moments import Moments, from_central, weighted_moments
from spcfactors.numerics.tools.quadrature import composite

# With more sample sizes than this in a band, interpolating in log n is quicker.
_INTERPOLATE_FROM = 150


@cache
def _grid(band: int) -> tuple[Floats, Ints, Floats, Floats]:
    """The w nodes, where each one's run of t nodes starts, and log B and the weight at every node."""
    low_n, high_n = range_grid.band_limits(band)
    depth = range_grid.DOUBLE_DEPTH
    w, w_weights = composite(range_grid.panel_edges(band, depth), 20)
    u = w / 2
    step = range_grid.step(high_n, u, depth)
    counts = np.ceil(range_grid.pdf_reach(low_n, u, depth) / step).astype(int)
    starts = np.cumsum(counts) - counts
    row = np.repeat(np.arange(w.size), counts)
    t = (np.arange(row.size) - starts[row] + 0.5) * step[row]
    weights = (w_weights * step)[row] * np.exp(-t * t - u[row] ** 2)
    return w, starts, normal.log_interval(t, u[row]), weights


def _central(band: int, n: Floats) -> Floats:
    w, starts, log_b, weights = _grid(band)
    result = np.empty((4, n.size))
    for part in blocks(n.size, 16):
        terms = np.outer(n[part] - 2, log_b)
        np.exp(np.maximum(terms, -300, out=terms), out=terms)
        terms *= weights
        result[:, part] = weighted_moments(w, np.add.reduceat(terms, starts, axis=1))
    return result


def _interpolated(band: int, n: Floats) -> Floats:
    low, high = range_grid.band_limits(band)
    edges = [0, np.log(high / low)]

    # The four fits mostly ask for the same nodes.
    at_nodes = cache(lambda nodes: _central(band, low * np.exp(nodes)))

    def moment(order: int) -> Floats:
        return Interpolant(lambda y: at_nodes(tuple(y))[order], edges)(np.log(n / low))

    return np.array([moment(order) for order in range(4)])


def moments(n: Ints) -> Moments[Approx]:
    sizes, cell = np.unique(n, return_inverse=True)
    central = np.empty((4, sizes.size))
    for band, members in groups(range_grid.band_of(sizes)):
        method = _interpolated if members.size > _INTERPOLATE_FROM else _central
        central[:, members] = method(band, sizes[members].astype(float))
    mean, second, third, fourth = central[:, cell]
    # Rounding in the nodes is relative to the mean, and each central moment feels it through the spread.
    blur = EPS * (12 + 2 * mean / np.sqrt(second))
    return from_central(
        Approx.within(mean, relative=6 * EPS),
        Approx.within(second, relative=blur),
        Approx.within(third, absolute=3 * blur * second**1.5),
        Approx.within(fourth, relative=3 * blur),
    )
