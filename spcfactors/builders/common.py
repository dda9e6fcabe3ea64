"""The keys and the checks that several builders share."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np

from spcfactors.inputs import domains
from spcfactors.inputs.decimals import EXACT, show
from spcfactors.inputs.domains import Domain, Level
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.numerics.tools.number import Enclosure, Number
from spcfactors.tabulating.blueprint import Axis, Field, Rows, limit_cells

if TYPE_CHECKING:
    from spcfactors.numerics.charts.precise_statistics import PreciseStatistics

_SIZE_HEADERS = (
    "sample size",
    "subgroup size",
    "group size",
    "observations",
    "size",
    "parts",
    "trials",
    "appraisers",
    "operators",
)
# The tail below which quantities that have no high-precision path are not computed.
LEAST_DOUBLE_TAIL = Decimal("1e-15")
# The same for the distribution of an estimate from subgroups, whose probabilities have an absolute error.
LEAST_ESTIMATED_TAIL = Decimal("1e-6")
BETA = Field("beta", r"$\beta$", y_axis=r"Probability of no signal $\beta$")
ARL = Field("arl", "ARL", 2, y_axis="Average run length", log_scale=True, aliases=("average run length",))


def size_axis(levels: Sequence[Level], domain: Domain = domains.sample_size) -> Axis:
    return Axis("n", "$n$", "Sample size", levels, domain, aliases=_SIZE_HEADERS)


def subgroups_axis(levels: Sequence[Level], domain: Domain, are_single: bool = False) -> Axis:
    title = "Readings" if are_single else "Subgroups"
    return Axis("m", "$m$", title, levels, domain, aliases=("subgroups", "number of subgroups", "g"))


def df_axis(levels: Sequence[Level]) -> Axis:
    aliases = ("degrees of freedom", "d.f.", "dof", "nu", "r", "v", "gl")
    return Axis("df", r"$\nu$", "Degrees of freedom", levels, domains.degrees_of_freedom, aliases=aliases)


def shift_axis(levels: Sequence[Level]) -> Axis:
    return Axis(
        "shift",
        r"$\delta$",
        r"Shift of the mean $\delta$, in process sigmas",
        levels,
        domains.deviate,
        aliases=("delta", "shift in mean", "mean shift"),
    )


def arl0_axis(levels: Sequence[Level]) -> Axis:
    return Axis("arl0", r"$\mathrm{ARL}_0$", "Run length in control", levels, domains.arl0, aliases=("in-control arl",))


def confidence_axis(levels: Sequence[Level]) -> Axis:
    return Axis("confidence", "Confidence", "", levels, domains.probability, aliases=("confidence level", "gamma"))


def limits_parameters(sigmas: Decimal, alpha: Decimal | None) -> dict[str, Level]:
    return {"sigmas": sigmas} if alpha is None else {"alpha": alpha}


def probabilities(rows: Rows, name: str, upper: bool = False) -> Probabilities:
    return Probabilities.of(rows.decimals(name), upper)[rows.codes[name]]


def limit_size(rows: Rows, most: int, what: str) -> None:
    """Refuse rows whose n is above `most`."""
    if (largest := int(rows.ints("n").max())) > most:
        raise InputError(f"-n: the limit for {what} is {most:,}, not {largest:,}")


def limit_tail(levels: Sequence[Decimal], option: str, least: Decimal = LEAST_DOUBLE_TAIL) -> None:
    """Refuse probabilities that are nearer than `least` to 0 or 1."""
    for level in levels:
        if min(level, EXACT.subtract(1, level)) < least:
            raise InputError(f"{option}: here it must be at least {least:e} away from 0 and 1, not {show(level)}")


def rows_in_order(axes: Sequence[Axis], fit: Callable[[Any, Any], bool], misfit: Callable[[Level, Level], str]) -> Rows:
    """Return the rows whose first two keys are compatible, and add a note for those that are left out.

    A level that is compatible with no level of the other key is refused. `misfit` gives the message for a pair.
    """
    limit_cells(math.prod(len(axis.levels) for axis in axes))
    first, second = axes[0].levels, axes[1].levels
    fits = np.array([[fit(a, b) for b in second] for a in first])
    if (lonely := np.argwhere(~fits.any(axis=0) | ~fits.any(axis=1, keepdims=True))).size:
        raise InputError(misfit(first[lonely[0, 0]], second[lonely[0, 1]]))
    if (unfit := np.argwhere(~fits)).size:
        a, b = (f"{axis.name} = {show(axis.levels[code])}" for axis, code in zip(axes, unfit[0], strict=False))
        notes.add(f"Note: rows that cannot be, such as {a} with {b}, are left out.")
    rows = Rows.product(axes)
    return rows.take(np.flatnonzero(fits[rows.codes[axes[0].name], rows.codes[axes[1].name]]))


def seconds_for_distributions(rows: Rows, has_tail: bool = False) -> Floats:
    """The seconds that each row spends on the distribution of its estimate, with or without its far tail.

    The rows of one chart share that work, and the charts of one n share the distribution of one range.
    """
    of_ranges = (0.003 if has_tail else 0.001) / rows.sharing("m", "n") + 0.012 / rows.sharing("n")
    return np.asarray(np.where(rows.ints("n") > 1, of_ranges, (0.08 if has_tail else 0.02) / rows.sharing("m", "n")))


def precisely(formula: Callable[[int], Number]) -> Callable[[int, int], Enclosure]:
    """Make a Quantity's `refine` from the formula of one row. Arb is not imported until a cell needs it."""

    def refine(row: int, bits: int) -> Enclosure:
        from spcfactors.numerics.tools.precise_number import enclose

        return enclose(lambda: formula(row), bits)

    return refine


def precise_statistics(n: Level) -> "PreciseStatistics":
    from spcfactors.numerics.charts.precise_statistics import PreciseStatistics

    return PreciseStatistics(int(n))
