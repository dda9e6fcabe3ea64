"""Python: a dict for each quantity."""

import keyword
from collections.abc import Iterator

from spcfactors.formats.code.constants import Column, ColumnType, Constants, Language, quoted

_TYPES = {ColumnType.WHOLE: "int", ColumnType.REAL: "float", ColumnType.FRACTION: "Fraction", ColumnType.TEXT: "str"}
_LONGEST_LINE = 88


def _literal(column: Column, cell: str) -> str:
    if column.kind is ColumnType.FRACTION:
        return f"Fraction({cell.replace('/', ', ')})"
    if column.kind is ColumnType.TEXT:
        return quoted(cell)
    return "math.inf" if cell == "inf" else cell.replace("e+", "e")


def _dicts(table: Constants) -> Iterator[str]:
    rows = zip(*([_literal(key, cell) for cell in key.cells] for key in table.keys), strict=True)
    keys = [row[0] if len(row) == 1 else f"({', '.join(row)})" for row in rows]
    types = ", ".join(_TYPES[key.kind] for key in table.keys)
    key_type = types if len(table.keys) == 1 else f"tuple[{types}]"
    for column in table.quantities:
        start = f"{column.name}: Final[dict[{key_type}, {_TYPES[column.kind]}]] = {{"
        items = [f"    {key}: {_literal(column, cell)}," for key, cell in zip(keys, column.cells, strict=True) if cell]
        yield from ("", f"# By {', '.join(key.name for key in table.keys)}.")
        yield from [start, *items, "}"] if items else [f"{start}}}"]


def _spell(table: Constants) -> Iterator[str]:
    first, *rest = (line.replace("\\", "\\\\").replace('""', '\\"\\"') for line in table.header)
    body = list(_dicts(table))
    yield from (f'"""{first}', *rest, '"""', "")
    if any(len(line) > _LONGEST_LINE or not line.isascii() for line in (*table.header, *body)):
        yield from ("# ruff: noqa: E501, RUF002, RUF100", "# fmt: off", "")
    if any(column.is_number and "inf" in column.cells for column in table.columns):
        yield "import math"
    if any(column.kind is ColumnType.FRACTION for column in table.columns):
        yield "from fractions import Fraction"
    yield from ("from typing import Final", *body)


write = Language("Python", _spell, {*keyword.kwlist, *"math dict tuple int float str range set min max l".split()})
