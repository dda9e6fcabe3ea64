"""The `oc` command."""

from typing import TYPE_CHECKING, Any

import click

from spcfactors.catalogue.count_charts import COUNT_CHARTS
from spcfactors.commands import oc_tables, options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.oc_tables import TABLES, Asked
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result

_QUESTIONS = {table.question: table.example for table in reversed(list(TABLES))}


@table_command(
    "oc",
    ["", "-m 10,25,50 -n 4,5 --alpha 0.05", "--chart c --rate 12 --alpha 0.0027", "--chart r -n 5 --plot r-chart.png"],
    readings=["--sigmas 2", "--chart s"],
)
@options.numbers("-m", domain=domains.subgroups, help="Numbers of subgroups that the limits come from.")
@options.numbers("-n", domain=domains.sample_size_from_one, help="Subgroup sizes; for the u chart, numbers of units.")
@options.numbers(
    "--theta", domain=domains.theta, help="How far the process mean wanders among the m subgroups: its sd, in sigmas."
)
@options.sigmas
@options.number(
    "--alpha",
    domain=domains.probability,
    metavar="P",
    help="Limits with this false-alarm probability instead: of one point, or by default of all m together.",
)
@click.option("--bounds", is_flag=True, help="Add King's lower and upper bounds.")
@options.numbers("--shift", domain=domains.deviate, help="Shifts of the mean, in process sigmas.")
@click.option("--spread", is_flag=True, help="With -m, add how the run length varies with the limits that one gets.")
@options.numbers("--arl0", domain=domains.arl0, help="Find limits that give at least these run lengths in control.")
@options.numbers("--confidence", domain=domains.probability, help="How sure that must be; by default 0.9.")
@options.numbers("--ratio", domain=domains.ratio, help="What sigma, or the rate, is multiplied by.")
@options.choice("--chart", choices=("r", "s", *(chart.name for chart in COUNT_CHARTS)), help="The chart for --ratio.")
@options.numbers("--rate", domain=domains.rate, help="The fraction nonconforming, or the defects per unit, in control.")
def oc(shared: Shared, **values: Any) -> "Result":
    asked, parameters = Asked(**values), click.get_current_context().command.params
    options.sigmas_or_alpha(asked.alpha)
    flags = {p.name: options.flag_of(p) for p in parameters if p.name and p.name in values and options.given(p.name)}
    table = oc_tables.chosen(asked, flags)
    if table.name != "king":
        return [table.plan(asked)]
    if shared.check and asked.n == [1]:
        return [TABLES["mean"].plan(asked)]
    return [table.plan(asked), *oc_tables.others_in_a_file(asked)]


oc.help = "Find your question; with no options, it answers the first.\n\n" + "\n\n".join(
    f"\b\n{question}\n  spcfactors oc {example}" for question, example in _QUESTIONS.items()
)
