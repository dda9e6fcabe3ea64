"""The F distribution, by quadrature of the density of log F, which keeps its figures at any degrees of freedom."""

import math

import numpy as np

from spcfactors.numerics.distributions import chi
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints
from spcfactors.numerics.tools.quadrature import integrate
from spcfactors.numerics.tools.roots import invert

# The density is followed until it has fallen by exp(-42), below the rounding of its integral.
_FALL = 42


def _tail_and_density(a: Floats, b: Floats, f: Floats, upper: Bools) -> tuple[Approx, Floats]:
    """A tail of F, and its density. a <= b are half of the degrees of freedom."""
    remainder = chi.stirling_remainder
    peak = np.sqrt(a * b / (a + b) / math.tau) * np.exp(remainder(a + b) - remainder(a) - remainder(b))

    def depth(cells: Ints, y: Floats) -> Floats:
        total = a[cells] + b[cells]
        return np.asarray(total * np.log1p(a[cells] / total * np.expm1(np.minimum(y, 700))) - a[cells] * y)

    every, at = np.arange(f.size), np.log(f)
    start, outward = depth(every, at), at > 0
    reach = np.where(outward, 1e-4, -1e-4)
    while (short := (depth(every, at + reach) < start + _FALL) & (np.abs(reach) < 200)).any():
        reach[short] *= 2
    edges = at[:, None] + reach[:, None] * np.array([0, 1 / 16, 1 / 4, 1])
    noise = EPS * (16 + 4 * (start + np.sqrt(a) + a * np.abs(at)))
    small = integrate(
        lambda cells, y: peak[cells] * np.exp(-depth(cells, y))[None], edges, noise=noise, floor=UNDERFLOW
    )
    found = small[0].widened(UNDERFLOW)
    return found.where(upper == outward, 1 - found), peak * np.exp(-start) / f


def _finite_points(df1: Floats, df2: Floats, tail: Floats, upper: Bools) -> Approx:
    start = np.exp(np.where(upper, 1, -1) * np.sqrt(-np.log(2 * tail) * (2 / df1 + 2 / df2)))
    return invert(
        lambda cells, f: _tail_and_density(df1[cells] / 2, df2[cells] / 2, f, upper[cells]), tail, upper, start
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
