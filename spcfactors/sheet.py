"""A table laid out as finished strings, wide or long: all that a writer sees."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_DOWN, Decimal
from typing import NamedTuple

import numpy as np

from spcfactors.decimals import show
from spcfactors.domains import Level
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.table import Axis, Field, Label, Quantity, Rows, Table, limit_cells, marked


class Heading(NamedTuple):
    # The header in CSV, TSV, Markdown and JSON.
    key: str
    label: Label
    spanner: Label | None = None
    numeric: bool = True


@dataclass(frozen=True)
class Sheet:
    caption: Label
    headings: Sequence[Heading]
    columns: Sequence[Sequence[str]]
    # The first `stubs` columns name the row; the first `panels` of those may name a whole panel instead.
    stubs: int
    panels: int = 0
    definition: Label | None = None
    parameters: Mapping[str, Level] = field(default_factory=dict)


def _key_heading(axis: Axis) -> Heading:
    return Heading(axis.name, Label(axis.name, axis.tex), numeric=axis.read_name is None)


def _key_column(rows: Rows, name: str, which: Ints | slice) -> list[str]:
    texts = [show(level) for level in rows.levels[name]]
    return [texts[code] for code in rows.codes[name][which].tolist()]


def _field_heading(value: Field, numeric: bool) -> Heading:
    # Under the spanner "Range", range_mean reads as mean.
    short = value.name.removeprefix(f"{value.spanner.lower()}_")
    return Heading(value.name, Label(short, value.tex), marked(value.spanner) if value.spanner else None, numeric)


def _sheet(table: Table, headings: list[Heading], columns: list[list[str]], stubs: int, panels: int = 0) -> Sheet:
    plan = table.plan
    return Sheet(
        marked(plan.wording.caption),
        headings,
        columns,
        stubs,
        panels,
        marked(plan.wording.definition),
        plan.wording.parameters,
    )


def long_sheet(table: Table, texts: list[list[str]]) -> Sheet:
    axes = table.plan.axes
    headings = [_key_heading(axis) for axis in axes]
    headings += [_field_heading(f, isinstance(c, Quantity)) for f, c in zip(table.fields, table.columns, strict=True)]
    return _sheet(
        table, headings, [_key_column(table.rows, axis.name, slice(None)) for axis in axes] + texts, len(axes)
    )


def _scatter(texts: list[str], lines: Ints, slots: Ints, shape: tuple[int, int]) -> list[list[str]]:
    grid = np.full(shape, "", dtype=object)
    grid[slots, lines] = np.array(texts, dtype=object)
    return list(grid.tolist())


def wide_sheet(table: Table, texts: list[list[str]]) -> Sheet:
    plan, rows = table.plan, table.rows
    if plan.wide.folded:
        return _folded(table, texts)
    across = next((axis for axis in plan.axes if axis.name == plan.wide.across), None)
    down = sorted(
        (axis for axis in plan.axes if axis is not across), key=lambda axis: axis.name not in plan.wide.panels
    )
    if across is None or not down:
        return long_sheet(table, texts)
    first, line = rows.grouped([axis.name for axis in down])
    levels = [show(level) for level in rows.levels[across.name]]
    limit_cells(first.size * len(levels) // 4)

    headings = [_key_heading(axis) for axis in down]
    columns = [_key_column(rows, axis.name, first) for axis in down]
    used = np.bincount(rows.codes[across.name], minlength=len(levels)) > 0
    alone = sum(value.spread for value in table.fields) == 1
    for value, column, cells in zip(table.fields, table.columns, texts, strict=True):
        numeric = isinstance(column, Quantity)
        if not value.spread:
            headings.append(_field_heading(value, numeric))
            columns.append([cells[row] for row in first.tolist()])
            continue
        scattered = _scatter(cells, line, rows.codes[across.name], (len(levels), first.size))
        for level, spread, is_used in zip(levels, scattered, used, strict=True):
            if any(spread) or (numeric and is_used):
                headings.append(_spread_heading(value, across, level, alone, len(levels))._replace(numeric=numeric))
                columns.append(spread)
    # A panel for each level is worth it only if the panels then have more than a row each.
    panels = sum(axis.name in plan.wide.panels for axis in down)
    worthwhile = any(len(rows.levels[axis.name]) > 1 for axis in down[panels:])
    return _sheet(table, headings, columns, len(down), panels if worthwhile else 0)


def _spread_heading(value: Field, across: Axis, level: str, alone: bool, count: int) -> Heading:
    key = f"{across.name}={level}"
    if alone:
        return Heading(key, Label(level), Label(across.name, across.tex))
    label = Label(level) if across.read_name else Label(key, f"{across.tex}\\,=\\,{level}")
    quantity = Label(value.name, value.tex)
    if count == 1:
        return Heading(f"{value.name} {key}", quantity, label)
    return Heading(f"{value.name} {key}", label, quantity)


def _folded(table: Table, texts: list[list[str]]) -> Sheet:
    """The usual normal table: z to one decimal down, and its second decimal across."""
    axis = table.plan.axes[0]
    levels = table.rows.decimals(axis.name)
    if any(level != round(level, 2) for level in levels):
        return long_sheet(table, texts)
    # The rows between -0.09 and -0.01 are headed -0.0, as in print.
    tenths = [level.quantize(Decimal("0.1"), ROUND_DOWN) for level in levels]
    seconds = [format(abs(level - tenth), ".2f") for level, tenth in zip(levels, tenths, strict=True)]
    grid = Rows.listed(["down"], [(str(tenth),) for tenth in tenths])
    tops = sorted(set(seconds))
    slots = np.array([tops.index(second) for second in seconds])
    stubs = [str(level) for level in grid.levels["down"]]
    columns = _scatter(texts[0], grid.codes["down"], slots, (len(tops), len(stubs)))
    if "-0.0" in stubs and 0 in levels:
        columns[0][stubs.index("-0.0")] = texts[0][levels.index(Decimal(0))]
    spanner = marked(f"Second decimal of {axis.tex}")
    headings = [_key_heading(axis), *(Heading(top, Label(top), spanner) for top in tops)]
    return _sheet(table, headings, [stubs, *columns], 1)
