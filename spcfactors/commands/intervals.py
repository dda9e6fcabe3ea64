"""The `intervals` command."""

from typing import TYPE_CHECKING, Any

import click

from spcfactors.catalogue.intervals import INDEX, INTERVALS, SIGMA_ESTIMATORS, SUBGROUPS
from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.interval_tables import TABLES, IntervalOptions
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "intervals",
    [
        "",
        "--of sigma --estimator range -n 2:10",
        "--of mean --estimator range -n 5",
        "--of next -n 10 --confidence 0.99",
    ],
    readings=["--sides 1"],
)
@options.entry("--of", registry=INTERVALS, help="next is one future observation, and cv the coefficient of variation.")
@options.numbers(
    "-n",
    domain=domains.sample_size_from_one,
    help="Sample sizes. With -m, subgroup sizes, by default 5; 1 is for individuals and their moving ranges.",
)
@options.numbers("-m", domain=SUBGROUPS, help="For sigma, cp and cpk: take sigma from within this many subgroups.")
@options.numbers(
    "--confidence",
    domain=domains.probability,
    help="Confidence levels; by default 0.95, and for multipliers also 0.9 and 0.99.",
)
@options.sides(
    help="2 gives a two-sided interval. 1 gives a lower and an upper bound, each with the stated confidence."
)
@click.option(
    "--estimator",
    type=click.Choice([*SIGMA_ESTIMATORS, "pooled"], case_sensitive=False),
    help="The statistic that sigma comes from: by default sd, or with -m the mean range. pooled needs -m. "
    "What are the limits for a mean, if I have only the range? Add --of mean.",
)
@options.numbers(
    "--estimate", domain=domains.estimate, help="For cv, cp and cpk: the value that you estimated from your sample."
)
@options.numbers("--at-least", domain=INDEX, help="For cp and cpk: find the n whose lower limit reaches these values.")
@options.numbers("--failures", domain=domains.count, help="For a proportion: how many of the n parts failed.")
def intervals(shared: Shared, **values: Any) -> "Result":
    asked = IntervalOptions(**values)
    if asked.of.method is None:
        return [TABLES["proportion"].blueprint(asked)]
    return [
        next(table for table in TABLES if table.chosen_by is None or options.given(table.chosen_by)).blueprint(asked)
    ]


intervals.help = options.questions({table.title: table.example for table in reversed(list(TABLES))}, "intervals")
