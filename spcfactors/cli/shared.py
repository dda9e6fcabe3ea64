"""What a command was asked for, apart from its own options."""

import shlex
from dataclasses import dataclass
from decimal import Decimal

import click

from spcfactors import notes
from spcfactors.cli import options

LATEX_ONLY = ("label", "standalone", "width", "max_rows")


@dataclass(frozen=True)
class Shared:
    """The values of the options that every command has."""

    format: str | None
    output: tuple[str, ...]
    digits: int | None
    significant: int | None
    layout: str
    caption: str | None
    label: str | None
    standalone: bool
    width: Decimal | None
    max_rows: int | None
    plot: str | None
    check: str | None
    within: Decimal
    decimal: str | None
    sheet: str | None


def one_line(text: str) -> str:
    if hidden := sorted({f"U+{ord(c):04X}" for c in text if not (c.isprintable() or c.isspace())}):
        notes.add(f"Note: characters that do not print were replaced by spaces: {notes.listed(hidden)}.")
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def command_line(ctx: click.Context, format_name: str) -> str:
    """The command that prints this table again. It names no output file, so every copy has the same bytes."""
    words = ["spcfactors", ctx.command.name or ""]
    omitted = ("format", "output", "plot", *(() if format_name == "latex" else LATEX_ONLY))
    for parameter in ctx.command.params:
        if (name := parameter.name) and name not in omitted and name in ctx.params and options.given(name):
            value = ctx.params[name]
            text = value if name == "caption" else options.typed(ctx, name) or value
            words += [parameter.opts[0]] if value is True else [parameter.opts[0], one_line(str(text))]
    return shlex.join([*words, "-f", format_name])
