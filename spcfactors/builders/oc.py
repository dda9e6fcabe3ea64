"""`oc`: King's operating characteristic of a X-bar chart whose limits come from its own data."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np

from spcfactors.builders import common
from spcfactors.inputs import domains
from spcfactors.inputs.domains import Level
from spcfactors.messages.errors import InputError
from spcfactors.numerics.charts import king
from spcfactors.numerics.ranges import range_moments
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

MAX_CHARTS = 10_000
LEAST_ALPHA = Decimal("1e-9")
_SMOOTH = dict.fromkeys(("beta0", "beta"), Smooth(Reason.CHART, ("m", "n")))
_SMOOTH |= dict.fromkeys(("k", "A2"), Smooth(Reason.POINT, ("m", "n")))


def _fields(alpha: Decimal | None, one_theta: bool) -> tuple[list[Field], list[Field], list[Field]]:
    """The fields of King's table: the probabilities, their bounds, and the limits that --alpha adds."""
    # A table of limits alone is plotted against m; otherwise the curves are the point.
    of_limits = alpha is not None and one_theta
    curve = "" if of_limits else "Probability of no signal"
    legends = {
        "beta0": r"$\beta_0$: with $\sigma$ known.",
        "beta": r"$\beta$: with $\sigma$ estimated from the mean range.",
    }
    values = [
        Field(name, tex, y_axis=curve, legend=legends[name])
        for name, tex in (("beta0", r"$\beta_0$"), ("beta", r"$\beta$"))
    ]
    bounds = [
        Field(
            f"{value.name}_{side}",
            f"{value.tex} {side}",
            y_axis=curve and f"Bounds on {value.tex}",
            clamped=side == "lower",
            pads_zero=side == "lower",
            legend=f"{value.legend}\nLower and upper: King's bounds, (5.11) and (5.12).",
        )
        for value in values
        for side in ("lower", "upper")
    ]
    limits = [
        Field("k", "$k$", y_axis="Multiple of sigma $k$" if of_limits else "", legend="$k$: the limits, in sigmas."),
        Field("A2", "$A_2$", y_axis="$A_2$" if of_limits else "", legend="$A_2$: the limits, in mean ranges."),
    ]
    return values, bounds, limits if alpha is not None else []


def blueprint(
    m: Sequence[Level], n: Sequence[Level], theta: Sequence[Level], sigmas: Decimal, alpha: Decimal | None, bounds: bool
) -> Blueprint:
    if alpha is not None:
        common.limit_tail([alpha], "--alpha", LEAST_ALPHA)

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        if (charts := rows.grouped(["m", "n"])[0].size) > MAX_CHARTS:
            raise InputError(f"-m and -n make {charts:,} pairs, and the limit is {MAX_CHARTS:,}")

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats:
        return 2.5e-5 * len(fields) + 0.015 / rows.sharing("m", "n")

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        counts, sizes, spread = rows.ints("m"), rows.ints("n"), rows.approx("theta")
        k = Approx.of(sigmas) if alpha is None else king.multiple_for_alarm(counts, sizes, float(alpha))
        c = k / (1 + Approx.within(sizes) * spread * spread).sqrt()

        @cache
        def control(sigma_known: bool, one_sided: bool) -> Approx:
            function = king.none_above if one_sided else king.all_within
            if sigma_known:
                found = king.sigma_known(function, counts, c.value)
            else:
                found = king.sigma_estimated(function, counts, sizes, c.value)
            # Against log c, no curve is steeper than 8, nor than c^m.
            slope = 8 * np.minimum(1, 40 * (1 - found.value + found.error))
            return found.widened(c.error / c.value * np.minimum(slope, counts * (found.value + found.error)))

        def quantity(name: str) -> Quantity:
            if name == "k":
                return Quantity(k)
            if name == "A2":
                return Quantity(k / (range_moments.moments(sizes).mean * Approx.within(sizes).sqrt()))
            which, _, side = name.partition("_")
            found = control(which == "beta0", bool(side))
            if name == "beta" and alpha is not None:
                in_control = 1 - Fraction(alpha)
                return Quantity(found, exact=lambda row: None if rows.at("theta", row) else in_control)
            return Quantity((2 * found - 1).clamped() if side == "lower" else found)  # King (5.11), (5.12)

        return [quantity(field.name) for field in fields]

    values, bound_fields, limit_fields = _fields(alpha, len(theta) == 1)
    # In control, beta is 1 - alpha by construction, and the limits are what the table is for.
    shown = ("k", "A2", "beta0") if alpha is not None and list(theta) == [0] and not bounds else ()
    theta_axis = Axis(
        "theta", r"$\theta$", r"Between-subgroup standard deviation $\theta$, in process sigmas", theta, domains.theta
    )
    return Blueprint(
        Wording(
            r"Operating characteristic of the $\bar{X}$ chart",
            r"The probability that all $m$ means of $n$ observations lie within the control limits, when the process "
            r"mean varies between subgroups with standard deviation $\theta\,\sigma$."
            + "\nWith $\\sigma$ estimated, a chart in control signals with probability $\\alpha$."
            * bool(alpha),
            common.limits_parameters(sigmas, alpha),
        ),
        (common.subgroups_axis(m, domains.subgroups), common.size_axis(n), theta_axis),
        (*values, *(bound_fields if bounds else []), *limit_fields),
        Computation(compute, validate=validate, cost=cost, smooth={} if bounds else _SMOOTH),
        Curves(x_axes=("theta", "m"), series="n"),
        WideLayout(across="n", panels=("m",), for_people=shown),
        checking=Checking(also=() if bounds else tuple(bound_fields)),
    )
