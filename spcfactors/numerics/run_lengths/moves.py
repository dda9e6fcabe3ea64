"""Trend and alternation tests, which look at the moves from point to point, joined with the zone automaton."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spcfactors.messages.errors import InputError
from spcfactors.numerics.run_lengths.zones import SIGNAL
from spcfactors.numerics.tools.arrays import Ints

MAX_STATES = 200_000
_DOWN, _UP = 0, 1


class Moves(NamedTuple):
    """A test that signals at so many moves in a row that all go one way, or that go each way in turn."""

    least: int
    alternate: bool


def trend(points: int) -> Moves:
    return Moves(points - 1, False)


def alternation(points: int) -> Moves:
    return Moves(points - 1, True)


def shortest(tests: Sequence[Moves]) -> tuple[Moves, ...]:
    """The shortest test of each kind, which always signals before the others."""
    return tuple(min(alike) for kind in (False, True) if (alike := [t for t in tests if t.alternate == kind]))


def _transitions(tests: tuple[Moves, ...]) -> Ints:
    """Return the next state after a move down and after a move up.

    A state is the direction of the last move, and a count for each test.
    """
    states: list[tuple[int | None, tuple[int, ...]]] = [(None, (0,) * len(tests))]
    numbers, table = {states[0]: 0}, []
    for last, counts in states:
        for way in (_DOWN, _UP):
            later = tuple(
                c + 1 if (way != last) == test.alternate else 1 for c, test in zip(counts, tests, strict=True)
            )
            signals = any(count >= test.least for count, test in zip(later, tests, strict=True))
            if not signals and (way, later) not in numbers:
                numbers[way, later] = len(states)
                states.append((way, later))
            table.append(SIGNAL if signals else numbers[way, later])
    return np.array(table).reshape(-1, 2)


def _classes(table: Ints, labels: Ints) -> tuple[Ints, Ints]:
    """Merge equivalent states by Moore's algorithm. Return the first state of each class, and each state's class."""
    while True:
        count, refined = labels.max() + 1, labels
        for column in table.T:
            pairs = refined * (count + 1) + np.append(labels, count)[column]
            _, first, refined = np.unique(pairs, return_index=True, return_inverse=True)
        if first.size == count:
            return first, refined
        labels = refined


class JointStates(NamedTuple):
    """The joint states of the zone tests and the trend or alternation tests.

    Each state records the zone of the last point. Any transition may lead to SIGNAL.
    """

    zone: Ints
    # The state after a first point in each zone.
    start: Ints
    # The state after a point in each zone. For the state's own zone, this is the move down and `rising` the move up.
    following: Ints
    rising: Ints


def product(zones: Ints, tests: tuple[Moves, ...]) -> JointStates:
    """Join the zone tests with the move tests.

    Only states that can be reached are kept, and those with one future are merged.
    """
    moves, width = _transitions(tests), zones.shape[1]
    every = np.arange(width)

    def code(history: Ints, move: Ints | int, zone: Ints) -> Ints:
        return np.where((history == SIGNAL) | (move == SIGNAL), SIGNAL, (history * len(moves) + move) * width + zone)

    def following(states: Ints) -> Ints:
        rest, zone = np.divmod(states, width)
        history, move = np.divmod(rest, len(moves))
        across = code(zones[history], moves[move[:, None], (every > zone[:, None]).astype(int)], every)
        return np.column_stack([across, code(zones[history, zone], moves[move, _UP], zone)])

    start = code(zones[0], 0, every)
    is_reached = np.zeros(zones.size * len(moves) + 1, dtype=bool)  # the last is the signal
    is_reached[SIGNAL], found = True, start
    while (new := np.unique(found[~is_reached[found]])).size:
        is_reached[new], found = True, following(new).ravel()
    states = np.flatnonzero(is_reached[:-1])
    if states.size > MAX_STATES:
        raise InputError(
            f"its Markov chain has over {MAX_STATES:,} states, which is the limit; shorten a test, or drop one"
        )
    if not states.size:
        return JointStates(states, start, np.zeros((0, width), dtype=np.int64), states)
    number = np.append(np.cumsum(is_reached[:-1]) - 1, SIGNAL)
    table = number[following(states)]
    first, classes = _classes(table, np.unique(states % width, return_inverse=True)[1])
    merged = np.append(classes, SIGNAL)
    return JointStates(
        states[first] % width, merged[number[start]], merged[table[first, :-1]], merged[table[first, -1]]
    )
