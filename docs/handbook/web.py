"""The handbook as one web page, which fetches nothing and is whole without its script."""

import re
from html import escape
from pathlib import Path
from urllib.parse import quote

from docs.handbook.prose import Prose
from spcfactors.formats import html

TITLE = "Statistical process control tables"
_HERE = Path(__file__).parent
_CONTROLS = """\
<form role="search" hidden>
<label>Search <input id="search" type="search" placeholder="d2, Grubbs" autocomplete="off"></label>
<label><span>Size <i>n</i></span> <input id="size" inputmode="numeric" autocomplete="off"></label>
<output id="status" aria-live="polite"></output>
</form>"""


def _data(kind: str, text: str) -> str:
    return f"data:{kind}," + quote(text, safe=" ,/:=;()'+@*<>")


def _lean_table(fragment: str) -> str:
    """HTML lets the end tags of cells and rows go, and they are a third of a table."""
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
        body = f'{_lean_table(figure)}<p class="tools">{link} <code>{escape(command)}</code></p>'
        self._entry(name, caption, body, " ".join(symbols))

    def figure(self, name: str, caption: str, arguments: str) -> None:
        drawing = _lean_drawing((self._folder / f"figure-{name}.svg").read_text(encoding="utf-8"))
        image = f'<img alt="{escape(caption)}" src="{_data("image/svg+xml", drawing)}">'
        tools = f'<p class="tools"><code>spcfactors {escape(arguments)} --plot {name}.svg</code></p>'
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
