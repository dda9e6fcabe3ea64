"""The numbers of a text in order, with the punctuation between them. No language is parsed."""

import math
import re
from array import array
from bisect import bisect_left, bisect_right
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spcfactors.catalogue.factors import FACTORS
from spcfactors.reading import comments

SHORT_NAMES = {name.lower() for name in FACTORS if re.fullmatch(r"[A-Za-z]\d", name)}
FACTOR_NAME = re.compile(r"(?:(?<![A-Za-z0-9])[A-Za-z]|(?<=[a-z])[A-Z])_?\d(?![0-9a-z])")
# What `whole` gives for the key of a row for infinity.
INFINITE_KEY = 10**12

# Every pattern here starts by taking one of a few characters, and looks behind from there: only so can the
# engine skip quickly over the rest.
_ATTRIBUTES = re.compile(r"(<t[dhr])( [^<>]{0,400})(?=>)")
_SUFFIX = r"(?:[eEdD][+-]?0+)?(?:_?[fFdDmMlL](?:32|64)?|_\w{1,6})?(?![\w]|\.\d)"
# Each has two groups: the number, and its suffix.
_NUMBERS = {
    mark: re.compile(
        rf"([\d.](?<![\w.].)(?:(?<=\d)\d{{0,8}}(?:\{mark}\d{{0,60}})?|(?<=\.)\d{{1,60}})(?:[eE][+-]?0*[1-9]\d?)?)({_SUFFIX})"
    )
    for mark in ".,"
}
# What stands in for a number, as the first group: a word, a dash alone in its cell, or an empty cell.
_PLACEHOLDERS = [
    re.compile(pattern)
    for pattern in (
        r"(N(?<!\wN)(?:A|/A|A_real_|aN|AN|one|ULL))\b",
        r"(n(?<!\wn)(?:/a|an|ull|il))\b",
        r"(undefined)\b",
        r"([-–—](?<=[|,;&>\s\"'].)-{0,2})(?= *[|,;&<\t\"'\r\n]| +\d\S{0,20} +\d| *\\\\)",
        r",( *)(?=,)",
        r";( *)(?=;)",
        r"\|( +)(?=\|)",
        r"&( +)(?=&|\\\\)",
        r"<td *>((?:\s|&nbsp;)*)(?=</td>)",
    )
]
_INFINITIES = [
    re.compile(pattern)
    for pattern in (r"(I(?<!\wI)(?:nf|NF|nfinity|NFINITY))\b", r"(i(?<!\wi)nf(?:ty|inity)?)\b", "(∞)")
]
_EMPTY_AFTER_TAB = re.compile(r"\t()(?=[\t\r\n])")
_SPLIT_NUMBER = re.compile(r",(?<=\d,)(\d{2,9})(?![\d.])")
_CONTINUATION = re.compile(r"\\n|(?<=,)\s*(?:_|&|\.\.\.|\\)[ \t]*(?=[\r\n])")


def _numbers(code: str, mark: str) -> list[NDArray[Any]]:
    """Find a text's numbers. Return arrays of their starts, ends, ends of suffixes, values and decimals."""
    pieces = _NUMBERS[mark].split(code)
    bounds = np.cumsum(np.fromiter(map(len, pieces), np.int64, len(pieces)))[:-1].reshape(-1, 3)
    numbers = pieces[1::3] if mark == "." else [number.replace(",", ".") for number in pieces[1::3]]
    points = np.fromiter(map(str.find, numbers, repeat(".")), np.int64, len(numbers))
    places = np.where(points < 0, 0, bounds[:, 1] - bounds[:, 0] - points - 1)
    if "e" in "".join(numbers).lower():
        for k in (k for k, number in enumerate(numbers) if "e" in number or "E" in number):
            places[k] = -int(Decimal(numbers[k]).as_tuple().exponent)
    return [*bounds.T, np.fromiter(map(float, numbers), float, len(numbers)), places]


def _stand_ins(code: str, tabs: bool) -> list[NDArray[Any]]:
    """Find a text's placeholders and infinities, as arrays like those of `_numbers`."""
    kinds = {math.nan: [*_PLACEHOLDERS, *([_EMPTY_AFTER_TAB] if tabs else [])], math.inf: _INFINITIES}
    found = [(*m.span(1), value) for value, patterns in kinds.items() for p in patterns for m in p.finditer(code)]
    starts, ends, values = np.array(found).reshape(-1, 3).T
    return [
        starts.astype(np.int64),
        ends.astype(np.int64),
        ends.astype(np.int64),
        values,
        np.zeros(len(found), np.int64),
    ]


@lru_cache(maxsize=4096)
def _shape(gap: str) -> str:
    """Reduce the text between two literals to its punctuation, followed by the factors that it names.

    Each run of words becomes one w. A line break is kept only if nothing else separates the items.
    """
    marks = re.sub(r"""[\s"'`*$+-]+""", "", re.sub(r"[^\W]+(?:[\s.]+[^\W]+)*", "w", _CONTINUATION.sub("", gap)))
    names = [name for name in FACTOR_NAME.findall(gap) if name.replace("_", "").lower() in SHORT_NAMES]
    return (re.sub(",+", ",", marks) or ("\n" if "\n" in gap or "\r" in gap else "")) + "".join(
        f" {name}" for name in names
    )


class Literals:
    """The numbers of a text, each known by its place `at` in their order. A placeholder has the value NaN."""

    def __init__(
        self, text: str, mark: str = ".", file_name: str = "", start: int = 0, stop: int | None = None
    ) -> None:
        """Read the text from `start` to `stop`.

        The file's name decides its comment marks, and whether tabs split cells.
        """
        self.text, self.mark, self._whole_text, self._offset = text[start:stop], mark, text, start
        self.code = _ATTRIBUTES.sub(lambda tag: tag[1] + " " * len(tag[2]), comments.blanked(self.text, file_name))
        tabs = file_name.lower().endswith((".tsv", ".tab"))
        columns = [
            np.concatenate(pair) for pair in zip(_numbers(self.code, mark), _stand_ins(self.code, tabs), strict=True)
        ]
        order = np.argsort(columns[0], kind="stable")
        self.starts, self.ends, self._stops, self.places = (
            array("q", columns[k][order].tobytes()) for k in (0, 1, 2, 4)
        )
        self.values = array("d", columns[3][order].tobytes())
        # Those that have a comma where the others have their point.
        self.split: set[int] = set()
        self._shapes: dict[int, str] = {}
        self._places_of_wholes: dict[int, list[int]] = {}
        if mark == ".":
            self._join_split_numbers()

    def _join_split_numbers(self) -> None:
        """Join two whole numbers that their neighbours show to be one decimal, as in `1.585, 1,563, 1.544`."""
        firsts = []
        for found in _SPLIT_NUMBER.finditer(self.code):
            at = bisect_left(self.starts, found.start())
            around = [*self.places[max(0, at - 3) : max(0, at - 1)], *self.places[at + 1 : at + 3]]
            is_whole = 0 < at < len(self) and self.ends[at - 1] == found.start() and not self.places[at - 1]
            if is_whole and len(around) > 1 and min(around) > 1 and len(found[1]) in around:
                firsts.append(at - 1)
        for at in firsts:
            self.values[at], self.places[at] = (
                float(f"{self.spelling(at)}.{self.spelling(at + 1)}"),
                len(self.spelling(at + 1)),
            )
            self.ends[at], self._stops[at] = self.ends[at + 1], self._stops[at + 1]
        if firsts:
            gone = [at + 1 for at in firsts]
            columns: list[array[Any]] = [self.starts, self.ends, self._stops, self.values, self.places]
            for column in columns:
                column[:] = array(column.typecode, np.delete(np.array(column), gone).tobytes())
            self.split = {at - k for k, at in enumerate(firsts)}

    def __len__(self) -> int:
        return len(self.values)

    def spelling(self, at: int) -> str:
        return self.text[self.starts[at] : self.ends[at]]

    def whole(self, at: int) -> int | None:
        """A literal's value as a whole number, or None if it could not be a key."""
        if not 0 <= at < len(self.values) or self.places[at] > 1:
            return None
        if self.values[at] == math.inf:
            return INFINITE_KEY
        return int(self.values[at]) if self.values[at].is_integer() else None

    def where_is(self, key: int, start: int, stop: int) -> list[int]:
        """The places, from `start` to before `stop`, at which a whole number stands."""
        if key not in self._places_of_wholes:
            is_key = (np.frombuffer(self.values) == key) & (np.frombuffer(self.places, np.int64) <= 1)
            self._places_of_wholes[key] = np.flatnonzero(is_key).tolist()
        found = self._places_of_wholes[key]
        return found[bisect_left(found, start) : bisect_left(found, stop)]

    def before(self, at: int, most: int = 300) -> str:
        """The code between a literal and the one before it."""
        start = self._stops[at - 1] if at else 0
        gap = self.code[max(start, self.starts[at] - 20 * most) : self.starts[at]]
        return gap if len(gap) <= most else re.sub(r"  +", " ", gap)[-most:]

    def shape(self, after: int, stride: int) -> tuple[str, ...]:
        """The punctuation from one item of a run to the next."""
        shapes, places = self._shapes, range(after + 1, after + stride + 1)
        return tuple([shapes[at] if at in shapes else shapes.setdefault(at, _shape(self.before(at))) for at in places])

    def name_before(self, at: int, within: int) -> str:
        """The last factor that is named within so many gaps before a literal."""
        first = max(-1, at - within)
        return next((gap.rpartition(" ")[2] for gap in reversed(self.shape(first, at - first)) if " " in gap), "")

    @cached_property
    def _line_starts(self) -> list[int]:
        return line_starts(self.text)

    def line_of(self, at: int) -> int:
        """A literal's line, counted from the start of this part of the text."""
        return max(1, bisect_right(self._line_starts, self.starts[at]))

    def start_of_line(self, line: int) -> int:
        return self._line_starts[line - 1]

    def first_on(self, line: int) -> int | None:
        if not 1 <= line <= len(self._line_starts):
            return None
        at = bisect_left(self.starts, self.start_of_line(line))
        return at if at < len(self) and self.line_of(at) == line else None

    @cached_property
    def _origin(self) -> tuple[int, int]:
        """The lines, and the characters of its own line, that come before this part."""
        starts = line_starts(self._whole_text[: self._offset])
        return len(starts) - 1, self._offset - starts[-1]

    def position(self, at: int) -> tuple[int, int]:
        """A literal's line and column in the whole text."""
        line, (lines, columns) = self.line_of(at), self._origin
        return lines + line, self.starts[at] - self.start_of_line(line) + 1 + (columns if line == 1 else 0)

    def span(self, at: int) -> tuple[int, int]:
        """The start and the end of a literal's characters in the whole text."""
        return self._offset + self.starts[at], self._offset + self.ends[at]


def line_starts(text: str) -> list[int]:
    return [int(text.startswith("\ufeff")), *(end.end() for end in re.finditer(r"\r\n?|\n", text))]
