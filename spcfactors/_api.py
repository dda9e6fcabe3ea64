"""The public Python functions. Each takes numbers or arrays, which broadcast, and returns the same."""

from collections.abc import Callable
from decimal import Decimal
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spcfactors import domains
from spcfactors.catalogue.factors import FACTORS, SETS, Trait, limit_size, select
from spcfactors.errors import InputError
from spcfactors.numerics.charts.limits import Limits
from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.ranges import normal_range
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats, Ints

Result: TypeAlias = float | NDArray[np.float64]


def _typed(value: float) -> Decimal:
    """The decimal that the caller wrote."""
    if np.isnan(value):
        raise InputError("an argument is NaN")
    return Decimal(repr(float(value)))


def _whole(values: Floats, domain: domains.Whole) -> Ints:
    for value in values[~((values >= domain.least) & (values <= domain.most) & (values % 1 == 0))][:1]:
        domain(_typed(value).normalize())
    return values.astype(np.int64)


def _broadcast(n: ArrayLike, other: ArrayLike, function: Callable[[Ints, Floats], Approx]) -> Result:
    sizes, others = np.broadcast_arrays(np.asarray(n, dtype=float), np.asarray(other, dtype=float))
    if not sizes.size:
        return np.zeros(sizes.shape)
    with np.errstate(all="ignore"):
        found = function(_whole(sizes.ravel(), domains.sample_size), others.ravel()).value
    values = np.array(np.broadcast_to(found, sizes.size), dtype=np.float64).reshape(sizes.shape)
    return values if values.ndim else float(values)


def factor(
    name: str, n: ArrayLike, *, sigmas: float | None = None, alpha: float | None = None, m: ArrayLike | None = None
) -> Result:
    """Any column of `spcfactors factors --list`, for a normal population, unrounded.

    Limits are at `sigmas` (by default 3), or have false-alarm probability `alpha`. The gauge
    columns need `m`, the number of subgroups.
    """
    if name in SETS:
        raise InputError(f"{name} is a set; name one of its columns: {', '.join(SETS[name])}")
    (entry,) = select([name])
    if sigmas is not None and alpha is not None:
        raise InputError("sigmas and alpha both set the limits; give one of them")
    if (Trait.NEEDS_M in entry.traits) != (m is not None):
        raise InputError("m is needed for d2star and d2star_df, and for nothing else")
    k = domains.sigmas(_typed(3 if sigmas is None else sigmas))
    level = None if alpha is None else domains.probability(_typed(alpha))

    def evaluate(sizes: Ints, subgroups: Floats) -> Approx:
        limit_size(entry, int(sizes.max()))
        counts = Approx.within(_whole(subgroups, domains.subgroups_averaged))
        return Approx.of(FACTORS[name].formula(Limits(FastStatistics(sizes), k, level, counts)))

    return _broadcast(n, 1 if m is None else m, evaluate)


def c4(n: ArrayLike) -> Result:
    """The mean of the sd (divisor n - 1) of n normal observations, in units of sigma."""
    return factor("c4", n)


def d2(n: ArrayLike) -> Result:
    """The mean of the range of n normal observations, in units of sigma."""
    return factor("d2", n)


def d3(n: ArrayLike) -> Result:
    """The sd of the range of n normal observations, in units of sigma."""
    return factor("d3", n)


def _of_width(w: ArrayLike, n: ArrayLike, function: Callable[[Ints, Floats], Approx], if_negative: int) -> Result:
    def evaluate(sizes: Ints, widths: Floats) -> Approx:
        _typed(widths.max())
        found = function(sizes, np.clip(widths, 0, 1e6)).where(widths >= 0, if_negative)
        # A value smaller than its own error has underflowed.
        return found.where(found.value > found.error, 0)

    return _broadcast(n, w, evaluate)


def range_cdf(w: ArrayLike, n: ArrayLike) -> Result:
    """P(W <= w), where W is the range of n standard normal observations."""
    return _of_width(w, n, normal_range.cdf, 0)


def range_sf(w: ArrayLike, n: ArrayLike) -> Result:
    """P(W > w), accurate however small it is, down to 1e-290, below which it is 0."""
    return _of_width(w, n, normal_range.sf, 1)


def range_pdf(w: ArrayLike, n: ArrayLike) -> Result:
    """The density of W at w."""
    return _of_width(w, n, normal_range.pdf, 0)


def range_quantile(p: ArrayLike, n: ArrayLike, *, upper: bool = False) -> Result:
    """The w with P(W <= w) = p, or with P(W > w) = p if `upper`."""

    def evaluate(sizes: Ints, probabilities: Floats) -> Approx:
        distinct, cell = np.unique(probabilities, return_inverse=True)
        levels = Probabilities.of([domains.probability(_typed(level)) for level in distinct], upper)[cell]
        return normal_range.quantile(sizes, levels.tail, levels.upper)

    return _broadcast(n, p, evaluate)
