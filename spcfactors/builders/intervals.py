"""`intervals`: confidence and prediction limits from a normal sample."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from spcfactors.builders import common
from spcfactors.catalogue.intervals import SUBGROUPS, FromEstimate, FromPoint, Interval, SubgroupEstimator
from spcfactors.catalogue.statistics import RowKeys, Statistic
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.distributions.probabilities import Probabilities
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats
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
from spcfactors.tabulating.shortcut import Reason, Smooth

_FIELDS = (Field("lower", "Lower", y_axis="Limit"), Field("upper", "Upper", y_axis="Limit"))


def _smooth_in(*keys: str) -> dict[str, Smooth]:
    return {field.name: Smooth(Reason.POINT, keys) for field in _FIELDS}


def _below(confidence: Decimal, sides: int, field: Field) -> Fraction:
    """The confidence that the true value lies below this limit."""
    missed = (1 - Fraction(confidence)) / sides
    return missed if field.name == "lower" else 1 - missed


def _levels(rows: Rows, sides: int, field: Field) -> Probabilities:
    """The confidence, row by row, that the true value lies below this limit."""
    return Probabilities.of([_below(level, sides, field) for level in rows.decimals("confidence")])[
        rows.codes["confidence"]
    ]


def _blueprint(
    wording: Wording, keys: Sequence[Axis], confidence: Sequence[Level], sides: int, computation: Computation
) -> Blueprint:
    level = common.confidence_axis(confidence)
    alone = " Each is a bound on its own, at the given confidence." if sides == 1 else ""
    down, *others = (axis.name for axis in keys)
    across = "estimate" if "estimate" in others else "confidence"
    panels = tuple(name for name in ("confidence", *others) if name != across)
    return Blueprint(
        wording._replace(definition=wording.definition + alone, parameters={"sides": sides}),
        (*keys, level),
        _FIELDS,
        computation,
        Curves((down, across), across),
        WideLayout(across, panels),
    )


def point_blueprint(
    interval: Interval,
    method: FromPoint,
    statistic: Statistic,
    n: Sequence[Level],
    confidence: Sequence[Level],
    sides: int,
) -> Blueprint:
    """Limits that multiply a statistic of one sample."""
    lost = 1 if statistic.rows is RowKeys.DEGREES else 0

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        common.limit_size(rows, statistic.most_n, statistic.title)
        common.limit_tail(rows.decimals("confidence"), "--confidence")

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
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

    wording = Wording(interval.title, interval.definition.replace("{statistic}", "$s$" if lost else statistic.title))
    computation = Computation(
        lambda rows, fields: [quantity(rows, field) for field in fields],
        validate=validate,
        cost=cost,
        smooth={} if statistic.precise else _smooth_in("n"),
    )
    return _blueprint(wording, [common.size_axis(n)], confidence, sides, computation)


def _estimate_axis(method: FromEstimate, levels: Sequence[Level]) -> Axis:
    return Axis("estimate", "Estimate", "", levels, method.domain, aliases=("cpk", "cv"))


def estimate_blueprint(
    interval: Interval,
    method: FromEstimate,
    n: Sequence[Level],
    estimate: Sequence[Level],
    confidence: Sequence[Level],
    sides: int,
) -> Blueprint:
    """Limits for a quantity such as Cpk, from its estimate in one sample."""

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        common.limit_tail(rows.decimals("confidence"), "--confidence")

    def cost(rows: Rows, fields: Sequence[Field]) -> float:
        return 4e-4

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        return [
            Quantity(method.limits(rows.ints("n"), rows.approx("estimate"), _levels(rows, sides, field)))
            for field in fields
        ]

    keys = [common.size_axis(n), _estimate_axis(method, estimate)]
    computation = Computation(compute, validate=validate, cost=cost, smooth=_smooth_in("n"))
    return _blueprint(
        Wording(interval.title, interval.definition + interval.assumption), keys, confidence, sides, computation
    )


def subgroups_blueprint(
    interval: Interval,
    estimator: SubgroupEstimator,
    sizes: tuple[Sequence[Level], Sequence[Level]],
    estimate: Sequence[Level],
    confidence: Sequence[Level],
    sides: int,
) -> Blueprint:
    """Limits for sigma, Cp or Cpk, when sigma is estimated within subgroups. `sizes` are the levels of m and of n."""
    from spcfactors.numerics.estimates.estimate_distributions import EstimateDistributions

    method, (m, n) = interval.method, sizes

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        common.limit_tail(rows.decimals("confidence"), "--confidence", common.LEAST_ESTIMATED_TAIL)
        if (rows.ints("m") * rows.ints("n")).min() < 2:
            raise InputError("-m: one observation has no moving range; with -n 1, m is the number of observations")

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        return 3e-4 + common.seconds_for_distributions(rows)

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        counts, sizes = rows.ints("m"), rows.ints("n")
        distributions = EstimateDistributions(estimator.distribution, counts, sizes)
        levels = [_levels(rows, sides, field) for field in fields]
        if isinstance(method, FromEstimate):
            assert method.within
            return [
                Quantity(method.within(distributions, counts * sizes, rows.approx("estimate"), below))
                for below in levels
            ]
        # These multiply the statistic itself.
        mean = estimator.mean(counts, sizes)
        return [Quantity(1 / distributions.quantile(below.tail, ~below.upper) / mean) for below in levels]

    definition = interval.within_subgroups.replace("{statistic}", estimator.title).replace(
        "{divisor}", estimator.divisor
    )
    if 1 in n:
        definition += " For $n = 1$ that is the mean moving range of $m$ observations."
    keys = [
        common.subgroups_axis(m, SUBGROUPS, are_single=list(n) == [1]),
        common.size_axis(n, replace(domains.sample_size, least=estimator.least_n)),
    ]
    if isinstance(method, FromEstimate):
        keys.append(_estimate_axis(method, estimate))
    computation = Computation(compute, validate=validate, cost=cost, smooth=_smooth_in("m", "n"))
    return _blueprint(Wording(interval.title, definition + interval.assumption), keys, confidence, sides, computation)
