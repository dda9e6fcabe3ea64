"""The `audit` command."""

from decimal import Decimal
from typing import TYPE_CHECKING

import click

from spcfactors.commands import options
from spcfactors.commands.base import Command
from spcfactors.formats import FORMATS, Page
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError

if TYPE_CHECKING:
    from spcfactors.audit.reporting.of_audit import Report


def _write(report: "Report") -> None:
    """Each file whole or not at all; one that cannot be written keeps its findings."""
    from spcfactors.writing import destinations

    for path, data in report.mended.items():
        try:
            destinations.check_writable(path, "--fix", ())
            destinations.write_all({path: data})
        except InputError as error:
            notes.add(f"Not mended: {error}.")
            report.fixed = [entry for entry in report.fixed if entry[0] != path]
            report.remaining = [entry for entry in report.remaining if entry[0] != path]
            report.remaining += [entry for entry in report.found if entry[0] == path]


@click.command(
    "audit",
    Command,
    epilog="""A comment `spcfactors: ignore` silences its own line, or the table that it stands above.

\b
Examples:
  spcfactors audit
  spcfactors audit my-table.csv -f json
  spcfactors audit . --exclude 'tests/*' --diff""",
)
@click.argument("paths", nargs=-1, type=click.Path(readable=False, allow_dash=True), metavar="[PATH]...")
@click.option("--fix", is_flag=True, help="Replace the wrong literals, and change no other byte.")
@click.option("--diff", is_flag=True, help="Print the patch that --fix would apply, and change nothing.")
@click.option("--exclude", multiple=True, metavar="GLOB", help="Leave out what matches, as in .gitignore. Repeatable.")
@options.within("Accept errors of up to U units of the last place.")
@click.option(
    "-f",
    "--format",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    help="A table, instead of a line for each finding.",
)
def audit(
    paths: tuple[str, ...], fix: bool, diff: bool, exclude: tuple[str, ...], within: Decimal, format: str | None
) -> int:
    """Tables of control-chart factors, t, Dixon and Grubbs are recognised by their values, in any language.
    The status is 1 if a finding remains.
    """
    import numpy as np

    from spcfactors.audit.reporting import of_audit as reports
    from spcfactors.cli import progress_bar
    from spcfactors.commands.shared import command_line
    from spcfactors.writing import destinations, streams

    if diff:
        options.refuse_with("with --diff, which prints a patch", "format")
    if (fix or diff) and "-" in paths:
        raise InputError("standard input cannot be mended; name a file")
    destinations.formats_of((), format)
    with progress_bar.shown(), np.errstate(all="ignore"):
        report = reports.audit(paths or (".",), exclude, within, mending=fix or diff)
    if fix and not diff:
        _write(report)
    shown = report.remaining if fix and not diff else report.found
    if format:
        page = Page(command_line(click.get_current_context(), format))
        streams.write_out(destinations.render(reports.sheet(shown), page, destinations.STANDARD_OUTPUT, format))
    else:
        streams.write_out((report.patch if diff else reports.lines(shown)).encode("utf-8", "surrogateescape"))
    notes.add(*reports.summary(report))
    if diff and report.found:
        notes.add(*(f"Not in the patch: {line}" for line in reports.lines(report.remaining).splitlines()))
    elif fix and report.found:
        notes.add(*(f"Mended {line}" for line in reports.lines(report.fixed).splitlines()))
        notes.add(f"Mended {len(report.fixed):,}, and left {len(report.remaining):,}.")
    return int(bool(shown))
