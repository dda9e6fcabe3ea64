"""Probabilities as typed, held by their smaller tail so that 0.999999999999 loses nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Self

import numpy as np

from spcfactors.numerics.distributions import inverses
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Probabilities:
    tail: Floats
    # Whether `tail` lies above the quantile.
    upper: Bools
    # 1 - 2 tail, for the digits of a probability near one half.
    inner: Floats

    @classmethod
    def of(cls, levels: Sequence[Decimal | Fraction | int], upper: bool = False) -> Self:
        exact = [Fraction(level) for level in levels]
        return cls(
            np.array([float(min(p, 1 - p)) for p in exact]),
            np.array([(2 * p > 1) != upper for p in exact]),
            np.array([float(abs(1 - 2 * p)) for p in exact]),
        )

    def __getitem__(self, where: slice | Ints | Bools) -> Self:
        return type(self)(self.tail[where], self.upper[where], self.inner[where])

    def mirrored(self) -> Self:
        """The probabilities of the points that have the same tails on the other side."""
        return type(self)(self.tail, ~self.upper, self.inner)

    def signed(self, size: Approx) -> Approx:
        """Give the absolute value of a symmetric distribution's quantile its sign."""
        return size.where(self.upper, -size).where(self.inner > 0, 0)

    def normal_point(self) -> Approx:
        return self.signed(inverses.normal_size(self.tail, self.inner))
