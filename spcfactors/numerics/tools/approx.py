"""Arrays of doubles, each with the most by which it is taken to be off."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints
from spcfactors.numerics.tools.number import Number, Operand, Rational


@dataclass(frozen=True)
class Approx(Number):
    """An array of doubles, with the absolute error of each.

    The arithmetic here carries an error forward as a bound. But the error that a quadrature, an interpolation or a
    special function starts with is an estimate, which is tested and not proved. So then is all that follows from it.
    """

    value: Floats
    error: Floats

    @classmethod
    def of(cls, value: Operand) -> Self:
        if isinstance(value, Number):
            assert isinstance(value, cls), "the two precisions do not mix"
            return value
        return cls.within(float(value), absolute=0.0 if float(value) == value else EPS / 2 * abs(float(value)))

    @classmethod
    def each(cls, values: Sequence[Rational]) -> Self:
        return cls.within([float(value) for value in values], relative=EPS / 2)

    @classmethod
    def within(cls, value: ArrayLike, *, relative: ArrayLike = 0.0, absolute: ArrayLike = 0.0) -> Self:
        """Attach to values an error that has a relative part and an absolute part."""
        floats = np.asarray(value, dtype=float)
        return cls(floats, np.abs(floats) * np.asarray(relative) + np.asarray(absolute))

    @classmethod
    def zeros(cls, shape: int | tuple[int, ...]) -> Self:
        return cls(np.zeros(shape), np.zeros(shape))

    @classmethod
    def joined(cls, parts: Sequence["Approx"]) -> Self:
        """Join arrays end to end, along the last axis."""
        return cls(np.hstack([part.value for part in parts]), np.hstack([part.error for part in parts]))

    def __getitem__(self, where: int | slice | Ints | Bools | tuple[slice | int | Ints, ...]) -> Self:
        return type(self)(self.value[where], self.error[where])

    def __setitem__(self, where: int | slice | Ints | Bools | tuple[Ints, ...], other: "Approx") -> None:
        self.value[where], self.error[where] = other.value, other.error

    def reshaped(self, shape: tuple[int, ...]) -> Self:
        return type(self)(self.value.reshape(shape), self.error.reshape(shape))

    def _rounded(self, value: Floats, error: Floats) -> Self:
        return type(self)(value, error + EPS / 2 * np.abs(value))

    def __add__(self, other: Operand) -> Self:
        that = self.of(other)
        return self._rounded(self.value + that.value, self.error + that.error)

    def __neg__(self) -> Self:
        return type(self)(-self.value, self.error)

    def __mul__(self, other: Operand) -> Self:
        that = self.of(other)
        error = (np.abs(self.value) + self.error) * that.error + np.abs(that.value) * self.error
        return self._rounded(self.value * that.value, error)

    def __truediv__(self, other: Operand) -> Self:
        that = self.of(other)
        value = self.value / that.value
        least = np.abs(that.value) - that.error
        error = np.where(least > 0, (self.error + np.abs(value) * that.error) / least, np.inf)
        return self._rounded(value, error)

    def sqrt(self) -> Self:
        value = np.sqrt(np.maximum(self.value, 0))
        least = np.sqrt(np.maximum(self.value - self.error, 0))
        return self._rounded(value, np.fmin(self.error / (value + least), np.sqrt(self.error)))

    def expm1(self) -> Self:
        value = np.expm1(self.value)
        return self._rounded(value, (value + 1) * np.expm1(self.error) + 2 * EPS * np.abs(value))

    def clamped(self) -> Self:
        return type(self)(np.maximum(self.value, 0), np.where(self.value + self.error < 0, 0, self.error))

    def sharper(self, other: Number) -> Self:
        that = self.of(other)
        return self.where(self.error <= that.error, that)

    def where(self, keep: Bools, other: Operand) -> Self:
        """Keep these values where `keep` is true, and take the others elsewhere."""
        that = self.of(other)
        return type(self)(np.where(keep, self.value, that.value), np.where(keep, self.error, that.error))

    def widened(self, error: ArrayLike) -> Self:
        """The same values, with more error."""
        return type(self)(self.value, self.error + np.asarray(error))

    def dot(self, other: "Approx") -> Self:
        """The sum of products along the last axis."""
        terms = self * other
        return type(self)(terms.value.sum(-1), (terms.error + 2 * EPS * np.abs(terms.value)).sum(-1))
