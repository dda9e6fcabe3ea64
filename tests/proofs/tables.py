"""The tables that the prover knows, and the true value of each of their cells."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from flint import arb, ctx

from tests.proofs import enclosures
from tests.proofs.cells import NUMBER, CannotProve, Cell
from tests.proofs.deciding import Value
from tests.proofs.enclosures import Phi, ball

# The weight of each value of a discrete population, by the population's name.
Populations = Mapping[str, Mapping[Fraction, Fraction]]
HALF = Fraction(1, 2)


def _key(cell: Cell, key: str, is_valid: Callable[[Fraction], bool] = lambda _: True) -> Fraction:
    text = cell.keys.get(key, "")
    if not NUMBER.fullmatch(text) or not is_valid(Fraction(text)):
        raise CannotProve(f"{key} is {text!r}, which the prover does not cover")
    return Fraction(text)


def _size(cell: Cell) -> int:
    return int(_key(cell, "n", lambda n: n.denominator == 1 and n >= 2))


def _probability(cell: Cell) -> Fraction:
    return _key(cell, "p", lambda p: 0 < p < 1)


@cache
def _at_precision(bits: int, enclosure: Callable[..., arb], *arguments: object) -> arb:
    return enclosure(*arguments)


def _once(enclosure: Callable[..., arb], *arguments: object) -> arb:
    return _at_precision(ctx.prec, enclosure, *arguments)


def _enclosed(enclosure: Callable[..., arb], *arguments: object) -> Value:
    return lambda x: _once(enclosure, *arguments) - ball(x)


def _exactly(value: Fraction) -> Value:
    return lambda x: value - x


def _d2(n: int) -> arb:
    return _once(enclosures.range_mean, n)


def _d3(n: int) -> arb:
    return (_once(enclosures.range_mean_square, n) - _d2(n) ** 2).sqrt()


def _c5(n: int) -> arb:
    return (1 - enclosures.c4(n) ** 2).sqrt()


FACTORS: dict[str, Callable[[int], arb]] = {
    "A": lambda n: 3 / arb(n).sqrt(),
    "A2": lambda n: 3 / (_d2(n) * arb(n).sqrt()),
    "A3": lambda n: 3 / (enclosures.c4(n) * arb(n).sqrt()),
    "c4": enclosures.c4,
    "1/c4": lambda n: 1 / enclosures.c4(n),
    "B3": lambda n: 1 - 3 * _c5(n) / enclosures.c4(n),
    "B4": lambda n: 1 + 3 * _c5(n) / enclosures.c4(n),
    "B5": lambda n: enclosures.c4(n) - 3 * _c5(n),
    "B6": lambda n: enclosures.c4(n) + 3 * _c5(n),
    "d2": _d2,
    "1/d2": lambda n: 1 / _d2(n),
    "d3": _d3,
    "D1": lambda n: _d2(n) - 3 * _d3(n),
    "D2": lambda n: _d2(n) + 3 * _d3(n),
    "D3": lambda n: 1 - 3 * _d3(n) / _d2(n),
    "D4": lambda n: 1 + 3 * _d3(n) / _d2(n),
}
# A lower limit whose formula is negative is zero, and is printed as a bare 0.
LOWER_LIMITS = ("B3", "B5", "D1", "D3")


def _factor(cell: Cell, _: Populations) -> Value:
    n = _size(cell)
    if cell.name == "A" and math.isqrt(n) ** 2 == n:
        return _exactly(Fraction(3, math.isqrt(n)))
    formula = _enclosed(FACTORS[cell.name], n)
    if cell.name in LOWER_LIMITS:
        return lambda x: formula(x) if x > 0 else -x
    return formula


def _range_cdf(cell: Cell, _: Populations) -> Value:
    n, w = _size(cell), _key(cell, "w")
    return _enclosed(enclosures.range_cdf, n, w) if w > 0 else _exactly(Fraction(0))


# A cdf rises, so a percentage point exceeds x exactly when the cdf at x is below p.
def _range_point(cell: Cell, _: Populations) -> Value:
    n = _size(cell)
    if cell.name == "mean":
        return _enclosed(enclosures.range_mean, n)
    p = _probability(cell)
    return lambda x: ball(p) - enclosures.range_cdf(n, x) if x > 0 else p


def _t_point(cell: Cell, p: Fraction) -> Value:
    if cell.keys.get("df", "inf") == "inf":
        return lambda x: ball(p) - Phi(ball(x))
    df = _key(cell, "df", lambda df: df >= 1)
    return lambda x: ball(p) - enclosures.t_cdf(df, x)


def _lower_point(cell: Cell, _: Populations) -> Value:
    return _t_point(cell, _probability(cell))


def _upper_point(cell: Cell, _: Populations) -> Value:
    return _t_point(cell, 1 - _probability(cell))


def _normal_cdf(cell: Cell, _: Populations) -> Value:
    z = _key(cell, "z")
    return (lambda x: Phi(ball(z)) - ball(x)) if z else _exactly(HALF)


def _normal_from_zero(cell: Cell, _: Populations) -> Value:
    z = _key(cell, "z", lambda z: z >= 0)
    return lambda x: Phi(ball(z)) - ball(x + HALF)


def _king(cell: Cell, _: Populations) -> Value:
    m = int(_key(cell, "m", lambda m: m in (2, 3, 4)))
    return _enclosed(enclosures.king_beta0, m, _size(cell), _key(cell, "theta"))


def _discrete_range(cell: Cell, populations: Populations) -> Value:
    name = cell.keys.get("population", next(iter(populations)) if len(populations) == 1 else "")
    if name not in populations:
        raise CannotProve("give its population with --population")
    weights, n, r = populations[name], _size(cell), _key(cell, "R")
    below = Fraction(0) if cell.name == "cdf" else enclosures.discrete_range_cdf(weights, n, r, is_strict=True)
    return _exactly(enclosures.discrete_range_cdf(weights, n, r, is_strict=False) - below)


class Table(NamedTuple):
    description: str
    keys: set[str]
    # The value columns that can be proved. A wide table of one value column leaves its name out.
    names: tuple[str, ...]
    value: Callable[[Cell, Populations], Value]


# Where two tables have the same header, the first is assumed.
TABLES = {
    "factors": Table("the classic factors for normal samples, at three sigmas", {"n"}, (*FACTORS,), _factor),
    "range-cdf": Table("the cdf of the range of normal samples", {"n", "w"}, ("", "cdf"), _range_cdf),
    "percentiles": Table(
        "the percentage points and mean of the range of normal samples", {"n", "p"}, ("", "value", "mean"), _range_point
    ),
    "t": Table("Student's t, with p as the lower tail", {"df", "p"}, ("", "value"), _lower_point),
    "t-upper": Table("Student's t, with p as the upper tail", {"df", "p"}, ("", "value"), _upper_point),
    "z": Table("the percentage points of the normal distribution", {"p"}, ("value",), _lower_point),
    "normal-cdf": Table("the normal cdf", {"z"}, ("", "cdf"), _normal_cdf),
    "normal-from-zero": Table("the normal area from 0 to z", {"z"}, ("", "from_zero"), _normal_from_zero),
    "king": Table("King's beta0, at three sigmas", {"m", "n", "theta"}, ("", "beta0"), _king),
    "discrete-range": Table(
        "the range of a discrete population", {"population", "n", "R"}, ("", "pmf", "cdf"), _discrete_range
    ),
}
