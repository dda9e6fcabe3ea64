"""Join the fragments in a folder as body.tex and handbook.html, in the order of its contents.tsv.

Each line of that file is a kind, a name and a caption: see `contents` in the Makefile.
"""

import re
import sys
from base64 import b64encode
from html import escape
from pathlib import Path

from docs.handbook.prose import Prose
from spcfactors.formats import html, tex_text

TITLE = "Statistical process control tables"
STYLE = """\
h2 { margin-top: 2em; border-bottom: 1px solid gray; }
p, li { max-width: 46em; }
li > p { margin: .3em 0; }
nav { columns: 24em; font-size: .9em; }
nav ul { margin: .2em 0 1em; padding-left: 1.2em; }
nav > div { break-inside: avoid; }
section > figure { margin: 2.5em 0 .5em; }
figcaption { font-weight: 600; }
img { max-width: 100%; max-height: 42em; }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; font-size: .85em; opacity: .8; }
.prose td { padding-block: .3em; }
.up { position: fixed; right: .6em; bottom: .6em; padding: .3em .7em; background: Canvas; border: 1px solid gray; }
@page { size: landscape; margin: 10mm; }
@media print {
  body { font-size: 9pt; max-width: none; }
  .up { display: none; }
  h2 { break-before: page; }
  table:has(td:nth-child(13)) { font-size: 5pt; }
}
"""


class Handbook:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.latex: list[str] = []
        self.html: list[str] = []
        self.contents: dict[str, list[str]] = {}

    def part(self, name: str, title: str) -> None:
        self.latex.append(f"\\handbookpart{{{tex_text.escape(title)}}}")
        self.html.append(f'<h2 id="{name}">{escape(title)}</h2>')
        self.contents[f'<a href="#{name}"><b>{escape(title)}</b></a>'] = []

    def prose(self, name: str, path: str) -> None:
        page = Prose(Path(path).read_text(encoding="utf-8"))
        self.part(name, page.title)
        self.latex.append(page.latex())
        self.html.append(page.html())

    def _entry(self, anchor: str, caption: str, figure: str, command: str) -> None:
        self.html.append(f'<section id="{anchor}">\n{figure}<pre><code>{escape(command)}</code></pre>\n</section>')
        [*self.contents.values()][-1].append(f'<li><a href="#{anchor}">{caption}</a></li>')

    def table(self, name: str) -> None:
        self.latex.append(f"\\input{{{name}}}")
        comment, figure = (self.folder / f"{name}.html").read_text(encoding="utf-8").split("\n", 1)
        command = comment.removeprefix("<!-- ").removesuffix(" -->").replace(" -f html", "")
        self._entry(name, re.findall("<figcaption>(.*)</figcaption>", figure)[0], figure, command)

    def figure(self, name: str, caption: str, arguments: str) -> None:
        self.latex.append(f"\\curves{{{name}}}{{{tex_text.escape(caption)}}}")
        drawing = b64encode((self.folder / f"figure-{name}.svg").read_bytes()).decode()
        image = f'<img alt="{escape(caption)}" src="data:image/svg+xml;base64,{drawing}">'
        figure = f"<figure><figcaption>{escape(caption)}</figcaption>\n{image}</figure>\n"
        self._entry(f"figure-{name}", f"Figure: {escape(caption)}", figure, f"spcfactors {arguments} --plot {name}.svg")

    def page(self) -> str:
        parts = (f"<div>{title}<ul>{''.join(entries)}</ul></div>" for title, entries in self.contents.items())
        opening = [
            f'<h1 id="contents">{TITLE}</h1>',
            "<p>Computed by <code>spcfactors</code>. Every value is the correct rounding of the true one.",
            "Under each table is its command: change that for other sizes or more digits.</p>",
            f'<nav aria-label="Contents">{"".join(parts)}</nav>',
            '<a class="up" href="#contents">Contents</a>',
        ]
        return html.document(TITLE, STYLE, "\n".join(opening + self.html)) + "\n"


def assemble(folder: Path) -> None:
    book = Handbook(folder)
    kinds = {"part": book.part, "prose": book.prose, "table": book.table, "figure": book.figure}
    for line in (folder / "contents.tsv").read_text(encoding="utf-8").splitlines():
        kind, *fields = line.split("\t")
        kinds[kind](*fields)
    (folder / "body.tex").write_text("\n".join(book.latex) + "\n", encoding="utf-8")
    (folder / "handbook.html").write_text(book.page(), encoding="utf-8")


if __name__ == "__main__":
    assemble(Path(sys.argv[1]))
