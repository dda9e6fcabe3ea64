"""The counted cells as exact values and weights."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from spcfactors.inputs import decimals, domains
from spcfactors.inputs.decimals import shortened
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.reading.numbers import Notation, fraction
from spcfactors.reading.population import noise
from spcfactors.reading.population.tally import Written

Pair = tuple[Decimal, Fraction]


def note_normalising(weights: Sequence[Fraction]) -> None:
    total = sum(weights)
    if not total:
        raise InputError("every weight is zero")
    if total not in (1, 100) and any(weight.denominator != 1 for weight in weights):
        notes.add(f"Note: the probabilities sum to {float(total):.10g}, not 1, so they were normalised.")


def _pair(entry: Written, notation: Notation, are_counts: bool) -> Pair:
    value, weight = entry
    number = domains.value(decimals.bounded(notation.decimal(value)))
    if weight is None:
        return number, Fraction(1)
    if (share := fraction(weight)) is None:
        share = Fraction(domains.weight(decimals.bounded(notation.decimal(weight, whole=are_counts))))
    if share < 0:
        raise InputError(f"a weight cannot be negative: {shortened(weight)}")
    return number, share


def _refuse_thousands(weights: Sequence[Fraction], cells: Iterable[str | None]) -> None:
    if any(weight.denominator != 1 for weight in weights) and not 98 < sum(weights) < 102:
        for cell in cells:
            if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell or ""):
                raise InputError(f"the count {cell!r} is ambiguous; if its point marks thousands, say --decimal comma")


def pairs_of(
    counts: Mapping[Written, int], mark: str | None, are_counts: bool, place: Callable[[Written], str]
) -> dict[Written, Pair]:
    """Return the value and the whole weight of each entry. `place` says where one stands, for a message."""
    if not counts:
        raise InputError("the cells that were read hold no numbers")
    notation = Notation.of((cell for entry in counts for cell in entry if cell), mark)
    pairs = {}
    for entry, count in counts.items():
        try:
            value, weight = _pair(entry, notation, are_counts)
        except InputError as error:
            raise InputError(f"{place(entry)}: {error}") from None
        pairs[entry] = value, weight * count
    weights = [weight for _, weight in pairs.values()]
    if are_counts:
        _refuse_thousands(weights, (entry.weight for entry in pairs))
    note_normalising(weights)
    if any(len(entry.value) > 11 for entry in pairs) and (clean := noise.removed([v for v, _ in pairs.values()])):
        return {entry: (clean.get(value, value), weight) for entry, (value, weight) in pairs.items()}
    return pairs
