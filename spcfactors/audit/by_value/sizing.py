"""Reading the sizes of a table from its keys, which are the whole numbers that stand with its values."""

from collections.abc import Iterator

from spcfactors.audit import thresholds
from spcfactors.audit.by_value.lanes import Lane
from spcfactors.audit.by_value.runs import Item, Match, Run, compared
from spcfactors.audit.by_value.seeding import Seed
from spcfactors.audit.by_value.written_keys import starts_the_next_record
from spcfactors.audit.index import INFINITY
from spcfactors.reading.literals import Literals

# A row may be numbered from 0 or from 1, or by its degrees of freedom.
_NUMBERINGS = (-1, 1, 2, 3)


class KeyedSizer:
    """Reads each literal's size from a whole number that stands at a fixed distance from it."""

    def __init__(self, lane: Lane, run: Run, seed: Seed, direction: int, offset: int, numbering: int) -> None:
        self.literals, self.run, self.offset, self.numbering = lane.literals, run, offset, numbering
        self.direction, self.step = direction, seed.step * direction
        # Sizes in a list of their own must stay within that list.
        self.list = Lane(lane.literals, seed.at + offset, 1) if offset < -lane.stride else None

    def next(self, last: Item, at: int) -> Item | None:
        """Compare the literal `at` with the series at its key. Return None if the keys stop or turn back."""
        if self.list and self.list.next(last.at + self.offset, self.direction) is None:
            return None
        if (written := self.literals.whole(at + self.offset)) is None:
            return None
        size = min(INFINITY, written + self.numbering)
        if (size - last.size) * self.step <= 0 or size < self.run.series.family.least:
            return None
        item, limit = (compared(self.literals, self.run, at, where) for where in (size, INFINITY))
        if size >= thresholds.STANDS_FOR_INFINITY and limit.match is Match.EXACT:
            return item if item.match is Match.EXACT and item.last_place <= limit.last_place else limit
        return None if size == INFINITY and item.match is Match.UNKNOWN else item


def key_choices(literals: Literals, seed: Seed) -> Iterator[tuple[int, int]]:
    """Yield each place where a seed's keys may be, as an offset from its values and a number to add to them."""

    def numbering(offset: int) -> int | None:
        first, second = (literals.whole(seed.at + offset + k) for k in (0, seed.stride))
        return None if first is None or second != first + seed.step else seed.size - first

    if seed.series.family.key_step != 1:
        return
    before = range(-1, -seed.stride, -1)
    after = [k for k in range(1, seed.stride) if numbering(k) == 0]
    after = [k for k in after if not starts_the_next_record(literals, seed.at + seed.stride, k, seed.stride)]
    yield from ((offset, 0) for offset in (*before, *after) if numbering(offset) == 0)
    yield from ((offset, added) for offset in before if (added := numbering(offset)) in _NUMBERINGS and added)
    if seed.stride == 1:
        above = literals.where_is(seed.size, seed.at - thresholds.FARTHEST_SIZES, seed.at - 1)
        yield from [(at - seed.at, 0) for at in above if numbering(at - seed.at) == 0][-1:]
