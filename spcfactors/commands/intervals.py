"""The `intervals` command."""

from decimal import Decimal
from typing import TYPE_CHECKING

from spcfactors.catalogue.intervals import INTERVALS, SIGMA_ESTIMATORS, FromPoint, Interval
from spcfactors.catalogue.statistics import STATISTICS
from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains, lists
from spcfactors.messages.errors import blaming

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "intervals",
    [
        "",
        "--of sigma --estimator range -n 2:10",
        "--of next -n 10 --confidence 0.99",
        "--of cpk --estimate 1.33 -n 30 --sides 1",
    ],
    readings=["--sides 1"],
)
@options.entry("--of", registry=INTERVALS, help="next is one future observation, and cv the coefficient of variation.")
@options.sizes("2:10,15:30:5,50,100")
@options.numbers(
    "--confidence",
    domain=domains.probability,
    help="Confidence levels; by default 0.95, and for multipliers also 0.9 and 0.99.",
)
@options.sides(help="An interval, or two bounds that each have the confidence.")
@options.choice("--estimator", choices=SIGMA_ESTIMATORS, help="For sigma: the statistic that the limits multiply.")
@options.numbers("--estimate", domain=domains.estimate, help="For cv and cpk: the values found in the sample.")
def intervals(
    shared: Shared,
    of: Interval,
    n: Numbers,
    confidence: Numbers | None,
    sides: int,
    estimator: str,
    estimate: Numbers | None,
) -> "Result":
    from spcfactors.builders.intervals import estimate_plan, point_plan

    method = of.method
    if not isinstance(method, FromPoint) or estimator not in method.statistics:
        options.refuse_with(f"with --of {of}", "estimator")
    if isinstance(method, FromPoint):
        options.refuse_with(f"with --of {of}", "estimate")
        statistic = STATISTICS[estimator if options.given("estimator") else method.statistics[0]]
        return [
            point_plan(of, method, statistic, n, confidence or lists.parse("0.9,0.95,0.99", domains.probability), sides)
        ]
    with blaming("--estimate"):
        estimates = [method.domain(Decimal(level)) for level in estimate or lists.parse(method.usual, method.domain)]
    return [estimate_plan(of, method, n, estimates, confidence or [Decimal("0.95")], sides)]
