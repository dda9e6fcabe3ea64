"""The probabilities of `counts`, exactly where that is cheap and in Arb elsewhere."""

from fractions import Fraction
from math import comb

from flint import arb, ctx

from spcfactors.numerics.charts.counts import Counts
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


def _in_arb(counts: Counts, low: int, high: int | None) -> arb:
    """Sum P(low <= X <= high) outward from the likeliest count.

    The ratios of the terms only fall, so a geometric series bounds the rest.
    """
    n, mean = counts.trials, Precise(counts.mean).ball
    start = max(low, counts.mode if high is None else min(counts.mode, high))
    log_first = -arb(start + 1).lgamma()
    if n is None:
        odds, log_first = mean, log_first + start * mean.log() - mean
    else:
        odds, miss = Precise(counts.mean / (n - counts.mean)).ball, Precise(1 - counts.mean / n).ball
        log_first += arb(n + 1).lgamma() - arb(n - start + 1).lgamma() + start * odds.log() + n * miss.log()
    total, small = arb(1), arb(2) ** -ctx.prec
    for step, end in ((-1, low), (1, high)):
        term, k = arb(1), start
        while k != end:
            upper = max(k, k + step)
            ratio = (odds * (1 if n is None else n + 1 - upper) / upper) ** step
            term, k = term * ratio, k + step
            total += term
            if term < small and ratio < 1:
                total += arb(0, (term / (1 - ratio)).upper())
                break
    return total * log_first.exp()


def between(counts: Counts, low: int, high: int | None) -> Precise:
    n = counts.trials
    if n is not None:
        high = n if high is None else min(high, n)
    if high is not None and high < low:
        return Precise.of(0)
    if n is None or high is None:
        return Precise(_in_arb(counts, low, high))
    p = counts.mean / n
    if p == 1 or (low, high) == (0, n):
        return Precise.of(int(high == n))
    if n * p.denominator.bit_length() <= _MOST_EXACT_BITS:
        return Precise(_exactly(n, p, low, high))
    return Precise(_in_arb(counts, low, high))
