"""The keys that a file writes beside a list's values. They are final: a value is judged at its key, and no other."""

import re
from collections.abc import Sequence
from itertools import pairwise

from spcfactors.audit.by_value.lanes import Lane
from spcfactors.audit.by_value.runs import Run
from spcfactors.reading.literals import Literals

# What joins a key to its value in a map, a `case` or an assignment to an element.
JOINS_A_KEY = re.compile(
    r"""["'\])\s]*(?::=?|=>?|->|<-|\bto\b|\bthen\b)\s*(?:return\s+|\w+\s*=\s*)?["'({\[\s]*""", re.I
)


def _strength_of_break(literals: Literals, first: int, last: int) -> int:
    """Rank the punctuation between two literals: 0 within a record, and more where a line or a record ends."""
    gaps = "".join(literals.before(at) for at in range(first + 1, last + 1))
    return 3 if re.search(r"[})\]]\W*[{(\[]", gaps) else 2 if "\n" in gaps else int(";" in gaps)


def starts_the_next_record(literals: Literals, at: int, offset: int, stride: int) -> bool:
    """Whether the whole number `offset` places after a value is the key of the next value, and not of this one."""
    if literals.whole(before := at + offset - stride) is None:
        return False
    if before == at - 1 and JOINS_A_KEY.fullmatch(literals.before(at)):
        return True
    return _strength_of_break(literals, at, at + offset) > _strength_of_break(literals, before, at)


def _rise(keys: Sequence[int | None]) -> bool:
    return all(a is not None and b is not None and a < b for a, b in pairwise(keys))


def _are_row_numbers(literals: Literals, run: Run, offset: int) -> bool:
    """Whether keys count a list's rows from 0, or a table's from 1, so that they state no size."""
    lane, first = Lane(literals, run.items[0].at, run.stride), run.items[0].at
    while (above := lane.next(first, -1)) is not None and _rise([literals.whole(at + offset) for at in (above, first)]):
        first = above
    start, is_a_map = literals.whole(first + offset), JOINS_A_KEY.fullmatch(literals.before(first + offset + 1))
    if start == 1 and not is_a_map:
        return True
    # A map that is indexed by n may start with placeholders for 0 and 1.
    added = run.items[0].size - (literals.whole(run.items[0].at + offset) or 0)
    return start is not None and start < run.series.family.least <= start + added


def contradicting(literals: Literals, run: Run) -> list[int] | None:
    """Return the keys of a run's items, if the file writes keys and they are not the sizes that the values suggest."""
    if run.has_sizes or run.series.family.key_step != 1 or len(run.items) < 2:
        return None
    for offset in [run.key_offset] if run.key_offset is not None else range(-1, -run.stride, -1):
        keys = [literals.whole(item.at + offset) for item in run.items]
        if _rise(keys) and keys != [item.size for item in run.items] and not _are_row_numbers(literals, run, offset):
            return [key or 0 for key in keys]
    return None
