"""Walk a file's lines, under one header or several, and collect the cells to be judged."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from spcfactors.audit import header
from spcfactors.audit.header import Layout
from spcfactors.audit.names import Vocabulary, fold, plain, read_level
from spcfactors.audit.pasted import aligned
from spcfactors.decimals import EXACT, shortened
from spcfactors.domains import Level
from spcfactors.errors import InputError, blaming
from spcfactors.progress import track
from spcfactors.reading.lines import Line
from spcfactors.reading.numbers import Notation, bare, fraction, is_absent, is_comment, is_number
from spcfactors.reading.source import Source
from spcfactors.table import Field, Plan

_LINES_AROUND = 4
_HEADER_WITHIN = 60


class Cell(NamedTuple):
    line: int
    key: tuple[Level, ...]
    field: Field
    # The file's column that it is in, or its row if quantities run down the side.
    run: object
    text: str
    value: Decimal | Fraction | str
    percent: bool


@dataclass
class Found:
    words: Vocabulary
    cells: list[Cell] = field(default_factory=list)
    skipped: dict[str, None] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    passed_over: list[int] = field(default_factory=list)
    blanks: int = 0


def _around(lines: Sequence[Line], index: int, since: int = 0) -> tuple[Sequence[Line], Sequence[Line]]:
    return lines[max(since, index - _LINES_AROUND) : index], lines[index + 1 : index + 1 + 3 * _LINES_AROUND]


def _fit(source: Source, words: Vocabulary) -> int:
    lines = source.lines
    layouts = (header.recognise(line, *_around(lines, k), words) for k, line in enumerate(lines[:_HEADER_WITHIN]))
    return max((len(layout.keys) + len(layout.values) for layout in layouts if layout), default=0)


class _Walker:
    def __init__(self, source: Source, words: Vocabulary) -> None:
        self.source, self.words, self.found = source, words, Found(words)
        self.layout: Layout | None = None
        self.resolved = False
        # Levels from a panel's title such as "m = 5", and from the line above for a merged key cell.
        self.context: dict[str, Level] = {}
        self.level = cache(lambda name, cell: read_level(words.axes[name], cell, words.notation))
        self.named_rows: set[object] = set()

    def walk(self) -> Found:
        lines, since = self.source.lines, 0
        for index in track(range(len(lines)), "Reading"):
            line = lines[index]
            if self.layout and self._is_data(line, self.layout):
                self._take(line, self.layout)
                since = index + 1
            elif levels := self._panel_title(line):
                self.context |= levels
            elif layout := header.recognise(line, *_around(lines, index, since), self.words):
                self.layout, self.resolved, self.named_rows = layout, False, set()
            elif self.layout and self._has_values(line, self.layout):
                self._take(line, self.layout)
            elif self.resolved and any(map(is_number, line.cells)):
                self.found.passed_over.append(line.number)
        return self.found

    def _panel_title(self, line: Line) -> Mapping[str, Level]:
        cells = [cell for cell in line.cells if cell]
        meaning = self.words.meaning(cells[0]) if len(cells) == 1 and "=" in cells[0] else None
        is_panel = (
            meaning
            and not meaning.field
            and (self.words.plan.wide.across not in meaning.levels or not self.words.plan.wide.panels)
        )
        return meaning.levels if meaning and is_panel else {}

    def _has_values(self, line: Line, layout: Layout) -> bool:
        if is_comment(line.cells[0]):
            return False
        if line.text:  # a sentence is not a row, though it may hold a number
            numeric = [bool(re.match(r"\W*\d", cell)) or is_absent(cell) for cell in line.cells[1:]]
            return 2 * sum(numeric) > len(numeric)
        return any(is_number(line.cell(k)) for k in layout.values)

    def _is_data(self, line: Line, layout: Layout) -> bool:
        if layout.names is not None:
            return bool(self.words.field(line.cell(layout.names))) and self._has_values(line, layout)
        first = line.cell(min(layout.keys.values(), default=0))
        if line.text:
            return is_number(first) and (self._has_values(line, layout) or len(line.cells) == len(layout.cells) == 2)
        named = any(self.words.axes[name].read_name for name in layout.keys)
        return is_number(first) or (named and self._has_values(line, layout) and not self.words.axis(first))

    def _resolve(self, layout: Layout) -> None:
        with self.source.at(layout.line):
            header.resolve(layout, self.words)
        self.resolved = True
        self.found.skipped |= dict.fromkeys(layout.skipped)
        if layout.assumed:
            self.found.notes[
                f"Note: the first column's header was not recognised, so it was read as {layout.assumed}."
            ] = None

    def _keys(self, line: Line, layout: Layout) -> dict[str, Level]:
        levels = {axis.name: axis.levels[0] for axis in self.words.plan.axes if len(axis.levels) == 1} | self.context
        last = max(layout.keys.values(), default=0)
        for name, k in layout.keys.items():
            if line.cell(k) or k == last or name not in self.context:
                with blaming(f"column {name}"):
                    levels[name] = self.context[name] = self.level(name, line.cell(k))
        return levels

    def _take(self, line: Line, layout: Layout) -> None:
        if not self.resolved:
            self._resolve(layout)
        words, found = self.words, self.found
        with self.source.at(line):
            line = aligned(line, layout) if line.text else line
            if any(map(is_number, line.cells[len(layout.cells) :])) and self.source.delimiter == ",":
                raise InputError("it has more cells than the header; is a decimal comma parting cells?")
            named = None
            if layout.names is not None:
                name = line.cell(layout.names)
                if not (named := words.field(name)):
                    found.skipped[plain(name)] = None
                    return
            if all(is_absent(line.cell(k)) for k in layout.values) and line.cell(layout.keys.get("n", -1)) == "1":
                return  # many tables start with an empty row for n = 1
            levels = self._keys(line, layout)
            if named:
                if (identity := (named, *levels.values())) in self.named_rows:
                    raise header.repeated(named.name, name, words)
                self.named_rows.add(identity)
            for k, meaning in layout.values.items():
                value_field, text, here = named or meaning.field, line.cell(k), levels | dict(meaning.levels)
                assert value_field
                if repeats := layout.repeated_keys.get(k):
                    if not all(map(line.cell, repeats.values())):
                        continue
                    here |= {name: self.level(name, line.cell(column)) for name, column in repeats.items()}
                if words.plan.wide.folded and meaning.levels:
                    ((axis, second),) = meaning.levels.items()
                    here[axis] = fold(line.cell(layout.keys[axis]), second, words.notation)
                if (value := self._value(text, value_field)) is None:
                    found.blanks += 1
                    continue
                percent = meaning.percent or text.endswith("%")
                if meaning.percent and isinstance(value, Decimal) and not text.endswith("%"):
                    value = value.scaleb(-2, EXACT)
                run = named.name if named else layout.cells[k]
                found.cells.append(
                    Cell(line.number, self._key(here, value_field), value_field, run, text, value, percent)
                )

    def _value(self, text: str, value_field: Field) -> Decimal | Fraction | str | None:
        if not text[-1:].isdigit() and is_absent(text):
            return Decimal(0) if value_field.blank_is_zero else None
        if value_field.words:
            return " ".join(re.findall(r"\d+", text))
        try:
            value = self.words.notation.decimal(text) if (exact := fraction(text)) is None else exact
            if bare(text) == "inf":
                raise InputError(f"{shortened(text)} is not a finite number")
        except InputError as error:
            raise InputError(f"column {value_field.name}: {error}") from None
        return value

    def _key(self, levels: dict[str, Level], value_field: Field) -> tuple[Level, ...]:
        plan = self.words.plan
        if not value_field.spread and plan.wide.across and plan.wide.across not in levels:
            # Any level will do for a key on which the value does not depend.
            others = (
                m.levels[plan.wide.across]
                for m in (self.layout.values.values() if self.layout else ())
                if plan.wide.across in m.levels
            )
            levels[plan.wide.across] = next(others, None) or next(iter(self.words.axes[plan.wide.across].levels), 1)
        try:
            return tuple(levels[axis.name] for axis in plan.axes)
        except KeyError as missing:
            name = missing.args[0]
            option = f", or give one value with {'-' if len(name) == 1 else '--'}{name}" * bool(
                self.words.axes[name].levels
            )
            raise InputError(f"the table does not say which {name} this is for; add a column {name}{option}") from None


def collect(source: Source, plans: Sequence[Plan]) -> Found:
    """The cells, under whichever plan makes most sense of the header."""
    # A sentence's "3,4" or "2.1" says nothing of the table's decimal mark.
    rows = (line for line in source.lines if not line.text or 2 * sum(map(is_number, line.cells)) >= len(line.cells))
    notation = Notation.of((cell for line in rows for cell in line.cells), source.mark)
    if source.delimiter == ";" and not notation.marks and not notation.has_points:
        # Semicolons part the cells because commas mark decimals, and our tables hold no thousands.
        notation = Notation.of([], ",")
    return _Walker(
        source, max((Vocabulary(plan, notation) for plan in plans), key=lambda words: _fit(source, words))
    ).walk()
