"""The estimators of `estimators`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from spcfactors.catalogue.registry import Chosen, Entry, Lazy, Registry
from spcfactors.inputs.domains import Whole, quasi_rank

MAX_COVARIANCE_N = 100


@dataclass(frozen=True, eq=False, kw_only=True)
class EstimatorEntry(Entry):
    """An estimator of sigma or of the mean. It needs weights, a closed form, or both."""

    # From n and its parameters to the weights on the ordered sample: fractions, or an Approx.
    weights: Lazy | None = None
    # From an array of n to an Estimator. It holds for any n, as it needs no covariances.
    closed_form: Lazy | None = None
    of_the_mean: bool = False
    # From n and its parameters to what it needs of n, where n falls short.
    needs: Callable[..., str | None] = lambda n: None
    # The limit wherever the weights are used.
    most_n: int = MAX_COVARIANCE_N
    # Its variance is stationary in its weights, so their errors do not reach it.
    is_best: bool = False
    # From n to the quasi-ranges that it sums, where it chooses them itself.
    quasi_ranges: Lazy | None = None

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


_in = partial(Lazy, "order_statistics.estimators")
_CUT = {"J": Whole("J", 0, 1000)}

# fmt: off
ESTIMATORS = Registry(
    "estimator",
    EstimatorEntry("sd", "Sd", closed_form=_in("sd")),
    EstimatorEntry("range", "Range", closed_form=_in("sample_range"), weights=_in("quasi_range_weights")),
    EstimatorEntry("mean-deviation", "Mean deviation", closed_form=_in("mean_deviation")),
    EstimatorEntry("gini", "Gini", closed_form=_in("gini"), weights=_in("gini_weights")),
    EstimatorEntry("blue", "Best linear", weights=_in("blue_weights"), is_best=True),
    EstimatorEntry("gupta", "Gupta", weights=_in("gupta_weights")),
    EstimatorEntry("quasi", "Quasi-range {0}", parameters={"J": quasi_rank},
                   weights=_in("quasi_range_weights"), needs=_pairs),
    EstimatorEntry("thickened", "Thickened range {0}", parameters={"R": Whole("R", 1, 1000)},
                   weights=_in("thickened_weights"), needs=_pairs),
    EstimatorEntry("mead", "Mead {0}", parameters={"K": Whole("K", 2, 1000)},
                   weights=_in("mead_weights"), needs=_equal_groups),
    # The search tries every subset of n/2 quasi-ranges.
    EstimatorEntry("dixon", "Dixon", weights=_in("dixon_weights"), quasi_ranges=_in("dixon_ranks"), most_n=40),
    EstimatorEntry("median", "Median", closed_form=_in("median"), weights=_in("median_weights"), of_the_mean=True),
    EstimatorEntry("trimmed", "Trimmed by {0}", parameters=_CUT,
                   weights=_in("trimmed_weights"), needs=_pairs_and_one, of_the_mean=True),
    EstimatorEntry("winsorized", "Winsorized by {0}", parameters=_CUT,
                   weights=_in("winsorized_weights"), needs=_pairs_and_one, of_the_mean=True),
    hints={
        "mad": "For the mean absolute deviation, use mean-deviation. The median absolute deviation is not computed.",
        "mean": "The sample's mean is trimmed:0.",
        "iqr": "The nearest is quasi:J, with J about a quarter of n.",
        **dict.fromkeys(("s", "std", "stdev"), "Did you mean sd?"),
    },
)
# fmt: on


def objection(estimator: ChosenEstimator, n: int) -> str | None:
    """The reason why an estimator does not exist for a sample of n, or None if it does."""
    need = estimator.entry.needs(n, *estimator.parameters)
    return f"{estimator} needs {need}, not {n}" if need else None
