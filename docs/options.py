"""Write the reference of options from the commands' own declarations: python -m docs.options"""

from collections.abc import Iterable
from pathlib import Path

import click

from spcfactors.cli import main
from spcfactors.commands.declaring import SHARED_NAMES, TableCommand

PAGE = Path(__file__).with_suffix(".md")
_INTRODUCTION = """\
# Options

`make snapshots` writes this page from the same declarations as `--help`.
[Commands](commands.md) says what each table means, and how to write a [LIST](commands.md#lists).
Every command but `audit` also takes the [options of every table](#options-of-every-table).
"""


def _escaped(text: str) -> str:
    for mark in "|*$":
        text = text.replace(mark, "\\" + mark)
    return text


def _table(options: Iterable[click.Option], context: click.Context) -> str:
    lines = ["| Option | What it does |", "|---|---|"]
    for option in options:
        if record := option.get_help_record(context):
            usage, text = record
            usage = usage.replace("|", "\\|")
            lines.append(f"| `{usage}` | {_escaped(' '.join(text.split()))} |")
    return "\n".join(lines) + "\n"


def _is_shared(command: click.Command, option: click.Option) -> bool:
    if not isinstance(command, TableCommand) or (option.name == "columns" and command.chooses_columns):
        return False
    return option.name in SHARED_NAMES


def text() -> str:
    sections, shared = [_INTRODUCTION], ""
    for name in main.list_commands(click.Context(main)):
        command = main.get_command(click.Context(main), name)
        assert command and command.help
        context = click.Context(command)
        options = [parameter for parameter in command.params if isinstance(parameter, click.Option)]
        own = [option for option in options if not _is_shared(command, option)]
        sections += [f"## `{name}`\n", command.help.splitlines()[0] + "\n", _table(own, context)]
        if isinstance(command, TableCommand) and not command.chooses_columns:
            shared = _table([option for option in options if option not in own], context)
    return "\n".join([*sections, "## Options of every table\n", shared])


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8", newline="\n")
