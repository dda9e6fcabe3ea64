"""At how many digits each cell is judged, and how far it is from the correct rounding."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from spcfactors.audit.by_header.walking import Cell, words_of
from spcfactors.inputs.decimals import EXACT, to_decimal
from spcfactors.inputs.domains import MAX_DIGITS, Level
from spcfactors.messages.errors import InputError, TooMuchError
from spcfactors.numerics.tools.arrays import Ints
from spcfactors.reading.numbers import bare, without_float_noise
from spcfactors.tabulating.plan import Field, Plan, Quantity, Rows, Table
from spcfactors.tabulating.rounding import Precision, round_decimal
from spcfactors.tabulating.settling import Request, known_digits, settle

_MOST_OUTSIDE = 200
# A fraction that agrees this far is the right one.
_FRACTION_PRECISION = Precision(30, significant=True)


class Verdict(NamedTuple):
    cell: Cell
    row: int
    correct: str
    # Printed minus correct, in units of the last place; None for words.
    units: Decimal | None
    precision: Precision


class Judged(NamedTuple):
    plan: Plan
    rows: Rows
    differences: list[Verdict]
    checked: int
    # Cells that show more digits than are known, and those of which nothing is known.
    shortened: int = 0
    unknown: int = 0
    # Why some rows have no value.
    outside: Sequence[str] = ()


def _places(value: Decimal) -> int:
    return -int(without_float_noise(value).as_tuple().exponent)


def _figures(value: Decimal) -> int:
    return len(without_float_noise(value).as_tuple().digits)


def _has_exponent(cell: Cell) -> bool:
    return "e" in cell.text.lower() and not bare(cell.text).endswith("e0")


def _usual(places: Sequence[int], otherwise: int) -> int:
    counts = Counter(count for count in places if count > 0)
    return max(counts, key=lambda count: (counts[count], count), default=otherwise)


def precisions(cells: Sequence[Cell], chosen: Precision | None) -> list[Precision]:
    """The column's usual decimals, or the cell's own if it has more: spreadsheets drop trailing zeros."""
    runs: dict[object, list[Decimal]] = defaultdict(list)
    plain_places: dict[object, list[int]] = defaultdict(list)
    zero_places: dict[object, list[int]] = defaultdict(list)
    for cell in cells:
        if isinstance(cell.value, Decimal) and cell.value:
            runs[cell.run].append(cell.value)
            plain_places[cell.run] += [] if _has_exponent(cell) else [_places(cell.value)]
        elif isinstance(cell.value, Decimal) and _places(cell.value) > 1:
            zero_places[cell.run].append(_places(cell.value))
    # A zero is often written 0.0, so zeros count only where they have more decimals than the rest.
    for run, places in zero_places.items():
        if min(places) >= max(plain_places[run], default=0):
            plain_places[run] += places
    in_file = _usual([count for places in plain_places.values() for count in places], -1)
    usual = {run: _usual(places, 0) for run, places in plain_places.items()}
    # A column with one number of figures, and not of decimals, is in significant figures.
    by_figures = {
        run for run, values in runs.items() if len(set(map(_figures, values))) == 1 < len(set(map(_places, values)))
    }

    def precision(cell: Cell) -> Precision:
        value = cell.value
        if not isinstance(value, Decimal):
            return _FRACTION_PRECISION
        if cell.field.fixed:
            return Precision(_figures(value), True) if _has_exponent(cell) else Precision(max(0, _places(value)))
        if cell.field.significant and not chosen:
            return Precision(_figures(value), True)
        if chosen and chosen.significant:
            return Precision(max(chosen.digits, _figures(value)), True)
        # A column of nothing but zeros and dashes shows no decimals of its own.
        places = chosen.digits if chosen else usual.get(cell.run, in_file if in_file >= 0 else cell.field.digits)
        own_figures = _has_exponent(cell) and not 0 <= _places(value) < places
        if value and (own_figures or (cell.run in by_figures and not chosen)):
            return Precision(_figures(value), True)
        # A t table gives its few large values fewer decimals, as in 12.71 above 4.303.
        if not chosen and value.adjusted() > 0 and _figures(value) > places:
            return Precision(max(0, _places(value)))
        return Precision(max(places, _places(value)))

    return [precision(cell) for cell in cells]


def _units(printed: Decimal, correct: Decimal, precision: Precision) -> Decimal:
    last = (correct or printed).adjusted() + 1 - precision.digits if precision.significant else -precision.digits
    if max(abs(printed.adjusted() - last) if printed else 0, abs(correct.adjusted() - last) if correct else 0) > 1000:
        return Decimal("1e1000").copy_sign(printed.compare(correct))
    return EXACT.subtract(printed, correct).scaleb(-last, EXACT)


def _same_words(printed: str, correct: str) -> bool:
    """A list of numbers may have letters among them, as in W1 + W2 + W4."""
    return correct in (printed, " ".join(re.findall(r"\d+", printed)))


def _refusals(plan: Plan, rows: Rows, fields: Sequence[Field], some: Ints, found: dict[int, str]) -> None:
    """Find by halving the rows that the command refuses."""
    try:
        plan.table_of(rows.take(some), fields)
    except TooMuchError:
        raise
    except InputError as error:
        if len(found) > _MOST_OUTSIDE or len(rows) == 1:
            raise
        if some.size == 1:
            found[int(some[0])] = str(error)
        for half in np.array_split(some, 2) if some.size > 1 else ():
            _refusals(plan, rows, fields, half, found)


def judge(plan: Plan, cells: Sequence[Cell], chosen: Precision | None) -> Judged:
    row_of = {key: row for row, key in enumerate(dict.fromkeys(cell.key for cell in cells))}
    rows = Rows.listed([axis.name for axis in plan.axes], list(row_of))
    fields = list({cell.field.name: cell.field for cell in cells}.values())
    try:
        table = plan.table_of(rows, fields)
    except InputError:
        refused: dict[int, str] = {}
        _refusals(plan, rows, fields, np.arange(len(rows)), refused)
        if not 0 < len(refused) < len(rows):
            raise
        reasons = {
            f"line {cell.line} ({refused[row_of[cell.key]]})": None for cell in cells if row_of[cell.key] in refused
        }
        rest = judge(plan, [cell for cell in cells if row_of[cell.key] not in refused], chosen)
        return rest._replace(outside=list(reasons))
    return _compare(table, row_of, cells, chosen)


def _compare(
    table: Table, row_of: Mapping[tuple[Level, ...], int], cells: Sequence[Cell], chosen: Precision | None
) -> Judged:
    rows, fields = table.rows, {field.name: field for field in table.fields}
    columns = dict(zip(fields, table.columns, strict=True))
    known = {
        (name, significant): known_digits(column, significant).tolist()
        for name, column in columns.items()
        for significant in (False, True)
        if isinstance(column, Quantity)
    }

    differences, shortened, unknown = [], 0, 0
    batches: dict[tuple[str, Precision, bool], list[Cell]] = defaultdict(list)
    for cell, precision in zip(cells, precisions(cells, chosen), strict=True):
        row, column = row_of[cell.key], columns[cell.field.name]
        if not isinstance(column, Quantity):
            if not _same_words(str(cell.value), words_of(column[row])):
                differences.append(Verdict(cell, row, column[row], None, precision))
            continue
        most = min(MAX_DIGITS, known[cell.field.name, precision.significant][row])
        if most < precision.significant:
            unknown += 1
            continue
        shortened += most < precision.digits
        batches[
            cell.field.name, precision._replace(digits=min(most, precision.digits)), most < precision.digits
        ].append(cell)

    requests = []
    for (name, precision, _), batch in batches.items():
        quantity = columns[name]
        assert isinstance(quantity, Quantity)
        requests.append(Request(fields[name], quantity, np.array([row_of[cell.key] for cell in batch]), precision))
    for ((_, precision, cut), batch), texts in zip(batches.items(), settle(rows, requests).texts, strict=True):
        for cell, correct in zip(batch, texts, strict=True):
            if cell.text == correct and not cell.percent:
                continue
            if "inf" in (cell.value, correct):
                if cell.value != correct:
                    differences.append(Verdict(cell, row_of[cell.key], correct, None, precision))
                continue
            printed = Decimal(
                round_decimal(to_decimal(cell.value), precision) if isinstance(cell.value, Fraction) else cell.value
            )
            units = _units(printed, Decimal(correct), precision)
            # Half a unit arises where the true value is too near a boundary to call, and a cell with
            # more digits than are known may be a whole one away.
            if abs(units) > (1 if cut else Decimal("0.5")):
                differences.append(Verdict(cell, row_of[cell.key], correct, units, precision))
    position = {id(cell): index for index, cell in enumerate(cells)} if differences else {}
    differences.sort(key=lambda verdict: position[id(verdict.cell)])
    return Judged(table.plan, rows, differences, len(cells) - unknown, shortened, unknown)
