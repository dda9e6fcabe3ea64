"""At how many digits each cell is judged."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from spcfactors.audit.claims import Cell, Claim, grouped
from spcfactors.audit.thresholds import DOUBLE_FIGURES
from spcfactors.reading.numbers import bare, without_float_noise
from spcfactors.tabulating.rounding import Precision, round_decimal

# A fraction that agrees this far is the right one.
_FRACTION_PRECISION = Precision(30, significant=True)
AS_A_DOUBLE = Precision(DOUBLE_FIGURES, significant=True)


def _places(value: Decimal) -> int:
    return -int(without_float_noise(value).as_tuple().exponent)


def _figures(value: Decimal) -> int:
    return len(without_float_noise(value).as_tuple().digits)


def _has_exponent(cell: Cell) -> bool:
    return "e" in cell.text.lower() and not bare(cell.text).endswith("e0")


def commonest(places: Sequence[int], otherwise: int) -> int:
    """The commonest number of decimals, leaving out whole numbers."""
    counts = Counter(count for count in places if count > 0)
    return max(counts, key=lambda count: (counts[count], count), default=otherwise)


def _shared_figures(values: Sequence[Decimal]) -> int | None:
    """The significant figures to which a column is rounded, or None if it is rounded to decimals.

    More of its values must share their figures than their decimals. A tenth may have lost a zero. One figure is
    no rounding, but a row of ones or the like.
    """
    figures, places = [_figures(value) for value in values], [_places(value) for value in values]
    usual, decades = commonest(figures, 0), {value.adjusted() for value in values}
    enough = min(len(values), max(0.7 * len(values), places.count(commonest(places, 0)) + 3))
    return usual if usual > 1 and len(decades) > 1 and figures.count(usual) >= enough else None


def precisions(cells: Sequence[Cell], chosen: Precision | None) -> list[Precision]:
    """The precision at which to judge each cell.

    It is the column's usual decimals, since spreadsheets drop trailing zeros, or the cell's own if it has more.
    """
    shown, by_figures = {}, {}
    numbers = ((cell, cell.value) for cell in cells if isinstance(cell.value, Decimal))
    for run, its in grouped(numbers, lambda number: number[0].run).items():
        plain = [_places(value) for cell, value in its if value and not _has_exponent(cell)]
        # A zero is often written 0.0, so zeros count only where they have more decimals than the rest.
        zeros = [_places(value) for _, value in its if not value and _places(value) > 1]
        if (values := [value for _, value in its if value]) or zeros:
            shown[run] = plain + zeros if min(zeros, default=0) >= max(plain, default=0) else plain
        if figures := _shared_figures(values):
            by_figures[run] = figures
    in_file = commonest([count for places in shown.values() for count in places], -1)
    usual = {run: commonest(places, 0) for run, places in shown.items()}

    def precision(cell: Cell) -> Precision:
        value = cell.value
        if value == "inf" and cell.place.span and cell.run in usual:
            return Precision(usual[cell.run])
        if not isinstance(value, Decimal):
            return _FRACTION_PRECISION
        if cell.run in by_figures and value and not (chosen or _has_exponent(cell) or cell.field.fixed):
            size = value if math.isnan(cell.indexed) or not cell.indexed else Decimal(cell.indexed)
            if (due := by_figures[cell.run] - 1 - size.adjusted()) >= 0:
                is_near = abs(value - size) < Decimal(1).scaleb(-due)
                return Precision(max(due, _places(value) if is_near else 0))
        if cell.precision and not chosen and not _has_exponent(cell):
            return cell.precision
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


def as_doubles(claim: Claim) -> Claim:
    """Cut a claim's cells to the figures that a double holds, if a program seems to have written them from doubles."""
    lengths = [len(cell.value.as_tuple().digits) for cell in claim.cells if isinstance(cell.value, Decimal)]
    if max(lengths, default=0) not in (DOUBLE_FIGURES + 1, DOUBLE_FIGURES + 2):
        return claim
    cells = [
        cell._replace(value=Decimal(round_decimal(cell.value, AS_A_DOUBLE)))
        if isinstance(cell.value, Decimal) and cell.value
        else cell
        for cell in claim.cells
    ]
    return replace(claim, cells=cells, precision=AS_A_DOUBLE)
