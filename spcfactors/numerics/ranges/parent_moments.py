"""The first four moments of the range from any parent.

With u = F(min) and v = 1 - F(max), the joint density is n (n - 1) (1 - u - v)^(n-2) whatever the
parent. The triangle is cut at the median, where a parent may have a kink, into a square (one extreme
on each side) and two small triangles (both on one side). Each takes a tanh-sinh product rule.
"""

import numpy as np

from spcfactors.numerics.distributions.continuous_parents import Parent
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints, blocks, groups
from spcfactors.numerics.tools.moments import Moments, from_central, weighted_moments

# Past this n, both extremes fall on one side of the median with probability under 1e-24.
_ONE_SIDED_UP_TO = 80


def _tanh_sinh(step: float, least: float) -> tuple[Floats, Floats]:
    """Nodes and weights on (0, 1), reaching down to `least`."""
    tau = np.arange(-np.ceil(np.arcsinh(-np.log(least) / np.pi) / step), 3.2 / step) * step
    odds = np.exp(-np.pi * np.sinh(tau))
    nodes = 1 / (1 + odds)
    return nodes, step * np.pi * np.cosh(tau) * nodes * (odds / (1 + odds))


def _grid(parent: Parent, high_n: int, step: float, least: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The range, the error of the points that it is made from, log(1 - u - v) and the weight at each node."""
    # The extremes lie near 1/n, where the nodes are log n times sparser than at the middle.
    nodes, weights = _tanh_sinh(step / max(5.0, np.log(high_n) + 1.5), least)
    u, du = nodes / 2, weights / 2
    low, high = parent.ppf(u), parent.isf(u)
    pieces = [(high - low.reshaped((-1, 1)), np.log1p(-u - u[:, None]), du * du[:, None])]
    if high_n <= 2 * _ONE_SIDED_UP_TO:
        share, d_share = _tanh_sinh(step / 2.5, least)
        inner, d_inner = share[:, None] / 2, d_share[:, None] / 2
        outer = np.maximum(inner * share, least / 2)
        ranges = [parent.isf(outer) - parent.isf(inner)]
        ranges.append(ranges[0] if parent.symmetric else parent.ppf(inner) - parent.ppf(outer))
        pieces += [(w, np.log(inner) + np.log1p(-share), d_inner * inner * d_share) for w in ranges]
    columns = zip(*((w.value, w.error, *others) for w, *others in pieces), strict=True)
    w, error, log_inside, weight = (np.concatenate([piece.ravel() for piece in column]) for column in columns)
    return w / parent.sd, error / parent.sd, np.fmax(log_inside, -50), weight


def _central(parent: Parent, n: Ints, order: int, step: float, least: float) -> Floats:
    """A row for each central moment, and a last one for the mean error of the range."""
    result = np.empty((5, n.size))
    for _, members in groups(np.asarray(n > 2 * _ONE_SIDED_UP_TO, dtype=int)):
        sizes = n[members]
        w, error, log_inside, weight = _grid(parent, int(sizes.max()), step, least)
        size = np.log(weight) + (sizes.min() - 2) * log_inside + order * np.log1p(np.abs(w))
        matters = size > -52 - 2 * np.log(sizes.max())
        w, error, log_inside, weight = w[matters], error[matters], log_inside[matters], weight[matters]
        for part in blocks(sizes.size, 4):
            masses = weight * np.exp(np.outer(sizes[part] - 2, log_inside))
            result[:4, members[part]] = weighted_moments(w, masses)
            result[4, members[part]] = masses @ error / masses.sum(1)
    return result


def moments(parent: Parent, n: Ints, order: int) -> Moments[Approx]:
    """Return the moments of a parent's range up to `order`, which must exist. Any higher ones are not valid."""
    sizes, cell = np.unique(n, return_inverse=True)
    # The two rules differ in their cut-off too, which matters when a moment only just exists.
    coarse = _central(parent, sizes, order, 0.24, 1e-220)[:4, cell]
    fine, (solving_error,) = np.split(_central(parent, sizes, order, 0.2, 1e-260)[:, cell], [4])
    mean, spread = fine[0], np.sqrt(fine[1])
    blur = solving_error + (parent.point_noise + 3 * EPS) * mean + 6 * EPS * parent.mean / parent.sd
    rounding = [blur, 2 * blur * spread, 4 * blur * spread**2, 4 * blur * np.abs(fine[3]) / spread]
    rounding[1:] = [part + 16 * EPS * np.abs(moment) for part, moment in zip(rounding[1:], fine[1:], strict=True)]
    slow_tail = np.where(np.abs(fine - coarse) > 1e-13 * np.abs(fine), 100, 1)
    found = Approx(fine, slow_tail * np.abs(fine - coarse) + np.array(rounding))
    return from_central(found[0], found[1], found[2], found[3])
