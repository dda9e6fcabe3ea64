"""Where in a table a population's lines are: under which header, and above which footnotes."""

import re
from collections import Counter
from typing import NamedTuple

from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.column_roles import WEIGHTS, Role, counts_up, role_of, rough
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import is_absent, is_comment, is_error, is_number
from spcfactors.reading.source import Source

_TOTALS = re.compile(r"\W*(total|totals|sum|summe|gesamt|all|mean|average|sd|stdev|min|max|n)\W*", re.IGNORECASE)
# After a comma in a header, these are the unit of the first word and not a second name.
_UNIT = re.compile(r"[a-zµμ°%Ω/²³]{1,3}\.?|°?[A-Z]|inch(es)?|grams?|[kMG]?(Pa|Hz|N|V|W)|m[AVL]|ohms?")


class Located(NamedTuple):
    headers: list[str]
    body: list[Line]
    # The header as the file has it, which a long file may repeat.
    header: Line | None
    # Whether each line is one reading, whose decimal comma was taken to part two cells.
    rejoined: bool


def _upright(grid: Grid) -> list[Line]:
    """Values in a row, with their weights beneath as in Burr's paper, are turned into columns."""
    rows = [line for line in grid.lines if sum(map(is_number, line.cells)) > 2]
    numeric = [line for line in grid.lines if line.has_numbers and not _is_prose(line, grid)]
    labelled = len(rows) == 2 and all(not is_number(line.cells[0]) for line in rows)
    if labelled and any(len(line.cells) == len(rows[0].cells) for line in grid.lines if line.number < rows[0].number):
        return grid.lines  # two subgroups under a header
    if rows != numeric or not (labelled or (len(rows) == 1 and rows[0] is grid.lines[0])):
        return grid.lines
    width = max(len(line.cells) for line in rows)
    return [Line(rows[0].number, [line.cell(k) for line in rows]) for k in range(width)]


def _is_prose(line: Line, grid: Grid) -> bool:
    """A title or a footnote, even one that holds a number."""
    if is_comment(line.cells[0]):
        return True
    words = [
        cell
        for cell in line.cells
        if re.match(r"(?!\d).*[^\W\d_]{2}", cell) and not (is_number(cell) or is_error(cell))
    ]
    if line.text:
        return len(words) > 1 or (len(words) == 1 and not is_number(line.cells[0]))
    return bool(words) and not line.has_numbers


def _header_and_body(grid: Grid) -> tuple[Line | None, list[Line]]:
    lines = _upright(grid)
    start = next((k for k, line in enumerate(lines) if line.has_numbers and not _is_prose(line, grid)), None)
    if start is None:
        raise InputError("it holds no numbers")
    # "Year,2024" above the header is a title too.
    for k in range(start, min(len(lines) - 2, start + 8)):
        if is_number(lines[k].cells[0]) or not lines[k].cells[0]:
            break
        if not lines[k + 1].has_numbers and lines[k + 2].has_numbers:
            start = k + 2
            break
    if _numbers_the_columns(lines[start]) and len(lines) > start + 2 and not _numbers_the_columns(lines[start + 1]):
        start += 1
    while start and _is_spoilt_reading(lines[start - 1], has_header=start > 1):
        start -= 1
    header = lines[start - 1] if start else None
    if header and start > 1 and _is_units(header) and len(lines[start - 2].cells) == len(header.cells):
        header = lines[start - 2]
    body = [
        line for line in lines[start:] if not is_comment(line.cells[0]) and not (header and line.cells == header.cells)
    ]
    if not body:
        raise InputError("it holds no numbers under its header")
    while len(body) > 1 and (_is_prose(body[-1], grid) or _is_total(body[-1])) and not is_absent(body[-1].cells[0]):
        footer = body.pop()
        if any(map(str.isdigit, "".join(footer.cells))):
            notes.add(f"Note: line {footer.number} was read as a footnote or a total, and left out.")
    return header, body


def _numbers_the_columns(line: Line) -> bool:
    """A header such as Subgroup, 1, 2, 3."""
    numbers = rough(line.cells)
    return len(numbers) > 2 and counts_up(numbers) and (len(numbers) > 3 or not is_number(line.cells[0]))


def _is_spoilt_reading(line: Line, has_header: bool) -> bool:
    """A bad first reading must be reported, not taken for the header."""
    text = " ".join(line.cells).strip()
    mistyped = re.fullmatch(r"[+-]?\d[\d.,]*\S{0,2}[\d.,]*", text)
    worded = re.fullmatch(r"\S+ ?\d+[.,]\d+", text) or is_absent(text)
    return bool(is_error(text) or mistyped or (has_header and worded))


def _is_units(line: Line) -> bool:
    """A row such as mm, mm, mm under the names."""
    units = [cell.strip("()[]") for cell in line.cells]
    repeats = len(set(units)) < len(units) or units != line.cells or any(map(is_absent, units))
    return len(units) > 1 and repeats and all(is_absent(unit) or _UNIT.fullmatch(unit) for unit in units)


def _is_total(line: Line) -> bool:
    return bool(_TOTALS.fullmatch(line.cells[0]))


def _is_one_column(source: Source, grid: Grid, header: Line | None, body: list[Line]) -> bool:
    """Whether lines such as 10,01 are single readings, and not a value and a count."""
    pairs = [line.cells for line in body if len(line.cells) == 2]
    whole = all(re.fullmatch(r"[+\-−]?\d+( \d+)?(,\d+)?", ",".join(line.cells)) for line in body)
    if grid.delimiter != "," or not pairs or not whole:
        return False
    roles = [role_of(cell) for cell in header.cells] if header else []
    if len(roles) == 2 and (roles[0] in (Role.COUNT, Role.INDEX) or roles[1] in WEIGHTS):
        return False
    # Whether the comma then marks decimals or thousands is for Notation to find.
    if len(roles) == 1 and {len(second) for _, second in pairs} == {3}:
        return True
    if source.mark:
        return source.mark == ","
    repeats = len({first for first, _ in pairs}) < len(pairs)
    if any(re.match(r"0\d", second) for _, second in pairs) or (len(roles) == 1 and repeats):
        return True
    if header and len(roles) == 2 and len(pairs) == len(body) and not _UNIT.fullmatch(header.cells[1]):
        return False
    if repeats or len(pairs) < len(body) or len(roles) == 1 or roles[:1] == [Role.WEIGHT]:
        raise InputError(
            f"line {body[0].number}: {shortened(','.join(pairs[0]))} is ambiguous: it may be one reading with a "
            "decimal comma, or a value and its count. Say which with --decimal comma or --decimal point"
        )
    return False


def _headers(grid: Grid, header: Line | None, width: int, body: list[Line]) -> list[str]:
    cells = header.cells if header else []
    if len(cells) == width - 1 and counts_up(rough([line.cell(0) for line in body])):
        return ["", *cells]  # R leaves out the header of its row numbers
    if header and header.text and len(cells) != width:
        cells = re.split(r"\s{2,}", header.text.strip())
        cells = (
            cells if len(cells) == width else [" ".join(header.cells[: 1 - width or None]), *header.cells[1 - width :]]
        )
    return (cells + [""] * width)[:width]


def locate(source: Source, grid: Grid) -> Located:
    header, body = _header_and_body(grid)
    if _is_one_column(source, grid, header, body):
        name = ", ".join(header.cells) if header else ""
        return Located([name], [Line(line.number, [",".join(line.cells)]) for line in body], header, True)
    widths = Counter(len(line.cells) for line in body)
    width = widths.most_common(1)[0][0]
    if header and not header.text:
        width = max(width, len(header.cells))
    elif width > 2:  # subgroups may differ in size
        width = max(widths)
    return Located(_headers(grid, header, width, body), body, header, False)
