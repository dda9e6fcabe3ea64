"""What `intervals` gives limits for."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from spcfactors.catalogue.registry import Entry, Lazy, Registry
from spcfactors.inputs.domains import Real

if TYPE_CHECKING:
    from spcfactors.numerics.tools.number import Number


class FromPoint(NamedTuple):
    """A limit that is a function of n and of one percentage point."""

    # The statistics that it may use; the first is the default.
    statistics: tuple[str, ...]
    # The upper limit, from n and the statistic's lower point; the other way round gives the lower limit.
    formula: Callable[["Number", "Number"], "Number"]


class FromEstimate(NamedTuple):
    domain: Real
    usual: str
    # From arrays of n and of the estimate, and Probabilities that the true value is below, to the limits.
    limits: Lazy


@dataclass(frozen=True, eq=False)
class Interval(Entry):
    definition: str
    method: FromPoint | FromEstimate


SIGMA_ESTIMATORS = ("sd", "range", "mean-deviation")
_inverse = partial(Lazy, "inference.noncentrality")

INTERVALS = Registry(
    "quantity",
    Interval(
        "sigma",
        r"Confidence limits for $\sigma$",
        "Multiply {statistic} of $n$ normal observations by these.",
        FromPoint(SIGMA_ESTIMATORS, lambda n, point: 1 / point),
    ),
    Interval(
        "mean",
        "Confidence limits for the mean",
        r"Each limit is $\bar{x}$ plus this multiple of $s$, from $n$ normal observations.",
        FromPoint(("t",), lambda n, point: -point / n.sqrt()),
    ),
    Interval(
        "next",
        "Prediction limits for the next observation",
        r"Each limit is $\bar{x}$ plus this multiple of $s$, from $n$ normal observations.",
        FromPoint(("t",), lambda n, point: -point * (1 + 1 / n).sqrt()),
    ),
    Interval(
        "cv",
        "Confidence limits for the coefficient of variation",
        r"Limits for $\sigma/\mu$, when $s/\bar{x}$ from $n$ normal observations is the estimate.",
        FromEstimate(Real("the estimate", "0.0001", "100", is_share=True), "0.05,0.1,0.2", _inverse("variation")),
    ),
    Interval(
        "cpk",
        "Confidence limits for the capability index",
        r"Limits for the distance from $\mu$ to one specification limit over $3\,\sigma$, when the same from "
        r"$\bar{x}$ and $s$ of $n$ normal observations is the estimate.",
        FromEstimate(Real("the estimate", "-100", "100"), "1,1.33,1.67,2", _inverse("capability")),
    ),
)
