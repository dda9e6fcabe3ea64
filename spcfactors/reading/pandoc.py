"""Pandoc's tables, whose columns are marked by a rule of dashes with gaps in it."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from spcfactors.reading.grid import Line

_GAPPED_RULE = re.compile(r" *-{2,}(?: +-+)+ *")
_FULL_RULE = re.compile(r" *-{3,} *")


def _is_edge(text: str) -> bool:
    return not text.strip() or text.lstrip().startswith((":::", "#", ": ", "Table:"))


def _cells(text: str, starts: Sequence[int]) -> list[str] | None:
    """Cut a line at the columns' starts, or return None if that would cut a word."""
    if any(len(text[start - 1 : start + 1].strip()) == 2 for start in starts[1:]):
        return None
    return [text[start:stop].strip() for start, stop in pairwise([0, *starts[1:], None])]


def _extent(texts: Sequence[str], rule: int) -> range:
    """The lines of the table that has this rule.

    One with a rule above its header goes on to a closing rule, and any other to a blank line.
    """
    if rule > 1 and _FULL_RULE.fullmatch(texts[rule - 2]):
        stop = next((k + 1 for k in range(rule + 1, len(texts)) if _FULL_RULE.fullmatch(texts[k])), rule)
        return range(rule - 2, stop)
    if rule > 1 and not _is_edge(texts[rule - 2]):
        return range(0)
    return range(rule - 1, next((k for k in range(rule + 1, len(texts)) if _is_edge(texts[k])), len(texts)))


def tables(texts: Sequence[str]) -> Iterator[tuple[range, list[Line]]]:
    """Yield each table's lines, with the indices of the texts that it takes up."""
    is_fenced = False
    for rule, text in enumerate(texts):
        is_fenced ^= text.lstrip().startswith(("```", "~~~"))
        if is_fenced or not rule or not _GAPPED_RULE.fullmatch(text) or _is_edge(texts[rule - 1]):
            continue
        extent, starts = _extent(texts, rule), [dashes.start() for dashes in re.finditer("-+", text)]
        rows = {k: _cells(texts[k].expandtabs(), starts) for k in extent if texts[k].strip("- ")}
        if len(rows) > 1 and all(rows.values()):
            yield extent, [Line(k + 1, cells) for k, cells in rows.items() if cells]
