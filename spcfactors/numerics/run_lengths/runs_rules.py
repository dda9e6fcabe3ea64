"""A Shewhart chart with zone tests, as a Markov chain."""

import math
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from spcfactors.numerics.run_lengths import chain, design
from spcfactors.numerics.run_lengths.chain import Chain, Lengths, RunLength
from spcfactors.numerics.run_lengths.zones import LIMIT, Count, probabilities, transitions
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS
from spcfactors.numerics.tools.roots import highest

# At such limits no point is ever beyond a zone.
_NO_LIMITS = 1e9
# Limits that are tried first. The narrower alone give a longer run than can be asked for, and the wider do so with a
# moving-range test that follows k. With no limits, that test or a long trend signals too seldom to be computed.
_WIDE_LIMITS = (7.5, 11.5)


class Scheme:
    """A chart with zone tests. Its limit is k."""

    def __init__(self, name: str, counts: Sequence[Count]) -> None:
        self.name, self.counts = name, tuple(counts)
        self._edges, self._next = transitions(self.counts)

    def seconds(self, k: float) -> float:
        return 3e-4 + 5e-8 * len(self._next) ** 2

    def check(self, k: float) -> None:
        """Accept the limit, since every k in the domain will do."""

    def _run(self, k: float, shift: float) -> RunLength:
        zones, beyond = probabilities(self._edges, k, shift)
        size = len(self._next)
        moves = np.zeros((size, size + 1))  # the last column is the signal
        for zone, probability in enumerate(zones):
            moves[np.arange(size), self._next[:, zone]] += probability
        signal = moves[:, -1] + beyond
        moves = np.ascontiguousarray(moves[:, :-1])
        start = state = moves[0].copy()
        for _ in range(8):
            state = state @ moves
        return RunLength(Chain(moves, signal, int(state.argmax())), start)

    def _noise(self, k: float) -> float:
        """The relative error of a signal's probability.

        That is a product of up to `window` differences across a zone.
        """
        longest, narrowest = max((count.window for count in self.counts), default=1), np.diff(self._edges).min()
        return float(EPS * longest * (8 + 12 / (k * narrowest)))

    def lengths(self, k: float, shift: float, spread: bool) -> Lengths:
        return chain.lengths_with_errors([self._run(k, shift)], spread, noise=self._noise(k))

    def limit_for(self, target: Decimal) -> Approx:
        def arl(k: float) -> Approx:
            return self.lengths(k, 0, False).arl

        most = _NO_LIMITS
        # Wider limits widen the middle zone too, so a test for points within it makes the run length fall again.
        if any(low < 0 < high for count in self.counts for low, high in count.region):
            is_passed = arl(LIMIT).value > 1.001 * float(target)
            most = LIMIT if is_passed else highest(lambda k: float(arl(k).value), 0.1, 40, scan=40, steps=25)
        else:
            most = next((k for k in _WIDE_LIMITS if arl(k).value > 1.001 * float(target)), most)
        cap = arl(most)
        if not cap.error < 1e-4 * cap.value and math.isfinite(cap.value):
            raise ArithmeticError(f"the longest run length of {self.name} is not known")
        if math.isfinite(cap.value) and float(target) >= cap.value - 1e3 * cap.error:
            raise design.unreachable(target, min(float(cap.value), float(target)), f"whatever the limits, {self.name}")
        return design.limit_for(arl, target, LIMIT, most)
