"""The analysis of means: King's probability that m means lie within c of their own, averaged over s."""

import math
from functools import partial

import numpy as np

from spcfactors.numerics.charts import king
from spcfactors.numerics.distributions import chi, inverses, student
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats, Ints, groups
from spcfactors.numerics.tools.roots import invert, with_slope

_TURNS = np.array([1.5, 3, 4.5, 6.5, 10.5])


def _signal(control: king.Control, m: int, df: Floats, cells: Ints, h: Floats) -> Approx:
    c, finite = h * math.sqrt((m - 1) / m), np.isfinite(df[cells])
    found = 1 - control(m, c)
    if finite.any():
        scale = c[finite]

        def given_s(rows: Ints, s: Floats) -> Floats:
            return 1 - control(m, scale[rows] * s).value[None]

        averaged = chi.average(given_s, df[cells][finite], _TURNS / scale[:, None], floor=4e-15)[0]
        found[finite] = averaged.widened(control(m, _TURNS[-1:]).error)
    return found


def points(m: Ints, df: Floats, alpha: Floats, sides: int) -> Approx:
    control, found = king.all_within if sides == 2 else king.none_above, Approx.zeros(m.size)
    each = alpha / (sides * m)  # Bonferroni's value starts the search
    start = np.where(np.isfinite(df), student.upper_point(df, each, 1 - 2 * each).value, -inverses.normal_start(each))
    for count, cells in groups(m):
        signal = with_slope(partial(_signal, control, count, df[cells]))
        found[cells] = invert(signal, alpha[cells], np.full(cells.size, True), start[cells])
    return found
