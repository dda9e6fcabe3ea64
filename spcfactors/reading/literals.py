"""The numbers of a text in order, with the punctuation between them. No language is parsed."""

import heapq
import math
import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property, lru_cache

# Every pattern starts by taking one of a few characters, and looks behind from there: only so can the
# engine skip quickly over the rest.
#
# Quoted text is matched so that a comment's mark inside it is passed over. A mark with more than
# a few lines' worth of text after it is something else, in a file that is all one line.
_COMMENT = re.compile(
    r"""["'/<\#%!-](?:
      (?P<quoted>(?<=")[^"\n]{0,300}"|(?<=')(?!\ )[^'\n]{0,300}')
    | (?<=/)\*(?:[^*/]|\*(?!/)|/(?!\*))*+\*/
    | (?<=<)!--(?:[^<-]|<(?!!--)|-(?!->))*+-->
    | (?: (?<=/)(?<!:/)/
        | (?<=\#)(?<![&\w$].)(?!define|N/A|[0-9a-fA-F]{3,8}[;"']|[(\[{])
        | (?<=%)(?<![^\s,;)\]}\\].)(?<!\d\ .)(?<![^\\]\\.)
        | (?<![^\s,;)\]}].)(?:(?<=-)-(?=\ ?[A-Za-z]|\ [^|&<,;\n]{0,400}$)|(?<=[!'])(?=\ [A-Za-z]))
      ) [^\r\n]{0,400}+(?![^\r\n])
    )""",
    re.VERBOSE | re.MULTILINE,
)
_ATTRIBUTES = re.compile(r"(<t[dhr])( [^<>]{0,400})(?=>)")
_SUFFIX = r"(?:[eEdD][+-]?0+)?(?:_?[fFdDmMlL](?:32|64)?|_\w{1,6})?(?![\w]|\.\d)"
_NUMBERS = {
    mark: re.compile(
        rf"([\d.](?<![\w.].)(?:(?<=\d)\d{{0,8}}(?:\{mark}\d{{0,60}})?|(?<=\.)\d{{1,60}})([eE][+-]?0*[1-9]\d?)?){_SUFFIX}"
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
_EMPTY_AFTER_TAB = re.compile(r"\t()(?=[\t\r\n])")
_CONTINUATION = re.compile(r"\\n|(?<=,)\s*(?:_|&|\.\.\.|\\)[ \t]*(?=[\r\n])")


def _blanked(found: re.Match[str]) -> str:
    return found[0] if found.lastgroup else " " * len(found[0])


def _in_order(code: str, mark: str, tabs: bool) -> Iterator[re.Match[str]]:
    patterns = [*_PLACEHOLDERS, _EMPTY_AFTER_TAB] if tabs else _PLACEHOLDERS
    placeholders = sorted((found for pattern in patterns for found in pattern.finditer(code)), key=_start)
    return heapq.merge(_NUMBERS[mark].finditer(code), placeholders, key=_start)


def _start(found: re.Match[str]) -> int:
    return found.start(1)


@lru_cache(maxsize=4096)
def _shape(gap: str) -> str:
    """The punctuation, with any run of words as one w. A line's end counts only where nothing else parts the items."""
    marks = re.sub(r"""[\s"'`*$+-]+""", "", re.sub(r"[^\W]+(?:[\s.]+[^\W]+)*", "w", _CONTINUATION.sub("", gap)))
    return re.sub(",+", ",", marks) or ("\n" if "\n" in gap or "\r" in gap else "")


class Literals:
    """Each is known by its place in the order. A placeholder has the value NaN."""

    def __init__(self, text: str, mark: str = ".", tabs: bool = False) -> None:
        self.text, self.mark = text, mark
        self.code = _ATTRIBUTES.sub(lambda tag: tag[1] + " " * len(tag[2]), _COMMENT.sub(_blanked, text))
        self.starts, self.ends, self._stops = array("q"), array("q"), array("q")
        self.values, self.places = array("d"), array("h")
        numbers = _NUMBERS[mark]
        for found in _in_order(self.code, mark, tabs):
            start, end = found.span(1)
            self.starts.append(start)
            self.ends.append(end)
            if found.re is not numbers:
                self._stops.append(end)
                self.values.append(math.nan)
                self.places.append(0)
                continue
            number = found[1].replace(",", ".")
            self._stops.append(found.end())
            self.values.append(float(number))
            self.places.append(-int(Decimal(number).as_tuple().exponent) if found[2] else len(number.partition(".")[2]))

    def __len__(self) -> int:
        return len(self.values)

    def spelling(self, at: int) -> str:
        return self.text[self.starts[at] : self.ends[at]]

    def whole(self, at: int) -> int | None:
        """Its value, if it could be a key."""
        if 0 <= at < len(self.values) and self.values[at].is_integer() and self.places[at] <= 1:
            return int(self.values[at])
        return None

    def before(self, at: int, most: int = 300) -> str:
        """The code between it and the one before."""
        start = self._stops[at - 1] if at else 0
        gap = self.code[max(start, self.starts[at] - 20 * most) : self.starts[at]]
        return gap if len(gap) <= most else re.sub(r"  +", " ", gap)[-most:]

    def shape(self, after: int, stride: int) -> tuple[str, ...]:
        """The punctuation from one item of a run to the next."""
        return tuple(_shape(self.before(at)) for at in range(after + 1, after + stride + 1))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [int(self.text.startswith("\ufeff")), *(end.end() for end in re.finditer(r"\r\n?|\n", self.text))]

    def line_at(self, offset: int) -> int:
        return max(1, bisect_right(self._line_starts, offset))

    def start_of_line(self, line: int) -> int:
        return self._line_starts[line - 1]

    def first_on(self, line: int) -> int | None:
        if not 1 <= line <= len(self._line_starts):
            return None
        at = bisect_left(self.starts, self.start_of_line(line))
        return at if at < len(self) and self.line_at(self.starts[at]) == line else None

    def position(self, at: int) -> tuple[int, int]:
        line = self.line_at(self.starts[at])
        return line, self.starts[at] - self.start_of_line(line) + 1
