"""Long tables of a quantity that is smooth in a size: compute a few sizes, and interpolate between them.

The result is rough, but carries its error. Any cell whose digits that leaves in doubt is then computed in full.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats, Ints

# Below this size, Dixon's ratio changes, and Grubbs' terms set in one by one with kinks of over 1e-11.
_LEAST_SIZE = 36
# A stretch of sizes spans at most this ratio, and has no larger gap than the next. Its nodes then give 12 figures.
_WIDEST, _LARGEST_GAP = 7.0, 1.25
_NODES = 15
_WORTHWHILE = 2 * _NODES
# Leaving out one or two nodes shows the error. With this factor, the true one stayed under a twentieth of it.
_SAFETY = 4
_LEAST_ERROR = 1e-12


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

    def between(self, known: Approx) -> Approx:
        """The values at every size, from those at the nodes."""
        weights = self._weights(self.nodes)
        full = known.value @ weights
        fewer = [
            np.delete(known.value, left_out) @ self._weights(np.delete(self.nodes, left_out))
            for left_out in ([_NODES // 2], [_NODES // 3, -_NODES // 3])
        ]
        error = _SAFETY * np.abs(full - fewer).max() + known.error @ np.abs(weights)
        return Approx.within(full, relative=_LEAST_ERROR, absolute=error)


def stretches(sizes: Floats, groups: Ints) -> Iterator[Stretch]:
    """Yield the sets of rows that are worth interpolating. `groups` is the same for rows whose other keys agree."""
    order = np.lexsort((sizes, groups))
    order = order[(sizes[order] >= _LEAST_SIZE) & np.isfinite(sizes[order])]
    breaks = (np.diff(groups[order]) != 0) | (sizes[order][1:] > _LARGEST_GAP * sizes[order][:-1])
    for run in np.split(order, np.flatnonzero(breaks) + 1):
        while run.size >= _WORTHWHILE:
            rows, run = np.split(run, [np.searchsorted(sizes[run], _WIDEST * sizes[run[0]], side="right")])
            logs = np.log(sizes[rows])
            wanted = logs[0] + (logs[-1] - logs[0]) * (1 - np.cos(np.linspace(0, np.pi, _NODES))) / 2
            nodes = np.abs(logs - wanted[:, None]).argmin(1)
            for k in range(1, _NODES):  # whole sizes are too sparse at the low end
                nodes[k] = max(nodes[k], nodes[k - 1] + 1)
            if rows.size >= _WORTHWHILE and nodes[-1] < rows.size:
                yield Stretch(rows, logs, nodes)
