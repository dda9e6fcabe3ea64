"""The `normal-cdf` command."""

from decimal import Decimal
from typing import TYPE_CHECKING

import click

from spcfactors.catalogue.approximations import APPROXIMATIONS, Approximation, giving
from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains, lists
from spcfactors.messages.errors import InputError

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


def _usual_z(method: Approximation) -> Numbers:
    """The default z of an approximation: as many as the exact table has, from where its domain starts."""
    start = max(method.ends[0], Decimal(0))
    return list(
        filter(method.covers, map(Decimal, lists.parse(f"{start}:{start + Decimal('3.49')}:0.01", domains.deviate)))
    )


@table_command(
    "normal-cdf",
    [
        "",
        "-z 3:8 --function sf --significant 6 --layout long",
        "--method polya -z 0:2:0.1",
        "--largest-error",
        "--function ppm --shift 0,1.5",
    ],
    readings=["--function sf", "--function pdf", "--function from-zero"],
)
@options.numbers("-z", domain=domains.deviate, default="0:3.49:0.01", help="Standard normal deviates.")
@options.choice(
    "--function",
    choices=("cdf", "sf", "pdf", "from-zero", "ppm"),
    help="Cumulative, upper tail, density, the area from 0 to z, or the parts per million beyond a limit at z.",
)
@options.numbers(
    "--shift", domain=domains.deviate, default="0", help="For ppm: how far the mean has moved towards the limit."
)
@options.sides(1, "For ppm: one limit, or one at -z too.")
@options.named_choice(
    "--method",
    choices=["exact", *giving("cdf", "pdf", "point")],
    help=f"exact, or an approximation: {', '.join(giving('cdf', 'pdf'))}.",
)
@click.option("--largest-error", is_flag=True, help="Show each approximation's largest error beside the claimed one.")
def normal_cdf(
    shared: Shared, z: Numbers, function: str, shift: Numbers, sides: int, method: str, largest_error: bool
) -> "Result":
    if function == "ppm":
        from spcfactors.builders.normal_cdf import ppm_plan

        options.refuse_with("with --function ppm", "largest_error", *([] if method == "exact" else ["method"]))
        return [ppm_plan(z if options.given("z") else lists.parse("1:6:0.5", domains.deviate), shift, sides)]
    options.refuse_with("without --function ppm", "shift", "sides")
    function = function.replace("-", "_")
    if method == "exact" and not largest_error:
        from spcfactors.builders.normal_cdf import plan

        return [plan(z, function)]
    from spcfactors.builders.approximations import function_plan, largest_error_plan

    if largest_error:
        options.refuse_with("with --largest-error", "z", "function", "plot")
        return [largest_error_plan(list(APPROXIMATIONS) if method == "exact" else [APPROXIMATIONS[method]])]
    chosen = APPROXIMATIONS[method]
    if chosen.gives == "point":
        raise InputError(
            f"--method {method} gives percentage points; use `percentiles --statistic z --method {method}`"
        )
    z = z if options.given("z") else _usual_z(chosen)
    return [function_plan(chosen, z, function if options.given("function") else chosen.gives)]
