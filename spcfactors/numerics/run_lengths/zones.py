"""Zone tests, as an automaton whose state is the history that can still lead to a signal."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import normal
from spcfactors.numerics.tools.arrays import Floats, Ints

MAX_STATES = 2500
# Zones are given for limits at this many sigmas.
LIMIT = 3
SIGNAL = -1


class Count(NamedTuple):
    """A test that signals when `least` of the last `window` points lie in its region."""

    least: int
    window: int
    region: tuple[tuple[float, float], ...]

    def after(self, history: int, point: float) -> int:
        """The history after one more point, or SIGNAL. Bit a of a history is set if the point of age a was in the
        region.
        """
        history = history << 1 | any(low < point < high for low, high in self.region)
        if history.bit_count() >= self.least:
            return SIGNAL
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
def transitions(counts: tuple[Count, ...]) -> tuple[Floats, Ints]:
    """The edges of the zones, and the next state from each state and zone. State 0 has no history."""
    ends = {end for count in counts for part in count.region for end in part if abs(end) < LIMIT}
    edges = sorted({-LIMIT, LIMIT, *ends})
    points = [(low + high) / 2 for low, high in pairwise(edges)]
    steps = [lru_cache(maxsize=None)(count.after) for count in counts]
    states = [(0,) * len(counts)]
    numbers, table = {states[0]: 0}, []
    for state in states:
        for point in points:
            later = tuple(step(history, point) for step, history in zip(steps, state, strict=True))
            if SIGNAL not in later and later not in numbers:
                numbers[later] = len(states)
                states.append(later)
            table.append(numbers.get(later, SIGNAL))
        if len(states) > MAX_STATES:
            raise InputError(
                f"its Markov chain has over {MAX_STATES:,} states, which is the limit; shorten a window, or drop a test"
            )
    return np.array(edges, dtype=float), np.array(table).reshape(len(states), len(points))


def probabilities(edges: Floats, k: float, shift: float) -> tuple[Floats, float]:
    """The probability of a point in each zone, and that of one beyond the limits."""
    edges = edges * (k / LIMIT) - shift
    tails = normal.sf(np.abs(edges))
    straddling = (normal.central(edges[1:]) - normal.central(edges[:-1])) / 2
    zones = np.where(edges[:-1] * edges[1:] < 0, straddling, np.abs(np.diff(tails)))
    return zones, float(normal.sf(np.array([-edges[0], edges[-1]])).sum())
