"""A table laid out as finished strings, wide or long: all that a writer sees."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_DOWN, Decimal
from typing import NamedTuple

import numpy as np

from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import Level
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.tabulating.plan import Axis, Field, Label, Quantity, Rows, Table, limit_cells, marked


class Heading(NamedTuple):
    # The header in CSV, TSV, Markdown and JSON.
    key: str
    label: Label
    spanner: Label | None = None
    numeric: bool = True
    # For a column of users' own text: what goes before a cell that a spreadsheet would run as a formula.
    guard: str = ""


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
    # Keys that are the same in every row, and so have no column.
    constants: Sequence[tuple[Heading, str]] = ()


def _key_heading(axis: Axis) -> Heading:
    return Heading(axis.name, Label(axis.name, axis.tex), numeric=axis.read_name is None)


def _levels(rows: Rows, axis: Axis, for_people: bool) -> list[str]:
    texts = [show(level) for level in rows.levels[axis.name]]
    return list(map(axis.name_title, texts)) if for_people else texts


def _key_column(rows: Rows, axis: Axis, which: Ints | slice, for_people: bool) -> list[str]:
    texts = _levels(rows, axis, for_people)
    return [texts[code] for code in rows.codes[axis.name][which].tolist()]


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


def long_sheet(table: Table, texts: list[list[str]], for_people: bool) -> Sheet:
    axes = table.plan.axes
    headings = [_key_heading(axis) for axis in axes]
    headings += [_field_heading(f, isinstance(c, Quantity)) for f, c in zip(table.fields, table.columns, strict=True)]
    keys = [_key_column(table.rows, axis, slice(None), for_people) for axis in axes]
    return _sheet(table, headings, keys + texts, len(axes))


def _scatter(texts: list[str], lines: Ints, slots: Ints, shape: tuple[int, int]) -> list[list[str]]:
    grid = np.full(shape, "", dtype=object)
    grid[slots, lines] = np.array(texts, dtype=object)
    return list(grid.tolist())


def wide_sheet(table: Table, texts: list[list[str]], for_people: bool) -> Sheet:
    plan, rows = table.plan, table.rows
    if plan.wide.folded:
        return _folded(table, texts)
    across = next((axis for axis in plan.axes if axis.name == plan.wide.across), None)
    down = sorted((axis for axis in plan.axes if axis is not across), key=lambda a: a.name not in plan.wide.panels)
    if across is None or not down:
        return long_sheet(table, texts, for_people)
    first, line = rows.grouped([axis.name for axis in down])
    count = len(rows.levels[across.name])
    limit_cells(first.size * count // 4)
    constant = [axis for axis in down if len(rows.levels[axis.name]) == 1] if for_people and first.size > 1 else []
    down = [axis for axis in down if axis not in constant]

    headings = [_key_heading(axis) for axis in down]
    columns = [_key_column(rows, axis, first, for_people) for axis in down]
    names = [value.name for value in table.fields]
    shown = [names.index(name) for name in (plan.wide.for_people if for_people else ()) or names]
    used = np.bincount(rows.codes[across.name], minlength=count) > 0
    alone = sum(value.spread for value in table.fields) == 1
    for value, column, cells in ((table.fields[k], table.columns[k], texts[k]) for k in shown):
        numeric = isinstance(column, Quantity)
        if not value.spread:
            headings.append(_field_heading(value, numeric))
            columns.append([cells[row] for row in first.tolist()])
            continue
        scattered = _scatter(cells, line, rows.codes[across.name], (count, first.size))
        for level, spread, is_used in zip(rows.levels[across.name], scattered, used, strict=True):
            if any(spread) or (numeric and is_used):
                heading = _spread_heading(value, across, show(level), alone, count, for_people)
                headings.append(heading._replace(numeric=numeric))
                columns.append(spread)
    # A panel for each level is worth it only if the panels then have more than a row each.
    panels = sum(axis.name in plan.wide.panels for axis in down)
    worthwhile = any(len(rows.levels[axis.name]) > 1 for axis in down[panels:])
    sheet = _sheet(table, headings, columns, len(down), panels if worthwhile else 0)
    return replace(sheet, constants=[(_key_heading(axis), _levels(rows, axis, True)[0]) for axis in constant])


def _spread_heading(value: Field, across: Axis, level: str, alone: bool, count: int, for_people: bool) -> Heading:
    setting, title = f"{across.name}={level}", across.name_title(level)
    key = setting if alone else f"{value.name} {setting}"
    if for_people and across.read_name:
        key = title if alone else f"{value.name} ({title})"
    if alone:
        return Heading(key, Label(title), Label(across.name, across.tex))
    label = Label(title) if across.read_name else Label(setting, f"{across.tex}\\,=\\,{level}")
    quantity = Label(value.name, value.tex)
    return Heading(key, quantity, label) if count == 1 else Heading(key, label, quantity)


def _folded(table: Table, texts: list[list[str]]) -> Sheet:
    """The usual normal table: z to one decimal down, and its second decimal across."""
    axis = table.plan.axes[0]
    levels = table.rows.decimals(axis.name)
    if any(level != round(level, 2) for level in levels):
        return long_sheet(table, texts, False)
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
