"""Finding a table's other columns, which may be too short to be known alone, from one known run: the leader."""

from collections.abc import Container, Iterator
from itertools import product

from spcfactors.audit import index
from spcfactors.audit.by_value.following import trimmed
from spcfactors.audit.by_value.lanes import Lane
from spcfactors.audit.by_value.lower_limits import lower_limits
from spcfactors.audit.by_value.runs import Match, Run, compared
from spcfactors.audit.by_value.seeding import series_with
from spcfactors.audit.thresholds import MOST_PADDING
from spcfactors.reading.literals import Literals

_ROWS_TRIED = 12


def _parallel(literals: Literals, leader: Run, series: index.Series, offset: int, like: int) -> Iterator[Run]:
    """Yield the column at an offset from the leader, if it fits the series.

    Its rows must be punctuated as `like` is.
    """
    is_in_the_row = abs(offset) < leader.stride

    def way(at: int) -> tuple[str, ...] | None:
        """The punctuation between one of the leader's literals and its neighbour at the offset."""
        if not 0 <= at + offset < len(literals):
            return None
        return literals.shape(min(at, at + offset), abs(offset)) if is_in_the_row else ()

    rows = [item for item in leader.items if way(item.at) == way(like) and not (item.doubt and item.has_skipped)]
    shown = [literals.places[item.at + offset] for item in rows if literals.places[item.at + offset] > 1]
    key_offset = leader.key_offset
    if key_offset is not None and (is_in_the_row or key_offset < -leader.stride):
        key_offset -= offset
    places = max(sorted(shown, reverse=True), key=shown.count)
    run = Run(series, leader.stride, places, [], key_offset, leader.has_sizes, is_sibling=True)
    items = [compared(literals, run, item.at + offset, item.size)._replace(doubt=item.doubt) for item in rows]
    run.items = trimmed(literals, run, items, True)
    run.beyond = [item.at for item in items[len(run.items) :]]
    filled = [item for item in items if literals.values[item.at] > 0]
    has_its_zeros = sum(item.agrees and not item.true for item in items) > len(filled)
    score = sum(2 * item.is_evidence + (item.match is Match.TYPO) for item in filled) + has_its_zeros
    if score > len(filled) and len(run.items) > 1:
        yield run


def _offsets(literals: Literals, leader: Run) -> Iterator[int]:
    """Yield the distances from the leader at which another column may be: in its rows, or in the next list."""
    yield from (*range(1 - leader.stride, 0), *range(1, leader.stride))
    first, last = leader.items[0].at, leader.items[-1].at
    for way, padding in product((1, -1), range(MOST_PADDING + 1)):
        offset = way * (last - first + leader.stride + padding)
        if first + offset >= 0 and last + offset < len(literals):
            lane = Lane(literals, first + offset, leader.stride)
            if lane.next(last + offset, 1) is None and lane.ends_soon(first + offset, -1):
                yield offset


def siblings(literals: Literals, leader: Run, taken: Container[int]) -> Iterator[Run]:
    """Find the other columns of a table, given the one column (the leader) that has been recognised."""
    for offset in _offsets(literals, leader):
        tried = set()
        for item in leader.items[:_ROWS_TRIED]:
            at = item.at + offset
            if 0 <= at < len(literals) and literals.places[at] > 1 and at not in taken and not item.doubt:
                starting = [series for series in lower_limits() if series.first_nonzero == item.size]
                for series in (*series_with(literals.values[at], item.size), *starting):
                    if series.family is leader.series.family and series not in tried:
                        tried.add(series)
                        yield from _parallel(literals, leader, series, offset, item.at)
