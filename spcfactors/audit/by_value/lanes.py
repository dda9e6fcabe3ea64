"""A lane: the literals that stand in the same place in each item of a list, or in each row of a table.

The text alone decides it. It goes on for as long as the punctuation between its literals repeats.
"""

from collections import Counter

from spcfactors.audit.thresholds import MOST_PADDING
from spcfactors.reading.literals import Literals

_LOOKED_AT = 6


class Lane:
    """One list or column of a text, known by the punctuation that repeats between its literals."""

    def __init__(self, literals: Literals, at: int, stride: int) -> None:
        self.literals, self.stride, self.shape = literals, stride, literals.shape(at, stride)
        self._name = literals.name_before(at + stride, stride)
        # Other punctuation that has been found between its items, such as the end of a line.
        self.crossed: set[tuple[str, ...]] = set()

    def step_between(self, at: int, other: int) -> tuple[str, ...]:
        """The punctuation between two literals that are a stride apart."""
        return self.literals.shape(min(at, other), self.stride)

    def next(self, at: int, direction: int) -> int | None:
        """The next literal of the lane in a direction, or None at its end."""
        other = at + direction * self.stride
        if not 0 <= other < len(self.literals) or self.step_between(at, other) != self.shape:
            return None
        # What stands before the first item is no part of the shape, but it must not name some other factor.
        if direction < 0 and self._name and self.literals.name_before(other, self.stride) not in ("", self._name):
            return None
        return other

    def on_next_line(self, at: int, direction: int, key_offset: int) -> int | None:
        """The literal in the same place on the next line, where rows are lines that start with their keys.

        A remark at the end of a row must not end the lane.
        """
        literals = self.literals
        line, key = literals.line_of(at), at + key_offset
        if key >= at or literals.first_on(line) != key or (other := literals.first_on(line + direction)) is None:
            return None
        found = other - key_offset
        if found >= len(literals) or literals.line_of(found) != line + direction:
            return None
        return found if literals.shape(other, -key_offset) == literals.shape(key, -key_offset) else None

    def keyed_alike(self, at: int, other: int, key_offset: int) -> bool:
        """Whether two literals are each joined to a key just before them by the same punctuation."""
        if not -self.stride < key_offset < 0:
            return False
        return self.literals.shape(at + key_offset, -key_offset) == self.literals.shape(other + key_offset, -key_offset)

    def _some(self, at: int, direction: int, most: int) -> list[int]:
        found = [at]
        while len(found) <= most and (other := self.next(found[-1], direction)) is not None:
            found.append(other)
        return found[1:]

    def ends_soon(self, at: int, direction: int) -> bool:
        """Whether the lane ends within a few literals of this one, which may be only zeros that pad the list."""
        return len(self._some(at, direction, MOST_PADDING + 1)) <= MOST_PADDING

    def usual_places(self, at: int) -> int:
        """The number of decimals that most literals near this one have."""
        near = [at, *self._some(at, -1, _LOOKED_AT), *self._some(at, 1, _LOOKED_AT)]
        shown = Counter(self.literals.places[other] for other in near if self.literals.places[other] > 1)
        has_one = sum(self.literals.places[other] == 1 and self.literals.values[other] > 0 for other in near)
        # One decimal is often what is left of more, so it is the usual number only where nearly all have it.
        return 1 if has_one > 3 * shown.total() else max(shown, key=lambda places: (shown[places], places), default=2)
