"""What a command was asked for, apart from its own options."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import click

from spcfactors.commands import options
from spcfactors.formats import FORMATS, PAGE_OPTIONS
from spcfactors.inputs import quoting
from spcfactors.messages.notes import one_line


class Decimals(NamedTuple):
    """The values of --digits: a number for every column, and numbers for some by name."""

    every: int | None
    by_column: Mapping[str, int]


@dataclass(frozen=True)
class Shared:
    """The values of the options that every command has."""

    format: str | None
    output: tuple[str, ...]
    digits: Decimals | None
    significant: int | None
    layout: str
    columns: list[str] | None
    across: list[str] | None
    transpose: bool
    caption: str | None
    heading: tuple[str, ...]
    no_tiers: bool
    note: str | None
    no_note: bool
    bare: bool
    math: bool
    label: str | None
    namespace: str | None
    standalone: bool
    width: Decimal | None
    max_rows: int | None
    plot: str | None
    check: tuple[str, ...]
    within: Decimal
    decimal: str | None
    sheet: str | None


def command_line(ctx: click.Context, format_name: str, label: str | None = None) -> str:
    """The command that prints this table again. It names no output file, so every copy has the same bytes.

    A `label` stands for --label, where the output file's name gave it.
    """
    words = ["spcfactors", ctx.command.name or ""]
    omitted = ("format", "output", "plot", *(PAGE_OPTIONS - set(FORMATS[format_name].options)))
    for parameter in ctx.command.params:
        if parameter.name == "label" and label:
            words += ["--label", label]
        elif (name := parameter.name) and name not in omitted and name in ctx.params and options.given(name):
            value = ctx.params[name]
            text = value if name in ("caption", "note") else options.typed(ctx, name) or value
            for item in text if isinstance(text, tuple) else [text]:
                if isinstance(parameter, click.Option):
                    words.append(parameter.opts[0])
                if value is not True:
                    words.append(one_line(str(item)))
    return quoting.joined([*words, "-f", format_name])
