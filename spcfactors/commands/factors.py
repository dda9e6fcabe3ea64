"""The `factors` command."""

from decimal import Decimal
from typing import TYPE_CHECKING

import click

from spcfactors.catalogue.factors import OTHER_SPELLINGS, SETS, Trait, select
from spcfactors.catalogue.parents import ChosenParent
from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains
from spcfactors.messages import notes

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "factors",
    [
        "",
        "-n 5 -c xbar-r",
        "-n 30 -c d2,d3,D4 -d 4",
        "-n 2:10 --alpha 0.002 -f markdown",
        "-n 2:5 -m 1:3 -c d2star",
        "-c skewed --parent lognormal:0.5",
        "--check my-table.csv",
    ],
    readings=[
        "--sigmas 2",
        "--alpha 0.002",
        "--alpha 0.05",
        "--sigmas 3.09",
        "--study-variation 5.15",
        "--study-variation 6",
    ],
)
@options.sizes("2:25")
@options.names(
    "-c",
    "--columns",
    read=str,
    help=f"Columns, or sets of columns. Case matters. The sets are {', '.join(SETS)}; classic is the default.",
)
@click.option("--list", "list_columns", is_flag=True, help="Show every column with its definition.")
@options.sigmas
@options.number(
    "--alpha",
    domain=domains.probability,
    metavar="P",
    help="Use probability limits, with a false-alarm probability of P/2 beyond each.",
)
@options.numbers(
    "-m", domain=domains.subgroups_averaged, help="Numbers of subgroups, for the gauge, pooled and short-run sets."
)
@options.parent
@options.number(
    "--study-variation",
    domain=domains.sigmas,
    metavar="W",
    help="Why do K1 and K2 not match my gauge form? Older forms multiply them by W = 5.15, or 6.",
)
def factors(
    shared: Shared,
    n: Numbers,
    list_columns: bool,
    sigmas: Decimal,
    alpha: Decimal | None,
    m: Numbers | None,
    parent: ChosenParent,
    study_variation: Decimal | None,
) -> "Result":
    from spcfactors.builders.factors import blueprint, listing

    columns = shared.columns
    if list_columns:
        options.refuse_with(
            "with --list", "n", "columns", "sigmas", "alpha", "m", "parent", "digits", "significant", "plot", "check"
        )
        options.refuse_with("with --list", "study_variation", "across", "transpose", "heading", "no_tiers")
        return listing()
    options.sigmas_or_alpha(alpha)
    if study_variation and not shared.check:
        columns = columns or ["gauge-k"]
        if not any(Trait.STUDY in factor.traits for factor in select(columns)):
            options.refuse_with("for these columns; it multiplies K1, K2 and K3, the set gauge-k", "study_variation")
    if columns and {OTHER_SPELLINGS.get(name, name) for name in columns} == {"imr"}:
        if not options.given("n"):
            n = [2]
        elif list(n) != [2] and not shared.check:
            notes.add(
                "Note: here n is the span of each moving range, and not the number of observations. "
                "The usual individuals chart takes n = 2, however many observations there are: leave n out."
            )
    if shared.check and m is None:
        # The file may have an m of its own.
        with_m = blueprint(n, [*(columns or []), "d2star"], (), sigmas, alpha, parent, study_variation)
        if any(Trait.NEEDS_M in factor.traits for factor in select(columns or [])):
            return [with_m]
        return [blueprint(n, columns, None, sigmas, alpha, parent, study_variation), with_m]
    first = blueprint(n, columns, m, sigmas, alpha, parent, study_variation)
    for name in ("sigmas", "alpha"):
        if options.given(name) and name not in first.wording.parameters:
            notes.add(f"Note: none of these columns depends on --{name}.")
    return [first]
