"""What every command does with its blueprint: print it, plot it, or audit a file against it."""

import os
from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from spcfactors.cli import progress_bar, startup
from spcfactors.commands import options
from spcfactors.commands.request import Request
from spcfactors.commands.shared import Shared
from spcfactors.formats import FORMATS, PAGE_OPTIONS, PLOT_SUFFIXES
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.producing.product import Product
from spcfactors.tabulating.blueprint import Blueprint
from spcfactors.tabulating.sheet import Sheet
from spcfactors.writing import destinations

_MOST_PROBLEMS = 20


def _check_options(shared: Shared, formats: dict[str, str]) -> None:
    """Refuse output options that conflict or cannot be met, before any work is done."""
    inputs = [path for _, path in options.input_files()]
    for option in PAGE_OPTIONS:
        takers = [name for name, known in FORMATS.items() if option in known.options]
        if not set(takers) & set(formats.values()):
            titles = " or ".join(FORMATS[name].title for name in takers)
            options.refuse_with(f"unless the output is {titles}", option)
    if shared.check:
        options.refuse_with("with --check", "plot")
        if code := [name for name in formats.values() if FORMATS[name].is_code]:
            raise InputError(f"--check makes a report, which cannot be {FORMATS[code[0]].title}; choose another format")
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


def _note_unused_options(shared: Shared, formats: Collection[str]) -> None:
    """Add a note for each option of arrangement or wording that none of the formats can show."""
    known = [FORMATS[name] for name in formats]
    unused: dict[str, tuple[str, ...]] = {}
    if set(formats) <= {"csv", "tsv"}:
        unused["CSV and TSV have no place for"] = ("note", "caption") if shared.plot is None else ("note",)
    if not any(it.for_people or it.is_binary for it in known):
        unused["a format for programs keeps its own header, whatever the"] = ("heading",)
    if all(it.is_code for it in known):
        unused["source code always has the long layout, and so ignores"] = ("across", "transpose")
    for words, names in unused.items():
        notes.add(*(f"Note: {words} --{name}." for name in names if options.given(name)))


def _check(blueprints: Sequence[Blueprint], request: Request) -> tuple[Sheet, int]:
    """Check each file of --check. Return the report and the exit status."""
    from spcfactors.audit.checking import Settings, check
    from spcfactors.audit.reporting import of_check as report
    from spcfactors.reading.source import read

    shared, given = request.shared, options.given_flags()
    readings = {text: partial(request.blueprints, text) for text in request.command.readings}
    restricted = {axis.name for blueprint in blueprints for axis in blueprint.axes if axis.flag in given}
    settings = Settings(blueprints, readings, restricted, request.precisions(*blueprints), shared.within)
    several = len(shared.check) > 1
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


def run(request: Request) -> int:
    """Carry out a table command, and return its exit status."""
    startup.trim_imports()
    shared = request.shared
    formats = destinations.formats_of(shared.output, shared.format)
    request.refuse_conflicts()
    _check_options(shared, formats)
    contents: dict[str, bytes] = {}
    status = 0
    # Overflow and underflow are expected in far tails, where the error estimates account for them.
    with progress_bar.shown(), np.errstate(all="ignore"):
        built = request.built()
        if shared.check and not isinstance(built, Sheet):
            built, status = _check(built, request)
        product = Product(request, built)
        if shared.plot is not None:
            contents[shared.plot] = product.plot(shared.plot)
        _note_unused_options(shared, formats.values())
        for path, name in formats.items():
            contents[path] = destinations.render(product.sheet(name), product.page(name, path), path, name)
    destinations.write_all(contents)
    return status
