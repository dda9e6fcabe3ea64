"""`discrete-range --compare`: the same table for several populations, as one table with the key `population`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from spcfactors.inputs.decimals import shortened
from spcfactors.messages.errors import InputError, blaming
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.numerics.tools.number import Enclosure
from spcfactors.tabulating.plan import Axis, Column, Computation, Field, Plan, Quantity, Rows, limit_cells

KEY = "population"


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


def plan(plans: Mapping[str, Plan]) -> Plan:
    """Join the plans of some populations, which are given by name."""
    first = next(iter(plans.values()))

    def read_name(text: str) -> str:
        if text.removeprefix("'") not in plans:
            raise InputError(f"{shortened(text)} is not one of the populations, which are {', '.join(plans)}")
        return text.removeprefix("'")

    key = Axis(KEY, "Population", "Population", list(plans), read_name=read_name, option="--compare")

    def every_range() -> Rows:
        shown = [its.computation.ragged() for its in plans.values() if its.computation.ragged]
        ranges = sorted({Decimal(level) for rows in shown for level in rows.levels["R"]})
        limit_cells(len(plans) * len(first.axes[0].levels) * len(ranges) * len(first.fields))
        return Rows.product([key, first.axes[0], replace(first.axes[1], levels=ranges)])

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Column]:
        used, owner = np.unique(rows.codes[KEY], return_inverse=True)
        place, parts = np.zeros(len(rows), dtype=np.int64), []
        for which, code in enumerate(used.tolist()):
            its, name = np.flatnonzero(owner == which), str(rows.levels[KEY][code])
            place[its] = np.arange(its.size)
            with blaming(name):
                parts.append(plans[name].computation.run(rows.take(its), fields))
        return [_interleaved(columns, owner, place) for columns in zip(*parts, strict=True)]

    parameters = {name: level for name, level in first.wording.parameters.items() if name not in (KEY, "readings")}
    caption = first.wording.caption.replace("a discrete population", "discrete populations")
    return first._replace(
        wording=first.wording._replace(caption=caption, parameters=parameters),
        axes=(key, *first.axes),
        fields=tuple(
            max(its, key=lambda field: field.digits) for its in zip(*(p.fields for p in plans.values()), strict=True)
        ),
        computation=Computation(compute, ragged=every_range if first.computation.ragged else None),
        curves=first.curves._replace(series=KEY),
    )
