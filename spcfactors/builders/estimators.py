"""`estimators`: unbiased estimators of sigma and of the mean, and their efficiency."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from spcfactors import domains
from spcfactors.builders import common
from spcfactors.builders.order_stats import MAX_COVARIANCE_N, checked_ranks, rank_axis
from spcfactors.domains import Family, Level
from spcfactors.errors import InputError
from spcfactors.numerics.order_statistics import estimators
from spcfactors.numerics.order_statistics.estimators import Estimator
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Ints, groups
from spcfactors.progress import track
from spcfactors.table import (
    Axis,
    Column,
    Computation,
    Curves,
    Field,
    Plan,
    Quantity,
    Rows,
    WideLayout,
    Wording,
    limit_cells,
)

# The search tries every subset of n/2 quasi-ranges.
MAX_DIXON_N = 40

_FOR_ANY_N = {
    "sd": estimators.sd,
    "range": estimators.sample_range,
    "mean-deviation": estimators.mean_deviation,
    "gini": estimators.gini,
    "median": estimators.median,
}
_OF_THE_MEAN = ("median", "trimmed", "winsorized")
NOT_LINEAR = ("sd", "mean-deviation")


def objection(estimator: Family, n: int) -> str | None:
    """Why this estimator does not exist for a sample of n."""
    count = int(estimator.parameters[0]) if estimator.parameters else 0
    least = 2 * count + (estimator.name in _OF_THE_MEAN)
    if estimator.name == "mead":
        return f"{estimator} needs n to be a multiple of {count}, not {n}" if n % count else None
    return f"{estimator} needs n of at least {least}, not {n}" if n < least else None


def _check(estimator: Family, n: int, needs_covariances: bool) -> None:
    most = MAX_DIXON_N if estimator.name == "dixon" else MAX_COVARIANCE_N if needs_covariances else n
    if text := objection(estimator, n) or (n > most and f"the limit of n for {estimator} is {most}, not {n:,}"):
        raise InputError(f"--estimator: {text}")


def _rational_weights(estimator: Family, n: int) -> list[Fraction] | None:
    count = int(estimator.parameters[0]) if estimator.parameters else 1
    match estimator.name:
        case "range" | "quasi":
            return estimators.quasi_range_weights(n, [count])
        case "thickened":
            return estimators.quasi_range_weights(n, list(range(1, count + 1)))
        case "dixon":
            return estimators.quasi_range_weights(n, estimators.dixon_ranks(n))
        case "gini":
            return estimators.gini_weights(n)
        case "median":
            return estimators.trimmed_weights(n, (n - 1) // 2)
        case "trimmed":
            return estimators.trimmed_weights(n, count)
        case "winsorized":
            return estimators.winsorized_weights(n, count)
    return None


def _linear(estimator: Family, n: int) -> tuple[Approx, Estimator]:
    """The weights on the ordered sample, before the multiplier, and what they achieve."""
    if rational := _rational_weights(estimator, n):
        weights = Approx.each(rational)
    elif estimator.name == "mead":
        weights = estimators.mead_weights(n, int(estimator.parameters[0]))
    else:
        weights = (estimators.blue_weights if estimator.name == "blue" else estimators.gupta_weights)(n)
    # The best estimator's variance is stationary in its weights, so their errors do not reach it.
    certain = Approx.within(weights.value) if estimator.name == "blue" else weights
    return weights, estimators.linear(certain, for_sigma=estimator.name not in _OF_THE_MEAN)


def _pairs(rows: Rows, needs_covariances: bool) -> list[tuple[Family, int, Ints]]:
    """Each estimator and n, with its rows, in order of n so that covariances are computed once."""
    kinds, count = [domains.estimator(str(level)) for level in rows.levels["estimator"]], len(rows.levels["estimator"])
    keys = rows.ints("n") * count + rows.codes["estimator"]
    wanted = np.flatnonzero(
        np.array([needs_covariances or kind.name not in _FOR_ANY_N for kind in kinds])[keys % count]
    )
    pairs: list[tuple[Family, int, Ints]] = [
        (kinds[key % count], key // count, wanted[cells]) for key, cells in groups(keys[wanted])
    ]
    for kind, n, _ in pairs:
        _check(kind, n, needs_covariances=True)
    return pairs


def _compute(rows: Rows, fields: Sequence[Field]) -> list[Column]:
    sizes, codes = rows.ints("n"), rows.codes["estimator"]
    names = [str(level).partition(":")[0] for level in rows.levels["estimator"]]
    multiplier, variance, ranks = Approx.zeros(len(rows)), Approx.zeros(len(rows)), [""] * len(rows)
    for kind, n, cells in track(_pairs(rows, needs_covariances=False)):
        multiplier[cells], variance[cells] = _linear(kind, n)[1]
        for cell in cells if kind.name == "dixon" else []:
            ranks[cell] = " ".join(map(str, estimators.dixon_ranks(n)))
    for code, name in enumerate(names):
        if name in _FOR_ANY_N:
            multiplier[codes == code], variance[codes == code] = _FOR_ANY_N[name](sizes[codes == code])
    of_the_mean = np.array([name in _OF_THE_MEAN for name in names])[codes]
    best = (1 / Approx.within(sizes)).where(of_the_mean, estimators.sd(sizes).variance)

    def of_the_sample_mean(row: int) -> Fraction | None:
        is_mean = rows.at("estimator", row) in ("trimmed:0", "winsorized:0")
        return Fraction(1, int(sizes[row])) if is_mean or (of_the_mean[row] and sizes[row] == 2) else None

    columns: dict[str, Column] = {
        "multiplier": Quantity(multiplier),
        "variance": Quantity(variance, exact=of_the_sample_mean),
        "efficiency": Quantity(best / variance),
        "quasi_ranges": ranks,
    }
    return [columns[field.name] for field in fields]


def _compute_coefficients(rows: Rows, fields: Sequence[Field]) -> list[Column]:
    ranks, found = checked_ranks(rows, "i"), Approx.zeros(len(rows))
    for level in rows.levels["estimator"]:
        if level in NOT_LINEAR:
            raise InputError(f"--coefficients: {level} is not a linear function of the ordered sample")
    for kind, n, cells in track(_pairs(rows, needs_covariances=True)):
        weights, achieved = _linear(kind, n)
        found[cells] = (weights * achieved.multiplier)[ranks[cells]]

    def exact(row: int) -> Fraction | None:
        kind = domains.estimator(str(rows.at("estimator", row)))
        weights = _rational_weights(kind, int(rows.at("n", row))) if kind.name in _OF_THE_MEAN else None
        return weights[ranks[row]] if weights else None

    return [Quantity(found, exact=exact)]


def _rows(n: Sequence[Level], kinds: Sequence[Family], coefficients: bool) -> Rows:
    """An estimator is left out of the sizes for which it does not exist, so long as another fills them."""
    limit_cells(len(n) * len(kinds) * 3)
    exists = np.array([[not objection(kind, int(size)) for kind in kinds] for size in n])
    for row, column in np.argwhere(~np.outer(exists.any(1), exists.any(0)))[:1]:
        _check(kinds[column], int(n[row]), needs_covariances=False)
    codes = dict(zip(("n", "estimator"), np.nonzero(exists), strict=True))
    levels: dict[str, Sequence[Level]] = {"n": n, "estimator": list(map(str, kinds))}
    if coefficients:
        common.limit_size(Rows(levels, codes), MAX_COVARIANCE_N, "coefficients")
        sizes = np.array(n, dtype=np.int64)[codes["n"]]
        codes = {name: np.repeat(column, sizes) for name, column in codes.items()}
        codes["i"], levels["i"] = np.concatenate([np.arange(size) for size in sizes]), range(1, sizes.max() + 1)
    return Rows(levels, codes)


def _read_name(text: str) -> str:
    # Under the header "trim", as in JKB Table 13.3, a bare number is a trimmed mean.
    return str(domains.estimator(f"trimmed:{text}" if text.isdigit() else text))


def plan(n: Sequence[Level], kinds: Sequence[Family], coefficients: bool) -> Plan:
    named = Axis("estimator", "Estimator", "Estimator", list(map(str, kinds)), read_name=_read_name, aliases=("trim",))
    axes = (common.size_axis(n), named)
    if coefficients:
        return Plan(
            Wording(
                "Coefficients of linear unbiased estimators",
                "The estimate is the sum of each coefficient times the $i$th smallest of $n$ normal observations.",
            ),
            (*axes, rank_axis("i")),
            (Field("coefficient", "Coefficient", y_axis="Coefficient"),),
            Computation(_compute_coefficients, ragged=lambda: _rows(n, kinds, coefficients)),
            Curves(x_axes=("i",), series="estimator"),
            WideLayout(across="estimator", panels=("n",)),
        )
    fields = [Field(name, name.title(), y_axis=name.title()) for name in ("multiplier", "variance", "efficiency")]
    return Plan(
        Wording(
            "Unbiased estimators for a normal population",
            r"The multiplier makes the statistic unbiased, and the variance is then in units of $\sigma^2$. "
            r"Efficiency is against the unbiased sd for estimators of $\sigma$, and against the sample mean for "
            "those of the mean.",
        ),
        axes,
        (*fields, *[Field("quasi_ranges", "Quasi-ranges", words=True)] * any(kind.name == "dixon" for kind in kinds)),
        Computation(_compute, ragged=lambda: _rows(n, kinds, coefficients)),
        Curves(x_axes=("n",), series="estimator"),
        WideLayout(across="estimator"),
    )
