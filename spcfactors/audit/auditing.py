"""Judge the runs of one text as --check would, and say what each wrong literal should be."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from spcfactors.audit import silencing
from spcfactors.audit.by_header.walking import Cell
from spcfactors.audit.by_value import index as fingerprints
from spcfactors.audit.by_value.following import Item, Run
from spcfactors.audit.by_value.index import Column
from spcfactors.audit.by_value.names import fits
from spcfactors.audit.by_value.recognising import find
from spcfactors.audit.judging import findings as causes
from spcfactors.audit.judging.findings import Finding
from spcfactors.audit.judging.verdicts import judge
from spcfactors.reading.literals import Literals
from spcfactors.tabulating.rounding import Precision, round_decimal

# A double is written with 16 or 17 figures, and holds 15.
_DOUBLE = Precision(15, significant=True)


class Wrong(NamedTuple):
    line: int
    column: int
    constant: Column
    n: int
    printed: str
    correct: str
    units: Decimal
    cause: str
    # Where the literal is in the text, and what to put there unless that is in doubt.
    span: tuple[int, int]
    replacement: str | None
    sheet: str = ""


@dataclass
class Audited:
    # The name of each run, and how many values they hold.
    tables: list[str] = field(default_factory=list)
    values: int = 0
    silenced: int = 0
    wrong: list[Wrong] = field(default_factory=list)


def _cell(literals: Literals, run: Run, item: Item, column: Column) -> Cell:
    """Its `line` is the literal's place in the order."""
    text = literals.spelling(item.at).replace(literals.mark, ".")
    value = Decimal(text) if literals.values[item.at] > 0 else Decimal(0)
    return Cell(item.at, column.key(item.n), column.value, run, text, value)


def _cells(literals: Literals, run: Run) -> list[Cell]:
    """A placeholder claims nothing, except that a lower limit does not exist."""
    items = [item for item in run.items if run.column.value.clamped or not math.isnan(literals.values[item.at])]
    return [_cell(literals, run, item, run.column) for item in items]


def _figures(cell: Cell) -> int:
    return len(cell.value.as_tuple().digits) if isinstance(cell.value, Decimal) else 0


def _findings(column: Column, cells: Sequence[Cell], within: Decimal) -> Iterator[Finding]:
    doubles = {cell.run for cell in cells if _figures(cell) in (16, 17)} - {c.run for c in cells if _figures(c) > 17}
    plain = [cell for cell in cells if cell.run not in doubles]
    if plain:
        yield from causes.findings(judge(column.plan, plain, None), plain, within)
    shortened = [
        cell._replace(value=Decimal(round_decimal(Decimal(cell.text), _DOUBLE)) if cell.value else cell.value)
        for cell in cells
        if cell.run in doubles
    ]
    if shortened:
        # The last figure that a double holds may still be one out.
        yield from causes.findings(judge(column.plan, shortened, _DOUBLE), shortened, max(within, Decimal(1)))


def _in_doubt(literals: Literals, run: Run) -> set[int]:
    """Without keys, a stretch of wrong values may as well be right ones for other sizes."""
    doubts: set[int] = set()
    if run.key_offset is None and not run.has_sizes:
        for is_slip, group in groupby(run.items, lambda item: item.units < 2.6):
            block = list(group)
            known = run.column.known.values()
            moved = [
                any(abs(literals.values[item.at] - true) < 0.6 / 10**run.places for true in known) for item in block
            ]
            if not is_slip and (len(block) > 3 or (len(block) > 1 and all(moved))):
                doubts |= {item.at for item in block}
    return doubts


class _Style(NamedTuple):
    """How the file writes its constants."""

    drops_zeros: bool
    drops_leading_zero: bool

    @classmethod
    def of(cls, literals: Literals, runs: Sequence[Run]) -> "_Style":
        right = [
            (run, item.at) for run in runs for item in run.items if item.is_exact and 0 < literals.values[item.at] < 10
        ]
        texts = [literals.spelling(at) for _, at in right]
        short = any(literals.places[at] < run.places for run, at in right)
        padded = any(text.endswith("0") and len(text) > 3 for text in texts)
        return cls(short and not padded, any(text.startswith(".") for text in texts))


def _replacement(literals: Literals, run: Run, at: int, correct: str, style: _Style) -> str | None:
    printed = literals.spelling(at)
    if math.isnan(literals.values[at]) or "e" in (printed + correct).lower():
        return None
    if not Decimal(correct):
        zeros = (literals.spelling(item.at) for item in run.items if item.is_exact and literals.values[item.at] == 0)
        return next(zeros, f"{0:.{max(1, literals.places[at])}f}".replace(".", literals.mark))
    is_short = literals.values[at] > 0 and 0 < literals.places[at] < run.places
    if correct.endswith("0") and (style.drops_zeros or is_short):
        whole, _, decimals = correct.partition(".")
        correct = f"{whole}.{decimals.rstrip('0') or '0'}" if decimals else whole
    if printed.startswith(".") or (style.drops_leading_zero and not (printed.startswith("0.") and literals.values[at])):
        correct = correct.removeprefix("0")
    return correct.replace(".", literals.mark)


def _wrong(literals: Literals, finding: Finding, column: Column, replacement: str | None, cause: str) -> Wrong:
    cell, correct, units = finding.verdict.cell, finding.verdict.correct, finding.verdict.units
    n = int(cell.key[[axis.name for axis in column.plan.axes].index(column.size)])
    printed = (
        "0" if math.isnan(literals.values[cell.line]) else literals.spelling(cell.line).replace(literals.mark, ".")
    )
    span = literals.starts[cell.line], literals.ends[cell.line]
    return Wrong(
        *literals.position(cell.line), column, n, printed, correct, units or Decimal(0), cause, span, replacement
    )


def _misnamed(literals: Literals, run: Run) -> Wrong | None:
    """The first value that is wrong for the constant that the run is named for."""
    if not run.names or run.column.size != "n" or any(fits(name, run.column.name) for name in run.names):
        return None
    name = run.names[0]
    if (column := fingerprints.named(name) or fingerprints.named(name.swapcase())) is None:
        return None
    cells = [_cell(literals, run, item, column) for item in run.items if literals.values[item.at] >= 0]
    found = [
        finding for finding in _findings(column, cells, Decimal(0)) if abs(finding.verdict.units or Decimal(0)) > 9
    ]
    filled = sum(bool(cell.value) for cell in cells)
    # Columns that are nearly the same, as K1 and 1/d2 are, go by either name.
    if 2 * len(found) < filled:
        return None
    return _wrong(literals, found[0], column, None, f"holds the values of {run.column.name}")


def _audit_runs(literals: Literals, runs: Sequence[Run], within: Decimal) -> Iterator[tuple[int, Wrong]]:
    style, sound = _Style.of(literals, runs), []
    for run in runs:
        if wrong := _misnamed(literals, run):
            yield next(item.at for item in run.items if literals.starts[item.at] == wrong.span[0]), wrong
        else:
            sound.append(run)
    doubts = {at for run in sound for at in _in_doubt(literals, run)}
    for plan in {id(run.column.plan): run.column.plan for run in sound}.values():
        alike = [run for run in sound if run.column.plan is plan]
        for finding in _findings(alike[0].column, [cell for run in alike for cell in _cells(literals, run)], within):
            cell = finding.verdict.cell
            owner = cell.run
            assert isinstance(owner, Run)
            replacement = _replacement(literals, owner, cell.line, finding.verdict.correct, style)
            yield (
                cell.line,
                _wrong(literals, finding, owner.column, None if cell.line in doubts else replacement, finding.cause),
            )


def audit_text(text: str, within: Decimal, tabs: bool = False) -> Audited:
    audited = Audited()
    for literals, runs in find(text, tabs):
        audited.tables += [run.column.name for run in runs]
        audited.values += sum(len(run.items) for run in runs)
        quiet, all_quiet = silencing.silenced(literals, runs), bool(silencing.WHOLE_FILE.search(text))
        for at, wrong in _audit_runs(literals, runs, within):
            if all_quiet or at in quiet:
                audited.silenced += 1
            else:
                audited.wrong.append(wrong)
    audited.wrong.sort(key=lambda wrong: wrong.span)
    return audited
