"""Working out the sizes, such as n, of a list of constants that states none.

A list goes by ones, unless a value was left out or doubled, or its sizes skip, as from 30 to 40 and 60. Each such
event has a cost, and so has each wrong value. The cheapest count is taken, by Viterbi's method, and a literal is in
doubt if a count that is nearly as cheap gives it another size.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from spcfactors.audit import thresholds
from spcfactors.audit.by_value.runs import DOUBLED, DROPPED, Item, Match, Run, compared, is_lost_limit
from spcfactors.audit.index import INFINITY, Family
from spcfactors.reading.literals import Literals

# Each cost is a rough guess at how rare the event is, in powers of ten. `make audit-benchmark` tests them together.
# Their order is what matters: a lone typing error explains a value better than a skip, and a skip better than a loss.
_OF_A_MATCH = {Match.EXACT: 0, Match.CLOSE: 1, Match.TYPO: 2, Match.DRIFT: 3, Match.MISS: 3, Match.UNKNOWN: 0}
_OF_A_SHIFT = {DROPPED: 2.5, DOUBLED: 3.5}
_OF_THE_FIRST_SKIP = 2.0
# For a list to skip to an odd size, or to end at one that is not round.
_OF_AN_ODD_SIZE = 1.0
# The round sizes, which are those that a list may skip to: odd ones, fairly common ones, and those of most books.
_OF_A_SIZE = (
    dict.fromkeys([*range(8, 42, 2), 48, *range(55, 200, 5), 240, *range(350, 1000, 50)], _OF_AN_ODD_SIZE)
    | dict.fromkeys([24, 35, 45, 70, 80, 90, 150, 200, 250, 300, 500, 1000], 0.3)
    | dict.fromkeys([10, 12, 15, 20, 25, 30, 40, 50, 60, 100, 120, INFINITY], 0.0)
)
# A count that is dearer than the best by more than this is given up.
_BEAM = 3.5


class _Count(NamedTuple):
    """One assignment of sizes to a list's literals, from the seed as far as `item`, with its cost."""

    cost: float
    item: Item
    before: "_Count | None" = None
    # The literals to which a rival count gave other sizes.
    unsure: frozenset[int] = frozenset()


class _Step(NamedTuple):
    """One way to go from a literal's size to the next literal's."""

    cost: float
    size: int
    shift: str = ""
    has_skipped: bool = False
    # The worst that the literal may then be. The more unusual the step, the better the value must bear it out.
    worst: Match = Match.EXACT


def _is_round(size: int) -> bool:
    return size <= 10 or size in _OF_A_SIZE


@cache
def _skips(family: Family, size: int, is_first: bool) -> list[_Step]:
    """The jumps that a list may make from one size to a later round one, as from 30 to 40."""
    steps = []
    for later in sorted(_OF_A_SIZE.keys() & family.sizes):
        if size + 1 < later <= 10 * size or size < later == INFINITY:
            ratio = 3 if later == INFINITY else later / size
            cost = _OF_THE_FIRST_SKIP * is_first + _OF_A_SIZE[later] + math.log10(ratio)
            worst = Match.EXACT if _OF_A_SIZE[later] == _OF_AN_ODD_SIZE else Match.TYPO
            steps.append(_Step(cost, later, has_skipped=True, worst=worst))
    return steps


def _better(first: _Count, second: _Count) -> _Count:
    """Return the cheaper of two assignments. If they cost nearly the same, mark the sizes that differ as unsure."""
    best, rival = (first, second) if first.cost <= second.cost else (second, first)
    if rival.cost - best.cost > thresholds.TO_FIX - thresholds.TO_REPORT:
        return best
    unsure = set(best.unsure | rival.unsure)
    own: _Count | None = best
    other: _Count | None = rival
    while own and other and own is not other:
        if own.item.size != other.item.size:
            unsure.add(own.item.at)
        own, other = own.before, other.before
    return best._replace(unsure=frozenset(unsure))


class CountingSizer:
    """Works out the sizes of a list that states none, in one direction from its seed."""

    def __init__(self, literals: Literals, run: Run, seed: Item, step: int) -> None:
        self.literals, self.run, self.step = literals, run, step
        self._may_skip = step == 1 and run.series.family.key_step == 1
        # The counts that reach each literal, the cheapest first.
        self._counts = {seed.at: [_Count(0, seed)]}

    def next(self, last: Item, at: int) -> Item | None:
        """Compare the literal `at` with the series at its likeliest size so far, or return None if there is no more."""
        if not self._exists(last.size + self.step):
            return None
        counts: dict[tuple[int, bool], _Count] = {}
        limit = math.inf
        for before in self._counts[last.at]:
            for cost, item in self._sequels(before.item, at, limit - before.cost):
                count = _Count(before.cost + cost + _OF_A_MATCH[self._match(item)], item, before, before.unsure)
                state = item.size, item.has_skipped
                counts[state] = _better(counts[state], count) if state in counts else count
                limit = min(limit, count.cost + _BEAM)
        self._counts[at] = sorted((count for count in counts.values() if count.cost <= limit), key=lambda c: c.cost)
        return self._counts[at][0].item

    def settled(self, items: list[Item]) -> list[Item]:
        """Give each item its size from the cheapest assignment for the whole list, and mark the guessed sizes."""
        if not items:
            return []
        if self._may_end_in_padding(items):  # which bears out no count
            before = self.settled(items[:-1])
            return [*before, items[-1]] if not before or before[-1].size == items[-2].size else before
        counts = [
            count._replace(cost=count.cost + _OF_AN_ODD_SIZE * (self._may_skip and not _is_round(count.item.size)))
            for count in self._counts[items[-1].at]
        ]
        count, *rivals = sorted(counts, key=lambda count: count.cost)
        for rival in rivals:
            count = _better(count, rival)
        # Only a right value that was reached by ones holds the values before it in their places.
        settled, unsure, is_loose = [], count.unsure, count.item.has_skipped
        while count.before:
            item, count = count.item, count.before
            is_right = self._match(item) is Match.EXACT
            is_loose &= item.has_skipped or not is_right
            is_a_guess = item.at in unsure or (is_loose and not is_right)
            settled.append(item._replace(doubt="its size is a guess") if is_a_guess else item)
        return settled[::-1]

    def _may_end_in_padding(self, items: list[Item]) -> bool:
        """Whether the last item is a blank, a zero that is wrong, or a plain 0 where other zeros have decimals."""
        values, places, at = self.literals.values, self.literals.places, items[-1].at
        if math.isnan(values[at]) or not (values[at] or items[-1].agrees):
            return True
        return not values[at] and not places[at] and any(places[item.at] and not values[item.at] for item in items)

    def _exists(self, size: int) -> bool:
        family = self.run.series.family
        return size >= family.least and (family.key_step == 1 or size <= family.sizes[-1])

    def _match(self, item: Item) -> Match:
        """Grade how well an item's value fits its size.

        A missing lower limit and a short literal each count as a typo.
        """
        if is_lost_limit(self.literals, self.run, item):
            return Match.TYPO
        # 1.98 is nearly right for 1.984, but is more likely to be 1.980.
        own = self.literals.places[item.at]
        is_coarse = item.match is Match.EXACT and own < self.run.places and item.last_place == 10.0**-own and item.true
        return Match.CLOSE if is_coarse else item.match

    def _steps(self, last: Item, at: int) -> Iterator[_Step]:
        """The unusual ways to reach the next size: a skip, a value that was left out, or one that was doubled."""
        if last.has_skipped:
            cost = _OF_A_SIZE.get(last.size + 1, _OF_AN_ODD_SIZE)
            yield _Step(cost, last.size + 1, has_skipped=True, worst=Match.TYPO)
        else:
            yield _Step(_OF_A_SHIFT[DROPPED], last.size + 2 * self.step, DROPPED)
            # With few figures, two neighbours may rightly round to the same value.
            is_repeated = self.literals.values[at] == self.literals.values[last.at]
            if is_repeated and compared(self.literals, self.run, at, last.size + self.step).match is not Match.EXACT:
                yield _Step(_OF_A_SHIFT[DOUBLED], last.size, DOUBLED)
        if self._can_skip_from(last):
            yield from _skips(self.run.series.family, last.size, not last.has_skipped)

    def _can_skip_from(self, last: Item) -> bool:
        return last.has_skipped or (self._may_skip and last.size >= 5 and _is_round(last.size))

    def _sequels(self, last: Item, at: int, most: float) -> Iterator[tuple[float, Item]]:
        """Yield the literal `at` as an item at each size that could follow `last`, with the cost of that step.

        Shifts and skips to a known size that cost more than `most` are left out.
        """
        if not last.has_skipped and self._exists(last.size + self.step):
            item = self._by_one(at, last.size + self.step)
            most = min(most, _OF_A_MATCH[self._match(item)] + _BEAM)
            yield 0, item
        for step in self._steps(last, at):
            must_agree = step.worst is Match.EXACT or step.cost + _OF_A_MATCH[Match.TYPO] > most
            if step.cost <= most and (not must_agree or self._is_near(at, step.size)):
                item = compared(self.literals, self.run, at, step.size)
                if item.match <= step.worst:
                    yield step.cost, item._replace(shift=step.shift, has_skipped=step.has_skipped)
        if self._can_skip_from(last):  # it may be of no size that is known
            item = last._replace(at=at, match=Match.MISS, units_off=math.inf, shift="", has_skipped=True)
            yield _OF_THE_FIRST_SKIP * (not last.has_skipped), item

    def _is_near(self, at: int, size: int) -> bool:
        """Whether a literal is near enough to the series that it could agree. This spares most comparisons."""
        value, unit = self.literals.values[at], 10.0 ** -min(self.literals.places[at], 4)
        return abs(value - self.run.series(size)) <= thresholds.MOST_TYPO_SHARE * 1.01 * unit + 2e-4 * value

    def _by_one(self, at: int, size: int) -> Item:
        """Compare a literal with the series at a size. If the index lacks it, use the sizes to either side."""
        item, series = compared(self.literals, self.run, at, size), self.run.series
        if item.match is not Match.UNKNOWN:
            return item
        below = series(max(other for other in series.family.sizes if other < size))
        above = next((series(other) for other in series.family.sizes if other > size), below)
        slack = 10.0**-self.run.places
        if min(below, above) - slack <= self.literals.values[at] <= max(below, above) + slack:
            return item
        return item._replace(true=below, match=Match.MISS, last_place=slack, units_off=math.inf)
