"""The stated limits, and the values that each kind of input may take, typed or read from a file."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Context, Decimal
from typing import TypeAlias

from spcfactors.inputs import decimals
from spcfactors.inputs.decimals import show
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError

MAX_N = 1_000_000
MAX_SUBGROUPS = 10_000
MAX_CELLS = 2_000_000
MAX_DIGITS = 40
INFINITY = Decimal("Infinity")
LEAST_TAIL = Decimal("1e-250")
# A typed fraction such as 22/120 is rounded to this many figures, since every key is a decimal.
QUOTIENT_FIGURES = 15

Level: TypeAlias = int | Decimal | str


@dataclass(frozen=True)
class Whole:
    """The domain of a whole number. Calling it checks a value, and returns an int."""

    what: str
    least: int
    most: int

    def __call__(self, value: Decimal) -> int:
        if not self.least <= value <= self.most or value != value.to_integral_value():
            raise InputError(
                f"{self.what} must be a whole number from {self.least:,} to {self.most:,}, not {show(value)[:40]}"
            )
        return int(value)


@dataclass(frozen=True)
class Real:
    """The domain of a decimal number. Calling it checks a value. A share may be typed as a percentage."""

    what: str
    least: str
    most: str
    is_share: bool = False

    def __call__(self, value: Decimal) -> Decimal:
        if not Decimal(self.least) <= value <= Decimal(self.most):
            is_percent = self.is_share and self.most == "1" and 1 < value <= 100
            hint = f". For {show(value)}%, write {show(value)}% or {show(value.scaleb(-2).normalize())}" * is_percent
            raise InputError(f"{self.what} must be from {self.least} to {self.most}, not {show(value)}{hint}")
        return value


def probability(value: Decimal) -> Decimal:
    if not 0 < value < 1:
        hint = f" For {show(value)}%, write {show(value.scaleb(-2).normalize())}." if 1 < value < 100 else ""
        raise InputError(f"a probability must lie strictly between 0 and 1, not {show(value)}.{hint}")
    if min(value, decimals.EXACT.subtract(1, value)) < LEAST_TAIL:
        raise InputError(f"a probability must be at least {show(LEAST_TAIL)} away from 0 and 1")
    return value


def degrees_of_freedom(value: Decimal) -> Decimal:
    if not (1 <= value <= MAX_N or value == INFINITY):
        raise InputError(f"degrees of freedom must be from 1 to {MAX_N:,}, or inf, not {show(value)}")
    return value


def sample_size_or_infinity(value: Decimal) -> int | Decimal:
    return value if value == INFINITY else sample_size(value)


Domain: TypeAlias = Callable[[Decimal], int | Decimal]


def _quotient(text: str) -> Decimal:
    top, bottom = (decimals.parse(part) for part in text.split("/", 1))
    if not (bottom and top.is_finite() and bottom.is_finite()):
        raise InputError(f"{decimals.shortened(text)} is not a number")
    quotient = Context(prec=QUOTIENT_FIGURES).divide(top, bottom)
    if decimals.EXACT.multiply(quotient, bottom) != top:
        notes.add(f"Note: {text} is taken as {show(quotient)}.")
    return decimals.bounded(quotient)


def parse(text: str, domain: Domain) -> Decimal:
    """Read a typed number, without checking it. A probability or a share may be written 1.5%, 100ppm or 22/120."""
    text = text.strip()
    if domain is probability or (isinstance(domain, Real) and domain.is_share):
        for unit, power in (("%", -2), ("ppm", -6)):
            if text.lower().endswith(unit):
                return decimals.parse(text[: -len(unit)]).scaleb(power, decimals.EXACT)
        if "/" in text:
            return _quotient(text)
    return decimals.parse(text)


sample_size = Whole("a sample size", 2, MAX_N)
sample_size_from_one = Whole("a sample size", 1, MAX_N)
subgroups = Whole("the number of subgroups", 2, MAX_SUBGROUPS)
subgroups_averaged = Whole("the number of subgroups", 1, MAX_N)
rank = Whole("a rank", 1, MAX_N)
quasi_rank = Whole("J", 1, 1000)
width = Real("a range", "0", "1e6")
deviate = Real("a number of sigmas", "-1e6", "1e6")
theta = Real("theta", "0", "1e100")
ratio = Real("a ratio", "0.001", "1e6")
rate = Real("a rate", "1e-12", "1e7", is_share=True)
fraction = Real("a fraction nonconforming", "0", "1", is_share=True)
count = Whole("a count of units", 0, MAX_N)
# Up to this, the products in a lot's probabilities are exact in doubles.
lot = Whole("the size of the lot", 1, 1_000_000_000)
ppm = Real("the parts per million", "1e-200", "999999.999")
sigmas = Real("the multiple of sigma", "0.001", "1000")
arl0 = Real("the run length in control", "1.01", "1e12")
reference = Real("the reference value", "0", "10")
interval = Real("the decision interval", "0.001", "200")
head_start = Real("the head start, as a share of h,", "0", "1", is_share=True)
smoothing = Real("lambda", "0.001", "1")
ewma_sigmas = Real("the multiple of sigma", "0.001", "10")
estimate = Real("an estimate", "-100", "100", is_share=True)
resolution = Real("a resolution", "1e-100", "1e100")
value = Real("a value", "-1e100", "1e100")
weight = Real("a weight", "0", "1e100", is_share=True)
