"""What every command does with its plan: print it, plot it, or audit a file against it."""

import os
import shutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import click
import numpy as np

from spcfactors import notes
from spcfactors.cli import destinations, options, progress_bar
from spcfactors.cli.destinations import STANDARD_OUTPUT
from spcfactors.cli.shared import LATEX_ONLY, Shared, command_line
from spcfactors.errors import InputError
from spcfactors.formats import PLOT_SUFFIXES, Page, writer
from spcfactors.rounding import Precision
from spcfactors.settling import round_table
from spcfactors.sheet import Sheet, long_sheet, wide_sheet
from spcfactors.table import Label, Plan


def _check_options(shared: Shared, formats: dict[str, str]) -> None:
    inputs = [path for _, path in options.input_files()]
    if shared.digits is not None and shared.significant is not None:
        raise InputError("--digits and --significant conflict; give one of them")
    if "latex" not in formats.values():
        options.refuse_with("unless the output is LaTeX (-f latex, or -o FILE.tex)", *LATEX_ONLY)
    if shared.check is None:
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


def _render(sheet: Sheet, shared: Shared, path: str, format_name: str) -> bytes:
    width = None if shared.width is None else float(shared.width)
    page = Page(
        command_line(click.get_current_context(), format_name), shared.label, shared.standalone, width, shared.max_rows
    )
    encoding = "utf-8"
    if path == STANDARD_OUTPUT and format_name == "text":
        on_screen = sys.stdout.isatty()
        if on_screen or "COLUMNS" in os.environ:
            page = replace(page, screen_columns=shutil.get_terminal_size().columns)
        if on_screen:
            encoding = sys.stdout.encoding
            plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb" or os.name == "nt"
            page = replace(page, fancy=not plain and encoding.lower().replace("-", "") == "utf8")
    text = writer(format_name)(sheet, page)
    if encoding != "utf-8" and (lost := sorted({c for c in set(text) if not c.encode(encoding, "ignore")})):
        notes.add(f"Note: this terminal cannot show {notes.listed([f'U+{ord(c):04X}' for c in lost])}; each is a ?.")
    return text.encode(encoding, "replace")


def _print_table(plan: Plan, shared: Shared, contents: dict[str, bytes]) -> Sheet:
    table = plan.table()
    notes.add(*plan.wording.notes)
    sheet = (wide_sheet if shared.layout == "wide" else long_sheet)(table, round_table(table, _precision(shared)))
    if shared.plot is not None:
        from spcfactors.formats.plot import draw

        caption = sheet.caption if shared.caption is None else Label(shared.caption)
        contents[shared.plot] = draw(table, caption, Path(shared.plot).suffix.lower())
    return sheet


def _audit(plans: Sequence[Plan], shared: Shared, path: str) -> tuple[Sheet, int]:
    from spcfactors.audit.report import audit
    from spcfactors.reading.source import read

    restricted = {axis.name for plan in plans for axis in plan.axes if options.given(axis.name)}
    source = read(path, shared.decimal, shared.sheet, as_displayed=True)
    report = audit(source, plans, restricted, _precision(shared), shared.within)
    notes.add(*source.notes, *report.notes)
    return report.sheet, int(report.differences > 0)


def run(shared: Shared, build: Callable[[], Sequence[Plan] | Sheet]) -> int:
    """Returns the exit status."""
    formats = destinations.formats_of(shared.output, shared.format)
    _check_options(shared, formats)
    contents: dict[str, bytes] = {}
    status = 0
    # Overflow and underflow are expected in far tails, where the error estimates account for them.
    with progress_bar.shown(), np.errstate(all="ignore"):
        built = build()
        if isinstance(built, Sheet):
            sheet = built
        elif shared.check is None:
            sheet = _print_table(built[0], shared, contents)
        else:
            sheet, status = _audit(built, shared, shared.check)
        if shared.caption is not None:
            sheet = replace(sheet, caption=Label(shared.caption))
            if shared.plot is None and set(formats.values()) <= {"csv", "tsv"}:
                notes.add("Note: CSV and TSV have no place for --caption.")
        contents |= {path: _render(sheet, shared, path, name) for path, name in formats.items()}
    destinations.write_all(contents)
    return status
