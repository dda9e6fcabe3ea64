"""The probabilities of `counts`, exactly where that is cheap and in Arb elsewhere."""

from collections.abc import Callable
from fractions import Fraction
from math import comb

from flint import arb, ctx

from spcfactors.numerics.charts.counts import Counts, LotCounts
from spcfactors.numerics.tools.precise_number import Precise

# An exact sum with a denominator of up to so many bits takes under a tenth of a second.
_MOST_EXACT_BITS = 20_000


def _exactly(n: int, p: Fraction, low: int, high: int) -> Fraction:
    hit, miss = p.numerator, p.denominator - p.numerator
    term, total = comb(n, low) * hit**low * miss ** (n - low), 0
    for k in range(low, high + 1):
        total += term
        term = term * (n - k) * hit // ((k + 1) * miss)
    return Fraction(total, p.denominator**n)


def _exactly_from_lot(counts: LotCounts, low: int, high: int) -> Fraction:
    # The sample and the nonconforming units may change roles, and the one nearer to none or all gives the shorter
    # numbers.
    few, many = sorted((counts.trials, counts.bad), key=lambda size: min(size, counts.lot - size))
    term, total = comb(many, low) * comb(counts.lot - many, few - low), 0
    for k in range(low, high + 1):
        total += term
        term = term * (many - k) * (few - k) // ((k + 1) * (counts.lot - many - few + k + 1))
    return Fraction(total, comb(counts.lot, few))


def _log_choose(n: int, k: int) -> arb:
    return arb(n + 1).lgamma() - arb(k + 1).lgamma() - arb(n - k + 1).lgamma()


def _term_and_ratios(counts: Counts, start: int) -> tuple[arb, Callable[[int], arb]]:
    """The logarithm of P(X = start), and the function from k to P(X = k) / P(X = k - 1)."""
    if isinstance(counts, LotCounts):
        size, lot, bad = counts.trials, counts.lot, counts.bad
        log_term = _log_choose(bad, start) + _log_choose(lot - bad, size - start) - _log_choose(lot, size)
        return log_term, lambda k: arb((bad + 1 - k) * (size + 1 - k)) / (k * (lot - bad - size + k))
    if (n := counts.trials) is None:
        mean = Precise(counts.mean).ball
        return start * mean.log() - mean - arb(start + 1).lgamma(), lambda k: mean / k
    odds, miss = Precise(counts.mean / (n - counts.mean)).ball, Precise(1 - counts.mean / n).ball
    return _log_choose(n, start) + start * odds.log() + n * miss.log(), lambda k: odds * (n + 1 - k) / k


def _in_arb(counts: Counts, low: int, high: int | None) -> arb:
    """Sum P(low <= X <= high) outward from the likeliest count.

    The ratios of the terms only fall, so a geometric series bounds the rest.
    """
    start = max(low, counts.mode if high is None else min(counts.mode, high))
    log_first, ratio_at = _term_and_ratios(counts, start)
    total, small = arb(1), arb(2) ** -ctx.prec
    for step, end in ((-1, low), (1, high)):
        term, k = arb(1), start
        while k != end:
            ratio = ratio_at(max(k, k + step)) ** step
            term, k = term * ratio, k + step
            total += term
            if term < small and ratio < 1:
                total += arb(0, (term / (1 - ratio)).upper())
                break
    return total * log_first.exp()


def _is_one_half(counts: Counts, low: int, high: int) -> bool:
    """Whether the counts are just one side of a symmetric distribution. That is an exact tie at any size."""
    is_symmetric = 2 * counts.mean == counts.trials or (isinstance(counts, LotCounts) and 2 * counts.mean == counts.bad)
    least, most = counts.support
    is_lower_side = low == least and 2 * high + 1 == 2 * counts.mean
    is_upper_side = high == most and 2 * low - 1 == 2 * counts.mean
    return is_symmetric and (is_lower_side or is_upper_side)


def between(counts: Counts, low: int, high: int | None) -> Precise:
    """The probability that the count is from `low` to `high`."""
    (least, most), n = counts.support, counts.trials
    low = max(low, least)
    if most is not None:
        high = most if high is None else min(high, most)
    if high is not None and high < low:
        return Precise.of(0)
    if n is None or high is None:
        return Precise(_in_arb(counts, low, high))
    if not counts.variance or (low, high) == (least, most):
        return Precise.of(int(low <= counts.mode <= high))
    if _is_one_half(counts, low, high):
        return Precise.of(Fraction(1, 2))
    if isinstance(counts, LotCounts):
        shorter = min(n, counts.bad, counts.lot - n, counts.lot - counts.bad)
        if shorter * counts.lot.bit_length() <= _MOST_EXACT_BITS:
            return Precise(_exactly_from_lot(counts, low, high))
    elif n * (counts.mean / n).denominator.bit_length() <= _MOST_EXACT_BITS:
        return Precise(_exactly(n, counts.mean / n, low, high))
    return Precise(_in_arb(counts, low, high))
