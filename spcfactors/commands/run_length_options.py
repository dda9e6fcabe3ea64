"""The options that `runs-rules`, `cusum` and `ewma` share."""

from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import click

from spcfactors.commands import options
from spcfactors.commands.options import Decorator, Numbers
from spcfactors.inputs import domains
from spcfactors.messages import notes

if TYPE_CHECKING:
    from spcfactors.builders.run_lengths import RunLengthOptions


def declare(shifts: str) -> Decorator:
    """A decorator that adds these options to a command, with its default shifts."""
    declared = (
        options.numbers(
            "--shift", domain=domains.deviate, default=shifts, help="Shifts of the mean, in process sigmas."
        ),
        options.numbers(
            "-n", domain=domains.sample_size_from_one, help="Subgroup sizes; by default single observations."
        ),
        options.numbers(
            "--arl0",
            domain=domains.arl0,
            help="Find the limit that gives this in-control average run length. Add --shift to see how it performs.",
        ),
        click.option(
            "--spread",
            is_flag=True,
            help="Add the run length's standard deviation and its 5th, 50th and 95th percentiles.",
        ),
    )

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for option in reversed(declared):
            function = option(function)
        return function

    return decorate


def request(limit: str, shift: Numbers, n: Numbers | None, arl0: Numbers | None, spread: bool) -> "RunLengthOptions":
    """Gather the shared options. `limit` names the option that --arl0 solves for."""
    from spcfactors.builders.run_lengths import RunLengthOptions

    if arl0 is None:
        return RunLengthOptions(shift, n, None, spread)
    options.refuse_with("with --arl0, which finds it", limit)
    if options.given("shift"):
        return RunLengthOptions(shift, n, arl0, spread)
    if spread:
        return RunLengthOptions([Decimal(0)], n, arl0, spread)
    if n is not None:
        notes.add("Note: the limits do not depend on -n; add --shift to see what does.")
    return RunLengthOptions(None, None, arl0, False)
