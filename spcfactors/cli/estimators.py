"""The `estimators` command."""

from typing import TYPE_CHECKING

import click

from spcfactors import domains
from spcfactors.cli import options
from spcfactors.cli.command import table_command
from spcfactors.cli.options import Numbers
from spcfactors.cli.shared import Shared
from spcfactors.domains import Family

if TYPE_CHECKING:
    from spcfactors.cli.command import Result


@table_command(
    "estimators",
    [
        "",
        "-n 11:20 --estimator dixon",
        "-n 10,15 --estimator median,trimmed:2,winsorized:2",
        "-n 10 --estimator blue,gini --coefficients",
    ],
)
@options.sizes("2:20")
@options.names(
    "--estimator",
    read=domains.estimator,
    default="sd,range,mean-deviation,gini,blue",
    help="For sigma: sd, range, mean-deviation, gini, blue, gupta, quasi:J, thickened:R, mead:K, dixon. "
    "For the mean: median, trimmed:J, winsorized:J.",
)
@click.option("--coefficients", is_flag=True, help="Show each linear estimator's weights on the ordered sample.")
def estimators(shared: Shared, n: Numbers, estimator: list[Family], coefficients: bool) -> "Result":
    """Estimators of sigma and the mean, and their efficiency."""
    from spcfactors.builders.estimators import NOT_LINEAR, objection, plan

    if coefficients and not options.given("estimator"):
        estimator = [kind for kind in estimator if kind.name not in NOT_LINEAR]
    if not options.given("n"):
        n = [size for size in n if any(not objection(kind, int(size)) for kind in estimator)] or n
    return [plan(n, estimator, coefficients), plan(n, estimator, True)]
