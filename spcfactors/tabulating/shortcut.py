"""Long tables of a quantity that is smooth in a size: compute a few sizes, and interpolate between them.

No test of the nodes can see a peak that lies between two of them. So a quantity is interpolated only if it gives a
`Reason` why it has none. The result is rough, but carries its error. Where that leaves many digits in doubt, it
interpolates again over fewer sizes. Any cell that is still in doubt is then computed in full.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Bools, Floats, Ints

# Below this size, Dixon's ratio changes, and Grubbs' terms set in one by one with kinks of over 1e-11.
_LEAST_SIZE = 36
# A stretch of sizes spans at most this ratio, and has no larger gap than the next. Its nodes then give 12 figures.
_WIDEST, _LARGEST_GAP = 7.0, 1.25
_NODES = 15
_WORTHWHILE = 2 * _NODES
# Leaving out one or two nodes shows the error. With this factor, the true one stayed under a twentieth of it.
_SAFETY = 4
_LEAST_ERROR = 1e-12
# More nodes help only where too few of them cause this many times the error that the nodes' own values do.
_COARSE = 10
# An error above this share of the nodes' spread means that they do not resolve the curve, and is itself no guide.
# In the sweep, the true error passed it only where it was over a fifth.
_UNRESOLVED = 0.01


class Reason(Enum):
    """Why a quantity has no narrow peak along a size. `tests/corners/interpolating.py` sweeps each such claim."""

    # It only rises or only falls, so the nodes on either side bound it. The nodes are checked for that.
    MONOTONE = auto()
    # It is a percentage point, or comes from moments. These move with their distribution, however narrow that
    # distribution is.
    POINT = auto()
    # It is a chart's probability or run length, in which the sizes act only through their roots, their logarithms and
    # the spread of an estimate. It may have a steep step, which the nodes show. But a peak needs a second side, and
    # that comes from the spread, which changes slowly.
    CHART = auto()


class Smooth(NamedTuple):
    """The claim that a quantity may be interpolated along any one of these keys."""

    reason: Reason
    keys: tuple[str, ...]


def _is_monotone(nodes: Approx) -> bool:
    steps = nodes[1:] - nodes[:-1]
    return bool((steps.value >= -steps.error).all() or (steps.value <= steps.error).all())


class Stretch(NamedTuple):
    """Rows that differ only in size. `nodes` are the places among them that are computed in full."""

    rows: Ints
    logs: Floats
    nodes: Ints

    def _weights(self, nodes: Ints) -> Floats:
        """Lagrange's weights, with a row to each of these nodes and a column to each size."""
        x = self.logs[nodes]
        others = (np.delete(x, k) for k in range(x.size))
        return np.array(
            [np.prod((self.logs[:, None] - rest) / (own - rest), 1) for own, rest in zip(x, others, strict=True)]
        )

    def between(self, known: Approx) -> tuple[Approx, bool]:
        """The values at every size, from those at the nodes; and whether closer nodes would give better ones."""
        weights = self._weights(self.nodes)
        full = known.value @ weights
        fewer = [
            np.delete(known.value, left_out) @ self._weights(np.delete(self.nodes, left_out))
            for left_out in ([_NODES // 2], [_NODES // 3, -_NODES // 3])
        ]
        found = Approx.within(full, relative=_LEAST_ERROR, absolute=known.error @ np.abs(weights))
        error = _SAFETY * np.abs(full - fewer).max()
        is_coarse = not error <= _COARSE * found.error.min()
        is_unresolved = is_coarse and not error <= _UNRESOLVED * np.ptp(known.value)
        return found.widened(np.inf if is_unresolved else error), is_coarse

    def bounded(self, known: Approx) -> Approx:
        """The values at every size of a monotone quantity, as the nodes on either side bound them."""
        after = np.searchsorted(self.nodes, np.arange(self.rows.size)).clip(1, _NODES - 1)
        left, right = known[after - 1], known[after]
        return Approx((left.value + right.value) / 2, np.abs(left.value - right.value) / 2 + left.error + right.error)

    def halves(self) -> Iterator["Stretch"]:
        cut = np.searchsorted(self.logs, (self.logs[0] + self.logs[-1]) / 2)
        for part in (slice(cut), slice(cut, None)):
            yield from _if_worthwhile(self.rows[part], self.logs[part])


def _if_worthwhile(rows: Ints, logs: Floats) -> Iterator[Stretch]:
    """Yield the stretch of these rows, with Chebyshev's nodes, if it has enough others."""
    wanted = logs[0] + (logs[-1] - logs[0]) * (1 - np.cos(np.linspace(0, np.pi, _NODES))) / 2
    nodes = np.abs(logs - wanted[:, None]).argmin(1)
    for k in range(1, _NODES):  # whole sizes are too sparse at the low end
        nodes[k] = max(nodes[k], nodes[k - 1] + 1)
    if rows.size >= _WORTHWHILE and nodes[-1] < rows.size:
        yield Stretch(rows, logs, nodes)


def stretches(sizes: Floats, groups: Ints) -> Iterator[Stretch]:
    """Yield the sets of rows that are worth interpolating. `groups` is the same for rows whose other keys agree."""
    order = np.lexsort((sizes, groups))
    order = order[(sizes[order] >= _LEAST_SIZE) & np.isfinite(sizes[order])]
    breaks = (np.diff(groups[order]) != 0) | (sizes[order][1:] > _LARGEST_GAP * sizes[order][:-1])
    for run in np.split(order, np.flatnonzero(breaks) + 1):
        while run.size >= _WORTHWHILE:
            rows, run = np.split(run, [np.searchsorted(sizes[run], _WIDEST * sizes[run[0]], side="right")])
            yield from _if_worthwhile(rows, np.log(sizes[rows]))


class Interpolated:
    """A column in which some rows are computed in full, and the others are interpolated between them."""

    def __init__(
        self,
        approx: Approx,
        is_sharp: Bools,
        found: Sequence[Stretch],
        compute: Callable[[Ints], Approx],
        reason: Reason,
    ) -> None:
        """Interpolate `approx`, which so far holds only the rows computed in full.

        `compute` computes any other rows.
        """
        self.approx, self._is_sharp, self._compute, self._reason = approx, is_sharp, compute, reason
        self._coarse: list[Stretch] = []
        self._fill(found)

    def _fill(self, found: Sequence[Stretch]) -> None:
        for stretch in found:
            nodes = self.approx[stretch.rows[stretch.nodes]]
            if self._reason is Reason.MONOTONE and not _is_monotone(nodes):
                self.sharpen(stretch.rows)
                continue
            values, is_coarse = stretch.between(nodes)
            if self._reason is Reason.MONOTONE:
                values = values.sharper(stretch.bounded(nodes))
            is_rough = ~self._is_sharp[stretch.rows]
            self.approx[stretch.rows[is_rough]] = values[is_rough]
            if is_coarse:
                self._coarse.append(stretch)

    def sharpen(self, rows: Ints) -> None:
        """Compute these rows in full."""
        if (rough := rows[~self._is_sharp[rows]]).size:
            self.approx[rough], self._is_sharp[rough] = self._compute(rough), True

    def narrow(self, rows: Ints) -> bool:
        """Halve each stretch that is too coarse, where that costs less than computing these rows.

        Return whether any was.
        """
        is_wanted = np.zeros_like(self._is_sharp)
        is_wanted[rows] = ~self._is_sharp[rows]
        coarse, self._coarse, halves = self._coarse, [], list[Stretch]()
        for stretch in coarse:
            if np.count_nonzero(is_wanted[stretch.rows]) > _WORTHWHILE:
                halves += stretch.halves()
            else:
                self._coarse.append(stretch)
        if halves:
            self.sharpen(np.sort(np.concatenate([half.rows[half.nodes] for half in halves])))
            self._fill(halves)
        return bool(halves)
