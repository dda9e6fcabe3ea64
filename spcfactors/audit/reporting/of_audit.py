"""An audit of many files, and what it says."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from spcfactors.audit.auditing import Wrong
from spcfactors.audit.files import SkippedError, audit_file
from spcfactors.audit.judging.findings import SLIPS
from spcfactors.audit.mending import mend, patch
from spcfactors.audit.reporting.of_check import heading, shown_units
from spcfactors.audit.tree import Tree
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.messages.notes import counted, one_line
from spcfactors.messages.progress import track
from spcfactors.tabulating.plan import Label
from spcfactors.tabulating.sheet import Sheet

_HEADERS = ("file", "line", "col", "name", "n", "printed", "correct", "units", "cause", "setting", "sheet")


@dataclass
class Report:
    read: int = 0
    values: int = 0
    silenced: int = 0
    tables: dict[str, list[str]] = field(default_factory=dict)
    skipped: Counter[str] = field(default_factory=Counter)
    found: list[tuple[str, Wrong]] = field(default_factory=list)
    # If mending was asked for: each file's new bytes, what they mend, what they leave, and the patch.
    mended: dict[str, bytes] = field(default_factory=dict)
    fixed: list[tuple[str, Wrong]] = field(default_factory=list)
    remaining: list[tuple[str, Wrong]] = field(default_factory=list)
    patch: str = ""


def _patch_name(path: str) -> str:
    relative = os.path.relpath(path)
    return (os.path.abspath(path).lstrip("/") if relative.startswith("..") else relative).replace(os.sep, "/")


def _add(report: Report, path: str, within: Decimal, mending: bool) -> None:
    audited, source = audit_file(path, within)
    report.read += 1
    report.values += audited.values
    report.silenced += audited.silenced
    if audited.tables:
        report.tables[path] = audited.tables
    report.found += [(path, wrong) for wrong in audited.wrong]
    remaining = audited.wrong
    if mending and source and remaining:
        text, fixed, remaining = mend(source.text, audited.wrong, within, source.tabs)
        if fixed:
            report.mended[path] = source.encoded(text)
            report.fixed += [(path, wrong) for wrong in fixed]
            report.patch += patch(_patch_name(path), source.text, text)
    report.remaining += [(path, wrong) for wrong in remaining]


def audit(paths: Sequence[str], exclude: Sequence[str], within: Decimal, mending: bool) -> Report:
    """It writes nothing."""
    tree = Tree(exclude)
    report = Report(skipped=tree.skipped)
    for path in track(tree.files(paths), "Auditing"):
        try:
            _add(report, path, within, mending)
        except SkippedError as kind:
            report.skipped[str(kind)] += 1
        except (InputError, ArithmeticError) as error:
            notes.add(f"Could not read {one_line(path)}: {str(error).removeprefix('cannot read it: ')}.")
    return report


def lines(found: Sequence[tuple[str, Wrong]]) -> str:
    def line(path: str, wrong: Wrong) -> str:
        constant = wrong.constant
        name = f"{constant.name} ({constant.setting})" if constant.setting else constant.name
        sheet = f" on sheet {one_line(wrong.sheet)!r}" if wrong.sheet else ""
        return (
            f"{one_line(path)}:{wrong.line}:{wrong.column}: {name} at {constant.size}={wrong.n}{sheet} "
            f"is {wrong.printed}, should be {wrong.correct} ({wrong.cause})\n"
        )

    return "".join(line(path, wrong) for path, wrong in found)


def sheet(found: Sequence[tuple[str, Wrong]]) -> Sheet:
    rows = [
        (
            *(one_line(path), str(wrong.line), str(wrong.column), wrong.constant.name, str(wrong.n)),
            *(format(Decimal(wrong.printed), "f"), wrong.correct, shown_units(wrong.units), wrong.cause),
            *(wrong.constant.setting, one_line(wrong.sheet)),
        )
        for path, wrong in found
    ]
    columns = [[row[k] for row in rows] for k in range(len(_HEADERS))]
    return Sheet(Label("Wrong constants"), list(map(heading, _HEADERS)), columns, stubs=2)


def summary(report: Report) -> list[str]:
    said = []
    for path, names in report.tables.items():
        tally = [name if count == 1 else f"{name} ({count} runs)" for name, count in Counter(names).items()]
        said.append(f"Found in {one_line(path)}: {', '.join(tally)}.")
    if report.skipped:
        said.append(f"Skipped {', '.join(counted(count, kind) for kind, count in sorted(report.skipped.items()))}.")
    if report.silenced:
        said.append(f"Comments silenced {counted(report.silenced, 'finding')}.")
    if not report.tables:
        return [*said, f"No table of constants in {counted(report.read, 'file')}."]
    slips = sum(wrong.cause in SLIPS for _, wrong in report.found)
    return [
        *said,
        f"{counted(report.values, 'constant')} in {len(report.tables):,} of {counted(report.read, 'file')}: "
        f"{len(report.found) - slips:,} plainly wrong, {slips:,} wrong in the last digit.",
    ]
