"""A Markdown pipe table, under its caption."""

import re

from tabulate import tabulate

from spcfactors.formats import Page
from spcfactors.formats.footnote import sentences
from spcfactors.formats.panels import tiers
from spcfactors.inputs import quoting
from spcfactors.tabulating.sheet import Sheet

# tabulate holds several copies of what it is given, so a long table goes through it in slices.
_SLICE_CELLS = 50_000


def _escape(text: str) -> str:
    # An underscore inside a word is not emphasis, and names such as alpha_R read better bare.
    return re.sub(r"[\\`*\[\]<>|&~$#]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])", r"\\\g<0>", text)


def _header_rows(sheet: Sheet) -> list[list[str]]:
    """Markdown has one header row and no spans. A key across the top goes in the corner, or in rows of its own."""
    headings = sheet.headings
    spread = [heading for heading in headings if "=" in heading.key]
    rows = [[_escape(heading.label.plain if heading in spread else heading.key) for heading in headings]]
    if not spread:
        return rows
    if (across := spread[0].across) and across == spread[0].spanner:
        if sheet.stubs:
            rows[0][sheet.stubs - 1] += f" \\ {_escape(across.plain)}"
        return rows
    above = [
        [_escape(title.plain) if title and k == run[0] else "" for title, run in tier for k in run]
        for tier in tiers(sheet, range(len(headings)))
    ]
    first, *rest = above + rows
    return [first, *([cell and f"**{cell}**" for cell in row] for row in rest)]


def _table(sheet: Sheet) -> list[str]:
    columns = [
        column if heading.numeric else [_escape(cell) for cell in column]
        for heading, column in zip(sheet.headings, sheet.columns, strict=True)
    ]
    headers, *under = _header_rows(sheet)
    columns = [[*(row[k] for row in under), *column] for k, column in enumerate(columns)]
    alignment = ["right" if heading.numeric else "left" for heading in sheet.headings]
    # Each slice starts with the widest cells, so that all slices come out equally wide.
    widest = ["0" * max(map(len, column)) for column in columns]
    step = max(1, _SLICE_CELLS // len(columns))
    lines: list[str] = []
    for start in range(0, len(columns[0]), step):
        rows = [widest, *zip(*(column[start : start + step] for column in columns), strict=True)]
        made = tabulate(rows, headers, "pipe", disable_numparse=True, colalign=alignment).split("\n")
        lines += (made[:2] if start == 0 else []) + made[3:]
    return lines


def write(sheet: Sheet, page: Page) -> str:
    command = quoting.parted(page.command, r"(?<=--)(?=!?>)")
    blocks = [f"<!-- {command} -->", f"**{_escape(sheet.caption.plain)}**"]
    if sheet.constants:
        blocks.append(_escape(", ".join(f"{heading.key} = {level}" for heading, level in sheet.constants)))
    if sheet.columns[0]:
        blocks.append("\n".join(_table(sheet)))
    if footnote := sentences(sheet):
        blocks.append(_escape(" ".join(label.plain for label in footnote)))
    return "\n\n".join(blocks) + "\n"
