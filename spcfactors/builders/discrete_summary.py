"""`discrete-range --summary`: moments, chart factors and false alarms of a discrete population."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from spcfactors.builders import common
from spcfactors.builders.discrete_distributions import Distributions
from spcfactors.inputs.decimals import EXACT, show
from spcfactors.inputs.domains import MAX_DIGITS, Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.charts.limits import Limits, sigma_limits
from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.discrete.burr import DiscreteRange
from spcfactors.numerics.discrete.population import Population
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, groups
from spcfactors.numerics.tools.moments import from_central
from spcfactors.numerics.tools.number import Number
from spcfactors.tabulating.blueprint import Blueprint, Column, Computation, Curves, Field, Quantity, Rows, Wording

if TYPE_CHECKING:
    from spcfactors.numerics.discrete.precise_burr import PreciseDiscreteRange

_SHAPE = {"mean": "Mean", "sd": "Sd", "skewness": r"$\alpha_3$", "kurtosis": r"$\alpha_4$"}
_OF_SHAPE = {"skewness": r"Skewness: $\alpha_3$.", "kurtosis": r"Kurtosis: $\alpha_4$, which is 3 for the normal."}
_OF_ALPHA_R = (
    r"$\alpha_R$: the false-alarm rate of an $R$ chart whose limits are the normal's factors, and not those "
    "of this table, times this population's mean range."
)
_SUMMARY = (
    *(
        Field(f"{of.lower()}_{name}", tex, spanner=of, legend=_OF_SHAPE.get(name, ""))
        for of in ("Population", "Range")
        for name, tex in _SHAPE.items()
    ),
    *(
        Field(name, f"${name[0]}_{name[1]}$", spanner="Its own factors", y_axis="Factor", clamped=name == "D3")
        for name in ("d2", "d3", "D3", "D4")
    ),
    Field("alpha_R", r"$\alpha_R$", y_axis="False-alarm probability", legend=_OF_ALPHA_R),
)
_NAMES = [field.name for field in _SUMMARY]
# Exact fractions do not depend on the working precision.
_ANY_BITS = 64


def _at_sigmas(field: Field, sigmas: Decimal) -> Field:
    """Add the width of the limits to the legend of a column that depends on it."""
    if field.name not in ("D3", "D4", "alpha_R"):
        return field
    return replace(
        field, legend=f"{field.legend}\nThe limits of $D_3$, $D_4$ and $\\alpha_R$ are at ${show(sigmas)}\\,\\sigma$."
    )


def _summary(
    distributions: Distributions, distribution: "DiscreteRange | PreciseDiscreteRange", normal: Limits, name: str
) -> Number:
    """Compute one cell, at the precision of `distribution` and `normal`."""
    moments = [normal.n.of(moment) for moment in distributions.population.central_moments]
    if distributions.population.omitted:
        moments = [Approx.of(moment) * Approx.within(1, absolute=1e-15) for moment in moments]
    own, in_steps = from_central(*moments), distribution.moments
    mean, sd = in_steps.mean * distributions.step, in_steps.variance.sqrt() * distributions.step
    # Each root is taken last, and of as little as may be, so that a rational result stays exact.
    d2, d3 = (
        mean / own.variance.sqrt(),
        (in_steps.variance * distributions.step * distributions.step / own.variance).sqrt(),
    )
    factors = [d2, d3, *(limit / mean for limit in sigma_limits(mean, sd, normal.k))]
    if name == "alpha_R":
        return distribution.outside(*(limit / normal.d2 * in_steps.mean for limit in normal.range_limits))
    values = [own.mean, own.variance.sqrt(), *own[2:], mean, sd, *in_steps[2:], *factors]
    return values[_NAMES.index(name)]


def _limit_fields(distributions: Distributions, alpha: Decimal) -> tuple[Field, ...]:
    decimals = min(MAX_DIGITS, max(0, -int(distributions.step.normalize(EXACT).as_tuple().exponent)))
    legend = (
        f"Probability limits: the tightest LCL and UCL that leave at most {show(EXACT.divide(alpha, 2))} strictly "
        "beyond each, in the population's own units, and their real false-alarm rate."
    )
    return (
        Field("lcl", "LCL", decimals, "Probability limits", fixed=True, legend=legend),
        Field("ucl", "UCL", decimals, "Probability limits", fixed=True, legend=legend),
        Field("alpha_limits", "False alarms", spanner="Probability limits", legend=legend),
    )


def _tightest(distributions: Distributions, n: int, alpha: Decimal) -> tuple[int, int]:
    """Count the possible ranges that are below the lower probability limit, and those up to the upper one."""
    fast, half = distributions.fast(n), Fraction(alpha) / 2

    def is_within(tail: Approx, count: int, upper: bool) -> bool:
        if abs(tail.value[count] - float(half)) > tail.error[count] + EPS * float(half):
            return bool(tail.value[count] < half)
        if distributions.population.omitted:
            raise InputError(
                f"--alpha: at n={n}, a tail is too near half of {show(alpha)} to decide the limit; "
                f"change --alpha slightly"
            )
        exact = common.precisely(lambda _: distributions.precise(n, exact=True).at_most(count))(0, _ANY_BITS)
        assert isinstance(exact, Fraction)
        return (1 - exact if upper else exact) <= half

    counts = range(distributions.ranges.size + 1)
    below = bisect_left(counts, True, key=lambda count: not is_within(fast.at_most, count, upper=False)) - 1
    return below, bisect_left(counts, True, key=lambda count: is_within(fast.beyond, count, upper=True))


def _limit_columns(distributions: Distributions, rows: Rows, alpha: Decimal) -> dict[str, Column]:
    sizes = rows.ints("n").tolist()
    counts = [_tightest(distributions, n, alpha) for n in sizes]

    def limit(places: list[int]) -> Quantity:
        values = [EXACT.multiply(distributions.step, int(distributions.ranges[place])) for place in places]
        return Quantity(Approx.each(values), lambda row, bits: Fraction(values[row]))

    def precise(row: int) -> Number:
        distribution, (below, through) = distributions.precise(sizes[row]), counts[row]
        return distribution.at_most(below) + 1 - distribution.at_most(through)

    rate = Approx.zeros(len(rows))
    for row, (n, (below, through)) in enumerate(zip(sizes, counts, strict=True)):
        rate[row] = distributions.fast(n).at_most[below] + distributions.fast(n).beyond[through]
    return {
        "lcl": limit([below for below, _ in counts]),
        "ucl": limit([through - 1 for _, through in counts]),
        "alpha_limits": distributions.quantity(rate, partial(precise)),
    }


def summary_blueprint(
    population: Population, n: Sequence[Level], sigmas: Decimal, alpha: Decimal | None, parameters: Mapping[str, Level]
) -> Blueprint:
    distributions = Distributions(population)
    if alpha is not None:
        common.limit_tail([alpha], "--alpha")

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Column]:
        if len(population.values) < 2:
            raise InputError(
                "--summary needs a population with at least two values: this one's standard deviation is zero"
            )
        distributions.limit_work(len(rows))
        found = {field.name: Approx.zeros(len(rows)) for field in fields if field.name in _NAMES}
        for size, cells in groups(rows.ints("n")):
            normal = Limits(FastStatistics(np.array([size])), sigmas, None)
            for name, column in found.items():
                column[cells] = Approx.of(_summary(distributions, distributions.fast(size), normal, name))

        def precise(name: str, row: int) -> Number:
            size = rows.at("n", row)
            return _summary(
                distributions, distributions.precise(size), Limits(common.precise_statistics(size), sigmas, None), name
            )

        columns: dict[str, Column] = {
            name: distributions.quantity(its, partial(precise, name)) for name, its in found.items()
        }
        if alpha is not None and len(columns) < len(fields):
            columns |= _limit_columns(distributions, rows, alpha)
        return [columns[field.name] for field in fields]

    return Blueprint(
        Wording(
            "Moments and chart factors of the range of $n$ draws from a discrete population",
            "",
            {**parameters, "sigmas": sigmas, **({} if alpha is None else {"alpha": alpha})},
            stated=("sigmas", "alpha"),
        ),
        (common.size_axis(n),),
        (
            *(_at_sigmas(field, sigmas) for field in _SUMMARY),
            *(() if alpha is None else _limit_fields(distributions, alpha)),
        ),
        Computation(compute),
        Curves(x_axes=("n",)),
    )
