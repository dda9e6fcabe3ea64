"""The `estimators` command."""

from typing import TYPE_CHECKING

import click

from spcfactors.catalogue.estimators import ESTIMATORS, ChosenEstimator, objection
from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


def _forms(of_the_mean: bool) -> str:
    return ", ".join(entry.form for entry in ESTIMATORS if entry.of_the_mean == of_the_mean)


@table_command(
    "estimators",
    [
        "",
        "-n 11:20 --estimator dixon",
        "-n 10,15 --estimator median,trimmed:2,winsorized:2",
        "-n 10 --estimator blue,gini --coefficients",
        "-n inf --estimator mead:2,mead:3,mead:4",
    ],
)
@options.numbers(
    "-n",
    domain=domains.sample_size_or_infinity,
    default="2:20",
    help="Sample sizes. How efficient is Mead's estimator in a large sample? Give inf.",
)
@options.names(
    "--estimator",
    read=ESTIMATORS.read,
    default="sd,range,mean-deviation,gini,blue",
    help=f"For sigma: {_forms(of_the_mean=False)}. For the mean: {_forms(of_the_mean=True)}.",
)
@click.option("--coefficients", is_flag=True, help="Show each linear estimator's weights on the ordered sample.")
def estimators(shared: Shared, n: Numbers, estimator: list[ChosenEstimator], coefficients: bool) -> "Result":
    from spcfactors.builders.estimators import blueprint

    if coefficients and not options.given("estimator"):
        estimator = [kind for kind in estimator if kind.entry.weights]
    if not options.given("n"):
        n = [size for size in n if any(not objection(kind, size) for kind in estimator)] or n
    return [blueprint(n, estimator, coefficients), blueprint(n, estimator, True)]
