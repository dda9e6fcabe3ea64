"""Grow a run from two literals that match neighbouring values of a column.

The values tell what a run is. The text tells where it ends: at a change of punctuation, or of its keys.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from spcfactors.audit.by_value.index import Column
from spcfactors.reading.literals import Literals

# Tables to more decimals than this are often wrong in them, and are still those tables.
_MOST_PLACES = 4
# Up to this many units off, a value is still evidence of its column.
_NEAR_UNITS = 9
# A value that has drifted by more than this share of the true one is no part of the run.
_MOST_DRIFT = 0.3
_MOST_MISSES_IN_A_ROW, _HITS_BEFORE_DRIFT = 6, 3
_LONGEST_HEADER = 200
# Sizes that a table without keys may jump to.
_ROUND_SIZES = (12, 14, *range(15, 100, 5), 100, 120, 150, 200, 250, 300, 500, 1000)


class Seed(NamedTuple):
    column: Column
    at: int
    n: int
    stride: int
    # From the literal `stride` before it.
    previous_n: int


class Item(NamedTuple):
    at: int
    n: int
    # How far it is from the true value, in its own last place; infinite for a placeholder.
    units: float

    @property
    def is_exact(self) -> bool:
        return self.units <= 0.51

    @property
    def is_near(self) -> bool:
        return self.units <= _NEAR_UNITS


@dataclass(eq=False)
class Run:
    column: Column
    stride: int
    places: int
    items: list[Item] = field(default_factory=list)
    # Where each item's key is, from the item; and whether keys give the size itself.
    key_offset: int | None = None
    has_sizes: bool = False
    # Whether the text shows that it starts here, and not in the midst of like numbers.
    is_bounded: bool = True
    names: Sequence[str] = ()


def _key(literals: Literals, seed: Seed) -> tuple[int, int] | None:
    """The offset of a slot that holds the size, and what must be added to make it so."""
    before, after = range(-1, -seed.stride, -1), range(1, seed.stride)
    for offsets, shifts in (([*before, *after], (0,)), (before, (-1, 1, 2))):
        for offset in offsets:
            here, last = literals.whole(seed.at + offset), literals.whole(seed.at - seed.stride + offset)
            if here is not None and last is not None and seed.n - here == seed.previous_n - last in shifts:
                return offset, seed.n - here
    return None


class _Grower:
    def __init__(self, literals: Literals, seed: Seed) -> None:
        self.literals, self.column, self.stride = literals, seed.column, seed.stride
        self.key = _key(literals, seed)
        self.order = seed.n - seed.previous_n
        self.shape = literals.shape(seed.at - seed.stride, seed.stride)
        self.places = max(2, min(_MOST_PLACES, max(literals.places[seed.at], literals.places[seed.at - seed.stride])))

    def item(self, at: int, n: int) -> Item:
        value, true = self.literals.values[at], self.column(n)
        if math.isnan(value):
            return Item(at, n, math.inf if true else 0)
        places = self.literals.places[at] if value >= 10 else max(self.literals.places[at], self.places)
        return Item(at, n, abs(value - true) * 10.0 ** min(places, _MOST_PLACES))

    def size(self, at: int, last: Item, direction: int) -> int | None:
        n = last.n + direction
        if self.key is not None:
            written = self.literals.whole(at + self.key[0])
            if written is None or ((n := written + self.key[1]) - last.n) * direction * self.order <= 0:
                return None
        return n if self.column.least <= n <= self.column.most else None

    def _on_next_line(self, at: int, direction: int) -> int | None:
        """Where rows are lines that start with their keys, a remark at the end of one must not end the run."""
        literals = self.literals
        if self.key is None or self.key[0] > 0:
            return None
        line, key = literals.position(at)[0], at + self.key[0]
        if literals.first_on(line) != key or (other := literals.first_on(line + direction)) is None:
            return None
        found = other - self.key[0]
        if found >= len(literals) or literals.position(found)[0] != line + direction:
            return None
        return found if literals.shape(other, found - other) == literals.shape(key, at - key) else None

    def after_a_gap(self, at: int, last: Item) -> Item | None:
        """The same value at a later round size, in a list that has no keys to say so."""
        value, shown = self.literals.values[at], max(self.literals.places[at], self.places)
        if last.n < max(5, self.column.least + 1) or last.units > 1.6 or not value > 0 or not self.column(last.n):
            return None
        rising = self.column(last.n) > self.column(last.n - 1)
        for n in [n for n in _ROUND_SIZES if last.n + 1 < n <= min(self.column.most, 10 * last.n)]:
            item = self.item(at, n)
            if item.is_exact or (last.n >= 30 and item.units < 1.6 and shown > 2):
                return item
            if (self.column(n) > value) == rising or abs(value / self.column(last.n) - 1) > 0.6:
                break
        return None

    def grow(self, last: Item, direction: int) -> tuple[list[Item], bool]:
        """The items beyond `last`, and whether the text ends the run there."""
        items: list[Item] = []
        hits, misses, has_gaps = 0, 0, False
        while True:
            at = last.at + direction * self.stride
            inside = 0 <= at < len(self.literals)
            alike = inside and self.literals.shape(min(at, last.at), self.stride) == self.shape
            if not alike and (aligned := self._on_next_line(last.at, direction)) is not None:
                at, alike = aligned, True
            elif not inside:
                break
            if (n := self.size(at, last, direction)) is None:
                return items, not alike or self.key is not None or self._pads(at, direction)
            item = self.item(at, n)
            is_limit = abs(self.literals.values[at] - self.column.limit) < 0.6 * 10.0**-self.places
            if is_limit and not item.is_exact and last.n >= 10 and (self.key is None or n >= 200):
                break  # the row for infinity
            if self.key is None and direction > 0 and alike and (has_gaps or item.units > 1.6):
                if later := self.after_a_gap(at, last):
                    if has_gaps or self._is_first_gap(last, later):
                        item, has_gaps = later, True
                elif has_gaps and not item.is_exact:
                    break  # its size cannot be told
            if not alike and not (item.is_exact and self.literals.values[at] > 0):
                break
            # Only a column that has been followed well for a while can be said to drift.
            drifts = (
                hits >= _HITS_BEFORE_DRIFT and abs(self.literals.values[at] / (self.column(n) or 1) - 1) <= _MOST_DRIFT
            )
            hits, misses = hits + item.is_exact, 0 if item.is_near or drifts else misses + 1
            items.append(last := item)
            if misses > _MOST_MISSES_IN_A_ROW:
                return items, False
        return items, True

    def follows(self, at: int) -> bool:
        """Whether the text goes on to another item after this one."""
        return at + self.stride < len(self.literals) and self.literals.shape(at, self.stride) == self.shape

    def _is_first_gap(self, last: Item, later: Item) -> bool:
        """And not a wrong value that happens to be right for another size, or an entry left out."""
        if not self.follows(later.at):
            return later.is_exact and later.n % 5 == 0 and later.n > last.n + 2
        at = later.at + self.stride
        if self.item(at, last.n + 2).is_exact:
            return False
        is_limit = abs(self.literals.values[at] - self.column.limit) < 0.006
        goes_on = later.n > last.n + 2 and self.item(at, later.n + 1).is_exact
        return is_limit or goes_on or self.after_a_gap(at, later) is not None

    def _pads(self, at: int, direction: int) -> bool:
        """Whether no more than the places of n = 0, 1 and 2 lie beyond."""
        for _ in range(3):
            last, at = at, at + direction * self.stride
            if not 0 <= at < len(self.literals) or self.literals.shape(min(at, last), self.stride) != self.shape:
                return True
        return False

    def trimmed(self, items: list[Item], is_bounded: bool) -> list[Item]:
        """Without those at the far end that are more likely something else than wrong."""
        kept = len(items)
        while kept and not items[kept - 1].is_near:
            kept -= 1
        tail, values = items[kept:], self.literals.values
        if self.key is not None and is_bounded and len(tail) <= 3:
            return items
        if is_bounded and len(tail) <= 2 and all(values[item.at] > 0 for item in tail):
            return items
        for item in tail:
            true = self.column(item.n)
            is_lost_limit = values[item.at] == 0 and self.column.value.clamped and (self.key or len(tail) == 1)
            if not (abs(values[item.at] - true) <= _MOST_DRIFT * true or is_lost_limit):
                break
            kept += 1
        return items[:kept]


def _under_a_header(grower: _Grower, found: Sequence[Item]) -> list[Item] | None:
    """The items by a list of whole numbers just above them, if that list is as long and fits as well."""
    literals, first, last = grower.literals, found[0].at, found[-1].at
    while last - first < _LONGEST_HEADER and grower.follows(last):
        last += 1
    count = last - first + 1
    for start in range(first - count, max(-1, first - 40 * count - 1), -1) if count < _LONGEST_HEADER else ():
        if literals.whole(start) == found[0].n and literals.whole(start + 1) == found[1].n:
            sizes = [literals.whole(at) or 0 for at in range(start, start + count)]
            if sizes == sorted(set(sizes)) and sizes[-1] <= grower.column.most:
                keyed = [grower.item(at, n) for at, n in enumerate(sizes, first)]
                return keyed if sum(item.is_near for item in keyed) + 1 >= sum(item.is_near for item in found) else None
    return None


def grown(literals: Literals, seed: Seed) -> Run:
    grower = _Grower(literals, seed)
    second = grower.item(seed.at, seed.n)
    first = grower.item(seed.at - seed.stride, seed.previous_n)
    backward, starts = grower.grow(first, -1)
    forward, ends = grower.grow(second, 1)
    every = [*reversed(backward), first, second, *forward]
    # The pair may both have dropped their zeros, or be the two that have an extra digit.
    shown = Counter(literals.places[item.at] for item in every if literals.places[item.at] > 1 and item.is_near)
    grower.places = min(_MOST_PLACES, max(shown, key=lambda places: (shown[places], places), default=2))
    backward, forward = ([grower.item(item.at, item.n) for item in items] for items in (backward, forward))
    kept = grower.trimmed(backward, starts)
    items = [*reversed(kept), first, second, *grower.trimmed(forward, ends)]
    run = Run(seed.column, seed.stride, grower.places, items, is_bounded=starts and len(backward) - len(kept) <= 3)
    if grower.key:
        run.key_offset, run.has_sizes = grower.key[0], grower.key[1] == 0
    elif seed.stride == 1 and (keyed := _under_a_header(grower, every)):
        run.items, run.has_sizes = keyed, True
    return run
