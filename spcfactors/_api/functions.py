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
    """A control-chart factor for samples of n normal observations.

    For example, A2 = k / (d2 sqrt(n)) and D4 = 1 + k d3 / d2, for limits at k sigmas.
    `spcfactors factors --list` prints the name and the definition of every factor.

    Parameters
    ----------
    name : str
        The factor, such as "A2" or "D4". Case matters, since d2 and D2 are different factors.
    n : int or array_like
        The sample size, a whole number from 2 to 1,000,000.
    sigmas : float, optional
        The width k of the limits, from 0.001 to 1,000. The default is 3.
    alpha : float, optional
        The false-alarm probability of probability limits, half of it beyond each. Give this or `sigmas`, not both.
    m : int or array_like, optional
        The number of subgroups, which the gauge, pooled and short-run factors need.

    Returns
    -------
    float or ndarray
        The unrounded factor, with the shape that `n` and `m` broadcast to. A negative lower limit is returned as 0.

    Notes
    -----
    The classic factors have a measured error below 1e-13. docs/accuracy.md gives the errors of the others.
    An argument outside its domain raises ValueError.

    References
    ----------
    Johnson, Kotz and Balakrishnan (1994), Continuous Univariate Distributions, vol. 1, chapter 13.

    Examples
    --------
    >>> import spcfactors
    >>> spcfactors.factor("D4", [2, 3, 5]).round(3)
    array([3.267, 2.575, 2.114])
    >>> round(spcfactors.factor("A2", 5, sigmas=2), 4)
    0.3845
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
    """The mean of the standard deviation s of n normal observations, in units of sigma.

    c4 = sqrt(2 / (n - 1)) Gamma(n / 2) / Gamma((n - 1) / 2), where s has the divisor n - 1.
    So s / c4 is an unbiased estimate of sigma.

    Parameters
    ----------
    n : int or array_like
        The sample size, a whole number from 2 to 1,000,000.

    Returns
    -------
    float or ndarray
        The unrounded constant, with the shape of `n`.

    Notes
    -----
    The measured relative error is below 1e-13. A series is used, so a large n does not overflow.
    An argument outside its domain raises ValueError.

    References
    ----------
    Johnson, Kotz and Balakrishnan (1994), Continuous Univariate Distributions, vol. 1, chapter 13.

    Examples
    --------
    >>> import spcfactors
    >>> round(spcfactors.c4(5), 6)
    0.939986
    """
    return factor("c4", n)


def d2(n: Reals) -> Result:
    """The mean of the range R of n normal observations, in units of sigma.

    d2 is the integral of 1 - Phi(x)^n - (1 - Phi(x))^n over all x, where Phi is the standard normal cdf.
    So R / d2 is an unbiased estimate of sigma.

    Parameters
    ----------
    n : int or array_like
        The sample size, a whole number from 2 to 1,000,000.

    Returns
    -------
    float or ndarray
        The unrounded constant, with the shape of `n`.

    Notes
    -----
    The measured relative error is below 1e-13.
    An argument outside its domain raises ValueError.

    References
    ----------
    J. H. Cadwell (1954), The probability integral of range for samples from a symmetrical unimodal population,
    Annals of Mathematical Statistics 25.

    Examples
    --------
    >>> import spcfactors
    >>> spcfactors.d2([2, 5, 30]).round(4)
    array([1.1284, 2.3259, 4.0855])
    """
    return factor("d2", n)


def d3(n: Reals) -> Result:
    """The standard deviation of the range R of n normal observations, in units of sigma.

    d3 = sqrt(E[R^2] / sigma^2 - d2^2). The three-sigma limits of an R chart are (d2 +- 3 d3) sigma.

    Parameters
    ----------
    n : int or array_like
        The sample size, a whole number from 2 to 1,000,000.

    Returns
    -------
    float or ndarray
        The unrounded constant, with the shape of `n`.

    Notes
    -----
    The measured relative error is below 1e-13.
    An argument outside its domain raises ValueError.

    References
    ----------
    J. H. Cadwell (1954), The probability integral of range for samples from a symmetrical unimodal population,
    Annals of Mathematical Statistics 25.

    Examples
    --------
    >>> import spcfactors
    >>> round(spcfactors.d3(5), 6)
    0.864082
    """
    return factor("d3", n)


def _of_width(w: Reals, n: Reals, function: Callable[[Ints, Floats], Approx], if_negative: int) -> Result:
    def evaluate(sizes: Ints, typed: NDArray[Any]) -> Approx:
        widths = typed.astype(float)
        found = function(sizes, np.clip(widths, 0, 1e6)).where(widths >= 0, if_negative)
        # A value smaller than its own error has underflowed.
        return found.where(found.value > found.error, 0)

    return _broadcast(n, _array(w, "w"), evaluate)


def range_cdf(w: Reals, n: Reals) -> Result:
    """Cumulative distribution function of the range W of n standard normal observations.

    P(W <= w) is n times the integral of phi(x) (Phi(x + w) - Phi(x))^(n - 1) over all x,
    where phi and Phi are the standard normal density and cdf. It is 0 for w <= 0.

    Parameters
    ----------
    w : float or array_like
        The range, in units of sigma. It may be any real number.
    n : int or array_like
        The sample size, a whole number from 2 to 1,000,000.

    Returns
    -------
    float or ndarray
        The unrounded probability, with the shape that the arguments broadcast to.

    Notes
    -----
    The measured error is below 1e-14, and the relative error below 1e-12. A value below about 1e-290 is returned as 0.
    An argument outside its domain raises ValueError.

    References
    ----------
    J. H. Cadwell (1954), The probability integral of range for samples from a symmetrical unimodal population,
    Annals of Mathematical Statistics 25.

    Examples
    --------
    >>> import spcfactors
    >>> round(spcfactors.range_cdf(4, 5), 6)
    0.962304
    """
    return _of_width(w, n, normal_range.cdf, 0)


def range_sf(w: Reals, n: Reals) -> Result:
    """Survival function, or upper tail, of the range W of n standard normal observations.

    P(W > w) = 1 - range_cdf(w, n). It is computed directly, so a very small tail keeps its significant figures.

    Parameters
    ----------
    w : float or array_like
        The range, in units of sigma. It may be any real number.
    n : int or array_like
        The sample size, a whole number from 2 to 1,000,000.

    Returns
    -------
    float or ndarray
        The unrounded probability, with the shape that the arguments broadcast to.

    Notes
    -----
    The measured relative error is below 1e-13. A value below about 1e-290 is returned as 0.
    An argument outside its domain raises ValueError.

    References
    ----------
    J. H. Cadwell (1954), The probability integral of range for samples from a symmetrical unimodal population,
    Annals of Mathematical Statistics 25.

    Examples
    --------
    >>> import spcfactors
    >>> f"{spcfactors.range_sf(12, 2):.6e}"
    '2.151974e-17'
    """
    return _of_width(w, n, normal_range.sf, 1)


def range_pdf(w: Reals, n: Reals) -> Result:
    """Probability density of the range W of n standard normal observations.

    It is n (n - 1) times the integral of phi(x) phi(x + w) (Phi(x + w) - Phi(x))^(n - 2) over all x,
    where phi and Phi are the standard normal density and cdf. It is 0 for w < 0.

    Parameters
    ----------
    w : float or array_like
        The range, in units of sigma. It may be any real number.
    n : int or array_like
        The sample size, a whole number from 2 to 1,000,000.

    Returns
    -------
    float or ndarray
        The unrounded density, with the shape that the arguments broadcast to.

    Notes
    -----
    The measured error is below 1e-14, and the relative error below 1e-12. A value below about 1e-290 is returned as 0.
    An argument outside its domain raises ValueError.

    References
    ----------
    J. H. Cadwell (1954), The probability integral of range for samples from a symmetrical unimodal population,
    Annals of Mathematical Statistics 25.

    Examples
    --------
    >>> import spcfactors
    >>> round(spcfactors.range_pdf(2, 2), 6)  # exp(-1) / sqrt(pi)
    0.207554
    """
    return _of_width(w, n, normal_range.pdf, 0)


def range_quantile(p: Reals, n: Reals, *, upper: bool = False) -> Result:
    """Percentage point of the range W of n standard normal observations.

    It is the w at which P(W <= w) = p, and so is the inverse of `range_cdf`.

    Parameters
    ----------
    p : float or array_like
        The probability. It must be at least 1e-250 away from both 0 and 1.
    n : int or array_like
        The sample size, a whole number from 2 to 1,000,000.
    upper : bool, optional
        If true, p is the upper tail P(W > w). Use this for a tail so small that 1 - p would round to 1.

    Returns
    -------
    float or ndarray
        The unrounded point, with the shape that the arguments broadcast to.

    Notes
    -----
    The measured relative error is below 1e-14.
    An argument outside its domain raises ValueError.

    References
    ----------
    J. H. Cadwell (1954), The probability integral of range for samples from a symmetrical unimodal population,
    Annals of Mathematical Statistics 25.

    Examples
    --------
    >>> import spcfactors
    >>> round(spcfactors.range_quantile(0.95, 5), 4)
    3.8577
    """
    if not isinstance(upper, int | np.integer | np.bool_) or upper not in (0, 1):
        raise InputError(f"upper must be True or False, not {shortened(repr(upper))}")

    def evaluate(sizes: Ints, probabilities: NDArray[Any]) -> Approx:
        distinct, cell = np.unique(probabilities, return_inverse=True)
        levels = Probabilities.of([domains.probability(_typed(level, "p")) for level in distinct], bool(upper))[cell]
        return normal_range.quantile(sizes, levels.tail, levels.upper)

    return _broadcast(n, _array(p, "p"), evaluate)
