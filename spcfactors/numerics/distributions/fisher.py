"""Percentage points of the F distribution."""

import numpy as np

from spcfactors.numerics.distributions import chi, fisher_tail
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Bools, Floats
from spcfactors.numerics.tools.roots import invert


def _finite_points(df1: Floats, df2: Floats, tail: Floats, upper: Bools) -> Approx:
    start = np.exp(np.where(upper, 1, -1) * np.sqrt(-np.log(2 * tail) * (2 / df1 + 2 / df2)))
    return invert(
        lambda cells, f: fisher_tail.tail_and_density(df1[cells] / 2, df2[cells] / 2, f, upper[cells]),
        tail,
        upper,
        start,
    )


def points(df1: Floats, df2: Floats, levels: Probabilities) -> Approx:
    """Percentage points of F. If both degrees of freedom are infinite, F is 1."""
    # 1/F is F with its degrees of freedom swapped, so the smaller can always come first.
    swapped = df1 > df2
    fewer, more, upper = np.minimum(df1, df2), np.maximum(df1, df2), levels.upper != swapped
    found = Approx.within(np.ones(df1.size))
    if (finite := np.isfinite(more)).any():
        found[finite] = _finite_points(fewer[finite], more[finite], levels.tail[finite], upper[finite])
    if (one := np.isfinite(fewer) & ~finite).any():
        s = chi.quantile(fewer[one], levels.tail[one], upper[one])
        found[one] = s * s
    return (1 / found).where(swapped, found)
