"""Sort a table's lines: headers, the titles of panels, and the rows that stand under them."""

import re
from collections.abc import Iterator, Mapping, Sequence

from spcfactors.audit.by_header import header
from spcfactors.audit.by_header.header import HeaderLayout
from spcfactors.audit.by_header.names import Vocabulary
from spcfactors.inputs.domains import Level
from spcfactors.messages.progress import track
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import is_absent, is_comment, is_error, is_number, mostly_numbers

_LINES_AROUND = 4
_HEADER_WITHIN = 60
# A line with the header that it stands under. That is None if it has numbers and stands among the rows, but is not one.
Row = tuple[Line, HeaderLayout | None]


def _header_at(lines: Sequence[Line], index: int, since: int, words: Vocabulary) -> HeaderLayout | None:
    above, below = lines[max(since, index - _LINES_AROUND) : index], lines[index + 1 : index + 1 + 3 * _LINES_AROUND]
    return header.recognise(lines[index], above, below, words)


def fit(grid: Grid, words: Vocabulary) -> int:
    """Score how much of the table's header these words explain."""
    layouts = (_header_at(grid.lines, k, 0, words) for k in range(min(len(grid.lines), _HEADER_WITHIN)))
    titled = {name for line in grid.lines[:_LINES_AROUND] for name in words.settings(line.cells[0])}

    def score(layout: HeaderLayout) -> int:
        return 2 * len({*layout.keys, *titled, *words.settings(grid.title)}) + len(layout.values)

    return max((score(layout) for layout in layouts if layout), default=0)


def _panel_title(line: Line, words: Vocabulary) -> Mapping[str, Level]:
    text = line.text.strip() or line.cells[0]
    if "=" not in text or (not line.text and len({cell for cell in line.cells if cell}) > 1):
        return {}
    if line.text and text.count("=") > text.count(",") + 1:
        return {}
    meaning = words.meaning(text)
    # A title may name the table's one field before a comma. Without the comma, it is the header of a column.
    return meaning.levels if meaning and (not meaning.field or ", " in text.partition("=")[0]) else {}


def _is_sentence(line: Line) -> bool:
    return bool(line.text) and (line.text.endswith(".") or not mostly_numbers(line.cells))


def _has_values(line: Line, layout: HeaderLayout) -> bool:
    if is_comment(line.cells[0]):
        return False
    if line.text:  # a sentence is not a row, though it may hold a number
        numeric = [bool(re.match(r"\W*\d", cell)) or is_absent(cell) for cell in line.cells[1:]]
        return 2 * sum(numeric) > len(numeric)
    if all(meaning.field and meaning.field.words for meaning in layout.values.values()):
        return len(set(line.cells)) > 1 and any(map(line.cell, layout.values))
    return any(is_number(line.cell(k)) or is_error(line.cell(k)) for k in layout.values)


def _starts_with_a_key(line: Line, layout: HeaderLayout, words: Vocabulary) -> bool:
    if layout.names is not None:
        named = words.field(line.cell(layout.names))
        return named is not None and (named.words or _has_values(line, layout))
    first = line.cell(min(layout.keys.values(), default=0))
    if line.text:
        fills_the_columns = len(line.cells) == len(layout.cells) and mostly_numbers(line.cells)
        return is_number(first) and (_has_values(line, layout) or fills_the_columns)
    if layout.has_rows and re.match(r"z$|∞|inf", first, re.IGNORECASE) and "df" in layout.keys:
        return True
    has_named_keys = any(words.axes[name].read_name for name in layout.keys)
    return is_number(first) or (has_named_keys and _has_values(line, layout) and not words.axis(first))


def _is_mistyped_row(line: Line, as_header: HeaderLayout, layout: HeaderLayout | None, words: Vocabulary) -> bool:
    """Whether a line that could be a new header is more likely a row whose key is mistyped or blank."""
    if layout is None or as_header.names is not None or not line.has_numbers:
        return False
    if not line.cells[0] and 0 in layout.keys.values() and any(is_number(line.cell(k)) for k in layout.keys.values()):
        return True  # its first key is blank, and it has another
    if as_header.keys:
        return False
    if line.cells[0]:
        return layout.has_rows
    # Numbers across the top of a further panel must be levels of a key, as those of this header are.
    across = [meaning.axis for meaning in layout.values.values() if meaning.number]
    numbers = [meaning.number for meaning in as_header.values.values() if meaning.number]
    if not across and len(numbers) < len(as_header.values):
        return False
    across += [name for meaning in layout.values.values() for name in meaning.levels]
    if not across:
        return bool(layout.keys) and any(meaning.field for meaning in layout.values.values())
    axis = words.axes.get(across[0] or "")
    return layout.has_rows and not (axis and all(words.fits(axis, number) for number in numbers))


def _is_a_page_heading(line: Line, as_header: HeaderLayout, layout: HeaderLayout | None) -> bool:
    """Whether pasted words such as `Annex A` only mention a column, and the rows below go on under their header."""
    widths = {len(row.cells) for row in as_header.below[:2]}
    return bool(line.text and layout and not as_header.keys and widths and min(widths) > len(as_header.cells))


def rows(grid: Grid, words: Vocabulary, layout: HeaderLayout | None, panel: dict[str, Level]) -> Iterator[Row]:
    """Yield each row under its header.

    `layout` holds until the first header, and `panel` is kept up to date with titles such as "m = 5".
    """
    panel |= _panel_title(Line(0, [grid.title]), words)
    since = 0
    for index, line in enumerate(track(grid.lines, "Reading")):
        if layout and _starts_with_a_key(line, layout, words):
            yield line, layout
            since = index + 1
        elif levels := _panel_title(line, words):
            panel |= levels
            since = index + 1
        elif (new := _header_at(grid.lines, index, since, words)) and not (
            _is_mistyped_row(line, new, layout, words) or _is_a_page_heading(line, new, layout)
        ):
            layout = new
        elif layout and _has_values(line, layout):
            yield line, layout
        elif layout and layout.has_rows and line.has_numbers and not _is_sentence(line):
            yield line, None
