"""Finding the blank cells of a row that was pasted from a PDF, where they leave no trace but their space."""

import re

from spcfactors.audit.by_header.header import HeaderLayout
from spcfactors.messages.errors import InputError
from spcfactors.reading.grid import Line
from spcfactors.reading.numbers import is_number


def _blank_by_position(line: Line, layout: HeaderLayout) -> set[int] | None:
    """The columns with nothing under their header, or None if the text did not keep its columns."""
    tops = [word.span() for word in re.finditer(r"\S+", layout.line.text)][-len(layout.values) :]
    spans = [word.span() for word in re.finditer(r"\S+", line.text)][min(layout.values) :]
    under = [
        [k for k, (left, right) in zip(layout.values, tops, strict=False) if left < end and start < right]
        for start, end in spans
    ]
    filled = {found[0] for found in under if len(found) == 1}
    return set(layout.values) - filled if "  " in line.text.strip() and len(filled) == len(under) else None


def _blank_lower_limits(layout: HeaderLayout, count: int) -> set[int]:
    """Guess which lower limits are the `count` missing cells of a row.

    If only some are missing, they are the R chart's, since it has no lower limit up to n = 6 and the s chart up to 5.
    """
    fields = {k: meaning.field for k, meaning in layout.values.items()}
    lower = {k: field.name for k, field in fields.items() if field and field.blank_is_zero}
    return set(lower) if len(lower) == count else {k for k, name in lower.items() if name.startswith("D")}


def aligned(line: Line, layout: HeaderLayout) -> Line:
    """A pasted row with an empty cell in each gap. Raise InputError if the gaps cannot be placed."""
    width = len(layout.cells)
    missing = width - len(line.cells)
    if missing <= 0:
        if any(map(is_number, line.cells[width:])):
            raise InputError(f"it has {len(line.cells)} cells, but the header on line {layout.line.number} has {width}")
        return line
    blank = _blank_by_position(line, layout) or _blank_lower_limits(layout, missing)
    if len(blank) == missing:
        rest = iter(line.cells)
        return line._replace(cells=["" if k in blank else next(rest) for k in range(width)])
    if max(layout.values) + missing < width:
        return line  # only a column of comments is empty
    raise InputError(
        f"it has {missing} fewer cells than the header, so it is unclear which are blank; put a dash in each blank cell"
    )
