"""The `normal-cdf` command."""

from typing import TYPE_CHECKING

from spcfactors import domains
from spcfactors.cli import options
from spcfactors.cli.command import table_command
from spcfactors.cli.options import Numbers
from spcfactors.cli.shared import Shared

if TYPE_CHECKING:
    from spcfactors.cli.command import Result


@table_command(
    "normal-cdf",
    ["", "-z 3:8 --function sf --significant 6 --layout long"],
    readings=["--function sf", "--function pdf"],
)
@options.numbers("-z", domain=domains.deviate, default="0:3.49:0.01", help="Standard normal deviates.")
@options.function
def normal_cdf(shared: Shared, z: Numbers, function: str) -> "Result":
    """The standard normal table."""
    from spcfactors.builders.normal_cdf import plan

    return [plan(z, function)]
