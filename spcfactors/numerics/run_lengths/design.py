"""The limit that gives a chart a chosen run length in control."""

import math
from collections.abc import Callable
from decimal import Decimal

from spcfactors.inputs.decimals import show
from spcfactors.messages.errors import InputError
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS
from spcfactors.numerics.tools.roots import rising_root


def unreachable(target: Decimal, bound: float, reason: str) -> InputError:
    side = "at most" if target >= bound else "at least"
    return InputError(f"--arl0 {show(target)} cannot be reached: {reason} gives a run length of {side} {bound:.6g}")


def limit_for(arl: Callable[[float], Approx], target: Decimal, start: float, most: float) -> Approx:
    """Solve for the limit that gives the target run length.

    `arl` rises with the limit, and passes it between 0 and `most`.
    """

    def excess(limit: float) -> Approx:
        found = arl(limit)
        if not found.value < 1e300:
            return Approx.within(700)
        return Approx.within(math.log(found.value / float(target)), absolute=found.error / found.value + 2 * EPS)

    return rising_root(excess, min(start, 0.9 * most), 0, most)
