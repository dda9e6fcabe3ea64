"""CSV, TSV and pasted text as tables, whichever way the cells are parted."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby

from spcfactors.messages.errors import InputError
from spcfactors.reading import ruled_text
from spcfactors.reading.grid import SPACES, Grid, Line, separate
from spcfactors.reading.numbers import is_number, mostly_numbers, with_unit

_SAMPLE_LINES = 300
# The characters at each end of a large file that show its layout, and in each piece of the rest.
_END, _PIECE = 100_000, 500_000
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
                    raise InputError(f"line {numbers[start]}: a quotation mark opens here and swallows the lines below")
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


def large_table(text: str) -> Grid | None:
    """One table of which only the ends are held as lines; the rest comes with its repeats counted."""
    start, end = text.find("\n", _END) + 1, text.rfind("\n", 0, max(0, len(text) - _END)) + 1
    # A line with an odd number of quotation marks cannot be read on its own.
    if not 0 < start < end or ('"' in text and re.search(r'^[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+"', text, re.MULTILINE)):
        return None
    head, tail = text[: start - 1].split("\n"), text[end:].split("\n")
    delimiter, last = _delimiter(head), text.count("\n", 0, end) + 1
    if delimiter == "|":  # lines without a bar are in no table, and must be seen one by one to be noted
        return None

    def middle() -> Iterator[Line]:
        at, number = start, len(head) + 1
        while at < end:
            stop = text.find("\n", min(at + _PIECE, end - 1))
            texts = text[at:stop].split("\n")
            firsts = dict(zip(reversed(texts), count(number + len(texts) - 1, -1)))
            tally = Counter(texts)
            for line in _split(list(tally), [firsts[text] for text in tally], delimiter):
                repeats = tally[texts[line.number - number]]
                yield line if repeats == 1 else line._replace(repeats=repeats)
            at, number = stop + 1, number + len(texts)

    def has_more_lines_than(most: int) -> bool:
        seen: set[str] = set()
        at = start if last > most else len(text)
        while at < len(text) and len(seen) <= most:
            stop = text.find("\n", at + _PIECE) + 1 or len(text)
            seen.update(text[at:stop].split("\n"))
            if at == start and 2 * len(seen) < text.count("\n", at, stop):
                break  # mostly repeats, which are quick to read anyway
            at = stop
        return len(seen) > most

    numbers = [*range(1, len(head) + 1), *range(last, last + len(tail))]
    ends = list(_split(head + tail, numbers, delimiter))
    return Grid(ends, delimiter, middle=middle, has_more_lines_than=has_more_lines_than)
