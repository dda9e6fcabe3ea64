"""`intervals`: confidence and prediction limits from a normal sample."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from spcfactors.builders import common
from spcfactors.catalogue.intervals import FromEstimate, FromPoint, Interval
from spcfactors.catalogue.statistics import Keyed, Statistic
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.numerics.tools.number import Number
from spcfactors.tabulating.plan import Axis, Computation, Curves, Field, Plan, Quantity, Rows, WideLayout, Wording

_FIELDS = (Field("lower", "Lower", y_axis="Limit"), Field("upper", "Upper", y_axis="Limit"))


def _below(confidence: Decimal, sides: int, field: Field) -> Fraction:
    """The confidence that the true value lies below this limit."""
    missed = (1 - Fraction(confidence)) / sides
    return missed if field.name == "lower" else 1 - missed


def _levels(rows: Rows, sides: int, field: Field) -> Probabilities:
    return Probabilities.of([_below(level, sides, field) for level in rows.decimals("confidence")])[
        rows.codes["confidence"]
    ]


def _plan(
    wording: Wording, keys: Sequence[Axis], confidence: Sequence[Level], sides: int, computation: Computation
) -> Plan:
    level = Axis("confidence", "Confidence", "", confidence, domains.probability, aliases=("confidence level", "gamma"))
    alone = " Each is a bound on its own, at the given confidence." if sides == 1 else ""
    across = keys[-1].name if len(keys) > 1 else "confidence"
    return Plan(
        wording._replace(definition=wording.definition + alone, parameters={"sides": sides}),
        (*keys, level),
        _FIELDS,
        computation,
        Curves(("n", across), across),
        WideLayout(across, ("confidence",)),
    )


def point_plan(
    interval: Interval,
    method: FromPoint,
    statistic: Statistic,
    n: Sequence[Level],
    confidence: Sequence[Level],
    sides: int,
) -> Plan:
    lost = 1 if statistic.rows is Keyed.DEGREES else 0

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        common.limit_size(rows, statistic.most_n, statistic.title)
        common.limit_tail(rows.decimals("confidence"), "--confidence")
        return 1e-4 + statistic.seconds / rows.sharing("n")

    def quantity(rows: Rows, field: Field) -> Quantity:
        assert statistic.points
        sizes, exactly = rows.ints("n"), statistic.precise
        points = statistic.points(sizes - 1.0 if lost else sizes, _levels(rows, sides, field).mirrored())
        found = Approx.of(method.formula(Approx.within(sizes), points))
        if exactly is None:
            return Quantity(found)

        def precise(row: int) -> Number:
            size, above = int(sizes[row]), _below(rows.decimal("confidence", row), sides, field)
            point: Number = exactly(Decimal(size - lost), above, abs(points.value[row]) or 1e-100)
            return method.formula(point.of(size), point)

        return Quantity(found, common.precisely(precise), statistic.precise_seconds)

    wording = Wording(interval.title, interval.definition.replace("{statistic}", statistic.title))
    computation = Computation(lambda rows, fields: [quantity(rows, field) for field in fields], cost=cost)
    return _plan(wording, [common.size_axis(n)], confidence, sides, computation)


def estimate_plan(
    interval: Interval,
    method: FromEstimate,
    n: Sequence[Level],
    estimate: Sequence[Level],
    confidence: Sequence[Level],
    sides: int,
) -> Plan:
    def cost(rows: Rows, fields: Sequence[Field]) -> float:
        common.limit_tail(rows.decimals("confidence"), "--confidence")
        return 4e-4

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        return [
            Quantity(method.limits(rows.ints("n"), rows.approx("estimate"), _levels(rows, sides, field)))
            for field in fields
        ]

    keys = [common.size_axis(n), Axis("estimate", "Estimate", "", estimate, method.domain, aliases=("cpk", "cv"))]
    return _plan(Wording(interval.title, interval.definition), keys, confidence, sides, Computation(compute, cost=cost))
