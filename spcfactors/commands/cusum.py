"""The `cusum` command."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

from spcfactors.commands import options, run_length_options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "cusum",
    ["", "-k 0.25,0.5,1 --arl0 370,500", "-H 5 --head-start 0.5", "-H 4 --sides 1 --shift 0,1 --spread"],
    readings=["--sides 1", "--head-start 0.5"],
    key_flags={"h": "-H"},
)
@options.numbers(
    "-k",
    "--reference",
    domain=domains.reference,
    default="0.5",
    help="Reference values k, in standard deviations of a plotted point.",
)
@options.numbers(
    "-H",
    "--interval",
    domain=domains.interval,
    default="4,5",
    help="Decision intervals h, in standard deviations of a plotted point.",
)
@options.sides(help="1 detects only a rise of the mean, and 2 detects a shift either way.")
@options.number(
    "--head-start",
    domain=domains.head_start,
    metavar="SHARE",
    default="0",
    help="The starting value of the sums, as a fraction of h.",
)
@run_length_options.declare(shifts="0:1:0.25,1.5:3:0.5,4")
def cusum(
    shared: Shared, reference: Numbers, interval: Numbers, sides: int, head_start: Decimal, **rest: Any
) -> "Result":
    from spcfactors.builders.run_lengths import cusum_blueprints

    return cusum_blueprints(reference, interval, sides, head_start, run_length_options.request("interval", **rest))
