"""`critical-values`: outlier tests, interlaboratory statistics and the analysis of means."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from spcfactors.builders import common
from spcfactors.catalogue.significance_tests import SignificanceTest
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import show
from spcfactors.inputs.domains import Domain, Level
from spcfactors.messages.errors import InputError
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

# Towards 1, inclusion and exclusion cancels more digits than doubles have.
_LEAST_ALPHA, _MOST_ALPHA = Decimal("1e-9"), Decimal("0.99")
# By a test's sizes. The key with fewer levels in print goes across, and any others have a panel to each level.
_DOWN_AND_ACROSS = {
    ("n",): ("n", "alpha"),
    ("m",): ("m", "alpha"),
    ("m", "n"): ("m", "n"),
    ("m", "df"): ("df", "m"),
    ("variables", "m", "n"): ("m", "variables"),
}
_GROUP_HEADERS = ("groups", "laboratories", "labs", "number of laboratories", "number of groups", "p", "k")


def _axis(name: str, levels: Sequence[Level], domain: Domain) -> Axis:
    axes = {
        "variables": Axis("variables", "$p$", "Variables", levels, domain, aliases=("number of variables",)),
        "m": Axis("m", "$m$", "Groups", levels, domain, aliases=_GROUP_HEADERS),
        "n": common.size_axis(levels, domain),
        "df": common.df_axis(levels),
    }
    return axes[name]


def blueprint(
    test: SignificanceTest, sizes: Mapping[str, Sequence[Level]], alpha: Sequence[Level], sides: int, method: str
) -> Blueprint:
    points = {"exact": test.points, "bonferroni": test.bonferroni}[method]
    if points is None:
        raise InputError(f"--method {method} has no meaning with --test {test}")

    def validate(rows: Rows, fields: Sequence[Field]) -> None:
        for level in rows.decimals("alpha"):
            if not _LEAST_ALPHA <= level <= _MOST_ALPHA:
                raise InputError(f"--alpha: here it must be from 1e-9 to {_MOST_ALPHA}, not {show(level)}")

    def cost(rows: Rows, fields: Sequence[Field]) -> Floats | float:
        last = [*test.sizes][-1]
        each = np.array([test.seconds(float(level)) for level in rows.levels[last]])
        return each[rows.codes[last]] if method == "exact" else 0

    def compute(rows: Rows, fields: Sequence[Field]) -> list[Quantity]:
        keys = [rows.floats(name) if name == "df" else rows.ints(name) for name in test.sizes]
        levels = [rows.floats("alpha") / sides] if test.splits else [rows.floats("alpha")]
        found = points(*test.leading, *keys, *levels, *([sides] if test.splits is False else []))

        def exact(row: int) -> Fraction | None:
            return test.rational(
                *(rows.at(name, row) for name in test.sizes), Fraction(rows.decimal("alpha", row)), sides
            )

        return [Quantity(found, exact=exact)]

    axes = [_axis(name, sizes[name], test.domain(name, method)) for name in test.sizes]
    level = Axis(
        "alpha", r"$\alpha$", "Level", alpha, domains.probability, aliases=("significance level", "significance")
    )
    parameters: dict[str, Level] = {} if test.splits is None else {"sides": sides}
    if test.bonferroni:
        parameters["method"] = method
    smooth_in = tuple(name for name in test.sizes if name != "variables")
    down, across = _DOWN_AND_ACROSS[tuple(test.sizes)]
    panels = tuple(axis.name for axis in (*axes, level) if axis.name not in (down, across))
    return Blueprint(
        Wording(
            f"Critical values for {test.title}", rf"{test.definition} The level of the test is $\alpha$.", parameters
        ),
        (*axes, level),
        (Field("value", "Value", y_axis="Critical value", aliases=("critical value", "critical")),),
        Computation(compute, validate=validate, cost=cost, smooth={"value": Smooth(Reason.POINT, smooth_in)}),
        Curves((down, across), across),
        WideLayout(across, panels),
        Checking(header_row=r"one|single|\b1" if sides == 1 else r"two|\b2|both"),
    )
