"""Which size each literal of a lane is for: by the keys that stand with it, or else by counting."""

import math
from collections.abc import Iterator

from spcfactors.audit import thresholds
from spcfactors.audit.by_value.lanes import Lane
from spcfactors.audit.by_value.runs import DOUBLED, DROPPED, Item, Match, Run, compared
from spcfactors.audit.by_value.seeding import Seed
from spcfactors.audit.index import INFINITY
from spcfactors.reading.literals import Literals

# Where tables jump to. They jump from these as well, and from any size up to 10.
_ROUND_SIZES = (
    *sorted({*range(10, 42, 2), *range(15, 101, 5), 48, *range(110, 201, 10), 125, 175, 240, *range(250, 1001, 50)}),
    INFINITY,
)
_USUAL_SIZES = {*range(10, 101, 5), 12, 24, 120, 150, 200, 250, 300, 500, 1000, INFINITY}
# A row may be numbered from 0 or from 1, or by its degrees of freedom.
_NUMBERINGS = (-1, 1, 2, 3)


class KeyedSizer:
    """Gives each literal the size that a whole number at a fixed distance from it states."""

    def __init__(self, lane: Lane, run: Run, seed: Seed, offset: int, numbering: int) -> None:
        self.literals, self.run, self.offset, self.numbering = lane.literals, run, offset, numbering
        self.order = 1 if seed.step > 0 else -1
        # Sizes in a list of their own must stay within that list.
        self.list = Lane(lane.literals, seed.at + offset, 1) if offset < -lane.stride else None

    def next(self, last: Item, at: int, direction: int) -> Item | None:
        """Compare the literal `at` with the series at its key. Return None if the keys stop or turn back."""
        if self.list and self.list.next(last.at + self.offset, direction) is None:
            return None
        if (written := self.literals.whole(at + self.offset)) is None:
            return None
        size = min(INFINITY, written + self.numbering)
        if (size - last.size) * direction * self.order <= 0 or size < self.run.series.family.least:
            return None
        item, limit = (compared(self.literals, self.run, at, where) for where in (size, INFINITY))
        if size >= thresholds.STANDS_FOR_INFINITY and limit.match is Match.EXACT:
            return item if item.match is Match.EXACT and item.last_place <= limit.last_place else limit
        return None if size == INFINITY and item.match is Match.UNKNOWN else item


def key_choices(literals: Literals, seed: Seed) -> Iterator[tuple[int, int]]:
    """The offsets at which whole numbers follow the seed's sizes, and what must be added to those."""

    def numbering(offset: int) -> int | None:
        first, second = (literals.whole(seed.at + offset + k) for k in (0, seed.stride))
        return None if first is None or second != first + seed.step else seed.size - first

    if seed.series.family.key_step != 1:
        return
    before, after = range(-1, -seed.stride, -1), range(1, seed.stride)
    yield from ((offset, 0) for offset in (*before, *after) if numbering(offset) == 0)
    yield from ((offset, added) for offset in before if (added := numbering(offset)) in _NUMBERINGS and added)
    if seed.stride == 1:
        above = literals.where_is(seed.size, seed.at - thresholds.FARTHEST_SIZES, seed.at - 1)
        yield from [(at - seed.at, 0) for at in above if numbering(at - seed.at) == 0][-1:]


class CountingSizer:
    """Gives each literal the next size, unless it and the one after it both say otherwise."""

    def __init__(self, lane: Lane, run: Run, seed: Seed) -> None:
        self.lane, self.literals, self.run, self.step = lane, lane.literals, run, seed.step
        self.has_jumped = False

    def _at(self, at: int, size: int) -> Item:
        return compared(self.literals, self.run, at, size)

    def _is_near(self, at: int, size: int) -> bool:
        """Whether a literal is near enough to the series that it could agree. This spares most comparisons."""
        value, unit = self.literals.values[at], 10.0 ** -min(self.literals.places[at], 4)
        return abs(value - self.run.series(size)) <= min(0.5, thresholds.MOST_SLIPPED * 1.01 * unit + 2e-4 * value)

    def _is_exact(self, at: int | None, size: int) -> bool:
        if at is None or not self._is_near(at, size):
            return False
        item = self._at(at, size)
        return item.match is Match.EXACT and (item.is_evidence or self.literals.places[at] > 1)

    def _after(self, at: int | None, direction: int) -> int | None:
        """The next literal, unless it is padding."""
        other = None if at is None else self.lane.next(at, direction)
        return (
            other
            if other is not None and (self.literals.values[other] > 0 or self.literals.places[other] > 1)
            else None
        )

    def next(self, last: Item, at: int, direction: int) -> Item | None:
        """Compare the literal `at` with the series at its likeliest size. Return None if the run cannot go on."""
        step, family = self.step * direction, self.run.series.family
        size = last.size + step
        if size < family.least or last.size == INFINITY or (family.key_step != 1 and size > family.sizes[-1]):
            return None
        plain, after = self._at(at, size), self._after(at, direction)
        goes_on = self._is_exact(after, size + step)
        if goes_on or (plain.match is Match.EXACT and not self.has_jumped):
            return plain
        if not self.has_jumped and (shifted := self._shifted(last, plain, after, step)):
            return shifted
        if step == 1 and family.key_step == 1 and (jumped := self._jumped(last, plain, after)):
            if after is None and plain.match is Match.TYPO and not self.has_jumped:
                return plain._replace(doubt="it is also right for a larger size")
            self.has_jumped = True
            return jumped
        if self.has_jumped and plain.match is not Match.EXACT:
            return self._guessed(last, at)
        if plain.match is Match.UNKNOWN and not self._is_between(last, plain):
            return None
        return plain

    def _shifted(self, last: Item, plain: Item, after: int | None, step: int) -> Item | None:
        """The item, marked as shifted, if a value was left out before it or it is there twice."""
        at, size, direction = plain.at, plain.size, step // self.step
        later = self._after(after, direction)

        def rest_fit(start: int) -> bool:
            # In a flat column, one value may fit the wrong size by a slip of its last digit.
            pairs = ((after, start), (later, start + step))
            fits = all(other is None or self._is_exact(other, its) for other, its in pairs)
            return fits and (later is not None or not plain.agrees)

        if self._is_exact(at, size + step) and rest_fit(size + 2 * step):
            is_a_jump = after is None and size + step in _USUAL_SIZES
            return None if is_a_jump else self._at(at, size + step)._replace(shift=DROPPED)
        if after is not None and self.literals.values[at] == self.literals.values[last.at] and rest_fit(size):
            return self._at(at, last.size)._replace(shift=DOUBLED)
        return None

    def _later(self, at: int, size: int) -> Iterator[Item]:
        """The round sizes beyond `size` that the literal is right for, the likeliest first."""
        sizes = [other for other in _ROUND_SIZES if size < other and (other <= 10 * size or other == INFINITY)]
        items = [item for other in sizes if self._is_near(at, other) and (item := self._at(at, other)).is_evidence]
        return iter(sorted(items, key=lambda item: (item.match, item.size not in _USUAL_SIZES)))

    def _jumped(self, last: Item, plain: Item, after: int | None) -> Item | None:
        """The item at a later round size, if the list seems to jump there, as from 25 to 30."""
        if last.size < 5 or (last.size > 10 and last.size not in _ROUND_SIZES and not self.has_jumped):
            return None
        for item in self._later(plain.at, plain.size):
            is_exact = item.match is Match.EXACT
            if self.has_jumped:
                is_borne_out = is_exact or item.size in _USUAL_SIZES
            elif after is None:
                is_borne_out = is_exact and item.size in _USUAL_SIZES and not plain.agrees
            else:
                is_borne_out = is_exact and (self._is_exact(after, item.size + 1) or any(self._later(after, item.size)))
            if is_borne_out:
                return item._replace(has_jumped=True)
        return None

    def _guessed(self, last: Item, at: int) -> Item | None:
        """The item at the nearest round size for which its value could be a typing error."""
        sizes = sorted(size for size in _USUAL_SIZES if last.size < size <= 2 * last.size)
        typos = (item for size in sizes if (item := self._at(at, size)).match is Match.TYPO)
        return next((item._replace(doubt="its size is a guess") for item in typos), None)

    def _is_between(self, last: Item, item: Item) -> bool:
        """Whether a value beyond the index lies between the last one and the next that is known."""
        series, value = self.run.series, self.literals.values[item.at]
        bound = next((series(size) for size in series.family.sizes if size > item.size), math.nan)
        low, high = sorted((self.literals.values[last.at], bound))
        slack = 10.0**-self.run.places
        return low - slack <= value <= high + slack
