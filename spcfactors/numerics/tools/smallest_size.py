"""The smallest whole sample size that is enough, for many questions at once."""

from collections.abc import Callable
from functools import partial

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Bools, Ints
from spcfactors.numerics.tools.number import Number

# The precisions at which a near tie is tried. An exact one is a fraction, and needs none.
_BITS = (80, 200)


def _is_at_least_zero(margin: Callable[[], Number]) -> bool:
    from spcfactors.numerics.tools.precise_number import enclose

    for bits in _BITS:
        if not isinstance(found := enclose(margin, bits), tuple):
            return found >= 0
        if found[0] >= 0 or found[1] < 0:
            return found[0] >= 0
    raise ArithmeticError("a sample size is too near a tie to be decided")


def smallest_size(
    margin: Callable[[Ints, Ints], Approx], precise: Callable[[int, int], Number], count: int, least: int, most: int
) -> Ints:
    """Find for each of `count` cells the smallest n from `least` to `most` whose margin is at least 0, or else 0.

    margin(cells, n) rises with n. Where its error leaves the sign in doubt, precise(cell, n) decides it in Arb.
    """

    def is_enough(cells: Ints, n: Ints) -> Bools:
        found = margin(cells, n)
        enough = found.value >= 0
        for k in np.flatnonzero(~(np.abs(found.value) > 2 * found.error)).tolist():
            enough[k] = _is_at_least_zero(partial(precise, int(cells[k]), int(n[k])))
        return enough

    # `short` is known to be too small. Until an n is found to be enough, `ample` is past the limit.
    short, ample = np.full(count, least - 1), np.full(count, most + 1)
    while (cells := np.flatnonzero(ample - short > 1)).size:
        low, high = short[cells], ample[cells]
        n = np.minimum((low + high) // 2, np.where(high > most, 4 * low + 1, most))
        enough = is_enough(cells, n)
        short[cells], ample[cells] = np.where(enough, low, n), np.where(enough, n, high)
    return np.where(ample > most, 0, ample)
