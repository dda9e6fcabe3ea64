"""What C, C# and Java share: sorted arrays, and a function that finds a row from its keys.

Every number is a double, keys too, since C would turn 5.5 into an int of 5 and give that row's value.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spcfactors.formats.code.constants import Column, Constants, quoted, real


class Words(NamedTuple):
    """How one language spells the type of text and the special values."""

    text_type: str
    infinity: str
    nan: str
    null: str

    def type_of(self, column: Column) -> str:
        """Return a column's type, followed by a space if one is needed before a name."""
        return "double " if column.is_number else self.text_type

    def missing(self, column: Column) -> str:
        return self.nan if column.is_number else self.null

    def literal(self, column: Column, cell: str) -> str:
        if not cell:
            return self.missing(column)
        if not column.is_number:
            return quoted(cell)
        return self.infinity if cell == "inf" else real(cell)


class Lookup:
    """The arrays that find a table's row. A row's code counts through the keys' sorted levels, the last key fastest."""

    def __init__(self, table: Constants, words: Words) -> None:
        self._keys, self._words = table.keys, words
        self._levels = [sorted(set(key.cells), key=float if key.is_number else str) for key in table.keys]
        codes = [0] * len(table.keys[0].cells)
        for key, levels in zip(table.keys, self._levels, strict=True):
            place = {level: k for k, level in enumerate(levels)}
            codes = [code * len(levels) + place[cell] for code, cell in zip(codes, key.cells, strict=True)]
        self._order = sorted(range(len(codes)), key=codes.__getitem__)
        # Needed only if some combinations of the levels have no row.
        self.codes = (
            [real(str(code)) for code in sorted(codes)] if len(codes) < math.prod(map(len, self._levels)) else []
        )
        self.parameters = ", ".join(words.type_of(key) + key.name for key in table.keys)
        self.arguments = ", ".join(key.name for key in table.keys)

    def levels(self) -> Iterator[tuple[Column, list[str]]]:
        for key, levels in zip(self._keys, self._levels, strict=True):
            yield key, [self._words.literal(key, level) for level in levels]

    def values(self, column: Column, indent: str) -> Iterator[str]:
        for row in self._order:
            keys = ", ".join(f"{key.name} = {key.cells[row]}" for key in self._keys)
            yield f"{indent}{self._words.literal(column, column.cells[row])}, // {keys}"

    def finding(self, positions: Sequence[str], whole: str, by_code: str) -> list[str]:
        """The body of the function, given an expression for each key's position and a form that looks a code up."""
        if len(positions) == 1:
            return [f"return {positions[0]};"]
        names = [f"{key.name}At" for key in self._keys]
        code = f"(double){names[0]}" if self.codes else names[0]
        for k, (name, levels) in enumerate(zip(names[1:], self._levels[1:], strict=True)):
            code = f"{f'({code})' if k else code} * {len(levels)} + {name}"
        return [
            *(f"{whole} {name} = {position};" for name, position in zip(names, positions, strict=True)),
            f"if ({' || '.join(f'{name} < 0' for name in names)}) {{",
            "    return -1;",
            "}",
            f"return {by_code.format(code) if self.codes else code};",
        ]


def indented(lines: Sequence[str], depth: int = 1) -> list[str]:
    return ["    " * depth + line if line else "" for line in lines]
