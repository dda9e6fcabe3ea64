"""A real number that stays an exact fraction for as long as it can, and is an Arb ball after that.

Fractions are what let a true tie, such as 3/sqrt(1600) = 0.075, be recognised as one.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from flint import arb, ctx

from spcfactors.numerics.tools.number import Enclosure, Number, Operand, Rational

# An n-th power costs up to 20 bits, and a long sum a few more.
_GUARD_BITS = 48
_MOST_QUADRATURE_BITS = 400


@dataclass(frozen=True)
class Precise(Number):
    """One real number, as an exact fraction or as an Arb ball."""

    value: Fraction | arb

    @classmethod
    def of(cls, value: Operand) -> Self:
        if isinstance(value, Number):
            assert isinstance(value, cls), "the two precisions do not mix"
            return value
        return cls(Fraction(value))

    @property
    def ball(self) -> arb:
        value = self.value
        return arb(value.numerator) / value.denominator if isinstance(value, Fraction) else value

    @property
    def is_zero(self) -> bool:
        return isinstance(self.value, Fraction) and not self.value

    def _combine(self, other: Operand, operation: Callable[[Any, Any], Any]) -> Self:
        that = self.of(other)
        if isinstance(self.value, Fraction) and isinstance(that.value, Fraction):
            return type(self)(operation(self.value, that.value))
        return type(self)(operation(self.ball, that.ball))

    def __add__(self, other: Operand) -> Self:
        return self._combine(other, operator.add)

    def __neg__(self) -> Self:
        return type(self)(-self.value)

    def __mul__(self, other: Operand) -> Self:
        return self.of(0) if self.is_zero or self.of(other).is_zero else self._combine(other, operator.mul)

    def __truediv__(self, other: Operand) -> Self:
        return self if self.is_zero else self._combine(other, operator.truediv)

    def sqrt(self) -> Self:
        if isinstance(self.value, Fraction):
            root = Fraction(math.isqrt(self.value.numerator), math.isqrt(self.value.denominator))
            if root * root == self.value:
                return type(self)(root)
        return type(self)(self.ball.sqrt())

    def expm1(self) -> Self:
        return type(self)(self.ball.expm1())

    def exp(self) -> Self:
        return self.of(1) if self.is_zero else type(self)(self.ball.exp())

    def log(self) -> Self:
        return self.of(0) if isinstance(self.value, Fraction) and self.value == 1 else type(self)(self.ball.log())

    def sin(self) -> Self:
        return self if self.is_zero else type(self)(self.ball.sin())

    def __pow__(self, exponent: Rational) -> Self:
        """Raise to a power. A whole power of a fraction stays a fraction."""
        if isinstance(exponent, int):
            return type(self)(self.value**exponent)
        return self if self.is_zero else (self.log() * exponent).exp()

    def clamped(self) -> Self:
        return self.of(0) if self.value <= 0 else self

    def sharper(self, other: Number) -> Self:
        that = self.of(other)
        return that if that.ball.rad() < self.ball.rad() else self


def target_bits() -> int:
    """The accuracy that a quadrature or an iteration should aim for."""
    return int(ctx.prec) - _GUARD_BITS


def quadrature_precision() -> int:
    """The bits at which to run a quadrature. Its cost grows as the cube of its digits, so they are capped."""
    return min(int(ctx.prec), _MOST_QUADRATURE_BITS)


def refined(rule: Callable[[float], list[arb]]) -> list[arb]:
    """Run a quadrature at two depths, and widen the finer result by the difference.

    Arb proves the rounding error; this estimates the rest, the rule's step and its cut-offs.
    """
    with ctx.workprec(quadrature_precision()):
        depth = target_bits() * math.log(2)
        pairs = zip(rule(depth), rule(depth + 10), strict=True)
        return [fine + arb(0, abs(fine - coarse).upper()) for coarse, fine in pairs]


def enclose(compute: Callable[[], Number], bits: int) -> Enclosure:
    """Evaluate a formula at about this many bits, and return its exact value or bounds on it."""
    with ctx.workprec(bits + _GUARD_BITS):
        value = Precise.of(compute()).value
        if isinstance(value, Fraction):
            return value
        if not value.is_finite():
            return Decimal("-Infinity"), Decimal("Infinity")
        # Sixty digits outrun any that are printed, yet a few more are kept to part near-ties.
        middle, radius, exponent = value.mid_rad_10exp(max(60, bits // 3))
        return Decimal(f"{middle - radius}e{exponent}"), Decimal(f"{middle + radius}e{exponent}")
