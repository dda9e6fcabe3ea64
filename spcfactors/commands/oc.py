"""The `oc` command."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from spcfactors.catalogue.count_charts import COUNT_CHARTS
from spcfactors.catalogue.parents import NORMAL
from spcfactors.commands import oc_tables, options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.oc_tables import TABLES, OcOptions
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains
from spcfactors.messages.errors import InputError

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result

_OF_PLANS = "accept p_accept aql rql beta lot"


@table_command(
    "oc",
    ["", "-m 10,25,50 -n 4,5 --alpha 0.05", "--chart c --rate 12 --alpha 0.0027", "--chart r -n 5 --plot r-chart.png"],
    readings=["--sigmas 2", "--chart s"],
)
@options.numbers("-m", domain=domains.subgroups, help="Numbers of subgroups that the limits come from.")
@options.numbers("-n", domain=domains.sample_size_from_one, help="Subgroup or sample sizes; for the u chart, units.")
@options.numbers(
    "--theta",
    domain=domains.theta,
    help="The between-subgroup standard deviation of the process mean, in sigmas.",
)
@options.sigmas
@options.number(
    "--alpha",
    domain=domains.probability,
    metavar="P",
    help="The false-alarm probability: of one point if the limits are known, or of all m subgroups "
    "together in King's table. For a sampling plan, the producer's risk; by default 0.05.",
)
@click.option("--bounds", is_flag=True, help="Add King's lower and upper bounds.")
@options.numbers("--shift", domain=domains.deviate, help="Shifts of the mean, in process sigmas.")
@options.numbers(
    "--power",
    domain=domains.probability,
    help="Find the n at which the first mean after the shift signals with this probability.",
)
@click.option(
    "--spread", is_flag=True, help="With -m, add percentiles that show how the ARL varies with the estimated limits."
)
@options.numbers(
    "--arl0",
    domain=domains.arl0,
    help="With -m, find limits whose in-control average run length (ARL) is at least this.",
)
@options.numbers(
    "--confidence", domain=domains.probability, help="The probability that the limits reach --arl0; by default 0.9."
)
@options.numbers(
    "--ratio", domain=domains.ratio, help="The out-of-control sigma or rate, as a multiple of the in-control one."
)
@click.option(
    "--chart",
    type=click.Choice(["xbar", "i", "r", "s", *(chart.name for chart in COUNT_CHARTS)], case_sensitive=False),
    help="The kind of chart. Without it, --shift gives the X-bar chart and --ratio the R chart. i is for individuals.",
)
@options.numbers(
    "--rate",
    domain=replace(domains.rate, least="0"),
    help="The fraction nonconforming, as 0.015 or 1.5%; or the defects per unit. For a chart, "
    "give the in-control rate.",
)
@options.numbers(
    "--accept",
    domain=domains.count,
    help="Acceptance numbers: a lot is accepted if the sample has at most this many nonconforming units.",
)
@options.numbers(
    "--p-accept",
    domain=domains.probability,
    help="Find the fraction nonconforming at which a lot is accepted with this probability.",
)
@options.numbers(
    "--aql", domain=domains.fraction, help="Acceptable quality levels. With --rql, find the smallest sampling plan."
)
@options.numbers("--rql", domain=domains.fraction, help="Rejectable quality levels, which are also called LTPD or LQ.")
@options.number(
    "--beta",
    domain=domains.probability,
    metavar="P",
    help="The consumer's risk, which is the probability of accepting a lot at the RQL; by default 0.10.",
)
@options.number("--lot", domain=domains.lot, metavar="N", help="Sample without replacement from a lot of N units.")
@options.parent
def oc(shared: Shared, **values: Any) -> "Result":
    asked, parameters = OcOptions(**values), click.get_current_context().command.params
    options.sigmas_or_alpha(asked.alpha)
    flags = {p.name: options.flag_of(p) for p in parameters if p.name and p.name in values and options.given(p.name)}
    if asked.parent == NORMAL:
        flags.pop("parent", None)
    elif asked.m is not None:
        raise InputError(
            "--parent: limits from m subgroups are computed for normal observations only, whose mean and range are "
            "independent; leave -m out, for known limits"
        )
    if asked.chart in ("xbar", "i"):
        options.refuse_with(f"with --chart {asked.chart}; it is for the charts r, s, p, np, c and u", "ratio")
        options.refuse_with(f"with --chart {asked.chart}; it is for sampling plans", *_OF_PLANS.split())
        if asked.chart == "i" and asked.n not in (None, [1]):
            raise InputError("--chart i is for individuals; leave -n out, or use --chart xbar")
        if asked.chart == "i":
            options.refuse_with("with --chart i, whose n is 1; --power finds the n of an X-bar chart", "power")
            asked = asked._replace(n=[1])
        del flags["chart"]
    if shared.check and asked.n == [1] and flags.keys() <= {"n", "sigmas", "alpha", "spread"}:
        return [TABLES["mean"].blueprint(asked), *([] if asked.alpha else [TABLES["individuals"].blueprint(asked)])]
    table = oc_tables.chosen(asked, flags)
    return [table.blueprint(asked), *(oc_tables.others_in_a_file(asked) if table.name == "king" else ())]


oc.option_groups = {
    "How many subgroups the limits need": "m theta bounds spread arl0 confidence",
    "How soon a chart detects a change": "chart shift power ratio parent",
    "What a sampling plan accepts, and which plan will do": _OF_PLANS,
}
oc.help = options.questions({table.question: table.example for table in reversed(list(TABLES))}, "oc")
