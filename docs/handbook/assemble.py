"""Join the fragments in a folder as body.tex and handbook.html, in the order of its contents.tsv.

Each line of that file is a kind, a name and a caption: see `contents` in the Makefile.
"""

from pathlib import Path

from docs.handbook.prose import Prose
from docs.handbook.web import WebPage
from spcfactors.formats import tex_text


class Book:
    def __init__(self) -> None:
        self.lines: list[str] = []

    def part(self, name: str, title: str) -> None:
        self.lines.append(f"\\handbookpart{{{tex_text.escape(title)}}}")

    def prose(self, name: str, path: str) -> None:
        page = Prose(Path(path).read_text(encoding="utf-8"))
        self.part(name, page.title)
        self.lines.append(page.latex())

    def table(self, name: str) -> None:
        self.lines.append(f"\\input{{{name}}}")

    def figure(self, name: str, caption: str, arguments: str) -> None:
        self.lines.append(f"\\curves{{{name}}}{{{tex_text.escape(caption)}}}")


def assemble(folder: Path) -> None:
    book, web = Book(), WebPage(folder)
    for line in (folder / "contents.tsv").read_text(encoding="utf-8").splitlines():
        kind, *fields = line.split("\t")
        for edition in (book, web):
            getattr(edition, kind)(*fields)
    (folder / "body.tex").write_text("\n".join(book.lines) + "\n", encoding="utf-8")
    (folder / "handbook.html").write_text(web.text(), encoding="utf-8")
