"""The records that builders make and everything else reads.

A Blueprint says what a table is and how to compute any of its rows. Printing computes the rows asked
for; --check computes the rows that a file holds. Either way the result is a ComputedTable.
"""

import math
import re
from bisect import bisect_right
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Literal, NamedTuple, Self, TypeAlias

import numpy as np

from spcfactors.inputs.budget import limit_time
from spcfactors.inputs.domains import MAX_CELLS, Domain, Level
from spcfactors.messages.errors import TooMuchError
from spcfactors.messages.progress import track
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats, Ints
from spcfactors.numerics.tools.number import Enclosure
from spcfactors.tabulating.shortcut import Interpolated, Smooth, stretches

_PART_SECONDS = 0.5
# With no error, this marks a cell that has no value, as the greatest of no numbers has none. It is left blank.
NO_VALUE = -math.inf


class Label(NamedTuple):
    """Text for display, in plain and in TeX form. `tex` is None for a user's text, which must stay literal."""

    plain: str
    tex: str | None = None
    # A label that mixes our text with the user's is made of others, and has no `tex` of its own.
    parts: tuple["Label", ...] = ()

    @property
    def pieces(self) -> tuple["Label", ...]:
        return self.parts or (self,)


def marked(tex: str) -> Label:
    r"""Make a label of our own text, which is written once with TeX mathematics: `$\beta_0$` reads as beta0."""
    plain = re.sub(r"\\(bar|tilde)\{(\w)\}", r"\2-\1", tex.replace(r"\bar{\bar{X}}", "X-double-bar"))
    for command, text in (("\\leq ", "<= "), ("\\pm ", "+- "), ("^*", "*"), ("\\,", " "), ("\\sqrt", " sqrt")):
        plain = plain.replace(command, text)
    plain = re.sub(r"sqrt\{([^{}]*)\}", r"sqrt(\1)", plain)
    plain = re.sub(r"\\mathrm|_(?=\d)|[$\\{}]", "", plain)
    return Label(re.sub(r"(?<=[ (/]) ", "", plain), tex)


@dataclass(frozen=True)
class Axis:
    """A key column: one input, and the levels asked for."""

    name: str
    tex: str
    title: str
    levels: Sequence[Level]
    # For --check: how to read a level from a file, and other headers that the column goes by.
    domain: Domain | None = None
    read_name: Callable[[str], str] | None = None
    aliases: tuple[str, ...] = ()
    # The option that gives its levels, where that is not its own name.
    option: str = ""
    # For a key whose levels are names: what people call each.
    name_title: Callable[[str], str] = str
    # Whether people are shown its levels as percentages.
    is_percent: bool = False

    @property
    def flag(self) -> str:
        return self.option or (f"-{self.name}" if len(self.name) == 1 else f"--{self.name}")


@dataclass(frozen=True)
class Field:
    """A value column."""

    name: str
    tex: str
    digits: int = 4
    # The headings over its label, for people: the nearer, and any above that.
    spanner: str = ""
    over_spanner: str = ""
    # The y axis on which it is plotted; fields with the same one share it, and those with none are left out.
    y_axis: str = ""
    log_scale: bool = False
    drawn_as: Literal["line", "stems", "steps"] = "line"
    # False if it does not depend on the key that the wide layout puts across the top.
    spread: bool = True
    # A lower limit that is clamped to zero prints as 0.
    clamped: bool = False
    round_up: bool = False
    # Whether `digits` are significant figures, and whether they stay whatever is asked for, as a count's do.
    significant: bool = False
    fixed: bool = False
    # Its column is text, not a Quantity.
    words: bool = False
    # For a column of text: the TeX in which people are shown a cell.
    typeset: Callable[[str], str] | None = None
    # For --check: from that TeX, read as plain text, back to the cell.
    read_typeset: Callable[[str], str] | None = None
    # Whether people are shown a clamped zero with the decimals of its column.
    pads_zero: bool = False
    # Whether people are shown it as a percentage.
    is_percent: bool = False
    # Its lines in the note, if it is shown. A line that several fields share is given once.
    legend: str = ""
    # For --check: whether a blank or a dash claims that there is no such limit, and other headers.
    blank_is_zero: bool = False
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Quantity:
    """A field's values in double precision, with the functions that compute a cell more precisely."""

    approx: Approx
    # refine(row, bits) recomputes a cell at high precision.
    refine: Callable[[int, int], Enclosure] | None = None
    # The rough time of one refinement at 30 digits, and the key whose rows share that work.
    seconds: float = 0.0
    shared_by: str | None = None
    # The cells that are known to be rational, where there is no `refine` to find that out.
    exact: Callable[[int], Fraction | None] | None = None
    # Where `approx` came from a shortcut: `sharpen` makes these rows of it as good as doubles can be, and `narrow`
    # makes them better for less work, or returns False.
    sharpen: Callable[[Ints], None] | None = None
    narrow: Callable[[Ints], bool] | None = None


Column: TypeAlias = Quantity | list[str]


def _joined(columns: Sequence[Column], starts: Sequence[int]) -> Column:
    """Join the parts of a column, which begin at these rows."""
    parts = [column for column in columns if isinstance(column, Quantity)]
    if not parts:
        return [text for column in columns if isinstance(column, list) for text in column]

    def located(row: int) -> tuple[Quantity, int]:
        index = bisect_right(starts, row) - 1
        return parts[index], row - starts[index]

    def refine(row: int, bits: int) -> Enclosure:
        part, offset = located(row)
        assert part.refine
        return part.refine(offset, bits)

    def exact(row: int) -> Fraction | None:
        part, offset = located(row)
        return part.exact(offset) if part.exact else None

    approx = Approx.joined([part.approx for part in parts])
    return replace(parts[0], approx=approx, refine=refine if all(part.refine for part in parts) else None, exact=exact)


@dataclass(frozen=True)
class Rows:
    """The rows of a table. Each key has its levels, and a code for every row, which is the index of its level."""

    levels: Mapping[str, Sequence[Level]]
    codes: Mapping[str, Ints]

    @classmethod
    def product(cls, axes: Sequence[Axis]) -> Self:
        codes = np.indices([len(axis.levels) for axis in axes]).reshape(len(axes), -1)
        names = [axis.name for axis in axes]
        return cls({axis.name: axis.levels for axis in axes}, dict(zip(names, codes, strict=True)))

    @classmethod
    def listed(cls, names: Sequence[str], keys: Sequence[tuple[Level, ...]]) -> Self:
        levels, codes = {}, {}
        for position, name in enumerate(names):
            index: dict[Level, int] = {}
            codes[name] = np.array([index.setdefault(key[position], len(index)) for key in keys])
            levels[name] = list(index)
        return cls(levels, codes)

    def __len__(self) -> int:
        return len(next(iter(self.codes.values())))

    def take(self, which: Ints) -> Self:
        """Some of the rows, with only the levels that they use."""
        levels, codes = {}, {}
        for name, column in self.codes.items():
            used, codes[name] = np.unique(column[which], return_inverse=True)
            levels[name] = [self.levels[name][code] for code in used.tolist()]
        return type(self)(levels, codes)

    def sharing(self, *names: str) -> Ints:
        """Count for each row how many rows have its levels of these keys."""
        _, group = self.grouped(names)
        return np.bincount(group)[group]

    def grouped(self, names: Sequence[str]) -> tuple[Ints, Ints]:
        """Group the rows that agree in these keys. Return the first row of each group, and the group of each row."""
        combined = np.zeros(len(self), dtype=np.int64)
        for name in names:
            combined = combined * len(self.levels[name]) + self.codes[name]
        _, first, group = np.unique(combined, return_index=True, return_inverse=True)
        return first, group

    def at(self, name: str, row: int) -> Level:
        return self.levels[name][int(self.codes[name][row])]

    def decimal(self, name: str, row: int) -> Decimal:
        return Decimal(self.at(name, row))

    def decimals(self, name: str) -> list[Decimal]:
        """A key's levels as decimals: one for each level, and not for each row."""
        return [Decimal(level) for level in self.levels[name]]

    def ints(self, name: str) -> Ints:
        return np.array(self.levels[name], dtype=np.int64)[self.codes[name]]

    def floats(self, name: str) -> Floats:
        """A key's level in each row, as a double."""
        return np.array([float(level) for level in self.levels[name]])[self.codes[name]]

    def approx(self, name: str) -> Approx:
        return Approx.each(self.decimals(name))[self.codes[name]]


class Wording(NamedTuple):
    """A table's caption, note and parameters. The caption and the definition are in the form that `marked` reads.

    Each line of the definition is one entry of the legend.
    """

    caption: str
    definition: str
    parameters: Mapping[str, Level] = {}
    # For standard error, when the table is printed.
    notes: Sequence[str] = ()
    # The parameters that the definition states itself, or that the note leaves out.
    stated: Collection[str] = ()


class Computation(NamedTuple):
    """How to compute some fields at some rows, and what that costs."""

    compute: Callable[[Rows, Sequence[Field]], Sequence[Column]]
    # The rows, where they are not every combination of the levels.
    ragged: Callable[[], Rows] | None = None
    # Raises InputError for rows that have no answer or are past a limit. It runs before any row is computed, since
    # a long table is computed in parts, and the refusal must not wait for the last.
    validate: Callable[[Rows, Sequence[Field]], None] = lambda rows, fields: None
    # The rough seconds for each valid row, where a table can take long.
    cost: Callable[[Rows, Sequence[Field]], Floats | float] | None = None
    # The fields that may be interpolated, by name. Any other is computed in every row.
    smooth: Mapping[str, Smooth] = {}

    def _spent(self, rows: Rows, fields: Sequence[Field]) -> Floats:
        return np.cumsum(np.broadcast_to(self.cost(rows, fields) if self.cost else 0.0, len(rows)))

    def seconds(self, rows: Rows, fields: Sequence[Field]) -> float:
        return float(self._spent(rows, fields)[-1])

    def run(self, rows: Rows, fields: Sequence[Field]) -> Sequence[Column]:
        """Compute the columns. A long, slow table is interpolated, and can then compute any cell in full later."""
        self.validate(rows, fields)
        claimed = [field for field in fields if field.name in self.smooth]
        if not claimed or self.seconds(rows, fields) < _PART_SECONDS:
            return self.every_row(rows, fields)
        columns = dict(zip((field.name for field in claimed), self.interpolated(rows, claimed), strict=True))
        if rest := [field for field in fields if field not in claimed]:
            columns |= zip((field.name for field in rest), self.every_row(rows, rest), strict=True)
        return [columns[field.name] for field in fields]

    def interpolated(self, rows: Rows, fields: Sequence[Field]) -> Sequence[Column]:
        """Interpolate smooth fields, along the key with the most levels among those that they all allow."""
        keys = [name for name in rows.codes if all(name in self.smooth[field.name].keys for field in fields)]
        along = max(keys, key=lambda name: len(rows.levels[name]))
        others = [name for name in rows.codes if name != along]
        found = list(stretches(rows.floats(along), rows.grouped(others)[1]))
        if not found:
            return self.every_row(rows, fields)
        is_computed = np.ones(len(rows), dtype=bool)
        for stretch in found:
            is_computed[np.delete(stretch.rows, stretch.nodes)] = False
        place = np.cumsum(is_computed) - 1

        def filled(field: Field, known: Column) -> Column:
            if not isinstance(known, Quantity) or known.refine:  # its cells are cheap, or must each be exact
                return self.every_row(rows, [field])[0]

            def in_full(some: Ints) -> Approx:
                (again,) = self.every_row(rows.take(some), [field])
                assert isinstance(again, Quantity)
                return again.approx

            def exact(row: int) -> Fraction | None:
                return known.exact(int(place[row])) if known.exact and is_computed[row] else None

            column = Interpolated(
                known.approx[place], is_computed.copy(), found, in_full, self.smooth[field.name].reason
            )
            return Quantity(column.approx, exact=exact, sharpen=column.sharpen, narrow=column.narrow)

        return list(map(filled, fields, self.every_row(rows.take(np.flatnonzero(is_computed)), fields)))

    def every_row(self, rows: Rows, fields: Sequence[Field]) -> Sequence[Column]:
        spent = self._spent(rows, fields)
        limit_time(float(spent[-1]), len(rows))
        if spent[-1] < 4 * _PART_SECONDS:
            return self.compute(rows, fields)
        # Parts of equal cost let the progress bar tell the time left, and keep memory bounded.
        starts = np.unique(np.searchsorted(spent, np.arange(0, spent[-1], _PART_SECONDS))).tolist()
        spans = list(pairwise([*starts, len(rows)]))
        parts = [self.compute(rows.take(np.arange(*span)), fields) for span in track(spans)]
        return [_joined(columns, starts) for columns in zip(*parts, strict=True)]


class Curves(NamedTuple):
    """The plot: the first of `x_axes` that varies runs along x, and `series` has a curve to each level."""

    x_axes: tuple[str, ...]
    series: str | None = None
    # One of these keys may share the panel too, with a style of line to each level.
    dashed: tuple[str, ...] = ()


class WideLayout(NamedTuple):
    """How the wide layout arranges a table."""

    # The key across the top, and the keys that get a panel to each level.
    across: str | None = None
    panels: tuple[str, ...] = ()
    # Whether the one key is itself split, with its second decimal across the top.
    folded: bool = False
    # The fields that people see, in order, where they are not those of CSV.
    for_people: tuple[str, ...] = ()


class Checking(NamedTuple):
    """What --check needs beyond the table itself."""

    # Fields that are not printed but that a file may hold, and names that it must not use.
    also: tuple[Field, ...] = ()
    ambiguous: Mapping[str, str] = {}
    # Where a table has several rows of numbers for its header, a pattern of the words before the right one.
    header_row: str = ""
    # A field's value at one row, had it come from rounded inputs. Its last argument gives the
    # file's own cell in another column of that row.
    from_rounded: Callable[[str, Rows, int, Callable[[str], Decimal | None]], Sequence[float]] | None = None


class Blueprint(NamedTuple):
    """The full description of a table before it is computed: its keys, columns, wording and computation."""

    wording: Wording
    axes: tuple[Axis, ...]
    fields: tuple[Field, ...]
    computation: Computation
    curves: Curves
    wide: WideLayout = WideLayout()
    checking: Checking = Checking()
    # The fields that are printed only if --columns names them.
    optional: tuple[Field, ...] = ()

    def _rows(self) -> Rows:
        if ragged := self.computation.ragged:
            return ragged()
        limit_cells(math.prod(len(axis.levels) for axis in self.axes) * len(self.fields))
        return Rows.product(self.axes)

    def checked_rows(self) -> Rows:
        """Return the rows that were asked for, without computing them. Raise InputError if they would be refused."""
        self.computation.validate(rows := self._rows(), self.fields)
        return rows

    def table(self) -> "ComputedTable":
        return self.table_of(self._rows(), self.fields)

    def table_of(self, rows: Rows, fields: Sequence[Field]) -> "ComputedTable":
        limit_cells(len(rows) * len(fields))
        return ComputedTable(self, rows, tuple(fields), tuple(self.computation.run(rows, fields)))


@dataclass(frozen=True)
class ComputedTable:
    """A computed table in the long layout, before rounding."""

    blueprint: Blueprint
    rows: Rows
    fields: tuple[Field, ...]
    columns: tuple[Column, ...]


def limit_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise TooMuchError(f"this table would have {count:,} cells, and the limit is {MAX_CELLS:,}; shorten a list")
