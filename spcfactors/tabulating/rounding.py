"""Exact decimals to the digits that every format prints."""

from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal
from typing import NamedTuple

from spcfactors.inputs.decimals import EXACT

# From 1e15 up, a value is written with an exponent.
LARGEST_PLAIN = 15


class Precision(NamedTuple):
    """A number of decimals, or of significant figures."""

    digits: int
    significant: bool = False

    def __str__(self) -> str:
        return f"{self.digits} {'significant figures' if self.significant else 'decimals'}"


class Precisions(NamedTuple):
    """The digits that were asked for: of every column, and of some by name. Any other has its usual digits."""

    every: Precision | None = None
    by_column: Mapping[str, Precision] = {}

    def asked_of(self, column: str) -> Precision | None:
        return self.by_column.get(column, self.every)


def round_decimal(value: Decimal, precision: Precision, up: bool = False) -> str:
    """Round to nearest with ties away from zero, or else up, and write the result as every format prints it."""
    mode = ROUND_CEILING if up else ROUND_HALF_UP
    if not precision.significant:
        if value.adjusted() < LARGEST_PLAIN or not value:
            rounded = value.quantize(Decimal(1).scaleb(-precision.digits), mode, EXACT)
            return format(rounded if rounded else rounded.copy_abs(), "f")
        precision = Precision(precision.digits + 1, significant=True)
    if not value:
        return "0"
    for _ in range(2):  # again, in case 9.99 became 10.0
        value = value.quantize(Decimal((0, (1,), value.adjusted() + 1 - precision.digits)), mode, EXACT)
    exponent = value.adjusted()
    if -4 <= exponent < min(precision.digits, LARGEST_PLAIN):
        return format(value, "f")
    return f"{value.scaleb(-exponent, EXACT):f}e{exponent:+03d}"
