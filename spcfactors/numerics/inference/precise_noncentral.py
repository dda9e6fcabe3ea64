"""Powers of tests and tails of capability indices in Arb, to decide a near tie between two sample sizes."""

from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import numpy as np
from flint import acb, arb

from spcfactors.numerics.distributions import precise_special, student
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.precise_number import Precise, target_bits


def upper_tail(df: int, centre: Precise, t: Precise) -> Precise:
    """P((Z + centre)/s > t), as Arb's proved integral of a normal tail over the density of s."""
    half, mean, limit = arb(df) / 2, centre.ball, t.ball
    log_scale = half * half.log() - half.lgamma()

    def integrand(s: acb, needs_analytic: bool) -> acb:
        if df > 100:  # the power would overflow its bounds; zero is then far outside the range
            density = (log_scale + (df - 1) * s.log(analytic=needs_analytic) - half * s * s).exp()
        else:
            density = s ** (df - 1) * (log_scale - half * s * s).exp()
        return density * ((limit * s - mean) / arb(2).sqrt()).erfc()

    # Laurent and Massart (2000): s is further than this from 1 with a probability under 2 exp(-depth).
    depth = target_bits() * 0.7
    reach = (2 * depth / df) ** 0.5 * 1.5
    ends = np.linspace(max(1 - reach, 0 if df <= 100 else 0.02), 1 + reach, 17).tolist()
    total = sum(acb.integral(integrand, low, high) for low, high in pairwise(ends))
    return Precise(total.real + arb(0, 2 * np.exp(-depth)))


def t_power(n: int, shift: Decimal, alpha: Decimal, sides: int) -> Precise:
    level = Probabilities.of([Fraction(alpha) / sides], upper=True)
    start = float(student.upper_point(n - 1.0, level.tail, level.inner).value[0])
    critical = precise_special.t_upper_point(Decimal(n - 1), Fraction(alpha) / sides, start)
    centre = Precise.of(n).sqrt() * shift
    return sum((upper_tail(n - 1, centre * way, critical) for way in (1, -1)[:sides]), Precise.of(0))


def tail_of_cp_estimate(n: int, estimate: Decimal, true: Decimal) -> Precise:
    return Precise(precise_special.sd_tail(n - 1, (Precise.of(true) / estimate).ball, False))


def tail_of_cpk_estimate(n: int, estimate: Decimal, true: Decimal) -> Precise:
    scale = 3 * Precise.of(n).sqrt()
    return upper_tail(n - 1, scale * true, scale * estimate)


def z_power(n: int, shift: Decimal, alpha: Decimal, sides: int) -> Precise:
    critical = precise_special.t_upper_point(Decimal("Infinity"), Fraction(alpha) / sides, 0)
    centre = Precise.of(n).sqrt() * shift
    return sum((precise_special.normal_upper_tail(critical - centre * way) for way in (1, -1)[:sides]), Precise.of(0))
