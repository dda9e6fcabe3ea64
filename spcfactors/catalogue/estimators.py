"""The estimators of `estimators`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from spcfactors.catalogue import engine
from spcfactors.catalogue.registry import Chosen, Entry, Registry
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import INFINITY, Level, Whole, quasi_rank

if TYPE_CHECKING:
    from spcfactors.numerics.order_statistics.estimators import Estimator
    from spcfactors.numerics.tools.approx import Approx
    from spcfactors.numerics.tools.arrays import Ints

MAX_COVARIANCE_N = 100


@dataclass(frozen=True, eq=False, kw_only=True)
class EstimatorEntry(Entry):
    """An estimator of sigma or of the mean. It needs weights, a closed form, or both."""

    # From n and its parameters to the weights on the ordered sample: fractions, or an Approx.
    weights: "Callable[..., list[Fraction] | Approx] | None" = None
    # From an array of n to an Estimator. It holds for any n, as it needs no covariances.
    closed_form: "Callable[[Ints], Estimator] | None" = None
    of_the_mean: bool = False
    # From n and its parameters to what it needs of n, where n falls short.
    needs: Callable[..., str | None] = lambda n: None
    # The limit wherever the weights are used.
    most_n: int = MAX_COVARIANCE_N
    # Its variance is stationary in its weights, so their errors do not reach it.
    is_best: bool = False
    # From n to the quasi-ranges that it sums, where it chooses them itself.
    quasi_ranges: "Callable[[int], Sequence[int]] | None" = None
    # From its parameters to its efficiency at n = inf, where it has one.
    large_sample: "Callable[..., Approx] | None" = None

    def __post_init__(self) -> None:
        if not (self.weights or self.closed_form):
            raise TypeError(f"the estimator {self.name} has neither weights nor a closed form")


ChosenEstimator: TypeAlias = Chosen[EstimatorEntry]


def _pairs(n: int, count: int) -> str | None:
    return f"n of at least {2 * count}" if n < 2 * count else None


def _pairs_and_one(n: int, count: int) -> str | None:
    return f"n of at least {2 * count + 1}" if n <= 2 * count else None


def _equal_groups(n: int, count: int) -> str | None:
    return f"n to be a multiple of {count}" if n % count else None


_CUT = {"J": Whole("J", 0, 1000)}

ESTIMATORS = Registry(
    "estimator",
    EstimatorEntry("sd", "Sd", closed_form=engine.estimators.sd),
    EstimatorEntry(
        "range",
        "Range",
        closed_form=engine.estimators.sample_range,
        weights=engine.estimators.quasi_range_weights,
    ),
    EstimatorEntry("mean-deviation", "Mean deviation", closed_form=engine.estimators.mean_deviation),
    EstimatorEntry(
        "gini",
        "Gini",
        closed_form=engine.estimators.gini,
        weights=engine.estimators.gini_weights,
    ),
    EstimatorEntry("blue", "Best linear", weights=engine.estimators.blue_weights, is_best=True),
    EstimatorEntry("gupta", "Gupta", weights=engine.estimators.gupta_weights),
    EstimatorEntry(
        "quasi",
        "Quasi-range {0}",
        parameters={"J": quasi_rank},
        weights=engine.estimators.quasi_range_weights,
        needs=_pairs,
    ),
    EstimatorEntry(
        "thickened",
        "Thickened range {0}",
        parameters={"R": Whole("R", 1, 1000)},
        weights=engine.estimators.thickened_weights,
        needs=_pairs,
    ),
    EstimatorEntry(
        "mead",
        "Mead {0}",
        parameters={"K": Whole("K", 2, 1000)},
        weights=engine.estimators.mead_weights,
        needs=_equal_groups,
        large_sample=engine.estimators.mead_efficiency,
    ),
    # The search tries every subset of n/2 quasi-ranges.
    EstimatorEntry(
        "dixon",
        "Dixon",
        weights=engine.estimators.dixon_weights,
        quasi_ranges=engine.estimators.dixon_ranks,
        most_n=40,
    ),
    EstimatorEntry(
        "median",
        "Median",
        closed_form=engine.estimators.median,
        weights=engine.estimators.median_weights,
        of_the_mean=True,
    ),
    EstimatorEntry(
        "trimmed",
        "Trimmed by {0}",
        parameters=_CUT,
        weights=engine.estimators.trimmed_weights,
        needs=_pairs_and_one,
        of_the_mean=True,
    ),
    EstimatorEntry(
        "winsorized",
        "Winsorized by {0}",
        parameters=_CUT,
        weights=engine.estimators.winsorized_weights,
        needs=_pairs_and_one,
        of_the_mean=True,
    ),
    hints={
        "mad": "For the mean absolute deviation, use mean-deviation. The median absolute deviation is not computed.",
        "mean": "The sample's mean is trimmed:0.",
        "iqr": "The nearest is quasi:J, with J about a quarter of n.",
        **dict.fromkeys(("s", "std", "stdev"), "Did you mean sd?"),
    },
)


def need_of(estimator: ChosenEstimator, n: Level) -> str | None:
    """Describe the sample sizes that an estimator needs, or return None if this n is one of them."""
    if n == INFINITY:
        return None if estimator.entry.large_sample else "a finite n (only mead:K has large-sample values)"
    return estimator.entry.needs(int(n), *estimator.parameters)


def objection(estimator: ChosenEstimator, n: Level) -> str | None:
    """Return the reason why an estimator does not exist for a sample of n, or None if it does."""
    need = need_of(estimator, n)
    return f"{estimator} needs {need}, not {show(n)}" if need else None
