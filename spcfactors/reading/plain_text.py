"""CSV, TSV and pasted text as tables, whichever way the cells are separated."""

import csv
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import count, groupby

from spcfactors.messages.errors import InputError
from spcfactors.reading import ruled_text
from spcfactors.reading.grid import SPACES, Grid, Line, separate
from spcfactors.reading.numbers import is_number, mostly_numbers, with_unit

_SAMPLE_LINES = 300
# The characters at each end of a large file that show its layout, and in each piece of the rest.
_END, _PIECE = 50_000, 500_000
BAR = re.compile(r"(?<!\\)[|\N{BOX DRAWINGS LIGHT VERTICAL}\N{BOX DRAWINGS HEAVY VERTICAL}]")
_RULE = re.compile(r"[\s|:+=_\-\u2500-\u257f]*")


def between_bars(text: str) -> list[str]:
    cells = BAR.split(text.strip())
    if len(cells) > 1:
        cells = cells[0 if cells[0] else 1 : None if cells[-1] else -1]
    return [cell.strip() for cell in cells]


def _by_spaces(number: int, text: str) -> Line:
    # "n = 2" and "5 %" are one cell each.
    joined = re.sub(r"(?<=\d)\s(?=%)", "", re.sub(r"\s*=\s*", "=", text)) if "=" in text or "%" in text else text
    return Line(number, joined.split(), text.expandtabs())


def _by_delimiter(texts: Iterable[str], numbers: Sequence[int], delimiter: str) -> Iterator[Line]:
    reader = csv.reader((text + "\n" for text in texts), delimiter=delimiter, skipinitialspace=True)
    start = 0
    try:
        for cells in reader:
            if reader.line_num > start + 1:
                swallowed = [text.split(delimiter) for cell in cells for text in cell.strip().split("\n")[1:]]
                if any(len(row) > 1 and mostly_numbers(row) for row in swallowed) or len(swallowed) > 20:
                    raise InputError(
                        f"line {numbers[start]}: a quotation mark opens here and is not "
                        f"closed on this line; close it or remove it"
                    )
            yield Line(numbers[start], [cell.strip() for cell in cells])
            start = reader.line_num
    except csv.Error as error:
        raise InputError(f"line {numbers[start]}: {error}") from None


def _split(texts: Sequence[str], numbers: Sequence[int], delimiter: str) -> Iterator[Line]:
    """Split texts into cells, and yield the lines that hold anything."""
    texts = ["" if len(text.strip()) > 2 and _RULE.fullmatch(text) else text for text in texts]
    lines: Iterable[Line]
    if delimiter == SPACES:
        lines = map(_by_spaces, numbers, texts)
    elif delimiter == "|":
        lines = (Line(k, between_bars(text)) for k, text in zip(numbers, texts, strict=True) if BAR.search(text))
    else:
        lines = _by_delimiter(texts, numbers, delimiter)
    return (line for line in lines if any(line.cells))


def _is_stray(mark: str, texts: Sequence[str]) -> bool:
    """Whether a tab or a semicolon is only in a few remarks, where another mark separates the header and most rows."""
    texts = [text for text in texts if not text.startswith("#")]
    rows = [text for text in texts if re.search(r"(?<!\w)\d", text)]
    if mark not in "\t;" or not rows:
        return False
    header = texts[max(0, texts.index(rows[0]) - 1)]

    def separates(other: str) -> bool:
        return other in header and 2 * sum(other in row for row in rows) > len(rows)

    is_rare = sum(mark in text for text in texts) <= max(1, len(rows) // 2) < len(texts)
    return is_rare and (mark not in header or header is rows[0]) and any(map(separates, set(",;\t") - {mark}))


def _guess_delimiter(texts: Sequence[str]) -> str:
    """The delimiter that leaves the most digits inside cells that are numbers."""
    sample = [text[:20_000] for text in texts if text.strip()][:_SAMPLE_LINES]

    def score(delimiter: str) -> int:
        rows = [line.cells for text in sample for line in _split([text], [0], delimiter)]
        if delimiter == SPACES:  # titles and footnotes hold numbers too
            rows = list(filter(mostly_numbers, rows))
        return sum(
            sum(map(str.isdigit, cell)) for cells in rows for cell in cells if is_number(cell) or with_unit(cell)
        )

    whole = "\n".join(sample)
    present = [d for d in "|\t;," if (BAR.search(whole) if d == "|" else d in whole)]
    present = [d for d in present if not _is_stray(d, sample)]
    scores = {delimiter: score(delimiter) for delimiter in present}
    # Spaces also find the numbers of a table that is padded around its delimiters.
    scores[SPACES] = int(0.6 * score(SPACES))
    top = max(scores.values())
    return next(delimiter for delimiter, found in scores.items() if found >= 0.9 * top)


def _delimiter(texts: list[str]) -> str:
    """The delimiter that the first line declares, as Excel's does, or else a guess. Such a line is blanked."""
    if declared := re.fullmatch(r'"?sep=(.)"?\W*', texts[0], re.IGNORECASE):
        texts[0] = ""
        return declared[1]
    return _guess_delimiter(texts)


def _is_a_paragraph(block: Sequence[str]) -> bool:
    words = " ".join(block).split()
    is_a_row = any(len(cells) > 2 and mostly_numbers(cells) for cells in map(str.split, block[:-1]))
    return words[-1].endswith(".") and 3 * sum(map(is_number, words)) < len(words) and not is_a_row


def tables(text: str, first: int = 1) -> list[Grid]:
    """Read the tables of a text whose first line has the number `first`."""
    texts = text.split("\n")
    delimiter = _delimiter(texts)
    lines: list[Line] = []
    if delimiter == SPACES:
        ruled: list[Line] = []
        for has_text, group in groupby(zip(count(first), texts), lambda pair: bool(pair[1].strip())):
            numbers, block = zip(*group, strict=True)
            # A footnote may wrap so that one of its lines looks like a header or a row.
            if has_text and not (ruled and _is_a_paragraph(block)):
                ruled = ruled_text.lines(block, numbers[0])
                lines += ruled or _split(block, numbers, SPACES)
    else:
        lines += _split(texts, range(first, first + len(texts)), delimiter)
    return [Grid(part, delimiter) for part in separate(lines)]


def _offset(text: str, line: int) -> int:
    """Return where a line starts in a text, or the text's length if it has fewer lines."""
    at, number = 0, 1
    while at < len(text) and number + (breaks := text.count("\n", at, at + _PIECE)) < line:
        at, number = at + _PIECE, number + breaks
    while number < line and at < len(text):
        at, number = text.find("\n", at) + 1 or len(text), number + 1
    return min(at, len(text))


def _has_more_lines_than(text: str, most: int) -> bool:
    """Whether a text has more than this many different lines."""
    seen: set[str] = set()
    at = 0 if text.count("\n") > most else len(text)
    while at < len(text) and len(seen) <= most:
        stop = text.find("\n", at + _PIECE) + 1 or len(text)
        seen.update(text[at:stop].split("\n"))
        if not at and 2 * len(seen) < text.count("\n", at, stop):
            break  # mostly repeats, which are quick to read anyway
        at = stop
    return len(seen) > most


def _tallied(
    texts: Sequence[str], numbers: Sequence[int], delimiter: str, is_kept_apart: Callable[[Line], bool] | None
) -> Iterator[Line]:
    """Yield each distinct line once, with the number of times that it occurs.

    Lines that must be judged one by one are yielded every time.
    """
    firsts, tally = dict(zip(reversed(texts), reversed(numbers), strict=True)), Counter(texts)
    by_number = {number: text for text, number in firsts.items()}
    apart = {}
    for line in _split(list(tally), [firsts[text] for text in tally], delimiter):
        if (repeats := tally[by_number[line.number]]) == 1:
            yield line
        elif is_kept_apart and is_kept_apart(line):
            apart[by_number[line.number]] = line
        else:
            yield line._replace(repeats=repeats)
    if apart:
        yield from (apart[text]._replace(number=k) for k, text in zip(numbers, texts, strict=True) if text in apart)


def _among(numbers: range, wanted: Sequence[range]) -> Sequence[int]:
    """Return those of some consecutive numbers that are in any of the wanted ranges."""
    rising = [part if part.step > 0 else part[::-1] for part in wanted]
    parts = [part[bisect_left(part, numbers.start) : bisect_left(part, numbers.stop)] for part in rising]
    parts = [part for part in parts if part]
    return parts[0] if len(parts) == 1 else sorted(set().union(*parts))


def large_tables(text: str, wanted: Sequence[range] = ()) -> list[Grid]:
    """Read a large text, holding only the ends of the wanted lines and the lines where their header may be.

    Return no tables if the text is small, or cannot be read a line at a time.
    """
    # A line with an odd number of quotation marks cannot be read on its own.
    if len(text) < 3 * _END or ('"' in text and re.search(r'^[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+"', text, re.MULTILINE)):
        return []

    def line_start(at: int) -> int:
        return text.rfind("\n", 0, max(0, at)) + 1

    ends = [number for part in wanted for number in (part[0], part[-1])]
    first, last = (_offset(text, min(ends)), _offset(text, max(ends) + 1)) if wanted else (0, len(text))
    start, end = text.find("\n", first + _END) + 1 or len(text), line_start(last - _END)
    pieces = [(0, text.find("\n", _END) + 1), (line_start(first - _END), start), (end, last)]
    held: dict[int, str] = {}
    for at, stop in pieces:
        held.update(enumerate(text[at:stop].removesuffix("\n").split("\n"), text.count("\n", 0, at) + 1))
    numbers = sorted(held)
    texts = [held[number] for number in numbers]
    delimiter = _delimiter(texts)
    if delimiter == "|" or len(texts) < 3:  # lines without a bar are in no table, and must each be seen to be noted
        return []
    lines = list(_split(texts, numbers, delimiter))
    if start >= end:
        return [Grid(lines, delimiter)]

    def middle(is_kept_apart: Callable[[Line], bool] | None, within: range | None) -> Iterator[Line]:
        at, number = start, text.count("\n", 0, start) + 1
        while at < end and (within is None or number < within.stop):
            stop = text.find("\n", min(at + _PIECE, end - 1))
            every = range(number, number + text.count("\n", at, stop) + 1)
            if chosen := _among(every, [within] if within else wanted or [every]):
                texts = text[at:stop].split("\n")
                texts = texts if len(chosen) == len(every) else [texts[k - number] for k in chosen]
                yield from _tallied(texts, chosen, delimiter, is_kept_apart)
            at, number = stop + 1, every.stop

    has_more_lines_than = None if wanted else partial(_has_more_lines_than, text)
    return [Grid(lines, delimiter, middle=middle, has_more_lines_than=has_more_lines_than)]
