"""Single sampling plans: take n parts, and accept the lot if at most c of them are nonconforming."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from spcfactors.numerics.charts.count_limits import is_at_most, upper_limit
from spcfactors.numerics.charts.counts import Counts, LotCounts

# From a sample size to the count of nonconforming units in such a sample.
Source = Callable[[int], Counts]


class SamplingPlan(NamedTuple):
    n: int
    accept: int


def source(rate: Fraction, lot: int | None, nonconforming: int = 0) -> Source:
    """Return the source of a sample: a process with this rate, or a lot with this number of nonconforming units."""
    if lot is None:
        return lambda n: Counts(n * rate, n)
    return lambda n: LotCounts.of(n, lot, nonconforming)


def _first(holds: Callable[[int], bool], least: int, most: int) -> int:
    """Find by search the smallest n from `least` at which a condition holds, or return most + 1.

    The condition must then hold at every larger n.
    """
    short, stride = least - 1, 1
    while (ample := min(short + stride, most + 1)) <= most and not holds(ample):
        short, stride = ample, 4 * stride
    while ample - short > 1:
        middle = (short + ample) // 2
        short, ample = (short, middle) if holds(middle) else (middle, ample)
    return ample


def _may_do(good: Counts, bad: Counts, alpha: Fraction, beta: Fraction) -> bool:
    """Whether a sample of this size might meet both risks. False means that not even a randomised test does.

    By the Neyman-Pearson lemma that test is the most powerful, and a larger sample makes it no worse.
    """
    edge = good.rough_points(float(alpha)).high
    accepted_at_edge = (good.between(edge, None) - alpha) / good.between(edge, edge)
    least_risk = bad.between(0, edge - 1) + accepted_at_edge * bad.between(edge, edge)
    return not least_risk.value - 2 * least_risk.error > float(beta)


def smallest_plan(good: Source, bad: Source, alpha: Fraction, beta: Fraction, most: int) -> SamplingPlan | None:
    """The plan with the smallest n up to `most`, and then the smallest c, that has both risks. None if there is none.

    It rejects `good` at most alpha of the time, and accepts `bad` at most beta. A plan at n does not imply one at
    n + 1, so n and c take turns: each rises to the least that the other allows, and so neither passes the answer.
    """
    n = _first(lambda size: _may_do(good(size), bad(size), alpha, beta), 1, most)
    while n <= most:
        accept = upper_limit(good(n), alpha)

        def is_strict(size: int, accept: int = accept) -> bool:
            return is_at_most(bad(size), 0, accept, beta)

        if (enough := _first(is_strict, n, most)) == n:
            return SamplingPlan(n, accept)
        n = enough
    return None
