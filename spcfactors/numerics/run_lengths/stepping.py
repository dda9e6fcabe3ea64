"""Run lengths of a chain that is too large to solve: it is stepped forward until its tail is geometric."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from spcfactors.numerics.run_lengths import chain

_MOST_STEPS = 20_000
_SETTLED = 1e-13
# The smallest number of steps over which the hazard must have stayed still.
_WATCHED = 12
# It stands for a hazard that has underflowed, and gives a run length of which no digit is known.
_LEAST_HAZARD = 1e-300


@dataclass
class GeometricTail:
    """A run length T with P(T > t) = early[t] at first, and a geometric tail with a constant hazard after that."""

    early: Sequence[float]
    hazard: float

    @property
    def cycle(self) -> float:
        return len(self.early)

    @property
    def _rest(self) -> float:
        return self.early[-1] * (1 - self.hazard) / self.hazard

    @property
    def excess(self) -> float:
        return math.fsum(self.early[1:]) + self._rest

    @property
    def excess_square(self) -> float:
        early = math.fsum((2 * t - 1) * survival for t, survival in enumerate(self.early) if t)
        return early + self._rest * (2 * len(self.early) - 3 + 2 / self.hazard)

    def crossings(self, levels: Sequence[float]) -> list[float]:
        last = self.early[-1]
        return [
            chain.early_crossing(self.early, level)
            if last <= level
            else len(self.early) - 1 + math.log(level / last) / math.log1p(-self.hazard)
            for level in levels
        ]


def settled(steps: Iterator[tuple[float, float]], memory: int, noise: float) -> tuple[GeometricTail, GeometricTail]:
    """Step a chain until its tail is geometric. Return a worst-case and a best estimate of the run length.

    Each step gives P(T > t) and P(T = t + 1), from t = 1. The tests look back over `memory` points.
    """
    early, hazards, watched = [1.0], [], max(_WATCHED, memory)
    for alive, signal in islice(steps, _MOST_STEPS):
        early.append(alive)
        if alive < 1e-18 * min(1, early[1]) or not alive:
            return GeometricTail(early, 1.0), GeometricTail(early, 1.0)
        hazards.append(min(1.0, signal / alive))
        last = hazards[-watched:]
        if len(hazards) <= 2 * watched:
            continue
        if max(map(abs, last)) < _LEAST_HAZARD:
            return GeometricTail(early, 1.0), GeometricTail(early, _LEAST_HAZARD)
        # What the doubt in the hazard is worth, as a share of the run length.
        if min(last) > 0 and (max(last) / min(last) - 1) * min(1, alive / min(last) / min(last)) < _SETTLED + noise:
            # The hazard is still settling, but by less than it has moved of late.
            doubtful = min(1.0, last[-1] + 2 * (max(last) - min(last)))
            return GeometricTail(early, doubtful), GeometricTail(early, last[-1])
    raise ArithmeticError("a run length did not converge")
