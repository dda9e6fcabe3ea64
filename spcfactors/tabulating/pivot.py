"""A computed table as a sheet: some keys down the side, and the others across the top with the value columns.

Each command's own layout, the long layout, --across and --transpose are all such pivots.
"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_DOWN, Decimal
from typing import NamedTuple

import numpy as np

from spcfactors.numerics.tools.arrays import Ints
from spcfactors.tabulating.arrangement import Arrangement, Reader
from spcfactors.tabulating.blueprint import Axis, ComputedTable, Field, Label, Quantity, Rows, limit_cells, marked
from spcfactors.tabulating.headings import Headings, Setting
from spcfactors.tabulating.labels import joined
from spcfactors.tabulating.sheet import Heading, Sheet

# A table's own wide layout may be this many times the limit on cells, since its blanks cost little.
_MOST_BLANKS = 4


class _ValueColumn(NamedTuple):
    """One field at some levels of the keys across the top."""

    field: Field
    # The code of each key's level. A key on which the field does not depend has one before or after all of its own.
    place: tuple[int, ...]
    settings: Sequence[Setting]
    cells: Sequence[str]
    numeric: bool


def _scatter(texts: Sequence[str], lines: Ints, slots: Ints, shape: tuple[int, int]) -> list[list[str]]:
    grid = np.full(shape, "", dtype=object)
    grid[slots, lines] = np.array(texts, dtype=object)
    return list(grid.tolist())


class _Pivot:
    """The cells of a table with some keys across the top, before any transposing."""

    def __init__(self, table: ComputedTable, texts: list[list[str]], arrangement: Arrangement, reader: Reader) -> None:
        self.table, self.rows, self.reader, self.arrangement = table, table.rows, reader, arrangement
        self.words = Headings(table.rows, arrangement, reader)
        blueprint, axes = table.blueprint, {axis.name: axis for axis in table.blueprint.axes}
        usual = [blueprint.wide.across] if blueprint.wide.across in axes and len(axes) > 1 else []
        self.across = [axes[str(name)] for name in (usual if arrangement.across is None else arrangement.across)]
        self.down = [axis for axis in blueprint.axes if axis not in self.across]
        self.constant: list[Axis] = []
        if self.across:
            self.down.sort(key=lambda axis: axis.name not in blueprint.wide.panels)
            self.first, self._line = self.rows.grouped([axis.name for axis in self.down])
        else:
            self.first = self._line = np.arange(len(self.rows))
        shown = blueprint.wide.for_people if reader is Reader.PERSON and self.across else ()
        if reader is Reader.PERSON and self.across:
            self._set_constants_aside()
        is_chosen = arrangement.across is not None or arrangement.is_transposed
        if is_chosen and not any(field.spread for field in table.fields):
            self.across = [
                axis for axis in self.across if axis.name != blueprint.wide.across
            ]  # no column depends on it
        names = [field.name for field in table.fields]
        self.columns = self._value_columns([names.index(name) for name in shown or names], texts)

    def _set_constants_aside(self) -> None:
        """Remove the keys that have only one level. They are stated once, above the table."""
        single = [axis for axis in self.table.blueprint.axes if len(self.rows.levels[axis.name]) == 1]
        if self.first.size > 1:
            self.constant = [axis for axis in self.down if axis in single]
        if not self.arrangement.has_tiers and len(self.table.fields) > 1:
            self.constant += [axis for axis in self.across if axis in single]
        self.down, self.across = (
            [axis for axis in side if axis not in self.constant] for side in (self.down, self.across)
        )

    def _value_columns(self, shown: Sequence[int], texts: list[list[str]]) -> list[_ValueColumn]:
        found: list[_ValueColumn] = []
        for k in shown:
            field, numeric = self.table.fields[k], isinstance(self.table.columns[k], Quantity)
            keys = [axis for axis in self.across if field.spread or axis.name != self.table.blueprint.wide.across]
            # A field that does not depend on a key stands before its levels if it comes first, or else after them.
            aside = len(self.rows) if any(len(other.settings) > len(keys) for other in found) else -1
            if not keys:
                cells = texts[k] if self.first is self._line else [texts[k][i] for i in self.first]
                found.append(_ValueColumn(field, (aside,) * len(self.across), (), cells, numeric))
                continue
            tops, slots = self.rows.grouped([axis.name for axis in keys])
            size = self.first.size * tops.size
            limit_cells(size // _MOST_BLANKS if self.arrangement.across is None else size * len(shown))
            grid = _scatter(texts[k], self._line, slots, (tops.size, self.first.size))
            for top, cells in zip(tops.tolist(), grid, strict=True):
                if numeric or any(cells):
                    place = tuple(int(self.rows.codes[a.name][top]) if a in keys else aside for a in self.across)
                    settings = [(axis, self.rows.at(axis.name, top)) for axis in keys]
                    found.append(_ValueColumn(field, place, settings, cells, numeric))
        # The released CSV headers have each field at all its levels in turn.
        if self.reader is not Reader.PROGRAM or self.arrangement.across is not None:
            found.sort(key=lambda column: column.place)
        return found

    @property
    def _only_field(self) -> Field | None:
        """The field that runs across the top, if there is only one. Its columns are headed by their levels alone."""
        fields = {c.field for c in self.columns if self.across and len(c.settings) == len(self.across)}
        others = sum(field.spread for field in self.table.fields) > 1
        return fields.pop() if len(fields) == 1 and not (others and self.reader is Reader.PROGRAM) else None

    @property
    def _field_to_name(self) -> Field | None:
        """The only field, if it was chosen from several, so that the caption does not say which it is."""
        return self._only_field if self.table.blueprint.optional and len(self.table.fields) == 1 else None

    def _sheet(self, stubs: list[tuple[Heading, Sequence[str]]], values: list[tuple[Heading, Sequence[str]]]) -> Sheet:
        constants = [self.words.setting(axis, self.rows.at(axis.name, 0)) for axis in self.constant]
        if (field := self._field_to_name) and not self.arrangement.has_tiers and self.reader is Reader.PERSON:
            constants.insert(0, self.words.full_name(field))
        sheet = _sheet(self.table, [h for h, _ in (*stubs, *values)], [c for _, c in (*stubs, *values)], len(stubs))
        return replace(sheet, constants=constants)

    def _name_in_the_corner(self, stubs: list[tuple[Heading, Sequence[str]]], across: Axis) -> None:
        if stubs and (corner := self.words.corner(stubs[-1][0], across)):
            stubs[-1] = corner, stubs[-1][1]

    def _heading(self, column: _ValueColumn, only_field: Field | None) -> Heading:
        if column.field is not only_field:
            heading = self.words.of_field(column.field, column.settings, has_stub=bool(self.down))
        elif self.down or len(column.settings) > 1:
            heading = self.words.of_levels(column.settings, self._field_to_name)
        else:  # with nothing at the left, a row of bare levels would look like values
            heading = self.words.of_levels(column.settings, self._field_to_name)
            tiers = heading.tiers[:1] if self._field_to_name else ()
            heading = heading._replace(label=self.words.setting(*column.settings[0]), tiers=tiers)
        symbols = {}
        if column.field.typeset and self.reader is not Reader.PROGRAM:
            symbols = {cell: Label(cell, column.field.typeset(cell)) for cell in column.cells if cell}
        return heading._replace(numeric=column.numeric, symbols=symbols)

    def upright(self) -> Sheet:
        stubs: list[tuple[Heading, Sequence[str]]] = []
        for axis in self.down:
            heading, levels = self.words.of_key(axis)
            stubs.append((heading, [levels[code] for code in self.rows.codes[axis.name][self.first].tolist()]))
        only_field = self._only_field
        if only_field and len(self.across) == 1:
            self._name_in_the_corner(stubs, self.across[0])
        sheet = self._sheet(stubs, [(self._heading(column, only_field), column.cells) for column in self.columns])
        # A panel for each level is worth it only if the panels then have more than a row each.
        panels = sum(axis.name in self.table.blueprint.wide.panels for axis in self.down) if self.across else 0
        is_worthwhile = any(len(self.rows.levels[axis.name]) > 1 for axis in self.down[panels:])
        groups = self.words.groups([column.field for column in self.columns if not column.settings])
        return replace(sheet, panels=panels if is_worthwhile else 0, groups=groups)

    def transposed(self) -> Sheet:
        stubs: list[tuple[Heading, Sequence[str]]] = []
        for k, axis in enumerate(self.across):
            heading, levels = self.words.of_key(axis)
            codes = (column.place[k] for column in self.columns)
            stubs.append((heading, [levels[code] if 0 <= code < len(levels) else "" for code in codes]))
        has_names = len({column.field for column in self.columns}) > 1 or not self.across
        if has_names:
            stubs.append(self.words.of_names([column.field for column in self.columns]))
        if len(self.down) == 1:
            self._name_in_the_corner(stubs, self.down[0])
        numeric = any(column.numeric for column in self.columns)
        values: list[tuple[Heading, Sequence[str]]] = []
        for top, cells in zip(self.first.tolist(), zip(*(c.cells for c in self.columns), strict=True), strict=True):
            if self.down:
                settings = [(axis, self.rows.at(axis.name, top)) for axis in self.down]
                heading = self.words.of_levels(settings, None if has_names else self._field_to_name)
            elif has_names:
                heading = Heading("value", Label("value", "Value"))
            else:
                heading = self.words.of_field(self.columns[0].field)
            values.append((heading._replace(numeric=numeric), list(cells)))
        return self._sheet(stubs, values)


def _sheet(table: ComputedTable, headings: Sequence[Heading], columns: Sequence[Sequence[str]], stubs: int) -> Sheet:
    wording = table.blueprint.wording
    of_fields = dict.fromkeys(line for field in table.fields for line in field.legend.split("\n"))
    legend = [marked(line) for line in (*wording.definition.split("\n"), *of_fields) if line]
    unstated = [name for name in wording.parameters if name not in wording.stated]
    return Sheet(marked(wording.caption), headings, columns, stubs, 0, legend, wording.parameters, unstated)


def _folded(table: ComputedTable, texts: list[list[str]], arrangement: Arrangement, reader: Reader) -> Sheet | None:
    """Lay out the usual normal table, with z to one decimal down and its second decimal across, if z allows it."""
    axis = table.blueprint.axes[0]
    levels = table.rows.decimals(axis.name)
    if any(level != round(level, 2) for level in levels):
        return None
    # The rows between -0.09 and -0.01 are headed -0.0, as in print.
    tenths = [level.quantize(Decimal("0.1"), ROUND_DOWN) for level in levels]
    seconds = [format(abs(level - tenth), ".2f") for level, tenth in zip(levels, tenths, strict=True)]
    grid = Rows.listed(["down"], [(str(tenth),) for tenth in tenths])
    tops = sorted(set(seconds))
    # Folding helps the eye only where some row has several cells.
    if reader is not Reader.PROGRAM and len(grid.levels["down"]) == len(levels):
        return None
    slots = np.array([tops.index(second) for second in seconds])
    stubs = [str(level) for level in grid.levels["down"]]
    columns = _scatter(texts[0], grid.codes["down"], slots, (len(tops), len(stubs)))
    if "-0.0" in stubs and 0 in levels:
        columns[0][stubs.index("-0.0")] = texts[0][levels.index(Decimal(0))]
    key, which = Headings(table.rows, arrangement, reader).of_key(axis)[0], "Second decimal of "
    if arrangement.is_transposed:
        stubs, tops, columns, which = tops, stubs, list(map(list, zip(*columns, strict=True))), "First decimal of "
    tiers = (joined([which, key.label]),) if arrangement.has_tiers else ()
    return _sheet(table, [key, *(Heading(top, Label(top), tiers) for top in tops)], [stubs, *columns], 1)


def pivot(table: ComputedTable, texts: list[list[str]], arrangement: Arrangement, reader: Reader) -> Sheet:
    """Lay out a table. `texts` has the rounded cells of each of its fields."""
    is_usual = arrangement.across is None and not any(isinstance(name, tuple) for name in arrangement.headings)
    if table.blueprint.wide.folded and is_usual and (folded := _folded(table, texts, arrangement, reader)):
        return folded
    cells = _Pivot(table, texts, arrangement, reader)
    return cells.transposed() if arrangement.is_transposed else cells.upright()
