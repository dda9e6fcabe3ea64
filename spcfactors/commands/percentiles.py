"""The `percentiles` command."""

from decimal import Decimal
from typing import TYPE_CHECKING

import click

from spcfactors.catalogue.approximations import APPROXIMATIONS, giving
from spcfactors.catalogue.parents import NORMAL, PARENTS, ChosenParent
from spcfactors.catalogue.statistics import STATISTICS, RowKeys, Statistic
from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains, lists
from spcfactors.messages.errors import InputError, blaming

if TYPE_CHECKING:
    from spcfactors.builders.percentiles import Levels
    from spcfactors.commands.declaring import Result
    from spcfactors.tabulating.blueprint import Blueprint


# The default probabilities reach no further.
_LAST_USUAL_Z = 3
_USUAL_DF1, _USUAL_F_TAILS = "1:10,12,15,20,30,60,inf", (Decimal("0.05"), Decimal("0.01"))


def _corrections(n: Numbers, levels: "Levels", parent: ChosenParent, method: str) -> "Blueprint":
    from spcfactors.builders.percentiles import correction_blueprint
    from spcfactors.builders.range_variant import RangeVariant

    options.refuse_with("with --correction", "mean", "quasi", "df")
    if method == "exact":
        options.refuse_with("with --correction, unless it is cadwell1 or cadwell2", "method")
        method = "cadwell2" if parent == NORMAL else "cadwell1"
    return correction_blueprint(n, levels, RangeVariant(parent, method=method))


def _approximate_points(name: str, parents: list[ChosenParent], levels: "Levels") -> "Blueprint":
    from spcfactors.builders.approximations import point_blueprint

    if parents != [NORMAL]:
        raise InputError(f"--method {name} is for the normal parent only")
    method = APPROXIMATIONS[name]
    if method.ends[0] > _LAST_USUAL_Z and not options.given("p"):
        tails = [Decimal(1).scaleb(-power) for power in range(7, 16)]
        levels = levels._replace(p=tails if levels.upper else [1 - tail for tail in tails])
    return point_blueprint(method, levels)


def _range_blueprints(
    n: Numbers, df: Numbers | None, levels: "Levels", parent: ChosenParent, quasi: int, method: str, mean: bool
) -> list["Blueprint"]:
    from spcfactors.builders.percentiles import range_blueprint
    from spcfactors.builders.range_variant import RangeVariant

    if quasi > 1 or df is not None:
        options.refuse_with("with --quasi or --df: it is the mean of the plain range", "mean")
    n = options.sizes_for_quasi(n, quasi)
    blueprints = [range_blueprint(n, df, levels, RangeVariant(parent, quasi, method, df is not None), mean)]
    if df is None and parent == NORMAL and method == "exact":
        blueprints.append(range_blueprint(n, (), levels, RangeVariant(quasi=quasi, studentized=True), False))
    return blueprints


@table_command(
    "percentiles",
    [
        "",
        "-n 20:100:20 --mean -d 2",
        "-n 20:100:20 -p 0.5,0.9,0.99 --correction -d 1",
        "-n 2:6 --df 10,20,inf -p 0.95",
        "--statistic t --upper -p 0.05,0.025,0.01 -d 3",
        "--statistic mean --parent exponential -n 1,5",
        "--statistic f --df1 4 --df 20 -p 0.95",
    ],
    readings=["--upper", "--sides 2", "--upper --sides 2"],
)
@options.sizes("2:25", domains.sample_size_from_one)
@options.numbers(
    "-p",
    domain=domains.probability,
    default="0.001,0.01,0.025,0.05,0.5,0.95,0.975,0.99,0.999",
    help="Cumulative probabilities.",
)
@click.option("--upper", is_flag=True, help="Read each p as an upper-tail probability.")
@options.sides(
    1, "For z, t, the mean and the median, 2 makes p the central probability, or with --upper both tails together."
)
@click.option("--mean", is_flag=True, help="Add the mean range.")
@options.entry(
    "--statistic",
    registry=STATISTICS,
    help="z is one observation from --parent; z, t, chi2 and f have no n. "
    "Where do the limits of a median chart lie? Use median. How large can the largest of n be? Use maximum.",
)
@options.named_choice(
    "--method",
    choices=[*options.RANGE_METHODS, *giving("point")],
    help=f"exact; for the range, cadwell1 or cadwell2; for z, {', '.join(giving('point'))}.",
)
@click.option(
    "--correction",
    is_flag=True,
    help="Cadwell's Table I: exact minus approximate probability, in units of 1e-4. "
    "The method is cadwell2 unless you name one.",
)
@options.names(
    "--parent",
    read=PARENTS.read,
    default="normal",
    help=f"The distribution of the observations, scaled to a standard deviation of 1: {PARENTS.forms}. "
    f"--statistic z accepts several.",
)
@options.quasi
@options.numbers(
    "--df",
    domain=domains.degrees_of_freedom,
    help="Degrees of freedom: of the studentized range, of t, of chi2, or of the denominator of f.",
)
@options.numbers("--df1", domain=domains.degrees_of_freedom, help="Degrees of freedom of the numerator of f.")
def percentiles(
    shared: Shared,
    n: Numbers,
    p: Numbers,
    upper: bool,
    sides: int,
    mean: bool,
    statistic: Statistic,
    method: str,
    correction: bool,
    parent: list[ChosenParent],
    quasi: int,
    df: Numbers | None,
    df1: Numbers | None,
) -> "Result":
    from spcfactors.builders import percentiles as build

    meaningless = {name for keyed in RowKeys for name in keyed.value} - set(statistic.rows.value)
    if parent == [NORMAL]:
        meaningless.discard("parent")
    options.refuse_with(f"with --statistic {statistic.name}", *meaningless)
    if sides == 2 and not statistic.has_sides:
        raise InputError(f"--sides 2 needs a symmetric statistic, such as z or t, and not {statistic}")
    levels = build.Levels(p, upper, sides)
    if method not in (["exact", *giving("point")] if statistic.rows is RowKeys.PARENTS else options.RANGE_METHODS):
        raise InputError(f"--method {method} has no meaning with --statistic {statistic}")
    if len(parent) > 1 and statistic.rows is not RowKeys.PARENTS:
        raise InputError("--parent takes several populations only with --statistic z")
    if statistic.rows is not RowKeys.MEANS:
        with blaming("-n"):
            domains.sample_size(Decimal(min(n)))
    match statistic.rows:
        case RowKeys.MEANS:
            return [build.mean_blueprint(statistic, n, parent[0], levels)]
        case RowKeys.SIZES:
            return [build.sized_blueprint(statistic, n, levels)]
        case RowKeys.DEGREES:
            return [
                build.sized_blueprint(
                    statistic, df or lists.parse(statistic.usual_df, domains.degrees_of_freedom), levels
                )
            ]
        case RowKeys.TWO_DEGREES:
            df1 = df1 or lists.parse(_USUAL_DF1, domains.degrees_of_freedom)
            df = df or lists.parse(statistic.usual_df, domains.degrees_of_freedom)
            if not options.given("p"):
                levels = levels._replace(p=[tail if upper else 1 - tail for tail in _USUAL_F_TAILS])
            return [build.ratio_blueprint(statistic, df1, df, levels)]
        case RowKeys.PARENTS:
            if method != "exact":
                return [_approximate_points(method, parent, levels)]
            by_parent = build.observation_blueprint(statistic, parent, levels, by_parent=True)
            if len(parent) > 1:
                return [by_parent]
            return [build.observation_blueprint(statistic, parent, levels, by_parent=False), by_parent]
        case RowKeys.RANGE:
            if correction:
                return [_corrections(n, levels, parent[0], method)]
            return _range_blueprints(n, df, levels, parent[0], quasi, method, mean)
