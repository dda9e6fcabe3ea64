"""`discrete-range --compare`: the same table for several populations, as one table with the key `population`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from spcfactors.inputs.decimals import shortened
from spcfactors.messages.errors import InputError, blaming
from spcfactors.tabulating.parts import in_parts
from spcfactors.tabulating.plan import Axis, Column, Computation, Field, Plan, Rows, limit_cells

KEY = "population"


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
        def of_one(code: int, its: Rows) -> Sequence[Column]:
            with blaming(name := str(rows.levels[KEY][code])):
                return plans[name].computation.run(its, fields)

        return in_parts(rows, rows.codes[KEY], of_one)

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
