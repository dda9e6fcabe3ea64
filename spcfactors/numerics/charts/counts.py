"""Binomial, Poisson and hypergeometric counts: how likely they are, and which are within a chart's limits."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Floats, Ints


class Inside(NamedTuple):
    """The smallest and the largest count that do not signal."""

    low: int
    high: int


@dataclass(frozen=True)
class Counts:
    """A binomial or Poisson count."""

    mean: Fraction
    # None for the Poisson.
    trials: int | None

    @cached_property
    def variance(self) -> Fraction:
        return self.mean if self.trials is None else self.mean * (1 - self.mean / self.trials)

    @cached_property
    def mode(self) -> int:
        return (
            math.floor(self.mean)
            if self.trials is None
            else min(self.trials, math.floor(self.mean + self.mean / self.trials))
        )

    @property
    def support(self) -> tuple[int, int | None]:
        """The smallest and the largest count that the family allows."""
        return 0, self.trials

    def can_signal(self, inside: Inside) -> bool:
        if self.trials is None:
            return True
        return inside.high < self.trials or (inside.low > 0 and self.mean < self.trials) or inside.low > self.trials

    def _ratios(self, counts: Ints) -> Floats:
        """Return the ratio P(X = k) / P(X = k - 1) for each count k."""
        if self.trials is None:
            return float(self.mean) / counts
        return float(self.mean / (self.trials - self.mean)) * (self.trials + 1 - counts) / counts

    @cached_property
    def _terms(self) -> tuple[int, Floats]:
        """Return the first count whose probability does not underflow, and the probabilities from that count on."""
        mode, reach, (least, most) = self.mode, math.ceil(38 * math.sqrt(self.variance)) + 300, self.support
        if not self.variance:
            return mode, np.ones(1)
        first, last = max(least, mode - reach), mode + reach if most is None else min(most, mode + reach)
        ratios = self._ratios(np.arange(first + 1, last + 1))
        terms = np.r_[np.cumprod(1 / ratios[: mode - first][::-1])[::-1], 1, np.cumprod(ratios[mode - first :])]
        return first, terms / terms.sum()

    def between(self, low: int, high: int | None) -> Approx:
        """The probability that the count is from `low` to `high`. Each step from the mode adds a few roundings."""
        first, terms = self._terms
        part = terms[max(0, low - first) : None if high is None else max(0, high + 1 - first)]
        steps = np.abs(np.arange(part.size) + float(max(low, first) - self.mode)) + math.sqrt(self.variance)
        return Approx.within(part.sum(), absolute=EPS * float(part @ (16 + 3 * steps)) + UNDERFLOW)

    def outside(self, inside: Inside) -> Approx:
        return self.between(0, inside.low - 1) + self.between(inside.high + 1, None)

    def rough_points(self, tail: float) -> Inside:
        first, terms = self._terms
        below, above = (int(np.searchsorted(np.cumsum(side), tail, side="right")) for side in (terms, terms[::-1]))
        return Inside(first + below, first + terms.size - 1 - above)


@dataclass(frozen=True)
class LotCounts(Counts):
    """The hypergeometric count of nonconforming units in a sample from a lot."""

    trials: int
    lot: int
    bad: int

    @classmethod
    def of(cls, trials: int, lot: int, bad: int) -> "LotCounts":
        return cls(Fraction(trials * bad, lot), trials, lot, bad)

    @cached_property
    def variance(self) -> Fraction:
        return self.mean * Fraction((self.lot - self.bad) * (self.lot - self.trials), self.lot * max(1, self.lot - 1))

    @cached_property
    def mode(self) -> int:
        return (self.trials + 1) * (self.bad + 1) // (self.lot + 2)

    @property
    def support(self) -> tuple[int, int]:
        return max(0, self.trials + self.bad - self.lot), min(self.trials, self.bad)

    def _ratios(self, counts: Ints) -> Floats:
        spare = self.lot - self.bad - self.trials
        return (self.bad + 1 - counts) * (self.trials + 1 - counts) / (counts * (spare + counts))


def _floor_of_sum(offset: Fraction, square: Fraction) -> int:
    """The floor of offset + sqrt(square), worked out in whole numbers."""
    return (offset.numerator + math.isqrt(math.floor(square * offset.denominator**2))) // offset.denominator


def within_sigmas(counts: Counts, k: Fraction) -> Inside:
    square = k * k * counts.variance
    return Inside(max(0, -_floor_of_sum(-counts.mean, square)), _floor_of_sum(counts.mean, square))
