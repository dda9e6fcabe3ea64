"""The handbook as one web page, which fetches nothing and is whole without its script."""

import re
from collections.abc import Collection
from html import escape
from pathlib import Path
from urllib.parse import quote

from docs.handbook.prose import Prose
from spcfactors.catalogue.factors import select
from spcfactors.catalogue.topics import TOPICS
from spcfactors.formats import html

TITLE = "Statistical process control tables"
_HERE = Path(__file__).parent
_CONTROLS = """\
<form role="search" hidden>
<label>Search <input id="search" type="search" placeholder="I-MR, d2, outlier" autocomplete="off"></label>
<label><span>Size <i>n</i></span> <input id="size" inputmode="numeric" autocomplete="off"></label>
<output id="status" aria-live="polite"></output>
</form>"""


def _data(kind: str, text: str) -> str:
    return f"data:{kind}," + quote(text, safe=" ,/:=;()'+@*<>")


def _tools(anchor: str) -> str:
    return f'<a href="#{anchor}">Link</a> <button type="button" hidden>Print</button>'


def _users_words(command: str, columns: Collection[str]) -> list[str]:
    """The words of each topic whose command prints this table, or whose columns are all in it."""
    _, name, *options = command.split()
    found = []
    for topic in TOPICS:
        its_name, *its_options = topic.command.split()
        named = {word for word in its_options if not word[0].isdigit()}
        if its_options[:1] == ["-c"]:
            fits = {factor.name for factor in select(its_options[1].split(","))} <= set(columns)
        else:
            fits = named <= set(options)
        found += [topic.words] if its_name == name and fits else []
    return found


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
        # Each part's name and title, with its links and its body.
        self._parts: list[tuple[str, str, list[str], list[str]]] = []

    def part(self, name: str, title: str) -> None:
        self._parts.append((name, escape(title), [], []))

    def _entry(self, anchor: str, caption: str, body: str, symbols: str = "") -> None:
        _, _, links, bodies = self._parts[-1]
        links.append(f'<li><a href="#{anchor}">{caption}</a></li>')
        bodies.append(f'<article id="{anchor}" tabindex="-1" data-symbols="{escape(symbols)}">\n{body}\n</article>')

    def prose(self, name: str, path: str) -> None:
        page = Prose(Path(path).read_text(encoding="utf-8"))
        self.part(name, page.title)
        self._entry(f"text-{name}", "How to read these" if name == "errata" else escape(page.title), page.html())

    def table(self, name: str) -> None:
        comment, figure = (self._folder / f"{name}.html").read_text(encoding="utf-8").split("\n", 1)
        command = comment.removeprefix("<!-- ").removesuffix(" -->").replace(" -f html", "")
        command = re.sub(r" --caption '(?:[^']|'\"'\"')*'", "", command)
        csv = (self._folder / f"{name}.csv").read_text(encoding="utf-8")
        link = f'<a download="{name.removeprefix("table-")}.csv" href="{_data("text/csv", csv)}">CSV</a>'
        symbols = dict.fromkeys(re.findall(r"(?<![=\w.])[\w/]*[A-Za-z][\w/]*", csv.partition("\n")[0]))
        caption = re.findall("<figcaption>(.*)</figcaption>", figure)[0]
        body = f'{_lean_table(figure)}<p class="tools">{_tools(name)} {link} <code>{escape(command)}</code></p>'
        self._entry(name, caption, body, " ".join([*symbols, *_users_words(command, symbols)]))

    def figure(self, name: str, caption: str, arguments: str) -> None:
        drawing = _lean_drawing((self._folder / f"figure-{name}.svg").read_text(encoding="utf-8"))
        image = f'<img alt="{escape(caption)}" src="{_data("image/svg+xml", drawing)}">'
        # A figure across many parents has a command for each of its points, and none that draws it.
        command = f"spcfactors {arguments}" + ("" if "SHAPE" in arguments else f" --plot {name}.svg")
        tools = f'<p class="tools">{_tools(f"figure-{name}")} <code>{escape(command)}</code></p>'
        title = f"Figure: {escape(caption)}"
        self._entry(f"figure-{name}", title, f"<figure><figcaption>{title}</figcaption>\n{image}</figure>\n{tools}")

    def text(self) -> str:
        groups = (
            f'<details data-part="{name}"><summary>{title}</summary><ul>{"".join(links)}</ul></details>'
            for name, title, links, _ in self._parts
        )
        body = [
            '<a class="skip" href="#top">Skip to the tables</a>',
            f"<aside>\n{_CONTROLS}",
            '<details id="contents" open><summary>Contents</summary><nav aria-label="Contents">',
            *groups,
            "</nav></details></aside>",
            f'<main id="top"><h1>{TITLE}</h1>',
            "<p>Computed by <code>spcfactors</code>. Every value is the correct rounding of the true one.",
            "Under each table is its command: change that for other sizes or more digits.</p>",
            *(
                "\n".join([f'<section id="{name}"><h2>{title}</h2>', *bodies, "</section>"])
                for name, title, _, bodies in self._parts
            ),
            f"</main><script>\n{(_HERE / 'web.js').read_text(encoding='utf-8')}</script>",
        ]
        return html.document(TITLE, (_HERE / "web.css").read_text(encoding="utf-8"), "\n".join(body)) + "\n"
