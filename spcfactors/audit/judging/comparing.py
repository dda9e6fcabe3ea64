"""How far each cell of a claim is from the correct rounding."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np

from spcfactors.audit import thresholds
from spcfactors.audit.claims import Cell, Claim, Finding, words_of
from spcfactors.audit.judging.digits import precisions
from spcfactors.inputs.decimals import EXACT, to_decimal
from spcfactors.inputs.domains import MAX_DIGITS
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, TooMuchError
from spcfactors.numerics.tools.arrays import EPS, Ints
from spcfactors.tabulating.blueprint import Blueprint, ComputedTable, Field, Quantity, Rows
from spcfactors.tabulating.rounding import Precision, round_decimal
from spcfactors.tabulating.settling import NONE, RoundingJob, agreed_in_doubles, digits_in_doubles, known_digits, settle

_MOST_OUTSIDE = 200


class Compared(NamedTuple):
    """The cells of a claim that differ from the correct rounding, and a count of the rest."""

    differences: list[Finding]
    checked: int
    # Cells that show more digits than are known, and those of which nothing is known.
    shortened: int = 0
    unknown: int = 0
    # Why some rows have no value.
    outside: Sequence[str] = ()


class _CellToJudge(NamedTuple):
    """A cell, the precision to judge it at, and its row in the computed table."""

    cell: Cell
    precision: Precision
    row: int


def _units(printed: Decimal, correct: Decimal, precision: Precision) -> Decimal:
    """Printed minus correct, in units of the last place."""
    last = (correct or printed).adjusted() + 1 - precision.digits if precision.significant else -precision.digits
    if max(abs(printed.adjusted() - last) if printed else 0, abs(correct.adjusted() - last) if correct else 0) > 1000:
        return Decimal("1e1000").copy_sign(printed.compare(correct))
    return EXACT.subtract(printed, correct).scaleb(-last, EXACT)


def _refusals(
    blueprint: Blueprint, rows: Rows, fields: Sequence[Field], some: Ints
) -> Iterator[tuple[int, InputError]]:
    """Yield each row that the command refuses to compute, with the reason. The rows are found by bisection."""
    try:
        blueprint.table_of(rows.take(some), fields)
    except TooMuchError:
        raise
    except InputError as error:
        if some.size == 1:
            yield int(some[0]), error
        for half in np.array_split(some, 2) if some.size > 1 else ():
            yield from _refusals(blueprint, rows, fields, half)


def _rows(blueprint: Blueprint, cells: Sequence[Cell]) -> tuple[Rows, list[int], list[Field]]:
    """The rows that the cells need, the row of each, and their fields."""
    row_of = {key: row for row, key in enumerate(dict.fromkeys(cell.key for cell in cells))}
    fields = list({cell.field.name: cell.field for cell in cells}.values())
    return (
        Rows.listed([axis.name for axis in blueprint.axes], list(row_of)),
        [row_of[cell.key] for cell in cells],
        fields,
    )


def is_quick(blueprint: Blueprint, cells: Sequence[Cell]) -> bool:
    """Whether the engine can compute these cells without a long wait."""
    rows, _, fields = _rows(blueprint, cells)
    blueprint.computation.validate(rows, fields)
    return blueprint.computation.seconds(rows, fields) <= thresholds.MOST_SECONDS


def _is_cleared(cell: Cell, precision: Precision) -> bool:
    """Whether the index, which the engine wrote, already shows a cell to be right."""
    if not isinstance(cell.value, Decimal) or math.isnan(cell.indexed):
        return False
    error = float(cell.value) - cell.indexed
    last = cell.value.adjusted() + 1 - precision.digits if precision.significant else -precision.digits
    low, high = (0, 1) if cell.field.round_up else (-0.5, 0.5)
    margin = cell.indexed * 10.0 ** (1 - thresholds.INDEX_FIGURES)
    return low * 10.0**last + margin < error < high * 10.0**last - margin


def compare(claim: Claim) -> Compared:
    """Compare each cell of a claim with its correct rounding."""
    pairs = zip(claim.cells, precisions(claim.cells, claim.precision), strict=True)
    doubtful = [(cell, precision) for cell, precision in pairs if not (cell.is_excused or _is_cleared(cell, precision))]
    compared = _with_the_engine(claim, doubtful) if doubtful else Compared([], 0)
    return compared._replace(checked=compared.checked + len(claim.cells) - len(doubtful))


def _with_the_engine(claim: Claim, pairs: Sequence[tuple[Cell, Precision]]) -> Compared:
    """Compute the cells and compare them, setting aside the rows that the command refuses."""
    rows, row_of, fields = _rows(claim.blueprint, [cell for cell, _ in pairs])
    asked = [_CellToJudge(*pair, row) for pair, row in zip(pairs, row_of, strict=True)]
    try:
        table = claim.blueprint.table_of(rows, fields)
    except InputError:
        refused = dict(islice(_refusals(claim.blueprint, rows, fields, np.arange(len(rows))), _MOST_OUTSIDE + 1))
        if not 0 < len(refused) < min(len(rows), _MOST_OUTSIDE + 1):
            raise
        reasons = {f"line {cell.place.line} ({refused[row]})": None for cell, _, row in asked if row in refused}
        rest = _with_the_engine(claim, [(cell, precision) for cell, precision, row in asked if row not in refused])
        return rest._replace(outside=list(reasons))
    return _with_the_table(claim, table, asked)


def _difference(claim: Claim, cell: Cell, correct: str, precision: Precision, is_cut: bool) -> Finding | None:
    """The finding for one cell, or None if it is right. `is_cut` says that it has more digits than are known."""
    if cell.text == correct and not cell.percent:
        return None
    if "inf" in (cell.value, correct) or correct == NONE:
        return None if cell.value == correct else Finding(claim, cell, correct, None, precision)
    value = round_decimal(to_decimal(cell.value), precision) if isinstance(cell.value, Fraction) else cell.value
    units = _units(Decimal(value), Decimal(correct), precision)
    # Half a unit arises where the true value is too near a boundary to call, and a cell with
    # more digits than are known may be a whole one away.
    return Finding(claim, cell, correct, units, precision) if abs(units) > (1 if is_cut else Decimal("0.5")) else None


def _is_a_tie(finding: Finding, quantity: Quantity, row: int) -> bool:
    """Whether the true value lies exactly between the printed one and ours, so that either rounding is right."""
    printed = finding.cell.value
    if finding.units not in (1, -1) or not isinstance(printed, Decimal) or finding.cell.field.round_up:
        return False
    middle, approx = (Fraction(printed) + Fraction(finding.correct)) / 2, quantity.approx
    if abs(float(middle) - approx.value[row]) > approx.error[row] + 2 * EPS * abs(approx.value[row]):
        return False
    exact = quantity.exact(row) if quantity.exact else None
    return middle == (quantity.refine(row, 64) if exact is None and quantity.refine else exact)


def _known(quantity: Quantity, asked: Iterable[_CellToJudge]) -> list[list[int]]:
    """Return the decimals and the significant figures that are known in each row.

    An interpolated cell that has too few is first computed in full.
    """
    if quantity.sharpen:
        known = [known_digits(quantity, significant) for significant in (False, True)]
        rows = [row for _, (digits, significant), row in asked if digits > known[significant][row]]
        quantity.sharpen(np.array(rows, dtype=np.int64))
    return [known_digits(quantity, significant).tolist() for significant in (False, True)]


def _far_off_in_doubles(
    claim: Claim, quantities: Mapping[str, Quantity], asked: Sequence[_CellToJudge]
) -> dict[int, Finding]:
    """Long cells that doubles already show to be wrong, if the rest of their digits would take long to compute.

    Their units end in zeros that are not digits, and so are held with an exponent.
    """
    slow = {name: quantity for name, quantity in quantities.items() if quantity.refine}
    if sum(slow[e.cell.field.name].seconds for e in asked if e.cell.field.name in slow) < thresholds.MOST_SECONDS:
        return {}
    known = {(name, s): digits_in_doubles(q.approx, s).tolist() for name, q in slow.items() for s in (False, True)}
    found, seconds = {}, 0.0
    for cell, precision, row in asked:
        if cell.field.name not in slow or not isinstance(cell.value, Decimal):
            continue
        fewer = precision._replace(digits=known[cell.field.name, precision.significant][row])
        if not 0 < fewer.digits < precision.digits:
            continue
        correct = agreed_in_doubles(slow[cell.field.name], row, cell.field, fewer)
        if correct is None and fewer.digits > 1:  # too near a boundary
            fewer = fewer._replace(digits=fewer.digits - 1)
            correct = agreed_in_doubles(slow[cell.field.name], row, cell.field, fewer)
        if correct and abs(units := _units(cell.value, Decimal(correct), fewer)) > thresholds.TYPO_UNITS + 1:
            in_its_place = units.to_integral_value().scaleb(precision.digits - fewer.digits, EXACT)
            found[id(cell)] = Finding(claim, cell, correct, in_its_place, fewer)
            seconds += slow[cell.field.name].seconds
    if seconds < thresholds.MOST_SECONDS:
        return {}
    notes.add("Note: where a long value is plainly off, the correct one is given to fewer digits.")
    return found


def _with_the_table(claim: Claim, table: ComputedTable, asked: Sequence[_CellToJudge]) -> Compared:
    """Round the computed table at each cell's precision, and compare."""
    fields = {field.name: field for field in table.fields}
    columns = dict(zip(fields, table.columns, strict=True))
    quantities = {name: column for name, column in columns.items() if isinstance(column, Quantity)}
    known = {name: _known(q, (e for e in asked if e.cell.field.name == name)) for name, q in quantities.items()}
    differences, shortened, unknown = _far_off_in_doubles(claim, quantities, asked), 0, 0
    batches: dict[tuple[str, Precision, bool], list[_CellToJudge]] = defaultdict(list)
    for entry in (entry for entry in asked if id(entry.cell) not in differences):
        cell, precision, row = entry
        if not isinstance(column := columns[cell.field.name], Quantity):
            # A list of numbers may have letters among them, as in W1 + W2 + W4.
            if words_of(column[row]) not in (cell.value, " ".join(re.findall(r"\d+", str(cell.value)))):
                differences[id(cell)] = Finding(claim, cell, column[row], None, precision)
            continue
        most = min(MAX_DIGITS, known[cell.field.name][precision.significant][row])
        if most < precision.significant:
            unknown += 1
            continue
        is_cut = most < precision.digits
        shortened += is_cut
        batches[cell.field.name, precision._replace(digits=min(most, precision.digits)), is_cut].append(entry)

    jobs = [
        RoundingJob(fields[name], quantities[name], np.array([entry.row for entry in batch]), precision)
        for (name, precision, _), batch in batches.items()
    ]
    for ((_, precision, is_cut), batch), texts in zip(batches.items(), settle(table.rows, jobs).texts, strict=True):
        for (cell, _, row), text in zip(batch, texts, strict=True):
            finding = _difference(claim, cell, text, precision, is_cut)
            if finding and not _is_a_tie(finding, quantities[cell.field.name], row):
                differences[id(cell)] = finding
    in_order = [differences[id(cell)] for cell, _, _ in asked if id(cell) in differences]
    return Compared(in_order, len(asked) - unknown, shortened, unknown)
