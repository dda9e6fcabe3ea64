"""The `runs-rules` command."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

from spcfactors.catalogue import rules as catalogue
from spcfactors.commands import options, run_length_options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "runs-rules",
    [
        "",
        "--rules western-electric --shift 0,1 --spread",
        "--rules none,2of3,2of3+4of5 --arl0 370",
        "--rules nelson,7run+7trend --shift 0,1",
        "--rules none,mr,7run+7trend+mr --shift 0,1",
        "--rules 3of4@1.5,9run -n 4",
    ],
)
@options.names(
    "--rules",
    read=catalogue.read,
    default="none,2of3,4of5,8run,western-electric",
    help="The sets of rules to compare. Each is the control limits plus tests joined by +: 2of3, 4of5, "
    f"{', '.join(kind.form for kind in catalogue.TEST_FORMS)}, and mr or mr@W for the moving range; "
    f"or it is one of {', '.join(catalogue.SCHEMES)}.",
)
@options.number(
    "-k",
    "--sigmas",
    domain=domains.sigmas,
    metavar="K",
    default="3",
    help="Limits at K sigmas; every zone scales with them.",
)
@run_length_options.declare(shifts="0:3:0.2")
def runs_rules(shared: Shared, rules: list[str], sigmas: Decimal, **rest: Any) -> "Result":
    from spcfactors.builders.run_lengths import runs_rules_blueprints

    return runs_rules_blueprints(rules, sigmas, run_length_options.request("sigmas", **rest))
