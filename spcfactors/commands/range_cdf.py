"""The `range-cdf` command."""

from typing import TYPE_CHECKING

import click

from spcfactors.catalogue.parents import NORMAL, ChosenParent
from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "range-cdf",
    [
        "",
        "-n 2 -w 12 --function sf --significant 9",
        "-n 20,60,100 -w 3:7:0.5 --method cadwell2",
        "-n 5 --parent gamma:4 --plot range.png",
    ],
    readings=["--function sf", "--function pdf"],
)
@options.sizes("2:10")
@options.numbers("-w", domain=domains.width, default="0:7:0.25", help="Ranges, in units of sigma.")
@options.choice(
    "--function", choices=("cdf", "sf", "pdf"), help="The cumulative probability, the upper tail or the density."
)
@options.choice(
    "--method", choices=options.RANGE_METHODS, help="Exact, or Cadwell's one-term or two-term approximation."
)
@click.option("--largest-error", is_flag=True, help="Show the largest error of Cadwell's approximations at each n.")
@options.parent
@options.quasi
@options.numbers(
    "--df", domain=domains.degrees_of_freedom, help="Use the studentized range, with these degrees of freedom."
)
def range_cdf(
    shared: Shared,
    n: Numbers,
    w: Numbers,
    function: str,
    method: str,
    largest_error: bool,
    parent: ChosenParent,
    quasi: int,
    df: Numbers | None,
) -> "Result":
    from spcfactors.builders.range_cdf import blueprint, largest_error_blueprint
    from spcfactors.builders.range_variant import RangeVariant

    if largest_error:
        options.refuse_with("with --largest-error", "w", "function", "parent", "quasi", "df")
        if method == "exact":
            options.refuse_with("with --largest-error, unless it is cadwell1 or cadwell2", "method")
        return [largest_error_blueprint(n, ["cadwell1", "cadwell2"] if method == "exact" else [method])]
    n = options.sizes_for_quasi(n, quasi)
    blueprints = [blueprint(n, w, df, function, RangeVariant(parent, quasi, method, df is not None))]
    if df is None and parent == NORMAL and method == "exact":
        blueprints.append(blueprint(n, w, (), function, RangeVariant(quasi=quasi, studentized=True)))
    return blueprints
