"""Probability limits for counts: the tightest that leave at most a given tail beyond each."""

from fractions import Fraction

from spcfactors.numerics.charts.counts import Counts, Inside


def _is_at_most(counts: Counts, low: int, high: int | None, tail: Fraction) -> bool:
    """Whether P(low <= X <= high) is at most `tail`.

    The two may be equal, so a close call is made at high precision.
    """
    rough = counts.between(low, high)
    if abs(rough.value - float(tail)) > 2 * rough.error:
        return bool(rough.value < float(tail))
    from spcfactors.numerics.charts.precise_counts import between
    from spcfactors.numerics.tools.precise_number import enclose

    excess = enclose(lambda: between(counts, low, high) - tail, 1500)
    if isinstance(excess, Fraction):
        return excess <= 0
    if excess[0] <= 0 <= excess[1]:
        raise ArithmeticError("a tail cannot be told from alpha/2")
    return excess[1] < 0


def within_tails(counts: Counts, tail: Fraction) -> Inside:
    low, high = counts.rough_points(float(tail))
    low = next(k for k in (low + 1, low, low - 1) if _is_at_most(counts, 0, k - 1, tail))
    return Inside(low, next(k for k in (high - 1, high, high + 1) if _is_at_most(counts, k + 1, None, tail)))
