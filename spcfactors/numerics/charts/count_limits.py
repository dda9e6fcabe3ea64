"""Probability limits for counts: the tightest that leave at most a given tail beyond each."""

from fractions import Fraction

from spcfactors.numerics.charts.counts import Counts, Inside


def is_at_most(counts: Counts, low: int, high: int | None, tail: Fraction) -> bool:
    """Whether P(low <= X <= high) is at most `tail`.

    The two may be equal, so a close call is made at high precision.
    """
    rough = counts.between(low, high)
    if abs(rough.value - float(tail)) > 2 * rough.error:
        return bool(rough.value < float(tail))
    from spcfactors.numerics.charts.precise_counts import between
    from spcfactors.numerics.tools.precise_number import enclose

    for bits in (100, 1500):
        excess = enclose(lambda: between(counts, low, high) - tail, bits)
        if isinstance(excess, Fraction):
            return excess <= 0
        if not excess[0] <= 0 <= excess[1]:
            return excess[1] < 0
    raise ArithmeticError("a probability is too close to its bound to be compared with it")


def lower_limit(counts: Counts, tail: Fraction) -> int:
    """The greatest count that leaves at most `tail` below it."""
    low = counts.rough_points(float(tail)).low
    while not is_at_most(counts, 0, low - 1, tail):
        low -= 1
    while is_at_most(counts, 0, low, tail):
        low += 1
    return low


def upper_limit(counts: Counts, tail: Fraction) -> int:
    """The smallest count that leaves at most `tail` above it."""
    high = counts.rough_points(float(tail)).high
    while not is_at_most(counts, high + 1, None, tail):
        high += 1
    while is_at_most(counts, high, None, tail):
        high -= 1
    return high


def within_tails(counts: Counts, tail: Fraction) -> Inside:
    return Inside(lower_limit(counts, tail), upper_limit(counts, tail))
