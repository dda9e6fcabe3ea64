"""A table drawn in fixed-width text with a rule under its header, as our own terminal table is."""

import re
from collections.abc import Sequence

from spcfactors.reading.grid import Line
from spcfactors.reading.numbers import is_number

_RULE = re.compile(r"\s*[-=\u2500\u2501]{3}[-=\u2500\u2501\s]*|\s*(?:[-\u2500]+\s+)+[-\u2500]{2,}\s*")


def _columns(header: str, body: Sequence[str]) -> list[slice]:
    """Find the columns, as runs of character positions that are not blank.

    A run that is empty above or below the rule belongs to its neighbour.
    """
    ink = [" "] * max(map(len, [header, *body]))
    for text in (header, *body):
        for word in re.finditer(r"\S+", text):
            ink[word.start() : word.end()] = "x" * len(word[0])
    columns: list[slice] = []
    open_ended = False
    for run in re.finditer("x+", "".join(ink)):
        span = slice(*run.span())
        has_body = any(text[span].strip() for text in body)
        touches = bool(columns) and span.start == columns[-1].stop + 1
        if touches and (open_ended or not header[span].strip()):
            span = slice(columns.pop().start, span.stop)
        columns.append(span)
        open_ended = not has_body
    return columns


def lines(block: Sequence[str], first: int) -> list[Line]:
    """Read a block of text as such a table. Return no lines if it is not one."""
    texts = [text.expandtabs() for text in block]
    rules = [k for k, text in enumerate(texts[:-1]) if _RULE.fullmatch(text) and k < 8]
    rules = [k for k in rules if k and k + 1 not in rules]
    if not rules:
        return []
    # A rule with gaps underlines spanners, if another follows two lines down.
    rule = rules[0]
    while rule + 2 in rules and " " in texts[rule]:
        rule += 2
    body = {k: text for k, text in enumerate(texts) if k > rule and not _RULE.fullmatch(text)}
    columns = _columns(texts[rule - 1], list(body.values()))
    rows = [
        Line(first + k, [text[span].strip() for span in columns])
        for k, text in {rule - 1: texts[rule - 1], **body}.items()
    ]
    if len(columns) < 2 or not all(row.has_numbers for row in rows[1:]):
        return []
    # Columns that do not line up leave two values in one cell.
    if any(" " in cell and "." in cell and all(map(is_number, cell.split())) for row in rows[1:] for cell in row.cells):
        return []
    above = [Line(first + k, [text.strip()]) for k, text in enumerate(texts[: rule - 1]) if not _RULE.fullmatch(text)]
    for up, under in enumerate(range(rule - 2, rules[0] - 1, -2), 1):
        spanners = [""] * len(columns)
        for run in re.finditer(r"\S+", texts[under]):
            for k, span in enumerate(columns):
                if span.start < run.end() and run.start() < span.stop:
                    spanners[k] = texts[under - 1][run.start() : run.end()].strip()
        # Numbered as if the rules were not there, since a gap after numbers would end a table.
        above[-up] = Line(first + rule - 1 - up, spanners)
    return above + rows
