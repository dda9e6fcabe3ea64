"""The transform E exp(t S) of the sum S of the r moving ranges of r + 1 standard normal observations.

Moving ranges overlap, so it is no power of one range's transform. It is the r-th power of an integral operator
with the kernel exp(t |x - y|) on the normal weight.
"""

import math
from functools import cache

import numpy as np

from spcfactors.numerics.distributions import normal
from spcfactors.numerics.tools.arrays import EPS, Complexes, Floats
from spcfactors.numerics.tools.quadrature import ORDER, composite, gauss_legendre, legendre

# Readings further out than this, beyond the 2 t to which a tilt moves them, add less than 1e-18.
_REACH = 9
# Enough to integrate exp(t x) against a polynomial across a panel of width 1, for t up to 50 i.
_FINE_ORDER = 40
# The terms of the density's Taylor series, and the step of the trapezoid rule that gives them.
_TERMS, _FREQUENCY_STEP = 48, 0.35


@cache
def _partial_rules() -> tuple[Floats, Floats]:
    """Rules for the integrals over a unit panel from 0 to each node, and to 1.

    Return the distance of each fine node from that end, and the matrix that takes values at the panel's nodes to
    weighted values at the fine ones.
    """
    nodes, weights = gauss_legendre(ORDER)
    ends = np.append((1 + nodes) / 2, 1)
    x, dx = composite(np.column_stack([0 * ends, ends]), _FINE_ORDER)
    to_series = (np.arange(ORDER) + 0.5)[:, None] * legendre(ORDER - 1, nodes) * weights
    return ends[:, None] - x, np.einsum("kif,kj->ifj", legendre(ORDER - 1, 2 * x - 1), to_series) * dx[..., None]


def log_transform(r: int, t: Complexes) -> Complexes:
    """log E exp(t S) at each t, to within a multiple of 2 pi i."""
    half = math.ceil(_REACH + 2 * max(0, t.real.max()))
    starts = np.arange(-half, half)
    x, dx = (part.reshape(starts.size, ORDER) for part in composite(np.append(starts, half)))
    distances, weighted = _partial_rules()
    # Filon's method: within a panel the kernel is integrated exactly against the polynomial through the nodes.
    within = np.matmul(np.exp(distances[:, None] * t[:, None]), weighted).transpose(1, 2, 0).copy()
    panels_between = starts[:, None] - starts - 1
    carried = np.where(panels_between >= 0, np.exp(t[:, None] * np.arange(starts.size))[:, panels_between], 0)
    onward = np.exp(t[:, None, None] * (x[0] - starts[0]))

    weight = normal.pdf(x)
    density, total = np.tile(weight.astype(complex), (t.size, 1, 1)), np.zeros_like(t)
    for done in range(1, r + 1):
        sums = density @ within
        from_below = sums[..., :-1] + (carried @ sums[..., -1:]) * onward
        # The density is even, so what comes from above is the mirror image.
        later = (from_below + from_below[:, ::-1, ::-1]) * weight
        growth = later.reshape(t.size, -1) @ dx.ravel()
        later *= 1 / growth[:, None, None]
        total += np.log(growth)
        # Once it is the leading eigenfunction, each further step is alike.
        if done % 4 == 0 and np.abs((later - density).view(float)).max() <= 4 * EPS:
            return np.asarray(total + (r - done) * np.log(growth))
        density = later
    return total


def density_near_zero(r: int, s: Floats) -> Floats:
    """The density of S by its Taylor series, which starts at s^(r-1) and has every second power.

    For large p, exp(-p |d|) has the Fourier transform (2/p) / (1 + w^2/p^2). Expanding that in each of the r
    frequencies w, which form a Gaussian chain, expands E exp(-p S) in powers of 1/p.
    """
    count = math.ceil((9 + math.sqrt(2 * _TERMS)) * math.sqrt((r + 1) / 4) / _FREQUENCY_STEP)
    w = _FREQUENCY_STEP * np.arange(-count, count + 1)
    link = normal.pdf(w[:, None] - w) * _FREQUENCY_STEP
    series = np.zeros((_TERMS, w.size))
    series[0] = normal.pdf(w)
    for done in range(1, r + 1):
        for power in range(1, _TERMS):
            series[power] += w * w * series[power - 1]
        series = series @ (link if done < r else link[count])
    terms = [(-1) ** j * coefficient / math.factorial(r + 2 * j - 1) for j, coefficient in enumerate(series)]
    return np.asarray(2**r * math.tau ** ((1 - r) / 2) * s ** (r - 1) * np.polyval(terms[::-1], s * s))
