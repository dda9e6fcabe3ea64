"""The tails of F, and so of the beta distribution, by quadrature of the density of log F.

That keeps its figures at any degrees of freedom. SciPy's incomplete beta loses as many as its larger shape has.
"""

import math

import numpy as np

from spcfactors.numerics.distributions import chi
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, UNDERFLOW, Bools, Floats, Ints
from spcfactors.numerics.tools.quadrature import integrate

# The density is followed until it has fallen by exp(-42), below the rounding of its integral.
_FALL = 42


def tail_and_density(a: Floats, b: Floats, f: Floats, upper: Bools) -> tuple[Approx, Floats]:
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
