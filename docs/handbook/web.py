"""The handbook as one web page, which fetches nothing and is whole without its script."""

import re
from collections.abc import Mapping, Sequence
from html import escape, unescape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from docs.handbook.prose import Prose
from spcfactors.catalogue.searching import LEAST_SHARE, ranked, terms_of
from spcfactors.catalogue.topics import Topic
from spcfactors.formats import html
from tables.programs.topics import topics_of

TITLE = "Statistical process control tables"
_HERE = Path(__file__).parent
_CONTROLS = """\
<form role="search" hidden>
<label>Search <input id="search" type="search" placeholder="A word or a question" autocomplete="off"></label>
<label><span>Size <i>n</i></span> <input id="size" inputmode="numeric" autocomplete="off"></label>
<output id="status" aria-live="polite"></output>
</form>"""
_INTRODUCTION = """\
<p>Computed by <code>spcfactors</code>. Every value is the correct rounding of the true one.
Under each table is its command: change that for other sizes or more digits.
To install the program, get Python 3.11 or later, download its repository, and run
<code>python -m pip install ".[plot]"</code> in that folder.
On Windows, write <code>py</code> for <code>python</code>.</p>"""
_NEEDS = {
    "tables/printed/": "Run it in the repository's folder, which holds that file.",
    "SHAPE": "Put a number in place of SHAPE: each gives one point of the curves.",
}
# A word in the running text of a note or a section counts this much of one in a title.
_IN_PASSING = 0.3
_MOST_LINKS = 3


def _data(kind: str, text: str) -> str:
    return f"data:{kind}," + quote(text, safe=" ,/:=;()'+@*<>")


def _tools(anchor: str) -> str:
    return f'<a href="#{anchor}">Link</a> <button type="button" class="print" hidden>Print</button>'


def _shown_command(command: str) -> str:
    """Return a command with its Copy button, and with what it needs if it does not run from any folder."""
    need = next((text for sign, text in _NEEDS.items() if sign in command), "")
    return f'<button type="button" class="copy" hidden>Copy</button> <code>{escape(command)}</code> {need}'.rstrip()


def _plain(markup: str) -> str:
    return unescape(re.sub("<[^<>]*>", "", re.sub("</(t[dh]|p|li)>", " ", markup)))


class _Entry(NamedTuple):
    """One table, figure or section of text."""

    anchor: str
    caption: str
    body: str
    # What the search matches, with the weight of each.
    terms: Mapping[str, float]


def _lean_table(fragment: str) -> str:
    """HTML lets the end tags of cells and rows go, and they are a third of a table."""
    # A caption, or a heading over many columns, gets a box of its own, which can stay in view.
    fragment = re.sub(r'(<th scope="colgroup"[^<>]*>)(.*?)</th>', r"\1<span>\2</span></th>", fragment)
    fragment = re.sub("<caption>(.*?)</caption>", r"<caption><span>\1</span></caption>", fragment)
    return re.sub(r"</t[dr]>\n?", "", fragment).replace('<th scope="row">', "<th scope=row>")


def _lean_drawing(svg: str) -> str:
    svg = re.sub(r"<!--.*?-->|<metadata>.*?</metadata>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = re.sub(r' d="[^"]*"| [xy]="[^"]*"', lambda found: re.sub(r"(\.\d)\d+", r"\1", found[0]), svg)
    svg = re.sub(r"'[^'<>]*'(, *('[^'<>]*'|[\w-]+))*(?=[;\"])", "DejaVu Sans,Verdana,sans-serif", svg).replace(
        "'", "&#39;"
    )
    svg = re.sub(r'<g id="\w+_\d+"', "<g", " ".join(svg.split()))
    return svg.replace("> <", "><").replace(": ", ":").replace("; ", ";").replace('"', "'")


class WebPage:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        # Each part's name and title, with its entries.
        self._parts: list[tuple[str, str, list[_Entry]]] = []

    def part(self, name: str, title: str) -> None:
        self._parts.append((name, escape(title), []))

    def _entry(self, anchor: str, caption: str, body: str, topics: Sequence[Topic], symbols: str, text: str) -> None:
        title = " ".join([_plain(caption), *(topic.question for topic in topics)])
        terms = dict.fromkeys(terms_of(f"{text} {self._parts[-1][1]}", ""), _IN_PASSING)
        terms |= terms_of(title, ",".join([symbols, *(topic.words for topic in topics)]))
        self._parts[-1][2].append(_Entry(anchor, caption, body, terms))

    def prose(self, name: str, path: str) -> None:
        page = Prose(Path(path).read_text(encoding="utf-8"))
        self.part(name, page.title)
        for k, (title, body) in enumerate(page.html_sections()):
            anchor = "-".join(["text", name, *(re.findall(r"\w+", title.lower()) if k else ())])
            caption = "How to read these" if name == "errata" else escape(title)
            self._entry(anchor, caption, body, [], title if k else "", _plain(body))

    def table(self, name: str) -> None:
        comment, figure = (self._folder / f"{name}.html").read_text(encoding="utf-8").split("\n", 1)
        command = comment.removeprefix("<!-- ").removesuffix(" -->").replace(" -f html", "")
        command = re.sub(r" --caption '(?:[^']|'\"'\"')*'", "", command)
        csv = (self._folder / f"{name}.csv").read_text(encoding="utf-8")
        link = f'<a download="{name.removeprefix("table-")}.csv" href="{_data("text/csv", csv)}">CSV</a>'
        symbols = dict.fromkeys(re.findall(r"(?<![=\w.])[\w/]*[A-Za-z][\w/]*", csv.partition("\n")[0]))
        caption = re.findall("<figcaption>(.*)</figcaption>", figure)[0]
        body = f'{_lean_table(figure)}<p class="tools">{_tools(name)} {link} {_shown_command(command)}</p>'
        note = _plain(figure.rpartition("</table>")[2])
        # The errata are found by their own words, and not by those of the tables that they correct.
        topics = [] if name.startswith("errata") else topics_of(command, symbols)
        key_symbols = ",".join(symbol for symbol in symbols if len(symbol) > 1)
        self._entry(name, caption, body, topics, key_symbols, f"{note} {command}")

    def figure(self, name: str, caption: str, arguments: str) -> None:
        drawing = _lean_drawing((self._folder / f"figure-{name}.svg").read_text(encoding="utf-8"))
        image = f'<img alt="{escape(caption)}" src="{_data("image/svg+xml", drawing)}">'
        # A figure across many parents has a command for each of its points, and none that draws it.
        command = f"spcfactors {arguments}" + ("" if "SHAPE" in arguments else f" --plot {name}.svg")
        tools = f'<p class="tools">{_tools(f"figure-{name}")} {_shown_command(command)}</p>'
        title = f"Figure: {escape(caption)}"
        body = f"<figure><figcaption>{title}</figcaption>\n{image}</figure>\n{tools}"
        self._entry(f"figure-{name}", title, body, [], "", command)

    def _article(self, entry: _Entry) -> str:
        body = entry.body
        if entry.anchor.startswith("text-formulas-"):
            tables = [other for _, _, entries in self._parts for other in entries if other.anchor.startswith("table-")]
            best = ranked(_plain(entry.caption), [table.terms for table in tables])[:_MOST_LINKS]
            links = "; ".join(f'<a href="#{tables[k].anchor}">{tables[k].caption}</a>' for k in best)
            body += f"<p>Tables: {links}.</p>" if links else ""
        terms = " ".join(
            term if weight == _IN_PASSING else f"{term}:{weight:g}" for term, weight in entry.terms.items()
        )
        return f'<article id="{entry.anchor}" tabindex="-1" data-terms="{escape(terms)}">\n{body}\n</article>'

    def text(self) -> str:
        def links(entries: Sequence[_Entry]) -> str:
            return "".join(f'<li><a href="#{entry.anchor}">{entry.caption}</a></li>' for entry in entries)

        body = [
            '<a class="skip" href="#top">Skip to the tables</a>',
            f"<aside>\n{_CONTROLS}",
            '<details id="contents" open><summary>Contents</summary><nav aria-label="Contents">',
            *(
                f'<details data-part="{name}"><summary>{title}</summary><ul>{links(entries)}</ul></details>'
                for name, title, entries in self._parts
            ),
            "</nav></details></aside>",
            f'<main id="top" data-passing="{_IN_PASSING}" data-least="{LEAST_SHARE}"><h1>{TITLE}</h1>',
            _INTRODUCTION,
            '<section id="results" hidden><h2>Best matches</h2></section>',
            *(
                "\n".join([f'<section id="{name}"><h2>{title}</h2>', *map(self._article, entries), "</section>"])
                for name, title, entries in self._parts
            ),
            f"</main><script>\n{(_HERE / 'web.js').read_text(encoding='utf-8')}</script>",
        ]
        return html.document(TITLE, (_HERE / "web.css").read_text(encoding="utf-8"), "\n".join(body)) + "\n"
