"""What a header cell means to a plan: a key, a field, levels of keys, or nothing."""

import html
import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from spcfactors import decimals
from spcfactors.domains import Level, Whole
from spcfactors.errors import InputError
from spcfactors.reading.numbers import FOOTNOTE, Notation, is_number
from spcfactors.table import Axis, Field, Plan

_GREEK = {"α": "alpha", "β": "beta", "θ": "theta", "δ": "delta", "λ": "lambda", "ν": "nu"}
_FILLER = re.compile(r"\b(factors?|faktor|facteur|constants?|coefficient|values?)\b", re.IGNORECASE)
_PERCENT = re.compile(r"[\s_(]*(%|percent)\)?$", re.IGNORECASE)


class Meaning(NamedTuple):
    field: Field | None = None
    levels: Mapping[str, Level] = {}
    # A number alone, whose key the rest of the header must tell.
    number: str | None = None
    percent: bool = False


def plain(cell: str) -> str:
    """Without Markdown, HTML or TeX markup, and with subscripts on the line."""
    text = re.sub(r"(\*\*|__|`)(.+?)\1|^([*_])(.+)\3$", lambda found: found[2] or found[4], cell.strip())
    text = html.unescape(re.sub(r"</?(sub|b|i|em|strong)>|<sup>(?=\*)|(?<=\*)</sup>", "", text.replace("<br>", " ")))
    text = re.sub(r"\\[dt]?frac\{(.+?)\}\{(.+)\}", r"\1/\2", text)
    text = re.sub(r"\\(mathrm|text|mathbf|textbf|mathit|[,;()])|[$\\{}~\u200b]|\^(?=\{?\*)", "", text).strip()
    text = text if re.fullmatch(r"d\W?_?[2₂]\*", text, re.IGNORECASE) else FOOTNOTE.sub("", text)
    return unicodedata.normalize("NFKC", text).replace("⁄", "/").strip()


def squeezed(text: str) -> str:
    text = "".join(_GREEK.get(character, character) for character in text)
    return re.sub(r"[\s_.:\-]", "", text).replace("*", "star")


def read_level(axis: Axis, cell: str, notation: Notation) -> Level:
    if axis.read_name:
        return axis.read_name(plain(cell))
    assert axis.domain
    cell = re.sub(rf"^{axis.name}\s*=\s*", "", cell, flags=re.IGNORECASE) if "=" in cell else cell
    number = notation.decimal(cell, whole=isinstance(axis.domain, Whole))
    return axis.domain(decimals.bounded(number) if number.is_finite() else number)


class Vocabulary:
    def __init__(self, plan: Plan, notation: Notation) -> None:
        self.plan, self.notation = plan, notation
        self.axes = {axis.name: axis for axis in plan.axes}
        fields = [*plan.fields, *plan.checking.also]
        self._exact = {squeezed(name): field for field in fields for name in (*field.aliases, field.name)}
        self._caseless: dict[str, list[Field]] = {}
        for name, field in self._exact.items():
            self._caseless.setdefault(name.lower(), []).append(field)

    def twin(self, field: Field) -> Field | None:
        """The field whose name differs from this one's only in case, as D2 does from d2."""
        return next((other for other in self._caseless[squeezed(field.name).lower()] if other != field), None)

    def field(self, cell: str) -> Field | None:
        text = plain(cell)
        for attempt in (text, re.sub(r"\s[(\[].*[)\]]$", "", text), _FILLER.sub("", text)):
            name = squeezed(attempt)
            if found := self._exact.get(name) or next(iter(self._caseless.get(name.lower(), [])), None):
                return found
        return None

    def axis(self, cell: str) -> Axis | None:
        # In a corner such as "n \ p", the first name is the column's own.
        text = plain(re.split(r"\\(?=\s|[a-zA-Z]$)", cell)[0])
        words = [squeezed(word).lower() for word in re.findall(r"[^\s,;()\[\]/]+", text)]
        if not words or "=" in text or len(words) > 8:
            return None
        phrase = " ".join(words)
        for candidates in ([phrase], [words[-1], words[0]]):
            for axis in self.axes.values():
                if axis.name.lower() in candidates:
                    return axis
        for axis in self.axes.values():
            aliases = [squeezed(alias) for alias in axis.aliases]
            if "".join(words) in aliases or any(alias in "".join(words) for alias in aliases if len(alias) > 8):
                return axis
        return None

    def meaning(self, cell: str) -> Meaning | None:
        """Of a cell above a column of values."""
        if is_number(cell):
            return Meaning(number=cell)
        text = plain(cell)
        if indexed := re.fullmatch(r"[a-zA-Z]_?(0?[.,]\d+)(\(\w\))?", text):  # as in t0.05(r)
            return Meaning(number=indexed[1])
        if "=" in text:
            return self._with_levels(text)
        if field := self.field(cell):
            return Meaning(field)
        if _PERCENT.search(text) and (field := self.field(_PERCENT.sub("", text))):
            return Meaning(field, percent=True)
        for axis in self.axes.values():
            if axis.read_name and (level := self._level(axis, text)) is not None:
                return Meaning(levels={axis.name: level})
        return None

    def _level(self, axis: Axis, text: str) -> Level | None:
        try:
            return read_level(axis, text, self.notation)
        except InputError:
            return None

    def _with_levels(self, text: str) -> Meaning | None:
        """As in "n=2" and "beta0 n=2"."""
        setting = re.compile(r"(\w+)\s*=\s*([^\s()]+?)[,;]?(?=[\s)]|$)")
        levels = {}
        for name, written in setting.findall(text):
            if not (axis := self.axis(name)) or (level := self._level(axis, written)) is None:
                return None
            levels[axis.name] = level
        rest = setting.sub("", text).strip(" (),;")
        field = self.field(rest) if rest else None
        return Meaning(field, levels) if levels and (field or not rest) else None


def fold(stub: str, second_decimal: Level, notation: Notation) -> Decimal:
    """The z of a normal table's row and column; under -0.1, the column 0.03 is -0.13."""
    tenth = notation.decimal(stub)
    return (abs(tenth) + abs(Decimal(second_decimal))).copy_sign(tenth) + 0
