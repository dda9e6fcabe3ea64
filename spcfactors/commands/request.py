"""One use of a table command: its options as they were read, and the plans that they ask for."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

import click
from click.core import ParameterSource

from spcfactors import commands
from spcfactors.commands import options
from spcfactors.commands.declaring import SHARED_NAMES
from spcfactors.commands.shared import Shared
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.rounding import Precision

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result
    from spcfactors.tabulating.plan import Plan


class Request:
    """A table command with its options, as they were read from a command line or a call."""

    def __init__(self, ctx: click.Context) -> None:
        self.ctx, self.command = ctx, commands.load(ctx.command.name or "")
        self.shared = Shared(**{name: ctx.params[name] for name in SHARED_NAMES})

    @classmethod
    def of(cls, name: str, *words: str) -> Self:
        """Read a request from the words of a command line."""
        try:
            return cls(commands.load(name).make_context(name, list(words), help_option_names=[]))
        except click.UsageError as error:
            raise InputError(" ".join(error.format_message().split())) from None

    @property
    def reads_files(self) -> bool:
        return any(p.type is options.INPUT_FILE and self.ctx.params[p.name or ""] for p in self.command.params)

    @property
    def precision(self) -> Precision | None:
        if self.shared.significant is not None:
            return Precision(self.shared.significant, significant=True)
        return None if self.shared.digits is None else Precision(self.shared.digits)

    def refuse_conflicts(self) -> None:
        """Refuse shared options that conflict, whatever the output is to be."""
        if self.shared.digits is not None and self.shared.significant is not None:
            raise InputError("--digits and --significant conflict; give one of them")
        with self.ctx.scope(cleanup=False):
            if not self.shared.check:
                options.refuse_with("without --check", "within")
            if not self.reads_files:
                options.refuse_with("unless a file is read", "decimal", "sheet")

    def built(self, **changes: Any) -> "Result":
        """Run the command's own function, with some options changed. It gives plans, or a finished sheet."""
        own = {name: value for name, value in self.ctx.params.items() if name not in SHARED_NAMES}
        with self.ctx.scope(cleanup=False):
            return self.command.build(self.shared, **own | changes)

    def plans(self, more: str = "") -> Sequence["Plan"]:
        """The request's plans, with the options in `more` added or changed."""
        changes = {}
        if more:
            other = self.of(self.command.name or "", *more.split()).ctx
            given = [name for name in other.params if other.get_parameter_source(name) is ParameterSource.COMMANDLINE]
            changes = {name: other.params[name] for name in given}
        plans = self.built(**changes)
        return plans if isinstance(plans, Sequence) else []
