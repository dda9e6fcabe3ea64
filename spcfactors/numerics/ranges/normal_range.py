"""The distribution of the range of n standard normal observations, for n from 2 to 1,000,000.

With u = w/2, Q = 1 - Phi and B(t) = Q(t - u) - Q(t + u):

    cdf = n * integral of phi(t - u) B^(n-1)                         Cadwell (2)
    pdf = n (n - 1) * integral of phi(t - u) phi(t + u) B^(n-2)      Cadwell (1)
    sf  = n * integral of phi(t - u) (Q(t - u)^(n-1) - B^(n-1))

Each is a trapezoid sum of positive terms, so it keeps its relative accuracy in the tails.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.distributions import inverses, normal
from spcfactors.numerics.distributions.distribution import Distribution
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.ranges import range_grid
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints, blocks, groups
from spcfactors.numerics.tools.roots import invert

# Beyond these the upper tail is below the last place of 1, and below the smallest double.
_CERTAIN, _VANISHED = 20.0, 60.0
_BLOCK = 1024
_ROUGH_DEPTHS = (7.0, 16.0)


class _MidrangeGrid(NamedTuple):
    """Midpoint nodes t > 0, one row for each distinct w of a block; `row` finds a cell's row."""

    t: Floats
    u: Floats
    step: Floats
    near: Floats
    far: Floats
    log_b: Floats
    row: Ints

    def power_sum(self, exponent: Ints, weights: Floats) -> Floats:
        terms = self.log_b[self.row]
        terms *= exponent[:, None]
        # Underflow is slow, and these terms add nothing.
        np.exp(np.maximum(terms, -700, out=terms), out=terms)
        return np.asarray(np.einsum("ij,ij->i", terms, (weights * self.step)[self.row]))


def _lower(grid: _MidrangeGrid, n: Ints) -> Floats:
    return n * grid.power_sum(n - 1, normal.pdf(grid.t - grid.u) + normal.pdf(grid.t + grid.u))


def _density(grid: _MidrangeGrid, n: Ints) -> Floats:
    return n * (n - 1.0) * grid.power_sum(n - 2, np.exp(-(grid.t**2) - grid.u**2) / np.pi)


def _upper(grid: _MidrangeGrid, n: Ints) -> Floats:
    inside = grid.t < grid.u
    beyond = np.where(inside, 1 - grid.near, grid.near)  # Q(t - u)
    log_beyond = np.where(inside, np.log1p(-grid.near), np.log(grid.near))
    # Q(t - u), and Q(t + u) as a share of it, at the nodes t and then at the nodes -t.
    log_q = np.hstack([log_beyond, np.log1p(-grid.far)])
    share = np.hstack([grid.far / beyond, np.where(inside, grid.near, 1 - grid.near) / (1 - grid.far)])
    weights = np.hstack([normal.pdf(grid.t - grid.u), normal.pdf(grid.t + grid.u)]) * grid.step
    others = (n - 1.0)[:, None]
    some_escape = -np.expm1(others * np.log1p(-np.minimum(share, 1))[grid.row])
    all_above = np.exp(np.maximum(others * log_q[grid.row], -700))
    return np.asarray(n * np.einsum("ij,ij,ij->i", all_above, some_escape, weights[grid.row]))


def _sums(
    n: Ints,
    w: Floats,
    reach: Callable[[float, Floats, float], Floats],
    *sums: Callable[[_MidrangeGrid, Ints], Floats],
    depth: float = range_grid.DOUBLE_DEPTH,
) -> Floats:
    result = np.zeros((len(sums), n.size))
    for _, cells in groups(range_grid.band_of(n)):
        cells = cells[np.argsort(w[cells], kind="stable")]
        for part in blocks(cells.size, _BLOCK):
            block = cells[part]
            u, row = np.unique(np.clip(w[block], 1e-305, _VANISHED) / 2, return_inverse=True)
            ends = reach(n[block].min(), u, depth)
            count = int(np.ceil((ends / range_grid.step(n[block].max(), u, depth)).max()))
            step, u = (ends / count)[:, None], u[:, None]
            t = step * (np.arange(count) + 0.5)
            near, far = normal.sf(np.abs(t - u)), normal.sf(t + u)
            grid = _MidrangeGrid(t, u, step, near, far, np.maximum(normal.log_between(t, u, near, far), -1e4), row)
            result[:, block] = [total(grid, n[block]) for total in sums]
    return result


def _estimate(value: Floats, n: Ints, growth: Floats | float = 1.0) -> Approx:
    """Attach an error to a quadrature sum: the rounding of w and the nodes, magnified by the slope of the exponent."""
    size = np.log(n)
    depth = -np.log(np.clip(value, UNDERFLOW, 1))
    return Approx.within(value, relative=EPS * (8 + 3 * size + (3 + size * growth) * depth), absolute=UNDERFLOW)


def cdf(n: Ints, w: Floats) -> Approx:
    value = _sums(n, np.minimum(w, _CERTAIN), range_grid.cdf_reach, _lower)[0]
    return _estimate(np.minimum(value, 1), n, 2.0).where(w > 0, 0)


def pdf(n: Ints, w: Floats) -> Approx:
    value = _sums(n, w, range_grid.pdf_reach, _density)[0]
    return _estimate(value, n, 2.0).widened(value * EPS * w * w).where((w > 0) | (n == 2), 0)


def _below_the_bulk(n: Ints, w: Floats) -> Bools:
    """Mark the cells whose upper tail exceeds about a half, so that 1 - cdf loses nothing."""
    return np.asarray(n * np.log(normal.central(w / 2)) < -1.2)


def tail_and_density(n: Ints, w: Floats, upper: Bools, depth: float = range_grid.DOUBLE_DEPTH) -> tuple[Approx, Floats]:
    direct = np.where(upper, ~_below_the_bulk(n, w), w > _CERTAIN)
    tail, density = Approx.zeros(n.size), np.zeros(n.size)
    value, density[direct] = _sums(n[direct], w[direct], range_grid.sf_reach, _upper, _density, depth=depth)
    tail[direct] = _estimate(value, n[direct], 0.5)
    value, density[~direct] = _sums(n[~direct], w[~direct], range_grid.cdf_reach, _lower, _density, depth=depth)
    tail[~direct] = _estimate(np.minimum(value, 1), n[~direct], 2.0).where(w[~direct] > 0, 0)
    return tail.where(direct == upper, 1 - tail), density


def sf(n: Ints, w: Floats) -> Approx:
    return tail_and_density(n, w, np.full(n.shape, True))[0]


def _first_guess(n: Ints, tail: Floats, upper: Bools) -> Floats:
    """A quantile to within a few percent. It affects the number of Newton steps, and never the result."""
    # F(w) is a little above B(0)^(n-1), since the sample need not be centred on zero.
    log_b = np.where(upper, np.log1p(-tail), np.log(tail)) / (n - 1)
    outside = np.clip(-np.expm1(log_b) / 2, 1e-305, 0.5)
    u = np.where(log_b < -5, np.exp(log_b) * 1.25, inverses.normal_size(outside, np.exp(log_b)).value)
    bulk = 2 * u * (1 - 0.36 / n**0.25 / (1 + 0.5 * u) - 0.25 * u * u / (n + 2 + u * u))
    # Far up, the range is large because one of the n (n - 1) differences is.
    pairs = np.clip(tail / (n * (n - 1.0)), 1e-305, 0.5)
    far_out = np.sqrt(2) * inverses.normal_size(pairs, 1 - 2 * pairs).value
    return np.asarray(np.where(upper & (tail < 0.06), far_out * (1 - 0.07 * tail**0.3), bulk))


def quantile(n: Ints, tail: Floats, upper: Bools) -> Approx:
    start = _first_guess(n, tail, upper)
    # Newton's first steps need few digits, and so few nodes.
    for depth in _ROUGH_DEPTHS:
        found, density = tail_and_density(n, start, upper, depth)
        step = np.log(found.value / tail) * np.where(upper, 1, -1) * found.value / (density * start)
        start = start * np.exp(np.clip(np.nan_to_num(step), -0.25, 0.25))
    return invert(lambda cells, w: tail_and_density(n[cells], w, upper[cells]), tail, upper, start)


class NormalRange(Distribution):
    def tail_and_density(self, n: Ints, x: Floats, upper: Bools) -> tuple[Approx, Approx]:
        tail, density = tail_and_density(n, x, upper)
        return tail, Approx.within(density, relative=1e-6)

    def tail(self, n: Ints, x: Floats, upper: bool) -> Approx:
        return sf(n, x) if upper else cdf(n, x)

    def density(self, n: Ints, x: Floats) -> Approx:
        return pdf(n, x)

    def quantile(self, n: Ints, tail: Floats, upper: Bools) -> Approx:
        return quantile(n, tail, upper)


def points(n: Ints, levels: Probabilities) -> Approx:
    return quantile(n, levels.tail, levels.upper)
