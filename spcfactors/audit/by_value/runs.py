"""A run: literals at a steady stride, each set beside the value that a column has at its size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from spcfactors.audit import thresholds
from spcfactors.audit.index import Series
from spcfactors.audit.thresholds import HALF_A_UNIT
from spcfactors.audit.typos import is_typo
from spcfactors.reading.literals import Literals

DROPPED, DOUBLED = "left out, so the rest are shifted", "repeats the one before, so the rest are shifted"


class Match(IntEnum):
    """How near a literal is to its true value, from best to worst."""

    EXACT = 0
    # Within the units by which printed tables of it are out, or right to four figures.
    CLOSE = 1
    TYPO = 2
    # Near enough to be an attempt at it.
    DRIFT = 3
    MISS = 4
    # The index does not go so far.
    UNKNOWN = 5


class Item(NamedTuple):
    """One literal of a run, compared with the series at a size. `at` is its number among the text's literals."""

    at: int
    size: int
    true: float
    match: Match
    # The last place at which it was compared, and how many of those it is off.
    last_place: float
    units_off: float
    # How the list came to this size, if not by its usual step.
    shift: str = ""
    has_skipped: bool = False
    doubt: str = ""

    @property
    def agrees(self) -> bool:
        return self.match <= Match.CLOSE

    @property
    def has_no_size(self) -> bool:
        """Whether no size fits this item, since the list skips sizes here and it matches none of their values."""
        return self.has_skipped and self.match > Match.TYPO

    @property
    def is_evidence(self) -> bool:
        """Whether this item matches a true value other than zero. Zeros match too much to be evidence."""
        return self.match <= Match.CLOSE and self.true > self.last_place


@dataclass(eq=False)
class Run:
    """One list, row or column of a file that is taken to be a series."""

    series: Series
    stride: int
    # The decimals that most of its literals have.
    places: int
    items: list[Item] = field(default_factory=list)
    # Where each item's key is, from the item; and whether the keys are the sizes themselves.
    key_offset: int | None = None
    has_sizes: bool = False
    # At how many of its ends like numbers go on.
    open_ends: int = 0
    # The literals that stand in its lane after its ends, and were not taken to belong to it.
    beyond: list[int] = field(default_factory=list)
    names: Sequence[str] = ()
    is_sibling: bool = False
    evidence: float = 0.0


def compared(literals: Literals, run: Run, at: int, size: int) -> Item:
    """Compare the literal `at` with the run's series at a size."""
    value, true, own = literals.values[at], run.series(size), literals.places[at]
    if math.isnan(true):
        return Item(at, size, true, Match.UNKNOWN, 1, 0)
    if not math.isfinite(value):
        is_no_limit = math.isnan(value) and not true
        return Item(at, size, true, Match.EXACT if is_no_limit else Match.MISS, 1, 0 if is_no_limit else math.inf)
    # A short literal may have lost its zeros, or may belong to a table that gives large values fewer decimals.
    finest, error = max(true, 1e-3) * 10.0 ** (2 - thresholds.INDEX_FIGURES), abs(value - true)
    unit = max(10.0 ** -max(own, run.places), finest)
    if error > HALF_A_UNIT * unit and (own > 1 or value >= 10) and (error <= HALF_A_UNIT * 10.0**-own or value >= 10):
        unit = max(10.0**-own, finest)
    units = error / unit
    if units <= HALF_A_UNIT:
        match = Match.EXACT
    elif units <= run.series.family.subject.usual_typo + HALF_A_UNIT or error <= 1e-4 * true:
        match = Match.CLOSE
    elif value and _is_mistyped(value, true, own, run.places):
        match = Match.TYPO
    else:
        match = Match.DRIFT if error <= thresholds.MOST_DRIFT * true else Match.MISS
    return Item(at, size, true, match, unit, units)


def _is_mistyped(value: float, true: float, own: int, usual: int) -> bool:
    known, own = thresholds.INDEX_FIGURES - 2, max(own, 0)  # 1.0e+02 has fewer than no decimals
    if own > known:  # the index has no more than its first digits
        return is_typo(f"{value:.{own}f}"[: known + 1], f"{true:.9f}"[: known + 1])
    tries = ((own, own), (own, usual), (usual, usual)) if own <= usual else ((own, own), (own, usual))
    # At so few places that the true value is zero, any one digit would be a typing error for it.
    pairs = ((mine, its) for mine, its in tries if round(true, its) or its == usual)
    is_long = value >= 10 or usual == 1
    return any(is_typo(f"{value:.{mine}f}", f"{true:.{its}f}") for mine, its in pairs if mine > 1 or is_long)


def is_lost_limit(literals: Literals, run: Run, item: Item) -> bool:
    """Whether an item is zero at the first size where a lower limit is positive, which is a common copying error."""
    return not literals.values[item.at] > 0 and item.size == run.series.first_nonzero > run.series.family.least
