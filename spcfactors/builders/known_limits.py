"""`oc --shift` and `oc --ratio`: the textbook curves of charts with known limits."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np

from spcfactors.builders import common, range_variant
from spcfactors.catalogue.parents import ChosenParent, distribution_of
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.numerics.charts.limits import Limits
from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Bools, Floats
from spcfactors.numerics.tools.number import Number, Operand
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Computation,
    Curves,
    Field,
    Quantity,
    Rows,
    WideLayout,
    Wording,
)

_FIELDS = (common.BETA, replace(common.ARL, digits=4))
# The mean of n has an infinite density at its start if n times the shape is below this.
_STEEP_BELOW = 1
_DEFINITION = (
    r"$\beta$ is the probability that one point lies within the limits, and the average run length is $1/(1 - \beta)$."
)


def _blueprint(
    caption: str,
    sizes: Axis,
    change: Axis,
    sigmas: Decimal,
    alpha: Decimal | None,
    probability: Callable[[Limits, Operand, bool], Number],
    seconds: float,
) -> Blueprint:
    """A table of beta and the run length. probability(limits, change, signal) is that of a signal, or of none."""
    unchanged = int(change.name == "ratio")

    def formula(name: str, limits: Limits, amount: Operand) -> Number:
        # The run length comes from the signal itself: 1 - beta would cancel when it is long.
        return probability(limits, amount, False) if name == "beta" else 1 / probability(limits, amount, True)

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        fast = Limits(FastStatistics(rows.ints("n")), sigmas, alpha)
        amounts = Approx.each([level.copy_abs() for level in rows.decimals(change.name)])[rows.codes[change.name]]

        def precise(name: str, row: int) -> Number:
            limits = Limits(common.precise_statistics(rows.at("n", row)), sigmas, alpha)
            amount = rows.decimal(change.name, row).copy_abs()
            if limits.alpha is not None and amount == unchanged:
                return limits.n.of(1 - limits.alpha if name == "beta" else 1 / limits.alpha)
            return formula(name, limits, amount)

        return [
            Quantity(
                Approx.of(formula(field.name, fast, amounts)), common.precisely(partial(precise, field.name)), seconds
            )
            for field in fields
        ]

    parameters = common.limits_parameters(sigmas, alpha)
    return Blueprint(
        Wording(caption, _DEFINITION, parameters),
        (sizes, change),
        _FIELDS,
        Computation(compute, cost=lambda rows, fields: 6e-5 if change.name == "ratio" else 0),
        Curves(x_axes=(change.name, "n"), series="n"),
        WideLayout(across="n"),
    )


def shift_blueprint(n: Sequence[Level], shift: Sequence[Level], sigmas: Decimal, alpha: Decimal | None) -> Blueprint:
    return _blueprint(
        r"Operating characteristic of the $\bar{X}$ chart, after a shift of $\delta\,\sigma$",
        common.size_axis(n, domains.sample_size_from_one),
        common.shift_axis(shift),
        sigmas,
        alpha,
        lambda limits, amount, signal: limits.mean_chart(amount)[1 if signal else 0],
        0.0005,
    )


def ratio_blueprint(
    chart: str, n: Sequence[Level], ratio: Sequence[Level], sigmas: Decimal, alpha: Decimal | None
) -> Blueprint:
    return _blueprint(
        rf"Operating characteristic of the ${chart.upper()}$ chart, when $\sigma$ is multiplied by $\lambda$",
        common.size_axis(n),
        Axis(
            "ratio",
            r"$\lambda$",
            r"Ratio $\lambda$ of the new sigma to the old",
            ratio,
            domains.ratio,
            aliases=("lambda",),
        ),
        sigmas,
        alpha,
        lambda limits, amount, signal: (limits.signal if signal else limits.no_signal)(chart, amount),
        0.1,
    )


def _misses(rows: Rows, parent: ChosenParent, sigmas: Decimal, alpha: Decimal | None) -> tuple[Bools, Bools]:
    """Mark the rows whose lower limit, and those whose upper limit, lie exactly on the start of a gamma parent.

    Its density may be infinite there, so doubles would leave the probability beyond such a limit in doubt.
    """
    marks = np.full((2, len(rows)), False)
    if alpha is None and parent.entry.name == "gamma":
        shape, k = Fraction(parent.parameters[0]), Fraction(sigmas)
        for row in np.flatnonzero(rows.ints("n") * float(shape) < _STEEP_BELOW).tolist():
            n, shift = int(rows.at("n", row)), Fraction(rows.decimal("shift", row))
            # The start is sqrt(shape) sigmas below the mean. So the tie is shift +- k/sqrt(n) = sqrt(shape), squared.
            cross = shape - shift * shift - k * k / n
            for side, sign in enumerate((1, -1)):
                is_root = cross * cross == 4 * shift * shift * k * k / n and cross * shift * sign >= 0
                marks[side, row] = is_root and shift + sign * k / math.sqrt(n) > 0
    return marks[0], marks[1]


def for_parent(blueprint: Blueprint, parent: ChosenParent, sigmas: Decimal, alpha: Decimal | None) -> Blueprint:
    """The same table for the X-bar or the R chart, when the observations are not normal."""
    from spcfactors.numerics.charts.parent_statistics import ParentStatistics

    is_for_means = blueprint.axes[1].name == "shift"
    if alpha is not None:
        common.limit_tail([alpha], "--alpha")

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats | float:
        return range_variant.seconds_for_means(parent, rows) if is_for_means else 1.2e-3 + 3e-3 / rows.sharing("n")

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        statistics = range_variant.statistics(parent, rows.ints("n"), 2)
        assert isinstance(statistics, ParentStatistics)
        if is_for_means:
            inside, signal = statistics.mean_chart(
                rows.approx("shift"), sigmas, alpha, _misses(rows, parent, sigmas, alpha)
            )
        else:
            limits, ratio = Limits(statistics, sigmas, alpha), rows.approx("ratio")
            inside, signal = Approx.of(limits.no_signal("r", ratio)), Approx.of(limits.signal("r", ratio))
        can_signal = (signal.value != 0) | (signal.error != 0)
        arl = (1 / signal).where(can_signal, Approx(np.array(np.inf), np.array(0.0)))
        return [Quantity(inside if field.name == "beta" else arl) for field in fields]

    beyond = "" if alpha is None else r", and leave $\alpha/2$ beyond each"
    change = "A shift down differs from one up" if is_for_means else "The observations are scaled about their mean"
    change = "" if is_for_means and distribution_of(parent).symmetric else f" {change}."
    wording = blueprint.wording._replace(
        definition=f"{blueprint.wording.definition}\nThe limits are known, and not estimated from data. "
        f"They are this population's own{beyond}.{change}",
        parameters={**blueprint.wording.parameters, **range_variant.parameters(parent)},
    )
    return blueprint._replace(wording=wording, computation=Computation(compute, cost=cost))
