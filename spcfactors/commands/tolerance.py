"""The `tolerance` command."""

from typing import TYPE_CHECKING

from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "tolerance",
    [
        "",
        "-n 200 --coverage 0.95 --confidence 0.95 -d 10",
        "-n 2:10 --sides 1 --round up -d 3",
        "--method distribution-free",
    ],
    readings=["--round up", "--sides 1", "--sides 1 --round up", "--method wald-wolfowitz"],
)
@options.sizes("2:10,15:30:5,50,100")
@options.numbers(
    "--coverage", domain=domains.probability, default="0.9,0.95,0.99", help="Proportions of the population to cover."
)
@options.numbers(
    "--confidence", domain=domains.probability, default="0.9,0.95,0.99", help="Probabilities of covering them."
)
@options.sides()
@options.choice(
    "--method",
    choices=("exact", "wald-wolfowitz", "distribution-free"),
    help="The exact factor, its two-sided approximation, or the n at which the extreme readings will do as limits.",
)
@options.choice("--round", "rounding", choices=("nearest", "up"), help="Up errs on the safe side, as ISO 16269-6 does.")
def tolerance(
    shared: Shared, n: Numbers, coverage: Numbers, confidence: Numbers, sides: int, method: str, rounding: str
) -> "Result":
    if method == "distribution-free":
        from spcfactors.builders.sample_sizes import distribution_free_plan

        options.refuse_with("with --method distribution-free, which finds n", "n", "rounding")
        return [distribution_free_plan(coverage, confidence, sides)]
    from spcfactors.builders.tolerance import plan

    return [plan(n, coverage, confidence, sides, method, rounding == "up")]
