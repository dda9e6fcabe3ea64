"""The rate at which at most c nonconforming units among n have a given probability.

Clopper and Pearson's limits are two.
"""

from decimal import Decimal
from fractions import Fraction

import numpy as np

from spcfactors.numerics.charts.counts import Counts
from spcfactors.numerics.distributions import inverses
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.numerics.tools.number import Number

# A rate that lies just between two roundings is a short decimal, and a double shows it to this many figures.
_FIGURES_OF_A_TIE = 12


def rate(n: Ints, c: Ints, at_most: Probabilities) -> Approx:
    """The rate at which P(X <= c) is each probability. By convention it is 0 where c is -1, and 1 where c is n.

    That probability is the upper tail of beta(c + 1, n - c) at the rate.
    """
    found, inner = Approx.within(c >= n), np.flatnonzero((c >= 0) & (c < n))
    if inner.size:
        odds = inverses.beta_odds(c[inner] + 1.0, (n - c)[inner] * 1.0, at_most.tail[inner], ~at_most.upper[inner])
        found[inner] = 1 / (1 + 1 / odds)
    return found


def precise_rate(n: int, c: int, at_most: Fraction, near: float) -> Number:
    """One such rate in Arb, from a double that is near it."""
    from spcfactors.numerics.charts.precise_counts import between
    from spcfactors.numerics.distributions.precise_special import f_upper_point
    from spcfactors.numerics.tools.precise_number import Precise

    if not 0 <= c < n:
        return Precise.of(int(c >= n))
    short = Fraction(f"{near:.{_FIGURES_OF_A_TIE}g}")
    if short.denominator < 10 ** (_FIGURES_OF_A_TIE - 2):
        found = between(Counts(n * short, n), 0, c).value
        if isinstance(found, Fraction) and found == at_most:
            return Precise(short)
    level = Probabilities.of([at_most])
    start = inverses.beta_odds(c + 1.0, float(n - c), level.tail, ~level.upper).value.item() * (n - c) / (c + 1)
    odds = f_upper_point(Decimal(2 * c + 2), Decimal(2 * (n - c)), at_most, start) * Fraction(c + 1, n - c)
    return odds / (1 + odds)
