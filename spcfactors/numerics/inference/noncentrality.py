"""Confidence limits that invert the noncentral t in its noncentrality: JKB (13.108), and the same for Cpk."""

import numpy as np

from spcfactors.numerics.distributions import chi, normal
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools import special
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Floats, Ints
from spcfactors.numerics.tools.roots import invert

# No point of t s - Z that we compute is lower than minus this, so adding it makes the search positive.
_OFFSET = 10


def _centre(n: Ints, t: Approx, levels: Probabilities) -> Approx:
    """P(T > t) = P(t s - Z < centre), so a limit for the centre is a quantile of t s - Z."""
    df, size = n - 1.0, np.abs(t.value)
    upper = levels.upper != (t.value < 0)

    def tail(cells: Ints, x: Floats) -> tuple[Approx, Floats]:
        centre, scale, side = x - _OFFSET, size[cells], np.where(upper[cells], -1, 1)

        def given_s(rows: Ints, s: Floats) -> Floats:
            z = centre[rows] - scale[rows] * s
            return np.array([special.ndtr(side[rows] * z), normal.pdf(z)])

        turns = (centre[:, None] + np.array([-9, -3, 0, 3, 9])) / scale[:, None]
        found = chi.average(given_s, df[cells], np.column_stack([turns, 0.05 / scale]))
        return found[0].widened(4 * EPS * x * found.value[1]), found.value[1]

    spread = np.sqrt(1 + size * size / (2 * df))
    start = size + _OFFSET + np.abs(levels.normal_point().value) * np.where(upper, spread, -1)
    found = invert(tail, levels.tail, upper, start) - _OFFSET
    return found.where(t.value >= 0, -found).widened((np.abs(found.value) + _OFFSET) * np.nan_to_num(t.error / size))


def capability(n: Ints, estimate: Approx, levels: Probabilities) -> Approx:
    scale = 3 * Approx.within(n).sqrt()
    return _centre(n, estimate * scale, levels) / scale


def variation(n: Ints, estimate: Approx, levels: Probabilities) -> Approx:
    """Infinite where the mean cannot be told from zero."""
    root = Approx.within(n).sqrt()
    centre = _centre(n, root / estimate, levels.mirrored())
    return (root / centre).where(centre.value + centre.error > 0, Approx(np.array(np.inf), np.array(0.0)))
