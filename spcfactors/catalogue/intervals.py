"""What `intervals` gives limits for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from spcfactors.catalogue import engine
from spcfactors.catalogue.registry import Entry, Registry
from spcfactors.catalogue.statistics import STATISTICS, SUBSTITUTE_T, Statistic
from spcfactors.inputs.domains import MAX_SUBGROUPS, Real, Whole

if TYPE_CHECKING:
    from spcfactors.numerics.distributions.probabilities import Probabilities
    from spcfactors.numerics.estimates.estimate_distributions import EstimateDistributions
    from spcfactors.numerics.estimates.sigma_estimate import SigmaEstimate
    from spcfactors.numerics.tools.approx import Approx
    from spcfactors.numerics.tools.arrays import Ints
    from spcfactors.numerics.tools.number import Number

    FromSample = Callable[[Ints, Approx, Probabilities], Approx]
    FromSubgroups = Callable[[EstimateDistributions, Ints, Approx, Probabilities], Approx]
    EstimateTail = Callable[[Ints, Approx, Approx], Approx]
    PreciseEstimateTail = Callable[[int, Decimal, Decimal], Number]


class FromPoint(NamedTuple):
    """A confidence limit that is a function of n and of one percentage point."""

    # For each --estimator that it takes, the statistic whose points it uses. The first is the default.
    statistics: Mapping[str, Statistic]
    # The upper limit, from n and the statistic's lower point; the other way round gives the lower limit.
    formula: Callable[["Number", "Number"], "Number"]


class FromEstimate(NamedTuple):
    """Limits that are found from the sample's estimate of the quantity itself."""

    domain: Real
    usual: str
    # From arrays of n and of the estimate, and Probabilities that the true value is below, to the limits.
    limits: "FromSample"
    # For a capability index. The same limits from EstimateDistributions and the numbers of observations, in the place
    # of n:
    within: "FromSubgroups | None" = None
    # From n, the estimate and the true index, to the probability of so large an estimate: in doubles, and in Arb.
    estimate_tail: "tuple[EstimateTail, PreciseEstimateTail] | None" = None


@dataclass(frozen=True, eq=False)
class Interval(Entry):
    """A quantity that `intervals` gives limits for."""

    definition: str
    # None for a proportion, whose limits come from a count of failures.
    method: FromPoint | FromEstimate | None
    # The definition with -m, where it takes that.
    within_subgroups: str = ""
    # For pp and ppk: the index that they are, when sigma is from within subgroups.
    twin: str = ""
    # A sentence on what its limits assume beyond normal observations, for each of its tables.
    assumption: str = ""


@dataclass(frozen=True, eq=False)
class SubgroupEstimator(Entry):
    """A way to estimate sigma from within m subgroups of n. Its title names the statistic."""

    # What the statistic is divided by: in words, and from arrays of m and n.
    divisor: str
    mean: "Callable[[Ints, Ints], Approx]"
    # From m and n to the SigmaEstimate.
    distribution: "Callable[[int, int], SigmaEstimate]"
    least_n: int = 2


SUBGROUPS = Whole("the number of subgroups", 1, MAX_SUBGROUPS)
INDEX = Real("a capability index", "0.001", "100")
SUBGROUP_ESTIMATORS = Registry(
    "estimator",
    SubgroupEstimator(
        "range",
        "the mean range",
        "$d_2$",
        engine.subgroup_estimates.mean_of_range,
        engine.subgroup_estimates.from_ranges,
        least_n=1,
    ),
    SubgroupEstimator(
        "sd",
        "the mean standard deviation",
        "$c_4$",
        engine.subgroup_estimates.mean_of_sd,
        engine.subgroup_estimates.from_sds,
    ),
    SubgroupEstimator(
        "pooled",
        "the pooled standard deviation",
        "its $c_4$",
        engine.subgroup_estimates.mean_of_pooled_sd,
        engine.subgroup_estimates.from_pooled_sd,
    ),
)
SIGMA_ESTIMATORS = ("sd", "range", "mean-deviation")
_FOR_THE_MEAN = {"sd": STATISTICS["t"], **{entry.name: entry for entry in SUBSTITUTE_T}}


def _of_an_index(
    domain: Real,
    limits: "FromSample",
    within: "FromSubgroups",
    tail: "EstimateTail",
    precise_tail: "PreciseEstimateTail",
) -> FromEstimate:
    return FromEstimate(domain, "1,1.33,1.67,2", limits, within, (tail, precise_tail))


def _capability(name: str, title: str, meaning: str, method: FromEstimate, assumption: str = "") -> list[Interval]:
    """The entries of an index under its two names.

    With sigma from the standard deviation of all the observations, Cp is called Pp, and Cpk Ppk.
    """
    other = f"p{name[1:]}"
    overall = (
        rf"Limits for {meaning}. The estimate takes $\sigma$ from the standard deviation of all $n$ normal "
        rf"observations, and is then "
        rf"often called {other.title()}. For {name.title()} from within subgroups, give their number with -m."
    )
    within = (
        rf"Limits for {meaning}. The estimate takes $\sigma$ from $m$ subgroups of $n$, "
        "as {statistic} over {divisor}."
    )
    return [
        Interval(name, title, overall, method, within, "", assumption),
        Interval(other, title, overall, method, "", name, assumption),
    ]


INTERVALS = Registry(
    "quantity",
    Interval(
        "sigma",
        r"Confidence limits for $\sigma$",
        "Multiply {statistic} of $n$ normal observations by these.",
        FromPoint({name: STATISTICS[name] for name in SIGMA_ESTIMATORS}, lambda n, point: 1 / point),
        "Multiply {statistic} of $m$ subgroups of $n$ normal observations by these. They are not for an estimate of "
        r"$\sigma$ that is already divided by {divisor}.",
    ),
    Interval(
        "mean",
        "Confidence limits for the mean",
        r"Each limit is $\bar{x}$ plus this multiple of {statistic}, from $n$ normal observations.",
        FromPoint(_FOR_THE_MEAN, lambda n, point: -point / n.sqrt()),
    ),
    Interval(
        "next",
        "Prediction limits for the next observation",
        r"Each limit is $\bar{x}$ plus this multiple of $s$, from $n$ normal observations.",
        FromPoint({"sd": STATISTICS["t"]}, lambda n, point: -point * (1 + 1 / n).sqrt()),
    ),
    Interval(
        "cv",
        "Confidence limits for the coefficient of variation",
        r"Limits for $\sigma/\mu$, when $s/\bar{x}$ from $n$ normal observations is the estimate.",
        FromEstimate(
            Real("the estimate", "0.0001", "100", is_share=True),
            "0.05,0.1,0.2",
            engine.noncentrality.variation,
        ),
    ),
    *_capability(
        "cp",
        "Confidence limits for the potential capability",
        r"the width of the specification over $6\,\sigma$",
        _of_an_index(
            INDEX,
            engine.noncentrality.potential,
            engine.noncentrality.potential_within,
            engine.noncentrality.tail_of_cp_estimate,
            engine.precise_noncentral.tail_of_cp_estimate,
        ),
    ),
    *_capability(
        "cpk",
        "Confidence limits for the capability index",
        r"the distance from $\mu$ to one specification limit over $3\,\sigma$",
        _of_an_index(
            Real("the estimate", "-100", "100"),
            engine.noncentrality.capability,
            engine.noncentrality.capability_within,
            engine.noncentrality.tail_of_cpk_estimate,
            engine.precise_noncentral.tail_of_cpk_estimate,
        ),
        " They assume that the other specification limit is far off. For a process near the middle of two, the lower "
        "limit is conservative, and the upper one holds less often than stated.",
    ),
    Interval(
        "proportion",
        "Confidence limits for a proportion",
        "Clopper and Pearson's exact limits for the fraction that fails, from the number of failures among $n$ units. "
        "They hold at least as often as stated.",
        None,
    ),
)
