"""Discrete populations that have names."""

import math
import operator
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from spcfactors.inputs.decimals import EXACT, to_decimal
from spcfactors.messages.errors import InputError
from spcfactors.numerics.discrete.population import Population, TooLongError

# A long support is cut where the weight has fallen this far below the mode's. Even a million
# draws then miss the cut part with probability 1 - 1e-18, far beyond the ten digits allowed.
_CUT = Decimal("1e-28")
_MODE_WEIGHT = 10**60
_MOST_EXACT_BITS, _MOST_EXACT_TRIALS, _MOST_EXACT_VALUES = 400_000, 20_000, 10_000


class Room(NamedTuple):
    """The limits on a population's number of values, before and after it is rounded to a gauge's resolution."""

    made: int
    read: int
    resolution: Decimal | None

    @property
    def step(self) -> Decimal | int:
        """The gap between the observations of a population of whole numbers."""
        return max(self.resolution or 1, 1)


def uniform(first: int, last: int, room: Room) -> Population:
    if last < first:
        raise InputError("uniform:A,B needs A to be at most B")
    if last - first >= room.made:
        raise TooLongError
    return Population(tuple(map(Decimal, range(first, last + 1))), (1,) * (last - first + 1))


def binomial(trials: int, p: Decimal, room: Room) -> Population:
    """The binomial population: exact if it fits, and otherwise without the far tails that no sample would show."""
    # Its exact weights are whole numbers whose length grows with N and with the digits of P.
    bits = trials * p.as_integer_ratio()[1].bit_length()
    if trials > _MOST_EXACT_TRIALS or bits > _MOST_EXACT_BITS or trials >= _MOST_EXACT_VALUES * room.step:
        mode = int(Fraction(p) * (trials + 1))
        return _by_ratio(lambda k: (trials - k) * p / ((k + 1) * EXACT.subtract(1, p)), mode, room.made)
    success, whole = p.as_integer_ratio()
    weights = [(whole - success) ** trials]
    for k in range(trials):
        weights.append(weights[-1] * (trials - k) * success // ((k + 1) * (whole - success)))
    return Population(tuple(map(Decimal, range(trials + 1))), tuple(weights))


def _by_ratio(ratio: Callable[[int], Decimal], mode: int, most: int, first: int = 0) -> Population:
    """Build a population outward from its mode. ratio(k) is p(k + 1)/p(k), and the value of k = 0 is `first`."""
    with localcontext(prec=50):
        # The mode's neighbours are kept however unlikely, since they make the whole variance.
        floor = _CUT * min(1, ratio(mode) or 1, 1 / ratio(mode - 1) if mode else 1)
        up, down = [Decimal(1)], [Decimal(1)]
        while (up[-1] > floor or len(up) < 3) and ratio(mode + len(up) - 1):
            up.append(up[-1] * ratio(mode + len(up) - 1))
            if len(up) > most:
                raise TooLongError
        while down[-1] > floor and len(down) <= mode:
            down.append(down[-1] / ratio(mode - len(down)))
            if len(up) + len(down) > most + 1:
                raise TooLongError
        # Each cut tail falls nearly geometrically; doubling covers a ratio that is still rising.
        omitted = Decimal(0)
        if ratio(mode + len(up) - 1):
            omitted += 2 * up[-1] / (1 - ratio(mode + len(up)))
        if len(down) <= mode:
            omitted += down[-1] / (1 - 1 / ratio(mode - len(down)))
        scale = _MODE_WEIGHT * _CUT / floor
        weights = tuple(max(1, int(weight * scale)) for weight in down[:0:-1] + up)
    start = first + mode - len(down) + 1
    return Population(tuple(map(Decimal, range(start, start + len(weights)))), weights, int(omitted * scale) + 1)


def poisson(mean: Decimal, room: Room) -> Population:
    return _by_ratio(lambda k: mean / (k + 1), int(mean), room.made)


def negative_binomial(successes: Decimal, p: Decimal, room: Room) -> Population:
    """The number of failures before that many successes."""
    mode = max(0, int((successes - 1) * (1 - p) / p))
    return _by_ratio(lambda k: (k + successes) * (1 - p) / (k + 1), mode, room.made)


def geometric(p: Decimal, room: Room) -> Population:
    """The number of trials up to and including the first success."""
    q = 1 - Fraction(p)

    def closed_cdf(n: int, r: int) -> Fraction:
        """The exact P(range of n <= r). Burr's sum over the smallest value is a geometric series."""
        return ((1 - q ** (r + 1)) ** n - (q - q ** (r + 1)) ** n) / (1 - q**n) if r >= 0 else Fraction(0)

    return replace(_by_ratio(lambda _: 1 - p, 0, room.made, first=1), closed_cdf=closed_cdf)


def hypergeometric(population: int, marked: int, draws: int, room: Room) -> Population:
    """The number of marked items among those drawn without replacement. Exact if it fits, as the binomial is."""
    if max(marked, draws) > population:
        raise InputError("hypergeometric needs MARKED and DRAWS to be at most POPULATION")
    first, last = max(0, marked + draws - population), min(marked, draws)

    def ratio(k: int) -> Fraction:
        return Fraction((marked - k) * (draws - k), (k + 1) * (population - marked - draws + k + 1))

    if (last - first) * population.bit_length() > _MOST_EXACT_BITS / 10 or last - first >= _MOST_EXACT_VALUES:
        mode = (marked + 1) * (draws + 1) // (population + 2) - first
        return _by_ratio(lambda k: +to_decimal(ratio(first + k)), mode, room.made, first)
    weights = accumulate(map(ratio, range(first, last)), operator.mul, initial=Fraction(1))
    return Population.of(zip(map(Decimal, range(first, last + 1)), weights, strict=True))


def gauged_normal(room: Room) -> Population:
    """A standard normal population that is centred on a graduation of the gauge and rounded to the nearest one."""
    from spcfactors.numerics.distributions.precise_special import normal_upper_tail
    from spcfactors.numerics.tools.precise_number import Precise, enclose

    if (resolution := room.resolution) is None:
        raise InputError("normal needs --resolution STEP, the gauge's step in units of sigma")
    count = math.ceil(Decimal("11.5") / resolution) + 1
    if 2 * count + 1 > room.read:
        raise InputError(f"normal would have over {room.read:,} distinct values; give a larger --resolution STEP")

    def beyond(k: int) -> int:
        bounds = enclose(lambda: normal_upper_tail(Precise.of(resolution) * (2 * k + 1) / 2), 160)
        assert isinstance(bounds, tuple)
        return int(EXACT.multiply(bounds[1], _MODE_WEIGHT**2))

    tails = [beyond(k) for k in range(count + 1)]
    side = [max(1, near - far) for near, far in pairwise(tails)]
    values = tuple(EXACT.multiply(resolution, k) for k in range(-count, count + 1))
    return Population(values, (*side[::-1], _MODE_WEIGHT**2 - 2 * tails[0], *side), 2 * tails[-1] + 2)
