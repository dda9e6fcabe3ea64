"""The tables of an HTML page or fragment."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

from spcfactors.reading.grid import Grid, Spanning, unspanned
from spcfactors.tabulating.symbols import raised

_UNSEEN = ("script", "style", "template", "annotation", "del", "s", "strike")
_BREAKS = ("br", "p", "div", "li")
_TITLES = ("caption", "figcaption", "h1", "h2", "h3", "h4", "h5", "h6", "p")


@dataclass
class _Table:
    title: str
    rows: list[list[Spanning]] = field(default_factory=list)
    # The cell that is open, and its text so far.
    cell: Spanning | None = None
    text: list[str] = field(default_factory=list)

    def close_cell(self) -> None:
        if self.cell:
            self.rows[-1].append(self.cell._replace(text=" ".join("".join(self.text).split())))
        self.cell, self.text = None, []


def _span(value: str | None) -> int:
    digits = (value or "").strip()[:4]
    return int(digits) if digits.isdecimal() else 1


class _Parser(HTMLParser):
    """End tags of rows and cells may be missing, as the standard allows."""

    def __init__(self) -> None:
        super().__init__()
        self.found: list[Grid] = []
        self.open: list[_Table] = []
        # The last heading or paragraph, or all the text if there is no table.
        self.outside: list[str] = []
        self.unseen = 0
        self.raised_from: int | None = None

    @property
    def text(self) -> list[str]:
        return self.open[-1].text if self.open and self.open[-1].cell else self.outside

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self.unseen += 1
        elif tag == "table":
            self.open.append(_Table(" ".join("".join(self.outside).split())))
            self.outside = []
        elif tag in ("tr", "td", "th") and self.open:
            table, spans = self.open[-1], dict(attrs)
            table.close_cell()
            if tag == "tr" or not table.rows:
                table.rows.append([])
            if tag != "tr":
                table.cell = Spanning("", self.getpos()[0], _span(spans.get("colspan")), _span(spans.get("rowspan")))
        elif tag == "sup":
            self.raised_from = len(self.text)
        elif tag in _TITLES and self.text is self.outside:
            self.outside = []
        elif tag in _BREAKS:
            self.text.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSEEN:
            self.unseen = max(0, self.unseen - 1)
        elif tag == "sup" and self.raised_from is not None:
            self.text[self.raised_from :] = [raised("".join(self.text[self.raised_from :]).strip())]
            self.raised_from = None
        elif tag == "caption" and self.open:
            self.open[-1].title = " ".join("".join(self.outside).split())
        elif tag in ("td", "th", "tr") and self.open:
            self.open[-1].close_cell()
        elif tag == "table" and self.open:
            table = self.open.pop()
            table.close_cell()
            self.found.append(Grid(unspanned(table.rows), title=table.title))
            self.outside = []

    def handle_data(self, data: str) -> None:
        if not self.unseen:
            self.text.append(data)


def _parsed(text: str) -> _Parser:
    parser = _Parser()
    # The standard library's parser trips on a marked section that is not one of the few it knows.
    parser.feed(text.replace("<![", "<!-["))
    parser.close()
    while parser.open:
        parser.handle_endtag("table")
    return parser


def tables(text: str, first: int = 1) -> list[Grid]:
    return _parsed("\n" * (first - 1) + text).found


def text_of(fragment: str) -> str:
    return " ".join("".join(_parsed(fragment).outside).split())
