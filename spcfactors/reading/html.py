"""The tables of an HTML page or fragment, as a browser would show them."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from spcfactors.messages import notes
from spcfactors.reading.grid import Grid, Spanning, unspanned
from spcfactors.tabulating.symbols import as_cell, raised

_NOT_TEXT = ("script", "style", "template", "annotation")
_STRUCK = ("del", "s", "strike")
_VOID = ("br", "hr", "img", "input", "wbr", "meta", "link", "col")
_BREAKS = ("br", "p", "div", "li")
_TITLES = ("caption", "figcaption", "h1", "h2", "h3", "h4", "h5", "h6", "p")
_ROW_GROUPS = ("thead", "tbody", "tfoot")
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)", re.IGNORECASE)
# What wikis and the usual style sheets call text that is for sorting or for screen readers.
_HIDING_CLASSES = {"sortkey", "sr-only", "visually-hidden", "d-none", "hidden", "katex-mathml", "MJX_Assistive_MathML"}
_MATHEMATICS = re.compile(r"\$+[^$]+\$+|\\\(.+?\\\)")
# The standard's limit, and what rowspan="0" means.
_MOST_ROWS_SPANNED = 65534

Attributes = dict[str, str | None]


def _joined(pieces: list[str]) -> str:
    return " ".join("".join(pieces).split())


@dataclass
class _OpenTable:
    """A table that is still being parsed."""

    title: str
    # No cell spans from one group of rows into the next.
    groups: list[list[list[Spanning]]] = field(default_factory=lambda: [[]])
    hidden_lines: set[int] = field(default_factory=set)
    # The cell that is open, and its text so far.
    cell: Spanning | None = None
    text: list[str] = field(default_factory=list)

    def close_cell(self) -> None:
        if self.cell:
            text = _MATHEMATICS.sub(lambda found: as_cell(found[0].replace("$$", "$")), _joined(self.text))
            self.groups[-1][-1].append(self.cell._replace(text=text))
        self.cell, self.text = None, []

    def grid(self) -> Grid:
        self.close_cell()
        lines = [line for group in self.groups for line in unspanned(group)]
        return Grid(lines, title=self.title, hidden_lines=frozenset(self.hidden_lines))


def _span(value: str | None) -> int:
    digits = (value or "").strip()[:4]
    return int(digits) if digits.isdecimal() else 1


def _is_hidden(attributes: Attributes) -> bool:
    if "hidden" in attributes or _HIDING_STYLE.search(attributes.get("style") or ""):
        return True
    return not _HIDING_CLASSES.isdisjoint((attributes.get("class") or "").split())


class _Parser(HTMLParser):
    """Collects the tables of a page. End tags of rows and cells may be missing, as the standard allows."""

    def __init__(self) -> None:
        super().__init__()
        self.found: list[Grid] = []
        self.open: list[_OpenTable] = []
        # The last heading or paragraph, or all the text if there is no table.
        self.outside: list[str] = []
        self.not_text = 0
        # The open element that is hidden or struck out, and those inside it. They end with their cell.
        self.hiding: list[str] = []
        self.left_out: dict[int, None] = {}
        self.raised_from: int | None = None

    @property
    def text(self) -> list[str]:
        return self.open[-1].text if self.open and self.open[-1].cell else self.outside

    def _start_part(self, tag: str, attributes: Attributes) -> None:
        table, line = self.open[-1], self.getpos()[0]
        table.close_cell()
        if tag in _ROW_GROUPS:
            table.groups.append([])
            return
        if tag == "tr" or not table.groups[-1]:
            table.groups[-1].append([])
        if _is_hidden(attributes):
            table.hidden_lines.add(line)
        if tag != "tr":
            down = _span(attributes.get("rowspan")) or _MOST_ROWS_SPANNED
            table.cell = Spanning("", line, _span(attributes.get("colspan")), down)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _NOT_TEXT:
            self.not_text += 1
        elif tag == "table":
            self.open.append(_OpenTable(_joined(self.outside)))
            self.outside, self.hiding = [], []
        elif tag in ("tr", "td", "th", *_ROW_GROUPS) and self.open:
            self._start_part(tag, dict(attrs))
            self.hiding = []
        elif tag not in _VOID and (self.hiding or tag in _STRUCK or _is_hidden(dict(attrs))):
            self.hiding.append(tag)
        elif tag == "sup":
            self.raised_from = len(self.text)
        elif tag in _TITLES and self.text is self.outside:
            self.outside = []
        elif tag in _BREAKS:
            self.text.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in _NOT_TEXT:
            self.not_text = max(0, self.not_text - 1)
        elif tag in self.hiding:
            while self.hiding.pop() != tag:
                pass
        elif tag == "sup" and self.raised_from is not None:
            self.text[self.raised_from :] = [raised("".join(self.text[self.raised_from :]).strip())]
            self.raised_from = None
        elif tag == "caption" and self.open:
            self.open[-1].title = _joined(self.outside)
        elif tag in ("td", "th", "tr", *_ROW_GROUPS) and self.open:
            self.open[-1].close_cell()
            self.open[-1].groups += [[]] if tag in _ROW_GROUPS else []
            self.hiding = []
        elif tag == "table" and self.open:
            self.found.append(self.open.pop().grid())
            self.outside, self.hiding = [], []

    def handle_data(self, data: str) -> None:
        if self.not_text:
            return
        if not self.hiding:
            if self.open and (cell := self.open[-1].cell) and data.strip() and not "".join(self.text).strip():
                # A cell's line is that of its text, which may stand below its tag.
                line = self.getpos()[0] + data[: len(data) - len(data.lstrip())].count("\n")
                self.open[-1].cell = cell._replace(line=line)
                self.open[-1].hidden_lines |= {line} if cell.line in self.open[-1].hidden_lines else set()
            self.text.append(data)
        elif data.strip() and self.text is not self.outside:
            self.left_out[self.getpos()[0]] = None


def _parsed(text: str) -> _Parser:
    parser = _Parser()
    # The standard library's parser trips on a marked section that is not one of the few it knows.
    parser.feed(text.replace("<![", "<!-["))
    parser.close()
    while parser.open:
        parser.handle_endtag("table")
    return parser


def tables(text: str, first: int = 1) -> list[Grid]:
    parser = _parsed("\n" * (first - 1) + text)
    if parser.left_out:
        notes.add(f"Note: text that is hidden or struck out was not read, at line {notes.listed(parser.left_out)}.")
    return parser.found


def text_of(fragment: str) -> str:
    return _joined(_parsed(fragment).outside)
