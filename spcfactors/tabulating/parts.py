"""Computing the rows of one table by several methods, each of which takes some of them."""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.numerics.tools.number import Enclosure
from spcfactors.tabulating.blueprint import Column, Quantity, Rows


def _interleaved(parts: Sequence[Column], owner: Ints, place: Ints) -> Column:
    """Make one column, whose kth cell is the cell `place[k]` of the part `owner[k]`."""
    quantities = [part for part in parts if isinstance(part, Quantity)]
    if not quantities:
        texts = [part for part in parts if isinstance(part, list)]
        return [texts[which][row] for which, row in zip(owner.tolist(), place.tolist(), strict=True)]
    approx = Approx.zeros(owner.size)
    for which, part in enumerate(quantities):
        approx[owner == which] = part.approx

    def refine(row: int, bits: int) -> Enclosure:
        part = quantities[int(owner[row])]
        assert part.refine
        return part.refine(int(place[row]), bits)

    def exact(row: int) -> Fraction | None:
        part = quantities[owner[row]]
        return part.exact(int(place[row])) if part.exact else None

    seconds = max(part.seconds for part in quantities)
    return Quantity(approx, refine if all(part.refine for part in quantities) else None, seconds, exact=exact)


def in_parts(rows: Rows, kinds: Ints, compute: Callable[[int, Rows], Sequence[Column]]) -> list[Column]:
    """Call compute(kind, its rows) for each kind of row, and put the cells back in the order of the rows."""
    used, owner = np.unique(kinds, return_inverse=True)
    place, parts = np.zeros(len(rows), dtype=np.int64), []
    for which, kind in enumerate(used.tolist()):
        its = np.flatnonzero(owner == which)
        place[its] = np.arange(its.size)
        parts.append(compute(kind, rows.take(its)))
    return [_interleaved(columns, owner, place) for columns in zip(*parts, strict=True)]
