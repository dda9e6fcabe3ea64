"""`discrete-range --compare`: the same table for several populations, as one table with the key `population`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from spcfactors.inputs.decimals import shortened
from spcfactors.messages.errors import InputError, blaming
from spcfactors.tabulating.blueprint import Axis, Blueprint, Column, Computation, Field, Rows, limit_cells
from spcfactors.tabulating.parts import in_parts

KEY = "population"


def blueprint(blueprints: Mapping[str, Blueprint]) -> Blueprint:
    """Join the blueprints of some populations, which are given by name."""
    first = next(iter(blueprints.values()))

    def read_name(text: str) -> str:
        if text.removeprefix("'") not in blueprints:
            raise InputError(f"{shortened(text)} is not one of the populations, which are {', '.join(blueprints)}")
        return text.removeprefix("'")

    key = Axis(KEY, "Population", "Population", list(blueprints), read_name=read_name, option="--compare")

    def every_range() -> Rows:
        shown = [its.computation.ragged() for its in blueprints.values() if its.computation.ragged]
        ranges = sorted({Decimal(level) for rows in shown for level in rows.levels["R"]})
        limit_cells(len(blueprints) * len(first.axes[0].levels) * len(ranges) * len(first.fields))
        return Rows.product([key, first.axes[0], replace(first.axes[1], levels=ranges)])

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Column]:
        def of_one(code: int, its: Rows) -> Sequence[Column]:
            with blaming(name := str(rows.levels[KEY][code])):
                return blueprints[name].computation.run(its, fields)

        return in_parts(rows, rows.codes[KEY], of_one)

    parameters = {name: level for name, level in first.wording.parameters.items() if name not in (KEY, "readings")}
    caption = first.wording.caption.replace("a discrete population", "discrete populations")
    return first._replace(
        wording=first.wording._replace(caption=caption, parameters=parameters),
        axes=(key, *first.axes),
        fields=tuple(
            max(its, key=lambda field: field.digits)
            for its in zip(*(p.fields for p in blueprints.values()), strict=True)
        ),
        computation=Computation(compute, ragged=every_range if first.computation.ragged else None),
        curves=first.curves._replace(series=KEY),
    )
