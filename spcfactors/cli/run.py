"""What every command does with its plan: print it, plot it, or audit a file against it."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import click
import numpy as np

from spcfactors.cli import progress_bar, startup
from spcfactors.commands import options
from spcfactors.commands.request import Request
from spcfactors.commands.shared import Shared, command_line
from spcfactors.formats import FORMATS, PAGE_OPTIONS, PLOT_SUFFIXES, Page
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.plan import Label, Plan, marked
from spcfactors.tabulating.rounding import Precision
from spcfactors.tabulating.settling import round_table
from spcfactors.tabulating.sheet import Sheet, long_sheet, wide_sheet
from spcfactors.writing import destinations

if TYPE_CHECKING:
    from spcfactors.audit.misreadings import Readings

_MOST_PROBLEMS = 20


def _check_options(shared: Shared, formats: dict[str, str]) -> None:
    inputs = [path for _, path in options.input_files()]
    if shared.digits is not None and shared.significant is not None:
        raise InputError("--digits and --significant conflict; give one of them")
    for option in PAGE_OPTIONS:
        takers = [name for name, known in FORMATS.items() if option in known.options]
        if not set(takers) & set(formats.values()):
            titles = " or ".join(FORMATS[name].title for name in takers)
            options.refuse_with(f"unless the output is {titles} (-f {' or '.join(takers)})", option)
    if not shared.check:
        options.refuse_with("without --check", "within")
    else:
        options.refuse_with("with --check", "plot")
    if not inputs:
        options.refuse_with("unless a file is read", "decimal", "sheet")
    if inputs.count("-") > 1:
        first, second, *_ = (flag for flag, path in options.input_files() if path == "-")
        raise InputError(f"{first} and {second} cannot both read standard input")
    for path in formats:
        destinations.check_writable(path, "--output", inputs)
    if shared.plot is not None:
        from spcfactors.formats.plot import require_matplotlib

        is_taken = os.path.realpath(shared.plot) in map(os.path.realpath, formats)
        if Path(shared.plot).suffix.lower() not in PLOT_SUFFIXES or is_taken:
            raise InputError(f"--plot needs a file of its own that ends in .png, .svg or .pdf, not {shared.plot!r}")
        destinations.check_writable(shared.plot, "--plot", inputs)
        require_matplotlib()


def _precision(shared: Shared) -> Precision | None:
    if shared.significant is not None:
        return Precision(shared.significant, significant=True)
    return None if shared.digits is None else Precision(shared.digits)


def _check(plans: Sequence[Plan], readings: "Readings", shared: Shared) -> tuple[Sheet, int]:
    from spcfactors.audit.checking import Settings, check
    from spcfactors.audit.reporting import of_check as report
    from spcfactors.reading.source import read

    given = options.given_flags()
    restricted = {axis.name for plan in plans for axis in plan.axes if axis.flag in given}
    settings, several = Settings(plans, readings, restricted, _precision(shared), shared.within), len(shared.check) > 1
    outcomes, problems = [], []
    for path in dict.fromkeys(shared.check):
        try:
            outcome = check(read(path, shared.decimal, shared.sheet), settings)
        except InputError as error:
            problems.append(str(error))
            continue
        outcomes.append(outcome)
        problems += outcome.problems
        notes.add(*(f"{outcome.name}: {note}" if several else note for note in outcome.notes))
    if not outcomes:
        raise InputError("; ".join(problems))
    notes.add(report.summary(outcomes, shared.within), *(f"Error: {text}" for text in problems[:_MOST_PROBLEMS]))
    if len(problems) > _MOST_PROBLEMS:
        notes.add(f"Error: {len(problems) - _MOST_PROBLEMS:,} more could not be read.")
    status = 2 if problems else int(any(outcome.findings for outcome in outcomes))
    return report.report(outcomes, several, shared.within), status


def _table(plan: Plan, shared: Shared, contents: dict[str, bytes]) -> Callable[[bool], Sheet]:
    """From whether a format is for people, to its sheet."""
    table = plan.table()
    notes.add(*plan.wording.notes)
    texts = round_table(table, _precision(shared))
    if shared.plot is not None:
        from spcfactors.formats.plot import draw

        caption = marked(plan.wording.caption) if shared.caption is None else Label(shared.caption)
        contents[shared.plot] = draw(table, caption, Path(shared.plot).suffix.lower())
    return cache(partial(wide_sheet if shared.layout == "wide" else long_sheet, table, texts))


def run(request: Request) -> int:
    """Returns the exit status."""
    startup.defer_unused_numpy()
    shared = request.shared
    formats = destinations.formats_of(shared.output, shared.format)
    _check_options(shared, formats)
    contents: dict[str, bytes] = {}
    status = 0
    # Overflow and underflow are expected in far tails, where the error estimates account for them.
    with progress_bar.shown(), np.errstate(all="ignore"):
        built = request.built()
        if shared.check and not isinstance(built, Sheet):
            readings = {text: partial(request.plans, text) for text in request.command.readings}
            built, status = _check(built, readings, shared)
        laid_out = (lambda _: built) if isinstance(built, Sheet) else _table(built[0], shared, contents)
        if shared.caption is not None and shared.plot is None and set(formats.values()) <= {"csv", "tsv"}:
            notes.add("Note: CSV and TSV have no place for --caption.")
        width = None if shared.width is None else float(shared.width)
        for path, name in formats.items():
            sheet = laid_out(FORMATS[name].for_people)
            if shared.caption is not None:
                sheet = replace(sheet, caption=Label(shared.caption))
            command = command_line(click.get_current_context(), name)
            page = Page(command, shared.label, shared.standalone, width, shared.max_rows)
            contents[path] = destinations.render(sheet, page, path, name)
    destinations.write_all(contents)
    return status
