"""The time until a Markov chain signals: its mean, its standard deviation and its percentiles.

Solving (I - Q) L = 1 loses as many digits as L has. So the run is cut into cycles that end at one
often-visited state, as Page did for the CUSUM: a cycle is short however long the run is, and its
length and its probability of a signal are sums of positive terms.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Floats
from spcfactors.numerics.tools.quadrature import composite

PERCENTILES = (0.05, 0.5, 0.95)


@dataclass
class Chain:
    """A Markov chain whose states may signal. `home` is a state that it visits often."""

    # moves[i, j] is the probability of going from i to j with no signal.
    moves: Floats
    signal: Floats
    home: int

    def __post_init__(self) -> None:
        # Each row then sums exactly to what it should, whatever a quadrature made of it.
        np.fill_diagonal(self.moves, 0)
        self._leaving = self.signal + self.moves.sum(1)
        np.fill_diagonal(self.moves, 1 - self._leaving)

    def cycles(self, start: Floats) -> tuple[Floats, float, Floats]:
        """Return the expected visits to each state before a signal or a return home, and the probability of a return.

        The last result is the same visits for a cycle that starts in the home state.
        """
        system = -self.moves.T
        np.fill_diagonal(system, self._leaving)
        system[self.home] = 0
        system[self.home, self.home] = 1
        # Its columns are diagonally dominant, so elimination never pivots and small entries keep their figures.
        first, later = np.linalg.solve(system, np.column_stack([start, system[self.home]])).T
        return first, float(first @ self.moves[:, self.home]), later

    def visits(self, start: Floats) -> tuple[Floats, float]:
        """Expected visits to each state until a signal, and the length of the cycles that they were made from."""
        first, returns, later = self.cycles(start)
        visits = first + later * (returns / (later @ self.signal)) if returns else first
        return visits, float(later.sum() + first.sum() / max(start.sum(), UNDERFLOW))


class Measurable(Protocol):
    """A run length whose moments and percentiles can be asked for, as those of a `RunLength` can."""

    @property
    def cycle(self) -> float: ...
    @property
    def excess(self) -> float: ...
    @property
    def excess_square(self) -> float: ...
    def crossings(self, levels: Sequence[float]) -> list[float]: ...


def early_crossing(early: Sequence[float], level: float) -> float:
    time = next(t for t, survival in enumerate(early) if survival <= level) - 1
    return time + (early[time] - level) / (early[time] - early[time + 1])


@dataclass
class RunLength:
    """A run length T: P(T > t) is early[t] at first, and `start` is the state at the next t, with no signal so far."""

    chain: Chain
    start: Floats
    early: Sequence[float] = (1.0,)

    @cached_property
    def _visits(self) -> tuple[Floats, float]:
        return self.chain.visits(self.start)

    @property
    def cycle(self) -> float:
        return self._visits[1]

    @property
    def excess(self) -> float:
        """The mean of T - 1. Leaving out the first point keeps the variance of a run that nearly always ends there."""
        return math.fsum(self.early[1:]) + float(self._visits[0].sum())

    @property
    def excess_square(self) -> float:
        """The mean of (T - 1)^2, which is the sum of (2t - 1) P(T > t)."""
        visits, steps = self._visits[0], len(self.early)
        early = math.fsum((2 * t - 1) * survival for t, survival in enumerate(self.early) if t)
        return early + (2 * steps - 3) * float(visits.sum()) + 2 * float(self.chain.visits(visits)[0].sum())

    def crossings(self, levels: Sequence[float]) -> list[float]:
        """Return the t at which P(T > t), interpolated between whole t, falls to each level.

        The percentile is the next whole number.
        """
        chain, state, time = self.chain, self.start, len(self.early)
        powers, hazard = [chain.moves], math.nan
        # Double the time until the last level is passed, or until the chain has forgotten its start.
        while state.sum() > min(levels) and len(powers) < 64:
            later = state @ powers[-1]
            was, hazard = hazard, float(later @ chain.signal / later.sum())
            settled = (
                abs(hazard - was) < 1e-13 * hazard and np.abs(later / later.sum() - state / state.sum()).sum() < 1e-13
            )
            state, time = later, time + 2 ** (len(powers) - 1)
            if settled:
                break
            powers.append(powers[-1] @ powers[-1])
        survival = float(state.sum())
        return [
            self._crossing(level, powers)
            if survival <= level
            else time + math.log(level / survival) / np.log1p(-hazard)
            for level in levels
        ]

    def _crossing(self, level: float, powers: Sequence[Floats]) -> float:
        early, state = [*self.early, float(self.start.sum())], self.start
        if early[-1] <= level:
            return early_crossing(early, level)
        time = len(self.early)
        for doublings in reversed(range(len(powers))):
            if (later := state @ powers[doublings]).sum() > level:
                state, time = later, time + 2**doublings
        return time + float((state.sum() - level) / (state @ self.chain.signal))


class Lengths(NamedTuple):
    """The mean of a run length, and its spread if that was asked for."""

    arl: Approx
    # The standard deviation and then the PERCENTILES, if they were asked for.
    spread: tuple[Approx, ...] = ()


def rounding(cycle: float, arl: float) -> float:
    """The relative error of a run length.

    A normal tail of 1/arl magnifies the rounding of its limit by twice its logarithm.
    """
    return EPS * (32 + 2 * cycle + 8 * math.log(max(arl, 1)))


def _whole_above(crossing: Approx) -> Approx:
    low, high = np.ceil(crossing.value - crossing.error), np.ceil(crossing.value + crossing.error)
    return Approx.within((np.maximum(low, 1) + high) / 2, absolute=(high - np.maximum(low, 1)) / 2)


def lengths_with_errors(runs: Sequence[Measurable], spread: bool, noise: float = 0.0) -> Lengths:
    """The mean, and if asked the spread, of the last of several computations of one run length.

    They differ by its error.
    """
    relative = noise + rounding(runs[-1].cycle, runs[-1].excess)

    def measured(measure: Callable[[Measurable], float | list[float]], times: int) -> Approx:
        values = [np.array(measure(run)) for run in runs]
        return Approx.within(values[-1], relative=times * relative, absolute=np.ptp(values, axis=0) + UNDERFLOW)

    excess = measured(lambda run: run.excess, 1)
    if not spread:
        return Lengths(1 + excess)
    if not excess.value < 1e100:
        return Lengths(1 + excess, (Approx.within(0, absolute=np.inf),) * (1 + len(PERCENTILES)))
    sd = (measured(lambda run: run.excess_square, 2) - excess * excess).sqrt()
    crossings = measured(lambda run: run.crossings([1 - p for p in PERCENTILES]), 2)
    percentiles = _whole_above(crossings.widened(2 * relative * (1 + excess.value)))
    return Lengths(1 + excess, (sd, *(percentiles[k] for k in range(len(PERCENTILES)))))


def nodes(low: float, high: float, needed: float, fine: bool) -> tuple[Floats, Floats]:
    """A Gauss-Legendre rule for Nystrom's method. Counts are multiples of 8, so that rules are shared."""
    return composite([low, high], 8 * math.ceil((1.15 * needed + 8 if fine else needed) / 8))
