"""A table laid out as finished strings, wide or long: all that a writer sees."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_DOWN, Decimal
from enum import Enum
from typing import NamedTuple

import numpy as np

from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import Level
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.tabulating.plan import Axis, ComputedTable, Field, Label, Quantity, Rows, limit_cells, marked


class Reader(Enum):
    """Whom a sheet is laid out for."""

    PROGRAM = "program"
    # Arranged for the eye, but every key keeps its column and its name, so that it can be filtered.
    WORKBOOK = "workbook"
    PERSON = "person"


class Heading(NamedTuple):
    """The header of one column."""

    # The header in CSV, TSV and JSON.
    key: str
    label: Label
    spanner: Label | None = None
    numeric: bool = True
    # What stands over the spanners: a chart, or the key that runs across the top. That key is the spanner too, if the
    # labels are its levels.
    across: Label | None = None
    # For a column of users' own text: what goes before a cell that a spreadsheet would run as a formula.
    guard: str = ""


@dataclass(frozen=True)
class Sheet:
    """A table as finished strings."""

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


def _aligned(texts: list[str]) -> list[str]:
    """Pad numbers to the same decimals, so that they line up on the point."""
    plain = {text: Decimal(text) for text in texts if text != "inf" and "e" not in text}
    places = max((len(text.partition(".")[2]) for text in plain), default=0)
    return [f"{plain[text]:.{places}f}" if places and text in plain else text for text in texts]


def _levels(rows: Rows, axis: Axis, reader: Reader) -> list[str]:
    texts = [show(level) for level in rows.levels[axis.name]]
    if axis.read_name:
        return list(map(axis.name_title, texts)) if reader is Reader.PERSON else texts
    return texts if reader is Reader.PROGRAM else _aligned(texts)


def _key_column(rows: Rows, axis: Axis, which: Ints | slice, reader: Reader) -> list[str]:
    texts = _levels(rows, axis, reader)
    return [texts[code] for code in rows.codes[axis.name][which].tolist()]


def _field_heading(value: Field, numeric: bool) -> Heading:
    # Under the spanner "Range", range_mean reads as mean.
    short = value.name.removeprefix(f"{value.spanner.lower()}_")
    spanner, over = (marked(text) if text else None for text in (value.spanner, value.over_spanner))
    return Heading(value.name, Label(short, value.tex), spanner, numeric, over)


def _sheet(
    table: ComputedTable, headings: list[Heading], columns: list[list[str]], stubs: int, panels: int = 0
) -> Sheet:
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


def long_sheet(table: ComputedTable, texts: list[list[str]], reader: Reader) -> Sheet:
    axes = table.plan.axes
    headings = [_key_heading(axis) for axis in axes]
    headings += [_field_heading(f, isinstance(c, Quantity)) for f, c in zip(table.fields, table.columns, strict=True)]
    keys = [_key_column(table.rows, axis, slice(None), reader) for axis in axes]
    return _sheet(table, headings, keys + texts, len(axes))


def _scatter(texts: list[str], lines: Ints, slots: Ints, shape: tuple[int, int]) -> list[list[str]]:
    grid = np.full(shape, "", dtype=object)
    grid[slots, lines] = np.array(texts, dtype=object)
    return list(grid.tolist())


def wide_sheet(table: ComputedTable, texts: list[list[str]], reader: Reader) -> Sheet:
    plan, rows = table.plan, table.rows
    if plan.wide.folded:
        return _folded(table, texts, reader)
    across = next((axis for axis in plan.axes if axis.name == plan.wide.across), None)
    down = sorted((axis for axis in plan.axes if axis is not across), key=lambda a: a.name not in plan.wide.panels)
    if across is None or not down:
        return long_sheet(table, texts, reader)
    first, line = rows.grouped([axis.name for axis in down])
    count = len(rows.levels[across.name])
    limit_cells(first.size * count // 4)
    for_people = reader is Reader.PERSON
    constant = [axis for axis in down if len(rows.levels[axis.name]) == 1] if for_people and first.size > 1 else []
    down = [axis for axis in down if axis not in constant]

    headings = [_key_heading(axis) for axis in down]
    columns = [_key_column(rows, axis, first, reader) for axis in down]
    for heading, cells in _value_columns(table, texts, across, first, line, reader):
        headings.append(heading)
        columns.append(cells)
    # A panel for each level is worth it only if the panels then have more than a row each.
    panels = sum(axis.name in plan.wide.panels for axis in down)
    worthwhile = any(len(rows.levels[axis.name]) > 1 for axis in down[panels:])
    sheet = _sheet(table, headings, columns, len(down), panels if worthwhile else 0)
    return replace(sheet, constants=[(_key_heading(axis), _levels(rows, axis, reader)[0]) for axis in constant])


def _value_columns(
    table: ComputedTable, texts: list[list[str]], across: Axis, first: Ints, line: Ints, reader: Reader
) -> list[tuple[Heading, list[str]]]:
    """The wide layout's columns of values.

    A program gets each quantity at all its levels, and others the quantities of one level side by side.
    """
    levels, slots = table.rows.levels[across.name], table.rows.codes[across.name]
    names = [value.name for value in table.fields]
    shown = [names.index(name) for name in (table.plan.wide.for_people if reader is Reader.PERSON else ()) or names]
    used = np.bincount(slots, minlength=len(levels)) > 0
    alone = sum(value.spread for value in table.fields) == 1
    placed: list[tuple[int, Heading, list[str]]] = []
    for value, column, cells in ((table.fields[k], table.columns[k], texts[k]) for k in shown):
        numeric = isinstance(column, Quantity)
        if not value.spread:
            place = len(levels) if placed and placed[-1][0] >= 0 else -1
            placed.append((place, _field_heading(value, numeric), [cells[row] for row in first.tolist()]))
            continue
        for place, spread in enumerate(_scatter(cells, line, slots, (len(levels), first.size))):
            if any(spread) or (numeric and used[place]):
                heading = _spread_heading(value, across, show(levels[place]), alone, len(levels))
                placed.append((place, heading._replace(numeric=numeric), spread))
    if reader is not Reader.PROGRAM:
        placed.sort(key=lambda entry: entry[0])
    return [(heading, cells) for _, heading, cells in placed]


def _spread_heading(value: Field, across: Axis, level: str, alone: bool, count: int) -> Heading:
    setting, title, name = f"{across.name}={level}", Label(across.name_title(level)), Label(across.name, across.tex)
    if alone:
        return Heading(setting, title, name, across=name)
    key, quantity = f"{value.name} {setting}", Label(value.name, value.tex)
    if across.read_name:  # names need no word over them
        return Heading(key, quantity, title)
    if count == 1:
        return Heading(key, quantity, Label(f"{across.name} = {level}", f"{across.tex}\\,=\\,{level}"))
    return Heading(key, quantity, title, across=name)


def _folded(table: ComputedTable, texts: list[list[str]], reader: Reader) -> Sheet:
    """The usual normal table: z to one decimal down, and its second decimal across."""
    axis = table.plan.axes[0]
    levels = table.rows.decimals(axis.name)
    if any(level != round(level, 2) for level in levels):
        return long_sheet(table, texts, reader)
    # The rows between -0.09 and -0.01 are headed -0.0, as in print.
    tenths = [level.quantize(Decimal("0.1"), ROUND_DOWN) for level in levels]
    seconds = [format(abs(level - tenth), ".2f") for level, tenth in zip(levels, tenths, strict=True)]
    grid = Rows.listed(["down"], [(str(tenth),) for tenth in tenths])
    tops = sorted(set(seconds))
    # Folding helps the eye only where some row has several cells.
    if reader is not Reader.PROGRAM and len(grid.levels["down"]) == len(levels):
        return long_sheet(table, texts, reader)
    slots = np.array([tops.index(second) for second in seconds])
    stubs = [str(level) for level in grid.levels["down"]]
    columns = _scatter(texts[0], grid.codes["down"], slots, (len(tops), len(stubs)))
    if "-0.0" in stubs and 0 in levels:
        columns[0][stubs.index("-0.0")] = texts[0][levels.index(Decimal(0))]
    spanner = marked(f"Second decimal of {axis.tex}")
    headings = [_key_heading(axis), *(Heading(top, Label(top), spanner) for top in tops)]
    return _sheet(table, headings, [stubs, *columns], 1)
