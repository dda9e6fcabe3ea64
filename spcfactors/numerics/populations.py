"""Discrete populations, held as exact decimal values and whole-number weights."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Self

from spcfactors.decimals import EXACT

# An infinite support is cut where the weight has fallen this far below the mode's. Even a million
# draws then miss the cut part with probability 1 - 1e-18, far beyond the ten digits allowed.
_CUT = Decimal("1e-28")
_MODE_WEIGHT = 10**60


class TooLongError(ValueError):
    """A named distribution has more points that matter than the caller allows."""


@dataclass(frozen=True)
class Population:
    values: tuple[Decimal, ...]
    weights: tuple[int, ...]
    # An upper bound on the weight cut from the ends of an infinite support.
    omitted: int = 0
    # P(range of n draws <= so many steps), for an infinite support where that is rational.
    closed_cdf: Callable[[int, int], Fraction] | None = None

    @classmethod
    def of(cls, pairs: Iterable[tuple[Decimal, Fraction | int]]) -> Self:
        """Sort the values, merge repeats and drop those that never occur."""
        merged: dict[Decimal, Fraction | int] = {}
        for value, weight in pairs:
            merged[value] = merged.get(value, 0) + weight
        values = sorted(value for value, weight in merged.items() if weight)
        scale = math.lcm(*(merged[value].denominator for value in values))
        return cls(tuple(values), tuple(int(merged[value] * scale) for value in values))

    @cached_property
    def total(self) -> int:
        return sum(self.weights)

    @cached_property
    def lattice(self) -> tuple[Decimal, list[int]]:
        """The largest step that measures every gap, and each value's count of steps from the least."""
        exponent = min(int(value.normalize(EXACT).as_tuple().exponent) for value in self.values)
        offsets = [int(EXACT.subtract(value, self.values[0]).scaleb(-exponent, EXACT)) for value in self.values]
        common = math.gcd(*offsets) or 1
        return Decimal(common).scaleb(exponent, EXACT).normalize(EXACT), [offset // common for offset in offsets]

    @cached_property
    def central_moments(self) -> tuple[Fraction, Fraction, Fraction, Fraction]:
        """The mean and the next three central moments."""
        step, offsets = self.lattice
        m1, m2, m3, m4 = (
            Fraction(step) ** k
            * Fraction(sum(w * x**k for x, w in zip(offsets, self.weights, strict=True)), self.total)
            for k in (1, 2, 3, 4)
        )
        fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
        return Fraction(self.values[0]) + m1, m2 - m1**2, m3 - 3 * m1 * m2 + 2 * m1**3, fourth

    def read_to(self, resolution: Decimal) -> Self:
        """As a gauge would: to the nearest multiple of the resolution, halves upward."""
        counts: Counter[Decimal] = Counter()
        top, bottom = resolution.as_integer_ratio()
        for value, weight in zip(self.values, self.weights, strict=True):
            a, b = value.as_integer_ratio()
            counts[EXACT.multiply(resolution, (2 * a * bottom + b * top) // (2 * b * top))] += weight
        return replace(self.of(counts.items()), omitted=self.omitted)


def uniform(first: int, last: int) -> Population:
    return Population(tuple(map(Decimal, range(first, last + 1))), (1,) * (last - first + 1))


def binomial(trials: int, p: Decimal) -> Population:
    success, whole = p.as_integer_ratio()
    weights = [(whole - success) ** trials]
    for k in range(trials):
        weights.append(weights[-1] * (trials - k) * success // ((k + 1) * (whole - success)))
    return Population(tuple(map(Decimal, range(trials + 1))), tuple(weights))


def _by_ratio(ratio: Callable[[int], Decimal], mode: int, most: int, first: int = 0) -> Population:
    """Walk out from the mode; ratio(k) is p(k + 1)/p(k), and the value of k = 0 is `first`."""
    with localcontext(prec=50):
        up, down = [Decimal(1)], [Decimal(1)]
        while up[-1] > _CUT * min(up[:2]) or len(up) < 3:
            up.append(up[-1] * ratio(mode + len(up) - 1))
            if len(up) > most:
                raise TooLongError
        while down[-1] > _CUT and len(down) <= mode:
            down.append(down[-1] / ratio(mode - len(down)))
        # Each cut tail falls nearly geometrically; doubling covers a ratio that is still rising.
        omitted = 2 * up[-1] / (1 - ratio(mode + len(up)))
        if len(down) <= mode:
            omitted += down[-1] / (1 - 1 / ratio(mode - len(down)))
        scale = _MODE_WEIGHT / min(up[:2])
        weights = tuple(max(1, int(weight * scale)) for weight in down[:0:-1] + up)
    start = first + mode - len(down) + 1
    return Population(tuple(map(Decimal, range(start, start + len(weights)))), weights, int(omitted * scale) + 1)


def poisson(mean: Decimal, most: int) -> Population:
    return _by_ratio(lambda k: mean / (k + 1), int(mean), most)


def negative_binomial(successes: Decimal, p: Decimal, most: int) -> Population:
    """The number of failures before that many successes."""
    mode = max(0, int((successes - 1) * (1 - p) / p))
    return _by_ratio(lambda k: (k + successes) * (1 - p) / (k + 1), mode, most)


def geometric(p: Decimal, most: int) -> Population:
    """The number of trials up to and including the first success."""
    q = 1 - Fraction(p)

    def closed_cdf(n: int, r: int) -> Fraction:
        """Burr's sum over the least value is a geometric series."""
        return ((1 - q ** (r + 1)) ** n - (q - q ** (r + 1)) ** n) / (1 - q**n) if r >= 0 else Fraction(0)

    return replace(_by_ratio(lambda _: 1 - p, 0, most, first=1), closed_cdf=closed_cdf)


def gauged_normal(resolution: Decimal, most: int) -> Population:
    """A standard normal process, centred on a graduation and read to the nearest one."""
    from spcfactors.numerics.precise.number import Precise, enclose
    from spcfactors.numerics.precise.samples import normal_upper_tail

    count = math.ceil(Decimal("11.5") / resolution) + 1
    if 2 * count + 1 > most:
        raise TooLongError

    def beyond(k: int) -> int:
        bounds = enclose(lambda: normal_upper_tail(Precise.of(resolution) * (2 * k + 1) / 2), 160)
        assert isinstance(bounds, tuple)
        return int(EXACT.multiply(bounds[1], _MODE_WEIGHT**2))

    tails = [beyond(k) for k in range(count + 1)]
    side = [max(1, near - far) for near, far in pairwise(tails)]
    values = tuple(EXACT.multiply(resolution, k) for k in range(-count, count + 1))
    return Population(values, (*side[::-1], _MODE_WEIGHT**2 - 2 * tails[0], *side), 2 * tails[-1] + 2)
