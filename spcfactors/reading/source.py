"""A user's file, opened, decoded and split into its tables."""

import re
from collections.abc import Sequence
from contextlib import suppress
from html import unescape
from typing import NamedTuple

from spcfactors.messages import notes
from spcfactors.messages.errors import InputError, blaming
from spcfactors.reading import html, json, latex, plain_text
from spcfactors.reading.grid import Grid, count_spans_once
from spcfactors.reading.numbers import holds_a_number
from spcfactors.reading.opening import WORKBOOK_START, encoding_of, head_of

MAX_BYTES = 64 * 2**20

_MARKDOWN_SUFFIXES = (".md", ".markdown", ".rmd", ".qmd", ".mdx")
_CODE_SUFFIXES = tuple(
    ".py .r .js .jsx .ts .tsx .java .kt .c .h .cpp .cs .vb .bas .go .rs .rb .php .m .jl .sql .sas .yaml .yml".split()
)
_HTML_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)
_HTML_CELL = re.compile(r"<t[dh][\s>]", re.IGNORECASE)
_CHARSET = re.compile(rb"""<(?:meta[^<>]+charset|\?xml[^<>]+encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_OTHER_KINDS = {
    b"%PDF": "this is a PDF; copy the table's text into a text file",
    b"\xd0\xcf\x11\xe0": "this is an old .xls or a password-protected workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "this file is compressed; unpack it first",
}


class Source(NamedTuple):
    """A user's file, as the tables that it holds."""

    name: str
    tables: list[Grid]
    # The decimal mark, if the user has said.
    mark: str | None
    # For a population: the lines that hold a number outside every table.
    stray_lines: Sequence[int] = ()

    @property
    def is_code(self) -> bool:
        return self.name.lower().endswith(_CODE_SUFFIXES)

    def line_in(self, grid: Grid, line: int) -> str:
        has_sheets = len({other.sheet for other in self.tables}) > 1
        return f"sheet {grid.sheet!r}, line {line}" if has_sheets else f"line {line}"

    def where(self, grid: Grid, line: int) -> str:
        return f"{self.name}, {self.line_in(grid, line)}"


def _declared(data: bytes) -> str | None:
    """The encoding that a page declares, unless it is sound UTF-8 and so has been converted since."""
    if not (found := _CHARSET.search(data[:4096])):
        return None
    name = found[1].decode()
    with suppress(UnicodeDecodeError):
        # ISO-2022 codes are all ASCII.
        return None if "2022" not in name and data.decode() else name
    return None if name.lower().startswith(("utf", "iso-8859-1", "latin", "us-ascii")) and name[-2:] != "15" else name


def decode(data: bytes) -> str:
    encoding = encoding_of(data)
    if encoding == "utf-8" and (declared := _declared(data)):
        try:
            return tidied(data.decode(declared))
        except (LookupError, UnicodeError):
            notes.add(f"Note: the page is not in {declared}, as it says; it was read as Windows-1252.")
    return tidied(data.decode(encoding, "surrogateescape" if encoding == "utf-8" else "replace"))


def tidied(text: str) -> str:
    # Bytes that are not UTF-8 are read as Windows-1252. Digits and plain headers are the same in
    # every code page, so the choice touches only titles.
    text = re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("this is not a text file or an .xlsx workbook")
    if "\x1b[" in text:  # a terminal's bold and colours
        text = re.sub(r"\x1b\[[0-9;]*m", "", text)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _text_tables(text: str, first: int = 1) -> list[Grid]:
    """Read the tables of any kind of text but Markdown, telling the kind by what it holds."""
    if json.is_json(text):
        return json.tables(text, first)
    has_html = "<" in text and _HTML_TABLE.search(text)
    if "\\begin" in text and latex.BEGIN.search(text):
        if has_html and _HTML_CELL.search(text):  # a page's mathematics may hold tables too
            return [*html.tables(text, first), *latex.tables(unescape(text.replace("%", " ")), first)]
        return latex.tables(text, first)
    if has_html:
        return html.tables(text, first)
    return plain_text.tables(text, first)


def _tables(text: str, name: str, wanted: Sequence[range] | None) -> list[Grid]:
    is_page = "<" in text and re.match(r"\s*<(!doctype|html|\?xml)", text, re.IGNORECASE)
    if not is_page and (name.lower().endswith(_MARKDOWN_SUFFIXES) or _looks_like_markdown(text)):
        from spcfactors.reading import markdown

        if found := markdown.tables(text, _text_tables):
            return found
    if wanted is not None and not re.match(r"\s*[\[{<%\\/]", text) and (large := plain_text.large_tables(text, wanted)):
        return large
    return _text_tables(text)


def tables_in(text: str, name: str, wanted: Sequence[range] | None = None) -> list[Grid]:
    """Read the tables of a text. If only some lines are `wanted`, or () for all, a large file is not held whole."""
    try:
        return _tables(text, name, wanted)
    except RecursionError:
        raise InputError("its brackets are nested too deeply to read") from None


def _looks_like_markdown(text: str) -> bool:
    """Whether the text has a fence, or a pipe table's rule. A lone `| - |` is more often a gap in one column."""
    if "|" in text and re.search(r"^(?!\| - \|$)[ >]*\|? *:?-+:? *\|[-:| ]*$", text, re.MULTILINE):
        return True
    return ("```" in text or "~~~" in text) and bool(re.search(r"^ {0,3}(```|~~~)", text, re.MULTILINE))


def _stray_lines(text: str, grids: Sequence[Grid]) -> list[int]:
    """Return the lines that hold a number outside every table.

    Markup has none, since its numbers are mostly not data.
    """
    if any(grid.middle for grid in grids) or _HTML_TABLE.search(text) or latex.BEGIN.search(text):
        return []
    if json.is_json(text):
        return json.stray_lines(text, grids)
    covered = {line.number for grid in grids for line in grid.lines}
    return [k for k, line in enumerate(text.split("\n"), 1) if k not in covered and holds_a_number(line)]


def read(
    path: str, decimal: str | None, sheet: str | None, for_readings: bool = False, lines: Sequence[range] = ()
) -> Source:
    """Read a file's tables. `for_readings` takes a workbook's numbers whole and not as displayed, and tallies a large
    file's lines: all of them, or the `lines` that are named.
    """
    name = "standard input" if path == "-" else path
    stray_lines: list[int] = []
    with blaming(name):
        data = head_of(path, MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise InputError(f"it is larger than the limit of {MAX_BYTES // 2**20} MB")
        for start, advice in _OTHER_KINDS.items():
            if data.startswith(start):
                raise InputError(advice)
        if data.startswith(WORKBOOK_START):
            from spcfactors.reading import workbook

            found = workbook.tables(data, sheet, as_displayed=not for_readings)
        else:
            text = decode(data)
            del data
            found = tables_in(text, name, lines if for_readings else None)
            stray_lines = _stray_lines(text, found) if for_readings and not lines else []
            if sheet is not None:
                notes.add("Note: --sheet applies only to workbooks.")
        for grid in found if for_readings else ():
            count_spans_once(grid)
        if not (found := [grid for grid in found if grid.lines]):
            raise InputError("it holds no table")
    return Source(name, found, {"point": ".", "comma": ","}.get(decimal or ""), stray_lines)
