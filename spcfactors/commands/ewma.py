"""The `ewma` command."""

from typing import TYPE_CHECKING, Any

from spcfactors.commands import options, run_length_options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains
from spcfactors.messages.errors import InputError

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "ewma",
    [
        "",
        "--arl0 370,500",
        "--lambda 0.1 -k 2.814 --shift 0,1 --spread",
        "--lambda 0.1,0.2 --arl0 500 --shift 0:2:0.5 --limits varying",
    ],
    readings=["--start conditional", "--start cyclical"],
    key_flags={"L": "-k"},
)
@options.numbers(
    "--lambda",
    "weights",
    domain=domains.smoothing,
    default="0.05,0.1,0.2,0.3,0.5",
    help="The smoothing constant, which is the weight of the newest point.",
)
@options.numbers(
    "-k",
    "--sigmas",
    domain=domains.ewma_sigmas,
    default="3",
    help="The width L of the limits, in standard deviations of the EWMA.",
)
@options.choice(
    "--limits",
    choices=("fixed", "varying"),
    help="Fixed limits have their final width throughout. Varying limits start narrow.",
)
@options.choice(
    "--start",
    choices=("zero", "conditional", "cyclical"),
    help="When the shift comes: at once (zero), or in the steady state, with no false alarm so far "
    "(conditional) or with a restart after each false alarm (cyclical).",
)
@run_length_options.declare(shifts="0:1:0.25,1.5:3:0.5,4")
def ewma(shared: Shared, weights: Numbers, sigmas: Numbers, limits: str, start: str, **rest: Any) -> "Result":
    from spcfactors.builders.run_lengths import ewma_blueprints

    if start != "zero" and limits == "varying":
        raise InputError("--limits varying needs --start zero: in the steady state the limits have stopped varying")
    return ewma_blueprints(weights, sigmas, limits, start, run_length_options.request("sigmas", **rest))
