"""Run lengths with trend and alternation tests.

Measured on its zone's own probability scale, a point's position u is uniform whatever the shift. Each state carries
the density of the last u, as the sum of c_j u^j / j!. A point in another zone has a known direction, and starts a
flat density. Within a zone, a move up integrates the density from 0 to u, which makes c_j into c_(j+1); a move down
gives the whole mass less that. So one step is a sparse linear map, and is repeated until the tail is geometric.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from scipy import sparse

from spcfactors.numerics.run_lengths import chain, moves, stepping, zones
from spcfactors.numerics.run_lengths.chain import Lengths
from spcfactors.numerics.run_lengths.moves import Moves
from spcfactors.numerics.run_lengths.runs_rules import Scheme
from spcfactors.numerics.run_lengths.zones import SIGNAL, Count
from spcfactors.numerics.tools.arrays import EPS, Ints

# Beyond the degree of the longest trend, the j-th term is below (pi/2)^j / j! of the mass: 2e-17 at 22.
_MORE_DEGREES = 22


def _adding_to_targets(targets: Ints, size: int) -> sparse.csr_array:
    """The matrix that adds the entry of each state to those of its targets, which are a row of `targets`."""
    sources, column = np.nonzero(targets != SIGNAL)
    return sparse.csr_array((np.ones(sources.size), (targets[sources, column], sources)), shape=(size, size))


class _Step:
    """All of one step but the zones' probabilities. A vector holds c_0 of every state, and then the others in use."""

    def __init__(self, product: moves.JointStates, degrees: int) -> None:
        self.product, size = product, product.zone.size
        falling = product.following[np.arange(size), product.zone]
        within = _adding_to_targets(product.rising[:, None], size) - _adding_to_targets(falling[:, None], size)
        used = [np.arange(size)]
        while len(used) <= degrees and (reached := np.unique(within[:, used[-1]].nonzero()[0])).size:
            used.append(reached)
        self.state = np.concatenate(used)
        degree = np.repeat(np.arange(len(used)), [part.size for part in used])
        factorials = np.array([float(math.factorial(j)) for j in range(len(used) + 2)])
        entries = np.arange(self.state.size)
        self.mass = sparse.csr_array((1 / factorials[degree + 1], (self.state, entries)), shape=(size, entries.size))
        self.flat = _adding_to_targets(product.following, size)
        blocks = [within[later][:, earlier] for earlier, later in pairwise(used)]
        self.raising = sparse.block_diag([*blocks, sparse.csr_array((0, used[-1].size))], format="csr")
        # The share of each entry that signals by a move up within its zone, less that by a move down.
        signs = (product.rising == SIGNAL).astype(float) - (falling == SIGNAL)
        self.signals_within = signs[self.state] / factorials[degree + 2]


@lru_cache(maxsize=16)
def _step(counts: tuple[Count, ...], tests: tuple[Moves, ...]) -> _Step:
    longest_trend = max((test.least for test in tests if not test.alternate), default=0)
    return _Step(moves.product(zones.transitions(counts)[1], tests), longest_trend + _MORE_DEGREES)


class SchemeWithMoves(Scheme):
    """A chart with runs rules, some of which look at the moves between points."""

    def __init__(self, name: str, counts: Sequence[Count], tests: Sequence[Moves]) -> None:
        super().__init__(name, counts)
        self._tests = moves.shortest(tests)
        self._step = _step(self.counts, self._tests)
        self._memory = max([*(count.window for count in counts), *(test.least for test in self._tests)])

    def seconds(self, k: float) -> float:
        return (40 + 5 * self._memory) * (1.5e-5 + 6e-9 * self._step.state.size)

    def _steps(self, k: float, shift: float) -> Iterator[tuple[float, float]]:
        """Yield P(T > t) and P(T = t + 1) for the run length T, for each t from 1."""
        step, product = self._step, self._step.product
        chances, beyond = zones.probabilities(self._edges, k, shift)
        landing, started = chances[product.zone[step.state]], product.start != SIGNAL
        signal = (beyond + (product.following == SIGNAL) @ chances) @ step.mass + landing * step.signals_within
        alive = np.ones(product.zone.size) @ step.mass
        vector = np.bincount(product.start[started], chances[started], step.state.size)
        while True:
            yield float((alive * vector).sum()), float((signal * vector).sum())
            vector = landing * np.concatenate([step.flat @ (step.mass @ vector), step.raising @ vector])

    def lengths(self, k: float, shift: float, spread: bool) -> Lengths:
        # The terms of a falling trend's density alternate in sign, which costs up to a bit for each move.
        cancelling = max(2.0**test.least if not test.alternate else test.least for test in self._tests)
        beyond = zones.probabilities(self._edges, k, shift)[1]
        rarest = min((math.factorial(test.least) for test in self._tests if not test.alternate), default=1)
        noise = EPS * (16 + cancelling * min(1, 2 / rarest / max(beyond, 1e-300)))
        runs = stepping.settled(self._steps(k, shift), self._memory, noise)
        return chain.lengths_with_errors(runs, spread, noise=4 * noise + self._noise(k))
