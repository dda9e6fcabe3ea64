"""One use of a table command: its options as they were read, and the blueprints that they ask for."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

import click
from click.core import ParameterSource

from spcfactors import commands
from spcfactors.commands import options
from spcfactors.commands.declaring import SHARED_NAMES
from spcfactors.commands.shared import Shared
from spcfactors.messages.errors import InputError, blaming
from spcfactors.tabulating.rounding import Precision, Precisions

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result
    from spcfactors.tabulating.blueprint import Blueprint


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
        """The digits that were asked of every column."""
        if self.shared.significant is not None:
            return Precision(self.shared.significant, significant=True)
        every = self.shared.digits.every if self.shared.digits else None
        return None if every is None else Precision(every)

    def precisions(self, *blueprints: "Blueprint") -> Precisions:
        """Return the digits that were asked for. Refuse those of a column that none of the blueprints has."""
        from spcfactors.tabulating.arrangement import unknown

        by_column = self.shared.digits.by_column if self.shared.digits else {}
        fields = {field.name: field for blueprint in blueprints for field in blueprint.fields}
        with blaming("--digits"):
            for name in by_column:
                if name not in fields:
                    raise unknown("value column", name, list(fields))
                if fields[name].fixed or fields[name].words:
                    raise InputError(f"the digits of {name} cannot be changed")
        return Precisions(self.precision, {name: Precision(digits) for name, digits in by_column.items()})

    def refuse_conflicts(self) -> None:
        """Refuse shared options that conflict, whatever the output is to be."""
        shared = self.shared
        if shared.digits and shared.digits.every is not None and shared.significant is not None:
            raise InputError("--digits and --significant conflict; give one of them")
        with self.ctx.scope(cleanup=False):
            if not shared.check:
                options.refuse_with("without --check", "within")
            if not self.reads_files:
                options.refuse_with("unless a file is read", "decimal", "sheet")
            if shared.layout == "long":
                options.refuse_with("with --layout long, which has no key across the top", "across")
            if shared.no_note:
                options.refuse_with("with --no-note", "note")
            if shared.bare:
                options.refuse_with("with --bare, which has no caption or note", "caption", "note", "label")
            if shared.caption is None and shared.note is None and not shared.heading:
                options.refuse_with("without --caption, --note or --heading", "math")

    def _with_columns(self, blueprints: Sequence["Blueprint"]) -> list["Blueprint"]:
        """Apply --columns to the table that is printed. Under --check, apply it to each table that has them."""
        from spcfactors.tabulating.arrangement import with_columns

        chosen, errors = [], []
        for blueprint in blueprints if self.shared.check else blueprints[:1]:
            try:
                chosen.append(with_columns(blueprint, self.shared.columns or ()))
            except InputError as error:
                errors.append(error)
        if not chosen:
            raise InputError(f"--columns: {errors[0]}")
        return chosen

    def built(self, **changes: Any) -> "Result":
        """Run the command's own function, with some options changed. It gives blueprints, or a finished sheet."""
        own = {name: value for name, value in self.ctx.params.items() if name not in SHARED_NAMES}
        with self.ctx.scope(cleanup=False):
            built = self.command.build(self.shared, **own | changes)
        if not self.shared.columns or self.command.chooses_columns or not isinstance(built, Sequence):
            return built
        return self._with_columns(built)

    def blueprints(self, more: str = "") -> Sequence["Blueprint"]:
        """The request's blueprints, with the options in `more` added or changed."""
        changes = {}
        if more:
            other = self.of(self.command.name or "", *more.split()).ctx
            given = [name for name in other.params if other.get_parameter_source(name) is ParameterSource.COMMANDLINE]
            changes = {name: other.params[name] for name in given}
        blueprints = self.built(**changes)
        return blueprints if isinstance(blueprints, Sequence) else []
