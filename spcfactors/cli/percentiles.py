"""The `percentiles` command."""

from typing import TYPE_CHECKING

import click

from spcfactors import domains
from spcfactors.cli import lists, options
from spcfactors.cli.command import table_command
from spcfactors.cli.options import Numbers
from spcfactors.cli.shared import Shared
from spcfactors.domains import NORMAL, Family
from spcfactors.errors import InputError

if TYPE_CHECKING:
    from spcfactors.cli.command import Result

_T_ROWS = "1:30,inf"


@table_command(
    "percentiles",
    [
        "",
        "-n 20:100:20 --mean -d 2",
        "-n 20:100:20 -p 0.5,0.9,0.99 --correction -d 1",
        "-n 2:6 --df 10,20,inf -p 0.95",
        "--statistic t --upper -p 0.05,0.025,0.01 -d 3",
    ],
)
@options.sizes("2:25")
@options.numbers(
    "-p",
    domain=domains.probability,
    default="0.001,0.01,0.025,0.05,0.5,0.95,0.975,0.99,0.999",
    help="Cumulative probabilities.",
)
@click.option("--upper", is_flag=True, help="Read each p as an upper-tail probability.")
@click.option("--mean", is_flag=True, help="Add the mean range.")
@options.choice(
    "--statistic",
    choices=("range", "sd", "mean-deviation", "extreme-deviate", "z", "t"),
    help="z is one observation from --parent; z and t have no n.",
)
@options.method
@click.option(
    "--correction",
    is_flag=True,
    help="Cadwell's Table I: exact minus approximate probability, in units of 1e-4. "
    "The method is cadwell2 unless you name one.",
)
@options.names(
    "--parent",
    read=domains.parent,
    default="normal",
    help=f"The population, scaled to unit sd: {options.PARENTS}. With --statistic z, several.",
)
@options.quasi
@options.numbers(
    "--df",
    domain=domains.degrees_of_freedom,
    help=f"Degrees of freedom: of the studentized range, or of t (by default {_T_ROWS}).",
)
def percentiles(
    shared: Shared,
    n: Numbers,
    p: Numbers,
    upper: bool,
    mean: bool,
    statistic: str,
    method: str,
    correction: bool,
    parent: list[Family],
    quasi: int,
    df: Numbers | None,
) -> "Result":
    """Percentage points of the range and of other statistics."""
    from spcfactors.builders import percentiles as build
    from spcfactors.builders.range_variant import RangeVariant

    if statistic != "range":
        meaningless = (
            ["mean", "method", "correction", "quasi"] + ["n"] * (statistic in ("z", "t")) + ["df"] * (statistic != "t")
        )
        options.refuse_with(
            f"with --statistic {statistic}", *meaningless, *["parent"] * (statistic != "z" and parent != [NORMAL])
        )
    if statistic == "z":
        return [build.z_plan(parent, p, upper, by_parent) for by_parent in (False, True)[len(parent) > 1 :]]
    if statistic == "t":
        return [build.t_plan(df or lists.parse(_T_ROWS, domains.degrees_of_freedom), p, upper)]
    if statistic != "range":
        return [build.spread_plan(statistic, n, p, upper)]
    if len(parent) > 1:
        raise InputError("--parent takes several populations only with --statistic z")

    if correction:
        options.refuse_with("with --correction", "mean", "quasi", "df")
        if method == "exact":
            options.refuse_with("with --correction, unless it is cadwell1 or cadwell2", "method")
            method = "cadwell2" if parent == [NORMAL] else "cadwell1"
        return [build.correction_plan(n, p, upper, RangeVariant(parent[0], method=method))]
    if quasi > 1 or df is not None:
        options.refuse_with("with --quasi or --df: it is the mean of the plain range", "mean")
    n = options.sizes_for_quasi(n, quasi)
    plans = [build.range_plan(n, p, df, upper, RangeVariant(parent[0], quasi, method, df is not None), mean)]
    if df is None and parent == [NORMAL] and method == "exact":
        plans.append(build.range_plan(n, p, (), upper, RangeVariant(quasi=quasi, studentized=True), False))
    return plans
