"""`discrete-range`: Burr's exact distribution of the range."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from spcfactors.builders import common
from spcfactors.builders.discrete_distributions import Distributions
from spcfactors.inputs.budget import limit_time
from spcfactors.inputs.decimals import EXACT
from spcfactors.inputs.domains import Level, Real
from spcfactors.messages.errors import InputError
from spcfactors.messages.progress import track
from spcfactors.numerics.discrete.population import Population
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import groups
from spcfactors.numerics.tools.number import Number
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Column,
    Computation,
    Curves,
    Field,
    Rows,
    WideLayout,
    Wording,
    limit_cells,
)

MAX_FRACTION_DIGITS = 4000


def _shown_ranges(distributions: Distributions, n: Sequence[Level], digits: int) -> Rows:
    """A row for each n and each range that can occur."""
    distributions.limit_work(len(n))
    count = distributions.ranges.size
    if distributions.population.omitted:
        # An infinite support is shown as far as the cdf differs from 1 in print.
        count = max(int(np.sum(distributions.fast(size).beyond.value >= 0.499 * 10.0**-digits)) for size in track(n))
    limit_cells(2 * count * len(n))
    levels = [EXACT.multiply(distributions.step, steps) for steps in distributions.ranges[:count].tolist()]
    return Rows.product([common.size_axis(n), _range_axis(levels)])


def _range_axis(levels: Sequence[Level]) -> Axis:
    return Axis("R", "$R$", "Range", levels, Real("a range", "0", "1e200"), aliases=("range",))


def _limit_fractions(distributions: Distributions, rows: Rows) -> None:
    """Refuse --exact if its fractions do not exist, or would be too long or too slow."""
    if distributions.population.omitted:
        raise InputError("--exact needs a finite population; this one's support is infinite, or too large")
    digits = int(rows.ints("n").max()) * distributions.population.total.bit_length() * math.log10(2)
    if digits > MAX_FRACTION_DIGITS:
        raise InputError(
            f"--exact: the fractions would have {digits:,.0f} digits, and the limit is {MAX_FRACTION_DIGITS:,}"
        )
    limit_time(distributions.pairs * len(rows.levels["n"]) * (4e-7 + 3e-11 * digits**1.6), len(rows), " as fractions")


def distribution_blueprint(
    population: Population, n: Sequence[Level], exact: bool, digits: int, parameters: Mapping[str, Level]
) -> Blueprint:
    distributions = Distributions(population)

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Column]:
        distributions.limit_work(len(rows.levels["n"]))
        # A file under --check may hold ranges that cannot occur.
        steps = [EXACT.divmod(level, distributions.step) for level in rows.decimals("R")]
        whole = np.array([min(int(quotient), 2**62) for quotient, _ in steps])
        counts = np.searchsorted(distributions.ranges, whole, side="right")
        possible = ((distributions.ranges[counts - 1] == whole) & [not rest for _, rest in steps])[rows.codes["R"]]
        counts = counts[rows.codes["R"]]

        def precise(name: str, row: int) -> Number:
            distribution, count = distributions.precise(rows.at("n", row), exact), int(counts[row])
            return distribution.at_most(count) if name == "cdf" else distribution.pmf(count - 1) * int(possible[row])

        if exact:
            _limit_fractions(distributions, rows)
            fractions = [common.precisely(partial(precise, field.name)) for field in fields]
            by_row = [[str(fraction(row, 0)) for fraction in fractions] for row in range(len(rows))]
            return [list(column) for column in zip(*by_row, strict=True)]
        found = {"pmf": Approx.zeros(len(rows)), "cdf": Approx.zeros(len(rows))}
        for size, cells in groups(rows.ints("n")):
            found["pmf"][cells] = distributions.fast(size).pmf[counts[cells] - 1].where(possible[cells], 0)
            found["cdf"][cells] = distributions.fast(size).at_most[counts[cells]]

        def tie(name: str, row: int) -> Fraction | None:
            size, r, cdf = int(rows.at("n", row)), int(counts[row]) - 1, population.closed_cdf
            if cdf is None or size * (r + 1) > MAX_FRACTION_DIGITS:
                return None
            return cdf(size, r) if name == "cdf" else (cdf(size, r) - cdf(size, r - 1)) * int(possible[row])

        return [
            replace(
                distributions.quantity(found[field.name], partial(precise, field.name)), exact=partial(tie, field.name)
            )
            for field in fields
        ]

    return Blueprint(
        Wording(
            "Distribution of the range of $n$ draws from a discrete population",
            "The probabilities are exact, by Burr's (1955) method.",
            parameters,
        ),
        (common.size_axis(n), _range_axis(())),
        (
            Field(
                "pmf",
                "Probability",
                y_axis="Probability",
                drawn_as="stems",
                legend="Probability: that the range equals $R$.",
                aliases=("p", "p(R)", "probability"),
            ),
            Field(
                "cdf",
                "Cumulative",
                y_axis="Cumulative probability",
                drawn_as="steps",
                legend="Cumulative: that the range is at most $R$.",
                aliases=("cumulative",),
            ),
        ),
        Computation(compute, ragged=lambda: _shown_ranges(distributions, n, digits)),
        Curves(x_axes=("R",), series="n"),
        WideLayout(across="n"),
    )
