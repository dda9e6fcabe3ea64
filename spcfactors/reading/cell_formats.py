"""A workbook's number as its cell displays it."""

import operator
import re
from decimal import Decimal

from spcfactors.tabulating.rounding import Precision, round_decimal

# The General format fits a number into 11 characters, and Excel keeps 15 digits in all.
_GENERAL_FIGURES = 10
# Quoted text, an escaped character, padding and fill; then colours, locales and conditions.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_TAG = re.compile(r"\[[^\]]*\]")
_CONDITION = re.compile(r"\[(<>|[<>]=?|=)(-?\d+\.?\d*)\]")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_COMPARISONS["<>"] = operator.ne
_DIGITS = re.compile(r"(?P<whole>[#0?,]*)(?:\.(?P<least>0*)(?P<more>[#?]*))?,*(?P<exponent>[eE][+-][0#]+)?")


def stored(value: float) -> Decimal:
    """A cell's whole value. Digits past the fifteenth are binary noise, as in 0.30000000000000004."""
    return Decimal(f"{value:.15g}")


def is_a_duration(number_format: str) -> bool:
    """Whether a format of times shows elapsed time, as [h]:mm and mm:ss do, and not a date or the time of day."""
    codes = _LITERAL.sub("", number_format).lower()
    if re.search(r"\[(h+|m+|s+)\]", codes):
        return True
    return "s" in (codes := _TAG.sub("", codes)) and not re.search("[hdy]", codes)


def _section(number: Decimal, number_format: str) -> str:
    sections = _LITERAL.sub("", number_format).split(";")[:3]
    if _CONDITION.search(number_format):
        for section in sections:
            condition = _CONDITION.search(section)
            if not condition or _COMPARISONS[condition[1]](number, Decimal(condition[2])):
                return section
    # A zero is often shown as a dash, and has then the decimals of the other numbers.
    return sections[1] if number < 0 and len(sections) > 1 else sections[0]


def displayed(value: float, number_format: str) -> str:
    """A number's text under one of Excel's number formats."""
    number = stored(value)
    section = _TAG.sub("", _section(number, number_format))
    shape = next((found for found in _DIGITS.finditer(section) if re.search("[#0?]", found[0])), None)
    if shape is None or "/" in section:
        if len(number.as_tuple().digits) > _GENERAL_FIGURES:
            number = Decimal(round_decimal(number, Precision(_GENERAL_FIGURES, significant=True)))
        return str(number).lower()
    percent = "%" if "%" in section else ""
    if percent:
        number *= 100
    least = len(shape["least"] or "")
    most = least + len(shape["more"] or "")
    if shape["exponent"]:
        # In the engineering form, ##0.0E+0, the exponent is a multiple of the places before the point.
        places = len(shape["whole"]) or 1
        figures = most + 1 + number.adjusted() % places
        return (
            f"{Decimal(round_decimal(number, Precision(figures, significant=True))):.{figures - 1}e}" if number else "0"
        )
    text = round_decimal(number, Precision(most))
    if most > least and "e" not in text:
        kept = len(text) - most + least
        text = (text[:kept] + text[kept:].rstrip("0")).rstrip(".")
    return text + percent
