"""The `power` command."""

from decimal import Decimal
from typing import TYPE_CHECKING

from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "power",
    [
        "",
        "-n 5 --shift -1.5:1.5:0.25 --plot power.png",
        "-n 10:50:10 --shift 0.5 --alpha 0.01 --sides 1",
        "--shift 0.5,1 --power 0.8,0.9",
    ],
    readings=["--sides 1", "--alpha 0.01"],
)
@options.sizes("5,10,20")
@options.numbers(
    "--shift",
    domain=domains.deviate,
    default="0:2:0.25",
    help="The true mean minus the mean under the null hypothesis, in units of sigma.",
)
@options.number("--alpha", domain=domains.probability, metavar="P", default="0.05", help="The significance level.")
@options.sides()
@options.numbers("--power", "wanted", domain=domains.probability, help="Find the n that gives each test this power.")
def power(shared: Shared, n: Numbers, shift: Numbers, alpha: Decimal, sides: int, wanted: Numbers | None) -> "Result":
    if wanted is None:
        from spcfactors.builders.power import blueprint

        return [blueprint(n, shift, alpha, sides)]
    from spcfactors.builders import sample_sizes

    options.refuse_with("with --power, which finds it", "n")
    return [sample_sizes.mean_test_blueprint(shift if options.given("shift") else shift[1:], wanted, alpha, sides)]
