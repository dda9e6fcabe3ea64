"""The statistics of `percentiles`."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from spcfactors.catalogue import engine
from spcfactors.catalogue.registry import Entry, Registry
from spcfactors.inputs.domains import MAX_N

if TYPE_CHECKING:
    from spcfactors.numerics.tools.approx import Approx
    from spcfactors.numerics.tools.number import Number


class RowKeys(Enum):
    """What runs down a statistic's table, with the options that it takes for that."""

    RANGE = ("n", "df", "parent", "quasi", "mean", "method", "correction")
    SIZES = ("n",)
    MEANS = ("n", "parent")
    DEGREES = ("df",)
    TWO_DEGREES = ("df1", "df")
    PARENTS = ("parent", "method")


@dataclass(frozen=True, eq=False)
class Statistic(Entry):
    """A statistic whose percentage points `percentiles` prints."""

    rows: RowKeys
    definition: str = ""
    # From an array for each of its sizes, and Probabilities, to the points for a normal parent.
    points: "Callable[..., Approx] | None" = None
    # The same for one cell at high precision, from its sizes, its upper tail and its value in doubles.
    precise: "Callable[..., Number] | None" = None
    precise_seconds: float = 0.03
    # The rough seconds for each n or df, in doubles.
    seconds: float = 0.0
    most_n: int = MAX_N
    has_sides: bool = False
    # False if its points at odd and at even n lie on different curves, so that they cannot be interpolated.
    is_smooth: bool = True
    usual_df: str = ""


STATISTICS = Registry(
    "statistic",
    Statistic(
        "range",
        "the range",
        RowKeys.RANGE,
        points=engine.normal_range.points,
        precise=engine.precise_statistics.range_upper_point,
        precise_seconds=0.15,
    ),
    Statistic(
        "sd",
        "the standard deviation",
        RowKeys.SIZES,
        r"The standard deviation of $n$ normal observations, with divisor $n - 1$, in units of $\sigma$.",
        engine.distribution.sd_points,
        engine.precise_special.sd_upper_point,
    ),
    Statistic(
        "mean-deviation",
        "the mean deviation",
        RowKeys.SIZES,
        r"The mean distance of $n$ normal observations from their mean, in units of $\sigma$.",
        engine.deviates.mean_deviation_points,
        seconds=0.08,
        most_n=1000,
    ),
    Statistic(
        "extreme-deviate",
        "the extreme deviate",
        RowKeys.SIZES,
        r"The largest of $n$ normal observations minus their mean, in units of $\sigma$.",
        engine.deviates.extreme_deviate_points,
        seconds=0.008,
    ),
    Statistic(
        "mean",
        "the mean",
        RowKeys.MEANS,
        r"The statistic is $(\bar{x} - \mu)/\sigma$ for $n$ observations, where $\sigma$ is that of one.",
        has_sides=True,
    ),
    Statistic(
        "median",
        "the sample median",
        RowKeys.SIZES,
        r"The median of $n$ normal observations, in sigmas from the true mean.",
        engine.location_points.of_median,
        seconds=0.003,
        has_sides=True,
        is_smooth=False,
    ),
    Statistic(
        "maximum",
        "the largest observation",
        RowKeys.SIZES,
        r"The largest of $n$ normal observations, in sigmas from the true mean.",
        engine.location_points.of_maximum,
    ),
    Statistic(
        "z",
        "one observation",
        RowKeys.PARENTS,
        "The parent is scaled to mean 0 and standard deviation 1.",
        has_sides=True,
    ),
    Statistic(
        "t",
        "Student's $t$",
        RowKeys.DEGREES,
        "The rows are degrees of freedom; with infinitely many, $t$ is normal.",
        engine.student.points,
        engine.precise_special.t_upper_point,
        precise_seconds=0.003,
        has_sides=True,
        usual_df="1:30,inf",
    ),
    Statistic(
        "chi2",
        r"$\chi^2$",
        RowKeys.DEGREES,
        "The rows are degrees of freedom.",
        engine.distribution.chi2_points,
        engine.precise_special.chi2_upper_point,
        usual_df="1:30,40:100:10",
    ),
    Statistic(
        "f",
        "$F$",
        RowKeys.TWO_DEGREES,
        r"$F$ is the ratio of two variances, "
        r"with $\nu_1$ degrees of freedom in the numerator "
        r"and $\nu_2$ in the denominator.",
        engine.fisher.points,
        engine.precise_special.f_upper_point,
        usual_df="1:30,40,60,120,inf",
    ),
    hints={
        "mad": "For the mean absolute deviation, use mean-deviation. The median absolute deviation is not computed.",
        "q": "For the studentized range, use range with --df.",
    },
)

# For `intervals --of mean`: Student's t with another spread in place of s, by the name of that spread.
SUBSTITUTE_T = Registry(
    "estimator",
    Statistic("range", "the range", RowKeys.SIZES, points=engine.substitute_t.for_range, seconds=0.03),
    Statistic(
        "mean-deviation",
        "the mean deviation",
        RowKeys.SIZES,
        points=engine.substitute_t.for_mean_deviation,
        seconds=0.1,
        most_n=1000,
    ),
)
