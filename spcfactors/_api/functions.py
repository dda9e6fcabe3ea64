"""The public Python functions. Each takes numbers or arrays, which broadcast, and returns the same."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spcfactors.catalogue.factors import FACTORS, SETS, Trait, limit_size, select
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import shortened, to_decimal
from spcfactors.messages.errors import InputError
from spcfactors.numerics.charts.limits import Limits
from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.ranges import normal_range
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats, Ints

Real: TypeAlias = float | Decimal | Fraction
Reals: TypeAlias = ArrayLike | Real | Sequence[Real]
Result: TypeAlias = float | NDArray[np.float64]


def _typed(value: object, name: str) -> Decimal:
    """Convert an argument to the decimal that the caller wrote. Text that spells a number counts as one."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    try:
        if isinstance(value, Fraction):
            number = to_decimal(value)
        elif isinstance(value, Decimal | int):
            number = Decimal(value)
        elif isinstance(value, complex | np.complexfloating):
            raise TypeError
        else:
            number = Decimal(repr(float(value)))  # type: ignore[arg-type]
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a real number, not {shortened(repr(value))}") from None
    if number.is_nan():
        raise InputError(f"{name} is NaN")
    return number


def _array(value: object, name: str) -> NDArray[Any]:
    """Convert an argument to an array of doubles, or of Decimals where it may hold more than doubles do."""
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number or a rectangular array of numbers") from None
    if array.dtype.kind in "biuf":
        if np.isnan(array).any():
            raise InputError(f"{name} is NaN")
        return array.astype(float)
    if array.dtype.kind not in "OUS":
        raise InputError(f"{name} must be real numbers, not {array.dtype}")
    return np.array([_typed(item, name) for item in array.ravel().tolist()], dtype=object).reshape(array.shape)


def _whole(values: NDArray[Any], domain: domains.Whole) -> Ints:
    if values.dtype == object:
        return np.array([domain(value) for value in values], dtype=np.int64)
    for value in values[~((values >= domain.least) & (values <= domain.most) & (values % 1 == 0))][:1]:
        domain(_typed(value, domain.what).normalize())
    return values.astype(np.int64)


def _broadcast(n: object, other: NDArray[Any], function: Callable[[Ints, NDArray[Any]], Approx]) -> Result:
    """Apply a function of sizes and one other array, and give its values the shape that the arguments broadcast to."""
    sizes, others = np.broadcast_arrays(_array(n, "n"), other)
    if not sizes.size:
        return np.zeros(sizes.shape)
    with np.errstate(all="ignore"):
        found = function(_whole(sizes.ravel(), domains.sample_size), others.ravel()).value
    values = np.array(np.broadcast_to(found, sizes.size), dtype=np.float64).reshape(sizes.shape)
    return values if values.ndim else float(values)


def factor(
    name: str, n: Reals, *, sigmas: Real | None = None, alpha: Real | None = None, m: Reals | None = None
) -> Result:
    """Any column of `spcfactors factors --list`, for a normal population, unrounded.

    Limits are at `sigmas` (by default 3), or have false-alarm probability `alpha`. The gauge
    and short-run columns need `m`, the number of subgroups.
    """
    if not isinstance(name, str):
        raise InputError(f"the first argument is the name of a column, such as 'd2', not {shortened(repr(name))}")
    if name in SETS:
        raise InputError(f"{name} is a set; name one of its columns: {', '.join(SETS[name])}")
    (entry,) = select([name])
    if sigmas is not None and alpha is not None:
        raise InputError("sigmas and alpha both set the limits; give one of them")
    if sigmas is not None and Trait.ALPHA_ONLY in entry.traits:
        raise InputError(f"{name} is a probability limit; give alpha, not sigmas")
    if (Trait.NEEDS_M in entry.traits) != (m is not None):
        raise InputError(f"{name} needs m, the number of subgroups" if m is None else f"{name} takes no m")
    k = domains.sigmas(_typed(3 if sigmas is None else sigmas, "sigmas"))
    level = None if alpha is None else domains.probability(_typed(alpha, "alpha"))

    def evaluate(sizes: Ints, subgroups: NDArray[Any]) -> Approx:
        limit_size(entry, int(sizes.max()))
        counts = Approx.within(_whole(subgroups, domains.subgroups_averaged))
        return Approx.of(FACTORS[name].formula(Limits(FastStatistics(sizes), k, level, counts)))

    return _broadcast(n, _array(1 if m is None else m, "m"), evaluate)


def c4(n: Reals) -> Result:
    """The mean of the sd (divisor n - 1) of n normal observations, in units of sigma."""
    return factor("c4", n)


def d2(n: Reals) -> Result:
    """The mean of the range of n normal observations, in units of sigma."""
    return factor("d2", n)


def d3(n: Reals) -> Result:
    """The sd of the range of n normal observations, in units of sigma."""
    return factor("d3", n)


def _of_width(w: Reals, n: Reals, function: Callable[[Ints, Floats], Approx], if_negative: int) -> Result:
    def evaluate(sizes: Ints, typed: NDArray[Any]) -> Approx:
        widths = typed.astype(float)
        found = function(sizes, np.clip(widths, 0, 1e6)).where(widths >= 0, if_negative)
        # A value smaller than its own error has underflowed.
        return found.where(found.value > found.error, 0)

    return _broadcast(n, _array(w, "w"), evaluate)


def range_cdf(w: Reals, n: Reals) -> Result:
    """P(W <= w), where W is the range of n standard normal observations."""
    return _of_width(w, n, normal_range.cdf, 0)


def range_sf(w: Reals, n: Reals) -> Result:
    """P(W > w), accurate however small it is, down to 1e-290, below which it is 0."""
    return _of_width(w, n, normal_range.sf, 1)


def range_pdf(w: Reals, n: Reals) -> Result:
    """The density of W at w."""
    return _of_width(w, n, normal_range.pdf, 0)


def range_quantile(p: Reals, n: Reals, *, upper: bool = False) -> Result:
    """The w with P(W <= w) = p, or with P(W > w) = p if `upper`."""
    if not isinstance(upper, int | np.integer | np.bool_) or upper not in (0, 1):
        raise InputError(f"upper must be True or False, not {shortened(repr(upper))}")

    def evaluate(sizes: Ints, probabilities: NDArray[Any]) -> Approx:
        distinct, cell = np.unique(probabilities, return_inverse=True)
        levels = Probabilities.of([domains.probability(_typed(level, "p")) for level in distinct], bool(upper))[cell]
        return normal_range.quantile(sizes, levels.tail, levels.upper)

    return _broadcast(n, _array(p, "p"), evaluate)
