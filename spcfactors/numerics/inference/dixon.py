"""Dixon's ratio r_ji = (x(n) - x(n-j)) / (x(n) - x(1+i)).

Given a = x(1+i) and b = x(n), it exceeds r when fewer than j of the points between them lie above
b - r (b - a). That binomial sum is integrated over a and b - a.
"""

import math
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints, groups
from spcfactors.numerics.tools.quadrature import composite
from spcfactors.numerics.tools.roots import invert

# How far a and the gap b - a are followed, in sigmas. At n = 1,000, under 1e-22 lies below a = -11 or beyond a gap of
# 16, where the last panel ends. And a passes 7 only if two or more observations do, which is as rare.
_LEAST_A, _MOST_A, _MOST_GAP = -11, 7, 17
# The gap has panels 2 sigmas wide, with so many nodes and 2 log n more, as its density sharpens with n.
_PANEL_WIDTH, _PANEL_NODES = 2.0, 13
# The step in a, over the root of 1 + log n, which is about how the extreme's standard deviation falls.
_STEP = 0.3
# The fine rule has this many times the nodes each way. The difference between the two is the error.
_FINER = 1.25


class _EndsGrid(NamedTuple):
    """Nodes over a and b - a, with the normal tails below a and above b, and the weight of each."""

    a: Floats
    gap: Floats
    below_a: Floats
    above_b: Floats
    weight: Floats


def _grid(n: int, i: int, least: float, fine: bool) -> _EndsGrid:
    """Lay a coarse or a fine rule over a and b - a. Nodes with less than `least` of the probability are left out."""
    density = _FINER if fine else 1
    step = _STEP / density / math.sqrt(math.log(n) + 1)
    order = math.ceil(density * (_PANEL_NODES + 2 * math.log(n)))
    gap, widths = composite(np.arange(0, _MOST_GAP, _PANEL_WIDTH), order)
    a = step * np.arange(math.floor(_LEAST_A / step), math.ceil(_MOST_A / step))[:, None]
    below, above = special.ndtr(a), special.ndtr(-a - gap)
    count = math.perm(n, i + 2) / math.factorial(i)
    weight = count * below**i * normal.pdf(a) * normal.pdf(a + gap) * widths * step
    kept = weight * np.maximum(1 - below - above, 0) ** (n - i - 2) > least
    return _EndsGrid(*(np.broadcast_to(array, kept.shape)[kept] for array in (a, gap, below, above, weight)))


def _tail(grid: _EndsGrid, between: int, j: int, odds: float) -> tuple[float, float]:
    """P(ratio > r) at r = odds/(1 + odds), and its slope against the odds."""
    cut = grid.a + grid.gap / (1 + odds)
    above_cut = special.ndtr(-cut)
    high = np.maximum(above_cut - grid.above_b, 0)
    log_low = np.log1p(-np.minimum(grid.below_a + above_cut, 1))
    fewest = np.exp((between - j) * log_low) if between > j else np.ones_like(log_low)
    low = np.exp(log_low)
    tail = sum(math.comb(between, k) * low ** (j - k) * high**k for k in range(j)) * fewest
    slope = between * math.comb(between - 1, j - 1) * fewest * high ** (j - 1) * normal.pdf(cut) * grid.gap
    return float(tail @ grid.weight), float(slope @ grid.weight) / (1 + odds) ** 2


def _points(n: int, j: int, i: int, tails: Floats) -> Approx:
    coarse, fine = (_grid(n, i, 1e-19 * tails.min(), is_fine) for is_fine in (False, True))
    between = n - i - 2

    def on_coarse(_: Ints, odds: Floats) -> tuple[Approx, Floats]:
        tail, slope = np.array([_tail(coarse, between, j, x) for x in odds.tolist()]).T
        # A difference of two normal tails has an absolute error, which acts as one in r.
        return Approx.within(tail, relative=40 * EPS, absolute=4 * EPS * slope * (1 + odds) ** 2), slope

    # A rough fit to the odds, which only starts the search.
    start = (0.3 * j - 0.4 * np.log(tails)) / math.log(between + 1) ** 1.2
    odds = invert(on_coarse, tails, np.full(tails.size, True), start)
    tail, slope = np.array([_tail(fine, between, j, x) for x in odds.value.tolist()]).T
    step = (tail - tails) / slope
    return 1 - 1 / (1 + Approx(odds.value + step, odds.error + np.abs(step)))


def points(j: int, i: int, n: Ints, tails: Floats) -> Approx:
    found = Approx.zeros(n.size)
    for size, cells in groups(n):
        found[cells] = _points(size, j, i, tails[cells])
    return found


def usual_points(n: Ints, tails: Floats) -> Approx:
    """Upper points of the ratio that Dixon chose for each n: r10 to n = 7, r11 to 10, r21 to 13, and then r22."""
    found = Approx.zeros(n.size)
    for size, cells in groups(n):
        found[cells] = _points(size, 1 if size <= 10 else 2, 0 if size <= 7 else 1 if size <= 13 else 2, tails[cells])
    return found
