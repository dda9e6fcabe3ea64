"""One normal sample size at high precision. Each quantile starts from its value in doubles."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

import numpy as np
from flint import arb, ctx

from spcfactors.numerics.number import Number
from spcfactors.numerics.precise import normal_range, special
from spcfactors.numerics.precise.number import Precise
from spcfactors.numerics.range_moments import Moments
from spcfactors.numerics.samples import FastSamples, Samples


def _tail(function: Callable[[int, arb, bool], arb], size: int, x: Number, upper: bool) -> Precise:
    at = Precise.of(x)
    if at.is_zero:
        return Precise.of(int(upper))
    # A limit that is itself unsettled at this precision leaves the tail unsettled too.
    return Precise(function(size, at.ball, upper) if at.ball.rel_accuracy_bits() > 30 else arb.nan())


@lru_cache(maxsize=4096)
def _point(n: int, of_range: bool, p: Fraction, upper: bool, precision: int) -> Precise:
    if 2 * p > 1:
        return _point(n, of_range, 1 - p, not upper, precision)
    fast = FastSamples(np.array([n]))
    start = (fast.range_point if of_range else fast.sd_point)(p, upper)

    def tail(x: arb) -> arb:
        return normal_range.tail(n, x, upper) if of_range else special.sd_tail(n - 1, x, upper)

    return Precise(special.quantile(tail, Precise(p).ball, float(start.value[0])))


class PreciseSamples(Samples):
    def __init__(self, size: int) -> None:
        self.size, self.n = size, Precise.of(size)

    @property
    def range_moments(self) -> Moments[Precise]:
        return normal_range.moments(self.size)

    @property
    def log_c4(self) -> Precise:
        return Precise(special.log_c4(self.size - 1))

    def range_tail(self, w: Number, upper: bool) -> Precise:
        return _tail(normal_range.tail, self.size, w, upper)

    def range_density(self, w: Number) -> Precise:
        at = Precise.of(w)
        return at if at.is_zero and self.size > 2 else Precise(normal_range.pdf(self.size, at.ball))

    def range_point(self, p: Fraction, upper: bool) -> Precise:
        return _point(self.size, True, p, upper, ctx.prec)

    def sd_tail(self, s: Number, upper: bool) -> Precise:
        return _tail(special.sd_tail, self.size - 1, s, upper)

    def sd_point(self, p: Fraction, upper: bool) -> Precise:
        return _point(self.size, False, p, upper, ctx.prec)

    def normal_upper_tail(self, z: Number) -> Precise:
        return normal_upper_tail(z)

    def normal_upper_point(self, p: Fraction) -> Precise:
        return t_upper_point(Decimal("Infinity"), p, 0)


def normal_density(z: Number) -> Precise:
    return Precise(special.normal_pdf(Precise.of(z).ball))


def normal_upper_tail(z: Number) -> Precise:
    at = Precise.of(z)
    return Precise(Fraction(1, 2) if at.is_zero else special.normal_sf(at.ball))


def t_upper_point(df: Decimal, p: Fraction, start: float) -> Precise:
    """`start` is near the result's size; the normal, df = inf, needs none."""
    if 2 * p >= 1:
        return Precise.of(0) if 2 * p == 1 else -t_upper_point(df, 1 - p, start)
    if df.is_infinite():
        return Precise(special.normal_upper_point(Precise(p).ball))
    if df == 2:  # algebraic, and so at times an exact tie
        return (1 - 2 * p) / Precise(2 * p * (1 - p)).sqrt()
    return Precise(special.quantile(lambda t: special.t_upper_tail(Precise.of(df).ball, t), Precise(p).ball, start))
