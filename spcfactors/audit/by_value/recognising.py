"""The runs of a text: where they may start, how strong the evidence for each is, and which one a literal belongs to."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from spcfactors.audit.by_value import index as fingerprints
from spcfactors.audit.by_value.following import Run, Seed, grown
from spcfactors.audit.by_value.index import Column, mark_of
from spcfactors.audit.by_value.names import fits, names_beside
from spcfactors.reading.literals import Literals

Anchors = Mapping[float, Sequence[tuple[Column, int]]]

_LONGEST_STRIDE = 48
# The evidence that a run needs, in digits that chance would have to match.
_WITH_A_NAME, _WITH_SIZES, _FROM_THE_START, _OTHERWISE = 4.0, 5.0, 7.0, 13.0
_AS_A_SIBLING = 1.8
_COST_OF_A_MISS = 1.0
_DECIMAL_COMMA = re.compile(r",(?<=\d,)\d{2,5}[ \t]*(?:[;|\t<&\"\r\n]|$)")
_VALUES = {mark: re.compile(rf"[\d.](?<![\d.].)(?:(?<=\d)\d{{0,2}}\{mark}|(?<=\.))\d{{1,5}}") for mark in ".,"}


def _rough_values(text: str, mark: str) -> list[tuple[float, int]]:
    """What each decimal in the text is looked up by, and its places, without the cost of finding what is around it."""
    spellings = _VALUES[mark].findall(text)
    read = {}
    for spelling in set(spellings):
        places = len(spelling.partition(mark)[2])
        read[spelling] = mark_of(float(spelling.replace(",", ".")) + (1e-7 if places > 4 else 0), places), places
    return [read[spelling] for spelling in spellings]


def _may_hold_a_run(values: Sequence[tuple[float, int]], anchors: Anchors) -> bool:
    """Whether enough values of any one column follow each other closely."""
    chains: dict[tuple[Column, int], tuple[int, float]] = {}
    for at, (value, places) in enumerate(values):
        for column, n in anchors.get(value, ()) if places > 1 else ():
            best = 0.0
            for other in (n - 1, n - 2, n - 3, n - 4, n - 5, n - 10, n + 1):
                last, digits = chains.get((column, other), (at, 0.0))
                if 0 < at - last <= 3 * _LONGEST_STRIDE:
                    best = max(best, digits)
            total = best + column.digits(n, min(places, 4))
            if best and total >= _WITH_A_NAME:
                return True
            chains[column, n] = at, total
    return False


def _seeds(literals: Literals, anchors: Anchors) -> Iterator[Seed]:
    """Pairs of literals with values of one column: at neighbouring sizes, or each after its own size."""
    seen: dict[tuple[Column, int], int] = {}
    keyed: dict[tuple[Column, int], tuple[int, int]] = {}
    wholes: dict[float, int] = {}
    for at, (value, places) in enumerate(zip(literals.values, literals.places, strict=True)):
        if places <= 1 and value <= 100 and value.is_integer():
            wholes[value] = at
            continue
        for column, n in anchors.get(mark_of(value, places), ()):
            for back in (1, 2):
                apart = at - seen.get((column, n - back), -math.inf)
                if 0 < apart <= _LONGEST_STRIDE * back and not apart % back:
                    yield Seed(column, at, n, int(apart) // back, n - 1)
            seen[column, n] = at
            if (offset := at - wholes.get(n, -_LONGEST_STRIDE)) < _LONGEST_STRIDE:
                last, size = keyed.get((column, offset), (-_LONGEST_STRIDE, n))
                if 0 < offset < at - last <= _LONGEST_STRIDE and size != n:
                    yield Seed(column, at, n, at - last, size)
                keyed[column, offset] = at, n


def _is_promising(literals: Literals, seed: Seed) -> bool:
    """A cheap test that spares the growing of most pairs that chance makes: a third value, or a key."""
    column, stride = seed.column, seed.stride
    for steps in (1, -2, 2, -3):
        at, n = seed.at + steps * stride, seed.n + steps
        if 0 <= at < len(literals) and n in column.known and abs(literals.values[at] - column(n)) < 0.006:
            return True
    return any(literals.whole(seed.at - offset) == seed.n for offset in range(1, stride)) or seed.n <= column.least + 2


def _evidence(literals: Literals, run: Run) -> float:
    """In digits."""
    column, total = run.column, 0.0
    for item in run.items:
        value, true = literals.values[item.at], column(item.n)
        if not item.is_near:
            total -= _COST_OF_A_MISS if abs(value - true) > 0.3 * true else 0.1
        elif true and value:
            # A literal as short as 1.5 turns up everywhere.
            places = run.places if literals.places[item.at] > 1 or value > 10 else 1
            total += max(-0.1, column.digits(item.n, places) - math.log10(max(1, 4 * item.units)))
    return total


def _strength(literals: Literals, run: Run) -> float:
    """The evidence for a run, or 0 if it falls short."""
    column = run.column
    filled = [item for item in run.items if literals.values[item.at] > 0 and column(item.n)]
    exact, near = [item for item in filled if item.is_exact], sum(item.is_near for item in filled)
    evidence = _evidence(literals, run)
    if len(exact) < max(2, near / 4) or (2 * near <= len(filled) and near < 8) or evidence < _WITH_A_NAME:
        return 0
    run.names = names_beside(literals, run)
    is_named = any(fits(name, column.name) for name in run.names)
    # A table at some other level may pass close to a column, but not at its steep start.
    first = filled[:10]
    if sum(item.units < column.usual_slip + 0.6 for item in first) < (0.4 if is_named else 0.6) * len(first):
        return 0
    starts_early = min(item.n for item in filled if item.is_near) <= column.first_nonzero + 2
    if is_named:
        needed = _WITH_A_NAME
    elif run.has_sizes:
        needed = _WITH_SIZES
    elif starts_early and run.is_bounded:
        needed = _FROM_THE_START
    elif starts_early or run.key_offset is not None or (run.is_bounded and len(exact) >= 8):
        needed = _OTHERWISE
    else:
        return 0
    # A row of d2* for m subgroups is much like the next, and its label tells them apart.
    is_labelled = literals.whole(run.items[0].at - 1) in column.fixed.values()
    bonus = 3 * is_named + (column.name in run.names) + 3 * is_labelled + 2 * run.has_sizes
    return evidence + len(exact) / 10 + bonus if evidence >= needed else 0


def _lost_limits(literals: Literals) -> Iterator[Run]:
    """Lower limits that are zero throughout have no values to be known by, only a name and keys."""
    last_six = None
    for at in range(len(literals)):
        if literals.whole(at) == 6:
            last_six = at
        elif literals.whole(at) == 7 and last_six is not None and 1 < (stride := at - last_six) <= _LONGEST_STRIDE:
            for slot in range(at + 1, min(at + stride, len(literals))):
                if literals.values[slot] == literals.values[slot - stride] == 0:
                    for name in ("D3", "B3", "B5"):
                        column = fingerprints.named(name)
                        assert column
                        run = grown(literals, Seed(column, slot, 7, stride, 6))
                        run.names = names_beside(literals, run)
                        if run.has_sizes and run.names == [name]:
                            yield run


def _siblings(literals: Literals, run: Run, anchors: Anchors) -> Iterator[Run]:
    """The other columns of a table need less evidence, as its rows and their sizes are known."""
    rows = [(item, last) for last, item in pairwise(run.items) if item.at - last.at == run.stride]
    for offset in (*range(1 - run.stride, 0), *range(1, run.stride)):
        tried = set()
        for item, last in rows[:12]:
            at = item.at + offset
            if not run.stride <= at < len(literals) or literals.places[at] < 2:
                continue
            for column, n in anchors.get(mark_of(literals.values[at], literals.places[at]), ()):
                if n == item.n and last.n >= column.least and column.plan is run.column.plan and column not in tried:
                    tried.add(column)
                    other = grown(literals, Seed(column, at, n, run.stride, last.n))
                    filled = [entry for entry in other.items if literals.values[entry.at] > 0]
                    other.names = names_beside(literals, other)
                    is_named = any(fits(name, column.name) for name in other.names)
                    if 2 * sum(entry.units < 1.6 for entry in filled) > len(filled) - is_named and (
                        _evidence(literals, other) >= (0 if is_named else _AS_A_SIBLING)
                    ):
                        yield other


def _shared_out(literals: Literals, candidates: Sequence[Run]) -> list[Run]:
    """Each literal goes to the strongest run that has it, unless it is wrong there and right in another."""
    owners: dict[int, tuple[Run, bool]] = {}
    accepted = []
    for run in candidates:
        telling = [item for item in run.items if item.is_near and literals.values[item.at] > 0] or run.items
        if 2 * sum(item.at in owners for item in telling) < len(telling):
            accepted.append(run)
            for item in run.items:
                if item.at not in owners or (item.is_exact and not owners[item.at][1]):
                    owners[item.at] = run, item.is_near
    for run in accepted:
        run.items = [item for item in run.items if owners[item.at][0] is run]
    return sorted((run for run in accepted if len(run.items) > 1), key=lambda run: run.items[0].at)


def _runs(literals: Literals, anchors: Anchors) -> list[Run]:
    strengths: dict[Run, float] = {}
    covered: set[tuple[Column, int, int, int]] = set()
    for seed in _seeds(literals, anchors):
        if (seed.column, seed.at, seed.n, seed.stride) not in covered and _is_promising(literals, seed):
            run = grown(literals, seed)
            covered.update((run.column, item.at, item.n, run.stride) for item in run.items)
            if strength := _strength(literals, run):
                strengths[run] = strength
    if not strengths:
        return []
    ranked = sorted(strengths, key=lambda run: (-round(strengths[run], 6), run.column.rank))
    strong = _shared_out(literals, ranked)
    # One column of each table is enough to find the rest from.
    leaders = {(run.stride, (run.items[0].at - run.items[0].n * run.stride) // run.stride): run for run in strong}
    siblings = [other for run in leaders.values() for other in _siblings(literals, run, anchors)]
    siblings.sort(key=lambda run: (-round(_evidence(literals, run), 6), run.column.rank))
    return _shared_out(literals, [*strong, *siblings, *_lost_limits(literals)])


def find(text: str, tabs: bool) -> Iterator[tuple[Literals, list[Run]]]:
    """With decimal points, and then with decimal commas. `tabs` says that tabs part cells, and do not just align."""
    for mark in ".,":
        if mark == "," and not _DECIMAL_COMMA.search(text):
            continue
        values = _rough_values(text, mark)
        anchors = fingerprints.anchors(text, {value for value, _ in values}) if len(values) > 1 else {}
        if _may_hold_a_run(values, anchors) and (runs := _runs(literals := Literals(text, mark, tabs), anchors)):
            yield literals, runs
