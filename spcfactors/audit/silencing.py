"""What `spcfactors: ignore` in a comment silences."""

import re
from bisect import bisect_right
from collections.abc import Sequence

from spcfactors.audit.by_value.following import Run
from spcfactors.reading.literals import Literals

WHOLE_FILE = re.compile(r"spcfactors:\s*ignore-file\b")
_MARK = re.compile(r"spcfactors:\s*ignore\b(?!-)")
# Room for a declaration, or for a table's header and rule.
_LINES_AHEAD = 6


def silenced(literals: Literals, runs: Sequence[Run]) -> set[int]:
    """Those on its own line, if there are any; else the runs that it opens or closes; else the next line's."""
    marks = {literals.line_at(found.start()) for found in _MARK.finditer(literals.text)}
    if not marks:
        return set()
    by_line: dict[int, list[tuple[Run, int]]] = {}
    for run in runs:
        for item in run.items:
            by_line.setdefault(literals.position(item.at)[0], []).append((run, item.at))
    lines, quiet = sorted(by_line), set()
    for line in marks:
        after = bisect_right(lines, line)
        start = literals.start_of_line(line)
        closes = re.match(r"[ \t]*[)\]}]", literals.code[start : start + 200])
        near = lines[after - 1 : after] if line in by_line or closes else lines[after : after + 1]
        for run, at in by_line[near[0]] if near and abs(near[0] - line) <= _LINES_AHEAD else ():
            is_whole = line not in by_line and at == run.items[-1 if closes else 0].at
            quiet |= {item.at for item in run.items} if is_whole else {at}
    return quiet
