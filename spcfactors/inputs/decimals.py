"""Exact decimal numbers: how they are read and how a table's keys show them."""

import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from spcfactors.messages.errors import InputError

MAX_LENGTH = 100
MAX_EXPONENT = 300
# Wide enough that sums and products of numbers within the two limits are never rounded.
EXACT = Context(prec=2000, Emax=MAX_EMAX, Emin=MIN_EMIN)
NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,15})?"


def shortened(text: str) -> str:
    """User text, quoted and cut to fit in a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def parse(text: str) -> Decimal:
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if text.lower() in ("inf", "infinity", "\N{INFINITY}"):
        return Decimal("Infinity")
    if not re.fullmatch(NUMBER, text):
        raise InputError(f"{shortened(text)} is not a number")
    return bounded(Decimal(text))


def bounded(number: Decimal) -> Decimal:
    if abs(number.adjusted()) > MAX_EXPONENT or len(number.as_tuple().digits) > MAX_LENGTH:
        raise InputError(
            f"{shortened(str(number))} is out of range: a number may have {MAX_LENGTH} digits "
            f"and a size from 1e-{MAX_EXPONENT} to 1e{MAX_EXPONENT}"
        )
    return number if number else number.copy_abs()


def show(level: int | Decimal | str) -> str:
    if not isinstance(level, Decimal):
        return str(level)
    if level.is_infinite():
        return "inf"
    return format(level, "f" if not level or -9 <= level.adjusted() < 15 else "e")


def to_decimal(value: Fraction) -> Decimal:
    """Convert a fraction to a decimal, exactly if it terminates.

    One that does not terminate cannot be a rounding tie.
    """
    return EXACT.divide(value.numerator, value.denominator)


def percent(share: Decimal) -> str:
    """Write a share as a percentage, with no zeros at the end."""
    return f"{show(share.scaleb(2, EXACT).normalize(EXACT))}%"
