"""The mean, variance, skewness and kurtosis of anything."""

from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from spcfactors.numerics.tools.arrays import Floats
from spcfactors.numerics.tools.number import Number

N = TypeVar("N", bound=Number, covariant=True)
M = TypeVar("M", bound=Number)
R = TypeVar("R", Fraction, Number)


class Moments(NamedTuple, Generic[N]):
    mean: N
    variance: N
    skewness: N
    kurtosis: N


def from_central(mean: M, second: M, third: M, fourth: M) -> Moments[M]:
    return Moments(mean, second, third / (second * second.sqrt()), fourth / (second * second))


def weighted_moments(x: Floats, weights: Floats) -> Floats:
    """The mean and the next three central moments of x under each row of unnormalised weights."""
    weights = weights / weights.sum(-1, keepdims=True)
    mean = (weights * x).sum(-1)
    gap = x - mean[..., None]
    square = gap * gap * weights
    return np.array([mean, square.sum(-1), (square * gap).sum(-1), (square * gap * gap).sum(-1)])


def central_from_raw(m1: R, m2: R, m3: R, m4: R) -> tuple[R, R, R]:
    """The second to fourth central moments, from the moments about any point."""
    square = m1 * m1
    return m2 - square, m3 - 3 * m1 * m2 + 2 * square * m1, m4 - 4 * m1 * m3 + 6 * square * m2 - 3 * square * square
