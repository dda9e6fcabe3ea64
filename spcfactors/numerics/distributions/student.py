"""Student's t distribution, central and noncentral."""

import numpy as np

from spcfactors.numerics.distributions import chi, inverses, normal
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints

# From this t/sqrt(df) on, the tail's second term is under 1e-24 of its first.
_PURE_POWER_FROM = 1e15


def upper_point(df: Floats | float, tail: Floats, inner: Floats) -> Approx:
    """The t >= 0 with the given upper tail; inner = 1 - 2 tail."""
    df, tail, inner = np.broadcast_arrays(df, tail, inner)
    # Far out the tail is a pure power, and t^2 would overflow.
    power = np.sqrt(df) * (tail * df * special.beta(df / 2, 0.5)) ** (-1 / df)
    found, near = Approx.within(power, relative=EPS * (200 - 4 * np.log(tail))), power < _PURE_POWER_FROM * np.sqrt(df)
    found[near] = inverses.t_size(df[near], tail[near], inner[near])
    return found


def points(df: Floats, levels: Probabilities) -> Approx:
    """Percentage points of t. Those for infinite df are the normal's."""
    found, finite = levels.normal_point(), np.isfinite(df)
    some = levels[finite]
    found[finite] = some.signed(upper_point(df[finite], some.tail, some.inner))
    return found


def noncentral_tail(df: Floats, centre: Floats, t: Floats, side: Floats) -> tuple[Approx, Floats]:
    """P(T > t) where side is 1 and P(T < t) where it is -1, with the density; T = (Z + centre)/s.

    An average of normal tails over s. SciPy's nctdtr returns NaN at ordinary arguments.
    """

    def given_s(cells: Ints, s: Floats) -> Floats:
        z = centre[cells] - t[cells] * s
        return np.array([special.ndtr(side[cells] * z), s * normal.pdf(z)])

    turns = (centre[:, None] + np.array([-9, -3, 0, 3, 9])) / t[:, None]
    found = chi.average(given_s, df, np.column_stack([turns, np.abs(0.05 / t)]))
    return found[0].widened(2 * EPS * np.abs(t) * found.value[1]), found.value[1]
