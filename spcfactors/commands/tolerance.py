"""The `tolerance` command."""

from decimal import Decimal
from typing import TYPE_CHECKING

from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains
from spcfactors.messages.errors import blaming

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result

_PASS_OR_FAIL = "--method distribution-free --sides 1"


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
@options.sizes("2:10,15:30:5,50,100", domains.sample_size_from_one)
@options.numbers(
    "--coverage",
    domain=domains.probability,
    default="0.9,0.95,0.99",
    help="The proportion of the population between the limits. For a pass-or-fail test, the reliability.",
)
@options.numbers(
    "--confidence",
    domain=domains.probability,
    default="0.9,0.95,0.99",
    help="The confidence that the limits cover that proportion.",
)
@options.sides()
@options.choice(
    "--method",
    choices=("exact", "wald-wolfowitz", "distribution-free"),
    help="exact and wald-wolfowitz give the factor k for normal data. distribution-free gives the n at "
    "which the smallest and the largest observation can serve as the limits.",
)
@options.choice(
    "--round",
    "rounding",
    choices=("nearest", "up"),
    help="How to round k. Rounding up is conservative, and is what ISO 16269-6 does.",
)
@options.numbers("--failures", domain=domains.count, help="With distribution-free: how many parts may fail.")
def tolerance(
    shared: Shared,
    n: Numbers,
    coverage: Numbers,
    confidence: Numbers,
    sides: int,
    method: str,
    rounding: str,
    failures: Numbers | None,
) -> "Result":
    if method == "distribution-free":
        from spcfactors.builders.sample_sizes import allowed_blueprint, distribution_free_blueprint, failures_blueprint

        options.refuse_with("with --method distribution-free, whose answers are whole numbers", "rounding")
        if failures is not None:
            options.refuse_with("with --failures, which finds n; leave one of them out", "n")
            return [failures_blueprint(failures, coverage, confidence, sides)]
        allowed = allowed_blueprint(n, coverage, confidence, sides)
        if options.given("n"):
            return [allowed]
        return [
            distribution_free_blueprint(coverage, confidence, sides),
            failures_blueprint((), coverage, confidence, sides),
            allowed,
        ]
    options.refuse_with("without --method distribution-free", "failures")
    with blaming("-n"):
        domains.sample_size(Decimal(min(n)))
    from spcfactors.builders.tolerance import blueprint

    return [blueprint(n, coverage, confidence, sides, method, rounding == "up")]


tolerance.help = options.questions(
    {
        "What multiple of s covers a share of a normal population?": "-n 30 --coverage 0.99 --confidence 0.95",
        "How many parts must I test, if each passes or fails (success run, c=0)?": _PASS_OR_FAIL + " --failures 0:3",
        "How many of my n parts may fail?": _PASS_OR_FAIL + " -n 416",
    },
    "tolerance",
)
