"""What a header cell means to a blueprint: a key, a field, levels of keys, or nothing."""

import html
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from spcfactors.inputs import decimals
from spcfactors.inputs.decimals import shortened
from spcfactors.inputs.domains import Level, Whole, degrees_of_freedom
from spcfactors.messages.errors import InputError
from spcfactors.reading.numbers import FOOTNOTE, Notation, is_number, without_float_noise
from spcfactors.tabulating.blueprint import Axis, Blueprint, Field
from spcfactors.tabulating.symbols import GREEK_NAMES, as_cell

_FILLER = re.compile(
    r"(?<![a-z])(factors?|faktor|facteur|constante?s?|coefficient|values?|vals|list|table|array|lookup)(?![a-z])",
    re.IGNORECASE,
)
# As in t0.05(r), t.975 and t0.05,v; and as in "95% CI (t*)".
_INDEXED = re.compile(r"(?P<symbol>[a-zA-Z]|χ(?:2|\^\{2\})?)[_ ]?(?P<number>0?[.,]\d+)(\(\w\)|[,;] ?\w{1,2})?")
_CONFIDENCE = re.compile(r"(?P<number>[\d.]+ ?%) ?(CI|confidence( level)?)( \(.*\))?", re.IGNORECASE)
_SETTING = re.compile(r"([\w'-]+)\s*=\s*([^\s()]+?)[,;.:]?(?=[\s)]|$)")
_PERCENT = re.compile(r"[\s_(]*(%|percent)\)?$", re.IGNORECASE)


class Meaning(NamedTuple):
    """What the header of a column of values says: its field, and the levels of some keys."""

    field: Field | None = None
    levels: Mapping[str, Level] = {}
    # A number alone, whose key the rest of the header must tell.
    number: str | None = None
    percent: bool = False
    # The key that a spanner says the number is of, and a spanner that is itself a number.
    axis: str | None = None
    outer_number: str | None = None


class OutsideError(InputError):
    """A key that can be read but lies outside its domain, such as n = 1 or n = infinity."""


@lru_cache(maxsize=4096)
def plain(cell: str) -> str:
    """Return a cell's text without markup, and with subscripts written as ordinary characters."""
    text = re.sub(r"(\*\*|__|`)(.+?)\1|^([*_])(.+)\3$", lambda found: found[2] or found[4], cell.strip())
    text = html.unescape(re.sub(r"</?(sub|b|i|em|strong)>|<sup>(?=\*)|(?<=\*)</sup>", "", text.replace("<br>", " ")))
    if re.search(r"\$|\\[a-z]{2}|_\{", text):
        text = as_cell(text if "$" in text else f"${text}$")
    text = re.sub(r"[\\\u200b]|\^(?=\*)", "", text).strip()
    text = text if re.fullmatch(r"d\W?_?[2₂]\*", text, re.IGNORECASE) else FOOTNOTE.sub("", text)
    return unicodedata.normalize("NFKC", text).replace("⁄", "/").strip()


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """A name without spaces or punctuation, and with Greek letters spelt out, for comparing."""
    spelt = "".join(GREEK_NAMES.get(character, character) for character in text)
    return re.sub(r"[\s_.:\-−]", "", spelt).replace("*", "star")


def read_level(axis: Axis, cell: str, notation: Notation) -> Level:
    """Read a cell as a level of this key. Raise OutsideError if it is a number outside the key's domain."""
    if axis.read_name:
        return axis.read_name(plain(cell))
    assert axis.domain
    cell = re.sub(r"(?<=\S)\s*\(.*\)$", "", cell)  # as in "inf (normal)"
    if "=" in cell:
        cell = cell.rpartition("=")[2].strip()
    if axis.domain is degrees_of_freedom and plain(cell).lower() in ("z", "normal"):
        cell = "inf"
    if re.fullmatch(r"(>|≥|over|above)\s*\d+|\d+\s*\+", cell, re.IGNORECASE):
        raise OutsideError(f"{shortened(cell)} is not a single value")
    is_whole = isinstance(axis.domain, Whole)
    number = notation.decimal(cell, whole=is_whole)
    if number.is_finite():
        number = decimals.bounded(without_float_noise(number))
    try:
        return axis.domain(number)
    except InputError as error:
        if is_whole and number != number.to_integral_value():
            raise
        raise OutsideError(str(error)) from None


class Vocabulary:
    """The names by which a blueprint's keys and fields may appear in a user's header."""

    def __init__(self, blueprint: Blueprint, notation: Notation) -> None:
        self.blueprint, self.notation = blueprint, notation
        self.axes = {axis.name: axis for axis in blueprint.axes}
        fields = [*blueprint.fields, *blueprint.optional, *blueprint.checking.also]
        # The symbols that our own LaTeX, HTML and Excel show, where each names one field.
        # A spanner is part of a name, as in "Range Mean", but a chart's headings are not.
        symbols = [(squeezed(plain(as_cell(f.tex))), f) for f in fields]
        spanned = [field for field in fields if field.spanner and not field.over_spanner]
        symbols += [(squeezed(plain(as_cell(f.spanner + f.tex))), f) for f in spanned]
        uses = Counter(symbol for symbol, _ in symbols)
        self._exact = {symbol: field for symbol, field in symbols if uses[symbol] == 1}
        self._exact |= {squeezed(name): field for field in fields for name in (*field.aliases, field.name)}
        self._caseless: dict[str, list[Field]] = {}
        for name, field in self._exact.items():
            self._caseless.setdefault(name.lower(), []).append(field)

    def twin(self, field: Field) -> Field | None:
        """The field whose name differs from this one's only in case, as D2 does from d2."""
        return next((other for other in self._caseless[squeezed(field.name).lower()] if other != field), None)

    def is_exact(self, cell: str) -> bool:
        return squeezed(plain(cell)) in self._exact

    def spanned(self, spanner: str, cell: str) -> Field | None:
        """Return the field that a spanning heading and the cell under it name together, such as Range over Mean."""
        return self._named(plain(spanner) + plain(cell))

    def _named(self, text: str) -> Field | None:
        name = squeezed(text)
        return self._exact.get(name) or next(iter(self._caseless.get(name.lower(), [])), None)

    def field(self, cell: str) -> Field | None:
        text = plain(cell)
        attempts = text, re.sub(r"\s[(\[].*[)\]]$", "", text), _FILLER.sub("", text)
        return next(filter(None, map(self._named, attempts)), None)

    def axis(self, cell: str) -> Axis | None:
        # In a corner such as "n \ p", the first name is the column's own.
        text = plain(re.split(r"\\(?=\s|\w{1,2}$)", as_cell(cell) if "\\backslash" in cell else cell)[0])
        words = [squeezed(word).lower() for word in re.findall(r"[^\s,;()\[\]/]+", text)]
        if not words or "=" in text or len(words) > 8:
            return None
        whole = "".join(words)
        for axis in self.axes.values():
            if whole in (squeezed(axis.name).lower(), squeezed(as_cell(axis.tex)).lower()):
                return axis
        ends = [words[0]] if "/" in text else [words[-1], words[0], re.split(r"[-_]", text.lower())[0]]
        for end in ends:
            for axis in self.axes.values():
                if end == axis.name.lower() or ("/" in text and end in axis.aliases):
                    return axis
        for axis in self.axes.values():
            aliases = [squeezed(alias) for alias in axis.aliases]
            if whole in aliases or any(alias in whole for alias in aliases if len(alias) > 8):
                return axis
        return None

    def meaning(self, cell: str) -> Meaning | None:
        """Read the cell above a column of values. Return None if it means nothing to this blueprint."""
        if is_number(cell):
            return Meaning(number=cell)
        text = plain(cell)
        if worded := _INDEXED.fullmatch(text) or _CONFIDENCE.fullmatch(text):
            symbol = worded.groupdict().get("symbol")
            is_ours = symbol is None or ("χ" in symbol) == ("chi" in self.blueprint.wording.caption)
            return Meaning(number=worded["number"]) if is_ours else None
        if "=" in text and "(=" not in text:  # "K1 (= 1/d2)" defines the column, and sets no key
            return self._with_levels(text)
        for axis in self.axes.values():  # as in "multiplier (Mean deviation)"
            parts = re.fullmatch(r"(.+?) \((.+)\)", text) if axis.read_name else None
            if parts and (field := self.field(parts[1])) and (level := self.level(axis, parts[2])) is not None:
                return Meaning(field, {axis.name: level})
        if field := self.field(cell):
            return Meaning(field)
        if _PERCENT.search(text) and (field := self.field(_PERCENT.sub("", text))):
            return Meaning(field, percent=True)
        for axis in self.axes.values():
            if axis.read_name and (level := self.level(axis, text)) is not None:
                return Meaning(levels={axis.name: level})
        return None

    def fits(self, axis: Axis, text: str) -> bool:
        return self.level(axis, text) is not None

    def level(self, axis: Axis, text: str) -> Level | None:
        """The level of a key that a cell gives, or None if it is no level of that key."""
        try:
            return read_level(axis, text, self.notation)
        except InputError:
            return None

    def settings(self, text: str) -> dict[str, Level]:
        """The keys that a title sets, as in "Factors for n = 5"."""
        pairs = ((self.axis(name), written) for name, written in _SETTING.findall(plain(text)))
        levels = {axis.name: self.level(axis, written) for axis, written in pairs if axis}
        return {name: level for name, level in levels.items() if level is not None}

    def _with_levels(self, text: str) -> Meaning | None:
        """Read a header that sets keys, such as "n=2" or "beta0 n=2". Each of its settings must be understood."""
        named, text = self._named_settings(text)
        levels = self.settings(text)
        whole = re.sub(r"\([\s,;]*\)", "", _SETTING.sub("", text)).strip(" ,;")
        rest = whole.strip(" (),;")
        field = self.field(whole) or self.field(rest) if rest else None
        is_understood = len(levels) == len(_SETTING.findall(text)) and (field or not rest)
        return Meaning(field, named | levels) if is_understood and (named or levels) else None

    def _named_settings(self, text: str) -> tuple[dict[str, Level], str]:
        """Take out the settings of keys whose levels are names, which may hold spaces. Return them, and the rest."""
        levels = {}
        for axis in (axis for axis in self.axes.values() if axis.read_name):
            name = f"{re.escape(axis.name)}|{re.escape(axis.tex)}"
            end = r"\)$" if "(" in text.partition("=")[0] else "$"
            found = re.search(rf"\b(?:{name}) ?= ?(.+?)(?=,? \S+ ?=|{end})", text, re.IGNORECASE)
            if found and (level := self.level(axis, found[1])) is not None:
                levels[axis.name], text = level, text.replace(found[0], "")
        return levels, text


def fold(stub: str, second_decimal: Level, notation: Notation) -> Decimal:
    """Combine the row and the column of a normal table into z. In the row -0.1, the column 0.03 is -0.13."""
    tenth = notation.decimal(stub)
    return (abs(tenth) + abs(Decimal(second_decimal))).copy_sign(tenth) + 0
