"""A Shewhart chart with zone tests, as a chain whose state is the history that can still lead to a signal."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import normal
from spcfactors.numerics.run_lengths import chain, design
from spcfactors.numerics.run_lengths.chain import Chain, Lengths, Run
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints
from spcfactors.numerics.tools.roots import highest

MAX_STATES = 2500
# Zones are given for limits at this many sigmas.
_LIMIT = 3
# At such limits no point is ever beyond a zone.
_NO_LIMITS = 1e9
_SIGNAL = -1


class Count(NamedTuple):
    """It signals when `least` of the last `window` points lie in its region."""

    least: int
    window: int
    region: tuple[tuple[float, float], ...]

    def after(self, history: int, point: float) -> int:
        """Bit a of a history is set if the point of age a was in the region."""
        history = history << 1 | any(low < point < high for low, high in self.region)
        if history.bit_count() >= self.least:
            return _SIGNAL
        # A hit is forgotten once too many misses have followed it.
        misses, age = 0, 0
        while age < self.window - 1 and history >> age and misses <= self.window - self.least:
            misses += not history >> age & 1
            age += 1
        return history & ((1 << age) - 1)


def beyond_on_one_side(least: int, window: int, zone: float) -> list[Count]:
    return [Count(least, window, ((zone, math.inf),)), Count(least, window, ((-math.inf, -zone),))]


def within(least: int, window: int, zone: float) -> list[Count]:
    return [Count(least, window, ((-zone, zone),))]


def outside(least: int, window: int, zone: float) -> list[Count]:
    return [Count(least, window, ((zone, math.inf), (-math.inf, -zone)))]


@lru_cache(maxsize=256)
def _transitions(counts: tuple[Count, ...]) -> tuple[Floats, Ints]:
    """The edges of the zones, and the next state from each state and zone. State 0 has no history."""
    ends = {end for count in counts for part in count.region for end in part if abs(end) < _LIMIT}
    edges = sorted({-_LIMIT, _LIMIT, *ends})
    points = [(low + high) / 2 for low, high in pairwise(edges)]
    steps = [lru_cache(maxsize=None)(count.after) for count in counts]
    states = [(0,) * len(counts)]
    numbers, table = {states[0]: 0}, []
    for state in states:
        for point in points:
            later = tuple(step(history, point) for step, history in zip(steps, state, strict=True))
            if _SIGNAL not in later and later not in numbers:
                numbers[later] = len(states)
                states.append(later)
            table.append(numbers.get(later, _SIGNAL))
        if len(states) > MAX_STATES:
            raise InputError(
                f"its chain has over {MAX_STATES:,} states, which is the limit; shorten a window, or drop a test"
            )
    return np.array(edges, dtype=float), np.array(table).reshape(len(states), len(points))


class Scheme:
    def __init__(self, name: str, counts: Sequence[Count]) -> None:
        self.name, self.counts = name, tuple(counts)
        self._edges, self._next = _transitions(self.counts)

    def seconds(self, k: float) -> float:
        return 3e-4 + 5e-8 * len(self._next) ** 2

    def check(self, k: float) -> None:
        """Every k in the domain will do."""

    def _run(self, k: float, shift: float) -> Run:
        edges = self._edges * (k / _LIMIT) - shift
        tails = normal.sf(np.abs(edges))
        straddling = (normal.central(edges[1:]) - normal.central(edges[:-1])) / 2
        zones = np.where(edges[:-1] * edges[1:] < 0, straddling, np.abs(np.diff(tails)))
        size = len(self._next)
        moves = np.zeros((size, size + 1))  # the last column is the signal
        for zone, probability in enumerate(zones):
            moves[np.arange(size), self._next[:, zone]] += probability
        signal = moves[:, -1] + normal.sf(np.array([-edges[0], edges[-1]])).sum()
        moves = np.ascontiguousarray(moves[:, :-1])
        start = state = moves[0].copy()
        for _ in range(8):
            state = state @ moves
        return Run(Chain(moves, signal, int(state.argmax())), start)

    def lengths(self, k: float, shift: float, spread: bool) -> Lengths:
        # A signal is a product of up to `window` probabilities, each a difference across a zone.
        longest, narrowest = max((count.window for count in self.counts), default=1), np.diff(self._edges).min()
        return chain.summarised([self._run(k, shift)], spread, noise=EPS * longest * (8 + 12 / (k * narrowest)))

    def limit_for(self, target: Decimal) -> Approx:
        def arl(k: float) -> Approx:
            return self.lengths(k, 0, False).arl

        most = _NO_LIMITS
        # Wider limits widen the middle zone too, so a test for points within it makes the run length fall again.
        if any(low < 0 < high for count in self.counts for low, high in count.region):
            most = highest(lambda k: float(arl(k).value), 0.1, 40, scan=40, steps=25)
        cap = arl(most)
        if math.isfinite(cap.value) and float(target) >= cap.value - 1e3 * cap.error:
            raise design.unreachable(target, min(float(cap.value), float(target)), f"whatever the limits, {self.name}")
        return design.limit_for(arl, target, _LIMIT, most)
