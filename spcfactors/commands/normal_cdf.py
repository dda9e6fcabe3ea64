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
@options.sides(1, "For ppm: 1 has a limit at z, and 2 has limits at z and -z.")
@options.named_choice(
    "--method",
    choices=["exact", *giving("cdf", "pdf", "point")],
    help=f"exact, or an approximation: {', '.join(giving('cdf', 'pdf'))}.",
)
@click.option("--largest-error", is_flag=True, help="Show each approximation's largest error beside the claimed one.")
@options.numbers("--ppm", domain=domains.ppm, help="Find the sigma level and the Cpk at these parts per million.")
@options.numbers("--cpk", domain=domains.estimate, help="Find the parts per million at these values of Cpk.")
def normal_cdf(
    shared: Shared,
    z: Numbers,
    function: str,
    shift: Numbers,
    sides: int,
    method: str,
    largest_error: bool,
    ppm: Numbers | None,
    cpk: Numbers | None,
) -> "Result":
    if function == "ppm" or ppm or cpk:
        from spcfactors.builders.ppm import cpk_blueprint, ppm_blueprint, sigma_level_blueprint

        chosen_by = "--ppm" if ppm else "--cpk" if cpk else "--function ppm"
        options.refuse_with(f"with {chosen_by}", "largest_error", *([] if method == "exact" else ["method"]))
        if ppm:
            options.refuse_with("with --ppm, which finds z and Cpk", "z", "function", "cpk")
            return [sigma_level_blueprint(ppm, shift, sides)]
        if cpk:
            options.refuse_with("with --cpk, which is measured from the mean as it is", "z", "function", "shift")
            return [cpk_blueprint(cpk, sides)]
        return [ppm_blueprint(z if options.given("z") else lists.parse("1:6:0.5", domains.deviate), shift, sides)]
    options.refuse_with("without --function ppm, --ppm or --cpk", "shift", "sides")
    function = function.replace("-", "_")
    if method == "exact" and not largest_error:
        from spcfactors.builders.normal_cdf import blueprint

        return [blueprint(z, function)]
    from spcfactors.builders.approximations import function_blueprint, largest_error_blueprint

    if largest_error:
        options.refuse_with("with --largest-error", "z", "function", "plot")
        return [largest_error_blueprint(list(APPROXIMATIONS) if method == "exact" else [APPROXIMATIONS[method]])]
    chosen = APPROXIMATIONS[method]
    if chosen.gives == "point":
        raise InputError(
            f"--method {method} gives percentage points; use `percentiles --statistic z --method {method}`"
        )
    z = z if options.given("z") else _usual_z(chosen)
    return [function_blueprint(chosen, z, function if options.given("function") else chosen.gives)]


normal_cdf.help = options.questions(
    {
        "What share of a normal population lies below z?": "-z 1.96",
        "How many parts per million is a sigma level?": "--function ppm -z 6 --shift 0,1.5",
        "What sigma level and Cpk match a given number of parts per million?": "--ppm 3.4 --shift 0,1.5",
        "How many parts per million is a Cpk?": "--cpk 1.33,1.67 --sides 2",
    },
    "normal-cdf",
)
