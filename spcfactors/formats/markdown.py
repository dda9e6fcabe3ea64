"""A Markdown pipe table with one header row, as GitHub, Pandoc and Quarto read it."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from tabulate import tabulate

from spcfactors.formats import Page
from spcfactors.formats.footnote import note_lines
from spcfactors.formats.panels import panels
from spcfactors.inputs import quoting
from spcfactors.messages import notes
from spcfactors.tabulating.blueprint import Label
from spcfactors.tabulating.labels import joined
from spcfactors.tabulating.sheet import Heading, Sheet
from spcfactors.tabulating.symbols import as_text

# Widths in mm in the Word document that Pandoc makes: a digit at 12 pt, a point, and the margins of a cell.
_CHARACTER, _POINT, _MARGINS = 2.4, 1.1, 4.0
# At most ten columns then stand on a line of 160 mm.
_NARROWEST = 15.0
# A cell of words wraps rather than grow wider than this many characters.
_WIDEST_WORDS = 30


def _escape(text: str) -> str:
    # An underscore inside a word is not emphasis, and names such as alpha_R read better bare.
    return re.sub(r"[\\`*\[\]<>|&~$#^@{}]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])", r"\\\g<0>", text)


def _formula(tex: str) -> str:
    """Respell mathematics without the characters that Markdown acts on before the mathematics is set."""
    tex = re.sub(r"\\,(?=[A-Za-z0-9])", " ", tex).replace("\\,", "")
    return tex.replace("^*", r"^{\ast}").replace("*", r"\ast ").replace("|", r"\vert ").replace(" $", "$")


def _words(label: Label) -> str:
    parts = []
    for piece in label.pieces:
        if piece.tex is None:
            parts.append(r"$\infty$" if piece.plain == "inf" else _escape(piece.plain))
        else:
            halves = re.split(r"((?<!\\)\$.+?(?<!\\)\$)", piece.tex)
            parts += [_formula(part) if k % 2 else _escape(as_text(part)) for k, part in enumerate(halves)]
    # Pandoc does not take a dollar that a digit follows for the end of mathematics.
    return re.sub(r"(?<=[^\s\\]\$)(?=[\d$])", "<!---->", "".join(parts))


def _shown(label: Label) -> str:
    return "".join(piece.plain if piece.tex is None else as_text(piece.tex) for piece in label.pieces)


def _width(heading: Heading, cells: Sequence[str]) -> float:
    """Estimate a column's width in mm. Its heading may wrap between words, and a number may not."""
    unbroken = [word for piece in heading.label.pieces for word in ([_shown(piece)] if piece.tex else [piece.plain])]
    header = max((len(word) for text in unbroken for word in text.split()), default=0)
    longest = max(
        (_shown(heading.label_of(cell)) for cell in set(cells)), key=lambda text: (len(text), text), default=""
    )
    if not heading.numeric and " " in longest:
        longest = longest[:_WIDEST_WORDS]
    body = _CHARACTER * len(longest) - (_CHARACTER - _POINT) * ("." in longest)
    return _MARGINS + max(body, _CHARACTER * header)


def _table(headings: Sequence[Heading], columns: Sequence[Sequence[str]], widths: Sequence[float]) -> str:
    columns = [
        column if heading.numeric and "inf" not in column else [_words(heading.label_of(cell)) for cell in column]
        for heading, column in zip(headings, columns, strict=True)
    ]
    alignment = ["right" if heading.numeric else "left" for heading in headings]
    # Pandoc shares out the page's width in proportion to the dashes, so they follow the rendered widths.
    dashes = ["-" * (math.ceil(round(width / _CHARACTER, 6)) - 1) for width in widths]
    rules = [f"{rule}:" if side == "right" else f":{rule}" for rule, side in zip(dashes, alignment, strict=True)]
    # tabulate spends 5 microseconds on a cell, so it lays out only the header, over a row of the widest cells.
    widest = ["0" * max(len(rule), *map(len, column)) for rule, column in zip(rules, columns, strict=True)]
    names = [_words(heading.label) for heading in headings]
    header, rule, _ = tabulate([widest], names, "pipe", disable_numparse=True, colalign=alignment).split("\n")
    sizes = [len(part) - 2 for part in rule.strip("|").split("|")]
    cells = (f"%{'' if side == 'right' else '-'}{size}s" for side, size in zip(alignment, sizes, strict=True))
    form = f"| {' | '.join(cells)} |"
    return "\n".join([header, form % tuple(rules), *(form % row for row in zip(*columns, strict=True))])


def _identifier(label: str) -> str:
    """Return the label as Quarto or pandoc-crossref needs it, which is with tbl- or tbl: before it."""
    if label.startswith(("tbl-", "tbl:")):
        return label
    identifier = "tbl-" + re.sub(r"[:/+]", "-", re.sub(r"^tab(le)?[:-]", "", label))
    notes.add(f"Note: in Markdown the label {label} is written {identifier}, so that Quarto can refer to the table.")
    return identifier


def write(sheet: Sheet, page: Page) -> str:
    command = quoting.split_at(page.command, r"(?<=--)(?=!?>)")
    blocks = [f"<!-- {command} -->"]
    has_caption_line = bool(page.label and sheet.columns[0])
    if sheet.caption.plain and not (page.is_bare or has_caption_line):
        blocks.append(f"**{_words(sheet.caption)}**")
    if sheet.constants:
        blocks.append(_words(joined(sheet.constants, ", ")))
    widths = [_width(heading, column) for heading, column in zip(sheet.headings, sheet.columns, strict=True)]
    room = page.text_width_mm or math.inf
    for k, panel in enumerate(panels(replace(sheet, panels=0), [max(_NARROWEST, width) for width in widths], room)):
        parts = ([items[column] for column in panel.columns] for items in (sheet.headings, sheet.columns, widths))
        blocks.append(_table(*parts))  # type: ignore[arg-type]
        if k == 0 and page.label:
            blocks.append(f": {_words(sheet.caption)} {{#{_identifier(page.label)}}}")
    if not page.is_bare and (lines := [*filter(None, [sheet.groups]), *note_lines(sheet)]):
        # A mark at the start of a line would make it a list or a caption.
        blocks.append("\\\n".join(re.sub(r"^(\d*)([-+:=]|(?<=\d)[.)] )", r"\1\\\2", _words(line)) for line in lines))
    return "\n\n".join(blocks) + "\n"
