"""What `spcfactors: ignore` in a comment silences."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence

from spcfactors.audit.claims import Cell, Place, grouped
from spcfactors.reading.literals import line_starts

_WHOLE_FILE = re.compile(r"spcfactors:\s*ignore-file\b")
_MARK = re.compile(r"spcfactors:\s*ignore\b(?!-)")
# Room for a declaration, or for a table's header and rule.
_LINES_AHEAD = 6


def silenced(text: str, runs: Iterable[Sequence[Cell]]) -> set[Place]:
    """Return the places that the text's `spcfactors: ignore` comments silence.

    A comment applies to the cells on its own line. If there are none, it applies to the runs that it opens or closes,
    or failing that to the cells of the next line.
    """
    if _WHOLE_FILE.search(text):
        return {cell.place for run in runs for cell in run}
    starts = line_starts(text)
    by_line = grouped(((run, cell.place) for run in runs for cell in run), lambda pair: pair[1].line)
    lines, quiet = sorted(by_line), set()
    for line in {max(1, bisect_right(starts, found.start())) for found in _MARK.finditer(text)}:
        after = bisect_right(lines, line)
        closes = re.match(r"[ \t]*[)\]}]", text[starts[line - 1] : starts[line - 1] + 200])
        near = lines[after - 1 : after] if line in by_line or closes else lines[after : after + 1]
        for run, place in by_line[near[0]] if near and abs(near[0] - line) <= _LINES_AHEAD else ():
            is_whole = line not in by_line and place == run[-1 if closes else 0].place
            quiet |= {cell.place for cell in run} if is_whole else {place}
    return quiet
