"""From values with errors to their correct digits, refining the cells that are in doubt."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from spcfactors.inputs.budget import MOST_SECONDS, limit_time
from spcfactors.inputs.decimals import EXACT, show, to_decimal
from spcfactors.inputs.domains import MAX_DIGITS
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.messages.progress import track
from spcfactors.numerics.tools.approx import Approx
from spcfactors.numerics.tools.arrays import EPS, Bools, Floats, Ints
from spcfactors.numerics.tools.number import Enclosure
from spcfactors.tabulating.blueprint import NO_VALUE, ComputedTable, Field, Quantity, Rows
from spcfactors.tabulating.rounding import LARGEST_PLAIN, Precision, Precisions, round_decimal

# The most digits of a quantity that is computed in doubles alone.
DOUBLE_DIGITS = 10
# An error this many times smaller than the last place leaves the next digit known as well.
_MARGIN = 40
# So many cells in doubt are computed first, to see whether their digits can be known at all.
_TRIED_FIRST = 4
_MOST_BITS = 1 << 16
# The text of a cell that has no value, until a table shows it as a blank.
NONE = "none"


class RoundingJob(NamedTuple):
    """Some cells of one column, to be rounded to a precision."""

    field: Field
    quantity: Quantity
    cells: Ints
    precision: Precision
    # Whether a cell that is not known to that precision is refused. Otherwise it is shortened.
    insists: bool = True


class Rounded(NamedTuple):
    """The text of each job's cells, with counts of those that have more or fewer digits than were asked for."""

    texts: list[list[str]]
    # How many cells show one digit more, because they lie too near a boundary to be rounded.
    lengthened: int
    # How many show fewer digits than the rest of their column, and how many are blank, for want of known ones.
    shortened: int = 0
    blank: int = 0


def _agreed(bounds: Enclosure, field: Field, precision: Precision) -> str | None:
    """The rounding that every value within the bounds shares, if there is one."""
    low, high = (to_decimal(bounds),) * 2 if isinstance(bounds, Fraction) else bounds
    if not (low.is_finite() and high.is_finite()):
        return None
    if field.clamped and low <= 0 <= high:
        return "0" if low == high else None
    text = round_decimal(low, precision, field.round_up)
    return text if low == high or text == round_decimal(high, precision, field.round_up) else None


def _bounds(approx: Approx, row: int) -> tuple[Decimal, Decimal]:
    value, error = float(approx.value[row]), float(approx.error[row])
    if not math.isfinite(value + error):
        return Decimal("-Infinity"), Decimal("Infinity")
    return EXACT.subtract(Decimal(value), Decimal(error)), EXACT.add(Decimal(value), Decimal(error))


def agreed_in_doubles(quantity: Quantity, row: int, field: Field, precision: Precision) -> str | None:
    return _agreed(_bounds(quantity.approx, row), field, precision)


def _last_place(size: Floats, precision: Precision) -> Floats:
    """The value of one unit in the last printed place, for numbers of these sizes."""
    leading = np.floor(np.log10(size))
    if precision.significant:
        return np.asarray(10.0 ** (leading + 1 - precision.digits))
    return np.asarray(10.0 ** (np.where(leading < LARGEST_PLAIN, 0, leading) - precision.digits))


def _plainly_settled(job: RoundingJob) -> Bools:
    """Mark the cells whose double lies so far from any boundary that its own rounding is the true value's."""
    field, precision, approx = job.field, job.precision, job.quantity.approx[job.cells]
    size = np.abs(approx.value)
    unit, error = _last_place(size, precision), approx.error + 4 * EPS * size
    clear = (np.abs(size / unit % 1 - 0.5) * unit > error) & (error < unit / _MARGIN)
    special = (size > 10.0**LARGEST_PLAIN / 2) | (field.clamped & (size <= error)) | field.round_up
    return np.asarray(clear & ~special)


def _spans_a_boundary(job: RoundingJob) -> Bools:
    """Mark the cells whose error leaves their rounding in doubt."""
    approx = job.quantity.approx[job.cells]
    size = np.abs(approx.value)
    unit, error = _last_place(size, job.precision), approx.error + 4 * EPS * size
    # Rounding up has its boundaries half a unit on. A change of the last place is one too, and so is a limit's zero.
    distance = np.abs((size / unit + job.field.round_up / 2) % 1 - 0.5) * unit
    has_one_last_place = _last_place(np.maximum(size - error, 0), job.precision) == unit
    return np.asarray(~((distance > error) & has_one_last_place) | (job.field.clamped & (size <= error)))


def _sharpen(rows: Rows, jobs: Sequence[RoundingJob], asked: Precision | None) -> None:
    """Compute in full each interpolated cell that is in doubt, unless the table is to be refused anyway."""

    def in_doubt(job: RoundingJob) -> Ints:
        return job.cells[_spans_a_boundary(job)]

    rough = [(job, job.quantity.sharpen) for job in jobs if job.quantity.sharpen]
    for job, sharpen in (pair for pair in rough if pair[0].insists):
        cells, approx = in_doubt(job), job.quantity.approx
        sharpen(some := cells[:: 1 + cells.size // _TRIED_FIRST])
        unknown = some[approx.error[some] > _last_place(np.abs(approx.value[some]), job.precision)]
        if unknown.size:
            raise _refuse_digits(jobs, job, _where(rows, int(unknown[0])), asked)
    for job, sharpen in rough:
        while job.quantity.narrow and job.quantity.narrow(in_doubt(job)):
            pass
        sharpen(in_doubt(job))


def _from_doubles(job: RoundingJob, settled: Bools) -> list[str]:
    """Round the cells that double precision decides, and leave the others empty."""
    field, precision, approx = job.field, job.precision, job.quantity.approx[job.cells]
    values = np.where(settled, approx.value, 0)
    if precision.significant:
        form = f"%#.{precision.digits}g"
        texts = [(form % value).replace(".e", "e").rstrip(".") for value in values.tolist()]
    else:
        form = f"%.{precision.digits}f"
        shown = np.where(np.abs(values) * 10.0**precision.digits < 0.5, 0, values)  # never -0.000
        texts = [form % value for value in shown.tolist()]
    hopeless = approx.error > _last_place(np.abs(approx.value), precision)
    for position in np.flatnonzero(~settled).tolist():
        if np.isinf(approx.value[position]) and approx.error[position] == 0:
            texts[position] = NONE if approx.value[position] == NO_VALUE else "inf"
        elif hopeless[position]:
            texts[position] = ""
        else:
            texts[position] = _agreed(_bounds(approx, position), field, precision) or ""
    return texts


def known_digits(quantity: Quantity, significant: bool) -> Ints:
    """The most digits that can be printed in each cell; negative if not even the units."""
    if quantity.refine:
        return np.full(quantity.approx.value.shape, MAX_DIGITS)
    return np.minimum(DOUBLE_DIGITS, digits_in_doubles(quantity.approx, significant))


def digits_in_doubles(approx: Approx, significant: bool) -> Ints:
    leading = _last_place(np.abs(approx.value), Precision(0, significant))
    digits = np.where(approx.error == 0, np.inf, np.floor(np.log10(leading / (_MARGIN * approx.error))))
    return np.asarray(np.clip(np.nan_to_num(digits, nan=-1), -1, MAX_DIGITS).astype(np.int64))


def _most_digits(jobs: Sequence[RoundingJob], significant: bool) -> int:
    """The most digits to which the whole table can be printed, or -1 if no number of them will do."""
    most = MAX_DIGITS
    for job in jobs:
        if not job.field.fixed:
            most = min(most, int(known_digits(job.quantity, significant)[job.cells].min()))
        elif not job.quantity.refine and not all(_from_doubles(job, _plainly_settled(job))):
            return -1
    return most


def _can_round(jobs: Sequence[RoundingJob], precision: Precision) -> bool:
    """Whether every cell can be printed at this precision, which may be a little finer than `known_digits` promises."""
    for job in (job._replace(precision=precision) for job in jobs if not (job.quantity.refine or job.field.fixed)):
        exact, in_doubt = job.quantity.exact, job.cells[~_plainly_settled(job)].tolist()
        finite = (row for row in in_doubt if not math.isinf(job.quantity.approx.value[row]))
        if not all((exact and exact(row) is not None) or _from_boundary(job, row) for row in finite):
            return False
    return True


def _refuse_digits(
    jobs: Sequence[RoundingJob], culprit: RoundingJob, where: str, asked: Precision | None
) -> InputError:
    """Make the error for a cell whose digits are not known. It names the option that asked for those digits."""
    precision = (asked if culprit.field.fixed else None) or culprit.precision
    option, other = ("--significant", "--digits") if precision.significant else ("--digits", "--significant")
    most, instead = _most_digits(jobs, precision.significant), _most_digits(jobs, not precision.significant)
    advice = f"leave {option} out, and each cell shows the digits that are known"
    if culprit.field.fixed:
        return InputError(f"{option}: {culprit.field.name}{where} is not known to its last digit; {advice}")
    if precision.significant <= most < precision.digits:
        tried = range(min(precision.digits - 1, DOUBLE_DIGITS), most, -1)
        most = next((k for k in tried if _can_round(jobs, precision._replace(digits=k))), most)
        advice = f"at most {most} can be printed here"
    elif 1 <= instead <= DOUBLE_DIGITS:
        advice = f"use {other} {min(instead, max(precision.digits, 1))}, or {advice}"
    return InputError(f"{option}: {culprit.field.name}{where} is not known to {precision}; {advice}")


def _where(rows: Rows, row: int) -> str:
    return " at " + ", ".join(f"{name}={show(rows.at(name, row))}" for name in rows.codes)


def _refuse_if_slow(rows: Rows, in_doubt: Sequence[tuple[RoundingJob, Ints]]) -> None:
    """Refuse if the high-precision path would take too long over these cells."""
    shares: dict[str | None, tuple[float, Ints]] = {}
    for job, cells in in_doubt:
        key, cells = job.quantity.shared_by, cells[job.quantity.approx.error[cells] != 0]
        seconds, units = shares.get(key, (0.0, cells[:0]))
        cost = job.quantity.seconds * ((job.precision.digits + 12) / 42) ** 2
        if cells.size and cost:
            shares[key] = max(seconds, cost), np.union1d(units, rows.codes[key][cells] if key else cells)
    total = sum(seconds * units.size for seconds, units in shares.values())
    if total > MOST_SECONDS:
        precision = max(job.precision for job, _ in in_doubt)
        fewer = min(int(digits_in_doubles(job.quantity.approx, precision.significant).min()) for job, _ in in_doubt) - 1
        instead = f", or all of it to {precision._replace(digits=fewer)}" if 0 < fewer < precision.digits else ""
        limit_time(total, len(rows), f" to {precision}", instead)


def _refined(job: RoundingJob, row: int) -> str | None:
    """Round one cell by its high-precision path, doubling the bits until its digits are settled."""
    assert job.quantity.refine
    # Whole multiples of 16 let columns with different digits share cached integrals.
    bits = 16 * math.ceil((max(job.precision.digits, 10) * math.log2(10) + 26) / 16)
    while bits <= _MOST_BITS:
        if text := _agreed(job.quantity.refine(row, bits), job.field, job.precision):
            return text
        bits *= 2
    return None


def _from_boundary(job: RoundingJob, row: int) -> str | None:
    """Round a cell that cannot be refined. If it straddles a boundary, it is known to one digit more: a final 5."""
    field, precision = replace(job.field, clamped=False), job.precision
    low, high = _bounds(job.quantity.approx, row)
    if text := _agreed((low, high), field, precision):
        return text
    if field.round_up:  # the larger choice is safe whichever side the value is on
        known = digits_in_doubles(job.quantity.approx[row : row + 1], precision.significant)[0]
        return round_decimal(high, precision, up=True) if known >= precision.digits else None
    return _agreed((low, high), field, precision._replace(digits=precision.digits + 1))


def _as_far_as_known(job: RoundingJob, row: int) -> str:
    """Write a cell with fewer decimals, or else with the figures that are known, or else as a blank."""
    field, bounds = replace(job.field, clamped=False), _bounds(job.quantity.approx, row)
    fewer = [Precision(digits) for digits in range(job.precision.digits - 1, -1, -1)]
    fewer += [Precision(digits, significant=True) for digits in range(15, 0, -1)]
    return next(filter(None, (_agreed(bounds, field, precision) for precision in fewer)), "")


def settle(rows: Rows, jobs: Sequence[RoundingJob]) -> Rounded:
    """Round cells correctly, by Ziv's strategy: one near a rounding boundary is computed again, more precisely."""
    asked = next((job.precision for job in jobs if job.insists and not job.field.fixed), None)
    for job in jobs:
        if not job.quantity.refine and job.precision.digits > DOUBLE_DIGITS:
            raise _refuse_digits(jobs, job, "", asked)
    _sharpen(rows, jobs, asked)
    masks = [(job, _plainly_settled(job)) for job in jobs]
    _refuse_if_slow(rows, [(job, job.cells[~settled]) for job, settled in masks])
    texts = [_from_doubles(job, settled) for job, settled in masks]

    # Row by row, since the cells of a row share their integrals.
    in_doubt = sorted(
        (int(job.cells[position]), column, position)
        for column, (job, settled) in enumerate(masks)
        for position in np.flatnonzero(~settled).tolist()
        if not texts[column][position]
    )
    lengthened = shortened = blank = 0
    for row, column, position in track(in_doubt, "Settling digits"):
        job = jobs[column]
        exact = job.quantity.exact(row) if job.quantity.exact else None
        if exact is not None:
            text = _agreed(exact, job.field, job.precision)
        elif job.quantity.refine:
            text = _refined(job, row)
        else:
            text = _from_boundary(job, row)
            lengthened += bool(text) and text != round_decimal(Decimal(text or 0), job.precision)
        if not text:
            if job.insists:
                raise _refuse_digits(jobs, job, _where(rows, row), asked)
            text = _as_far_as_known(job, row)
            shortened, blank = shortened + bool(text), blank + (not text)
        texts[column][position] = text
    return Rounded(texts, lengthened, shortened, blank)


def _precision_of(field: Field, precisions: Precisions) -> Precision:
    asked = precisions.asked_of(field.name)
    return Precision(field.digits, field.significant) if asked is None or field.fixed else asked


def with_padded_zeros(table: ComputedTable, texts: list[list[str]], precisions: Precisions) -> list[list[str]]:
    """Give each clamped zero the decimals of its column, in the fields that ask for that."""
    zeros = [round_decimal(Decimal(0), _precision_of(field, precisions)) for field in table.fields]
    return [
        [zero if text == "0" else text for text in column] if field.pads_zero else column
        for field, zero, column in zip(table.fields, zeros, texts, strict=True)
    ]


def round_table(table: ComputedTable, precisions: Precisions) -> list[list[str]]:
    """Return every column of the table as text."""
    everywhere = np.arange(len(table.rows))
    jobs = [
        RoundingJob(field, column, everywhere, _precision_of(field, precisions), bool(precisions.asked_of(field.name)))
        for field, column in zip(table.fields, table.columns, strict=True)
        if isinstance(column, Quantity)
    ]
    rounded = settle(table.rows, jobs)
    if rounded.lengthened:
        notes.add(
            "Note: a cell too near a boundary to be rounded with certainty shows one more digit; "
            f"this table has {rounded.lengthened:,}."
        )
    if rounded.shortened:
        notes.add(f"Note: a cell shows fewer digits where no more are known; this table has {rounded.shortened:,}.")
    if rounded.blank:
        notes.add(f"Note: a cell is blank where no digit is known; this table has {rounded.blank:,}.")
    numbers = (["" if text == NONE else text for text in texts] if NONE in texts else texts for texts in rounded.texts)
    return [next(numbers) if isinstance(c, Quantity) else c for c in table.columns]
