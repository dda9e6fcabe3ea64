"""The tables of a Markdown document: its own, those in HTML, and those typed into code blocks or paragraphs."""

import re
from collections.abc import Callable

from markdown_it import MarkdownIt

from spcfactors.messages import notes
from spcfactors.reading import html, pandoc
from spcfactors.reading.grid import Grid, Line
from spcfactors.reading.numbers import mostly_numbers
from spcfactors.reading.plain_text import BAR, between_bars
from spcfactors.tabulating.symbols import as_cell

_MATHEMATICS = re.compile(r"\$+[^$]+\$+|\\\(.+?\\\)")
_LIST_MARKER = re.compile(r"^[\s>]*(?:[-+*]|\d+[.)])\s")
_MARKUP = re.compile(r"[*_`\\<&\[$~]")


def _shown(source: str, inline: MarkdownIt) -> str:
    if not _MARKUP.search(source):
        return source
    # The braces of a superscript from mathematics, and its star, must pass through as they are.
    source = _MATHEMATICS.sub(lambda found: re.sub(r"[*_<]", r"\\\g<0>", as_cell(found[0].replace("$$", "$"))), source)
    if re.search(r"~~.+~~|<(s|del|strike)>", source):
        notes.add("Note: text that is struck out was not read.")
    return html.text_of(inline.renderInline(source))


def _looks_like_rows(texts: list[str]) -> bool:
    """Whether a paragraph is a table that lacks Markdown's form."""
    rows = [between_bars(text) if BAR.search(text) else re.split(r"[\s,;]+", text.strip()) for text in texts]
    return any(mostly_numbers(row) for row in rows) or any("\\begin{" in text for text in texts)


def tables(text: str, inner: Callable[[str, int], list[Grid]]) -> list[Grid]:
    """Read the tables of a document. `inner` reads the text of a block, given the number of its first line."""
    inline = MarkdownIt("commonmark").enable("strikethrough")
    texts = text.split("\n")
    found: list[Grid] = []
    for extent, lines in list(pandoc.tables(texts)):
        found.append(Grid([line._replace(cells=[_shown(cell, inline) for cell in line.cells]) for line in lines]))
        texts[extent.start : extent.stop] = [""] * len(extent)
    tokens = MarkdownIt("commonmark").enable("table").disable("inline").parse("\n".join(texts))
    # An HTML table may have blank and indented lines, so it is read from the source with the fences blanked.
    unfenced = [re.sub(r"`[^`]*`", "", line) if "`<" in line else line for line in texts]
    title, open_table, depth = "", None, 0
    for token in tokens:
        start, end = token.map or (0, 0)
        if token.type == "html_block":
            source = re.sub(r"<!--.*?(-->|\Z)", "", token.content.lower(), flags=re.DOTALL)
            depth = max(0, depth + source.count("<table") - source.count("</table"))
        elif depth:
            continue
        elif token.type == "list_item_open":
            texts[start] = _LIST_MARKER.sub("", texts[start], count=1)
        elif token.type == "table_open":
            found.append(open_table := Grid([], title=title))
            title = ""
        elif token.type == "tr_open" and open_table:
            # The parser cuts a row to its header's width, and what it cut must not be lost.
            cells = between_bars(texts[start].lstrip("> "))
            open_table.lines.append(Line(start + 1, [_shown(cell, inline) for cell in cells]))
        elif token.type in ("fence", "code_block"):
            unfenced[start:end] = [""] * (end - start)
            found += inner(token.content, start + (2 if token.type == "fence" else 1))
            open_table = None
        elif token.type in ("paragraph_open", "heading_open"):
            block = texts[start:end]
            is_rows = token.type == "paragraph_open" and _looks_like_rows(block)
            if is_rows and open_table and all(map(BAR.search, block)) and mostly_numbers(between_bars(block[0])):
                # A blank line or a comment ends a table for Markdown, but not for its author.
                for number, row in enumerate(block, start + 1):
                    open_table.lines.append(Line(number, [_shown(cell, inline) for cell in between_bars(row)]))
                continue
            open_table = None
            if is_rows:
                found += inner("\n".join(block), start + 1)
            else:
                title = _shown(" ".join(block).strip("# "), inline)
    if "<table" in text.lower():
        found += html.tables("\n".join(unfenced))
    for grid in found:
        grid.lines = [line for line in grid.lines if any(line.cells)]
    return sorted((grid for grid in found if grid.lines), key=lambda grid: grid.lines[0].number)
