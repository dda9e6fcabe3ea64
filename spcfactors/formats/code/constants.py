"""A table as a program holds it: named columns of numbers or text, under a header that cannot be broken out of."""

import re
import sys
import textwrap
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from json import dumps
from typing import NamedTuple

from spcfactors.formats import Page
from spcfactors.formats.footnote import note_lines
from spcfactors.inputs import quoting
from spcfactors.messages import notes
from spcfactors.messages.errors import InputError
from spcfactors.tabulating.sheet import Heading, Sheet

WIDTH = 80
_LARGEST_INT = 2**31 - 1
_DOUBLES = Decimal(sys.float_info.min), Decimal(sys.float_info.max)


class ColumnType(Enum):
    """The type that a column has in a program."""

    WHOLE = "whole"
    REAL = "real"
    FRACTION = "fraction"
    TEXT = "text"


class Column(NamedTuple):
    name: str
    kind: ColumnType
    cells: Sequence[str]

    @property
    def is_number(self) -> bool:
        return self.kind in (ColumnType.WHOLE, ColumnType.REAL)


class Constants(NamedTuple):
    """A table whose names are valid in one programming language, ready to be written as source code."""

    # The name of the whole: the user's, or else the command's.
    name: str
    is_labelled: bool
    keys: list[Column]
    quantities: list[Column]
    # Paragraphs, in lines that are safe inside the language's comment.
    header: list[str]
    namespace: str | None = None

    @property
    def columns(self) -> list[Column]:
        return self.keys + self.quantities


@dataclass(frozen=True)
class Language:
    """The writer of one programming language, with its rules for names and comments."""

    title: str
    spell: Callable[[Constants], Iterable[str]]
    reserved: Collection[str]
    # The places in a comment, between two characters, where the language would see something other than text.
    comment_hazard: str = ""
    ignores_case: bool = False
    # Whether the whole is a class, and so has a capital by default.
    has_class: bool = False
    # What its compilers are sure to take.
    most_rows: int | None = None
    longest_text: int | None = None
    # The words that no part of a namespace may be. `reserved` also has the names that our own code uses.
    keywords: Collection[str] = ()

    def identifier(self, name: str) -> str:
        """A name as a valid identifier of this language."""
        word = re.sub(r"[^A-Za-z0-9]+", "_", re.sub(r"^1/", "inv_", name)).strip("_")
        word = word if word[:1].isalpha() else f"x{word}"
        return f"{word}_" if (word.lower() if self.ignores_case else word) in self.reserved else word

    def __call__(self, sheet: Sheet, page: Page) -> str:
        return "".join(f"{line}\n" for line in self.spell(_constants(self, sheet, page)))


def quoted(text: str) -> str:
    """One of our own names or fractions as a string literal. Every language here spells those as JSON does."""
    return dumps(text)


def real(cell: str) -> str:
    """A number's literal, with a point if it would otherwise be read as an integer that is too large."""
    return f"{cell}.0" if cell.lstrip("-").isdigit() and abs(int(cell)) > _LARGEST_INT else cell


def filled(items: Iterable[str], indent: str) -> list[str]:
    """Wrap items into lines, with commas between them."""
    lines = [indent]
    for item in items:
        if lines[-1] != indent and len(lines[-1]) + len(item) >= WIDTH:
            lines.append(indent)
        lines[-1] += f"{item}, "
    return [*(line.rstrip() for line in lines[:-1]), lines[-1].removesuffix(", ")]


def _kind(heading: Heading, cells: Sequence[str], is_key: bool) -> ColumnType:
    if not heading.numeric:
        are_fractions = all(re.fullmatch(r"[\d/]*", cell) for cell in cells) and any("/" in cell for cell in cells)
        return ColumnType.FRACTION if are_fractions else ColumnType.TEXT
    is_whole = is_key and all(cell.lstrip("-").isdigit() and real(cell) == cell for cell in cells)
    return ColumnType.WHOLE if is_whole else ColumnType.REAL


def _refuse_beyond_doubles(column: Column, is_key: bool) -> None:
    for cell in sorted(set(column.cells) - {"", "inf"}):
        if "e" in cell and Decimal(cell) and not _DOUBLES[0] <= abs(Decimal(cell)) <= _DOUBLES[1]:
            raise InputError(f"{column.name} has the value {cell}, and a program's doubles run from 1e-307 to 1e308")
        if is_key and Fraction(repr(float(cell))) != Fraction(cell):
            raise InputError(f"a program's doubles cannot tell {column.name}={cell} from the numbers next to it")


def _names(language: Language, headings: Sequence[Heading], taken: str) -> list[str]:
    names = [language.identifier(heading.key) for heading in headings]
    if language.ignores_case:
        # Both are renamed, so that a query for one can never get the other.
        uses = Counter(name.lower() for name in names)
        names = [
            f"{name}_{'lower' if name.islower() else 'upper'}" if uses[name.lower()] > 1 else name for name in names
        ]
        if twins := [name for name in names if name.endswith(("_lower", "_upper")) and uses[name[:-6].lower()] > 1]:
            notes.add(f"Note: {language.title} ignores case, so some columns are renamed: {notes.listed(twins)}.")
    if language.has_class and taken in names:
        raise InputError(f"--label: the class cannot be named {taken}, as a column is")
    return names


def _header(language: Language, sheet: Sheet, page: Page) -> list[str]:
    paragraphs = [sheet.caption.plain, " ".join(label.plain for label in note_lines(sheet))]
    command = page.command
    if language.comment_hazard:
        safe = [re.sub(language.comment_hazard, " ", text) for text in paragraphs]
        if safe[0] != paragraphs[0]:
            notes.add(f"Note: spaces were put into the caption, to keep it inside its {language.title} comment.")
        paragraphs, command = safe, quoting.split_at(command, language.comment_hazard)
    wrapped = (textwrap.wrap(text, WIDTH - 4, break_on_hyphens=False) for text in paragraphs if text)
    return [*(line for lines in wrapped for line in (*lines, "")), "Do not edit. This command makes it again:", command]


def _constants(language: Language, sheet: Sheet, page: Page) -> Constants:
    usual = page.command.split()[1]
    name = language.identifier(page.label or (usual.title().replace("-", "") if language.has_class else usual))
    if page.label and name != page.label:
        notes.add(f"Note: in {language.title}, the label {page.label} is written {name}.")
    if taken := next((part for part in (page.namespace or "").split(".") if part in language.keywords), None):
        raise InputError(f"--namespace: {taken} is a reserved word in {language.title}")
    columns = []
    for k, column_name in enumerate(_names(language, sheet.headings, name)):
        cells = sheet.columns[k]
        columns.append(column := Column(column_name, _kind(sheet.headings[k], cells, k < sheet.stubs), cells))
        if column.is_number:
            _refuse_beyond_doubles(column, k < sheet.stubs)
        elif language.longest_text and max(map(len, cells)) > language.longest_text:
            raise InputError(
                f"{column_name} has a text over {language.title}'s limit of {language.longest_text:,} characters"
            )
    if language.most_rows and (count := len(sheet.columns[0])) > language.most_rows:
        raise InputError(
            f"the table has {count:,} rows, and the limit in {language.title} is {language.most_rows:,}; shorten a list"
        )
    header = _header(language, sheet, page)
    return Constants(name, bool(page.label), columns[: sheet.stubs], columns[sheet.stubs :], header, page.namespace)


def commented(lines: Sequence[str], mark: str) -> list[str]:
    return [f"{mark} {line}".rstrip() for line in lines]


def block_comment(lines: Sequence[str]) -> list[str]:
    return ["/*", *commented(lines, " *"), " */"]


# Inside */ and /*.
BLOCK_COMMENT_HAZARD = r"(?<=\*)(?=/)|(?<=/)(?=\*)"
