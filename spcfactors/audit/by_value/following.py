"""Follow a seed both ways along its lane, and decide where the run ends."""

import math
from itertools import product

from spcfactors.audit import thresholds
from spcfactors.audit.by_value.lanes import Lane
from spcfactors.audit.by_value.runs import Item, Match, Run, compared, is_lost_limit
from spcfactors.audit.by_value.seeding import Seed
from spcfactors.audit.by_value.sizing import Counted, Keyed, key_choices
from spcfactors.reading.literals import Literals


def _next_item(lane: Lane, run: Run, sizer: Keyed | Counted, last: Item, direction: int) -> tuple[Item | None, bool]:
    """And, if there is none, whether the text itself ends the run."""
    at = lane.next(last.at, direction)
    if at is None and run.key_offset is not None:
        at = lane.on_next_line(last.at, direction, run.key_offset)
    if at is not None:
        item = sizer.next(last, at, direction)
        return item, item is None and (run.key_offset is not None or lane.ends_soon(last.at, direction))
    # An exact value carries the run over a change of punctuation, such as the end of a line.
    at = last.at + direction * lane.stride
    item = sizer.next(last, at, direction) if 0 <= at < len(lane.literals) else None
    vouches = item and item.match is Match.EXACT and item.tells and not (item.shift or item.has_jumped)
    return (item if vouches else None), True


def _extended(lane: Lane, run: Run, sizer: Keyed | Counted, last: Item, direction: int) -> tuple[list[Item], bool]:
    items: list[Item] = []
    misses = 0
    while misses <= thresholds.MOST_MISSES:
        item, is_bounded = _next_item(lane, run, sizer, last, direction)
        if item is None:
            return items, is_bounded
        items.append(last := item)
        if item.agrees:
            misses = 0
        elif item.match is Match.MISS or (item.match is not Match.UNKNOWN and run.key_offset is None):
            misses += 1
    return items, False


def _belongs(literals: Literals, run: Run, item: Item, is_last_of_few: bool) -> bool:
    """Whether a wrong value beyond the last right one is more likely wrong than something else."""
    value = literals.values[item.at]
    if item.match is Match.UNKNOWN:
        return True
    if run.key_offset is not None:
        # A whole number here is more likely of a header.
        is_a_value = literals.places[item.at] > 0 or not math.isfinite(value)
        return not value or (is_a_value and (is_last_of_few or item.match is not Match.MISS))
    if item.match is Match.TYPO or is_lost_limit(literals, run, item):
        return True
    is_alike = literals.places[item.at] == run.places
    return (item.match is Match.DRIFT and literals.places[item.at] > 1) or (is_last_of_few and is_alike)


def trimmed(literals: Literals, run: Run, items: list[Item], is_bounded: bool) -> list[Item]:
    """`items` lead away from the middle of the run."""
    kept = len(items)
    while kept and not items[kept - 1].tells:
        kept -= 1
    wrong = sum(not item.agrees for item in items[kept:])
    are_few = is_bounded and wrong <= thresholds.MOST_WRONG_AT_AN_END + (run.key_offset is not None)
    for item in items[kept:]:
        if not item.agrees and not _belongs(literals, run, item, are_few):
            break
        # With nothing right beyond it and no key, it may be for another size, or be no part of the table.
        if run.key_offset is None and item.match in (Match.DRIFT, Match.MISS) and literals.values[item.at] > 0:
            is_first = item.size == run.series.family.least and item.match is Match.DRIFT
            items[kept] = item if is_first else item._replace(doubt="it may be for another size")
        elif item.match is Match.MISS and not run.series.family.subject.has_one_meaning:
            items[kept] = item._replace(doubt="it may be no part of the table")
        kept += 1
    return items[:kept]


def _doubt_shifted_ends(literals: Literals, run: Run, step: int) -> None:
    """Where a column hardly changes, a value left out or doubled looks like slips from there to the end."""
    # A blank may be padding, so it tells nothing of where the list starts.
    places = [k for k, item in enumerate(run.items) if not math.isnan(literals.values[item.at])]
    for inwards, shift in product((places, places[::-1]), (step, -step)):
        for k in inwards:
            item = run.items[k]
            size = item.size + shift
            if size < run.series.family.least or compared(literals, run, item.at, size).match is not Match.EXACT:
                break
            if item.match is not Match.EXACT and not item.doubt:
                run.items[k] = item._replace(doubt="it is right for a neighbouring size, so the list may be shifted")


def _followed(lane: Lane, seed: Seed, key: tuple[int, int] | None) -> Run:
    literals = lane.literals
    run = Run(seed.series, seed.stride, lane.usual_places(seed.at))
    if key:
        run.key_offset, run.has_sizes = key[0], key[1] == 0
    middle, sides = compared(literals, run, seed.at, seed.size), []
    for direction in (-1, 1):
        sizer = Keyed(lane, run, seed, *key) if key else Counted(lane, run, seed)
        items, is_bounded = _extended(lane, run, sizer, middle, direction)
        sides.append(trimmed(literals, run, items, is_bounded))
        run.open_ends += not is_bounded or len(items) - len(sides[-1]) > thresholds.MOST_PADDING
    # A shift belongs to the later of the two literals that it lies between.
    before = [*reversed(sides[0]), middle]
    shifts = ["", *(item.shift for item in before)]
    run.items = [item._replace(shift=shift) for item, shift in zip(before, shifts, strict=False)] + sides[1]
    if not key:
        _doubt_shifted_ends(literals, run, seed.step)
    return run


def readings(literals: Literals, seed: Seed) -> list[Run]:
    """A run for each way in which its sizes could be told."""
    if seed.at + seed.stride >= len(literals):
        return []
    lane, keys = Lane(literals, seed.at, seed.stride), list(key_choices(literals, seed))
    runs = [_followed(lane, seed, key) for key in keys]
    has_own_sizes = any(added == 0 and offset > -seed.stride for offset, added in keys)
    if seed.step in seed.series.family.subject.steps and not has_own_sizes:
        runs.append(_followed(lane, seed, None))
    return runs
