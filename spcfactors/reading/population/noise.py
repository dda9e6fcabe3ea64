"""The binary noise that a spreadsheet's arithmetic leaves in a column of observations."""

from collections.abc import Collection
from decimal import Decimal

from spcfactors.inputs.decimals import EXACT, show
from spcfactors.messages import notes
from spcfactors.reading.numbers import without_float_noise

# No gauge gives this many figures, and noise has 15 to 17, less any zeros at its end.
_NOISY_FIGURES = 12
# Every long number must have this many zeros or nines after the last decimal that is kept.
_RUN = 5


def _rounded(values: Collection[Decimal], long: Collection[Decimal]) -> dict[Decimal, Decimal]:
    """Round values with floating-point noise to the fewest decimals that fit them all, if there are any such."""
    short_decimals = max((-int(v.normalize(EXACT).as_tuple().exponent) for v in values if v not in long), default=0)
    for decimals in range(max(0, short_decimals), 10):
        unit, slack = Decimal(1).scaleb(-decimals), Decimal(1).scaleb(-decimals - _RUN)
        if all(abs(value) < 1e15 and abs(value - value.quantize(unit)) < slack for value in long):
            found = {value: value.quantize(unit).normalize(EXACT) + 0 for value in long}
            # If nothing is left of their differences, those were the observations.
            return found if len({found.get(value, value) for value in values}) > 1 else {}
    return {}


def removed(values: Collection[Decimal]) -> dict[Decimal, Decimal]:
    """Map each value such as 0.009999999999999787 to the 0.01 that it stands for, and say so in a note."""
    if not (long := {value for value in values if len(value.as_tuple().digits) >= _NOISY_FIGURES}):
        return {}
    found = _rounded(values, long) or {value: without_float_noise(value) for value in long}
    if found := {value: found[value] for value in values if found.get(value, value) != value}:
        value, short = next(iter(found.items()))
        notes.add(
            f"Note: a spreadsheet's rounding noise was taken out of {notes.counted(len(found), 'value')}: "
            f"{show(value)} was read as {show(short)}."
        )
    return found
