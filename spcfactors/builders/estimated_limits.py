"""`oc -m --shift` and `oc --arl0`: the points that follow, when the limits came from m subgroups."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from spcfactors.builders import common
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import EXACT
from spcfactors.inputs.domains import Level
from spcfactors.messages import notes
from spcfactors.numerics.charts import estimated_limits
from spcfactors.numerics.estimates.subgroup_estimates import mean_of_range
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.tabulating.blueprint import (
    Axis,
    Blueprint,
    Checking,
    Computation,
    Curves,
    Field,
    Quantity,
    Rows,
    WideLayout,
    Wording,
)
from spcfactors.tabulating.shortcut import Reason, Smooth

_SHARES = {"arl05": 0.05, "arl50": 0.5, "arl95": 0.95}
_SPREAD = tuple(
    Field(name, rf"$\mathrm{{ARL}}_{{{name[3:]}}}$", 2, y_axis=common.ARL.y_axis, log_scale=True) for name in _SHARES
)
_LIMITS = r"The limits are the grand mean of $m$ subgroups of $n$ in control, $\pm k \bar{R}/(d_2 \sqrt{n})$. "
_OF_SINGLE_READINGS = (
    r"For $n = 1$ this is the chart of $m$ individuals: $\bar{R}$ is their mean moving range, "
    "and $d_2$ is that of two. "
)
# The rough seconds for a cell of each field.
_SECONDS = {"beta": 1e-4, "arl": 0.004} | dict.fromkeys(_SHARES, 8e-4)


def _limits(n: Sequence[Level]) -> str:
    return _LIMITS + (_OF_SINGLE_READINGS if 1 in n else "")


def _axes(m: Sequence[Level], n: Sequence[Level]) -> tuple[Axis, Axis]:
    counted = common.subgroups_axis(m, domains.subgroups, are_single=list(n) == [1])
    return counted, common.size_axis(n, domains.sample_size_from_one)


def run_length_blueprint(
    m: Sequence[Level], n: Sequence[Level], shift: Sequence[Level], k: Decimal, spread: bool
) -> Blueprint:
    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        names = [field.name for field in fields]
        return sum(_SECONDS[name] for name in names) + common.seconds_for_distributions(rows, has_tail="arl" in names)

    def values(rows: Rows, name: str) -> Approx:
        sizes = rows.ints("n")
        charts = rows.ints("m"), sizes, float(k), np.abs(rows.floats("shift")) * np.sqrt(sizes)
        if name in _SHARES:
            return estimated_limits.run_length_point(*charts, _SHARES[name])
        return {"beta": estimated_limits.no_signal, "arl": estimated_limits.mean_run_length}[name](*charts)

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        columns = [values(rows, field.name) for field in fields]
        if shift and not spread and any(np.isposinf(column.value).any() for column in columns):
            notes.add("Note: a rare user's limits are so wide that the mean run length is infinite; add --spread.")
        return list(map(Quantity, columns))

    definition = _limits(n) + (
        r"Then the process mean moves by $\delta\,\sigma$. $\beta$ is the probability that a new point lies within "
        "the limits, and ARL the average run length; both are averaged over the limits that one may get."
    )
    if spread:
        definition += " The numbered columns are percentiles of the ARL over those limits."
    chart = (
        "individuals chart, with limits from $m$ observations"
        if list(n) == [1]
        else "X-bar chart, with limits from $m$ subgroups"
    )
    # The mean run length of individuals is infinite or misleading at the usual m, so the percentiles lead.
    order = (*_SHARES, "arl", "beta") if spread and 1 in n else ()
    return Blueprint(
        Wording(f"Run lengths of the {chart}", definition, {"sigmas": k}),
        (*_axes(m, n), common.shift_axis(shift)),
        (common.BETA, common.ARL, *(_SPREAD if spread else ())),
        Computation(compute, cost=cost, smooth=dict.fromkeys(_SECONDS, Smooth(Reason.CHART, ("m", "n")))),
        Curves(("shift", "m", "n"), "m" if len(shift) > 1 else "n"),
        WideLayout("n", ("m",), for_people=order),
        Checking(also=() if spread else _SPREAD),
    )


def guarded_blueprint(
    m: Sequence[Level], n: Sequence[Level], arl0: Sequence[Level], confidence: Sequence[Level]
) -> Blueprint:
    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        common.limit_tail(rows.decimals("confidence"), "--confidence", common.LEAST_ESTIMATED_TAIL)

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        return 6e-4 + common.seconds_for_distributions(rows)

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        odds = np.array([float(EXACT.subtract(level, 1)) for level in rows.decimals("arl0")])[rows.codes["arl0"]]
        risk = np.array([float(EXACT.subtract(1, level)) for level in rows.decimals("confidence")])[
            rows.codes["confidence"]
        ]
        counts, sizes = rows.ints("m"), rows.ints("n")
        k = estimated_limits.guarded_multiple(counts, sizes, odds, risk)
        columns = {"k": k, "A2": k / (mean_of_range(counts, sizes) * Approx.within(sizes).sqrt())}
        return [Quantity(columns[field.name]) for field in fields]

    definition = _limits(n) + (
        r"That is $\pm A_2 \bar{R}$. With the stated confidence, they give an average run length in control of "
        r"at least $\mathrm{ARL}_0$."
    )
    return Blueprint(
        Wording(
            f"Limits from $m$ {'individuals' if list(n) == [1] else 'subgroups'} that guard against false alarms",
            definition,
        ),
        (
            *_axes(m, n),
            common.arl0_axis(arl0),
            Axis("confidence", "Confidence", "Confidence", confidence, domains.probability),
        ),
        (Field("k", "$k$", y_axis="Multiple of sigma $k$"), Field("A2", "$A_2$", y_axis="$A_2$")),
        Computation(
            compute, validate=validate, cost=cost, smooth=dict.fromkeys(("k", "A2"), Smooth(Reason.POINT, ("m", "n")))
        ),
        Curves(("m", "confidence", "arl0", "n"), "confidence" if len(n) == 1 < len(m) else "n"),
        WideLayout("n", ("arl0", "confidence")),
    )
