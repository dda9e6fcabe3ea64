"""`oc -m --shift` and `oc --arl0`: the points that follow, when the limits came from m subgroups."""

import math
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from spcfactors.builders import common
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import EXACT
from spcfactors.inputs.domains import Level
from spcfactors.numerics.charts import estimated_limits
from spcfactors.numerics.ranges import range_moments
from spcfactors.numerics.ranges.mean_range import charts
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import Floats
from spcfactors.tabulating.plan import (
    Axis,
    Checking,
    Computation,
    Curves,
    Field,
    Plan,
    Quantity,
    Rows,
    WideLayout,
    Wording,
)

_LEAST_RISK = Decimal("1e-6")
_SHARES = {"arl05": 0.05, "arl50": 0.5, "arl95": 0.95}
_SPREAD = tuple(
    Field(name, rf"$\mathrm{{ARL}}_{{{name[3:]}}}$", 2, y_axis=common.ARL.y_axis, log_scale=True) for name in _SHARES
)
_LIMITS = r"The limits are the grand mean of $m$ subgroups of $n$ in control, $\pm k \bar{R}/(d_2 \sqrt{n})$. "
# The rough seconds for a cell of each field.
_SECONDS = {"beta": 1e-4, "arl": 0.008} | dict.fromkeys(_SHARES, 0.006)


def _setting_up(rows: Rows, each_level: float) -> Floats:
    """Charts of one n share most of their convolutions."""
    return np.asarray(each_level * (2 / rows.sharing("m", "n") + np.log2(rows.ints("m")) / rows.sharing("n")))


def run_length_plan(m: Sequence[Level], n: Sequence[Level], shift: Sequence[Level], k: Decimal, spread: bool) -> Plan:
    def column(name: str, count: int, size: int, moved: Floats) -> Approx:
        if name == "beta":
            return estimated_limits.no_signal(count, size, float(k), moved)
        if name == "arl":
            return estimated_limits.mean_run_length(count, size, float(k), moved)
        return estimated_limits.run_length_point(count, size, float(k), moved, _SHARES[name])

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        columns, shifts = [Approx.zeros(len(rows)) for _ in fields], np.abs(rows.floats("shift"))
        for count, size, cells in charts(rows.ints("m"), rows.ints("n")):
            for field, values in zip(fields, columns, strict=True):
                values[cells] = column(field.name, count, size, shifts[cells] * math.sqrt(size))
        return list(map(Quantity, columns))

    definition = _LIMITS + (
        r"Then the process mean moves by $\delta\,\sigma$. $\beta$ is the probability that a new point lies within "
        "the limits, and ARL the average run length; both are averaged over the limits that one may get."
    )
    if spread:
        definition += " The numbered columns are percentiles of the ARL over those limits."
    return Plan(
        Wording("Run lengths of the chart for means, with limits from $m$ subgroups", definition, {"sigmas": k}),
        (common.subgroups_axis(m, domains.subgroups), common.size_axis(n), common.shift_axis(shift)),
        (common.BETA, common.ARL, *(_SPREAD if spread else ())),
        Computation(compute, cost=lambda rows, fields: sum(_SECONDS[f.name] for f in fields) + _setting_up(rows, 0.02)),
        Curves(("shift", "m", "n"), "m" if len(shift) > 1 else "n"),
        WideLayout("n", ("m",)),
        Checking(also=() if spread else _SPREAD),
    )


def guarded_plan(m: Sequence[Level], n: Sequence[Level], arl0: Sequence[Level], confidence: Sequence[Level]) -> Plan:
    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        common.limit_tail(rows.decimals("confidence"), "--confidence", _LEAST_RISK)
        return 0.004 + _setting_up(rows, 0.01)

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        odds = np.array([float(EXACT.subtract(level, 1)) for level in rows.decimals("arl0")])[rows.codes["arl0"]]
        risk = np.array([float(EXACT.subtract(1, level)) for level in rows.decimals("confidence")])[
            rows.codes["confidence"]
        ]
        k, sizes = Approx.zeros(len(rows)), rows.ints("n")
        for count, size, cells in charts(rows.ints("m"), sizes):
            k[cells] = estimated_limits.guarded_multiple(count, size, odds[cells], risk[cells])
        columns = {"k": k, "A2": k / (range_moments.moments(sizes).mean * Approx.within(sizes).sqrt())}
        return [Quantity(columns[field.name]) for field in fields]

    definition = _LIMITS + (
        r"That is $\pm A_2 \bar{R}$. With the stated confidence, they give an average run length in control of "
        r"at least $\mathrm{ARL}_0$."
    )
    return Plan(
        Wording("Limits from $m$ subgroups that guard against false alarms", definition),
        (
            common.subgroups_axis(m, domains.subgroups),
            common.size_axis(n),
            common.arl0_axis(arl0),
            Axis("confidence", "Confidence", "Confidence", confidence, domains.probability),
        ),
        (Field("k", "$k$", y_axis="Multiple of sigma $k$"), Field("A2", "$A_2$", y_axis="$A_2$")),
        Computation(compute, cost=cost),
        Curves(("m", "confidence", "arl0", "n"), "n"),
        WideLayout("n", ("arl0", "confidence")),
    )
