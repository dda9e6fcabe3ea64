"""The `audit` command."""

import os
import sys
from decimal import Decimal
from typing import TYPE_CHECKING

import click

from spcfactors.commands import options
from spcfactors.commands.base import Command
from spcfactors.commands.paths import FilePath, each_expanded
from spcfactors.formats import DOCUMENT_FORMATS, Page
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError

if TYPE_CHECKING:
    from spcfactors.audit.session import Report


def _write(report: "Report") -> None:
    """Write each fixed file, whole or not at all. One that cannot be written keeps its findings."""
    from spcfactors.writing import destinations

    for file in report.files:
        if file.source and file.fixed:
            try:
                destinations.check_writable(file.path, "--fix", ())
                destinations.write_all({file.path: file.source.encoded(file.fixed_text)}, must_keep_all=True)
            except InputError as error:
                file.leave(str(error))


def _patch(report: "Report") -> str:
    """Return the patch for all the fixed files. A file whose encoding a patch cannot hold keeps its findings."""
    from spcfactors.audit.fixing.patches import name_in_patch, patch

    patches = []
    for file in report.files:
        if file.source and file.fixed:
            try:
                if file.source.encoding != "utf-8":
                    raise InputError(
                        f"a patch cannot hold the encoding {file.source.encoding.upper()}; use --fix instead"
                    )
                patches.append(patch(name_in_patch(file.path), file.source.text, file.fixed_text))
            except InputError as error:
                file.leave(str(error))
    return "".join(patches)


def _note_fixes(report: "Report", is_patch: bool) -> None:
    from spcfactors.audit.reporting.of_audit import line

    fixed = [line(file.path, finding) for file in report.files for finding in file.fixed]
    left = [f"{line(file.path, found)}, because {found.doubt}." for file in report.files for found in file.remaining]
    if is_patch:
        notes.add(*(f"Not in the patch: {text}" for text in left))
    elif fixed or left:
        notes.add(*(f"Fixed {text}" for text in fixed), *(f"Left {text}" for text in left))
        notes.add(f"Fixed {len(fixed):,}, and left {len(left):,}.")


class _WithPaths(Command):
    """A command whose paths may start with a dash, since pre-commit puts file names straight after the options."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        flags = {flag: option for option in self.get_params(ctx) for flag in option.opts}
        words = list(args)
        for k, word in enumerate(args[: args.index("--") if "--" in args else None]):
            before = flags.get(words[k - 1]) if k else None
            is_value = isinstance(before, click.Option) and not before.is_flag
            # Under pre-commit, even a file named --fix is a file.
            is_flag = (word in flags or word == "-") and (not os.environ.get("PRE_COMMIT") or word in args[k + 1 :])
            if word.startswith("-") and not is_value and not is_flag and os.path.lexists(word):
                words[k] = os.path.join(os.curdir, word)
        return super().parse_args(ctx, words)


@click.command(
    "audit",
    _WithPaths,
    epilog="""A comment `spcfactors: ignore` silences its own line, or the table that it stands above.

\b
Examples:
  spcfactors audit
  spcfactors audit --severity error
  spcfactors audit my-table.csv -f json
  spcfactors audit . --exclude "tests/*" --diff""",
)
@click.argument("paths", nargs=-1, type=FilePath(), callback=each_expanded, metavar="[PATH]...")
@click.option("--fix", is_flag=True, help="Replace the wrong numbers, and change no other byte.")
@click.option("--diff", is_flag=True, help="Print the patch that --fix would apply, and change nothing.")
@options.choice(
    "--severity",
    choices=("minor", "error"),
    help="The lowest severity to report and fix. An error is off by over 2 units of its last place and by 0.1%.",
)
@click.option(
    "--exclude", multiple=True, metavar="GLOB", help="Skip the paths that match, as .gitignore does. Repeatable."
)
@options.within("Accept errors of up to U units of the last place.")
@click.option(
    "-f",
    "--format",
    type=click.Choice(DOCUMENT_FORMATS, case_sensitive=False),
    help="Print a table instead of a line for each finding.",
)
def audit(
    paths: tuple[str, ...],
    fix: bool,
    diff: bool,
    severity: str,
    exclude: tuple[str, ...],
    within: Decimal,
    format: str | None,
) -> int:
    """Control-chart factors, the normal table, t, chi-square, F, the studentized range, tolerance factors,
    Dixon and Grubbs are known by their values, in any language. The status is 1 if a finding remains.
    """
    import numpy as np

    from spcfactors.audit import session
    from spcfactors.audit.auditing import Standard
    from spcfactors.audit.reporting import of_audit as reports
    from spcfactors.cli import progress_bar, startup
    from spcfactors.commands.shared import command_line
    from spcfactors.writing import destinations, streams

    if diff:
        options.refuse_with("with --diff, which prints a patch", "format")
    if (fix or diff) and "-" in paths:
        raise InputError("standard input cannot be fixed; name a file")
    destinations.formats_of((), format)
    startup.trim_imports()
    with progress_bar.shown(), np.errstate(all="ignore"):
        report = session.audit(paths or (".",), exclude, Standard(within, severity == "error"), fixing=fix or diff)
    if fix and not diff:
        _write(report)
    shown = [(file.path, found) for file in report.files for found in (file.findings if diff else file.remaining)]
    if format:
        page = Page(command_line(click.get_current_context(), format))
        streams.write_out(destinations.render(reports.sheet(shown), page, destinations.STANDARD_OUTPUT, format))
    elif diff:
        streams.write_out(_patch(report).encode("utf-8", "surrogateescape"))
    else:
        lines = reports.for_a_person(shown) if sys.stdout.isatty() else [reports.line(*entry) for entry in shown]
        streams.write_out("".join(f"{line}\n" for line in lines).encode("utf-8", "surrogateescape"))
    notes.add(*reports.summary(report))
    if fix or diff:
        _note_fixes(report, diff)
    return int(bool(shown))
