"""A discrete population from a file: values with weights, or raw readings."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from spcfactors import decimals, domains
from spcfactors.decimals import shortened
from spcfactors.errors import InputError, blaming
from spcfactors.reading.numbers import Notation, fraction, is_absent, is_number, without_float_noise
from spcfactors.reading.population_layout import locate
from spcfactors.reading.source import Source


def normalising_note(weights: Sequence[Fraction]) -> list[str]:
    total = sum(weights)
    if not total:
        raise InputError("every weight is zero")
    if total in (1, 100) or all(weight.denominator == 1 for weight in weights):
        return []
    return [f"Note: the probabilities sum to {float(total):.10g}, not 1, so they were normalised."]


def weighted_values(source: Source) -> list[tuple[Decimal, Fraction]]:
    body, width, values, weights, role = locate(source)
    used = [k for k in (values, weights) if k is not None]
    notation = Notation.of((line.cell(k) for line in body for k in used), source.mark)

    def value(cell: str) -> Decimal:
        return domains.value(decimals.bounded(without_float_noise(notation.decimal(cell))))

    def weight(cell: str) -> Fraction:
        if (found := fraction(cell)) is None:
            found = Fraction(domains.weight(decimals.bounded(notation.decimal(cell, whole=role == "count"))))
        if found < 0:
            raise InputError(f"a weight cannot be negative: {shortened(cell)}")
        return found

    readings: Counter[str] = Counter()
    pairs, blanks = [], 0
    for line in body:
        cell = line.cell(values)
        if weights is None and cell in readings and len(line.cells) <= width:
            readings[cell] += 1
            continue
        with source.at(line):
            if any(map(is_number, line.cells[width:])):
                raise InputError("this line has more numbers than the others; is a decimal comma parting cells?")
            if all(is_absent(line.cell(k)) for k in used):
                blanks += 1
            elif weights is None:
                value(cell)
                readings[cell] += 1
            elif not cell or not line.cell(weights):
                raise InputError(f"the {'weight' if cell else 'value'} is missing")
            else:
                pairs.append((value(cell), weight(line.cell(weights))))
    source.notes.extend([f"Note: {blanks:,} lines with no value were left out."] * bool(blanks))
    pairs += [(value(cell), Fraction(count)) for cell, count in readings.items()]
    with blaming(source.name):
        if weights is not None:
            _check_weights([weight for _, weight in pairs], role, [line.cell(weights) for line in body])
        source.notes.extend(normalising_note([weight for _, weight in pairs]))
    return pairs


def _check_weights(weights: list[Fraction], role: str | None, cells: list[str]) -> None:
    """Numbers that are not counts, probabilities or percentages are probably something else."""
    total = float(sum(weights))
    if all(weight.denominator == 1 for weight in weights) or abs(total - 1) < 0.2 or abs(total - 100) < 2:
        return
    thousands = next((cell for cell in cells if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell)), None)
    if role == "count" and thousands:
        raise InputError(f"the count {thousands!r} is ambiguous; if its point marks thousands, say --decimal comma")
    if role is None:
        raise InputError(
            "its second column may hold weights or readings, as it has neither counts nor probabilities; "
            "head it weight, or keep only the column of readings"
        )
