"""Finding by name the factors' lists that were too wrong to be found by value.

A map from sizes to values is judged wherever it stands. Any other list is judged only in a file that holds a table.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from spcfactors.audit import index, thresholds
from spcfactors.audit.by_value.lanes import Lane
from spcfactors.audit.by_value.names import NAME_BEFORE_A_VALUE, names_beside
from spcfactors.audit.by_value.runs import Run, compared
from spcfactors.audit.by_value.written_keys import JOINS_A_KEY
from spcfactors.reading.literals import FACTOR_NAME, Literals

# Named places: the factor's name, the literals, and their sizes if the file gives those.
Named = tuple[str, list[int], list[int] | None]
_START_OF_A_MAP = re.compile(rb"""[{(\[]\s*["']?\d\d?["']?\s*(?::|=>)\s*\d*\.?\d""")


def _is_a_map(literals: Literals, first: int) -> bool:
    """Whether the literals from `first` on are keys and values in turn."""
    key, following = literals.whole(first), literals.whole(first + 2)
    if key is None or following is None or following <= key:
        return False
    return bool(JOINS_A_KEY.fullmatch(literals.before(first + 1))) or (key > 0 and following == key + 1)


def _lists(literals: Literals) -> Iterator[Named]:
    """Yield each list, map or single value that follows a name."""
    for first in {bisect_left(literals.starts, name.end()): None for name in FACTOR_NAME.finditer(literals.code)}:
        if first < len(literals) and (name := NAME_BEFORE_A_VALUE.search(literals.before(first, 80))):
            start, stride = (first + 1, 2) if _is_a_map(literals, first) else (first, 1)
            places = [start]
            if start + stride < len(literals) and {" ", "w"}.isdisjoint("".join(literals.shape(start, stride))):
                lane = Lane(literals, start, stride)
                while (at := lane.next(places[-1], 1)) is not None:
                    places.append(at)
            yield (
                name[1].replace("_", ""),
                places,
                [literals.whole(at - 1) or 0 for at in places] if stride > 1 else None,
            )


def named_maps(literals: Literals) -> list[Named]:
    """Return the maps from sizes to values that stand under a factor's name."""
    return [found for found in _lists(literals) if found[2] and len(found[1]) > 1]


def may_hold_a_named_map(block: bytes) -> bool:
    """Whether a block of text may hold such a map. This is quicker than reading its literals."""
    gaps = (block[max(0, found.start() - 80) : found.start() + 1] for found in _START_OF_A_MAP.finditer(block))
    return any(NAME_BEFORE_A_VALUE.search(gap.decode("utf-8", "replace")) for gap in gaps)


def _columns(literals: Literals, leader: Run, taken: set[int]) -> Iterator[Named]:
    """Yield each named column beside a run, in the same rows."""
    for offset in (*range(1 - leader.stride, 0), *range(1, leader.stride)):
        rows = [item for item in leader.items if 0 <= item.at + offset < len(literals)]
        column = Run(leader.series, leader.stride, leader.places, [i._replace(at=i.at + offset) for i in rows])
        is_of_keys = leader.key_offset is not None and (offset - leader.key_offset) % leader.stride == 0
        if len(rows) > 1 and not is_of_keys and not taken.issuperset(i.at for i in column.items):
            for name in names_beside(literals, column)[:1]:
                yield name, [item.at for item in column.items], [item.size for item in rows]


def _states_sizes(named: Named, literals: Literals, has_company: bool) -> bool:
    """Whether a map's keys are subgroup sizes. In a file with no other table this needs more evidence than a name."""
    name, places, sizes = named
    pairs = list(zip(places, sizes or (), strict=True))
    has_no_values_below_two = all(size > 1 or not literals.values[at] > 0 for at, size in pairs)
    has_decimals = 2 * sum(literals.places[at] > 1 or not literals.values[at] > 0 for at in places) > len(places)
    return has_company or bool(index.factor(name) and has_no_values_below_two and has_decimals)


def named_runs(literals: Literals, runs: Sequence[Run]) -> Iterator[tuple[Run | None, list[int]]]:
    """Yield the literals that stand under a factor's name and are in no run, with a new run if they can be compared."""
    taken = {item.at for run in runs for item in run.items}
    in_tables = (run for run in runs if run.stride > 1 and not run.series.family.subject.title)
    leaders = {run.items[0].at // run.stride: run for run in in_tables}
    # Limits at another alpha, or for another parent, have the same names. A right factor of the same kind rules that
    # out: a capital for limits, and a small letter for moments.
    vouched = {run.series.column[0].isupper() for run in runs if run.series is index.factor(run.series.column)}
    columns = (column for leader in leaders.values() for column in _columns(literals, leader, taken))
    maps = named_maps(literals)
    for named in (*columns, *_lists(literals)):
        name, places, sizes = named
        is_a_map = named in maps and _states_sizes(named, literals, has_company=bool(runs))
        is_new = taken.isdisjoint(places) or is_a_map
        is_long = len(places) > thresholds.STRETCH or (is_a_map and bool(runs))
        sizes = sizes and [size for at, size in zip(places, sizes, strict=True) if at not in taken]
        places = [at for at in places if at not in taken]
        if len(places) <= thresholds.STRETCH and not any(literals.places[at] for at in places):
            continue  # a few whole numbers are a call's arguments, or a cell's address
        taken.update(places)
        # The older gauge forms give K1, K2 and K3 other values, and rightly.
        series = [found for spelt in (name, name.swapcase()) if (found := index.factor(spelt)) and spelt[0] not in "Kk"]
        series = series if series and (is_a_map or series[0].column[0].isupper() in vouched) else []
        decimals = [literals.places[at] for at in places if literals.places[at] > 1]
        tries = []
        for one in series if is_new and decimals and is_long else ():
            for own in [sizes] if sizes else [range(start, start + len(places)) for start in (2, 1, 0)]:
                run = Run(one, 1, max(decimals, key=decimals.count), names=[name], evidence=thresholds.TO_REPORT)
                run.has_sizes = is_a_map
                run.items = [compared(literals, run, at, n) for at, n in zip(places, own, strict=True) if n > 1]
                tries.append(run)
        yield max(tries, key=lambda run: sum(item.agrees for item in run.items), default=None), places
