"""The tables that answer "how many do I need?": each cell is the smallest whole n that is enough."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from spcfactors.builders import common, proportions
from spcfactors.catalogue import engine
from spcfactors.catalogue.intervals import INDEX, FromEstimate, Interval
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import MAX_N, Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.charts.count_limits import lower_limit
from spcfactors.numerics.charts.counts import Counts
from spcfactors.numerics.charts.limits import Limits
from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.inference import power, tolerance
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats, Ints
from spcfactors.numerics.tools.number import Number
from spcfactors.numerics.tools.smallest_size import smallest_size
from spcfactors.tabulating.blueprint import (
    NO_VALUE,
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

# A closed form serves any n that a double counts exactly, but no sample is so large.
MAX_DISTRIBUTION_FREE_N = 10**12
# An exact tie at a larger n would need a confidence with more digits than an input may have.
_MOST_EXACT_POWER = 400
_SIZE = Field("n", "$n$", 0, y_axis="Sample size $n$", log_scale=True, fixed=True)


class _Question(NamedTuple):
    """A column of sample sizes. Its margin is what n achieves minus what is required, and must rise with n."""

    field: Field
    # For some rows with an n each, in doubles; and for one row of a table at one n, in Arb.
    margin: Callable[[Rows, Ints], Approx]
    precise: Callable[[Rows, int, int], Number]
    least: int
    most: int = MAX_N


def _answered(question: _Question, rows: Rows) -> Quantity:
    """Solve a question at each row, or refuse if some row has no answer."""

    def margin(cells: Ints, n: Ints) -> Approx:
        return question.margin(rows.take(cells), n)

    n = smallest_size(margin, partial(question.precise, rows), len(rows), question.least, question.most)
    if not n.all():
        keys = ", ".join(f"{name}={show(rows.at(name, int(n.argmin())))}" for name in rows.codes)
        raise InputError(
            f"no n up to the limit of {question.most:,} is enough at {keys}; "
            "lower the power, the coverage or the confidence that you require"
        )
    return Quantity(Approx.within(n))


def _blueprint(
    wording: Wording, axes: Sequence[Axis], questions: Sequence[_Question], check: Callable[[Rows], None]
) -> Blueprint:
    """A table of sample sizes, with its second key across the top. `check` refuses the rows that no n can answer."""

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        return [_answered(question, rows) for field in fields for question in questions if question.field == field]

    down, across, *others = (axis.name for axis in axes)
    fields = tuple(question.field for question in questions)
    computation = Computation(compute, validate=lambda rows, _: check(rows), cost=lambda rows, _: 5e-4)
    return Blueprint(
        wording, tuple(axes), fields, computation, Curves((down, across), across), WideLayout(across, tuple(others))
    )


def _missed(rows: Rows, name: str) -> Approx:
    """Return 1 minus the required probability, without losing figures when that probability is near 1."""
    return Approx.each([1 - Fraction(level) for level in rows.decimals(name)])[rows.codes[name]]


def _power_axes(shift: Sequence[Level], wanted: Sequence[Level]) -> tuple[Axis, Axis]:
    return common.shift_axis(shift), Axis("power", "Power", "Power", wanted, domains.probability)


def _check_shifts(rows: Rows, sides: int) -> None:
    common.limit_tail(rows.decimals("power"), "--power")
    for shift in rows.decimals("shift"):
        if not shift or (shift < 0 and sides == 1):
            reason = "a one-sided test looks only for a rise" if shift else "there is nothing to see"
            raise InputError(
                f"--shift: no sample size is enough at {show(shift)}, where {reason}; leave that shift out"
            )


def chart_blueprint(
    shift: Sequence[Level], wanted: Sequence[Level], sigmas: Decimal, alpha: Decimal | None
) -> Blueprint:
    def margin(rows: Rows, n: Ints) -> Approx:
        size = rows.approx("shift")
        missed = Limits(FastStatistics(n), sigmas, alpha).mean_chart(Approx(np.abs(size.value), size.error))[0]
        return _missed(rows, "power") - missed

    def precise(rows: Rows, row: int, n: int) -> Number:
        limits = Limits(common.precise_statistics(n), sigmas, alpha)
        return limits.mean_chart(rows.decimal("shift", row).copy_abs())[1] - rows.decimal("power", row)

    wording = Wording(
        "Subgroup sizes at which the X-bar chart detects a shift",
        r"The smallest $n$ at which the next mean signals with at least that power, after a shift of $\delta\,\sigma$.",
        common.limits_parameters(sigmas, alpha),
    )
    return _blueprint(
        wording, _power_axes(shift, wanted), [_Question(_SIZE, margin, precise, 1)], partial(_check_shifts, sides=2)
    )


def mean_test_blueprint(shift: Sequence[Level], wanted: Sequence[Level], alpha: Decimal, sides: int) -> Blueprint:
    common.limit_tail([alpha], "--alpha")

    def question(
        test: str,
        fast: Callable[[Ints, Approx, Decimal, int], Approx],
        exactly: Callable[[int, Decimal, Decimal, int], Number],
        least: int,
    ) -> _Question:
        def precise(rows: Rows, row: int, n: int) -> Number:
            return exactly(n, rows.decimal("shift", row), alpha, sides) - rows.decimal("power", row)

        field = replace(_SIZE, name=f"n_{test}", tex=f"$n_{test}$")
        return _Question(
            field, lambda rows, n: fast(n, rows.approx("shift"), alpha, sides) - rows.approx("power"), precise, least
        )

    wording = Wording(
        "Sample sizes for the $z$ test and the $t$ test for a mean",
        r"The smallest $n$ at which each test has that power, "
        r"when the true mean is $\delta\,\sigma$ above the null one.",
        {"alpha": alpha, "sides": sides},
    )
    questions = [
        question("z", power.z_power, engine.precise_noncentral.z_power, 1),
        question("t", power.t_power, engine.precise_noncentral.t_power, 2),
    ]
    return _blueprint(wording, _power_axes(shift, wanted), questions, partial(_check_shifts, sides=sides))


def capability_blueprint(
    interval: Interval, estimate: Sequence[Level], at_least: Sequence[Level], confidence: Sequence[Level]
) -> Blueprint:
    assert isinstance(interval.method, FromEstimate) and interval.method.estimate_tail
    estimate_tail, precise_tail = interval.method.estimate_tail

    def check(rows: Rows) -> None:
        common.limit_tail(rows.decimals("confidence"), "--confidence")
        if min(rows.decimals("confidence")) < Decimal("0.5"):
            raise InputError("--confidence: with --at-least it must be 0.5 or more")
        for row in rows.grouped(["estimate", "at_least"])[0].tolist():
            if (found := rows.decimal("estimate", row)) <= (wanted := rows.decimal("at_least", row)):
                raise InputError(
                    f"--at-least: no sample size is enough for {show(wanted)}, "
                    f"since a lower limit stays below its estimate of {show(found)}"
                )

    def margin(rows: Rows, n: Ints) -> Approx:
        found: Approx = estimate_tail(n, rows.approx("estimate"), rows.approx("at_least"))
        return _missed(rows, "confidence") - found

    def precise(rows: Rows, row: int, n: int) -> Number:
        found: Number = precise_tail(n, rows.decimal("estimate", row), rows.decimal("at_least", row))
        return 1 - found - rows.decimal("confidence", row)

    one_limit = " It assumes one specification limit; near the middle of two, this $n$ is conservative."
    one_limit = one_limit if interval.assumption else ""
    wording = Wording(
        f"Sample sizes that show a {interval.name.title()}",
        r"The smallest $n$ at which this estimate has a one-sided lower limit of at least the required value. "
        r"The estimate takes $\sigma$ from the standard deviation of all $n$ normal observations." + one_limit,
    )
    axes = (
        Axis("estimate", "Estimate", "Estimate", estimate, interval.method.domain),
        Axis("at_least", "At least", "Required value", at_least, INDEX, option="--at-least"),
        common.confidence_axis(confidence),
    )
    return _blueprint(wording, axes, [_Question(_SIZE, margin, precise, 2)], check)


def _coverage_axes(coverage: Sequence[Level], confidence: Sequence[Level]) -> tuple[Axis, Axis]:
    share = Axis("coverage", "Coverage", "Coverage", coverage, domains.probability, aliases=("reliability",))
    return share, common.confidence_axis(confidence)


def _check_coverage(rows: Rows) -> None:
    for name in ("coverage", "confidence"):
        common.limit_tail(rows.decimals(name), f"--{name}")


def distribution_free_blueprint(coverage: Sequence[Level], confidence: Sequence[Level], sides: int) -> Blueprint:
    def margin(rows: Rows, n: Ints) -> Approx:
        return _missed(rows, "confidence") - tolerance.extremes_fall_short(
            n, common.probabilities(rows, "coverage"), sides
        )

    def precise(rows: Rows, row: int, n: int) -> Number:
        from spcfactors.numerics.tools.precise_number import Precise

        share = Precise.of(rows.decimal("coverage", row))
        raised = share ** (n - 1 if n <= _MOST_EXACT_POWER else Fraction(n - 1))
        return 1 - raised * (share if sides == 1 else share + n * (1 - share)) - rows.decimal("confidence", row)

    limits = (
        "the smallest and the largest of $n$ observations hold"
        if sides == 2
        else "the largest of $n$ observations exceeds"
    )
    wording = Wording(
        "Sample sizes for distribution-free tolerance limits",
        f"The smallest $n$ at which, with the given confidence, {limits} at least that proportion "
        "of any continuous population.",
        {"sides": sides},
    )
    question = _Question(_SIZE, margin, precise, sides, MAX_DISTRIBUTION_FREE_N)
    return _blueprint(wording, _coverage_axes(coverage, confidence), [question], _check_coverage)


def _failing(rows: Rows, row: int, n: int) -> Counts:
    """The distribution of the number of units, among n, that lie outside the coverage."""
    return Counts(n * (1 - Fraction(rows.decimal("coverage", row))), n)


def _what_is_shown(sides: int) -> str:
    if sides == 1:
        return "a test of $n$ parts shows at least that reliability (coverage), with the given confidence."
    return (
        "the span of $n$ observations holds at least that share of any population, with the given confidence. "
        "The failures are extreme observations that are left out of the span."
    )


def failures_blueprint(
    failures: Sequence[Level], coverage: Sequence[Level], confidence: Sequence[Level], sides: int
) -> Blueprint:
    """The table of the smallest n that demonstrates a coverage when some failures are allowed."""

    def margin(rows: Rows, n: Ints) -> Approx:
        short = Approx.zeros(len(rows))
        for row, (size, allowed) in enumerate(zip(n.tolist(), rows.ints("failures").tolist(), strict=True)):
            short[row] = _failing(rows, row, size).between(0, allowed + sides - 1)
        return _missed(rows, "confidence") - short

    def precise(rows: Rows, row: int, n: int) -> Number:
        from spcfactors.numerics.charts.precise_counts import between

        short = between(_failing(rows, row, n), 0, int(rows.at("failures", row)) + sides - 1)
        return 1 - short - rows.decimal("confidence", row)

    wording = Wording(
        "Sample sizes when some parts may fail",
        f"For each number of failures allowed, the smallest $n$ at which {_what_is_shown(sides)}",
        {"sides": sides},
    )
    axes = proportions.failures_axis(failures), *_coverage_axes(coverage, confidence)
    blueprint = _blueprint(
        wording, axes, [_Question(_SIZE, margin, precise, 1, MAX_DISTRIBUTION_FREE_N)], _check_coverage
    )

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        return np.asarray(2e-3 + 4e-5 * np.sqrt(rows.ints("failures")))

    return blueprint._replace(computation=blueprint.computation._replace(cost=cost))


def allowed_blueprint(
    n: Sequence[Level], coverage: Sequence[Level], confidence: Sequence[Level], sides: int
) -> Blueprint:
    """The table of the largest number of failures among n that still demonstrates a coverage."""

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        _check_coverage(rows)

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        return np.asarray(2e-4 + 1e-6 * np.sqrt(rows.ints("n")))

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        most = np.array(
            [
                lower_limit(_failing(rows, row, size), 1 - Fraction(rows.decimal("confidence", row))) - sides
                for row, size in enumerate(rows.ints("n").tolist())
            ]
        )
        return [Quantity(Approx(np.where(most < 0, NO_VALUE, most), np.zeros(len(rows))))]

    definition = f"The most failures with which {_what_is_shown(sides)} A blank means that $n$ is too small."
    return Blueprint(
        Wording("Failures that a sample may have", definition, {"sides": sides}),
        (common.size_axis(n, domains.sample_size_from_one), *_coverage_axes(coverage, confidence)),
        (Field("failures", "Failures", 0, y_axis="Failures", fixed=True),),
        Computation(compute, validate=validate, cost=cost),
        Curves(("n", "coverage"), "coverage"),
        WideLayout("coverage", ("confidence",)),
    )
