"""The decorator that gives every command its output options, --check and --plot."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING

import click

from spcfactors.commands import options, paths
from spcfactors.commands.base import Command
from spcfactors.commands.shared import Shared
from spcfactors.formats import FORMATS
from spcfactors.inputs.domains import MAX_DIGITS, Real, Whole
from spcfactors.messages.errors import InputError
from spcfactors.messages.notes import one_line

if TYPE_CHECKING:
    from spcfactors.tabulating.plan import Plan
    from spcfactors.tabulating.sheet import Sheet

    # The first plan is the one printed; --check takes whichever fits the file's header best.
    Result = Sequence[Plan] | Sheet


def _label(text: str) -> str:
    if not text or not text.isascii() or not all(c.isalnum() or c in ":._-/+" for c in text):
        raise InputError("a label may hold only letters, digits and : . _ - / +")
    return text


def _namespace(text: str) -> str:
    if not all(part.isascii() and part.isidentifier() for part in text.split(".")):
        raise InputError("write it as names joined by points, as in com.example.spc")
    return text


_FILE = paths.FilePath()
_SHARED_OPTIONS = (
    click.option(
        "-f",
        "--format",
        type=click.Choice(list(FORMATS), case_sensitive=False),
        metavar="NAME",
        help=f"One of {', '.join(FORMATS)}. By default from the extension of -o; "
        "else text on a terminal and csv in a pipe.",
    ),
    click.option(
        "-o",
        "--output",
        type=_FILE,
        metavar="FILE",
        multiple=True,
        help="Write to FILE, whole or not at all. Repeatable.",
    ),
    options.number(
        "-d",
        "--digits",
        domain=Whole("the number of decimals", 0, MAX_DIGITS),
        metavar="N",
        help="Decimals. By default 4, but 2 for most run lengths, and for factors as in the printed tables.",
    ),
    options.number(
        "--significant",
        domain=Whole("the number of figures", 1, MAX_DIGITS),
        metavar="N",
        help="Significant figures instead, for far tails.",
    ),
    options.choice("--layout", choices=("wide", "long"), help="As printed, or a row for each combination of inputs."),
    options.read_option("--caption", read=one_line, metavar="TEXT", help="The table's title."),
    options.read_option(
        "--label", read=_label, metavar="TEXT", help="The table's name in LaTeX, HTML and source code."
    ),
    options.read_option(
        "--namespace", read=_namespace, metavar="NAME", help="Java and C#: the package or namespace of the class."
    ),
    click.option("--standalone", is_flag=True, help="LaTeX and HTML: a whole document, not a fragment."),
    options.number(
        "--width",
        domain=Real("the width in mm", "60", "1000"),
        metavar="MM",
        help="LaTeX: the text width to fit, in millimetres.",
    ),
    options.number(
        "--max-rows",
        domain=Whole("the number of rows", 1, 1000),
        metavar="N",
        help="LaTeX: blocks of N rows and no longtable, for two columns or beamer.",
    ),
    click.option("--plot", type=_FILE, metavar="FILE", help="Also draw a figure: .png, .svg or .pdf."),
    click.option(
        "--check",
        type=options.INPUT_FILE,
        metavar="FILE",
        multiple=True,
        callback=paths.each_expanded,
        help="Audit the tables in FILE instead of printing one; - is standard input. Repeatable.",
    ),
    options.within("With --check, accept errors of up to U units of the last place."),
    click.option(
        "--decimal",
        type=click.Choice(["point", "comma"]),
        help="The decimal mark of a file that is read, if it does not show.",
    ),
    click.option("--sheet", metavar="NAME", help="Read only this worksheet of an .xlsx file."),
)
SHARED_NAMES = [entry.name for entry in fields(Shared)]


class TableCommand(Command):
    """A command that prints a table, and has the shared options."""

    # From the shared options and its own, to its plans.
    build: Callable[..., "Result"]
    # The options to try when most of a checked table fails.
    readings: Sequence[str]
    # For `spcfactors.table`: the keys whose options go by other names, each with its flag.
    key_flags: Mapping[str, str]
    # For --help: headings, each with the names of the options that it gathers.
    option_groups: Mapping[str, str] = {}

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups = {title: names.split() for title, names in self.option_groups.items()}
        groups["Output and audit"] = [*SHARED_NAMES, "help"]
        title_of = {name: title for title, names in groups.items() for name in names}
        for title in ("Options", *groups):
            chosen = [p for p in self.get_params(ctx) if title_of.get(p.name or "", "Options") == title]
            with formatter.section(title):
                formatter.write_dl([record for p in chosen if (record := p.get_help_record(ctx))], col_max=24)


def table_command(
    name: str, examples: Sequence[str], readings: Sequence[str] = (), key_flags: Mapping[str, str] | None = None
) -> Callable[[Callable[..., "Result"]], TableCommand]:
    """Make a command of a function from its own options to its plans."""

    def decorate(build: Callable[..., "Result"]) -> TableCommand:
        lines = ['A LIST is like 5 or 2,3,5 or 2:25 or 0:3:0.5 or "2(1)20(2)40".', "", "\b", "Examples:"]
        lines += [f"  spcfactors {name} {example}".rstrip() for example in examples]
        command = click.command(name, TableCommand, epilog="\n".join(lines))(build)
        for option in _SHARED_OPTIONS:
            option(command)
        command.build, command.readings, command.callback = build, readings, None
        command.key_flags = key_flags or {}
        return command

    return decorate
