"""What `spcfactors: ignore` in a comment silences."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

from spcfactors.audit.claims import Claim, Place
from spcfactors.reading.literals import line_starts

_WHOLE_FILE = re.compile(r"spcfactors:\s*ignore-file\b")
_MARK = re.compile(r"spcfactors:\s*ignore\b(?!-)")
# Room for a declaration, or for a table's header and rule.
_LINES_AHEAD = 6


def silenced(text: str, claims: Sequence[Claim]) -> set[Place]:
    """The places that the text's comments silence.

    A comment takes the cells on its own line, if there are any; else the runs that it opens or closes; else the cells
    of the next line.
    """
    runs: dict[object, list[Place]] = defaultdict(list)
    for claim in claims:
        for cell in claim.cells:
            runs[cell.run].append(cell.place)
    if _WHOLE_FILE.search(text):
        return {place for run in runs.values() for place in run}
    if not _MARK.search(text):
        return set()
    starts = line_starts(text)
    by_line: dict[int, list[tuple[list[Place], Place]]] = defaultdict(list)
    for run in runs.values():
        for place in run:
            by_line[place.line].append((run, place))
    lines, quiet = sorted(by_line), set()
    for line in {max(1, bisect_right(starts, found.start())) for found in _MARK.finditer(text)}:
        after = bisect_right(lines, line)
        closes = re.match(r"[ \t]*[)\]}]", text[starts[line - 1] : starts[line - 1] + 200])
        near = lines[after - 1 : after] if line in by_line or closes else lines[after : after + 1]
        for run, place in by_line[near[0]] if near and abs(near[0] - line) <= _LINES_AHEAD else ():
            is_whole = line not in by_line and place == run[-1 if closes else 0]
            quiet |= set(run) if is_whole else {place}
    return quiet
