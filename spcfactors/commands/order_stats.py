"""The `order-stats` command."""

from typing import TYPE_CHECKING

import click

from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command("order-stats", ["", "-n 100 --layout long", "-n 4 --covariance -d 6", "-n 10 --records"])
@options.sizes("2:10", domains.sample_size_from_one)
@click.option("--covariance", is_flag=True, help="Print covariances instead of means and standard deviations.")
@click.option(
    "--records",
    is_flag=True,
    help="Use the first n upper record values instead of a sorted sample. By default n is then 10.",
)
def order_stats(shared: Shared, n: Numbers, covariance: bool, records: bool) -> "Result":
    from spcfactors.builders.order_stats import blueprint

    n = n[-1:] if records and not options.given("n") else n
    return [blueprint(n, covariance, records), blueprint(n, True, records)]
