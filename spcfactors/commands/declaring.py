"""The decorator that gives every command its output options, --check and --plot."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING

import click

from spcfactors.commands import options, paths
from spcfactors.commands.base import Command
from spcfactors.commands.shared import Decimals, Shared
from spcfactors.formats import FORMATS
from spcfactors.inputs import domains
from spcfactors.inputs.decimals import shortened
from spcfactors.inputs.domains import MAX_DIGITS, Real, Whole
from spcfactors.messages.errors import InputError
from spcfactors.messages.notes import one_line

if TYPE_CHECKING:
    from spcfactors.tabulating.blueprint import Blueprint
    from spcfactors.tabulating.sheet import Sheet

    # The first blueprint is the one printed; --check takes whichever fits the file's header best.
    Result = Sequence[Blueprint] | Sheet


def _label(text: str) -> str:
    if not text or not text.isascii() or not all(c.isalnum() or c in ":._-/+" for c in text):
        raise InputError("a label may hold only letters, digits and : . _ - / +")
    return text


def _namespace(text: str) -> str:
    if not all(part.isascii() and part.isidentifier() for part in text.split(".")):
        raise InputError("write it as names joined by dots, as in com.example.spc")
    return text


def _decimals(text: str) -> Decimals:
    domain = Whole("the number of decimals", 0, MAX_DIGITS)
    pairs = [item.strip().rpartition("=") for item in text.split(",")]
    found = {name: int(domain(domains.parse(number, domain))) for name, _, number in pairs}
    if len(found) < len(pairs):
        raise InputError("give it only once" + " for each column" * any(found))
    return Decimals(found.pop("", None), found)


def _keys(text: str) -> list[str]:
    if not (names := text.replace(",", " ").split()):
        raise InputError("the list is empty; --layout long puts no key across the top")
    return names


def _headings(ctx: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> tuple[str, ...]:
    for text in texts:
        if "=" not in text:
            raise InputError(f"--heading: write it as NAME=TEXT or KEY:LEVEL=TEXT, not {shortened(text)}")
    return tuple(map(one_line, texts))


_FILE = paths.FilePath()
_SHARED_OPTIONS = (
    click.option(
        "-f",
        "--format",
        type=click.Choice(list(FORMATS), case_sensitive=False),
        metavar="NAME",
        help=f"One of {', '.join(FORMATS)}. The default comes from the extension of -o. "
        "Without -o, it is text on a terminal and csv in a pipe.",
    ),
    click.option(
        "-o",
        "--output",
        type=_FILE,
        metavar="FILE",
        multiple=True,
        help="Write to FILE, whose extension chooses the format. Repeatable.",
    ),
    options.read_option(
        "-d",
        "--digits",
        read=_decimals,
        metavar="N",
        joins=True,
        help="Decimals: by default 4, but 2 for most run lengths, and for factors as in the printed tables. "
        "NAME=N gives those of one column, and is repeatable.",
    ),
    options.number(
        "--significant",
        domain=Whole("the number of figures", 1, MAX_DIGITS),
        metavar="N",
        help="Round to N significant figures instead, which suits very small probabilities.",
    ),
    options.choice(
        "--layout",
        choices=("wide", "long"),
        help="wide is the layout of printed tables. long has a row for each combination of inputs.",
    ),
    options.names("-c", "--columns", read=str, help="The value columns to show, in order, by their names in CSV."),
    options.read_option(
        "--across", read=_keys, metavar="KEYS", joins=True, help="The keys to run across the top, the outermost first."
    ),
    click.option("--transpose", is_flag=True, help="Exchange the rows and the columns."),
    options.read_option("--caption", read=one_line, metavar="TEXT", help="The table's title."),
    click.option(
        "--heading",
        multiple=True,
        callback=_headings,
        metavar="NAME=TEXT",
        help="Your own heading for a key or a value column, or as KEY:LEVEL=TEXT for one level. Repeatable.",
    ),
    click.option("--no-tiers", is_flag=True, help="Use one header row, with no headings that span columns."),
    options.read_option("--note", read=one_line, metavar="TEXT", help="Your own note under the table."),
    click.option("--no-note", is_flag=True, help="Omit the note under the table."),
    click.option("--bare", is_flag=True, help="Print the table alone, with no float, caption or note."),
    click.option("--math", is_flag=True, help="Read $...$ in the caption, the note and the headings as mathematics."),
    options.read_option(
        "--label", read=_label, metavar="TEXT", help="The table's name in LaTeX, Markdown, HTML and source code."
    ),
    options.read_option(
        "--namespace", read=_namespace, metavar="NAME", help="Java and C#: the package or namespace of the class."
    ),
    click.option("--standalone", is_flag=True, help="LaTeX and HTML: write a whole document, not a fragment."),
    options.number(
        "--width",
        domain=Real("the width in mm", "60", "1000"),
        metavar="MM",
        help="LaTeX and Markdown: the text width to fit, in millimetres.",
    ),
    options.number(
        "--max-rows",
        domain=Whole("the number of rows", 1, 1000),
        metavar="N",
        help="LaTeX: set the table in blocks of N rows without longtable, for two-column papers and beamer.",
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
        help="The decimal mark of the input file, if its numbers leave that ambiguous.",
    ),
    click.option("--sheet", metavar="NAME", help="Read only this worksheet of an .xlsx file."),
)
SHARED_NAMES = [entry.name for entry in fields(Shared)]
ARRANGING = ["layout", "columns", "across", "transpose"]
WORDING = ["caption", "heading", "no_tiers", "note", "no_note", "bare", "math"]
_READING = ["check", "within", "decimal", "sheet"]
_SHARED_GROUPS = {
    "Output": [name for name in SHARED_NAMES if name not in (*ARRANGING, *WORDING, *_READING)],
    "Arranging the table": [*ARRANGING, *WORDING],
    "Checking a file": _READING,
}


class TableCommand(Command):
    """A command that prints a table, and has the shared options."""

    # From the shared options and its own, to its blueprints.
    build: Callable[..., "Result"]
    # The options to try when most of a checked table fails.
    readings: Sequence[str]
    # For `spcfactors.table`: the keys whose options go by other names, each with its flag.
    key_flags: Mapping[str, str]
    # Whether the command declares --columns and chooses its columns itself.
    chooses_columns: bool
    # For --help: headings, each with the names of the options that it gathers.
    option_groups: Mapping[str, str] = {}

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups = {title: names.split() for title, names in self.option_groups.items()}
        groups |= _SHARED_GROUPS
        title_of = {name: title for title, names in groups.items() for name in names}
        if self.chooses_columns:
            del title_of["columns"]
        for title in ("Options", *groups):
            chosen = [p for p in self.params if title_of.get(p.name or "", "Options") == title]
            if title == "Options" and (help_option := self.get_help_option(ctx)):
                chosen.append(help_option)
            with formatter.section(title):
                formatter.write_dl([record for p in chosen if (record := p.get_help_record(ctx))], col_max=24)


def table_command(
    name: str, examples: Sequence[str], readings: Sequence[str] = (), key_flags: Mapping[str, str] | None = None
) -> Callable[[Callable[..., "Result"]], TableCommand]:
    """Make a command of a function from its own options to its blueprints."""

    def decorate(build: Callable[..., "Result"]) -> TableCommand:
        lines = ['A LIST is like 5 or 2,3,5 or 2:25 or 0:3:0.5 or "2(1)20(2)40".', "", "\b", "Examples:"]
        lines += [f"  spcfactors {name} {example}".rstrip() for example in examples]
        command = click.command(name, TableCommand, epilog="\n".join(lines))(build)
        own = list(command.params)
        for option in _SHARED_OPTIONS:
            option(command)
        command.chooses_columns = any(parameter.name == "columns" for parameter in own)
        if command.chooses_columns:
            command.params = [p for p in command.params if p in own or p.name != "columns"]
        command.build, command.readings, command.callback = build, readings, None
        command.key_flags = key_flags or {}
        return command

    return decorate
