"""The distribution that the options --parent, --quasi, --df and --method name together."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import TYPE_CHECKING

import numpy as np

from spcfactors.catalogue.parents import NORMAL, ChosenParent, distribution_of
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.distributions.distribution import Distribution, UndefinedError
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.ranges.normal_range import NormalRange
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Bools, Floats, Ints
from spcfactors.numerics.tools.moments import Moments
from spcfactors.tabulating.blueprint import Rows

if TYPE_CHECKING:
    from spcfactors.numerics.distributions.sample_mean import SampleMean
    from spcfactors.numerics.ranges.cadwell import Cadwell

# Everything but the plain normal range needs SciPy, so it is imported where it is used.


def exact(parent: ChosenParent, quasi: int = 1) -> Distribution:
    """The exact distribution of a parent's range or quasi-range."""
    if parent == NORMAL and quasi == 1:
        return NormalRange()
    from spcfactors.numerics.ranges.parent_range import QuasiRange

    return QuasiRange(distribution_of(parent), quasi)


def cadwell(method: str, parent: ChosenParent = NORMAL) -> "Cadwell":
    """One of Cadwell's approximations to the range's distribution. Refuse a parent that it does not cover."""
    from spcfactors.numerics.distributions.continuous_parents import Bell
    from spcfactors.numerics.ranges.cadwell import Cadwell

    bell = distribution_of(parent)
    if not isinstance(bell, Bell):
        raise InputError(
            f"--method {method} needs a smooth, symmetric, unimodal parent (normal, logistic, cosine or t), "
            f"not {parent}"
        )
    if method == "cadwell2" and parent != NORMAL:
        raise InputError("--method cadwell2 is for the normal parent only; cadwell1 is his general formula")
    return Cadwell(bell, 2 if method == "cadwell2" else 1)


def has_moment(parent: ChosenParent, order: int) -> bool:
    return parent == NORMAL or order < distribution_of(parent).first_missing_moment


def moments(parent: ChosenParent, n: Ints, order: int) -> Moments[Approx]:
    if parent == NORMAL:
        return range_moments.moments(n)
    from spcfactors.numerics.ranges import parent_moments

    return parent_moments.moments(distribution_of(parent), n, order)


@lru_cache(maxsize=4)
def means(parent: ChosenParent) -> "SampleMean":
    """The distributions of a parent's means. The parts of a long table share them."""
    from spcfactors.numerics.distributions.sample_mean import SampleMean

    return SampleMean(distribution_of(parent))


def seconds_for_means(parent: ChosenParent, rows: Rows) -> float:
    """Estimate the seconds that one row needs for the distribution of a parent's mean."""
    return 0.0 if parent == NORMAL else 1e-4 + means(parent).seconds(rows.ints("n")) / len(rows)


def statistics(parent: ChosenParent, sizes: Ints, moment: int) -> FastStatistics:
    """The statistics of samples from a parent, with the moments of the range up to this order."""
    if parent == NORMAL:
        return FastStatistics(sizes)
    from spcfactors.numerics.charts.parent_statistics import ParentStatistics

    return ParentStatistics(sizes, means(parent), partial(moments, parent, order=moment))


def parameters(parent: ChosenParent) -> dict[str, Level]:
    return {} if parent == NORMAL else {"parent": str(parent)}


@contextmanager
def _explaining_undefined(parent: ChosenParent) -> Iterator[None]:
    try:
        yield
    except UndefinedError as error:
        raise InputError(
            f"--method cadwell1: Cadwell's formula has no value for {parent} at {error}, far in its long tail; "
            "stay below that range, or use --method exact"
        ) from None


@dataclass(frozen=True)
class RangeVariant:
    """One relative of the range, as the options chose it."""

    parent: ChosenParent = NORMAL
    quasi: int = 1
    method: str = "exact"
    studentized: bool = False

    def __post_init__(self) -> None:
        if self.method != "exact" and (self.quasi > 1 or self.studentized):
            option = "--df" if self.studentized else "--quasi"
            raise InputError(f"--method {self.method} approximates the plain range, so it cannot be used with {option}")
        if self.studentized and self.parent != NORMAL:
            raise InputError(
                "--df needs the normal parent, for which the standard deviation is independent of the range"
            )

    @property
    def is_plain(self) -> bool:
        """Whether this is the exact normal range, which has a high-precision path."""
        return self == RangeVariant()

    @property
    def name(self) -> str:
        return ("studentized " if self.studentized else "") + ("quasi-range" if self.quasi > 1 else "range")

    @property
    def parameters(self) -> dict[str, Level]:
        settings = parameters(self.parent)
        settings |= {"quasi": self.quasi} if self.quasi > 1 else {}
        return settings | ({} if self.method == "exact" else {"method": self.method})

    @property
    def definition(self) -> str:
        what = "$X_{(n-J+1)} - X_{(J)}$ among" if self.quasi > 1 else "the range of"
        kind = "normal observations" if self.parent == NORMAL else "observations"
        unit = "an independent standard deviation with df degrees of freedom" if self.studentized else r"$\sigma$"
        source = "" if self.method == "exact" else ", by Cadwell's (1954) approximation"
        return f"$W$ is {what} $n$ {kind}, in units of {unit}{source}."

    def validate(self, rows: Rows) -> None:
        if (least := int(rows.ints("n").min())) < 2 * self.quasi:
            raise InputError(f"--quasi {self.quasi} needs n of at least {2 * self.quasi}, not {least}")

    def cost(self, rows: Rows) -> Floats:
        """Return the seconds for each row's tail or density."""
        general = self.method == "exact" and (self.parent != NORMAL or self.quasi > 1)
        if self.studentized:
            return 7e-5 + (0.07 if general else 0.02) / rows.sharing("n")
        return np.full(len(rows), 3e-4 if general else 1e-6)

    def evaluate(self, rows: Rows, use: Callable[[Distribution, Bools], Approx]) -> Approx:
        """Call use(distribution, rows that it covers) for the rows with and without a finite df."""
        base = exact(self.parent, self.quasi) if self.method == "exact" else cadwell(self.method, self.parent)
        finite = np.isfinite(rows.floats("df")) if self.studentized else np.full(len(rows), False)
        result = Approx.zeros(len(rows))
        if finite.any():
            from spcfactors.numerics.ranges.studentized import Studentized

            result[finite] = use(Studentized(base, rows.floats("df")[finite]), finite)
        if not finite.all():
            with _explaining_undefined(self.parent):
                result[~finite] = use(base, ~finite)
        return result
