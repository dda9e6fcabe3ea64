"""`discrete-range --summary`: moments, chart factors and false alarms of a discrete population."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from spcfactors.builders import common
from spcfactors.builders.discrete_laws import Laws
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.charts.limits import Limits, sigma_limits
from spcfactors.numerics.charts.subgroup_statistics import FastStatistics
from spcfactors.numerics.discrete.burr import DiscreteRange
from spcfactors.numerics.discrete.population import Population
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import groups
from spcfactors.numerics.tools.moments import from_central
from spcfactors.numerics.tools.number import Number
from spcfactors.tabulating.plan import Column, Computation, Curves, Field, Plan, Rows, Wording

if TYPE_CHECKING:
    from spcfactors.numerics.discrete.precise_burr import PreciseDiscreteRange

_SHAPE = {"mean": "Mean", "sd": "Sd", "skewness": r"$\alpha_3$", "kurtosis": r"$\alpha_4$"}
_OF_SHAPE = r"The skewness is $\alpha_3$, and the kurtosis is $\alpha_4$, which is 3 for a normal population."
_OF_ALPHA_R = (
    r"$\alpha_R$: the false-alarm rate of an $R$ chart whose limits are the normal's factors, and not those "
    "of this table, times this population's mean range."
)
_SUMMARY = (
    *(
        Field(f"{of.lower()}_{name}", tex, spanner=of, legend=_OF_SHAPE if "$" in tex else "")
        for of in ("Population", "Range")
        for name, tex in _SHAPE.items()
    ),
    *(
        Field(name, f"${name[0]}_{name[1]}$", spanner="Its own factors", y_axis="Factor", clamped=name == "D3")
        for name in ("d2", "d3", "D3", "D4")
    ),
    Field("alpha_R", r"$\alpha_R$", y_axis="False-alarm probability", legend=_OF_ALPHA_R),
)


def _summary(laws: Laws, law: "DiscreteRange | PreciseDiscreteRange", normal: Limits, name: str) -> Number:
    """Compute one cell, at the precision of `law` and `normal`."""
    moments = [normal.n.of(moment) for moment in laws.population.central_moments]
    if laws.population.omitted:
        moments = [Approx.of(moment) * Approx.within(1, absolute=1e-15) for moment in moments]
    own, in_steps = from_central(*moments), law.moments
    mean, sd = in_steps.mean * laws.step, in_steps.variance.sqrt() * laws.step
    # Each root is taken last, and of as little as may be, so that a rational result stays exact.
    d2, d3 = mean / own.variance.sqrt(), (in_steps.variance * laws.step * laws.step / own.variance).sqrt()
    factors = [d2, d3, *(limit / mean for limit in sigma_limits(mean, sd, normal.k))]
    if name == "alpha_R":
        return law.outside(*(limit / normal.d2 * in_steps.mean for limit in normal.range_limits))
    values = [own.mean, own.variance.sqrt(), *own[2:], mean, sd, *in_steps[2:], *factors]
    return values[[field.name for field in _SUMMARY].index(name)]


def summary_plan(population: Population, n: Sequence[Level], sigmas: Decimal, parameters: Mapping[str, Level]) -> Plan:
    laws = Laws(population)

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Column]:
        if len(population.values) < 2:
            raise InputError("--summary needs a population with at least two values: this one's sd is zero")
        laws.limit_work(len(rows))
        found = {field.name: Approx.zeros(len(rows)) for field in fields}
        for size, cells in groups(rows.ints("n")):
            normal = Limits(FastStatistics(np.array([size])), sigmas, None)
            for name, column in found.items():
                column[cells] = Approx.of(_summary(laws, laws.fast(size), normal, name))

        def precise(name: str, row: int) -> Number:
            size = rows.at("n", row)
            return _summary(laws, laws.precise(size), Limits(common.precise_statistics(size), sigmas, None), name)

        return [laws.quantity(column, partial(precise, name)) for name, column in found.items()]

    return Plan(
        Wording(
            "Moments and chart factors of the range of $n$ draws from a discrete population",
            "",
            {**parameters, "sigmas": sigmas},
        ),
        (common.size_axis(n),),
        _SUMMARY,
        Computation(compute),
        Curves(x_axes=("n",)),
    )
