"""The `oc` command."""

from decimal import Decimal
from typing import TYPE_CHECKING

import click

from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains, lists

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result

_RATIOS = "1:4:0.25"


@table_command(
    "oc",
    [
        "",
        "-m 25 -n 5 --theta 0:1:0.25 --bounds",
        "-m 10,25,50 -n 4,5 --alpha 0.05",
        "--shift 0:3:0.5 -n 1,4,9",
        "--chart r --ratio 1:3:0.5 -n 5 --plot r-chart.png",
    ],
    readings=["--sigmas 2", "--chart s"],
)
@options.numbers("-m", domain=domains.subgroups, default="5,25", help="Numbers of subgroups on the chart.")
@options.sizes("2,5,10", domains.sample_size_from_one)
@options.numbers(
    "--theta",
    domain=domains.theta,
    default="0:3:0.25",
    help="The sd of the process mean, in units of sigma; with --alpha, by default 0 alone.",
)
@options.sigmas
@options.number(
    "--alpha",
    domain=domains.probability,
    metavar="P",
    help="Limits with this false-alarm probability instead: of the whole chart, "
    "or with --shift or --ratio of one point.",
)
@click.option("--bounds", is_flag=True, help="Add King's lower and upper bounds.")
@options.numbers(
    "--shift", domain=domains.deviate, help="The chart for means with known limits, after shifts of this many sigmas."
)
@options.numbers(
    "--ratio",
    domain=domains.ratio,
    help=f"The R or S chart with known limits, when sigma is multiplied by this; with --chart, by default {_RATIOS}.",
)
@options.choice("--chart", choices=("r", "s"), help="The chart for --ratio.")
def oc(
    shared: Shared,
    m: Numbers,
    n: Numbers,
    theta: Numbers,
    sigmas: Decimal,
    alpha: Decimal | None,
    bounds: bool,
    shift: Numbers | None,
    ratio: Numbers | None,
    chart: str,
) -> "Result":
    """By default, King's: the probability that a chart for means, with limits from its own m subgroups,
    shows control. beta0 is with sigma known, and beta with sigma from the mean range.
    """
    from spcfactors.builders.known_limits import ratio_plan, shift_plan

    options.sigmas_or_alpha(alpha)
    if shift is not None:
        options.refuse_with("with --shift", "m", "theta", "bounds", "ratio", "chart")
        return [shift_plan(n, shift, sigmas, alpha)]
    by_shift = shift_plan(n, (), sigmas, alpha)
    if shared.check and max(n) == 1:
        return [by_shift]
    n = options.sizes_from(2, n, "a chart that uses ranges or sds")
    by_ratio = ratio_plan(chart, n, ratio or lists.parse(_RATIOS, domains.ratio), sigmas, alpha)
    if ratio is not None or options.given("chart"):
        options.refuse_with("with --ratio or --chart", "m", "theta", "bounds")
        return [by_ratio]
    from spcfactors.builders.oc import plan

    theta = theta if alpha is None or options.given("theta") else [Decimal(0)]
    return [plan(m, n, theta, sigmas, alpha, bounds), by_shift, by_ratio]
