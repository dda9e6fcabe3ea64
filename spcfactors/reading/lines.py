"""Text to lines of cells, whichever way the cells are parted."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from spcfactors.errors import InputError
from spcfactors.reading.numbers import is_number

SPACES = " "
_SAMPLE_LINES = 300
_BAR = re.compile(r"(?<!\\)[|\N{BOX DRAWINGS LIGHT VERTICAL}\N{BOX DRAWINGS HEAVY VERTICAL}]")
# A drawn rule, or the fence of a Markdown code block.
_RULE = re.compile(r"[\s|:+=_\-\u2500-\u257f]*|\s*(```+|~~~+)\w*\s*")


class Line(NamedTuple):
    number: int
    cells: list[str]
    # The text itself, kept where only spaces part the cells.
    text: str = ""

    def cell(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""


def _by_spaces(texts: list[str]) -> Iterator[Line]:
    for number, text in enumerate(texts, 1):
        # "n = 2" and "5 %" are one cell each.
        joined = re.sub(r"(?<=\d)\s(?=%)", "", re.sub(r"\s*=\s*", "=", text)) if "=" in text or "%" in text else text
        yield Line(number, joined.split(), text.expandtabs())


def _by_bars(texts: list[str]) -> Iterator[Line]:
    for number, text in enumerate(texts, 1):
        cells = _BAR.split(text.strip())
        if len(cells) > 1 and not text.lstrip().startswith(("<!--", "**")):
            yield Line(number, cells[not cells[0] : len(cells) - (not cells[-1])])


def _by_delimiter(texts: list[str], delimiter: str) -> Iterator[Line]:
    reader = csv.reader((text + "\n" for text in texts), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if reader.line_num > start and any(cell.count(delimiter) > 1 or cell.count("\n") > 5 for cell in cells):
                raise InputError(f"line {start}: a quotation mark opens here and swallows the lines below")
            yield Line(start, cells)
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {start}: {error}") from None


def _split(texts: list[str], delimiter: str) -> Iterator[Line]:
    if delimiter == SPACES:
        return _by_spaces(texts)
    return _by_bars(texts) if delimiter == "|" else _by_delimiter(texts, delimiter)


def _guess_delimiter(texts: list[str]) -> str:
    """The right one leaves the most digits inside cells that are numbers."""
    sample = [text[:20_000] for text in texts if text.strip()][:_SAMPLE_LINES]

    def score(delimiter: str) -> int:
        rows = [next(_split([text], delimiter), Line(0, [])).cells for text in sample]
        if delimiter == SPACES:  # titles and footnotes hold numbers too
            rows = [cells for cells in rows if 2 * sum(map(is_number, cells)) >= len(cells)]
        return sum(sum(map(str.isdigit, cell)) for cells in rows for cell in cells if is_number(cell))

    whole = "\n".join(sample)
    present = [d for d in "|\t;," if (_BAR.search(whole) if d == "|" else d in whole)]
    scores = {delimiter: score(delimiter) for delimiter in present}
    # Spaces also find the numbers of a table that is padded around its delimiters.
    scores[SPACES] = int(0.6 * score(SPACES))
    top = max(scores.values())
    return next(delimiter for delimiter, found in scores.items() if found >= 0.9 * top)


def split(text: str) -> tuple[list[Line], str]:
    """The lines that hold anything, and the delimiter."""
    texts = re.split(r"\r\n|\r|\n", text)
    texts = ["" if len(line.strip()) > 2 and _RULE.fullmatch(line) else line for line in texts]
    if declared := re.fullmatch(r'"?sep=(.)"?\W*', texts[0], re.IGNORECASE):
        delimiter, texts[0] = declared[1], ""
    else:
        delimiter = _guess_delimiter(texts)
    lines = (line._replace(cells=[cell.strip() for cell in line.cells]) for line in _split(texts, delimiter))
    return [line for line in lines if any(line.cells)], delimiter
