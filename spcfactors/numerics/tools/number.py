"""The arithmetic that both precisions share, so that a formula is written once."""

from abc import ABC, abstractmethod
from decimal import Decimal
from fractions import Fraction
from typing import Self, TypeAlias

Rational: TypeAlias = int | Decimal | Fraction
Operand: TypeAlias = "Number | Rational"
# What high precision knows of a value: the value itself, or bounds on it.
Enclosure: TypeAlias = Fraction | tuple[Decimal, Decimal]


class Number(ABC):
    """A real value that carries its own error: Approx (doubles) or Precise (Arb)."""

    @classmethod
    @abstractmethod
    def of(cls, value: Operand) -> Self: ...

    @abstractmethod
    def __add__(self, other: Operand) -> Self: ...

    @abstractmethod
    def __neg__(self) -> Self: ...

    @abstractmethod
    def __mul__(self, other: Operand) -> Self: ...

    @abstractmethod
    def __truediv__(self, other: Operand) -> Self: ...

    @abstractmethod
    def sqrt(self) -> Self: ...

    @abstractmethod
    def expm1(self) -> Self: ...

    @abstractmethod
    def clamped(self) -> Self:
        """The larger of this and zero; exactly zero where it is certainly negative."""

    @abstractmethod
    def sharper(self, other: "Number") -> Self:
        """Whichever of two computations of the same value has the smaller error."""

    def __pow__(self, exponent: Rational) -> Self:
        """Raise to a whole power. For a root, use `sqrt`."""
        if not isinstance(exponent, int):
            raise TypeError(f"only whole powers keep their errors, not {exponent}; for a root, use sqrt()")
        if exponent < 1:
            return 1 / self**-exponent if exponent else self.of(1)
        return self if exponent == 1 else self ** (exponent - 1) * self

    def __radd__(self, other: Rational) -> Self:
        return self + other

    def __sub__(self, other: Operand) -> Self:
        return self + -self.of(other)

    def __rsub__(self, other: Rational) -> Self:
        return -self + other

    def __rmul__(self, other: Rational) -> Self:
        return self * other

    def __rtruediv__(self, other: Rational) -> Self:
        return self.of(other) / self
