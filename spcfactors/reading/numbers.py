"""Numbers as people write them in tables."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Self

from spcfactors.inputs.decimals import EXACT, NUMBER, shortened
from spcfactors.messages.errors import InputError

_PLAIN = re.compile(r"-?[0-9]*\.?[0-9]+")
_DASHES = "-\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{FIGURE DASH}\N{HORIZONTAL BAR}"
_SPELLING = str.maketrans(
    dict.fromkeys(_DASHES, "-") | {"\N{MIDDLE DOT}": "."} | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\u00ad", "")
)
# A raised digit must go before Unicode normalisation, which would make it one more decimal.
FOOTNOTE = re.compile(
    r"(\s*([*†‡§★⭐✓¹²³⁰⁴-⁹ᵃᵇᶜᵈ]+⁾?|⁽.*⁾|\[\^?\w{1,2}\]|\([a-z]\)|<sup>.{1,3}</sup>|\^\(?[a-z]\)?|\^\{[^{}]*\}))+$"
)
_POWER_OF_TEN = re.compile(r"(?<=\d)\s*[×x·]\s*10(?:\^\{([^{}]+)\}|([⁺⁻]?[⁰¹²³⁴-⁹]+))")
# What the workbook reader puts for a formula that no program has calculated.
UNSAVED_FORMULA = "#FORMULA!"
_WRAPPING = re.compile(r"(\*\*|__|[*_`$\"])(.+)\1|=\"(.*)\"|'(.+?)'?|<(?:b|i|em|strong)>(.+)</\w+>")
_GROUPED_BY_SPACE = re.compile(
    r"[+-]?[1-9][0-9]{0,2}([ '’][0-9]{3})+([.,][0-9]*)?|[+-]?[0-9]*[.,]([0-9]{3,5} )+[0-9]{1,5}"
)
_LOOSE = re.compile(r"[+-]?[.,]?[0-9][0-9.,]*([eE][+-]?[0-9]+)?%?|[+-]?[0-9]+/[0-9]+|inf")
_WITH_UNIT = re.compile(
    r"""([-+−]?[.,]?\d[\d.,]*?(?<!,))\s*(["”″']|(?:[°℃]|[^\W\d_])[^\s\d]{0,9}(?:(?<=/\w)\w?\d)?|° ?[CF])"""
)
_ABSENT = ("", "na", "n/a", "n.a.", "#n/a", "none", "null", "nan", ".", "...", "⋮", "*", "**")


@lru_cache(maxsize=4096)
def bare(cell: str) -> str:
    """A number's own characters, without markup, footnote marks or spaces between groups of digits."""
    if _PLAIN.fullmatch(cell):
        return cell
    text = cell.strip()
    while wrapped := _WRAPPING.fullmatch(text):
        text = wrapped[wrapped.lastindex or 0].strip()
    text = _POWER_OF_TEN.sub(lambda power: "e" + unicodedata.normalize("NFKC", power[1] or power[2]), text)
    text = unicodedata.normalize("NFKC", FOOTNOTE.sub("", text.replace("\\*", "*"))).translate(_SPELLING).strip()
    if text.lower().lstrip("+") in ("inf", "inf.", "infinity", "infinite", "\N{INFINITY}", "\\infty"):
        return "inf"
    text = re.sub(r"^([+-]) +| +(%)$", r"\1\2", text)
    return re.sub("[ '’]", "", text) if _GROUPED_BY_SPACE.fullmatch(text) else text


def is_number(cell: str) -> bool:
    return bool(_LOOSE.fullmatch(bare(cell)))


def with_unit(cell: str) -> tuple[str, str] | None:
    """The number and the unit of a cell such as 10.01mm or 25 °C, or None for any other cell."""
    found = _WITH_UNIT.fullmatch(cell)
    return (found[1], found[2]) if found and not is_number(cell) else None


def unambiguous(number: str) -> str:
    """Rewrite a text that is known to be a number with an exponent, so that 1.234 is not read as thousands."""
    return f"{number}e0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", number) else number


def mostly_numbers(cells: Sequence[str]) -> bool:
    """Whether at least half of the cells are numbers, which tells a row from a sentence that holds one."""
    return 2 * sum(map(is_number, cells)) >= len(cells)


def is_absent(cell: str) -> bool:
    """Whether a cell is a blank, a dash, or a word for no value."""
    return bare(cell).lower().strip("-") in _ABSENT


def is_error(cell: str) -> bool:
    """Whether a cell is a spreadsheet's #DIV/0!, #REF! or the like."""
    return bool(re.fullmatch(r"#[A-ZÀ-Ý/0.]{2,}[!?]|#N/?[AVD]|#{3,}", cell))


def is_remark(cell: str) -> bool:
    """Whether a non-numeric cell stands for a missing value, and not for an invalid observation such as #REF!."""
    if is_error(cell) and not is_absent(cell):
        return False
    return not any(map(str.isdigit, cell)) or len(re.findall(r"[^\W\d_]{3,}", cell)) > 1


def holds_a_number(text: str) -> bool:
    """Whether a digit starts a word somewhere in the text, as it does in `Lot 7` and not in `x1`."""
    return bool(re.search(r"(?<!\w)\d", text))


def is_comment(cell: str) -> bool:
    return cell.startswith("#") and not is_error(cell)


def without_float_noise(number: Decimal) -> Decimal:
    """Shorten a number such as 0.30000000000000004, which is how some programs write 0.3."""
    if len(number.as_tuple().digits) not in (16, 17):
        return number
    short = Decimal(f"{number:.14e}").normalize(EXACT)
    return short if len(short.as_tuple().digits) <= 10 else number


def _grouped(text: str, mark: str) -> bool:
    """Whether every `mark` in the text could be a thousands separator."""
    other = "," if mark == "." else "."
    return bool(re.fullmatch(rf"[+-]?[1-9][0-9]{{0,2}}(\{mark}[0-9]{{3}})+(\{other}[0-9]*)?%?", text))


@dataclass(frozen=True)
class Notation:
    """The decimal mark that a file's numbers show. Numbers such as 1,234 and 1.234 are ambiguous, and show nothing."""

    marks: frozenset[str]
    has_points: bool
    declared: bool = False

    @classmethod
    def of(cls, cells: Iterable[str], declared: str | None) -> Self:
        if declared:
            return cls(frozenset(declared), declared == ".", declared=True)
        marks, has_points = set(), False
        for cell in cells:
            if "," in cell or ("." in cell and "." not in marks):
                text = bare(cell)
                if _LOOSE.fullmatch(text):
                    has_points |= "." in text
                    marks |= {mark for mark in ".," if text.rstrip(mark).count(mark) == 1 and not _grouped(text, mark)}
        return cls(frozenset(marks), has_points)

    def _with_point(self, text: str, whole: bool) -> str:
        present = [mark for mark in ".," if mark in text]
        if present == ["."] and text.count(".") == 1 and self.marks != {","}:
            return text
        grouping = next((mark for mark in present if _grouped(text, mark)), None)
        if grouping and len(present) == 1 and text.count(grouping) == 1:
            points = self.marks == {"."} or (not self.marks and self.has_points)
            if self.marks == {grouping}:
                grouping = None
            elif not (self.declared or (whole and (points or self.marks == {","}))):
                raise InputError(
                    f"{shortened(text)} is ambiguous: its {'comma' if grouping == ',' else 'point'} may mark "
                    "decimals or thousands. Say which with --decimal comma or --decimal point"
                )
        return (text.replace(grouping, "") if grouping else text).replace(",", ".")

    def decimal(self, cell: str, whole: bool = False) -> Decimal:
        """Read a cell as a decimal with its digits as written.

        5% becomes 0.05. `whole` says that a count is expected.
        """
        text = bare(cell)
        if text == "inf":
            return Decimal("Infinity")
        if text == UNSAVED_FORMULA:
            raise InputError("it is a formula with no saved result; open the workbook and save it again")
        plain = self._with_point(text.removesuffix("%"), whole) if _LOOSE.fullmatch(text) else ""
        if not re.fullmatch(NUMBER, plain) or len(plain) > 400:
            raise InputError(f"{shortened(cell)} is not a number")
        sign, digits, exponent = Decimal(plain).as_tuple()
        return Decimal((sign, digits, int(exponent) - 2 * text.endswith("%")))


def fraction(cell: str) -> Fraction | None:
    parts = re.fullmatch(r"([+-]?[0-9]{1,4200})/([0-9]{1,4200})", bare(cell)) if "/" in cell else None
    return Fraction(int(parts[1]), int(parts[2])) if parts and int(parts[2]) else None
