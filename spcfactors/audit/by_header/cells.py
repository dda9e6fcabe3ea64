"""Read each row of one table into the cells to be judged."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial

from spcfactors.audit.by_header import header
from spcfactors.audit.by_header.header import HeaderLayout
from spcfactors.audit.by_header.names import Meaning, OutsideError, Vocabulary, fold, plain, read_level
from spcfactors.audit.by_header.pasted import aligned
from spcfactors.audit.by_header.resolving import MisfitError, repeated, resolve
from spcfactors.audit.by_header.rows import rows
from spcfactors.audit.claims import Cell, Place, words_of
from spcfactors.inputs.decimals import EXACT
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError, blaming
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import bare, fraction, is_absent, is_number
from spcfactors.reading.source import Source
from spcfactors.tabulating.blueprint import Field


@dataclass
class Found:
    """The cells that were read from one table of a file, with a record of everything in it that was skipped."""

    words: Vocabulary
    grid: Grid
    cells: list[Cell] = field(default_factory=list)
    skipped: dict[str, None] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    # Whether a key was taken to be one that no header names.
    is_guess: bool = False
    # The header of the column that was taken for that key, if it has one.
    stub_name: str = ""
    passed_over: list[int] = field(default_factory=list)
    outside: list[str] = field(default_factory=list)
    unreadable: list[str] = field(default_factory=list)
    blanks: int = 0


def _value(words: Vocabulary, text: str, value_field: Field) -> Decimal | Fraction | str | None:
    """Read one cell as a number, a fraction or words. Return None for a blank that claims nothing."""
    if not text[-1:].isdigit() and is_absent(text):
        return Decimal(0) if value_field.blank_is_zero else None
    if value_field.words:
        return words_of(value_field.read_typeset(plain(text)) if value_field.read_typeset else text)
    if bare(text) == "inf":
        return "inf"
    with blaming(f"column {value_field.name}"):
        return words.notation.decimal(text) if (exact := fraction(text)) is None else exact


def _key(words: Vocabulary, levels: dict[str, Level], value_field: Field, layout: HeaderLayout) -> tuple[Level, ...]:
    """The level of each of the blueprint's keys for one cell. Raise MisfitError if the table leaves one open."""
    blueprint = words.blueprint
    across = blueprint.wide.across
    if not value_field.spread and across and across not in levels:
        # Any level will do for a key on which the value does not depend.
        others = (meaning.levels[across] for meaning in layout.values.values() if across in meaning.levels)
        levels[across] = next(others, None) or next(iter(words.axes[across].levels), 1)
    for axis in blueprint.axes:
        if axis.name not in levels:
            option = f", or give one value with {axis.flag}" if axis.levels else ""
            raise MisfitError(f"the table does not say which {axis.name} this is for; add a column {axis.name}{option}")
    return tuple(levels[axis.name] for axis in blueprint.axes)


class _RowReader:
    """Reads the rows of one table, in order, into its `Found`."""

    def __init__(self, source: Source, found: Found, panel: dict[str, Level]) -> None:
        words = found.words
        self.grid, self.words, self.found, self.panel = found.grid, words, found, panel
        self.where = partial(source.where, found.grid)
        # From the caption, and then from the options that have one value.
        self.fixed = words.settings(found.grid.title)
        self.fixed |= {
            a.name: a.levels[0] for a in words.blueprint.axes if len(a.levels) == 1 and a.name not in self.fixed
        }
        # The keys of the line above, for a merged key cell.
        self.previous: dict[str, Level] = {}
        self.level = cache(lambda name, cell: read_level(words.axes[name], cell, words.notation))
        self.named_rows: set[object] = set()

    def _resolve(self, layout: HeaderLayout) -> None:
        with blaming(self.where(layout.line.number)):
            resolve(layout, self.words)
        layout.has_rows, self.named_rows = True, set()
        self.found.skipped |= dict.fromkeys(layout.skipped)
        if layout.assumed:
            self.found.is_guess, self.found.stub_name = True, plain(layout.cells[layout.keys[layout.assumed]])
            note = f"Note: the first column's header was not recognised, so it was read as {layout.assumed}."
            self.found.notes[note] = None

    def _keys(self, line: Line, columns: Mapping[str, int]) -> dict[str, Level]:
        levels, last = {}, max(columns.values(), default=0)
        for name, k in columns.items():
            if line.cell(k) or k == last or name not in self.previous:
                with blaming(f"column {name}"):
                    self.previous[name] = self.level(name, line.cell(k))
            levels[name] = self.previous[name]
        return levels

    def take(self, line: Line, layout: HeaderLayout) -> None:
        """Read each cell of one row, or record why it cannot be read."""
        if not layout.has_rows:
            self._resolve(layout)
        if not layout.values:  # every column was skipped
            return
        named = None
        if layout.names is not None and not (named := self.words.field(line.cell(layout.names))):
            self.found.skipped[plain(line.cell(layout.names))] = None
            return
        try:
            line = aligned(line, layout) if line.text else line
            if any(map(is_number, line.cells[len(layout.cells) :])):
                if self.grid.delimiter == ",":
                    raise InputError(
                        "it has more cells than the header; a decimal comma may have been read as a separator"
                    )
                self.found.skipped["cells with no header"] = None
            keys = dict(layout.keys)
            if named and not named.spread and not line.cell(keys.get(self.words.blueprint.wide.across or "", -1)):
                keys.pop(self.words.blueprint.wide.across or "", None)  # blank, since this field does not depend on it
            levels = self.fixed | self.panel | self._keys(line, keys)
        except OutsideError:
            where = ", ".join(f"{name}={plain(line.cell(k))}" for name, k in layout.keys.items())
            self.found.outside.append(f"{where} (line {line.number})")
            levels = None
        except InputError as error:
            self.found.unreadable.append(f"{self.where(line.number)}: {error}")
            return
        if named and levels is not None:
            if (identity := (named, *levels.values())) in self.named_rows:
                with blaming(self.where(line.number)):
                    raise repeated(named.name, line.cell(layout.names or 0), self.words)
            self.named_rows.add(identity)
        for k, meaning in layout.values.items():
            try:
                self._take_cell(line, k, layout, meaning._replace(field=named) if named else meaning, levels)
            except MisfitError as error:
                raise MisfitError(f"{self.where(line.number)}: {error}") from None
            except OutsideError as error:
                self.found.outside.append(f"line {line.number} ({error})")
            except InputError as error:
                self.found.unreadable.append(f"{self.where(line.line_of(k))}: {error}")

    def _take_cell(
        self, line: Line, k: int, layout: HeaderLayout, meaning: Meaning, row: dict[str, Level] | None
    ) -> None:
        value_field, text = meaning.field, line.cell(k)
        assert value_field
        if repeats := layout.repeated_keys.get(k):
            if not all(map(line.cell, repeats.values())):
                return
            row = (row or self.fixed | self.panel) | self._keys(line, repeats)
        if row is None:
            return
        levels = row | dict(meaning.levels)
        if self.words.blueprint.wide.folded and meaning.levels:
            ((axis, second),) = meaning.levels.items()
            if axis in (stubs := repeats or layout.keys):
                levels[axis] = fold(line.cell(stubs[axis]), second, self.words.notation)
        if (value := _value(self.words, text, value_field)) is None:
            self.found.blanks += 1
            return
        if meaning.percent and isinstance(value, Decimal) and not text.endswith("%"):
            value = value.scaleb(-2, EXACT)
        run = self, layout.cells[k] if layout.names is None else "", value_field.name
        percent, key = meaning.percent or text.endswith("%"), _key(self.words, levels, value_field, layout)
        place = Place(line.line_of(k), sheet=self.grid.sheet)
        self.found.cells.append(Cell(place, key, value_field, run, text, value, percent))


def read_cells(source: Source, grid: Grid, words: Vocabulary, panel: dict[str, Level]) -> Found:
    """Read a table's cells under one blueprint.

    `panel` holds the levels from titles such as "m = 5", which carry on from one table to the next.
    """
    found = Found(words, grid)
    assumed = header.assumed(grid.lines[0], words) if all(map(is_number, grid.lines[0].cells)) else None
    if assumed:
        found.is_guess = True
        found.notes[f"Note: with no header, the columns were read as {', '.join(assumed.cells)}."] = None
    reader = _RowReader(source, found, panel)
    for line, layout in rows(grid, words, assumed, panel):
        if layout:
            reader.take(line, layout)
        else:
            found.passed_over.append(line.number)
    return found
