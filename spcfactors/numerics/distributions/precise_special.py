"""The normal, chi and t distributions in ball arithmetic, and quantiles of a positive variable."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

import numpy as np
from flint import arb, ctx, fmpz

from spcfactors.numerics.distributions import chi
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.number import Number
from spcfactors.numerics.tools.precise_number import Precise, target_bits


def normal_pdf(x: arb) -> arb:
    return (-x * x / 2).exp() / (2 * arb.pi()).sqrt()


def normal_sf(x: arb) -> arb:
    return (x / arb(2).sqrt()).erfc() / 2


def normal_upper_point(tail: arb) -> arb:
    return (2 * tail).erfcinv() * arb(2).sqrt()


def log_c4(df: int) -> arb:
    a = arb(df) / 2
    return (a + 0.5).lgamma() - a.lgamma() - a.log() / 2


def sd_tail(df: int | arb, s: arb, upper: bool) -> arb:
    """A tail probability of the standard deviation.

    It sums a series, since Arb's own incomplete gamma needs thousands of bits near the mode of a
    large shape.
    """
    a = arb(df) / 2
    x = a * s * s
    if x > 2 * a + ctx.prec:
        beyond = x.gamma_upper(a, regularized=1)
        return beyond if upper else 1 - beyond
    # The series of positive terms for the lower tail; its remainder is below a geometric one.
    term = total = arb(1)
    k, small = 0, arb(2) ** -ctx.prec
    while not (x < a + k and term < small * total):
        k += 1
        term *= x / (a + k)
        total += term
    total += arb(0, (term * x / (a + k + 1 - x)).upper())
    below = total * (a * x.log() - x - (a + 1).lgamma()).exp()
    return 1 - below if upper else below


def t_upper_tail(df: arb, t: arb) -> arb:
    if t * t > df:
        return (df / (df + t * t)).beta_lower(df / 2, 0.5, regularized=1) / 2
    x, a = t * t / (df + t * t), df / 2
    # The incomplete beta as a series of positive terms, which does not cancel for large df.
    term = total = arb(1)
    k, small = 0, arb(2) ** -ctx.prec
    while not ((ratio := x * (a + 0.5 + k) / (1.5 + k)) < 0.75 and term < small * total):
        term *= ratio
        total += term
        k += 1
    total += arb(0, (3 * term).upper())
    scale = (a * (-x).log1p() + (a + 0.5).lgamma() - a.lgamma()).exp() * (x / arb.pi()).sqrt()
    return 0.5 - scale * total


def quantile(tail: Callable[[arb], arb], target: arb, start: float) -> arb:
    """A ball holding the x > 0 with tail(x) = target, from a start near it. The tail is monotonic.

    The secant method runs on log(tail) against log(x); a change of sign across the ball confirms it.
    """

    def excess(y: arb) -> arb:
        return (tail(y.exp()) / target).log()

    width = arb(2) ** (8 - target_bits())
    before = arb(start).log().mid()
    y, excess_before = (before + arb(2) ** -40).mid(), excess(before)
    for _ in range(40):
        found = excess(y)
        slope = (found - excess_before) / (y - before)
        step = (found / slope).mid()
        if not (abs(step) < 1 and slope.rel_accuracy_bits() > 2):  # only more precision can help
            break
        before, excess_before, y = y, found, (y - step).mid()
        # The secant's next error is about the product of its last two, the older at most 2^-30.
        radius = (width + 4 * found.rad() / abs(slope)).upper()
        if abs(step) < radius * 2**16:
            if excess(y - radius) * excess(y + radius) < 0:
                return (y + arb(0, radius)).exp()
            if abs(step) < radius:
                break
    return arb.nan()


def normal_density(z: Number) -> Precise:
    return Precise(normal_pdf(Precise.of(z).ball))


def normal_upper_tail(z: Number) -> Precise:
    at = Precise.of(z)
    return Precise(Fraction(1, 2) if at.is_zero else normal_sf(at.ball))


def t_upper_point(df: Decimal, p: Fraction, start: float) -> Precise:
    """The t whose upper tail is p. `start` is near its size; the normal, df = inf, needs none."""
    if 2 * p >= 1:
        return Precise.of(0) if 2 * p == 1 else -t_upper_point(df, 1 - p, start)
    if df.is_infinite():
        return Precise(normal_upper_point(Precise(p).ball))
    if df == 2:  # algebraic, and so at times an exact tie
        return (1 - 2 * p) / Precise(2 * p * (1 - p)).sqrt()
    return Precise(quantile(lambda t: t_upper_tail(Precise.of(df).ball, t), Precise(p).ball, start))


def sd_upper_point(n: Decimal, p: Fraction, start: float) -> Precise:
    upper = 2 * p <= 1
    return Precise(quantile(lambda s: sd_tail(int(n) - 1, s, upper), Precise(min(p, 1 - p)).ball, start))


def chi2_upper_point(df: Decimal, p: Fraction, start: float) -> Precise:
    """The chi-squared whose upper tail is p.

    The search is for s, which a double holds even where its square underflows.
    """
    level, degrees = Probabilities.of([p], upper=True), Precise.of(df).ball
    near = float(chi.quantile(np.array([float(df)]), level.tail, level.upper).value[0])
    s = quantile(lambda s: sd_tail(degrees, s, 2 * p <= 1), Precise(min(p, 1 - p)).ball, near)
    return Precise(degrees * s * s)


def _beta_below(a: arb, b: arb, x: arb) -> arb:
    """The incomplete beta for x up to one half, as a series of positive terms whose ratio tends to x."""
    term = total = arb(1)
    k, small = 0, arb(2) ** -ctx.prec
    while not ((ratio := x * (a + b + k) / (a + 1 + k)) < 1 and term < small * total):
        term *= ratio
        total += term
        k += 1
    total += arb(0, (term / (1 - ratio) + term / (1 - x)).upper())
    return total * (a * x.log() + b * (-x).log1p() + (a + b).lgamma() - (a + 1).lgamma() - b.lgamma()).exp()


def _f_tail(a: arb, b: arb, f: arb, upper: bool) -> arb:
    is_high = a * f > b
    small = _beta_below(b, a, b / (b + a * f)) if is_high else _beta_below(a, b, a * f / (b + a * f))
    return small if upper == is_high else 1 - small


def _rational_power(base: Fraction, power: Fraction) -> Fraction | None:
    if max(power.numerator, power.denominator) > 100:
        return None
    root = Fraction(*(int(fmpz(part).root(power.denominator)) for part in base.as_integer_ratio()))
    return root**power.numerator if root**power.denominator == base else None


def f_upper_point(df1: Decimal, df2: Decimal, p: Fraction, start: float) -> Precise:
    if df1 == df2 and (df1.is_infinite() or 2 * p == 1):
        return Precise.of(1)
    if df2.is_infinite():
        return chi2_upper_point(df1, p, start) / df1
    if df1.is_infinite() or (df2 == 2 and df1 != 2):
        return 1 / f_upper_point(df2, df1, 1 - p, 1 / start)
    if df1 == 2 and (power := _rational_power(1 / p, 2 / Fraction(df2))):  # at times an exact tie, as 199.5 is
        return Precise.of(Fraction(df2) / 2 * (power - 1))
    a, b = Precise.of(df1).ball / 2, Precise.of(df2).ball / 2
    return Precise(quantile(lambda f: _f_tail(a, b, f, 2 * p <= 1), Precise(min(p, 1 - p)).ball, start))
