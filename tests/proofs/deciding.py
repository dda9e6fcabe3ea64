"""Whether a printed number is the correct rounding of a true value: to nearest, with ties away from zero."""

import enum
import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from flint import arb, ctx

from tests.proofs.enclosures import GUARD_BITS

# A true value is given by a function of x that has the sign of (value - x). It returns a ball, or an exact fraction.
Value = Callable[[Fraction], arb | Fraction]
# The precision is doubled until it passes this. A tail probability of 1e-250 needs 830 bits before its first digit.
MOST_BITS = 2000


class Verdict(enum.Enum):
    PROVED = "proved"
    WRONG = "wrong"
    UNDECIDED = "undecided"


def _sign(difference: arb | Fraction) -> int | None:
    """Return the sign, or None if a ball leaves it open. A comparison of balls is true only if it is certain."""
    if difference > 0:
        return 1
    if difference < 0:
        return -1
    return 0 if difference == 0 else None


def decide(printed: Decimal, value: Value) -> Verdict:
    """Compare the value with both ends of the printed number's rounding interval, at rising precision."""
    exponent = int(printed.as_tuple().exponent)
    half_unit = Fraction(10) ** exponent / 2
    low, high = Fraction(printed) - half_unit, Fraction(printed) + half_unit
    # An end belongs to the interval if it is the one nearer to zero.
    right_at_low = (1, 0) if low > 0 else (1,)
    right_at_high = (-1, 0) if high < 0 else (-1,)
    # Cells with about as many digits get the same precision, and so share their integrals.
    bits = GUARD_BITS + 16 * math.ceil((max(-exponent, 0) * math.log2(10) + 12) / 16)
    saved = ctx.prec
    try:
        while bits <= MOST_BITS:
            ctx.prec = bits
            at_low, at_high = _sign(value(low)), _sign(value(high))
            if at_low in right_at_low and at_high in right_at_high:
                return Verdict.PROVED
            if at_low not in (*right_at_low, None) or at_high not in (*right_at_high, None):
                return Verdict.WRONG
            bits = 2 * bits - GUARD_BITS
    finally:
        ctx.prec = saved
    return Verdict.UNDECIDED
