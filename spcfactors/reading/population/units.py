"""Units that are written in the cells, as in 10.01mm."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from spcfactors.inputs.decimals import shortened
from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import is_number, with_unit

# The lines at the start of a table that are searched for units.
_SAMPLE_LINES = 300
# A word after a number is a unit only if it is one of these, where it has a cell of its own or follows a whole number.
KNOWN = re.compile(
    r"""[nµμumcdk]?m|in(ch(es)?)?|mils?|thou|ft|["”″]|[µμmk]?g|lbf?s?|oz|[°º] ?[CF]?|℃|[kMG]?Pa|psi|bar
    |[kmM][NVAW]|Nm|[µμm]?s|sec|min|[kM]?Hz|m[lL]|ppm|[kM]?Ω|мм|см""",
    re.VERBOSE,
)


def normal_form(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("μ", "µ").replace("um", "µm").rstrip(".")


class Units(NamedTuple):
    """The unit of each column that has one, and by line the first cells of those columns that lack it."""

    of_column: dict[int, str]
    lacking: dict[int, dict[int, str]]

    def refuse_mixed(self, columns: Sequence[int], is_left_out: Collection[int] | range) -> None:
        for k in columns:
            for number, cell in self.lacking.get(k, {}).items():
                if number not in is_left_out:
                    raise InputError(
                        f"line {number}: {shortened(cell)} is not in {self.of_column[k]}, as other cells of its "
                        "column are; write them all in one unit"
                    )


def only_one(first_lines: Mapping[str, Line]) -> str:
    """Return the unit of some observations, given the first line with each unit. A plain number has the unit ''."""
    if len(first_lines) > 1:
        found = [f"{unit or 'none'} at line {line.number}" for unit, line in first_lines.items()]
        raise InputError(f"the cells are in several units: {', '.join(found)}; write them all in one")
    return next(iter(first_lines), "")


def joined(line: Line) -> Line:
    """Rejoin each unit to its number, in a line whose cells are separated by spaces."""
    cells = line.cells[:1]
    for cell in line.cells[1:]:
        if is_number(cells[-1]) and KNOWN.fullmatch(cell):
            cells[-1] += cell
        else:
            cells.append(cell)
    return line._replace(cells=cells)


def _shared(lines: Sequence[Line]) -> dict[int, str]:
    """The unit that most numbers of a column have, for each column in which two or more have one."""
    found = {}
    for k in range(max(len(line.cells) for line in lines)):
        cells = [line.cell(k) for line in lines]
        parts = [part for cell in cells if (part := with_unit(cell))]
        if len(parts) < 2:
            continue
        (unit, _), *others = Counter(normal_form(unit) for _, unit in parts).most_common()
        # 1A, 1B, 2A and 1st, 2nd are labels, and 3M is a supplier.
        is_throughout = not others and len(parts) >= sum(map(is_number, cells)) and len(set(parts)) > 1
        if is_throughout or KNOWN.fullmatch(unit) or any(re.search("[.,]", number) for number, _ in parts):
            found[k] = unit
    return found


def dropped(grid: Grid) -> Units:
    """Take each column's shared unit out of its cells."""
    sample = grid.lines[:_SAMPLE_LINES]
    is_joined = bool(sample[0].text) and any(KNOWN.fullmatch(cell) for line in sample for cell in line.cells[1:])
    units = Units(_shared([joined(line) for line in sample] if is_joined else sample), {})
    if not units.of_column:
        return units

    def without(line: Line) -> Line:
        line = joined(line) if is_joined and line.text else line
        cells = list(line.cells)
        for k, unit in units.of_column.items():
            if part := with_unit(line.cell(k)):
                cells[k] = part[0]
            if (normal_form(part[1]) != unit) if part else is_number(line.cell(k)):
                units.lacking.setdefault(k, {})[line.line_of(k)] = line.cell(k)
        return line._replace(cells=cells)

    grid.lines = [without(line) for line in grid.lines]
    if middle := grid.middle:

        def rest(is_kept_apart: Callable[[Line], bool] | None, within: range | None) -> Iterator[Line]:
            return map(without, middle(is_kept_apart, within))

        grid.middle = rest
    return units


def refuse_mixed_beside(rows: Sequence[Line], columns: Sequence[int], names: str) -> None:
    """Refuse observations whose units, in a column of their own, differ."""
    for k in range(max(len(row.cells) for row in rows)):
        cells = {row.cell(k) for row in rows if any(is_number(row.cell(column)) for column in columns)} - {""}
        is_theirs = k - 1 in columns or (k + 1 in columns and not is_number(rows[0].cell(k - 1)))
        if is_theirs and all(map(KNOWN.fullmatch, cells)) and len(found := sorted(set(map(normal_form, cells)))) > 1:
            raise InputError(
                f"the observations of {names} are in several units: {', '.join(found)}; write them all in one, "
                "or choose the rows of one with --lines"
            )
