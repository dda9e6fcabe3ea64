"""Quadrature for the moving-range test, which lets a point lie only within a band of +-W about the one before.

A density then has kinks at W from each zone's edge, and at W from those. Panels break at them all, so the panels
repeat with period W, and the band about a node ends exactly at a node of another panel.
"""

import math
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.tools.arrays import Floats, Ints
from spcfactors.numerics.tools.quadrature import gauss_legendre, legendre

# In sigmas. Across a wider panel the normal density needs more nodes than two panels do.
_WIDEST_PANEL = 2.0


class Band(NamedTuple):
    """Ordered quadrature nodes, with the weights that integrate a density over a band about each node."""

    x: Floats
    weights: Floats
    zone: Ints
    # rising[i, j] is the weight of node i in the integral from x[j] - W to x[j]; falling, from x[j] to x[j] + W.
    rising: Floats
    falling: Floats


@cache
def _partial_weights(order: int) -> Floats:
    """The matrix whose entry [i, j] is the weight of node i in the integral from -1 to node j."""
    nodes, weights = gauss_legendre(order)
    p = legendre(order, nodes)
    integrals = np.vstack([nodes + 1, p[2:] - p[:-2]]) / 2  # of (k + 1/2) P_k
    return np.asarray((p[:-1] * weights).T @ integrals)


def _one_period(edges: tuple[float, ...], width: float) -> Floats:
    """The ends of the panels from 0 to W."""
    marks = np.unique([0, width, *(np.array(edges) - edges[0]) % width])
    cuts = [np.linspace(a, b, math.ceil((b - a) / _WIDEST_PANEL), endpoint=False) for a, b in pairwise(marks)]
    return np.append(np.concatenate(cuts), width)


@lru_cache(maxsize=16)
def band(edges: tuple[float, ...], width: float, more_nodes: int) -> Band:
    """The rule between the first edge and the last, for a band of +-`width`. Zone i lies between edges i and i + 1."""
    width = min(width, edges[-1] - edges[0] + 1)
    ends, panels = _one_period(edges, width), []
    for period in range(math.ceil((edges[-1] - edges[0]) / width)):
        for place, (low, high) in enumerate(pairwise(ends)):
            if (middle := edges[0] + period * width + (low + high) / 2) < edges[-1]:
                panels.append((period * (ends.size - 1) + place, middle, (high - low) / 2))
    orders = [more_nodes + math.ceil(5 * math.sqrt(2 * half)) for _, _, half in panels]
    x = np.concatenate(
        [middle + half * gauss_legendre(n)[0] for (_, middle, half), n in zip(panels, orders, strict=True)]
    )
    weights = np.concatenate([half * gauss_legendre(n)[1] for (_, _, half), n in zip(panels, orders, strict=True)])
    # Every panel before the last lies within the limits, so a panel's number is its place in the list.
    panel, starts = np.repeat(np.arange(len(panels)), orders), np.cumsum([0, *orders])

    def up_to(periods: int) -> Floats:
        """The weights of the integral from the lower limit to so many times W beyond each node."""
        target = panel + periods * (ends.size - 1)
        matrix = (panel[:, None] < target) * weights[:, None]
        for own, (_, _, half) in enumerate(panels):
            if 0 <= (other := own + periods * (ends.size - 1)) < len(panels):
                matrix[starts[other] : starts[other + 1], starts[own] : starts[own + 1]] = half * _partial_weights(
                    orders[own]
                )
        return np.asarray(matrix)

    zone = np.searchsorted(edges[1:-1], [middle for _, middle, _ in panels])[panel]
    return Band(x, weights, zone, up_to(0) - up_to(-1), up_to(1) - up_to(0))
