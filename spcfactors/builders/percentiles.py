"""`percentiles`: percentage points of the range and of other statistics."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from spcfactors import domains
from spcfactors.builders import common, range_variant
from spcfactors.builders.range_variant import RangeVariant
from spcfactors.domains import NORMAL, Family, Level
from spcfactors.numerics.distributions.distribution import Distribution, SampleSd
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Bools
from spcfactors.numerics.tools.number import Number
from spcfactors.table import Axis, Checking, Computation, Curves, Field, Plan, Quantity, Rows, WideLayout, Wording

MAX_MEAN_DEVIATION_N = 1000

_VALUE = Field("value", "Value", y_axis="Percentage point")


def _p_axis(levels: Sequence[Level], upper: bool) -> Axis:
    title = "Upper-tail probability" if upper else "Cumulative probability"
    return Axis("p", "$p$", title, levels, domains.probability, aliases=("probability", "alpha"))


def _plan(
    statistic: str,
    axes: Sequence[Axis],
    upper: bool,
    compute: Callable[[Rows, Field], Quantity],
    definition: str,
    parameters: dict[str, Level],
) -> Plan:
    side = "exceeded" if upper else "not exceeded"
    names = tuple(axis.name for axis in axes)
    return Plan(
        Wording(
            f"{'Upper percentage' if upper else 'Percentage'} points of {statistic}",
            f"{definition} Each value is {side} with probability $p$.",
            parameters,
        ),
        tuple(axes),
        (_VALUE,),
        Computation(lambda rows, fields: [compute(rows, field) for field in fields]),
        Curves(x_axes=tuple(name for name in names if name != "parent"), series="parent" if "parent" in names else "p"),
        WideLayout(across="parent" if "parent" in names else "p"),
    )


def _typed(rows: Rows, row: int) -> Fraction:
    return Fraction(rows.decimal("p", row))


def _range_points(rows: Rows, variant: RangeVariant, upper: bool) -> Quantity:
    if not variant.is_plain:
        common.limit_tail(rows.decimals("p"), "-p")
    levels = common.probabilities(rows, "p", upper)

    def fast(distribution: Distribution, here: Bools) -> Approx:
        return distribution.quantile(rows.ints("n")[here], levels.tail[here], levels.upper[here])

    precise = common.precisely(
        lambda row: common.precise_statistics(rows.at("n", row)).range_point(_typed(rows, row), upper)
    )
    return Quantity(variant.evaluate(rows, fast), precise if variant.is_plain else None, 0.15)


def range_plan(
    n: Sequence[Level], p: Sequence[Level], df: Sequence[Level] | None, upper: bool, variant: RangeVariant, mean: bool
) -> Plan:
    def compute(rows: Rows, field: Field) -> Quantity:
        if field is _VALUE:
            return _range_points(rows, variant, upper)
        precise = common.precisely(lambda row: common.precise_statistics(rows.at("n", row)).range_moments.mean)
        found = range_variant.moments(variant.parent, rows.ints("n"), 1).mean
        return Quantity(found, precise if variant.parent == NORMAL else None, 0.1, shared_by="n")

    axes = [common.size_axis(n), *([] if df is None else [common.df_axis(df)]), _p_axis(p, upper)]
    base = _plan(f"the {variant.name}", axes, upper, compute, variant.definition, variant.parameters)
    means = (Field("mean", "Mean", spread=False),) * (variant.name == "range")
    return base._replace(fields=base.fields + means) if mean else base._replace(checking=Checking(also=means))


def correction_plan(n: Sequence[Level], p: Sequence[Level], upper: bool, variant: RangeVariant) -> Plan:
    """Cadwell's Table I."""

    def compute(rows: Rows, field: Field) -> Quantity:
        w, sizes = _range_points(rows, variant, upper).approx, rows.ints("n")
        exact, density = range_variant.exact(variant.parent).tail_and_density(sizes, w.value, np.full(len(rows), upper))
        return Quantity((exact.widened(density.value * w.error) - rows.approx("p")) * 10_000)

    return Plan(
        Wording(
            "Corrections to Cadwell's approximate probability integral of the range",
            "Exact minus approximate probability, in units of 0.0001, at the $w$ where the "
            f"approximate {'upper tail' if upper else 'integral'} equals $p$.",
            variant.parameters,
        ),
        (common.size_axis(n), _p_axis(p, upper)),
        (replace(_VALUE, y_axis=r"Correction $\times 10^4$"),),
        Computation(lambda rows, fields: [compute(rows, field) for field in fields]),
        Curves(("p", "n"), "n"),
        WideLayout("p"),
    )


_SPREADS = {
    "sd": ("the standard deviation", "The sd of $n$ normal observations, with divisor $n - 1$"),
    "mean-deviation": ("the mean deviation", "The mean distance of $n$ normal observations from their mean"),
    "extreme-deviate": ("the extreme deviate", "The largest of $n$ normal observations minus their mean"),
}


def spread_plan(statistic: str, n: Sequence[Level], p: Sequence[Level], upper: bool) -> Plan:
    def compute(rows: Rows, field: Field) -> Quantity:
        sizes, levels = rows.ints("n"), common.probabilities(rows, "p", upper)
        if statistic == "sd":
            precise = common.precisely(
                lambda row: common.precise_statistics(sizes[row].item()).sd_point(_typed(rows, row), upper)
            )
            return Quantity(SampleSd().quantile(sizes, levels.tail, levels.upper), precise, 0.03)
        from spcfactors.numerics.order_statistics.deviates import ExtremeDeviate, MeanDeviation

        common.limit_tail(rows.decimals("p"), "-p")
        if statistic == "mean-deviation":
            common.limit_size(rows, MAX_MEAN_DEVIATION_N, "the mean deviation")
        distribution = MeanDeviation() if statistic == "mean-deviation" else ExtremeDeviate()
        return Quantity(distribution.quantile(sizes, levels.tail, levels.upper))

    name, definition = _SPREADS[statistic]
    axes = [common.size_axis(n), _p_axis(p, upper)]
    return _plan(name, axes, upper, compute, rf"{definition}, in units of $\sigma$.", {})


def _student_points(rows: Rows, upper: bool, has_df: bool) -> Quantity:
    """Without a df, the normal's."""
    levels = common.probabilities(rows, "p", upper)
    found = levels.normal_point()
    if has_df and (finite := np.isfinite(rows.floats("df"))).any():
        from spcfactors.numerics.distributions import student

        some = levels[finite]
        found[finite] = some.signed(student.upper_point(rows.floats("df")[finite], some.tail, some.inner))

    def precise(row: int) -> Number:
        from spcfactors.numerics.distributions.precise_special import t_upper_point

        df, p = rows.decimal("df", row) if has_df else Decimal("Infinity"), _typed(rows, row)
        return t_upper_point(df, p if upper else 1 - p, abs(found.value[row]) or 1e-100)

    return Quantity(found, common.precisely(precise), 0.003)


def t_plan(df: Sequence[Level], p: Sequence[Level], upper: bool) -> Plan:
    axes = [common.df_axis(df), _p_axis(p, upper)]
    definition = "The rows are degrees of freedom; with infinitely many, $t$ is normal."
    return _plan("Student's $t$", axes, upper, lambda rows, _: _student_points(rows, upper, True), definition, {})


def z_plan(parents: Sequence[Family], p: Sequence[Level], upper: bool, by_parent: bool) -> Plan:
    """One observation. With `by_parent` the parent is a key, and its levels go across the top."""

    def compute(rows: Rows, field: Field) -> Quantity:
        names = rows.levels["parent"] if by_parent else [str(parents[0])]
        if list(names) == ["normal"]:
            return _student_points(rows, upper, False)
        levels, found = common.probabilities(rows, "p", upper), Approx.zeros(len(rows))
        common.limit_tail(rows.decimals("p"), "-p")
        for code, name in enumerate(names):
            here = rows.codes["parent"] == code if by_parent else np.full(len(rows), True)
            population = range_variant.population(domains.parent(str(name)))
            found[here] = population.standard_point(levels.tail[here], levels.upper[here])
        return Quantity(found)

    named = Axis(
        "parent", "Parent", "Parent", list(map(str, parents)), read_name=lambda text: str(domains.parent(text))
    )
    axes = [named] * by_parent + [_p_axis(p, upper)]
    parameters: dict[str, Level] = {} if by_parent else {"parent": str(parents[0])}
    return _plan("one observation", axes, upper, compute, "The parent is scaled to mean 0 and sd 1.", parameters)
