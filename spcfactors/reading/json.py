"""The tables of a JSON document: records, columns, rows, or a map of maps, at any depth."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import unambiguous

_SCALAR = re.compile(r'"(?:\\.|[^"\\])*+"|(-?\d[\d.eE+-]*)|(\n)')
_STRING, _GAP = r'"(?:\\.|[^"\\])*+"', r"(?:\s|//[^\n]*+|/\*(?s:.*?)\*/)*+"
# What JSON does not allow, but people and editors write: comments, and a comma after the last item.
_LENIENT = re.compile(rf"({_STRING})|//[^\n]*|/\*(?s:.*?)\*/|,(?={_GAP}[\]}}])")
_START = re.compile(rf'{_GAP}(\[{_GAP}[\[{{"\d-]|\{{{_GAP}")')
_END = re.compile(rf"[\]}}]{_GAP}\Z")


class _WrittenNumber(NamedTuple):
    """A number with its digits as written, and its line."""

    text: str
    line: int


def is_json(text: str) -> bool:
    return bool(_START.match(text) and _END.search(text[-1000:]))


def _number_lines(text: str, line: int) -> Iterator[int]:
    for found in _SCALAR.finditer(text):
        if found[1]:
            yield line
        elif found[2]:
            line += 1


def _is_scalar(value: object) -> bool:
    return not isinstance(value, list | dict)


def _text(value: object) -> str:
    if isinstance(value, _WrittenNumber):
        return unambiguous(value.text)
    return str(value).strip() if value is not None and _is_scalar(value) else ""


def _grid(rows: Sequence[Sequence[Any]], title: str) -> Grid:
    """Make a table of rows. One without numbers takes the line of the row before it, or of the first."""
    line = next((value.line for row in rows for value in row if isinstance(value, _WrittenNumber)), 1)
    lines = []
    for row in rows:
        line = next((value.line for value in row if isinstance(value, _WrittenNumber)), line)
        places = [value.line if isinstance(value, _WrittenNumber) else line for value in row]
        lines.append(Line(line, list(map(_text, row)), cell_lines=places))
    return Grid([line for line in lines if any(line.cells)], title=title)


def _records(records: Sequence[Mapping[str, Any]]) -> list[list[Any]]:
    names = list(dict.fromkeys(name for record in records for name in record))
    return [names, *([record.get(name) for name in names] for record in records)]


def _is_record(value: object) -> bool:
    return isinstance(value, dict) and bool(value) and all(map(_is_scalar, value.values()))


def _is_row(value: object) -> bool:
    return isinstance(value, list) and all(map(_is_scalar, value))


def _indexed(header: list[Any], body: list[list[Any]], index: Any) -> list[list[Any]]:
    """Put back the first column, which pandas keeps apart, unless it only counts the rows from 0."""
    if not _is_row(index) or len(index) != len(body) or list(map(_text, index)) == list(map(str, range(len(body)))):
        return [header, *body]
    return [["", *header], *([key, *row] for key, row in zip(index, body, strict=True))]


def _rows(value: object, name: str) -> list[list[Any]] | None:
    """The value as one table, if it is one."""
    if isinstance(value, list) and value:
        if all(isinstance(item, dict) and any(map(_is_scalar, item.values())) for item in value):
            return _records(value)
        if all(map(_is_row, value)):
            return value
        if _is_row(value):
            return [[name], *([item] for item in value)]
    if isinstance(value, dict) and value:
        if _is_row(header := value.get("columns")) and (body := _rows(value.get("data", value.get("rows")), "")):
            return body if body[0] == header else _indexed(value["columns"], body, value.get("index"))
        columns = {key: item for key, item in value.items() if _is_row(item)}
        if columns and all(_is_scalar(item) or _is_row(item) for item in value.values()):
            return [list(columns), *map(list, zip_longest(*columns.values()))]
        if all(map(_is_record, value.values())):
            rows = _records([{"": key, **item} for key, item in value.items()])
            # pandas writes its columns as maps from row numbers.
            by_number = rows[0][1:] == [str(k) for k in range(len(rows[0]) - 1)]
            return [list(column) for column in zip(*rows[1:], strict=True)] if by_number else rows
        if _is_record(value) and all(re.fullmatch(r"[\d.+-]+", key) for key in value):
            return [["", name], *map(list, value.items())]
    return None


def _grids(value: object, name: str) -> Iterator[Grid]:
    if rows := _rows(value, name):
        yield _grid(rows, name)
        if isinstance(value, list) and isinstance(value[0], dict):  # a record may hold tables of its own
            for record in value:
                yield from _grids({key: item for key, item in record.items() if not _is_scalar(item)}, name)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _grids(item, key)
    elif isinstance(value, list):
        for item in value:
            yield from _grids(item, name)


def tables(text: str, first: int = 1) -> list[Grid]:
    """Read the tables of a document. Several documents, as in JSON Lines, are the items of one list."""
    if "/" in text or re.search(r",\s*[\]}]", text):
        text = _LENIENT.sub(lambda found: found[1] or " " + "\n" * found[0].count("\n"), text)
    lines = _number_lines(text, first)

    def number(digits: str) -> _WrittenNumber:
        return _WrittenNumber(digits, next(lines))

    decoder = json.JSONDecoder(parse_float=number, parse_int=number, parse_constant=str)
    values, at, ink = [], 0, re.compile(r"\S")
    try:
        while start := ink.search(text, at):
            value, at = decoder.raw_decode(text, start.start())
            values.append(value)
        return list(_grids(values[0] if len(values) == 1 else values, ""))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno + first - 1}: this is not valid JSON: {error.msg}") from None


def stray_lines(text: str, grids: Sequence[Grid]) -> list[int]:
    """The lines of the numbers that are in none of the document's tables, such as a limit beside the observations."""
    placed = Counter(cell for grid in grids for line in grid.lines for cell in line.cells)
    lines, line = [], 1
    for found in _SCALAR.finditer(text):
        line += bool(found[2])
        if found[1]:
            placed[cell := unambiguous(found[1])] -= 1
            if placed[cell] < 0:
                lines.append(line)
    return lines
