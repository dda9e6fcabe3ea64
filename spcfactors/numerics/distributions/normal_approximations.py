"""The approximations of JKB section 7, evaluated exactly as written, so that their own error is all that shows.

An approximation to the cdf returns the upper tail, which keeps its figures. One to a percentage
point takes the upper tail. Where a formula departs from the scanned text, a comment says how.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache

from flint import arb

from spcfactors.numerics.distributions.precise_special import normal_density, normal_upper_tail
from spcfactors.numerics.tools.precise_number import Precise


@cache
def _numbers(text: str) -> list[Fraction]:
    return [Fraction(word) for word in text.split()]


def _polynomial(x: Precise, coefficients: str) -> Precise:
    """Evaluate a polynomial whose coefficients are listed from the constant term up."""
    total = x.of(0)
    for coefficient in reversed(_numbers(coefficients)):
        total = total * x + coefficient
    return total


def _pi() -> Precise:
    return Precise(arb.pi())


def _size(x: Precise) -> float:
    return float(x.value if isinstance(x.value, Fraction) else x.value.mid())


def raab_green(x: Precise) -> Precise:
    """The upper tail by JKB (13.42), scaled to unit standard deviation."""
    y = x * (_pi() ** 2 / 3 - 2).sqrt()
    if y.ball > arb.pi():
        return x.of(0)
    if y.ball < -arb.pi():
        return x.of(1)
    return Fraction(1, 2) - (y + y.sin()) / (2 * _pi())


def hoyt(x: Precise) -> Precise:
    if _size(x) < 0:
        return 1 - hoyt(-x)
    return _polynomial(x, "1/2 -3/8 0 1/24") if _size(x) <= 1 else (3 - x).clamped() ** 3 / 48


def hastings1(x: Precise) -> Precise:
    return _polynomial(1 / _polynomial(x, "1 0.33267"), "0 0.4361836 -0.1201676 0.9372980") * normal_density(x)


def hastings2(x: Precise) -> Precise:
    return _polynomial(x, "1 0.196854 0.115194 0.000344 0.019527") ** -4 / 2


def hastings3(x: Precise) -> Precise:
    return 1 / _polynomial(x * x, "2.490895 1.466003 -0.024393 0.178257")


def hart(x: Precise) -> Precise:
    pi, square = _pi(), x * x
    base = 1 + (1 + 6 * pi - 2 * pi * pi).sqrt()
    ratio = (1 + base * base / (2 * pi) * square).sqrt() / (1 + base / (2 * pi) * square)
    below = x * (pi / 2).sqrt() + (pi * square / 2 + ratio * (-square / 2).exp()).sqrt()
    return normal_density(x) / x * (1 - ratio / below)


def schucany_gray(x: Precise) -> Precise:
    """The upper tail by JKB (13.47). The scan has +14x^2."""
    square = x * x
    return normal_density(x) * x / (square + 2) * _polynomial(square, "-28 -14 6 1") / _polynomial(square, "-4 -20 5 1")


def burr1(x: Precise) -> Precise:
    """The upper tail by Burr's distribution. The scan has k = -6.158 as well as the exponent -k."""
    return (1 + _polynomial(x, "0.644693 0.161984").clamped() ** Decimal("4.874")) ** Decimal("-6.158")


def burr2(x: Precise) -> Precise:
    return x.of(Fraction(1, 2)) if x.is_zero else (burr1(x) + 1 - burr1(-x)) / 2


def _from_square(exponent: Precise) -> Precise:
    """Evaluate (1 - sqrt(1 - e^exponent))/2 without its cancellation."""
    if exponent.is_zero:
        return exponent.of(Fraction(1, 2))
    return exponent.exp() / (2 + 2 * (-exponent.expm1()).sqrt())


def polya(x: Precise) -> Precise:
    return _from_square(-2 * x * x / _pi())


def _cadwell_exponent(x: Precise) -> Precise:
    """The exponent in JKB (13.50). The scan has a minus before the term in x^4."""
    return -2 * x * x / _pi() + 2 * (_pi() - 3) * x**4 / (3 * _pi() ** 2)


def cadwell1(x: Precise) -> Precise:
    return _from_square(_cadwell_exponent(x))


def cadwell2(x: Precise) -> Precise:
    return _from_square(_cadwell_exponent(x) + _polynomial(x * x, "0 0 0 -0.0005 0.00002"))


def carta(x: Precise) -> Precise:
    """The upper tail by JKB (13.51). The scan has the exponent -2q for -2^q, and 0.0487385796 with a 9 left out."""
    coefficients = "0.9999998582 0.04987385796 0.02109811045 0.003372948927 -0.00005172897742 0.00008569579420"
    return _polynomial(x, coefficients) ** -16 / 2


def badhe1(x: Precise) -> Precise:
    square = x * x
    last = Fraction("8.5") / (square - Fraction("0.4284639753") / square + Fraction("1.240964109")) + 1
    y = 1 / (square + 10)
    return normal_density(x) / x * (1 - _polynomial(y, "0 1 7 55 445") - 3745 * last * y**5)


def badhe2(x: Precise) -> Precise:
    first = "0.3989422784 -2.127690079 10.2125662121 -38.8830314909"
    rest = "120.2836370787 -303.2973153419 575.073131917 -603.9068092058"
    return Fraction(1, 2) - x * _polynomial(x * x / 32, f"{first} {rest}")


def page(x: Precise) -> Precise:
    return 1 / (1 + (2 * Fraction("0.7988") * x * _polynomial(x * x, "1 0.04417")).exp())


def derenzo1(x: Precise) -> Precise:
    return (-_polynomial(x, "0 562 351 83") / _polynomial(x, "703 165")).exp() / 2


def derenzo2(x: Precise) -> Precise:
    return normal_density(x) / x * (-Fraction("0.94") / (x * x)).exp()


def moran(x: Precise) -> Precise:
    if x.is_zero:
        return x.of(Fraction(1, 2))
    angle, halves = x.ball * arb(2).sqrt() / 3, [arb(k) + 0.5 for k in range(13)]
    return Precise(0.5 - sum((-k * k / 9).exp() * (k * angle).sin() / k for k in halves) / arb.pi())


def shah(x: Precise) -> Precise:
    if _size(x) <= 2.2:
        return _polynomial(x, "0.5 -0.44 0.1")
    return x.of(Fraction(1, 100) if _size(x) < 2.6 else 0)


def norton1(x: Precise) -> Precise:
    return (-(x * x + x) / 2).exp() / 2


def norton2(x: Precise) -> Precise:
    return (-(x * x + Fraction("1.2") * x ** Decimal("0.8")) / 2).exp() / 2


def norton3(x: Precise) -> Precise:
    return normal_density(x) / x


def shore_density(x: Precise) -> Precise:
    tail = normal_upper_tail(x)
    return Fraction("1.4184") * tail ** Decimal("0.8632") * (1 - tail)


def derenzo3(tail: Precise) -> Precise:
    """The point by JKB (13.61).

    Here and in (13.62) the scan has y = -log(1 - p/2), but y is -log of both tails together.
    """
    y = -(2 * tail).log()
    return y * (_polynomial(y, "205 100 4") / _polynomial(y, "131 192 56 2")).sqrt()


def derenzo4(tail: Precise) -> Precise:
    y = -(2 * tail).log()
    return (_polynomial(y, "0 572 280 2") / _polynomial(y, "603 144 1")).sqrt()


def shore1(tail: Precise) -> Precise:
    return Fraction("5.5310") * (1 - (tail / (1 - tail)) ** Decimal("0.1193"))


def shore2(tail: Precise) -> Precise:
    odds = tail / (1 - tail)
    return Fraction("0.4115") * (1 - odds - odds.log())


def _linear_in_log_odds(coefficients: str) -> Callable[[Precise], Precise]:
    return lambda tail: _polynomial(((1 - tail) / tail).log(), coefficients)


shore3 = _linear_in_log_odds("0.1337 0.495")
shore4 = _linear_in_log_odds("0.2252 0.4506")
shore5 = _linear_in_log_odds("0 0.5513")
