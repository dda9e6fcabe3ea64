"""Upper limits of Hotelling's T-squared chart for p variables, from m subgroups of n.

The formulas for subgroups are Alt's, and those for individuals are Tracy, Young and Mason's (1992).
"""

import numpy as np

from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions import fisher
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats, Ints


def limits(phase: int, p: Ints, m: Ints, n: Ints, alpha: Floats) -> Approx:
    """Return the T^2 limit that a point in control exceeds with probability alpha, in phase 1 or phase 2."""
    is_single = n == 1
    # The degrees of freedom of the covariance matrix, and those left for the denominator of F.
    df = np.where(is_single, m - 1, m * (n - 1))
    left = df - p + 1 - (is_single & (phase == 1))
    if (short := np.flatnonzero(left < 1)).size:
        k = short[0]
        needed = m[k] + 1 - left[k] if is_single[k] else -(-p[k] // (n[k] - 1))
        raise InputError(
            f"-m: {p[k]} variables need at least {needed} {'observations' if is_single[k] else f'subgroups of {n[k]}'} "
            f"in phase {phase}, not {m[k]}"
        )
    levels = Probabilities(np.minimum(alpha, 1 - alpha), alpha < 0.5, np.abs(1 - 2 * alpha))
    odds = fisher.points(p * 1.0, left * 1.0, levels) * Approx.within(p) / Approx.within(left)
    count = Approx.within(m)
    if phase == 2:
        return odds * Approx.within(df) * (count + 1) / count
    # A single observation is part of its own covariance matrix, so its T-squared is a beta variable, and bounded.
    return (odds / (1 + odds)).where(is_single, odds) * Approx.within(df) * (count - 1) / count
