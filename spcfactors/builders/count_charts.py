"""`oc --chart p`, `np`, `c` and `u`: the limits of charts for counts, and their true probabilities."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from itertools import product

import numpy as np

from spcfactors.builders import common
from spcfactors.catalogue.count_charts import CountChart
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import Level
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, blaming
from spcfactors.messages.progress import track
from spcfactors.numerics.charts.count_limits import within_tails
from spcfactors.numerics.charts.counts import Counts, Inside, within_sigmas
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
    Wording,
    limit_cells,
)

MAX_MEAN = 10_000_000


class _RowChart:
    """One row's chart: its control limits, and the distribution of the counts that are plotted on it."""

    def __init__(self, chart: CountChart, n: int, rate: Fraction, sigmas: Decimal, alpha: Decimal | None) -> None:
        self._usual, self._unit = Counts(n * rate, n if chart.is_binomial else None), n if chart.is_per_unit else 1
        self._k = Fraction(sigmas) if alpha is None else None
        self.inside: Inside = (
            within_sigmas(self._usual, Fraction(sigmas))
            if alpha is None
            else within_tails(self._usual, Fraction(alpha) / 2)
        )

    def limit(self, kind: type[Number], is_upper: bool) -> Number:
        """The lower or the upper limit, in the chart's own units, as this kind of number."""
        if self._k is None:
            return kind.of(Fraction(self.inside[is_upper], self._unit))
        half = kind.of(self._usual.variance).sqrt() * self._k
        return (half + self._usual.mean if is_upper else (-half + self._usual.mean).clamped()) / self._unit

    def _counts(self, ratio: Fraction) -> Counts:
        return Counts(self._usual.mean * ratio, self._usual.trials)

    def fast(self, ratio: Fraction) -> dict[str, Approx]:
        """Every field in doubles, when the rate is multiplied by `ratio`."""
        counts = self._counts(ratio)
        arl = (
            1 / counts.outside(self.inside)
            if counts.can_signal(self.inside)
            else Approx(np.array(np.inf), np.array(0.0))
        )
        limits = {name: Approx.of(self.limit(Approx, name == "ucl")) for name in ("lcl", "ucl")}
        return limits | {"beta": counts.between(*self.inside), "arl": arl}

    def precise(self, name: str, ratio: Fraction) -> Number:
        """One field in Arb, when the rate is multiplied by `ratio`."""
        from spcfactors.numerics.charts.precise_counts import between
        from spcfactors.numerics.tools.precise_number import Precise

        counts, (low, high) = self._counts(ratio), self.inside
        if name == "beta":
            return between(counts, low, high)
        if name == "arl":
            return 1 / (between(counts, 0, low - 1) + between(counts, high + 1, None))
        return self.limit(Precise, name == "ucl")


def _computation(chart: CountChart, sigmas: Decimal, alpha: Decimal | None) -> Computation:
    chart_of = cache(lambda n, rate: _RowChart(chart, n, Fraction(rate), sigmas, alpha))

    def mean_counts(rows: Rows) -> Floats:
        return rows.floats("rate") * np.maximum(rows.floats("ratio"), 1) * (rows.ints("n") if chart.sizes else 1)

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        if chart.is_binomial:
            for row in rows.grouped(["rate", "ratio"])[0].tolist():
                rate, ratio = rows.decimal("rate", row), rows.decimal("ratio", row)
                if Fraction(rate) * Fraction(ratio) > 1:
                    raise InputError(f"--ratio: {show(ratio)} times a rate of {show(rate)} is a fraction above 1")
        if (largest := mean_counts(rows).max()) > MAX_MEAN:
            raise InputError(f"the mean count would be {largest:,.0f}, and the limit is {MAX_MEAN:,}")

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        return np.asarray(3e-4 + 2e-6 * np.sqrt(mean_counts(rows)))

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        def at(row: int) -> tuple[_RowChart, Fraction]:
            n = rows.at("n", row) if chart.sizes else 1
            return chart_of(n, rows.at("rate", row)), Fraction(rows.decimal("ratio", row))

        def precise(name: str, row: int) -> Number:
            own, ratio = at(row)
            return own.precise(name, ratio)

        columns = {field.name: Approx.zeros(len(rows)) for field in fields}
        for row in track(range(len(rows))):
            found = _RowChart.fast(*at(row))
            for name, column in columns.items():
                column[row] = found[name]
        seconds = 2e-4 * (1 + math.sqrt(rows.floats("rate").max() * (rows.ints("n").max() if chart.sizes else 1)))
        return [Quantity(column, common.precisely(partial(precise, name)), seconds) for name, column in columns.items()]

    return Computation(compute, validate=validate, cost=cost)


def _possible_rows(axes: Sequence[Axis]) -> Rows:
    """The rows at which the fraction nonconforming stays at most 1. The default ratios need this."""
    limit_cells(count := 4 * math.prod(len(axis.levels) for axis in axes))
    keys = [key for key in product(*(axis.levels for axis in axes)) if Fraction(key[-2]) * Fraction(key[-1]) <= 1]
    if 4 * len(keys) < count:
        notes.add("Note: ratios that would make the fraction nonconforming above 1 are left out.")
    return Rows.listed([axis.name for axis in axes], keys)


def blueprint(
    chart: CountChart,
    n: Sequence[Level],
    rate: Sequence[Level],
    ratio: Sequence[Level] | None,
    sigmas: Decimal,
    alpha: Decimal | None,
) -> Blueprint:
    """The table of one chart for counts. If `ratio` is None, it has the usual ratios."""
    domain = domains.probability if chart.is_binomial else domains.rate
    with blaming("--rate"):
        for level in rate:
            domain(Decimal(level))
    usual = [Decimal(text) for text in "0.25 0.5 0.75 1 1.25 1.5 1.75 2 2.5 3".split()]
    axes = (
        *([common.size_axis(n, domains.sample_size_from_one)] if chart.sizes else []),
        Axis("rate", "Rate", chart.title.capitalize(), rate, domain),
        Axis("ratio", "Ratio", "Ratio of the new rate to the old", ratio or usual, domains.ratio),
    )
    limits = Field("lcl", "LCL", clamped=True, blank_is_zero=True), Field("ucl", "UCL")
    if alpha is not None and not chart.is_per_unit:
        limits = replace(limits[0], digits=0, fixed=True), replace(limits[1], digits=0, fixed=True)
    computation = _computation(chart, sigmas, alpha)
    if chart.is_binomial and ratio is None:
        computation = computation._replace(ragged=partial(_possible_rows, axes))
    definition = (
        f"The rate is the {chart.title} in control, and the ratio multiplies it. A point signals if it is strictly "
        rf"beyond a limit. $\beta$ is the {'binomial' if chart.is_binomial else 'Poisson'} probability that it is not, "
        r"and the average run length is $1/(1 - \beta)$."
    )
    if alpha is not None:
        definition += r" The limits are the tightest that leave at most $\alpha/2$ beyond each."
    return Blueprint(
        Wording(
            f"Limits and operating characteristic of the ${chart.name}$ chart",
            definition,
            common.limits_parameters(sigmas, alpha),
        ),
        axes,
        (*limits, common.BETA, common.ARL),
        computation,
        Curves(("ratio", "rate", *(["n"] if chart.sizes else [])), "n" if len(n) > 1 else "rate"),
    )
