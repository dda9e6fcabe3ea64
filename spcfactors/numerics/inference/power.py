"""The power of the z test and the t test for a mean, from section 3 of the factor notes."""

from decimal import Decimal
from fractions import Fraction

import numpy as np

from spcfactors.numerics.distributions import normal, student
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Ints


def z_power(n: Ints, shift: Approx, alpha: Decimal, sides: int) -> Approx:
    critical = Probabilities.of([Fraction(alpha) / sides], upper=True).normal_point()
    centre = shift * Approx.within(n).sqrt()
    power = normal.upper_tail(critical - centre)
    return power + normal.upper_tail(critical + centre) if sides == 2 else power


def t_power(n: Ints, shift: Approx, alpha: Decimal, sides: int) -> Approx:
    level = Probabilities.of([Fraction(alpha) / sides], upper=True)
    df, centre = n - 1.0, shift.value * np.sqrt(n)
    critical = level.signed(student.upper_point(df, level.tail, level.inner))
    power = Approx.zeros(n.size)
    for direction in (1, -1)[:sides]:
        part, density = student.noncentral_tail(df, direction * centre, critical.value, np.ones(n.size))
        power += part.widened(density * (critical.error + 2 * EPS * np.abs(centre)))
    return power
