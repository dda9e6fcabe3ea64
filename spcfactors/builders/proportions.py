"""`intervals --of proportion`, and what the tables of parts that pass or fail share."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from spcfactors.builders import common
from spcfactors.catalogue.intervals import Interval
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.inference import proportions
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.numerics.tools.number import Number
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

# The rough time of one rate in doubles.
SECONDS = 6e-5


def _too_many(name: str, spare: int, n: Level, count: Level) -> str:
    if count == n:
        return f"--{name}: a plan that accepts {count} of {n} accepts every rate"
    return f"--{name}: it must be {'below' if spare else 'at most'} n, and {count} is above {n}"


def possible_rows(axes: Sequence[Axis], spare: int = 0) -> Rows:
    """The rows at which the count, which is the second key, is at least `spare` below n."""
    return common.rows_in_order(axes, lambda n, count: count + spare <= n, partial(_too_many, axes[1].name, spare))


def limit_counts(rows: Rows, name: str, spare: int = 0) -> None:
    """Refuse rows whose count is not at least `spare` below n."""
    if (excess := rows.ints(name) + spare - rows.ints("n")).max() > 0:
        row = int(excess.argmax())
        raise InputError(_too_many(name, spare, rows.at("n", row), rows.at(name, row)))


def failures_axis(levels: Sequence[Level]) -> Axis:
    return Axis("failures", "Failures", "Failures", levels, domains.count, aliases=("defectives", "c", "x"))


def rates(n: Ints, c: Ints, levels: Sequence[Fraction], codes: Ints) -> Quantity:
    """The rate in each row at which at most c nonconforming units among n have the probability levels[code]."""
    found = proportions.rate(n, c, Probabilities.of(levels)[codes])

    def precise(row: int) -> Number:
        return proportions.precise_rate(int(n[row]), int(c[row]), levels[codes[row]], float(found.value[row]))

    return Quantity(found, common.precisely(precise), 0.003 * math.sqrt(1 + int(c.max())))


def blueprint(
    interval: Interval, n: Sequence[Level], failures: Sequence[Level], confidence: Sequence[Level], sides: int
) -> Blueprint:
    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        limit_counts(rows, "failures")
        common.limit_tail(rows.decimals("confidence"), "--confidence")

    def cost(rows: Rows, fields: Sequence[Field]) -> float:
        return 2 * SECONDS

    def limit(rows: Rows, field: Field) -> Quantity:
        missed = [(1 - Fraction(level)) / sides for level in rows.decimals("confidence")]
        if field.name == "upper":
            return rates(rows.ints("n"), rows.ints("failures"), missed, rows.codes["confidence"])
        return rates(rows.ints("n"), rows.ints("failures") - 1, [1 - p for p in missed], rows.codes["confidence"])

    alone = " Each is a bound on its own, at the given confidence." if sides == 1 else ""
    axes = (
        common.size_axis(n, domains.sample_size_from_one),
        failures_axis(failures),
        common.confidence_axis(confidence),
    )
    return Blueprint(
        Wording(interval.title, interval.definition + alone, {"sides": sides}),
        axes,
        (Field("lower", "Lower", y_axis="Proportion"), Field("upper", "Upper", y_axis="Proportion")),
        Computation(
            lambda rows, fields: [limit(rows, f) for f in fields], partial(possible_rows, axes), validate, cost
        ),
        Curves(("n", "failures"), "failures"),
        WideLayout("failures" if len(failures) <= len(n) else "n", ("confidence",)),
    )
