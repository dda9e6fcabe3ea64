"""Run lengths with the moving-range test, which signals when two points in a row differ by more than W.

The test depends on the last point's value. So each state of the other tests carries that value's density, at the
nodes of its zone, and a step integrates it over the band that leads to each new value.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.run_lengths import chain, moves, stepping
from spcfactors.numerics.run_lengths.band import Band, band
from spcfactors.numerics.run_lengths.chain import Lengths
from spcfactors.numerics.run_lengths.moves import Moves
from spcfactors.numerics.run_lengths.runs_rules import Scheme
from spcfactors.numerics.run_lengths.zones import LIMIT, SIGNAL, Count
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints

if TYPE_CHECKING:
    from scipy import sparse

# The mean and the standard deviation of the range of two normal observations.
_D2, _D3 = 2 / math.sqrt(math.pi), math.sqrt(2 - 4 / math.pi)
# The nodes of a panel beyond those for its width, on the coarse rule and the fine one.
_MORE_NODES = (6, 8)
# A point is followed this far past W/2 from the mean, where a jump of W starts, and never to where it underflows.
_PAST_THE_JUMP, _FARTHEST = 10, 38
_NEGLECTED = 1e-22


class _Passage(NamedTuple):
    """A move from one zone to another, or within a zone in one direction."""

    source: int
    target: int
    is_rising: bool
    # It adds each state of the source zone to the state that follows it. None if every one of them signals.
    route: "sparse.csr_array | Floats | None"
    signals: Floats


def _route(following: Ints, size: int) -> "sparse.csr_array | Floats | None":
    """The matrix that adds each state to the one that follows it, or None if all of them signal."""
    if not (sources := np.flatnonzero(following != SIGNAL)).size:
        return None
    if following.size == size == 1:  # `mr` alone, which then need not import SciPy
        return np.ones((1, 1))
    from scipy import sparse

    return sparse.csr_array((np.ones(sources.size), (following[sources], sources)), shape=(size, following.size))


def _between(low: Floats, high: Floats) -> Floats:
    """P(low < Z < high), from the tails that keep its figures."""
    is_above = low > 0
    return np.maximum(normal.sf(np.where(is_above, low, -high)) - normal.sf(np.where(is_above, high, -low)), 0)


class SchemeWithMovingRange(Scheme):
    """A chart with runs rules, one of which is the moving-range test."""

    def __init__(self, name: str, counts: Sequence[Count], tests: Sequence[Moves], widths: Sequence[float | None]):
        """Build the states. Each of `widths` is the W of a moving-range test, or None for one that follows k."""
        super().__init__(name, counts)
        self._widths = widths
        self._memory = max([2, *(count.window for count in counts), *(test.least for test in tests)])
        states = moves.product(self._next, moves.shortest(tests))
        zones = range(self._next.shape[1])
        members = [np.flatnonzero(states.zone == zone) for zone in zones]
        # A state is numbered within its zone. The last entry keeps SIGNAL as it is.
        number = np.full(states.zone.size + 1, SIGNAL)
        for own in members:
            number[own] = np.arange(own.size)
        self._sizes, self._start = [own.size for own in members], number[states.start]
        self._passages = []
        for source, target, is_rising in product(zones, zones, (False, True)):
            if members[source].size and (source == target or is_rising == (target > source)):
                table = states.rising if source == target and is_rising else states.following[:, target]
                following = number[table[members[source]]]
                route, signals = _route(following, self._sizes[target]), (following == SIGNAL).astype(float)
                self._passages.append(_Passage(source, target, is_rising, route, signals))

    def _width(self, k: float) -> float:
        return min(_D2 + k * _D3 if width is None else width for width in self._widths)

    def seconds(self, k: float) -> float:
        nodes = 25 + 6 * min(k, 12) * len(self._sizes) / self._width(k)
        return (30 + 4 * self._memory) * (1e-5 * len(self._passages) + 1e-8 * nodes * sum(self._sizes))

    def _signals(self, rule: Band, edges: Floats, width: float) -> list[Floats]:
        """The weight of each state and node in the probability of a signal at the next point, zone by zone."""
        low, high = np.maximum(rule.x - width, edges[0]), np.minimum(rule.x + width, edges[-1])
        escapes = normal.sf(-low) + normal.sf(high)
        chances = [np.tile(escapes[rule.zone == zone], (size, 1)) for zone, size in enumerate(self._sizes)]
        for source, target, is_rising, _, signals in self._passages:
            if signals.any():
                here = rule.zone == source
                start, end = (rule.x[here], high[here]) if is_rising else (low[here], rule.x[here])
                chances[source] += np.outer(
                    signals, _between(np.maximum(start, edges[target]), np.minimum(end, edges[target + 1]))
                )
        return [chance * rule.weights[rule.zone == zone] for zone, chance in enumerate(chances)]

    def _steps(self, k: float, shift: float, more_nodes: int) -> Iterator[tuple[float, float]]:
        """Yield P(T > t) and P(T = t + 1) for the run length T, for each t from 1."""
        width, edges = self._width(k), self._edges * (k / LIMIT)
        reach = min(width / 2 + _PAST_THE_JUMP, _FARTHEST)
        followed = np.clip(edges, shift - reach, shift + reach)
        if followed[0] == followed[-1]:
            yield 0.0, 0.0
        rule = band(tuple(followed), width, more_nodes)
        rule = rule._replace(x=rule.x - shift)
        nodes = [rule.zone == zone for zone in range(len(self._sizes))]
        heights, weights = ([column[own] for own in nodes] for column in (normal.pdf(rule.x), rule.weights))
        signals = self._signals(rule, edges - shift, width)
        blocks = []
        for source, target, is_rising, route, _ in self._passages:
            block = (rule.rising if is_rising else rule.falling)[nodes[source]][:, nodes[target]]
            if route is not None and block.any():
                # Where the band covers the whole of the source zone, only each state's mass matters.
                is_whole = bool((block == weights[source][:, None]).all())
                blocks.append((source, target, route, None if is_whole else block * heights[target]))
        density = [
            np.outer(np.arange(size) == first, own)
            for size, first, own in zip(self._sizes, self._start, heights, strict=True)
        ]
        while True:
            masses = [own @ weight for own, weight in zip(density, weights, strict=True)]
            yield sum(float(mass.sum()) for mass in masses), float(sum(map(np.vdot, density, signals)))
            arriving = [np.zeros(size) for size in self._sizes]
            for source, target, route, _ in (entry for entry in blocks if entry[3] is None):
                arriving[target] += route @ masses[source]
            later = list(map(np.multiply.outer, arriving, heights))
            for source, target, route, block in (entry for entry in blocks if entry[3] is not None):
                later[target] += (route @ density[source]) @ block
            density = later

    def lengths(self, k: float, shift: float, spread: bool) -> Lengths:
        noise = 64 * EPS
        (_, coarse), (doubtful, fine) = (
            stepping.settled(self._steps(k, shift, more), self._memory, noise) for more in _MORE_NODES
        )
        found = chain.lengths_with_errors([coarse, doubtful, fine], spread, noise=noise + self._noise(k))
        if not spread:
            return found
        return found._replace(spread=(found.spread[0].widened(math.sqrt(_NEGLECTED)), *found.spread[1:]))
