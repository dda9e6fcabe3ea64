"""Columns that are too weak to be found alone, in a file that is known to hold a table."""

from collections.abc import Container, Iterator

from spcfactors.audit import index
from spcfactors.audit.by_value.following import readings, trimmed
from spcfactors.audit.by_value.names import names_beside
from spcfactors.audit.by_value.runs import Match, Run, compared
from spcfactors.audit.by_value.seeding import Seed, series_with
from spcfactors.audit.thresholds import LONGEST_STRIDE
from spcfactors.reading.literals import Literals

_ROWS_TRIED = 12


def _parallel(literals: Literals, leader: Run, series: index.Series, offset: int, like: int) -> Iterator[Run]:
    """The literals at this offset from the leader's, in the rows that are written as row `like` is, if most agree."""

    def way(at: int) -> tuple[str, ...] | None:
        return literals.shape(min(at, at + offset), abs(offset)) if 0 <= at + offset < len(literals) else None

    rows = [item for item in leader.items if way(item.at) == way(like) and not item.doubt]
    shown = [literals.places[item.at + offset] for item in rows if literals.places[item.at + offset] > 1]
    key_offset = None if leader.key_offset is None else leader.key_offset - offset
    run = Run(
        series, leader.stride, max(sorted(shown, reverse=True), key=shown.count), [], key_offset, leader.has_sizes
    )
    items = [compared(literals, run, item.at + offset, item.size) for item in rows]
    run.items, run.is_sibling = trimmed(literals, run, items, True), True
    filled = [item for item in items if literals.values[item.at] > 0]
    if sum(2 * item.tells + (item.match is Match.TYPO) for item in filled) > len(filled) and len(run.items) > 1:
        yield run


def siblings(literals: Literals, leader: Run, taken: Container[int]) -> Iterator[Run]:
    """The other columns of the leader's table."""
    for offset in (*range(1 - leader.stride, 0), *range(1, leader.stride)):
        tried = set()
        for item in leader.items[:_ROWS_TRIED]:
            at = item.at + offset
            if 0 <= at < len(literals) and literals.places[at] > 1 and at not in taken and not item.doubt:
                for series in series_with(literals.values[at], item.size):
                    if series.family is leader.series.family and series not in tried:
                        tried.add(series)
                        yield from _parallel(literals, leader, series, offset, item.at)


def lost_limits(literals: Literals) -> Iterator[Run]:
    """Lower limits that are zero throughout have no values to be known by, only a name and keys."""
    for seven in literals.where_is(7, 0, len(literals)):
        six = max(literals.where_is(6, seven - LONGEST_STRIDE, seven - 1), default=seven)
        for at in range(six + 1, min(seven, len(literals) - (seven - six))):
            if literals.values[at] == literals.values[at + seven - six] == 0:
                for series in filter(None, map(index.factor, ("D3", "B3", "B5"))):
                    for run in readings(literals, Seed(series, 6, 1, at, seven - six)):
                        if run.has_sizes and len(run.items) > 1 and names_beside(literals, run) == [series.column]:
                            yield run
