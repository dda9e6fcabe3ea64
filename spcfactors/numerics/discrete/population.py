"""Discrete populations, held as exact decimal values and whole-number weights."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Self

from spcfactors.inputs.decimals import EXACT
from spcfactors.numerics.tools.moments import central_from_raw


class TooLongError(ValueError):
    """A named distribution has more values of non-negligible probability than the caller allows."""


@dataclass(frozen=True)
class Population:
    """A discrete population: its values in order, and a whole-number weight for each."""

    values: tuple[Decimal, ...]
    weights: tuple[int, ...]
    # An upper bound on the weight cut from the ends of an infinite support.
    omitted: int = 0
    # P(range of n draws <= so many steps), which the geometric has as a fraction.
    closed_cdf: Callable[[int, int], Fraction] | None = None

    @classmethod
    def of(cls, pairs: Iterable[tuple[Decimal, Fraction | int]]) -> Self:
        """Sort the values, merge repeats and drop those that never occur."""
        merged: dict[Decimal, Fraction | int] = {}
        for value, weight in pairs:
            merged[value] = merged.get(value, 0) + weight
        values = sorted(value for value, weight in merged.items() if weight)
        scale = math.lcm(*(merged[value].denominator for value in values))
        return cls(tuple(values), tuple(int(merged[value] * scale) for value in values))

    @property
    def is_geometric(self) -> bool:
        return self.closed_cdf is not None

    @cached_property
    def total(self) -> int:
        return sum(self.weights)

    @cached_property
    def lattice(self) -> tuple[Decimal, list[int]]:
        """Return the greatest common divisor of the gaps, and each value's distance from the smallest in that unit."""
        exponent = min(int(value.normalize(EXACT).as_tuple().exponent) for value in self.values)
        offsets = [int(EXACT.subtract(value, self.values[0]).scaleb(-exponent, EXACT)) for value in self.values]
        common = math.gcd(*offsets) or 1
        return Decimal(common).scaleb(exponent, EXACT).normalize(EXACT), [offset // common for offset in offsets]

    @cached_property
    def central_moments(self) -> tuple[Fraction, Fraction, Fraction, Fraction]:
        """The mean and the next three central moments."""
        step, offsets = self.lattice
        m1, m2, m3, m4 = (
            Fraction(step) ** k
            * Fraction(sum(w * x**k for x, w in zip(offsets, self.weights, strict=True)), self.total)
            for k in (1, 2, 3, 4)
        )
        return Fraction(self.values[0]) + m1, *central_from_raw(m1, m2, m3, m4)

    def read_to(self, resolution: Decimal) -> Self:
        """Round each value to the nearest multiple of the resolution, halves upward, as a gauge would."""
        counts: Counter[Decimal] = Counter()
        top, bottom = resolution.as_integer_ratio()
        for value, weight in zip(self.values, self.weights, strict=True):
            a, b = value.as_integer_ratio()
            counts[EXACT.multiply(resolution, (2 * a * bottom + b * top) // (2 * b * top))] += weight
        return replace(self.of(counts.items()), omitted=self.omitted)
