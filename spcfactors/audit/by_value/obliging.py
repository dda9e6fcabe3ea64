"""Finding by name the factors' lists that were too wrong to be found by value, in a file that holds a table."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from spcfactors.audit import index, thresholds
from spcfactors.audit.by_value.lanes import Lane
from spcfactors.audit.by_value.names import NAME_BEFORE_A_VALUE, names_beside
from spcfactors.audit.by_value.runs import Run, compared
from spcfactors.reading.literals import FACTOR_NAME, Literals

# Named places: the factor's name, the literals, and their sizes if the file gives those.
Named = tuple[str, list[int], list[int] | None]


def _lists(literals: Literals) -> Iterator[Named]:
    """Yield each list, map or single value that follows a name."""
    for first in {bisect_left(literals.starts, name.end()): None for name in FACTOR_NAME.finditer(literals.code)}:
        if first < len(literals) and (name := NAME_BEFORE_A_VALUE.search(literals.before(first, 80))):
            is_a_map = literals.whole(first) and literals.whole(first + 2) == literals.values[first] + 1
            start, stride = (first + 1, 2) if is_a_map else (first, 1)
            places = [start]
            if start + stride < len(literals) and {" ", "w"}.isdisjoint("".join(literals.shape(start, stride))):
                lane = Lane(literals, start, stride)
                while (at := lane.next(places[-1], 1)) is not None:
                    places.append(at)
            yield name[1].replace("_", ""), places, [literals.whole(at - 1) or 0 for at in places] if is_a_map else None


def _columns(literals: Literals, leader: Run, taken: set[int]) -> Iterator[Named]:
    """Yield each named column beside a run, in the same rows."""
    for offset in (*range(1 - leader.stride, 0), *range(1, leader.stride)):
        rows = [item for item in leader.items if 0 <= item.at + offset < len(literals)]
        column = Run(leader.series, leader.stride, leader.places, [i._replace(at=i.at + offset) for i in rows])
        is_of_keys = leader.key_offset is not None and (offset - leader.key_offset) % leader.stride == 0
        if len(rows) > 1 and not is_of_keys and not taken.issuperset(i.at for i in column.items):
            for name in names_beside(literals, column)[:1]:
                yield name, [item.at for item in column.items], [item.size for item in rows]


def named_runs(literals: Literals, runs: Sequence[Run]) -> Iterator[tuple[Run | None, list[int]]]:
    """Yield the literals under each factor's name that no run has, with a new run if they can be compared."""
    taken = {item.at for run in runs for item in run.items}
    in_tables = (run for run in runs if run.stride > 1 and not run.series.family.subject.title)
    leaders = {run.items[0].at // run.stride: run for run in in_tables}
    # Limits at another alpha, or for another parent, have the same names. A right factor of the same kind rules that
    # out: a capital for limits, and a small letter for moments.
    vouched = {run.series.column[0].isupper() for run in runs if run.series is index.factor(run.series.column)}
    columns = (column for leader in leaders.values() for column in _columns(literals, leader, taken))
    for name, places, sizes in (*columns, *_lists(literals)):
        is_new = taken.isdisjoint(places)
        places = [at for at in places if at not in taken]
        if len(places) <= thresholds.STRETCH and not any(literals.places[at] for at in places):
            continue  # a few whole numbers are a call's arguments, or a cell's address
        taken.update(places)
        # The older gauge forms give K1, K2 and K3 other values, and rightly.
        series = [found for spelt in (name, name.swapcase()) if (found := index.factor(spelt)) and spelt[0] not in "Kk"]
        series = series if series and series[0].column[0].isupper() in vouched else []
        decimals = [literals.places[at] for at in places if literals.places[at] > 1]
        tries = []
        for one in series if is_new and decimals and len(places) > thresholds.STRETCH else ():
            for own in [sizes] if sizes else [range(start, start + len(places)) for start in (2, 1, 0)]:
                run = Run(one, 1, max(decimals, key=decimals.count), names=[name], evidence=thresholds.TO_REPORT)
                run.items = [compared(literals, run, at, n) for at, n in zip(places, own, strict=True) if n > 1]
                tries.append(run)
        yield max(tries, key=lambda run: sum(item.agrees for item in run.items), default=None), places
