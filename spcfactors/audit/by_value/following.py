"""Growing a seed into a run: following its list or column both ways, and deciding where that ends."""

import math

from spcfactors.audit import thresholds
from spcfactors.audit.by_value.counting import CountingSizer
from spcfactors.audit.by_value.lanes import Lane
from spcfactors.audit.by_value.runs import Item, Match, Run, compared, is_lost_limit
from spcfactors.audit.by_value.seeding import Seed
from spcfactors.audit.by_value.sizing import KeyedSizer, key_choices
from spcfactors.reading.literals import Literals

Sizer = KeyedSizer | CountingSizer


def _carries_on(lane: Lane, run: Run, sizer: Sizer, last: Item, item: Item) -> bool:
    """Whether a run continues past a change of punctuation, judging by the next key or the next values."""
    has_key = run.key_offset is not None and lane.keyed_alike(item.at, last.at, run.key_offset)
    if has_key and (abs(item.size - last.size) == 1 or lane.step_between(last.at, item.at) in lane.crossed):
        return True
    # New words between two numbers may be the code below the table, where one number proves nothing.
    step = lane.step_between(last.at, item.at)
    may_be_code = "w" in "".join(step) and step not in lane.crossed and "w" not in "".join(lane.shape)
    if item.match is Match.EXACT and item.is_evidence and not may_be_code:
        return True
    further = 2 * item.at - last.at
    if item.match > Match.TYPO or not 0 <= further < len(lane.literals):
        return False
    after = sizer.next(item, further)
    return after is not None and after.match is Match.EXACT and after.is_evidence


def _next_item(lane: Lane, run: Run, sizer: Sizer, last: Item, direction: int) -> tuple[Item | None, bool]:
    """The next item of a run. If there is none, the flag says whether the list itself ends there."""
    if (at := lane.next(last.at, direction)) is not None:
        item = sizer.next(last, at)
        return item, item is None and (run.key_offset is not None or lane.ends_soon(last.at, direction))
    # The punctuation changes, as at the end of a line. The run goes on if the next key or value shows that it does.
    at = last.at + direction * lane.stride
    item = sizer.next(last, at) if 0 <= at < len(lane.literals) else None
    is_crossed_again = item is not None and lane.step_between(last.at, at) in lane.crossed
    if item and is_crossed_again and item.has_skipped and not item.has_no_size:
        return item, True
    if item and not (item.shift or item.has_skipped):
        if _carries_on(lane, run, sizer, last, item):
            lane.crossed.add(lane.step_between(last.at, at))
            return item, True
        if item.match <= (Match.DRIFT if is_crossed_again else Match.TYPO):
            run.beyond.append(at)
    at = None if run.key_offset is None else lane.on_next_line(last.at, direction, run.key_offset)
    return (None if at is None else sizer.next(last, at)), True


def _extended(lane: Lane, run: Run, sizer: Sizer, last: Item, direction: int) -> tuple[list[Item], bool]:
    """Collect a run's items in one direction. The flag is false if they ended only because too many were wrong."""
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
    """Whether a wrong value after a run's last right one is still part of the table, and not some other number."""
    value = literals.values[item.at]
    if item.match is Match.UNKNOWN:
        return True
    if run.key_offset is not None:
        # A whole number that is nothing like the value is more likely of a header.
        is_a_value = literals.places[item.at] > 0 or not math.isfinite(value) or item.match <= Match.DRIFT
        return not value or (is_a_value and (is_last_of_few or item.match is not Match.MISS))
    if item.match is Match.TYPO or is_lost_limit(literals, run, item):
        return True
    is_alike = literals.places[item.at] == run.places
    return (item.match is Match.DRIFT and literals.places[item.at] > 1) or (is_last_of_few and is_alike)


def trimmed(literals: Literals, run: Run, items: list[Item], is_bounded: bool) -> list[Item]:
    """Remove the wrong values at the far end that do not belong to the run. `items` are ordered from its middle out."""
    kept = len(items)
    while kept and not items[kept - 1].is_evidence:
        kept -= 1
    wrong = sum(not item.agrees for item in items[kept:])
    are_few = is_bounded and wrong < thresholds.STRETCH + (run.key_offset is not None)
    for item in items[kept:]:
        if not item.agrees and not _belongs(literals, run, item, are_few):
            break
        kept += 1
    return items[:kept]


def _followed(lane: Lane, seed: Seed, key: tuple[int, int] | None) -> Run:
    """Extend a seed into a run.

    `key` gives the offset of the keys and a number to add to them. If it is None, the sizes are counted.
    """
    literals = lane.literals
    run = Run(seed.series, seed.stride, lane.usual_places(seed.at))
    if key:
        run.key_offset, run.has_sizes = key[0], key[1] == 0
    middle, sides = compared(literals, run, seed.at, seed.size), []
    for direction in (-1, 1):
        if key:
            items, is_bounded = _extended(lane, run, KeyedSizer(lane, run, seed, direction, *key), middle, direction)
        else:
            counter = CountingSizer(literals, run, middle, seed.step * direction)
            items, is_bounded = _extended(lane, run, counter, middle, direction)
            items = counter.settled(items)
        sides.append(trimmed(literals, run, items, is_bounded))
        run.beyond += [item.at for item in items[len(sides[-1]) :]]
        run.open_ends += not is_bounded
    # A shift belongs to the later of the two literals that it lies between.
    before = [*reversed(sides[0]), middle]
    shifts = ["", *(item.shift for item in before)]
    run.items = [item._replace(shift=shift) for item, shift in zip(before, shifts, strict=False)] + sides[1]
    return run


def readings(literals: Literals, seed: Seed) -> list[Run]:
    """Return the candidate runs for a seed: one for each column of keys beside it, and one with counted sizes."""
    if seed.at + seed.stride >= len(literals):
        return []
    lane, keys = Lane(literals, seed.at, seed.stride), list(key_choices(literals, seed))
    if seed.step > 1 and seed.stride % seed.step == 0 and any(offset > -seed.stride for offset, _ in keys):
        # The seed may have skipped rows, and the table is then all of them.
        every_row = seed._replace(step=1, stride=seed.stride // seed.step)
        if any(key_choices(literals, every_row)):
            return readings(literals, every_row)
    runs = [_followed(lane, seed, key) for key in keys]
    has_own_sizes = any(added == 0 and offset > -seed.stride for offset, added in keys)
    if seed.step in seed.series.family.subject.steps and not has_own_sizes:
        runs.append(_followed(lane, seed, None))
    return runs
